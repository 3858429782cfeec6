"""Exact numbers that stay intervals until a tie or a closed form needs algebra. Each `Real` wraps one."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from typing import TypeVar

from flint import arb, ctx, fmpq, fmpz, fmpz_poly

from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.algebraic import Algebraic, Number
from chebball._numbers.arithmetic.extensions import lowered
from chebball._numbers.arithmetic.intervals import ends, interval_sign, narrowed, precisions
from chebball._numbers.arithmetic.polynomials import vanishing_factor
from chebball._numbers.arithmetic.rounding import round_down, round_up
from chebball._numbers.arithmetic.surd import Operand, Surd, over_one_field
from chebball._numbers.arithmetic.tower import Tower
from chebball._numbers.text.closed_forms import LONGEST

_BITS_BEFORE_ALGEBRA = 512  # intervals are cheap, so algebra waits for a likely tie
_BITS_BEFORE_EXPANDING = 4096  # and expanding a whole number costs more still
_BITS_WITHOUT_ALGEBRA = 1 << 16  # how far intervals go when there are too many roots for algebra

_Rounded = TypeVar("_Rounded")


def decide_sign(enclose: Callable[[], arb], exact_sign: Callable[[], int], length: Callable[[], int] = int) -> int:
    """A sign from intervals, with algebra for what they leave open.

    Numbers of a great `length` in bits can be that much nearer to a tie without being one.
    """
    if sign := interval_sign(enclose, _BITS_BEFORE_ALGEBRA):
        return sign
    if sign := interval_sign(enclose, 4 * length(), 2 * _BITS_BEFORE_ALGEBRA):
        return sign
    try:
        return exact_sign()
    except UndecidedError:
        if sign := interval_sign(enclose, _BITS_WITHOUT_ALGEBRA, 2 * _BITS_BEFORE_ALGEBRA):
            return sign
        raise


class Lazy(ABC):
    @abstractmethod
    def enclose(self) -> arb:
        """An interval at the working precision. It may be infinite when that precision is too low."""

    @abstractmethod
    def expand(self) -> Surd:
        """The number as a sum of roots. Raises UndecidedError if there are too many."""

    def quotient(self) -> tuple[Surd, Surd]:
        """The number as a quotient of sums of roots, whose coefficients can be far shorter."""
        return self.expand(), Surd.of(1)

    def expand_if_simple(self) -> Surd | None:
        """The sum of roots if it is rational or quadratic, and perhaps if it is cheap."""
        return self.expand()

    @property
    def is_costly(self) -> bool:
        """Whether `expand` may take seconds or more, so that only a tie is a reason to call it."""
        return False

    def written_bits(self) -> int:
        """The length of those parts of the definition that are written out as sums of roots."""
        simple = self.expand_if_simple()
        terms = () if simple is None else simple.terms.items()
        return 1 + sum(radicand.height_bits() + value.height_bits() for radicand, value in terms)

    def definition(self) -> Hashable:
        """Numbers with equal definitions are equal, however many roots they have."""
        return id(self)

    def signed_square(self) -> Surd:
        """x · |x|, which orders numbers as x does."""
        value = self.expand()
        return Tower.of(value).multiply(value, value) * value.sign()

    def require_a_field(self) -> None:  # noqa: B027 (most numbers have nothing to refuse)
        """Raise UndecidedError where it shows without expanding that no field within the limits holds the number."""

    def as_number(self) -> Number:
        """A rational, or one element of a number field."""
        self.require_a_field()
        value = self.expand().over_rationals().simplified()
        return Tower.of(value).as_number(value)

    def sqrt(self) -> "Lazy":
        return SquareRoot(self)

    def rational(self) -> fmpq | None:
        """The number, if it is known to be rational."""
        simple = self.expand_if_simple()
        value = None if simple is None or simple.radicands else lowered(simple.rational_part)
        return None if isinstance(value, Algebraic) else value

    def apparent_rational(self) -> fmpq | None:
        """Like `rational`, but it may take a number's word from intervals. That is good enough for a hash only."""
        return self.rational()

    def bounds(self, bits: int) -> tuple[fmpq, fmpq]:
        """Rationals around the number that differ by at most one part in 2^bits."""
        if (rational := self.rational()) is not None:
            return rational, rational
        for precision in precisions(first=bits + 64):
            with ctx.workprec(precision):
                value = self.enclose()
            if value.is_finite() and value.rel_accuracy_bits() > bits + 2:
                break
            if precision > _BITS_BEFORE_ALGEBRA and not (value > 0 or value < 0) and not self.sign():
                return fmpq(0), fmpq(0)
        return ends(value)

    def within(self, width: fmpq) -> tuple[fmpq, fmpq]:
        """Rationals around the number that differ by at most so much. Unlike `bounds`, this needs no sign."""
        if (rational := self.rational()) is not None:
            return rational, rational
        return narrowed(self.enclose, width)

    def rounded(self, step: Callable[[fmpq], _Rounded], bits: int = 64) -> _Rounded:
        """The value here of a step function that never returns to a value, and whose steps are at rationals.

        That rounds correctly: the interval narrows until its ends agree, which they do unless the number is on a step.
        """
        is_irrational, last = False, max(_BITS_WITHOUT_ALGEBRA, 4 * bits)
        for attempt, precision in enumerate(precisions(first=bits + 32)):
            with ctx.workprec(precision):
                value = self.enclose()
            if value.is_finite() and (lower := step(ends(value)[0])) == step(ends(value)[1]):
                return lower
            if attempt == 1 and (rational := self.rational()) is not None:
                return step(rational)
            if precision > last and not is_irrational and value.rel_one_accuracy_bits() > last // 2:
                if (simple := self.expand_if_simple()) is None:
                    break
                if (rational := Explicit(simple).rational()) is not None:
                    return step(rational)
                is_irrational = True
        raise UndecidedError("this number is too near a tie to be rounded, and has too many roots to decide it")

    def sign(self) -> int:
        return self.compare(Explicit(0))

    def decimal_bounds(self, digits: int) -> tuple[fmpq, fmpq]:
        """Decimals around the number that differ by at most one part in 10^(digits − 1)."""
        for attempt in range(4):
            lower, upper = self.bounds((4 * digits + 16) << attempt)
            # Very near a decimal of this length the two ends stay two steps apart, and one more digit mends that.
            shown = digits + (attempt == 3)
            lower, upper = round_down(lower, shown), round_up(upper, shown)
            if (upper - lower) * fmpz(10) ** (digits - 1) <= min(abs(lower), abs(upper)):
                break
        return lower, upper

    def closed_form(self) -> str | None:
        simple = self.expand_if_simple()
        if simple is None:
            return None
        simple = simple.over_rationals()
        text, is_quadratic = simple.closed_form(), len(simple.radicands) <= 1 and not simple.field
        return text if is_quadratic or len(text or "") <= LONGEST else None

    def minimal_polynomial(self) -> fmpz_poly:
        numerator, denominator = self.quotient()
        return Tower.of(numerator, denominator).minimal_polynomial(numerator, denominator)

    def compare(self, other: "Lazy") -> int:
        """The sign of the difference."""

        def difference() -> arb:
            return self.enclose() - other.enclose()

        def exact_sign() -> int:
            if self.definition() == other.definition():
                return 0
            last = _BITS_WITHOUT_ALGEBRA if self.is_costly or other.is_costly else _BITS_BEFORE_EXPANDING
            if sign := interval_sign(difference, last, 2 * _BITS_BEFORE_ALGEBRA):
                return sign
            if isinstance(self, SquareRoot) or isinstance(other, SquareRoot):
                left, right = over_one_field([self.signed_square(), other.signed_square()])
            else:
                left, right = over_one_field([self.expand(), other.expand()])
            return (left - right).sign()

        return decide_sign(difference, exact_sign)


class Explicit(Lazy):
    def __init__(self, value: Operand) -> None:
        self._value = Surd.of(value)

    def enclose(self) -> arb:
        return self._value.enclose()

    def expand(self) -> Surd:
        return self._value

    def definition(self) -> Hashable:
        return tuple(self._value.terms.items())

    def sqrt(self) -> Lazy:
        value = self._value.over_rationals()
        return SquareRoot(self) if value.radicands or value.field else Explicit(Surd.sqrt(value.rational_part))


def _rational_root(square: fmpq | None) -> fmpq | None:
    return None if square is None else Explicit(Surd.sqrt(square)).rational()


class SquareRoot(Lazy):
    def __init__(self, square: Lazy) -> None:
        self.square = square

    def enclose(self) -> arb:
        return self.square.enclose().nonnegative_part().sqrt()

    def expand(self) -> Surd:
        simple = self.expand_if_simple()
        return Surd.sqrt(self.square.as_number()) if simple is None else simple

    def expand_if_simple(self) -> Surd | None:
        square = self.square.expand_if_simple()
        if square is None or len((square := square.over_rationals()).radicands) > 1:
            return None
        # √(a ± √b) = √((a + m)/2) ± √((a − m)/2) when m = √(a² − b) is rational.
        base = square.rational_part
        if not square.radicands:
            return Surd.sqrt(base) if base else square
        norm = (square * (2 * base - square)).rational_part
        if norm < 0 or (middle := Surd.sqrt(norm)).radicands:
            return None
        larger, smaller = (base + middle.rational_part) / 2, (base - middle.rational_part) / 2
        return Surd.sqrt(larger) + Surd.sqrt(smaller) * (square - base).sign()

    def rational(self) -> fmpq | None:
        return _rational_root(self.square.rational())

    def apparent_rational(self) -> fmpq | None:
        return _rational_root(self.square.apparent_rational())

    @property
    def is_costly(self) -> bool:
        return self.square.is_costly

    def written_bits(self) -> int:
        return self.square.written_bits()

    def require_a_field(self) -> None:
        self.square.require_a_field()

    def definition(self) -> Hashable:
        return "root", self.square.definition()

    def signed_square(self) -> Surd:
        return self.square.expand()

    def closed_form(self) -> str | None:
        if self.expand_if_simple() is not None:
            return super().closed_form()
        square = self.square.closed_form()
        return None if square is None else f"sqrt({square})"

    def minimal_polynomial(self) -> fmpz_poly:
        return vanishing_factor(self.square.minimal_polynomial().inflate(2), self.enclose)
