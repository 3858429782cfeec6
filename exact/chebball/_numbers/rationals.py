"""The one place where numbers enter and leave as text or as Python's own types."""

import math
import numbers
import re
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias, TypeGuard, cast

from flint import fmpq, fmpz

from chebball._errors import InputError

Vector: TypeAlias = tuple[fmpq, ...]

MAX_DIGITS = 10_000
MAX_EXPONENT = 10_000
_EXACT_IN_JSON = 53  # bits
_TEN = fmpz(10)

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_FRACTION = re.compile(r"([+-]?)([0-9]+) */ *([0-9]+)")


def _shown(value: object) -> str:
    text = ascii(value).replace("\n", " ")
    return text if len(text) <= 40 else text[:37] + "..."


def _integer(digits: str, text: str) -> fmpz:
    if len(digits) > MAX_DIGITS:
        raise InputError(f"{_shown(text)} has more than {MAX_DIGITS:,} digits")
    return fmpz(digits)


def parse_rational(text: str) -> fmpq:
    """Read a decimal or a fraction as exactly what is written."""
    written = text.strip().replace("\N{MINUS SIGN}", "-")
    if match := _DECIMAL.fullmatch(written):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        power = -len(decimals)
        if exponent := exponent.lstrip("0"):
            if len(exponent) > len(str(MAX_EXPONENT)) or int(exponent) > MAX_EXPONENT:
                raise InputError(f"{_shown(text)} has an exponent beyond ±{MAX_EXPONENT:,}")
            power += int(exponent_sign + exponent)
        digits = _integer(whole + decimals, text)
        value = fmpq(digits, _TEN**-power) if power < 0 else fmpq(digits * _TEN**power)
    elif match := _FRACTION.fullmatch(written):
        sign, numerator, denominator = match.groups()
        if not denominator.strip("0"):
            raise InputError(f"{_shown(text)} divides by zero")
        value = fmpq(_integer(numerator, text), _integer(denominator, text))
    else:
        raise InputError(f"{_shown(text)} is not a number")
    return -value if sign == "-" else value


def to_rational(value: object) -> fmpq:
    """Convert any accepted kind of number. A float counts at its exact binary value."""
    if type(value) is int or isinstance(value, fmpz):
        return fmpq(value)
    if isinstance(value, fmpq):
        return value
    if isinstance(value, str | Decimal):
        return parse_rational(str(value))
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return fmpq(int(value.numerator), int(value.denominator))
    if hasattr(value, "as_integer_ratio") and not isinstance(value, bool):
        try:
            return fmpq(*value.as_integer_ratio())
        except (ValueError, OverflowError):
            kind = "finite" if isinstance(value, numbers.Real) and not math.isfinite(value) else "rational"
            raise InputError(f"{value} is not a {kind} number") from None
    if hasattr(value, "as_fraction") and (fraction := value.as_fraction()) is not None:  # a number from a result
        return to_rational(fraction)
    if hasattr(value, "as_fraction") or getattr(value, "is_number", False):
        raise InputError(f"{_shown(value)} is not a rational number; round it first, for example with float()")
    raise InputError(f"{_shown(value)} is not a number")


def to_items(values: object, name: str) -> list[object]:
    """The items of a sequence or array. Text, sets and mappings are refused: they iterate in misleading ways."""
    if isinstance(values, list | tuple):
        return list(values)
    if hasattr(values, "tolist"):  # an array or a matrix gives its rows, and its numbers exactly
        values = values.tolist()
    if isinstance(values, Iterable) and not isinstance(values, str | bytes | Set | Mapping):
        return list(values)
    raise InputError(f"{name} must be a sequence, not {_shown(values)}")


def to_vector(values: object, name: str, length: int | None = None) -> Vector:
    """Convert a sequence of numbers, and name it in any error."""
    items = to_items(values, name)
    if length is not None and len(items) != length:
        raise InputError(f"{name} has {len(items)} coordinates, but the balls have {length}")
    try:
        return tuple(map(to_rational, items))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def to_json_list(values: tuple[int, ...] | Vector) -> list[int | str]:
    if is_integers(values):
        return [value if value.bit_length() <= _EXACT_IN_JSON else to_json(fmpz(value)) for value in values]
    return list(map(to_json, cast(Vector, values)))


def quotients_to_json(numerators: Sequence[fmpz], denominator: fmpz) -> list[int | str]:
    """Each quotient as `to_json` writes it. The denominator is positive.

    One long gcd serves them all, since what cancels in any of them divides the product of the numerators.
    """
    product = fmpz(1)
    for numerator in filter(None, numerators):
        product = product * numerator % denominator
    shared = product.gcd(denominator)
    endings: dict[int, str] = {}
    quotients = []
    for numerator in numerators:
        divisor = numerator.gcd(shared) if numerator else denominator
        if divisor == denominator:
            quotients.append(to_json(numerator // divisor))
        else:
            if (key := int(divisor)) not in endings:
                endings[key] = f"/{denominator // divisor}"
            quotients.append((numerator // divisor).str() + endings[key])
    return quotients


def is_integers(values: tuple[int, ...] | Vector) -> TypeGuard[tuple[int, ...]]:
    return type(values[0]) is int


def to_json(value: fmpq | fmpz) -> int | str:
    """A rational as certificates write it: an integer if every JSON reader keeps it exact, else a string."""
    if value.height_bits() <= _EXACT_IN_JSON and value.denominator == 1:
        return int(value.numerator)
    return str(value)
