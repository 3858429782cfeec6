"""The exact real numbers that results hold."""

import math
import numbers
from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from decimal import Decimal
from fractions import Fraction
from operator import eq, ge, gt, le, lt
from typing import Any

from flint import arb, ctx, fmpq, fmpz, fmpz_poly

from chebball._errors import UndecidedError
from chebball._numbers.field import Field
from chebball._numbers.intervals import ends, interval_sign, precisions
from chebball._numbers.rationals import to_fraction, to_rational
from chebball._numbers.rounding import check_digits, decimal_text, round_down, round_up
from chebball._numbers.surd import Operand, Surd

_BITS_BEFORE_ALGEBRA = 512  # intervals are cheap, so algebra waits for a likely tie
_BITS_BEFORE_EXPANDING = 4096  # and expanding a whole number costs more still
_BITS_WITHOUT_ALGEBRA = 1 << 16  # how far intervals go when there are too many roots for algebra
_LONGEST_CLOSED_FORM = 400  # characters, for a number of degree above two


def decide_sign(enclose: Callable[[], arb], exact_sign: Callable[[], int]) -> int:
    """A sign from intervals, with algebra for what they leave open."""
    if sign := interval_sign(enclose, _BITS_BEFORE_ALGEBRA):
        return sign
    try:
        return exact_sign()
    except UndecidedError:
        if sign := interval_sign(enclose, _BITS_WITHOUT_ALGEBRA, 2 * _BITS_BEFORE_ALGEBRA):
            return sign
        raise


class Real(ABC):
    """An exact real number. It compares exactly, and converts to float, SymPy and mpmath."""

    @abstractmethod
    def _enclose(self) -> arb:
        """An interval at the working precision. It may be infinite when that precision is too low."""

    @abstractmethod
    def _expand(self) -> Surd:
        """The number as a sum of roots. Raises UndecidedError if there are too many."""

    def _quotient(self) -> tuple[Surd, Surd]:
        """The number as a quotient of sums of roots, whose coefficients can be far shorter."""
        return self._expand(), Surd.of(1)

    def _expand_if_simple(self) -> Surd | None:
        """The sum of roots if it is rational or quadratic, and perhaps if it is cheap."""
        return self._expand()

    def _definition(self) -> Hashable:
        """Numbers with equal definitions are equal, however many roots they have."""
        return id(self)

    def _signed_square(self) -> Surd:
        """x · |x|, which orders numbers as x does."""
        value = self._expand()
        return Field(value.radicands).multiply(value, value) * value.sign()

    @staticmethod
    def _of(value: Operand) -> "Real":
        return _Explicit(Surd.of(value))

    def _sqrt(self) -> "Real":
        simple = self._expand_if_simple() if isinstance(self, _Explicit) else None
        if simple is not None and not simple.radicands:
            return _Explicit(Surd.sqrt(simple.rational_part))
        return _SquareRoot(self)

    def _rational(self) -> fmpq | None:
        simple = self._expand_if_simple()
        return None if simple is None or simple.radicands else simple.rational_part

    def _bounds(self, bits: int) -> tuple[fmpq, fmpq]:
        """Rationals around the number that differ by at most one part in 2^bits."""
        if (rational := self._rational()) is not None:
            return rational, rational
        for precision in precisions(first=bits + 64):
            with ctx.workprec(precision):
                value = self._enclose()
            if value.is_finite() and value.rel_accuracy_bits() > bits + 2:
                break
            if precision > _BITS_BEFORE_ALGEBRA and not (value > 0 or value < 0) and self == 0:
                return fmpq(0), fmpq(0)
        return ends(value)

    def _decimal_bounds(self, digits: int) -> tuple[fmpq, fmpq]:
        for attempt in range(4):
            lower, upper = self._bounds((4 * digits + 16) << attempt)
            # Very near a decimal of this length the two ends stay two steps apart, and one more digit mends that.
            shown = digits + (attempt == 3)
            lower, upper = round_down(lower, shown), round_up(upper, shown)
            if (upper - lower) * fmpz(10) ** (digits - 1) <= min(abs(lower), abs(upper)):
                break
        return lower, upper

    def enclosure(self, digits: int = 20) -> tuple[Fraction, Fraction]:
        """Two decimals around the number that differ by at most one part in 10^(digits − 1)."""
        lower, upper = self._decimal_bounds(check_digits(digits))
        return to_fraction(lower), to_fraction(upper)

    def as_fraction(self) -> Fraction | None:
        """The number as a Fraction, or None if it is not known to be rational."""
        rational = self._rational()
        return None if rational is None else to_fraction(rational)

    def closed_form(self) -> str | None:
        """An expression that SymPy reads, or None where that would be too long to be of use."""
        simple = self._expand_if_simple()
        if simple is None:
            return None
        text = repr(simple)
        return text if len(simple.radicands) <= 1 or len(text) <= _LONGEST_CLOSED_FORM else None

    def minimal_polynomial(self) -> tuple[int, ...]:
        """Coprime integer coefficients, highest power first. Raises UndecidedError beyond six roots (degree 64)."""
        numerator, denominator = self._quotient()
        field = Field(numerator.radicands + denominator.radicands)
        return tuple(map(int, reversed(field.minimal_polynomial(numerator, denominator))))

    def _compare(self, other: "Real") -> int:
        def difference() -> arb:
            return self._enclose() - other._enclose()

        def exact_sign() -> int:
            if self._definition() == other._definition():
                return 0
            if sign := interval_sign(difference, _BITS_BEFORE_EXPANDING, 2 * _BITS_BEFORE_ALGEBRA):
                return sign
            if isinstance(self, _SquareRoot) or isinstance(other, _SquareRoot):
                return (self._signed_square() - other._signed_square()).sign()
            return (self._expand() - other._expand()).sign()

        return decide_sign(difference, exact_sign)

    def _relates(self, relation: Callable[[Any, Any], bool], other: object) -> bool:
        if isinstance(other, Real):
            return relation(self._compare(other), 0)
        if isinstance(other, Decimal):
            other = Fraction(other) if other.is_finite() else float(other)
        if isinstance(other, numbers.Rational):
            other = fmpq(int(other.numerator), int(other.denominator))
        elif isinstance(other, numbers.Real) and hasattr(other, "as_integer_ratio"):
            if other != other or abs(other) == math.inf:
                return relation(0.0, float(other))
            other = to_rational(other)
        if isinstance(other, fmpq | fmpz):
            return relation(self._compare(Real._of(other)), 0)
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
        for precision in precisions(max(_BITS_WITHOUT_ALGEBRA, 4 * bits), first=bits + 16):
            lower, upper = map(convert, self._bounds(precision))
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

        return to_sympy(self)

    def __format__(self, specification: str) -> str:
        return format(float(self), specification) if specification else str(self)

    def __str__(self) -> str:
        lower, upper = self._decimal_bounds(20)
        if lower == upper:
            return decimal_text(lower)
        mantissa, mark, exponent = decimal_text(min(lower, upper, key=abs)).partition("e")
        return f"{mantissa}...{mark}{exponent}"

    def __repr__(self) -> str:
        return f"<Real {self}>"


class _Explicit(Real):
    def __init__(self, value: Surd) -> None:
        self._value = value

    def _enclose(self) -> arb:
        return self._value.enclose()

    def _expand(self) -> Surd:
        return self._value


class _SquareRoot(Real):
    def __init__(self, square: Real) -> None:
        self._square = square

    def _enclose(self) -> arb:
        return self._square._enclose().nonnegative_part().sqrt()

    def _expand(self) -> Surd:
        if (simple := self._expand_if_simple()) is None:
            raise UndecidedError("this root is not known as a sum of roots; use its square")
        return simple

    def _expand_if_simple(self) -> Surd | None:
        square = self._square._expand_if_simple()
        if square is None or len(square.radicands) > 1:
            return None
        # √(a ± √b) = √((a + m)/2) ± √((a − m)/2) when m = √(a² − b) is rational.
        base = square.rational_part
        norm = (square * (2 * base - square)).rational_part
        if norm < 0 or (middle := Surd.sqrt(norm)).radicands:
            return None
        larger, smaller = (base + middle.rational_part) / 2, (base - middle.rational_part) / 2
        return Surd.sqrt(larger) + Surd.sqrt(smaller) * (square - base).sign()

    def _definition(self) -> Hashable:
        return "root", self._square._definition()

    def _signed_square(self) -> Surd:
        return self._square._expand()

    def closed_form(self) -> str | None:
        if self._expand_if_simple() is not None:
            return super().closed_form()
        square = self._square.closed_form()
        return None if square is None else f"sqrt({square})"

    def minimal_polynomial(self) -> tuple[int, ...]:
        of_square = fmpz_poly(list(reversed(self._square.minimal_polynomial())))
        factors = [factor for factor, _ in of_square(fmpz_poly([0, 0, 1])).factor()[1]]
        if len(factors) == 2:  # the number is a root of exactly one, so the other's value is the larger in size
            first, second = factors
            if interval_sign(lambda: abs(first(self._enclose())) - abs(second(self._enclose()))) > 0:
                factors = [second]
        return tuple(map(int, reversed(factors[0].coeffs())))
