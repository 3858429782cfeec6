"""Python's format specifications for floats, applied to a rational with one correct rounding."""

import locale
import re
from decimal import Decimal

from flint import fmpq

from chebball._numbers.arithmetic.rounding import TEN, first_place, round_half_even

_SPECIFICATION = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ])?(?P<z>z)?(?P<point>#)?(?P<zeros>0)?(?P<width>[0-9]+)?"
    r"(?P<grouping>[,_])?(?:\.(?P<precision>[0-9]+))?(?P<kind>[eEfFgGn%])?",
    re.DOTALL,
)


def _fixed(size: fmpq, places: int) -> str:
    digits = str(round_half_even(size * TEN**places)).rjust(places + 1, "0")
    return f"{digits[: len(digits) - places]}.{digits[len(digits) - places :]}"


def _exponent(size: fmpq, digits: int) -> int:
    """Of the first digit, after rounding to so many."""
    if not size:
        return 0
    exponent = first_place(size)
    return exponent + (round_half_even(size * TEN ** (digits - 1 - exponent)) == TEN**digits)


class Format:
    def __init__(self, specification: str) -> None:
        if not (match := _SPECIFICATION.fullmatch(specification)):
            raise ValueError(f"Invalid format specifier {specification!r} for a Real")
        self._parts = match.groupdict("")
        self._kind = self._parts["kind"].lower()
        self.precision = int(self._parts["precision"] or 6)
        self.asks_for_digits = bool(self._kind or self._parts["precision"])

    def digits(self, size: fmpq) -> str:
        """Of a number that is not negative, without padding."""
        kind, places, suffix = self._kind, self.precision, ""
        if kind == "%":
            size, suffix = size * 100, "%"
        elif kind != "f":
            significant = places + 1 if kind == "e" else max(places, 1)
            exponent = _exponent(size, significant)
            if kind != "e" and -4 <= exponent < significant - (not kind):
                places = significant - 1 - exponent
            else:
                size, places, suffix = size / TEN**exponent, significant - 1, f"e{exponent:+03}"
        text = _fixed(size, places)
        if not self._parts["point"]:
            text = (text if kind in ("e", "f", "%") else text.rstrip("0")).rstrip(".")
            text += ".0" if not (kind or suffix or "." in text) else ""
        return text + (suffix.upper() if self._parts["kind"].isupper() else suffix)

    def padded(self, is_negative: bool, digits: str) -> str:
        parts = self._parts
        if parts["z"] and not digits.lower().partition("e")[0].strip("0.%"):
            is_negative = False
        sign = "-" if is_negative else parts["sign"].strip("-")
        fill = parts["fill"] or ("0" if parts["zeros"] else " ")
        align = parts["align"] or ("=" if parts["zeros"] else ">")
        width = int(parts["width"] or 0)
        rest = digits.lstrip("0123456789")
        if self._kind == "n":
            digits = locale.localize(digits.removesuffix(rest), grouping=True) + locale.localize(rest)
        elif parts["grouping"] and rest != digits:
            zeros = f"0{max(1, width - len(sign + rest))}" if (fill, align) == ("0", "=") else ""
            digits = format(Decimal(digits.removesuffix(rest)), f"{zeros},f").replace(",", parts["grouping"]) + rest
        if align == "=":
            return sign + digits.rjust(width - len(sign), fill)
        return format(sign + digits, f"{fill}{align}{width or ''}")
