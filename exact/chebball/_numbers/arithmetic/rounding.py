"""Rounding to a grid, and to decimals in a stated direction."""

import numbers

from flint import fmpq, fmpz

from chebball._errors import InputError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import log2

MAX_PRINTED_DIGITS = 100_000
TEN = fmpq(10)
_HALF = fmpq(1, 2)


def check_digits(digits: object) -> int:
    if isinstance(digits, bool) or not isinstance(digits, numbers.Integral):
        raise InputError("digits must be an integer")
    if not 1 <= int(digits) <= MAX_PRINTED_DIGITS:
        raise InputError(f"digits must be from 1 to {MAX_PRINTED_DIGITS:,}")
    return int(digits)


def first_place(value: fmpq) -> int:
    """The exponent of the first digit of a nonzero value."""
    exponent = log2(value) * 30103 // 100000
    while TEN**exponent > abs(value):
        exponent -= 1
    while TEN ** (exponent + 1) <= abs(value):
        exponent += 1
    return exponent


def last_place(value: fmpq, digits: int) -> fmpq:
    """The unit of the last of so many significant digits of a nonzero value."""
    return TEN ** (first_place(value) + 1 - digits)


def on_grid(value: Number, unit: fmpq) -> fmpq:
    """The nearest multiple of the unit. A half goes up."""
    return (value / unit + _HALF).floor() * unit


def round_half_even(value: fmpq) -> fmpz:
    nearest = (value + _HALF).floor()
    return nearest - 1 if nearest % 2 and nearest - value == _HALF else nearest


def round_down(value: fmpq, digits: int) -> fmpq:
    if not value:
        return value
    unit = last_place(value, digits)
    return (value / unit).floor() * unit


def round_up(value: fmpq, digits: int) -> fmpq:
    return -round_down(-value, digits)


def leading_digits(value: fmpq, digits: int) -> str:
    """The first so many digits, and dots if more follow. Dots stand only after digits that are the number's own."""
    cut = round_down(value, digits) if value > 0 else round_up(value, digits)
    if cut == value:
        return decimal_text(value)
    if abs(cut) >= TEN**digits:  # zeros up to the point would not be its digits
        return f"{decimal_text(cut / TEN ** first_place(cut), digits)}...e{first_place(cut)}"
    mantissa, mark, exponent = decimal_text(cut, digits).partition("e")
    return f"{mantissa}...{mark}{exponent}"


def is_decimal(value: fmpq) -> bool:
    return fmpz(10) ** value.q.bit_length() % value.q == 0


def decimal_text(value: fmpq, least_digits: int = 0) -> str:
    """All the digits of a terminating decimal, with an exponent where that saves many zeros."""
    if not value:
        return "0"
    places = value.q.bit_length()
    padded = str((abs(value) * TEN**places).p)
    digits = padded.rstrip("0").ljust(least_digits, "0")
    point = len(padded) - places  # how many digits stand before the decimal point
    if point < -6 or point > len(digits) + 20:
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1}"
    elif point <= 0:
        text = "0." + "0" * -point + digits
    else:
        text = f"{digits[:point].ljust(point, '0')}.{digits[point:]}".rstrip(".")
    return "-" + text if value < 0 else text
