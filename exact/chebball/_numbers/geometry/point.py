"""Points whose coordinates lie in one field ℚ(√d), or K(√d) for a number field K."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpz

from chebball._numbers.arithmetic.algebraic import Number, NumberField, Whole, enclose, field_of, has_no_field
from chebball._numbers.arithmetic.intervals import ends, precisions
from chebball._numbers.arithmetic.linear import (
    ONE,
    absolute,
    clear_denominators,
    dot,
    primitive,
    pull_squares,
    quotient,
    quotients,
)
from chebball._numbers.arithmetic.rationals import Vector, quotients_to_json, to_json
from chebball._numbers.arithmetic.surd import Surd


class Point(NamedTuple):
    """(base + √radicand · step) / denominator, in integers, with a positive denominator."""

    base: Sequence[Whole]
    step: Sequence[Whole]
    radicand: Whole
    denominator: Whole

    @classmethod
    def of(cls, vector: Sequence[Number]) -> "Point":
        return cls.of_quotients(*clear_denominators(vector))

    @classmethod
    def of_quotients(cls, numerators: Sequence[Whole], denominator: Whole) -> "Point":
        return cls(numerators, [fmpz(0)] * len(numerators), ONE, denominator)

    @classmethod
    def along(cls, base: Sequence[Number], step: Sequence[Number], radicand: Number) -> "Point":
        """base + √radicand · step."""
        entries, denominator = clear_denominators([*base, *(entry / radicand.q for entry in step)])
        return cls(entries[: len(base)], entries[len(base) :], radicand.p * radicand.q, denominator)

    @property
    def field(self) -> NumberField | None:
        return field_of((*self.base, *self.step, self.radicand, self.denominator))

    def _rescaled(self, field: NumberField) -> "Point":
        """A number field has no gcd. But division leaves one form, with ±1 as the first nonzero entry of the step."""
        base, step = self.parts()
        size = field.take(absolute(next(filter(None, step), fmpq(1))))
        return Point.along(base, [entry / size for entry in step], size * size * (self.radicand if any(step) else 1))

    def reduced(self) -> "Point":
        """The same point in smaller integers. Its radicand is 1 exactly when it is rational, and its step is then 0."""
        base, step, radicand, denominator = self._rescaled(field) if (field := self.field) else self
        outer, inner = pull_squares(radicand if field or any(step) else ONE, denominator)
        step = [entry * outer for entry in step]
        if inner == 1:
            base, step = [a + b for a, b in zip(base, step)], [fmpz(0)] * len(base)
        *entries, denominator = primitive([*base, *step, denominator])
        return Point(entries[: len(base)], entries[len(base) :], inner, denominator)

    def parts(self) -> tuple[Vector, Vector]:
        """The base and the step, as rationals."""
        return quotients(self.base, self.denominator), quotients(self.step, self.denominator)

    def identity(self) -> Hashable:
        """A value that two points share exactly when they are equal."""
        point = self.reduced()
        base, step = point.parts()
        return base, tuple(entry * absolute(entry) * point.radicand for entry in step)

    def conjugate(self) -> "Point":
        return self._replace(step=[-entry for entry in self.step])

    def _surd(self, base: Whole, step: Whole, denominator: Whole) -> Surd:
        return Surd([(ONE, quotient(base, denominator)), (self.radicand, quotient(step, denominator))])

    def coordinates(self) -> list[Surd]:
        return [self._surd(a, b, self.denominator) for a, b in zip(self.base, self.step)]

    def minus(self, origin: "Point") -> "Point":
        """The offset from a rational point."""
        base = [a * origin.denominator - b * self.denominator for a, b in zip(self.base, origin.base)]
        step = [entry * origin.denominator for entry in self.step]
        return Point(base, step, self.radicand, self.denominator * origin.denominator)

    def dot(self, direction: Sequence[Whole]) -> Surd:
        return self._surd(dot(self.base, direction), dot(self.step, direction), self.denominator)

    def lifted(self) -> tuple[list[Whole], list[Whole]]:
        """Integer vectors P and Q for which P + √radicand · Q is a positive multiple of (x, |x|², 1)."""
        base, step, scale = self.base, self.step, self.denominator
        height = dot(base, base) + self.radicand * dot(step, step)
        return (
            [*(entry * scale for entry in base), height, scale * scale],
            [*(entry * scale for entry in step), 2 * dot(base, step), fmpz(0)],
        )

    def distance_squared(self, origin: Vector) -> Surd:
        rational, irrational = self.minus(Point.of(origin)).lifted()
        return self._surd(rational[-2], irrational[-2], rational[-1])

    def enclose(self) -> list[arb]:
        root, denominator = enclose(self.radicand).sqrt(), enclose(self.denominator)
        return [(root * b + a) / denominator for a, b in zip(map(enclose, self.base), map(enclose, self.step))]

    def rational_copy(self, shift: int) -> Vector:
        """Multiples of 2^-shift that each differ by less than 2^(1 - shift) from a coordinate."""
        scale = fmpq(2) ** shift
        return tuple(entry / scale for entry in self.fixed_point(shift))

    def fixed_point(self, shift: int) -> list[fmpz]:
        """Integers that each differ by less than 2 from a coordinate times 2^shift."""
        entries = (self.radicand, self.denominator, *self.base, *self.step)
        if not has_no_field(entries):
            return self._fixed_point_by_intervals(shift)
        radicand, denominator = entries[:2]
        base, step = entries[2 : 2 + len(self.base)], entries[2 + len(self.base) :]
        longest_step = max(map(fmpz.bit_length, step))
        guard = max(0, -shift, longest_step - denominator.bit_length() + 1)  # so |step| < denominator · 2^guard
        bits, divisor = shift + guard, denominator << guard
        root = (radicand << 2 * bits).isqrt()
        return [((a << bits) + b * root) // divisor for a, b in zip(base, step)]

    def _fixed_point_by_intervals(self, shift: int) -> list[fmpz]:
        for bits in precisions(first=max(shift, 0) + 64):
            with ctx.workprec(bits):
                scaled = [entry * fmpq(2) ** shift for entry in self.enclose()]
            if all(entry.rad() < 0.25 for entry in scaled):
                break
        return [ends(entry)[0].floor() for entry in scaled]

    def bit_size(self) -> int:
        return max(entry.height_bits() for entry in (*self.base, *self.step)) + self.radicand.height_bits() // 2

    def to_json(self) -> object:
        """A `vector` of the certificate format."""
        point = self.reduced()
        base, step = (quotients_to_json(part, point.denominator) for part in (point.base, point.step))
        return base if point.radicand == 1 else {"base": base, "step": step, "radicand": to_json(point.radicand)}
