"""Rounding rationals to decimals, in a stated direction."""

import numbers

from flint import fmpq, fmpz

from chebball._errors import InputError
from chebball._numbers.linear import log2

MAX_PRINTED_DIGITS = 100_000
TEN = fmpq(10)


def check_digits(digits: object) -> int:
    if isinstance(digits, bool) or not isinstance(digits, numbers.Integral):
        raise InputError("digits must be an integer")
    if not 1 <= int(digits) <= MAX_PRINTED_DIGITS:
        raise InputError(f"digits must be from 1 to {MAX_PRINTED_DIGITS:,}")
    return int(digits)


def last_place(value: fmpq, digits: int) -> fmpq:
    """The unit of the last of so many significant digits of a nonzero value."""
    first_place = TEN ** (log2(value) * 30103 // 100000)
    while first_place > abs(value):
        first_place /= 10
    while first_place * 10 <= abs(value):
        first_place *= 10
    return first_place / TEN ** (digits - 1)


def round_down(value: fmpq, digits: int) -> fmpq:
    if not value:
        return value
    unit = last_place(value, digits)
    return (value / unit).floor() * unit


def round_up(value: fmpq, digits: int) -> fmpq:
    return -round_down(-value, digits)


def is_decimal(value: fmpq) -> bool:
    return fmpz(10) ** value.q.bit_length() % value.q == 0


def decimal_text(value: fmpq) -> str:
    """All the digits of a terminating decimal, with an exponent where that saves many zeros."""
    if not value:
        return "0"
    places = value.q.bit_length()
    padded = str((abs(value) * TEN**places).p)
    digits = padded.rstrip("0")
    point = len(padded) - places  # how many digits stand before the decimal point
    if point < -6 or point > len(digits) + 20:
        text = f"{digits[0]}.{digits[1:]}".rstrip(".") + f"e{point - 1}"
    elif point <= 0:
        text = "0." + "0" * -point + digits
    else:
        text = f"{digits[:point].ljust(point, '0')}.{digits[point:]}".rstrip(".")
    return "-" + text if value < 0 else text
