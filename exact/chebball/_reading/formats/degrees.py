"""Latitudes and longitudes as people write them: -33.8568, 33.8568 S, 33°51.41'S or 33°51'24.5"S."""

import re
from contextlib import suppress
from typing import Literal, TypeAlias

from flint import fmpq

from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import parse_rational
from chebball._reading.problem import quoted

Axis: TypeAlias = Literal["latitude", "longitude"]

_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}
_SWAPPED = "are the columns of latitude and longitude swapped?"
# No angle has thousands, so a comma can only be a decimal mark.
_SPELLINGS = str.maketrans(",\N{MINUS SIGN}º˚′’´‘″”“", ".-°°''''\"\"\"")
_NUMBER = r"[0-9]++(?:\.[0-9]*+(?:E[+-][0-9]{1,2})?)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])? ?(?P<sign>[+-])?(?P<degrees>{_NUMBER})"
    rf"(?:(?: ?[°:] ?| )(?P<minutes>{_NUMBER})(?:(?: ?[':] ?| )(?P<seconds>{_NUMBER})(?: ?(?:\"|''))?|(?: ?')?)| ?°)?"
    r" ?(?P<after>[NSEW])?"
)


def _tidied(cell: str) -> str:
    return " ".join(cell.translate(_SPELLINGS).upper().split())


def looks_like_degrees(cell: str) -> bool:
    return _ANGLE.fullmatch(_tidied(cell)) is not None


def read_degrees(cell: str, axis: Axis) -> fmpq:
    """North and east are positive. A longitude may also run from 0 to 360."""
    if not cell:
        raise InputError(f"it is empty, where a {axis} belongs")
    value = _read_angle(cell, axis)
    if axis == "latitude" and abs(value) > 90:
        raise InputError(f"the latitude {quoted(cell)} is beyond 90 degrees; {_SWAPPED}")
    if not -180 <= value <= 360:
        raise InputError(f"the longitude {quoted(cell)} is not from -180 to 360 degrees")
    return value


def _read_angle(cell: str, axis: Axis) -> fmpq:
    text = _tidied(cell)
    if (match := _ANGLE.fullmatch(text)) is None:
        with suppress(InputError):
            return parse_rational(text)
        raise InputError(f"{quoted(cell)} is not a {axis}, such as 49.8773, 49.8773 N or 49°52'38.3\"N")
    marks = list(filter(None, match.group("before", "after", "sign")))
    if len(marks) > 1:
        raise InputError(f"{quoted(cell)} gives its direction twice; keep one sign or one letter")
    if marks and marks[0] not in "+-" + _HEMISPHERES[axis]:
        raise InputError(f"{quoted(cell)} is no {axis}, which is {' or '.join(_HEMISPHERES[axis])}; {_SWAPPED}")
    parts = list(filter(None, match.group("degrees", "minutes", "seconds")))
    if any("." in part for part in parts[:-1]):
        raise InputError(f"in {quoted(cell)}, only the last of degrees, minutes and seconds may have decimals")
    values = list(map(parse_rational, parts))
    if any(value >= 60 for value in values[1:]):
        raise InputError(f"in {quoted(cell)}, minutes and seconds must be less than 60")
    size = sum((value / 60**place for place, value in enumerate(values)), fmpq(0))
    return -size if marks and marks[0] in "-SW" else size
