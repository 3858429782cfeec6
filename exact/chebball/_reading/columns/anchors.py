"""Anchors by their names, and how a log names them: in one of its columns, or in its header."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from chebball._errors import InputError
from chebball._reading.columns.headings import ANCHOR_WORDS, RANGE_WORDS, Heading, listed
from chebball._reading.formats.cells import looks_like_number
from chebball._reading.formats.rows import Anchor
from chebball._reading.problem import Origin, quoted
from chebball._reading.units import folded

_AFFIX = "|".join(sorted((*RANGE_WORDS, *ANCHOR_WORDS, "d", "dis", "arr", "array", "to"), key=len, reverse=True))
_PREFIX = re.compile(rf"(?:{_AFFIX})[ _.-]*")
_SUFFIX = re.compile(r"[ _.-]*(?:range|distance|dist)\Z")
_WHOLE_NUMBER = re.compile(r"0*([0-9]+?)(?:[.,]0+)?")
_UNUSED = re.compile(r"(?:0(?:[.,]0*)?)?")
_NUMBERED = re.compile(r"([^0-9]+?)(?:s? item )?([0-9]+)([^0-9]*)")
# What else a device logs beside its ranges.
_NO_ANCHORS = {
    *("t", "ts", "time", "timestamp", "stamp", "date", "datetime", "epoch", "sec", "secs", "seconds", "millis", "ms"),
    *("fix", "tag", "id", "seq", "step", "index", "frame", "sample", "count", "counter", "run", "no", "note", "unit"),
    *("rssi", "rss", "snr", "quality", "status", "error", "std", "battery", "voltage", "temp", "temperature"),
    *("true", "truth", "gt", "ref", "pos", "yaw", "pitch", "roll", "heading", "theta", "speed", "acc", "gyro"),
}


def loosely(name: str) -> str:
    """A spreadsheet turns 01 into 1, and pandas turns 1 into 1.0."""
    match = _WHOLE_NUMBER.fullmatch(name) if len(name) < 40 else None
    return match[1] if match else folded(name)


class NoAnchorColumn(InputError):
    pass


class Names:
    """One column of an anchors file that tells its rows apart."""

    def __init__(self, heading: Heading, anchors: Mapping[str, Anchor]) -> None:
        self.heading = heading
        self._exact = anchors
        self._loose: dict[str, Anchor | None] = {}
        for name, anchor in anchors.items():
            self._loose[loosely(name)] = None if loosely(name) in self._loose else anchor

    def find(self, name: str) -> Anchor | None:
        return self._exact.get(name) or self._loose.get(loosely(name))

    def named_by(self, heading: Heading) -> Anchor | None:
        """The anchor of a column such as `A0`, `A0 (mm)`, `range_A0` or `A0_dist`."""
        spellings = [heading.text, heading.name, "_".join(heading.words)]
        for name in spellings[1:]:
            spellings.append(_SUFFIX.sub("", name))
            while prefix := _PREFIX.match(name):
                spellings.append(name := name[prefix.end() :])
        return next(filter(None, map(self.find, spellings)), None)


class Anchors(NamedTuple):
    """An anchors file. Several of its columns may tell the rows apart, such as a number, a name and an address."""

    origin: Origin
    names: tuple[Names, ...]

    def in_header(self, headings: Mapping[int, Heading]) -> dict[int, Anchor]:
        """The anchor of each column that is named after one."""
        readings = (
            {place: anchor for place, heading in headings.items() if (anchor := names.named_by(heading))}
            for names in self.names
        )
        return max(readings, key=len)

    def named_by_file(self, name: str) -> Anchor | None:
        return next(filter(None, (names.named_by(Heading.of(name)) for names in self.names)), None)

    def holds(self, sample: Sequence[Sequence[str]], place: int) -> bool:
        """Whether some of these rows name an anchor in this place."""
        return any(names.find(cells[place]) for names in self.names for cells in sample)

    def unknown_in_header(
        self, headings: Mapping[int, Heading], found: Mapping[int, Anchor], sample: Sequence[Sequence[str]]
    ) -> Iterator[int]:
        """The columns that look like those of the anchors, but have none. Two columns for one anchor are refused."""
        first_places: dict[str, int] = {}
        for place, anchor in found.items():
            if (first := first_places.setdefault(anchor.name, place)) != place:
                raise InputError(
                    f"both {listed([headings[first], headings[place]])} name the anchor {quoted(anchor.name)}; "
                    "list the one that is no range in --label-columns"
                )
        shapes = {_shape(headings[place]) for place in found}
        # Beside A0 and A1, an anchor has a name of that shape. Beside door and desk, it may have any.
        pattern = shapes.pop() if len(shapes) == 1 else None
        has_position = any(heading.name == "x" for heading in headings.values())
        for place, heading in headings.items():
            if place in found or _is_no_anchor(heading) or (has_position and heading.axis):
                continue
            if sample and all(_UNUSED.fullmatch(cells[place]) for cells in sample):
                continue  # a device writes an array of a fixed length, and fills it up with zeros
            if _shape(heading) == pattern if pattern else any(looks_like_number(cells[place]) for cells in sample):
                yield place

    def in_column(self, headings: Mapping[int, Heading], sample: Sequence[Sequence[str]]) -> tuple[int, int]:
        """The column of a log that names its anchors, and which of `names` it uses.

        Anchors are often numbered, and so are fixes and tags. So a heading such as `anchor` outweighs the values.
        """

        def known(place: int, names: Names) -> int:
            return sum(names.find(cells[place]) is not None for cells in sample)

        counts = {place: max(known(place, names) for names in self.names) for place in headings}
        own = {names.heading.name for names in self.names if not names.heading.is_unnamed}
        places = [place for place, heading in headings.items() if heading.names_anchors]
        if len(headings) == 1:
            places = list(headings)
        alike = [place for place, heading in headings.items() if heading.name in own]
        holding = [place for place in headings if 2 * counts[place] > len(sample)]
        in_words = [place for place in holding if not all(looks_like_number(cells[place]) for cells in sample)]
        in_numbers = [place for place in holding if not _counts_something_else(headings[place])]
        places = (
            [place for place in places if counts[place]]
            or places
            or in_words
            or [place for place in alike if place in holding]
            or sorted({*alike, *in_numbers})
        )
        if not places:
            raise NoAnchorColumn(
                f"no column names the anchors of {self.origin.name}, and the header does not; "
                "name it with --anchor-column"
            )
        if len(places) > 1:
            alike = [place for place in places if place in alike and place in holding]
            if len(alike) != 1:
                both = listed([headings[place] for place in places[:2]])
                raise InputError(f"both {both} could name the anchors; choose one with --anchor-column")
            places = alike
        (place,) = places

        def rank(names: Names) -> tuple[bool, bool, bool, int]:
            count = known(place, names)
            return count > 0, names.heading.name == headings[place].name, names.heading.names_anchors, count

        best = max(map(rank, self.names))
        first, *rivals = (names for names in self.names if rank(names) == best)
        for rival in rivals:
            if any(_center(first, cells[place]) != _center(rival, cells[place]) for cells in sample):
                raise InputError(
                    f"both {listed([first.heading, rival.heading])} of {self.origin.name} could hold the names in "
                    f"{quoted(headings[place].text)}; give the right one that heading"
                )
        return place, self.names.index(first)


def _is_no_anchor(heading: Heading) -> bool:
    return heading.is_unnamed or not _NO_ANCHORS.isdisjoint(word.rstrip("0123456789") for word in heading.words)


def _counts_something_else(heading: Heading) -> bool:
    return _is_no_anchor(heading._replace(words=tuple(word for word in heading.words if word != "id")))


def require_no_slots(headings: Sequence[Heading]) -> None:
    """Beside id1, the column range1 is the first range of its row, and not that of the anchor 1."""
    names: dict[str, Heading] = {}
    ranges: dict[str, Heading] = {}
    for heading in headings:
        if match := _NUMBERED.fullmatch(heading.text[:200]):
            bare = Heading.of(f"{match[1]} {match[3]}".strip())
            if bare.is_range or bare.words == ("d",):
                ranges[match[2]] = heading
            elif bare.names_anchors or bare.is_name:
                names[match[2]] = heading
    for number in (number for number in ranges if number in names):
        raise InputError(
            f"{quoted(names[number].text)} seems to name the anchor of {quoted(ranges[number].text)}, row by row; "
            "pick out each pair with --pattern, or head each column with its anchor's name"
        )


def _center(names: Names, name: str) -> object:
    anchor = names.find(name)
    return anchor and anchor.center


def _shape(heading: Heading) -> str | None:
    """What the columns A1 and B12 have in common, and so do range_door and range_desk."""
    if affixed := re.match(r"(?:range|distance|dist)s?[ _.-]", heading.name):
        return affixed[0]
    numbered = re.fullmatch(r"([^0-9]*)[0-9]+", heading.name)
    return f"{len(numbered[1])} letters and a number" if numbered else None
