"""Which columns hold the centers, and whether they are lengths or degrees."""

import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from chebball._constraints import MAX_DIMENSION
from chebball._errors import InputError
from chebball._reading.columns.headings import TARGET_WORDS, Heading, find_named, listed
from chebball._reading.columns.hemispheres import Hemisphere
from chebball._reading.problem import quoted
from chebball._reading.units import ANGLES

_FLAT = ("x", "y", "z")
_GLOBE = ("latitude", "longitude", "height")
_NUMBERED = re.compile(r"x_?([0-9]{1,9})")
_GEOGRAPHIC = re.compile(r"(?:.*[ _.])?(?:lat|latitude|lon|lng|long|longitude)(?:[ _.].*)?")
_OF_A_LENGTH = {"offset", "dist", "distance", "error", "err", "deviation", "dev", "displacement"}
# Where no plain x or x1 is there, the first of these sets that is.
_OTHER_NAMES = (("anchor", _GLOBE), ("center", _FLAT), ("", _FLAT), ("center", _GLOBE), ("", _GLOBE))


class Coordinates(NamedTuple):
    """On the globe, the places are those of the latitude, the longitude and perhaps the height."""

    places: tuple[int, ...]
    on_globe: bool = False
    hemispheres: tuple[Hemisphere, ...] = ()

    @property
    def lengths(self) -> tuple[int, ...]:
        return self.places[2:] if self.on_globe else self.places


def is_coordinate(heading: Heading) -> bool:
    if heading.name in _FLAT or _NUMBERED.fullmatch(heading.name) or heading.axis in _GLOBE[:2]:
        return True
    return heading.axis in _FLAT and heading.owner in ("", "anchor", "center")


def find_true_position(headings: Sequence[Heading]) -> Coordinates:
    """Where the target was. The table may hold the anchors' coordinates too, as a log does."""
    owners = "truth", *sorted(TARGET_WORDS), ""
    for owner, axes in product(owners, (_FLAT, _GLOBE)):
        if places := _set_of(headings, owner, axes):
            return _checked(headings, places)
    return _checked(headings, _plain_set(headings))


def find_coordinates(headings: Sequence[Heading], named: Sequence[str] | None) -> Coordinates:
    return _checked(headings, _by_their_names(headings) if named is None else find_named(headings, named))


def _checked(headings: Sequence[Heading], places: Sequence[int]) -> Coordinates:
    if not 1 <= len(places) <= MAX_DIMENSION:
        raise InputError(f"there are {len(places):,} coordinates; the dimension must be 1 to {MAX_DIMENSION:,}")
    # A vehicle has a lateral and a longitudinal offset.
    may_be_angles = [place for place in places if _OF_A_LENGTH.isdisjoint(headings[place].words)]
    latitudes, longitudes = ([place for place in may_be_angles if headings[place].axis == axis] for axis in _GLOBE[:2])
    on_globe = len(latitudes) == len(longitudes) == 1 and len(places) <= 3
    angles = latitudes + longitudes if on_globe else []
    lengths = [place for place in places if place not in angles]
    for heading in (headings[place] for place in lengths):
        if heading.unit in ANGLES or _GEOGRAPHIC.fullmatch(heading.name) or (latitudes and longitudes and not on_globe):
            raise InputError(
                f"{quoted(heading.text)} seems to be an angle, and not a length; "
                "degrees need one column named latitude and one named longitude"
            )
    return Coordinates((*angles, *lengths), on_globe)


def note_on_coordinates(headings: Sequence[Heading], center: Coordinates) -> str | None:
    names = [headings[place].name for place in center.places]
    if not center.on_globe and all(
        any(re.search(part, name) for name in names) for part in ("lat|breite", "lon|lng|l(ä|ae)nge")
    ):
        both = listed([headings[place] for place in center.places])
        return f"{both} are taken for lengths; if they are degrees, name them latitude and longitude"
    stated = [headings[place] for place in center.hemispheres if isinstance(place, int)]
    return f"the hemispheres are taken from {listed(stated)}" if stated else None


def _unclear(cause: str) -> InputError:
    return InputError(f"{cause}; name the coordinates with --center-columns")


def _by_their_names(headings: Sequence[Heading]) -> list[int]:
    names = {heading.name for heading in headings}
    is_numbered = any(map(_NUMBERED.fullmatch, names))
    # Beside anchor_x, a plain x is where the target was. Beside beacon_x and the like, it keeps its released meaning.
    may_pass_over_x = "x" not in names or any(each.axis == "x" and "anchor" in each.words for each in headings)
    if not is_numbered and may_pass_over_x and (places := _set_of(headings, "anchor", _FLAT)):
        if len(places) == 1 and "y" in names:
            raise _unclear(f"both 'x' and {quoted(headings[places[0]].text)} could be coordinates")
        return places
    if "x" not in names and not is_numbered:
        for owner, axes in _OTHER_NAMES:
            if places := _set_of(headings, owner, axes):
                return places
        if other := next((heading for heading in headings if heading.axis in _GLOBE[:2]), None):
            raise _unclear(f"{quoted(other.text)} may belong to the anchors, or to the target")
    return _plain_set(headings)


def _set_of(headings: Sequence[Heading], owner: str, axes: tuple[str, ...]) -> list[int]:
    """The columns of one owner's axes, or none if the first axis is not there."""
    members = [(place, heading.axis) for place, heading in enumerate(headings) if heading.owner == owner]
    found = [[place for place, axis in members if axis == wanted] for wanted in axes]
    if not found[0]:
        return []
    for axis, places in zip(axes, found):
        if len(places) > 1:
            raise _unclear(f"columns {places[0] + 1} and {places[1] + 1} are both the coordinate {axis!r}")
    if not found[1] and (found[2] or axes == _GLOBE):
        raise _unclear(f"the coordinate {axes[1]} is missing")
    return [places[0] for places in found if places]


def _plain_set(headings: Sequence[Heading]) -> list[int]:
    """x, y and z, or x1 to xn."""
    lettered: dict[int, int] = {}
    numbered: dict[int, int] = {}
    for place, heading in enumerate(headings):
        if heading.name in _FLAT:
            family, axis = lettered, _FLAT.index(heading.name) + 1
        elif match := _NUMBERED.fullmatch(heading.name):
            family, axis = numbered, int(match[1])
        else:
            continue
        if family.setdefault(axis, place) != place:
            raise _unclear(f"columns {family[axis] + 1} and {place + 1} are both the coordinate {quoted(heading.name)}")

    if not lettered and not numbered:
        raise _unclear(f"no column is a coordinate (x, y, z, or x1 to xn) among {listed(headings)}")
    if lettered and numbered:
        first, second = (quoted(headings[min(family.values())].text) for family in (lettered, numbered))
        raise _unclear(f"both {first} and {second} could be coordinates")
    if 0 in numbered:
        raise _unclear("there is a column x0, but coordinates count from x1")
    if numbered and (stray := {heading.name for heading in headings} & {"y1", "y_1", "z1", "z_1"}):
        raise _unclear(f"beside x1, the column {min(stray)} could be a coordinate or a label")
    axes = lettered or numbered
    for axis in range(1, len(axes) + 1):
        if axis not in axes:
            raise _unclear(f"the coordinate {_FLAT[axis - 1] if lettered else f'x{axis}'} is missing")
    return [axes[axis] for axis in sorted(axes)]
