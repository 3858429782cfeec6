"""Vectors with one square root, held in integers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import lcm
from operator import mul
from typing import Any, NamedTuple

from .._limits import dividing, multiplying
from .integers import bits
from .surds import Roots, Surd, square_root


def dot(left: Iterable[Any], right: Iterable[Any]) -> Any:
    """The inner product, of integers, surds or intervals. It stops at the end of the shorter side."""
    return sum(map(mul, left, right))


def dots(rows: Sequence[Sequence[int]], column: Sequence[int], row_bits: int | None = None) -> list[int]:
    """Each row times the column. `row_bits` bounds the size of the rows' entries, if that is known."""
    multiplying(len(rows) * len(column), row_bits or max(map(bits, rows), default=0), bits(column))
    return [sum(map(mul, row, column)) for row in rows]


def common_denominator(denominators: Sequence[int]) -> tuple[int, list[int]]:
    """The least common multiple, and the factor that takes each denominator to it."""
    common, distinct = 1, dict.fromkeys(denominators)
    for denominator in distinct:
        if (common | denominator) >> 256:
            dividing(2, common.bit_length(), denominator.bit_length())
        common = lcm(common, denominator)
    # Long factors are paid for as if they were text, so that the budget bounds their memory as well.
    dividing(len(denominators), common.bit_length(), 2000 + max(distinct).bit_length() // 8)
    factors = {denominator: common // denominator for denominator in distinct}
    return common, [factors[denominator] for denominator in denominators]


class Vector(NamedTuple):
    """(base + √radicand·step) / denominator. The denominator is positive, and the radicand is 0 or not a square.

    In a field, the radicand may be a square, and then `equals` may miss an equality.
    """

    base: list[int]
    step: list[int]
    radicand: int
    denominator: int

    @staticmethod
    def of(base: list[int], step: list[int], radicand: int, denominator: int) -> Vector:
        root = square_root(radicand)
        if root.roots and any(step):
            return Vector(base, step, radicand, denominator)
        whole = root.terms.get(0, 0)
        multiplying(len(base), bits(step), whole.bit_length())
        return Vector([b + whole * s for b, s in zip(base, step)], [0] * len(base), 0, denominator)

    def negated(self) -> Vector:
        return Vector([-b for b in self.base], [-s for s in self.step], self.radicand, self.denominator)

    def size(self) -> int:
        return bits((*self.base, *self.step, self.radicand, self.denominator))

    def entries(self, roots: Roots = ()) -> list[Surd]:
        if not self.radicand:
            return [Surd({0: b}, self.denominator, roots) for b in self.base]
        root = square_root(self.radicand, roots) * Surd({0: 1}, self.denominator)
        return [root * s + Surd({0: b}, self.denominator) for b, s in zip(self.base, self.step)]

    def equals(self, other: Vector) -> bool:
        """However the two are written. Irrational parts t are compared by t·|t|."""
        multiplying(2 * len(self.base), self.size(), other.size())
        if any(a * other.denominator != b * self.denominator for a, b in zip(self.base, other.base)):
            return False
        multiplying(2 * len(self.base), 2 * self.size(), 2 * other.size())
        mine = self.radicand * other.denominator * other.denominator
        theirs = other.radicand * self.denominator * self.denominator
        return all(a * abs(a) * mine == b * abs(b) * theirs for a, b in zip(self.step, other.step))

    def lifted(self) -> Vector:
        """(x, |x|², 1)."""
        base, step, radicand, denominator = self
        multiplying(5 * len(base), self.size(), self.size())
        height = dot(base, base) + radicand * dot(step, step)
        new_base = [*(b * denominator for b in base), height, denominator**2]
        return Vector(new_base, [*(s * denominator for s in step), 2 * dot(base, step), 0], radicand, denominator**2)

    def inner(self, other: Vector) -> Surd:
        """The inner product, which stops at the end of the shorter side."""
        multiplying(len(self.base) * (4 if self.radicand or other.radicand else 1), self.size(), other.size())
        total = Surd({0: dot(self.base, other.base)})
        if self.radicand or other.radicand:
            mine = square_root(self.radicand)
            theirs = square_root(other.radicand, mine.roots)
            total += mine * dot(self.step, other.base)
            total += theirs * (mine * dot(self.step, other.step) + dot(self.base, other.step))
        return total * Surd({0: 1}, self.denominator * other.denominator)

    def distance_squared(self, other: Vector) -> Surd:
        if other.radicand:
            return self.inner(self) - self.inner(other) * 2 + other.inner(other)
        common, (mine, theirs) = common_denominator((self.denominator, other.denominator))
        multiplying(3 * len(self.base), max(self.size(), other.size()), bits((mine, theirs)))
        base = [a * mine - b * theirs for a, b in zip(self.base, other.base)]
        difference = Vector(base, [s * mine for s in self.step], self.radicand, common)
        return difference.inner(difference)

    def combine(self, vectors: Sequence[Vector]) -> Vector:
        """Σ self[k]·vectors[k], for rational vectors."""
        common, factors = common_denominator([vector.denominator for vector in vectors])
        columns = list(zip(*(vector.base for vector in vectors)))
        multiplying(2 * len(vectors), self.size(), common.bit_length())
        multiplying(2 * len(vectors) * len(columns), self.size() + common.bit_length(), max(map(bits, columns)))
        base, step = list(map(mul, self.base, factors)), list(map(mul, self.step, factors))
        sums = [dot(base, column) for column in columns], [dot(step, column) for column in columns]
        return Vector(*sums, self.radicand, self.denominator * common)


def rational_vector(numerators: list[int], denominator: int) -> Vector:
    return Vector(numerators, [0] * len(numerators), 0, denominator)
