"""The exact real numbers that results hold. `real` makes one, and `lazy` gives the solver's view of one."""

import math
import numbers
import operator
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flint import ctx, fmpq, fmpz

from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.algebraic import Algebraic
from chebball._numbers.arithmetic.intervals import ends
from chebball._numbers.arithmetic.lazy import Explicit, Lazy
from chebball._numbers.arithmetic.operations import Operator, operate, power
from chebball._numbers.arithmetic.rationals import to_fraction, to_rational
from chebball._numbers.arithmetic.rounding import (
    TEN,
    check_digits,
    decimal_text,
    leading_digits,
    round_down,
    round_half_even,
)
from chebball._numbers.arithmetic.surd import Operand

_SHOWN_DIGITS = 20
_Method = Callable[["Real", object], Any]  # the type of the result depends on that of the other operand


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


def _exact_operand(value: object) -> Lazy | None:
    if isinstance(value, Real | Algebraic):
        return lazy(value)
    if isinstance(value, numbers.Rational):
        return Explicit(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, fmpq | fmpz) or (isinstance(value, Decimal) and value.is_finite()):
        return Explicit(to_rational(value))
    return None


def _both_ways(exact: Callable[[Lazy, Lazy], object], in_floats: Callable[..., object]) -> tuple[_Method, _Method]:
    """An operator and its reflection. Exact operands give an exact result, and a float gives a float.

    The other operand is any number of a user's, from any library, and decides the type of the result.
    """

    def apply(left: Any, right: Any) -> object:
        first, second = _exact_operand(left), _exact_operand(right)
        if first is not None and second is not None:
            return exact(first, second)
        other = left if first is None else right
        if isinstance(other, float | complex) or (isinstance(other, numbers.Complex) and hasattr(other, "dtype")):
            return in_floats(other, float(right)) if first is None else in_floats(float(left), other)
        return NotImplemented

    return apply, lambda right, left: apply(left, right)


def _arithmetic(operation: Operator) -> tuple[_Method, _Method]:
    return _both_ways(lambda left, right: real(operate(operation, left, right)), operation)


def _power(base: Lazy, exponent: Lazy) -> "Real | float":
    rational = exponent.rational()
    return float(real(base)) ** float(real(exponent)) if rational is None else real(power(base, rational))


def _divmod(left: Lazy, right: Lazy) -> tuple[int, "Real"]:
    whole = math.floor(real(left) / real(right))
    return whole, real(left) - whole * real(right)


def _nearest_float(value: fmpq) -> float:
    """Python divides integers with one correct rounding."""
    try:
        return int(value.p) / int(value.q)
    except OverflowError:
        return math.inf if value > 0 else -math.inf


@numbers.Real.register
class Real:
    """An exact real number, which is a number as a Fraction is.

    It compares exactly. Arithmetic with exact numbers gives a Real, and with a float a float. Formatting, `round`,
    `float`, SymPy and mpmath all round it correctly, to any number of digits.
    """

    _lazy: Lazy

    def __init__(self) -> None:
        raise TypeError("a Real comes from a result, and is not made directly")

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
        """Coprime integer coefficients, highest power first. Raises UndecidedError beyond six roots."""
        return tuple(map(int, reversed(self._lazy.minimal_polynomial().coeffs())))

    def sqrt(self) -> "Real":
        """The exact square root. NumPy's `sqrt` and `linalg.norm` call it."""
        return real(power(self._lazy, fmpq(1, 2)))

    def conjugate(self) -> "Real":
        """The number itself, as for every real number."""
        return self

    @property
    def real(self) -> "Real":
        """The number itself."""
        return self

    @property
    def imag(self) -> int:
        """Zero."""
        return 0

    __add__, __radd__ = _arithmetic(operator.add)
    __sub__, __rsub__ = _arithmetic(operator.sub)
    __mul__, __rmul__ = _arithmetic(operator.mul)
    __truediv__, __rtruediv__ = _arithmetic(operator.truediv)
    __pow__, __rpow__ = _both_ways(_power, operator.pow)
    __divmod__, __rdivmod__ = _both_ways(_divmod, divmod)
    __floordiv__, __rfloordiv__ = _both_ways(lambda left, right: _divmod(left, right)[0], operator.floordiv)
    __mod__, __rmod__ = _both_ways(lambda left, right: _divmod(left, right)[1], operator.mod)

    def __pos__(self) -> "Real":
        return self

    def __neg__(self) -> "Real":
        return real(operate(operator.sub, Explicit(0), self._lazy))

    def __abs__(self) -> "Real":
        return -self if self < 0 else self

    def _relates(self, relation: Callable[[float, float], bool], other: Any) -> bool:
        if (number := _exact_operand(other)) is None:
            if not (isinstance(other, numbers.Real | Decimal) or hasattr(other, "_mpf_")):
                return NotImplemented  # type: ignore[no-any-return]
            if other != other or abs(other) == math.inf:
                return relation(0.0, float(other))
            try:
                number = Explicit(to_rational(other))
            except InputError:  # a constant such as π, which compares itself
                return NotImplemented  # type: ignore[no-any-return]
        return relation(self._lazy.compare(number), 0)

    def __eq__(self, other: object) -> bool:
        return self._relates(operator.eq, other)

    def __lt__(self, other: object) -> bool:
        return self._relates(operator.lt, other)

    def __le__(self, other: object) -> bool:
        return self._relates(operator.le, other)

    def __gt__(self, other: object) -> bool:
        return self._relates(operator.gt, other)

    def __ge__(self, other: object) -> bool:
        return self._relates(operator.ge, other)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        rational = self._lazy.apparent_rational()
        return hash(self._lazy.rounded(_nearest_float) if rational is None else to_fraction(rational))

    def __float__(self) -> float:
        if math.isinf(value := self._lazy.rounded(_nearest_float)):
            raise OverflowError("this Real is too large for a float")
        return value or 0.0

    def __floor__(self) -> int:
        return int(self._lazy.rounded(fmpq.floor))

    def __ceil__(self) -> int:
        return int(self._lazy.rounded(fmpq.ceil))

    def __trunc__(self) -> int:
        return int(self._lazy.rounded(lambda end: end.floor() if end > 0 else end.ceil()))

    __int__ = __trunc__

    def __round__(self, places: int | None = None) -> Any:
        """Halves go to even. With `places`, a float where that shows exactly these digits, and otherwise a Fraction."""
        unit = TEN ** -operator.index(places or 0)
        value = self._lazy.rounded(lambda end: round_half_even(end / unit), 64 + 4 * max(places or 0, 0)) * unit
        if places is None:
            return int(value.p)
        nearest = _nearest_float(value)
        return nearest if math.isfinite(nearest) and to_rational(repr(nearest)) == value else to_fraction(value)

    def _mpmath_(self, precision: int, rounding: str) -> Any:
        import mpmath

        def convert(end: fmpq) -> Any:
            return mpmath.libmp.from_rational(int(end.p), int(end.q), precision, rounding)

        return mpmath.mp.make_mpf(self._lazy.rounded(convert, precision))

    def _sympy_(self) -> Any:
        from chebball._numbers.text.symbolic import to_sympy

        return to_sympy(self, self.closed_form())

    def __format__(self, specification: str) -> str:
        from chebball._numbers.text.formatting import Format

        style = Format(specification)
        if not style.asks_for_digits:
            text = str(self)
            return style.padded(text.startswith("-"), text.removeprefix("-"))
        # The sign of the rounded digits tells the two sides of zero apart, except where they all are zeros.
        zero = style.digits(fmpq(0))
        is_negative, digits = self._lazy.rounded(
            lambda end: ((text := style.digits(abs(end))) != zero and end < 0, text), 64 + 4 * style.precision
        )
        if digits == zero:
            with suppress(UndecidedError):
                is_negative = self < 0
        return style.padded(is_negative, digits)

    def __str__(self) -> str:
        """The first 20 digits, and dots if more follow. Where a tie has too many roots to decide, `~` marks it."""
        try:
            return self._lazy.rounded(lambda end: leading_digits(end, _SHOWN_DIGITS), 4 * _SHOWN_DIGITS)
        except UndecidedError:
            with ctx.workprec(1 << 14):
                lower, upper = ends(self._lazy.enclose())
            return "~" + ("0" if lower <= 0 <= upper else decimal_text(round_down(upper, _SHOWN_DIGITS)))

    def __repr__(self) -> str:
        return f"<Real {self}>"
