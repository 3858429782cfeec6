"""The exact real numbers that results hold. `real` makes one, and `lazy` gives the solver's view of one."""

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from operator import eq, ge, gt, le, lt
from typing import Any

from flint import arb, fmpq, fmpz

from chebball._numbers.intervals import precisions
from chebball._numbers.lazy import BITS_WITHOUT_ALGEBRA, Explicit, Lazy
from chebball._numbers.rationals import to_fraction, to_rational
from chebball._numbers.rounding import check_digits, decimal_text
from chebball._numbers.surd import Operand, Surd


def lazy(value: "Real | Lazy | Operand") -> Lazy:
    if isinstance(value, Real):
        return value._lazy
    return value if isinstance(value, Lazy) else Explicit(value)


def real(value: "Real | Lazy | Operand") -> "Real":
    number = Real.__new__(Real)
    number._lazy = lazy(value)
    return number


def sqrt(value: "Real | Lazy | Operand") -> "Real":
    """Of a number that is known not to be negative."""
    return real(lazy(value).sqrt())


def bounds(value: "Real | Lazy | Operand", bits: int) -> tuple[fmpq, fmpq]:
    """Rationals around the number that differ by at most one part in 2^bits."""
    return lazy(value).bounds(bits)


class Real:
    """An exact real number. It compares exactly, and converts to float, SymPy and mpmath."""

    _lazy: Lazy

    def __init__(self) -> None:
        raise TypeError("a Real comes from a result, and is not made directly")

    # The former interface, until its last user has moved.
    @staticmethod
    def _of(value: Operand) -> "Real":
        return real(value)

    def _sqrt(self) -> "Real":
        return sqrt(self)

    def _bounds(self, bits: int) -> tuple[fmpq, fmpq]:
        return self._lazy.bounds(bits)

    def _enclose(self) -> arb:
        return self._lazy.enclose()

    def _expand(self) -> Surd:
        return self._lazy.expand()

    def _expand_if_simple(self) -> Surd | None:
        return self._lazy.expand_if_simple()

    def _signed_square(self) -> Surd:
        return self._lazy.signed_square()

    def _rational(self) -> fmpq | None:
        return self._lazy.rational()

    def enclosure(self, digits: int = 20) -> tuple[Fraction, Fraction]:
        """Two decimals around the number that differ by at most one part in 10^(digits − 1)."""
        lower, upper = self._lazy.decimal_bounds(check_digits(digits))
        return to_fraction(lower), to_fraction(upper)

    def as_fraction(self) -> Fraction | None:
        """The number as a Fraction, or None if it is not known to be rational."""
        rational = self._lazy.rational()
        return None if rational is None else to_fraction(rational)

    def closed_form(self) -> str | None:
        """An expression that SymPy reads, or None where that would be too long to be of use."""
        return self._lazy.closed_form()

    def minimal_polynomial(self) -> tuple[int, ...]:
        """Coprime integer coefficients, highest power first. Raises UndecidedError beyond six roots (degree 64)."""
        return tuple(map(int, reversed(self._lazy.minimal_polynomial().coeffs())))

    def _relates(self, relation: Callable[[Any, Any], bool], other: object) -> bool:
        if isinstance(other, Real):
            return relation(self._lazy.compare(other._lazy), 0)
        if isinstance(other, Decimal):
            other = Fraction(other) if other.is_finite() else float(other)
        if isinstance(other, numbers.Rational):
            other = fmpq(int(other.numerator), int(other.denominator))
        elif isinstance(other, numbers.Real) and hasattr(other, "as_integer_ratio"):
            if other != other or abs(other) == math.inf:
                return relation(0.0, float(other))
            other = to_rational(other)
        if isinstance(other, fmpq | fmpz):
            return relation(self._lazy.compare(lazy(other)), 0)
        return NotImplemented  # type: ignore[no-any-return]

    def __eq__(self, other: object) -> bool:
        return self._relates(eq, other)

    def __lt__(self, other: object) -> bool:
        return self._relates(lt, other)

    def __le__(self, other: object) -> bool:
        return self._relates(le, other)

    def __gt__(self, other: object) -> bool:
        return self._relates(gt, other)

    def __ge__(self, other: object) -> bool:
        return self._relates(ge, other)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        if (fraction := self.as_fraction()) is not None:
            return hash(fraction)
        try:
            return hash(float(self))
        except OverflowError:
            return 0

    def _rounded(self, convert: Callable[[fmpq], Any], bits: int) -> Any:
        """Round correctly: narrow the interval until both of its ends round alike."""
        for precision in precisions(max(BITS_WITHOUT_ALGEBRA, 4 * bits), first=bits + 16):
            lower, upper = map(convert, self._lazy.bounds(precision))
            if lower == upper:
                break
        return lower

    def __float__(self) -> float:
        return float(self._rounded(lambda end: int(end.p) / int(end.q), 53))

    def __round__(self, places: int | None = None) -> float:
        return round(float(self), places)

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        import mpmath

        def convert(end: fmpq) -> Any:
            return mpmath.libmp.from_rational(int(end.p), int(end.q), precision, rounding)

        return mpmath.mp.make_mpf(self._rounded(convert, precision))

    def _sympy_(self) -> Any:
        from chebball._numbers.symbolic import to_sympy

        return to_sympy(self, self.closed_form())

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else str(self)

    def __str__(self) -> str:
        lower, upper = self._lazy.decimal_bounds(20)
        if lower == upper:
            return decimal_text(lower)
        mantissa, mark, exponent = decimal_text(min(lower, upper, key=abs)).partition("e")
        return f"{mantissa}...{mark}{exponent}"

    def __repr__(self) -> str:
        return f"<Real {self}>"
