"""Header cells to roles: which columns are coordinates, which hold ranges, which name a fix, and which are labels."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Literal, NamedTuple

from chebball._constraints import MAX_DIMENSION
from chebball._errors import InputError
from chebball._reading.columns.anchors import Anchors, require_no_slots
from chebball._reading.columns.coordinates import (
    Coordinates,
    find_coordinates,
    find_true_position,
    is_coordinate,
    note_on_coordinates,
)
from chebball._reading.columns.headings import Heading, find_listed, find_named, listed
from chebball._reading.columns.hemispheres import find_hemispheres
from chebball._reading.formats.cells import looks_like_number, split_unit
from chebball._reading.formats.rows import Anchor
from chebball._reading.options import UNGROUPED, Grouping, ReadOptions
from chebball._reading.problem import quoted
from chebball._reading.units import folded

_KEY_OF_A_PROBLEM = re.compile("inner_radii(?:_squared)?|halfspaces", re.IGNORECASE)
_RADII = ("r", "radius", "range", "distance")
_SQUARED_RADII = ("r2", "r^2")
_SQUARED_UNIT = re.compile(r"(?:.* )?(?:sq\.?|squared?)(?: .*)?|sqm|[^0-9]*[a-z^*]2")


class Request(NamedTuple):
    """What a table is read for. With `anchors` it needs no coordinates.

    `own_name` is that of one among several files, which may stand for its anchor. With `on_wait`, a log in a pipe is
    given before the pipe ends, and that function is told why the lines so far are not enough.
    """

    options: ReadOptions
    anchors: Anchors | None = None
    grouping: Grouping = UNGROUPED
    purpose: Literal["balls", "points", "anchors", "truth"] = "balls"
    own_name: str | None = None
    on_wait: Callable[[str], None] | None = None

    @property
    def radii(self) -> bool:
        return self.purpose == "balls"

    @property
    def numbers_in_a_row(self) -> int:
        """At least."""
        return 2 if self.radii and self.anchors is None else 1

    @property
    def missing_header(self) -> str:
        coordinates = "the coordinates (x, y, z, or x1 to xn)"
        radius = "the radius (r, radius, range, distance or r2)"
        if not self.radii:
            return f"no header names {coordinates}; use --center-columns, or --columns if the file has no header"
        otherwise = "or --columns if the file has no header, or --pattern or --device if it is no table"
        if self.anchors is not None:
            anchors = f"the anchors of {self.anchors.origin.name}"
            return f"no header names {radius}, or {anchors}; use --radius-column, {otherwise}"
        return f"no header names {coordinates} and {radius}; use --center-columns and --radius-column, {otherwise}"


class Columns(NamedTuple):
    """The place of each role in a row.

    `radii` has one place, or none for points, or one for each anchor if the header has them `in_header`. `anchor` is
    the column that names a row's anchor, by the `names` of that number in the anchors file. `unit` is a column that
    gives the unit of each row, and `range_unit` one that gives that of its range.
    """

    headings: tuple[Heading, ...]
    center: Coordinates
    radii: tuple[int, ...]
    squared: bool
    labels: tuple[int, ...]
    by: tuple[int, ...]
    time: tuple[int, ...]
    unit: int | None
    range_unit: int | None
    anchor: int | None
    names: int | None
    in_header: dict[int, Anchor]
    inner: int | None = None
    margin: int | None = None

    @property
    def ranges(self) -> tuple[int, ...]:
        """The columns that are in the unit of the ranges."""
        return self.radii if self.inner is None else (*self.radii, self.inner)

    @property
    def numbers(self) -> tuple[int, ...]:
        return (*self.center.places, *self.radii)

    @property
    def lengths(self) -> tuple[int, ...]:
        return (*self.center.lengths, *self.ranges, *(() if self.margin is None else (self.margin,)))

    @property
    def in_use(self) -> tuple[int, ...]:
        """All that bear on an answer, other than the column of anchors."""
        single = self.inner, self.margin, self.unit, self.range_unit
        return (*self.numbers, *self.by, *self.time, *(place for place in single if place is not None))

    def texts(self, places: Sequence[int]) -> tuple[str, ...]:
        return tuple(self.headings[place].text for place in places)


def count_roles(cells: Sequence[str], request: Request) -> int:
    """How much a line looks like the header: 2 if it names all that is needed, 1 if it names a part."""
    if len(cells) > 2 * MAX_DIMENSION:
        raise InputError(f"there are over {2 * MAX_DIMENSION:,} columns; the dimension is at most {MAX_DIMENSION:,}")
    options = request.options
    headings = [Heading.of(cell) for cell in cells if not looks_like_number(cell)]
    names = {heading.name for heading in headings} | {folded(heading.text) for heading in headings}
    if named := options.radius_column or options.radius_squared_column:
        has_radius = folded(named) in names or any(each.words == Heading.of(named).words for each in headings)
    else:
        has_radius = any(map(is_radius, headings))
    if request.anchors is not None:
        found = request.anchors.in_header(dict(enumerate(map(Heading.of, cells))))
        strays = sum(looks_like_number(cell) for place, cell in enumerate(cells) if place not in found)
        is_wide = len({anchor.name for anchor in found.values()}) > max(1, strays)
        return 2 if is_wide or (has_radius and len(cells) > 1 and not strays) else int(has_radius or bool(found))
    if options.center_columns:
        has_center = any(folded(name) in names for name in options.center_columns)
    else:
        has_center = any(is_coordinate(each) or (request.purpose == "truth" and each.axis) for each in headings)
    if not request.radii:
        return has_center * (2 if len(headings) == len(cells) else 1)
    return has_radius + has_center


def has_plain_names(cells: Sequence[str]) -> bool:
    names = {Heading.of(cell).name for cell in cells}
    return not names.isdisjoint(("x", "x1", "x_1")) and not names.isdisjoint(_RADII + _SQUARED_RADII)


def is_radius(heading: Heading) -> bool:
    return heading.name in _RADII + _SQUARED_RADII or heading.is_range or heading.ring_side == "outer"


def assign_columns(headings: Sequence[Heading], request: Request, sample: Sequence[Sequence[str]]) -> Columns:
    """`sample` holds the first rows. With an anchors file, they show which column names the anchors."""
    options, anchors = request.options, request.anchors
    by, time = find_listed(headings, request.grouping.by), find_listed(headings, request.grouping.time)
    labels = None if options.label_columns is None else find_named(headings, options.label_columns)
    inner, margin = (
        None if name is None else find_named(headings, [name])[0]
        for name in (options.inner_radius_column, options.margin_column)
    )
    taken = {*by, *time, *(labels or ()), inner, margin}
    if anchors is not None and not (options.radius_column or options.radius_squared_column):
        require_no_slots(headings)
    range_unit = next((place for place, heading in enumerate(headings) if heading.is_unit_of_range), None)
    free = {place: heading for place, heading in enumerate(headings) if place not in taken}
    if anchors is not None and (wide := _find_wide(free, anchors, options)):
        unknown = list(anchors.unknown_in_header(free, wide, sample))
        if unknown and not options.skips("unknown"):
            raise InputError(
                f"the anchor {quoted(headings[unknown[0]].text)} is not in {anchors.origin.name}; add it there, or "
                "give --skip unknown, or if it is no anchor, list its column in --label-columns"
            )
        headings = [_without_false_unit(heading, wide.get(place)) for place, heading in enumerate(headings)]
        unit = _find_unit(headings, [place for place in range(len(headings)) if place not in wide])
        if inner is not None:
            raise InputError("a row has ranges to several anchors, so one column cannot hold their inner radii")
        ranges = (*wide, *unknown)
        return Columns(
            tuple(headings),
            Coordinates(()),
            ranges,
            False,
            (),
            by,
            time,
            unit,
            range_unit,
            None,
            None,
            wide,
            margin=margin,
        )

    center = Coordinates(()) if anchors is not None else _find_center(headings, request)
    radii, squared = find_radius(headings, options, {*center.places, inner, margin}) if request.radii else ((), False)
    if inner is None and radii and options.radius_column is None and headings[radii[0]].ring_side == "outer":
        inner = _find_inner(headings, labels or ())
    if squared and (inner, margin) != (None, None):
        raise InputError("a column of inner radii or of margins needs the radii themselves, and not their squares")
    taken = set()
    for place in (*center.places, *radii, *by, *time, *(at for at in (inner, margin) if at is not None)):
        if place in taken:
            raise InputError(f"the column {quoted(headings[place].text)} is given two roles")
        taken.add(place)
    others = [place for place in range(len(headings)) if place not in taken]
    unit = _find_unit(headings, others)
    if center.on_globe:
        center = center._replace(hemispheres=find_hemispheres(headings, center.places[:2], others, sample[:2]))
    others = [place for place in others if place != unit and place not in center.hemispheres]

    named = None if options.anchor_column is None else find_named(headings, [options.anchor_column])
    names = None
    if anchors is not None:
        anchor: int | None
        anchor, names = anchors.in_column({place: headings[place] for place in named or others}, sample)
    else:
        anchor = next(iter(named or (place for place in others if headings[place].names_anchors)), None)
    labels = others if labels is None else labels
    return Columns(
        tuple(headings),
        center,
        radii,
        squared,
        tuple(labels),
        by,
        time,
        unit,
        range_unit,
        anchor,
        names,
        {},
        inner,
        margin,
    )


def _find_center(headings: Sequence[Heading], request: Request) -> Coordinates:
    if request.purpose == "truth":
        return find_true_position(headings)
    if request.radii and request.options.center_columns is None and not any(map(is_coordinate, headings)):
        raise InputError(
            f"no column is a coordinate (x, y, z, or x1 to xn) among {listed(headings)}; "
            "name the coordinates with --center-columns, or give them in a file of their own with --anchors"
        )
    return find_coordinates(headings, request.options.center_columns)


def _find_unit(headings: Sequence[Heading], places: Sequence[int]) -> int | None:
    return next((place for place in places if headings[place].name in ("unit", "units")), None)


def _find_wide(free: dict[int, Heading], anchors: Anchors, options: ReadOptions) -> dict[int, Anchor]:
    """The anchor of each column of ranges, if the header names anchors."""
    if options.radius_column or options.radius_squared_column or options.anchor_column:
        return {}
    found = anchors.in_header(free)
    others = [heading for place, heading in free.items() if place not in found]
    is_long = any(map(is_radius, others)) and (len(found) < 2 or any(heading.names_anchors for heading in others))
    return {} if is_long else found


def _without_false_unit(heading: Heading, anchor: Anchor | None) -> Heading:
    """An anchor may be named `Hall (north)` or `pole_m`."""
    is_all_name = anchor is not None and folded(anchor.name) == folded(heading.text)
    return heading._replace(unit=None) if is_all_name and heading == Heading.of(heading.text) else heading


def find_radius(headings: Sequence[Heading], options: ReadOptions, taken: set[int | None]) -> tuple[tuple[int], bool]:
    """The radius column, and whether it is squared."""
    for name, squared in ((options.radius_column, False), (options.radius_squared_column, True)):
        if name is not None:
            return (find_named(headings, [name])[0],), squared
    free = {place: heading for place, heading in enumerate(headings) if place not in taken}
    places = [place for place, heading in free.items() if heading.name in _RADII + _SQUARED_RADII]
    places = places or [place for place, heading in free.items() if heading.is_range]
    places = places or [place for place, heading in free.items() if heading.ring_side == "outer"]
    if not places:
        raise InputError(
            f"no column is the radius (r, radius, range, distance or r2) among {listed(headings)}; "
            "name it with --radius-column"
        )
    squared = headings[places[0]].name in _SQUARED_RADII
    if squared:  # next to r1, r2 is more likely a second radius than a square
        places += [place for place, heading in free.items() if heading.name == "r1"]
    if len(places) > 1:
        first, second = (f"{quoted(headings[place].text)} (column {place + 1})" for place in sorted(places)[:2])
        raise InputError(f"both {first} and {second} could be the radius; choose one with --radius-column")
    if not squared and _SQUARED_UNIT.fullmatch(headings[places[0]].unit or ""):
        raise InputError(
            f"{quoted(headings[places[0]].text)} may be a radius or its square; "
            "say which with --radius-column or --radius-squared-column"
        )
    return (places[0],), squared


def _find_inner(headings: Sequence[Heading], labels: Sequence[int]) -> int | None:
    places = [place for place, heading in enumerate(headings) if heading.ring_side == "inner" and place not in labels]
    if len(places) > 1:
        both = listed([headings[place] for place in places[:2]])
        raise InputError(f"both {both} could be the inner radius; choose one with --inner-radius-column")
    return places[0] if places else None


def notes_on_unused(columns: Columns, request: Request, sample: Sequence[Sequence[str]]) -> Iterator[str]:
    """Columns of numbers whose names say that they were meant to count."""
    listed_labels = columns.labels if request.options.label_columns is not None else ()
    headings = columns.headings if request.purpose in ("balls", "anchors") else ()
    unused = (heading.text for place, heading in enumerate(headings) if place not in (*columns.in_use, *listed_labels))
    for key in dict.fromkeys(match[0] for match in map(_KEY_OF_A_PROBLEM.match, unused) if match):
        options = "--inner-radius-column, --halfspace and --box"
        yield f'{quoted(key)} is not used: it counts only in a JSON problem, beside "centers"; tables take {options}'
    for place, heading in enumerate(headings):
        is_margin = not {"margin", "margins"}.isdisjoint(heading.words)
        if not (is_margin or heading.ring_side == "inner") or place in (*columns.in_use, *listed_labels):
            continue
        if any(looks_like_number(split_unit(cells[place])[0]) for cells in sample):
            meaning, option = ("margins", "--margin-column") if is_margin else ("inner radii", "--inner-radius-column")
            if request.purpose == "anchors":
                yield f"{quoted(heading.text)} of the anchors is not used; {option} takes a column beside the ranges"
            else:
                yield f"{quoted(heading.text)} is not used; if it holds {meaning}, give {option} {quoted(heading.text)}"


def require_no_radii(columns: Columns) -> None:
    """A table of balls that is taken for points would lose its radii in silence."""
    for place in columns.labels:
        if is_radius(heading := columns.headings[place]) and heading.ring_side is None:
            raise InputError(
                f"points have no radius, but there is a column {quoted(columns.headings[place].text)}; "
                "to take the centers alone, name them with --center-columns"
            )


def note_on_columns(columns: Columns, options: ReadOptions) -> str | None:
    """What the user might not expect of the columns that were passed over."""
    if columns.in_header and options.label_columns is None:
        used = columns.in_use
        unused = [heading for place, heading in enumerate(columns.headings) if place not in used and heading.text]
        return f"these columns name no anchor, and are not used: {listed(unused)}" if unused else None
    if columns.names is not None and columns.anchor is not None and options.anchor_column is None:
        naming = columns.headings[columns.anchor]
        if not naming.names_anchors and len(columns.labels) > 1:
            return f"{quoted(naming.text)} is taken to name the anchors; --anchor-column can say otherwise"
    if columns.center.places and options.center_columns is None:
        first = columns.headings[columns.center.places[0]]
        if first.owner == "anchor" and any(heading.name == "x" for heading in columns.headings):
            return f"beside {quoted(first.text)}, 'x' is taken for the target's; --center-columns can say otherwise"
        rival = next((each for each in columns.headings if each.owner == "anchor" and each.axis == "x"), None)
        if rival is not None and first.owner != "anchor":
            advice = "if that is the target's position, name the anchors' with --center-columns"
            return f"{quoted(rival.text)} is not used, since {quoted(first.text)} is taken for the center; {advice}"
    return note_on_coordinates(columns.headings, columns.center)
