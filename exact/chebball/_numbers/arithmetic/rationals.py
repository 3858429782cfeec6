"""The one place where numbers enter and leave as text or as Python's own types."""

import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from typing import TypeAlias, TypeGuard, TypeVar

from flint import fmpq, fmpz

from chebball._errors import InputError
from chebball._numbers.arithmetic.algebraic import Algebraic, Number, NumberField, Scalar, Whole

Vector: TypeAlias = tuple[Number, ...]
Rationals: TypeAlias = tuple[fmpq, ...]
_Kind = TypeVar("_Kind")
_Converted = TypeVar("_Converted", bound=Number)

MAX_DIGITS = 10_000
MAX_EXPONENT = 10_000
_EXACT_IN_JSON = 53  # bits
_TEN = fmpz(10)

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_FRACTION = re.compile(r"([+-]?)([0-9]+) */ *([0-9]+)")


def shown(value: object) -> str:
    text = ascii(value).replace("\n", " ")
    return text if len(text) <= 40 else text[:37] + "..."


def _integer(digits: str, text: str) -> fmpz:
    if len(digits) > MAX_DIGITS:
        raise InputError(f"{shown(text)} has more than {MAX_DIGITS:,} digits")
    return fmpz(digits)


def parse_rational(text: str) -> fmpq:
    """Read a decimal or a fraction as exactly what is written."""
    written = text.strip().replace("\N{MINUS SIGN}", "-")
    if match := _DECIMAL.fullmatch(written):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        power = -len(decimals)
        if exponent := exponent.lstrip("0"):
            if len(exponent) > len(str(MAX_EXPONENT)) or int(exponent) > MAX_EXPONENT:
                raise InputError(f"{shown(text)} has an exponent beyond ±{MAX_EXPONENT:,}")
            power += int(exponent_sign + exponent)
        digits = _integer(whole + decimals, text)
        value = fmpq(digits, _TEN**-power) if power < 0 else fmpq(digits * _TEN**power)
    elif match := _FRACTION.fullmatch(written):
        sign, numerator, denominator = match.groups()
        if not denominator.strip("0"):
            raise InputError(f"{shown(text)} divides by zero")
        value = fmpq(_integer(numerator, text), _integer(denominator, text))
    else:
        raise InputError(f"{shown(text)} is not a number")
    return -value if sign == "-" else value


def _from_binary(value: object, negative: int, mantissa: int, exponent: int, _: int) -> fmpq:
    if exponent and not mantissa:
        raise InputError(f"{value} is not a finite number")
    if abs(exponent) > 4 * (MAX_EXPONENT + MAX_DIGITS):
        raise InputError(f"{shown(value)} has an exponent beyond ±{MAX_EXPONENT:,}")
    return fmpq(int(-mantissa if negative else mantissa)) * fmpq(2) ** int(exponent)


def to_rational(value: object) -> fmpq:
    """Convert any accepted kind of number. A float counts at its exact binary value."""
    if type(value) is int or isinstance(value, fmpz):
        return fmpq(value)
    if isinstance(value, fmpq):
        return value
    if type(value) is float and math.isfinite(value):
        return fmpq(*value.as_integer_ratio())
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
    if type(value).__name__ in ("Float", "mpf") and hasattr(value, "_mpf_"):  # SymPy's and mpmath's
        return _from_binary(value, *value._mpf_)
    if hasattr(value, "as_fraction") and (fraction := value.as_fraction()) is not None:  # a number from a result
        return to_rational(fraction)
    if isinstance(value, Algebraic):
        if (rational := value.rational()) is None:
            raise InputError(f"{float(value):.6g}... is irrational, and only a rational number will do here")
        return rational
    if hasattr(value, "as_fraction") or getattr(value, "is_number", False):
        raise InputError(f"{shown(value)} is not a rational number; round it first, for example with float()")
    raise InputError(f"{shown(value)} is not a number")


def to_items(values: object, name: str) -> list[object]:
    """The items of a sequence or array. Text, sets and mappings are refused: they iterate in misleading ways."""
    if isinstance(values, list | tuple):
        return list(values)
    if hasattr(values, "itertuples"):  # a DataFrame gives its rows, and each column keeps its own type
        return list(values.itertuples(index=False, name=None))
    if hasattr(values, "tolist"):  # an array or a matrix gives its rows, and its numbers exactly
        values = values.tolist()
    if isinstance(values, Iterable) and not isinstance(values, str | bytes | Set | Mapping):
        return list(values)
    raise InputError(f"{name} must be a sequence, not {shown(values)}")


def converted(
    values: object, name: str, length: int | None, convert: Callable[[object], _Converted]
) -> tuple[_Converted | fmpq, ...]:
    """Convert a sequence of numbers, and name it in any error."""
    items = to_items(values, name)
    if length is not None and len(items) != length:
        raise InputError(f"{name} has {len(items)} coordinates, but the balls have {length}")
    if are_all(items, fmpq):
        return tuple(items)
    try:
        return tuple(map(convert, items))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def to_vector(values: object, name: str, length: int | None = None) -> Rationals:
    return converted(values, name, length, to_rational)


def are_all(values: Sequence[object], kind: type[_Kind]) -> TypeGuard[Sequence[_Kind]]:
    return set(map(type, values)) <= {kind}


def rationals(values: Sequence[Number]) -> Rationals:
    """For the methods that only rational problems reach."""
    assert are_all(values, fmpq)
    return tuple(values)


def integers(values: Sequence[Whole]) -> Sequence[fmpz]:
    """For the methods that only rational problems reach."""
    assert are_all(values, fmpz)
    return values


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def to_json_list(values: Sequence[Scalar]) -> list[object]:
    if type(values[0]) is fmpz and are_all(values, fmpz):
        return to_json_list(tuple(map(int, values)))
    if is_integers(values):
        if max(map(int.bit_length, values)) <= _EXACT_IN_JSON:
            return list(values)
        return [value if value.bit_length() <= _EXACT_IN_JSON else fmpz(value).str() for value in values]
    return [to_json(value) if value else 0 for value in values]


def quotients_to_json(numerators: Sequence[Whole], denominator: Whole) -> list[object]:
    """Each quotient as `to_json` writes it. The denominator is positive.

    One long gcd serves them all, since what cancels in any of them divides the product of the numerators.
    """
    if isinstance(denominator, Algebraic) or not are_all(numerators, fmpz):
        return [to_json(fmpq(1) * numerator / denominator) for numerator in numerators]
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


def is_integers(values: Sequence[Scalar]) -> TypeGuard[tuple[int, ...]]:
    """Of a center as it was read, which is in Python's integers throughout or not at all."""
    return type(values[0]) is int


def to_json(value: Scalar) -> object:
    """A rational as certificates write it: an integer if every JSON reader keeps it exact, else a string."""
    if isinstance(value, Algebraic):
        rational = value.rational()
        return {"alpha": list(map(to_json, value.polynomial.coeffs()))} if rational is None else to_json(rational)
    if value.denominator == 1 and value.numerator.bit_length() <= _EXACT_IN_JSON:
        return int(value.numerator)
    return str(fmpq(value))  # Python refuses to write its own long integers


def field_to_json(field: NumberField) -> dict[str, object]:
    return {"polynomial": list(map(to_json, field.polynomial.coeffs())), "interval": list(map(to_json, field.interval))}
