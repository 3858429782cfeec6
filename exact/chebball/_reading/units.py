"""Units of length: their spellings, and the exact factors between them."""

import unicodedata

from flint import fmpq

from chebball._errors import InputError
from chebball._reading.problem import quoted

ANGLES = ("°", "deg", "degs", "degree", "degrees", "rad", "radians")
_SPELLINGS = {
    "m": "metre metres meter meters",
    "mm": "millimetre millimetres millimeter millimeters",
    "cm": "centimetre centimetres centimeter centimeters",
    "dm": "decimetre decimetres decimeter decimeters",
    "km": "kilometre kilometres kilometer kilometers",
    "μm": "um micron microns",
    "ft": "foot feet",
    "in": "inch inches",
    "yd": "yard yards",
    "mi": "mile miles",
    "nmi": "",
    "nm": "",
    "px": "pixel pixels",
}
_LENGTHS = {spelling: unit for unit, others in _SPELLINGS.items() for spelling in (unit, *others.split())}
# A pixel has no fixed length, and nm is a nanometre to some and a nautical mile to others.
_MICROMETRES = {
    "μm": 1,
    "mm": 1_000,
    "cm": 10_000,
    "dm": 100_000,
    "m": 1_000_000,
    "km": 1_000_000_000,
    "in": 25_400,
    "ft": 304_800,
    "yd": 914_400,
    "mi": 1_609_344_000,
    "nmi": 1_852_000_000,
}


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def plain_unit(text: str, squared: bool = False) -> str:
    """One spelling for each unit. For a squared radius, it is the unit of the radius."""
    unit = folded(text).strip("()[]")
    if squared:
        unit = unit.removesuffix("2").rstrip("^*").removeprefix("sq ").removeprefix("square ")
    return _LENGTHS.get(unit, unit)


def is_unit(text: str) -> bool:
    unit = plain_unit(text, squared=True)
    return unit in _LENGTHS or unit in ANGLES


def is_length(text: str) -> bool:
    return plain_unit(text) in _LENGTHS


def length_unit(text: object, option: str) -> str:
    """The unit that an option names."""
    unit = plain_unit(str(text))
    if unit not in _LENGTHS:
        raise InputError(f"{option} must be one of {', '.join(_MICROMETRES)}, not {text!r}")
    return unit


def factor(unit: str | None, wanted: str | None) -> fmpq:
    """What turns a length in `unit` into one in `wanted`. Where either is unknown, they are taken to be the same."""
    if unit is None or wanted is None or unit == wanted:
        return fmpq(1)
    if unit not in _MICROMETRES or wanted not in _MICROMETRES:
        raise InputError(f"the units are mixed, and {quoted(unit)} cannot be converted to {quoted(wanted)}")
    return fmpq(_MICROMETRES[unit], _MICROMETRES[wanted])
