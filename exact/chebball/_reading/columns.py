"""Header cells to roles: which columns are coordinates, which is the radius, and which are labels."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from chebball._balls import MAX_DIMENSION
from chebball._errors import InputError
from chebball._reading.cells import looks_like_number
from chebball._reading.options import ReadOptions
from chebball._reading.problem import quoted

_AXES = ("x", "y", "z")
_RADII = ("r", "radius", "range", "distance")
_SQUARED_RADII = ("r2", "r^2")
_NUMBERED = re.compile(r"x_?([0-9]{1,9})")
_GEOGRAPHIC = re.compile(r"(?:.*[ _.])?(?:lat|latitude|lon|lng|long|longitude)(?:[ _.].*)?")
_ANGLES = ("°", "deg", "degree", "degrees", "rad", "radians")
_SPELLINGS = {
    "m": "metre metres meter meters",
    "mm": "millimetre millimetres millimeter millimeters",
    "cm": "centimetre centimetres centimeter centimeters",
    "km": "kilometre kilometres kilometer kilometers",
    "μm": "um micron microns",
    "ft": "foot feet",
    "in": "inch inches",
    "yd": "yard yards",
    "mi": "mile miles",
    "dm": "",
    "nm": "",
    "px": "pixel pixels",
}
_LENGTHS = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in (unit, *others.split())}
_BRACKETED = re.compile(r"([^(\[]+)[(\[]([^()\[\]]*)[)\]]")
_SUFFIXED = re.compile(r"(.+?)(?: in | ?/ ?|, |[ _])([^ _/]+)")
_SQUARED_UNIT = re.compile(r"(?:.* )?(?:sq\.?|squared?)(?: .*)?|sqm|[^0-9]*[a-z^*]2")
_LONGEST_NAME = 200

PROJECT_FIRST = (
    "latitude and longitude are angles, not lengths: project them first, for example to UTM, "
    "so that the coordinates have the unit of the radii"
)


class Heading(NamedTuple):
    """A header cell as written, and its name and unit in lower case."""

    text: str
    name: str
    unit: str | None

    @classmethod
    def of(cls, text: str) -> "Heading":
        name = _folded(text[:_LONGEST_NAME])
        if match := _BRACKETED.fullmatch(name):
            return cls(text, match[1].strip(" _"), match[2].strip().removeprefix("in ") or None)
        if (match := _SUFFIXED.fullmatch(name)) and is_unit(match[2]):
            return cls(text, match[1], match[2])
        return cls(text, name, None)


@dataclass(frozen=True)
class Columns:
    """The place of each role in a row. `unit_column` is a column that gives each row's unit."""

    headings: tuple[Heading, ...]
    center: tuple[int, ...]
    radius: int
    squared: bool
    labels: tuple[int, ...]
    group: int | None
    unit: str | None
    unit_column: int | None

    @property
    def numbers(self) -> tuple[int, ...]:
        return (*self.center, self.radius)


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def plain_unit(text: str, squared: bool = False) -> str:
    """One spelling for each unit. For a squared radius, it is the unit of the radius."""
    unit = _folded(text).strip("()[]")
    if squared:
        unit = unit.removesuffix("2").rstrip("^*").removeprefix("sq ").removeprefix("square ")
    return _LENGTHS.get(unit, unit)


def is_unit(text: str) -> bool:
    return plain_unit(text, squared=True) in (*_LENGTHS, *_ANGLES)


def count_roles(cells: Sequence[str], options: ReadOptions) -> int:
    """How much a line looks like the header: 2 if it names a coordinate and a radius, 1 if it names either."""
    if len(cells) > 2 * MAX_DIMENSION:
        raise InputError(f"there are over {2 * MAX_DIMENSION:,} columns; the dimension is at most {MAX_DIMENSION:,}")
    headings = [Heading.of(cell) for cell in cells if not looks_like_number(cell)]
    names = {heading.name for heading in headings} | {_folded(heading.text) for heading in headings}
    if options.center_columns:
        has_center = any(_folded(name) in names for name in options.center_columns)
    else:
        has_center = any(name in _AXES or _NUMBERED.fullmatch(name) for name in names)
    named = options.radius_column or options.radius_squared_column
    has_radius = not names.isdisjoint([_folded(named)] if named else _RADII + _SQUARED_RADII)
    return has_radius + (has_center or any(_GEOGRAPHIC.fullmatch(heading.name) for heading in headings))


def assign_columns(headings: Sequence[Heading], options: ReadOptions, by: str | None) -> Columns:
    named = options.center_columns
    center = _find_center(headings) if named is None else _find_named(headings, named)
    if any(_GEOGRAPHIC.fullmatch(headings[place].name) or headings[place].unit in _ANGLES for place in center):
        raise InputError(PROJECT_FIRST)
    if not 1 <= len(center) <= MAX_DIMENSION:
        raise InputError(f"there are {len(center):,} coordinates; the dimension must be 1 to {MAX_DIMENSION:,}")
    radius, squared = _find_radius(headings, options, set(center))
    group = None if by is None else _find_named(headings, [by])[0]

    taken: set[int | None] = set()
    for place in (*center, radius, group):
        if place is not None and place in taken:
            raise InputError(f"the column {quoted(headings[place].text)} is given two roles")
        taken.add(place)
    others = [place for place in range(len(headings)) if place not in taken]
    unit_column = next((place for place in others if headings[place].name in ("unit", "units")), None)
    if options.label_columns is None:
        labels = [place for place in others if place != unit_column]
    else:
        labels = _find_named(headings, options.label_columns)
    unit = _common_unit([headings[place] for place in center], headings[radius], squared)
    return Columns(tuple(headings), tuple(center), radius, squared, tuple(labels), group, unit, unit_column)


def _listed(headings: Sequence[Heading]) -> str:
    return ", ".join(quoted(heading.text) for heading in headings[:12]) + (", ..." if len(headings) > 12 else "")


def _find_named(headings: Sequence[Heading], names: Sequence[str]) -> list[int]:
    """The column that each name means: by its whole heading, or else by its heading without the unit."""
    whole: dict[str, list[int]] = {}
    bare: dict[str, list[int]] = {}
    for place, heading in enumerate(headings):
        whole.setdefault(_folded(heading.text), []).append(place)
        bare.setdefault(heading.name, []).append(place)
    found = []
    for name in names:
        places = whole.get(_folded(name)) or bare.get(_folded(name))
        if not places:
            raise InputError(f"no column is named {quoted(name)}; the columns are {_listed(headings)}")
        if len(places) > 1:
            raise InputError(
                f"columns {places[0] + 1} and {places[1] + 1} are both named {quoted(name)}; "
                "rename one, or replace the header with --skip-lines and --columns"
            )
        found.append(places[0])
    return found


def _find_center(headings: Sequence[Heading]) -> list[int]:
    def unclear(cause: str) -> InputError:
        return InputError(f"{cause}; name the coordinates with --center-columns")

    lettered: dict[int, int] = {}
    numbered: dict[int, int] = {}
    for place, heading in enumerate(headings):
        if heading.name in _AXES:
            family, axis = lettered, _AXES.index(heading.name) + 1
        elif match := _NUMBERED.fullmatch(heading.name):
            family, axis = numbered, int(match[1])
        else:
            continue
        if family.setdefault(axis, place) != place:
            raise unclear(f"columns {family[axis] + 1} and {place + 1} are both the coordinate {quoted(heading.name)}")

    names = {heading.name for heading in headings}
    if 1 not in lettered and not numbered and any(map(_GEOGRAPHIC.fullmatch, names)):
        raise InputError(PROJECT_FIRST)
    if not lettered and not numbered:
        raise unclear(f"no column is a coordinate (x, y, z, or x1 to xn) among {_listed(headings)}")
    if lettered and numbered:
        first, second = (quoted(headings[min(family.values())].text) for family in (lettered, numbered))
        raise unclear(f"both {first} and {second} could be coordinates")
    if 0 in numbered:
        raise unclear("there is a column x0, but coordinates count from x1")
    if numbered and (stray := names & {"y1", "y_1", "z1", "z_1"}):
        raise unclear(f"beside x1, the column {min(stray)} could be a coordinate or a label")
    axes = lettered or numbered
    for axis in range(1, len(axes) + 1):
        if axis not in axes:
            raise unclear(f"the coordinate {_AXES[axis - 1] if lettered else f'x{axis}'} is missing")
    return [axes[axis] for axis in sorted(axes)]


def _find_radius(headings: Sequence[Heading], options: ReadOptions, center: set[int]) -> tuple[int, bool]:
    """The radius column, and whether it is squared."""
    for name, squared in ((options.radius_column, False), (options.radius_squared_column, True)):
        if name is not None:
            return _find_named(headings, [name])[0], squared
    free = {place: heading for place, heading in enumerate(headings) if place not in center}
    places = [place for place, heading in free.items() if heading.name in _RADII + _SQUARED_RADII]
    if not places:
        raise InputError(
            f"no column is the radius (r, radius, range, distance or r2) among {_listed(headings)}; "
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
    return places[0], squared


def _common_unit(center: Sequence[Heading], radius: Heading, squared: bool) -> str | None:
    units = {plain_unit(heading.unit): heading for heading in center if heading.unit}
    if radius.unit:
        units[plain_unit(radius.unit, squared)] = radius
    if len(units) > 1:
        first, second = (f"{quoted(heading.text)} is in {quoted(unit)}" for unit, heading in list(units.items())[:2])
        raise InputError(f"the units are mixed: {first}, but {second}; convert them to one unit")
    return next(iter(units), None)
