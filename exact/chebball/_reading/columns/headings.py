"""A header cell: its name, its unit, and what its words say that the column holds."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

from chebball._errors import InputError
from chebball._reading.problem import quoted
from chebball._reading.units import folded, is_length, is_unit, plain_unit

_BRACKETED = re.compile(r"([^(\[]+)[(\[]([^()\[\]]*)[)\]]")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SUFFIXED = re.compile(r"(.+?)(?: in | ?/ ?|, |[ _])([^ _/]+)")
_BETWEEN_WORDS = re.compile(r"[\W_]+|(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_RUN_TOGETHER = re.compile(r"(dist|distance|range|radius|lat|latitude|lon|lng|longitude)([mck]?m|ft|deg)")
_WORDS_OR_UNITS = ("m", "in", "mi", "nm", "um", "rad")  # units only at the end of a name
_LONGEST_NAME = 200
ROS_PREFIX = re.compile(r"^field\.", re.IGNORECASE)  # `rostopic echo -p` puts it before every name but the first

RANGE_WORDS = ("r", "radius", "range", "ranges", "dist", "distance", "distances")
ANCHOR_WORDS = ("anchor", "anc", "beacon", "ap", "station", "bs", "landmark", "transmitter", "responder")
_OF_A_RANGE = {"measured", "meas", "raw", "est", "estimated", "slant", "uwb", "rtt", "to", *ANCHOR_WORDS}
_OF_A_PLACE = {"pos", "position", "coord", "coords", "loc", "location", "wgs84", "decimal", "dd"}
_OF_THE_TRUTH = {"true", "truth", "gt", "ground", "groundtruth", "ref", "reference", "actual", "surveyed"}
TARGET_WORDS = {"tag", "target", "device", "phone", "robot", "vehicle", "user"}
_OF_A_TIME = {"t", "ts", "time", "timestamp", "stamp", "date", "datetime"}
_RING_SIDES = {
    **dict.fromkeys(("min", "minimum", "inner", "lower"), "inner"),
    **dict.fromkeys(("max", "maximum", "outer", "upper"), "outer"),
}
_RING_RUN_TOGETHER = re.compile(r"^(r|range|radius)(?=m(?:in|ax)$)")
_OF_A_NAME = {"id", "name", "label", "no", "number", "index", "idx", "address", "addr"}
_AXES = {
    **{axis: axis for axis in "xyz"},
    **dict.fromkeys(("lat", "latitude"), "latitude"),
    **dict.fromkeys(("lon", "lng", "long", "longitude"), "longitude"),
    **dict.fromkeys(("height", "altitude", "alt"), "height"),
}


class Heading(NamedTuple):
    """A header cell as written. Its name, its words and its unit are in lower case, and the first two lack the unit."""

    text: str
    name: str
    words: tuple[str, ...]
    unit: str | None

    @classmethod
    def of(cls, text: str) -> "Heading":
        name = folded(text[:_LONGEST_NAME])
        words, unit = _words_and_unit(ROS_PREFIX.sub("", unicodedata.normalize("NFKC", text[:_LONGEST_NAME])))
        unit = _unit_in_brackets(name) or unit
        if match := _BRACKETED.fullmatch(name):
            bracketed = match[2].strip().removeprefix("in ") or None
            return cls(text, match[1].strip(" _"), words, bracketed if is_unit(bracketed or "") else unit or bracketed)
        if (match := _SUFFIXED.fullmatch(name)) and is_unit(match[2]):
            return cls(text, match[1], words, match[2])
        return cls(text, name, words, unit)

    @property
    def is_unnamed(self) -> bool:
        return not self.name or self.name.startswith("unnamed: ")  # pandas writes the second after reading the first

    @property
    def length_unit(self) -> str | None:
        return plain_unit(self.unit) if self.unit and is_length(self.unit) else None

    @property
    def is_range(self) -> bool:
        rest = [word for word in self.words if word not in _OF_A_RANGE]
        return len(rest) == 1 and rest[0] in RANGE_WORDS

    @property
    def ring_side(self) -> str | None:
        """`inner` for a name such as r_min or inner_radius, and `outer` for max_range."""
        words = [part for word in self.words for part in _RING_RUN_TOGETHER.sub(r"\1 ", word).split()]
        sides = [_RING_SIDES[word] for word in words if word in _RING_SIDES]
        rest = self._replace(words=tuple(word for word in words if word not in _RING_SIDES))
        return sides[0] if len(sides) == 1 and rest.is_range else None

    @property
    def is_unit_of_range(self) -> bool:
        rest = tuple(word for word in self.words if word not in ("unit", "units", "of"))
        return rest != self.words and self._replace(words=rest).is_range

    @property
    def names_anchors(self) -> bool:
        rest = set(self.words) - _OF_A_NAME
        return bool(rest) and rest <= {*ANCHOR_WORDS, "mac", "bssid"}

    @property
    def is_name(self) -> bool:
        return bool(self.words) and set(self.words) <= _OF_A_NAME

    @property
    def is_time(self) -> bool:
        return not _OF_A_TIME.isdisjoint(self.words)

    @property
    def axis(self) -> str | None:
        """x, y, z, latitude, longitude or height, whatever it is of."""
        axes = [_AXES[word] for word in self.words if word in _AXES]
        return axes[0] if len(axes) == 1 else None

    @property
    def owner(self) -> str:
        """What an axis is of: `anchor` for `beacon_pos_x`, `tag` for `tag_x`, and nothing for `x`."""
        words = [word for word in self.words if word not in _AXES and word not in _OF_A_PLACE]
        if not _OF_THE_TRUTH.isdisjoint(words) and set(words) <= _OF_THE_TRUTH | TARGET_WORDS:
            return "truth"
        rest = " ".join(words)
        return "anchor" if rest in ANCHOR_WORDS else "center" if rest == "centre" else rest


def _unit_in_brackets(name: str) -> str | None:
    """Wherever they stand, and whatever else they hold, as in `<range(m)>` or `range (raw, in mm)`."""
    parts = (
        part.strip().removeprefix("in ") for inside in _BRACKETS.findall(name) for part in re.split("[,;]", inside)
    )
    return next(filter(is_unit, parts), None)


def _words_and_unit(text: str) -> tuple[tuple[str, ...], str | None]:
    words = [folded(word) for word in _BETWEEN_WORDS.split(re.split(r"[(\[]", text)[0]) if word]
    if words and (match := _RUN_TOGETHER.fullmatch(words[-1])):
        words[-1:] = match.groups()
    if len(words) > 1:
        is_a_radius = words[-1] == "rad" and _AXES.keys().isdisjoint(words)
        if is_unit(words[-1]) and not is_a_radius:
            return tuple(words[: -2 if words[-2] == "in" else -1]), words[-1]
        for place, word in enumerate(words):
            # In cm_x and foot_x, the first word says whose x it is.
            if is_unit(word) and word.rstrip("2") not in _WORDS_OR_UNITS and (place or words[-1] in RANGE_WORDS):
                return (*words[:place], *words[place + 1 :]), word
    return tuple(words), None


def in_unit(names: Sequence[str], unit: str | None) -> list[str]:
    """The names of columns, fit to stand beside lengths that have been converted to this unit."""
    return [
        f"{' '.join(heading.words)} ({unit})" if unit and heading.length_unit not in (None, unit) else heading.text
        for heading in map(Heading.of, names)
    ]


def listed(headings: Sequence[Heading]) -> str:
    return ", ".join(quoted(heading.text) for heading in headings[:12]) + (", ..." if len(headings) > 12 else "")


def find_named(headings: Sequence[Heading], names: Sequence[str]) -> list[int]:
    """The column that each name means: by its whole heading, or else without the unit, or else by its words."""
    whole: dict[str, list[int]] = {}
    bare: dict[str, list[int]] = {}
    worded: dict[tuple[str, ...], list[int]] = {}
    for place, heading in enumerate(headings):
        worded.setdefault(heading.words or ("",), []).append(place)
        whole.setdefault(folded(heading.text), []).append(place)
        bare.setdefault(heading.name, []).append(place)
    found = []
    for name in names:
        # A header that is written as a comment has lost its mark.
        places = whole.get(folded(name)) or bare.get(folded(name)) or whole.get(folded(name.lstrip("#%/")) or "#")
        if not places and not (wanted := Heading.of(name)).unit:
            places = worded.get(wanted.words)
        if not places:
            raise InputError(f"no column is named {quoted(name)}; the columns are {listed(headings)}")
        if len(places) > 1:
            raise InputError(
                f"columns {places[0] + 1} and {places[1] + 1} are both named {quoted(name)}; "
                "rename one, or replace the header with --skip-lines and --columns"
            )
        found.append(places[0])
    return found


def find_times(headings: Sequence[Heading]) -> tuple[int, ...]:
    """Where no option names it: the first column that seems to hold a time, with the next if the first is a date."""
    places = [place for place, heading in enumerate(headings) if heading.is_time]
    return tuple(places[: 2 if places and headings[places[0]].words == ("date",) else 1])


def find_listed(headings: Sequence[Heading], names: str | None) -> tuple[int, ...]:
    """The columns that `A,B` means. One that is itself so named comes first."""
    if names is None:
        return ()
    is_one = any(folded(names) in (folded(heading.text), heading.name) for heading in headings)
    return tuple(find_named(headings, [names] if is_one else names.split(",")))
