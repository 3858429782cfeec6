"""A list of rows, which is what every rule works on.

A row is a slack c + 2a·x − κy, with κ = 1 for a ball, −1 for a hole and 0 for a half-space.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat

from .. import _limits
from .._numbers.integers import bits
from .._numbers.surds import Surd, is_nonnegative
from .._numbers.vectors import Vector, dot, dots, rational_vector
from .._verdicts import Refusal, require


class Rows:
    """rows[i]·(x, y, 1) is scales[i] times the slack of row i. A scale is a positive ordinary integer.

    `bits` is at least the size of every entry.
    """

    def __init__(self, dimension: int, rows: list[list[int]], scales: list[int], size: int) -> None:
        self.dimension, self.count, self.rows, self.scales, self.bits = dimension, len(rows), rows, scales, size

    def part(self, indices: Sequence[int]) -> Rows:
        """Only these rows, in this order."""
        return Rows(self.dimension, [self.rows[i] for i in indices], [self.scales[i] for i in indices], self.bits)

    def joined(self, slacks: Sequence[Vector]) -> Rows:
        """These rows, and after them one for each rational vector of coefficients (2a, −κ, c)."""
        rows, scales = [slack.base for slack in slacks], [slack.denominator for slack in slacks]
        return Rows(self.dimension, self.rows + rows, self.scales + scales, max([self.bits, *map(bits, rows)]))

    def kappa(self, i: int) -> int:
        return -self.rows[i][-2] // self.scales[i]

    def beyond(self, i: int) -> str:
        """In words, where a point lies that the row does not hold."""
        return f"beyond row {i}"

    def slack(self, i: int) -> Vector:
        """The coefficients (2a, −κ, c)."""
        return rational_vector(self.rows[i], self.scales[i])

    def combined_slack(self, indices: Sequence[int], values: Vector) -> Vector:
        return values.combine([self.slack(i) for i in indices])

    def at(self, column: Sequence[int]) -> list[int]:
        """Each row times a column, such as a positive multiple of (x, y, 1)."""
        return dots(self.rows, column, self.bits)

    def first_negative(self, column: Sequence[int]) -> int | None:
        return next((i for i, slack in enumerate(self.at(column)) if slack < 0), None)

    def without(self, point: Vector) -> Iterator[int]:
        """The rows that do not hold the point."""
        base, step, radicand, _ = point.lifted()
        pairs = zip(self.at(base), self.at(step) if radicand else repeat(0))
        return (i for i, pair in enumerate(pairs) if not is_nonnegative(*pair, radicand))

    def first_without(self, point: Vector) -> int | None:
        return next(self.without(point), None)


class Sphere:
    """The points z + √(ρ/|d|²)·d of a rational sphere. What does not depend on d is worked out once.

    The slack of a row there is its slack at z, minus κρ, plus 2(a − κz)·d·√(ρ/|d|²).
    """

    def __init__(self, problem: Rows, center: Vector, radius_squared: Surd) -> None:
        self.problem, self.center, lifted = problem, center, center.lifted()
        top, bottom = radius_squared.terms.get(0, 0) * lifted.denominator, radius_squared.denominator
        _limits.multiplying(problem.count + 2, problem.bits + lifted.size(), radius_squared.bits)
        self.rooms = [slack * bottom + row[-2] * top for slack, row in zip(problem.at(lifted.base), problem.rows)]
        self.radicand, self.bits, self.beyond = top * bottom, bits(self.rooms), problem.beyond

    def first_without(self, direction: Vector) -> int | None:
        """The first row that does not hold the point in this direction."""
        d, problem, size = direction.base, self.problem, direction.size()
        _limits.multiplying(problem.count * len(d), problem.bits, size)
        _limits.multiplying(3 * problem.count + 2 * len(d), problem.bits + 2 * size, self.bits + self.center.size())
        length, along = dot(d, d), 2 * dot(d, self.center.base)
        radicand = self.radicand * length
        for i, (row, room) in enumerate(zip(problem.rows, self.rooms)):
            rate = dot(row, d) * self.center.denominator + row[-2] * along
            if (room < 0 or rate < 0) and not is_nonnegative(room * length, rate, radicand):
                return i
        return None


def halfspace_slack(normal: Vector, bound: Surd) -> Vector:
    """The coefficients of h − g·x, for a rational g and h."""
    _limits.multiplying(len(normal.base) + 2, normal.size(), bound.bits)
    linear = [-entry * bound.denominator for entry in normal.base]
    constant = bound.terms.get(0, 0) * normal.denominator
    return rational_vector([*linear, 0, constant], normal.denominator * bound.denominator)


def value_at(coefficients: Vector, point: Vector) -> Surd:
    """coefficients·(x, |x|², 1)."""
    return coefficients.inner(point.lifted())


def l1_in_every_row(rows: Rows | Sphere, point: Vector, where: str) -> None:
    missed = rows.first_without(point)
    if missed is not None:
        raise Refusal("rejected", "L1", f"{where} lies {rows.beyond(missed)}")


def s8_only_balls(rows: Rows, indices: Iterable[int], where: str) -> None:
    require(all(rows.kappa(i) == 1 for i in indices), "S8", f"{where} names a row that is not a ball")
