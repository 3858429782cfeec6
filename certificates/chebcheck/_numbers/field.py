"""A real field ℚ(α): Z1 to Z3, and exact arithmetic in it. proofs/roots.md has the proofs.

β = α × the polynomial's last coefficient is a root of a monic polynomial. So ℤ[β] can take the place of the integers.
"""

from __future__ import annotations

from functools import cached_property
from math import gcd, isqrt
from typing import Any, cast

from .. import _limits
from .._verdicts import require
from .integers import bits
from .intervals import Interval, precisions
from .polynomials import Polynomial, divided, euclid, plus, sign_changes, times, trimmed, value
from .surds import Surd
from .vectors import Vector, dot, rational_vector


def z1_squarefree(sturm: list[Polynomial]) -> None:
    require(len(sturm[-1]) == 1, "Z1", "the polynomial of the field is not squarefree")


def z2_proper_interval(polynomial: Polynomial, low: int, high: int, denominator: int) -> None:
    require(low < high, "Z2", "the first end of the field's interval is not less than the second")
    nonzero = all(value(polynomial, end, denominator) for end in (low, high))
    require(nonzero, "Z2", "the polynomial of the field is zero at an end of its interval")


def z3_one_root(sturm: list[Polynomial], low: int, high: int, denominator: int) -> None:
    roots = sign_changes(sturm, low, denominator) - sign_changes(sturm, high, denominator)
    require(roots == 1, "Z3", f"the polynomial of the field has {roots} roots in its interval")


class Field:
    """`modulus` is monic, divides the polynomial of β, and has the root β. It shrinks whenever a factor turns up."""

    def __init__(self, polynomial: Polynomial, interval: Vector) -> None:
        self.polynomial, self.interval = polynomial, interval
        self.degree = degree = len(polynomial) - 1
        (low, high), denominator = interval.base, interval.denominator
        sturm = [r for r, _ in euclid(polynomial, [k * c for k, c in enumerate(polynomial)][1:])]
        z1_squarefree(sturm)
        z2_proper_interval(polynomial, low, high, denominator)
        z3_one_root(sturm, low, high, denominator)
        self.modulus = [*(c * polynomial[-1] ** (degree - 1 - k) for k, c in enumerate(polynomial[:-1])), 1]
        # Every root of the modulus is less than 2^root_bits in size, by Fujiwara's bound.
        self.root_bits = 1 + max(-(-c.bit_length() // (degree - k)) for k, c in enumerate(self.modulus[:-1]))
        self._around, self._cells = (low, high, denominator), 4
        self._powers: dict[int, tuple[list[int], list[int]]] = {}

    def element(self, coefficients: Polynomial) -> int:
        """The polynomial at β. Unless it is a constant, it is an Algebraic that stands for an int: see integers.py."""
        if len(coefficients) >= len(self.modulus):
            coefficients = divided(coefficients, self.modulus)[1]
        return cast(int, Algebraic(self, coefficients)) if len(coefficients) > 1 else sum(coefficients)

    def at_alpha(self, coefficients: Vector) -> tuple[int, int]:
        """A polynomial at α, as a numerator and a positive denominator."""
        lead, last = self.polynomial[-1], len(coefficients.base) - 1
        _limits.multiplying(2 * last, coefficients.size(), last * lead.bit_length())
        sign = 1 if lead**last > 0 else -1
        scaled = [sign * c * lead ** (last - k) for k, c in enumerate(coefficients.base)]
        return self.element(trimmed(scaled)), coefficients.denominator * abs(lead) ** last

    def alpha(self) -> Surd:
        top, bottom = self.at_alpha(rational_vector([0, 1], 1))
        return Surd({0: top}, bottom)

    def inverse(self, coefficients: Polynomial) -> tuple[int, int] | None:
        """1/a(β), as a numerator and an ordinary integer. None if a(β) = 0: this is the zero test."""
        while rest := divided(coefficients, self.modulus)[1]:
            common, cofactor = euclid(self.modulus, rest)[-1]
            if len(common) == 1:
                return self.element(cofactor), common[0]
            factor = [c // common[-1] for c in common]  # exact, by Gauss's lemma
            ends = [end * self.polynomial[-1] for end in self.interval.base]
            first, second = (value(factor, end, self.interval.denominator) > 0 for end in ends)
            self.modulus = factor if first != second else divided(self.modulus, factor)[0]
        return None

    def _narrow(self, cells: int) -> bool:
        """Shrink (low, high], which holds α. A secant proposes one of these cells, and only exact signs decide."""
        at_low, at_high = (value(self.polynomial, end, self._around[2]) for end in self._around[:2])
        width = self._around[1] - self._around[0]
        low, high, denominator = (entry * cells for entry in self._around)
        _limits.dividing(1, cells.bit_length(), bits((at_low, at_high)))
        guess = low + width * min(cells * at_low // (at_low - at_high), cells - 1)
        for cut in (guess, guess + width, (low + high) // 2):
            if low < cut < high:
                at_cut = value(self.polynomial, cut, denominator)
                low, high = (cut, high) if (at_cut > 0 if at_low > 0 else at_cut < 0) else (low, cut)
        self._around = low, high, denominator
        return high - low <= width

    def _alpha_within(self, precision: int) -> Interval:
        while excess := ((self._around[1] - self._around[0]) << precision) // self._around[2]:
            _limits.dividing(1, precision, self._around[2].bit_length())
            cells = min(self._cells, 4 * excess)
            self._cells = cells * cells if self._narrow(cells) else 2 + isqrt(cells)
        low, high, denominator = self._around
        return Interval((low << precision) // denominator, (high << precision) // denominator + 1, precision)

    def enclose(self, coefficients: Polynomial, precision: int) -> Interval:
        if precision not in self._powers:
            beta = self._alpha_within(precision) * self.polynomial[-1]
            powers = [Interval(1 << precision, 1 << precision, precision)]
            while len(powers) < self.degree:
                powers.append(powers[-1] * beta)
            self._powers[precision] = [x.low for x in powers], [x.high - x.low for x in powers]
        lows, widths = self._powers[precision]
        _limits.multiplying(2 * len(coefficients), bits(coefficients), precision)
        middle, error = dot(coefficients, lows), dot(map(abs, coefficients), widths)
        return Interval(middle - error, middle + error, precision)

    def said_back(self) -> dict[str, Vector]:
        return {"polynomial": rational_vector(self.polynomial, 1), "interval": self.interval}


class Algebraic:
    """A polynomial in β with integer coefficients. It is compared by its value, which may be 0 or rational."""

    def __init__(self, field: Field, coefficients: Polynomial) -> None:
        self.field, self.coefficients = field, coefficients

    def _of(self, other: Algebraic | int) -> Polynomial:
        return other.coefficients if isinstance(other, Algebraic) else trimmed([other])

    def __add__(self, other: Algebraic | int) -> int:
        return self.field.element(plus(self.coefficients, self._of(other)))

    def __mul__(self, other: Algebraic | int) -> int:
        return self.field.element(times(self._of(other), self.coefficients))

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, [-c for c in self.coefficients])

    def __sub__(self, other: Algebraic | int) -> int:
        return self + -other

    def __rsub__(self, other: int) -> int:
        return -self + other

    def __abs__(self) -> Algebraic:
        return -self if self.sign < 0 else self

    def __lshift__(self, places: int) -> Algebraic:
        return Algebraic(self.field, [c << places for c in self.coefficients])

    def __floordiv__(self, other: Algebraic | int) -> int:
        return self._quotient(self, other)

    def __rfloordiv__(self, other: int) -> int:
        return self._quotient(other, self)

    def _quotient(self, dividend: Algebraic | int, divisor: Any) -> int:
        """Only exact divisions are ever asked for."""
        top, bottom = (1, divisor) if type(divisor) is int else divisor.inverse
        product = self._of(self.field.element(times(self._of(dividend), self._of(top))))
        _limits.dividing(2 * len(product), bits([0, *product]), bottom.bit_length())
        if any(c % bottom for c in product):
            raise ArithmeticError("a division in the field is not exact")
        return self.field.element([c // bottom for c in product])

    @cached_property
    def inverse(self) -> tuple[int, int] | None:
        return self.field.inverse(self.coefficients)

    @cached_property
    def sign(self) -> int:
        for precision in precisions():
            near = self.field.enclose(self.coefficients, precision)
            if near.low > 0 or near.high < 0:
                return near.sign()
            if precision > self.bit_length() and self.inverse is None:
                break
        return 0

    def __bool__(self) -> bool:
        return self.sign != 0

    def _compared(self, other: Algebraic | int) -> int:
        """A number with the sign of self − other."""
        difference = self if type(other) is int and not other else self - other
        return difference.sign if isinstance(difference, Algebraic) else difference

    def __lt__(self, other: Algebraic | int) -> bool:
        return self._compared(other) < 0

    def __le__(self, other: Algebraic | int) -> bool:
        return self._compared(other) <= 0

    def __gt__(self, other: Algebraic | int) -> bool:
        return self._compared(other) > 0

    def __ge__(self, other: Algebraic | int) -> bool:
        return self._compared(other) >= 0

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, Algebraic) and other.field.said_back() != self.field.said_back():
            return _equal_across_fields(self, other)
        return self._compared(other) == 0

    __hash__ = object.__hash__  # for a cache, which then merely misses an equal number

    def bit_length(self) -> int:
        """The number and all its conjugates are less than 2 to this power in size."""
        last = len(self.coefficients) - 1
        return bits(self.coefficients) + last * self.field.root_bits + 1

    def content(self) -> int:
        return gcd(*self.coefficients)

    def bracket(self) -> tuple[int, int]:
        """Integers around the number that differ by 2 at most."""
        for precision in precisions():
            near = self.field.enclose(self.coefficients, precision)
            if near.high - near.low < 1 << precision:
                break
        return near.low >> precision, -(-near.high >> precision)


def _equal_across_fields(first: Algebraic, second: Algebraic) -> bool:
    """The difference is an algebraic integer. Unless it is 0, the product of its conjugates is at least 1 in size."""
    places = first.field.degree * second.field.degree * (bits((first, second)) + 1) + 2  # type: ignore[arg-type]
    _limits.multiplying(first.field.degree + second.field.degree, places, places)
    (low, high), (other_low, other_high) = (first << places).bracket(), (second << places).bracket()
    return low <= other_high and other_low <= high
