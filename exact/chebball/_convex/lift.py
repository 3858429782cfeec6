"""The lift x ↦ (x, y = |x|²), under which balls, holes and half-spaces all become rows that cut out a polyhedron P.

A lifted point is a list of integers (X, Y, W) that stands for (X/W, Y/W), with W > 0. A direction has W = 0.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import compress, count, repeat
from operator import add
from typing import TypeAlias, cast

from flint import fmpq, fmpz, fmpz_mat

from chebball._balls import Balls, ExactBalls, exact
from chebball._constraints import Side
from chebball._numbers.arithmetic.algebraic import Algebraic, Entry, Number, Whole
from chebball._numbers.arithmetic.linear import Integer, absolute, clear_denominators, dot, quotient, quotients
from chebball._numbers.arithmetic.matrices import Matrix, column, matrix
from chebball._numbers.arithmetic.rationals import Vector, is_integers
from chebball._numbers.geometry.point import Point

Lifted: TypeAlias = Sequence[Whole]

_ZERO = fmpz(0)
_ROOT_BITS = 64
_FEW_ROWS = 64
"""Among up to this many long rows, a matrix product picks some faster than Python converts them again."""


def lifted(x: Vector, depth: Number) -> Lifted:
    """The point (x, y) with y = |x|² + depth."""
    entries, scale = clear_denominators(x)
    height = dot(entries, entries) + depth * scale * scale
    factor = scale * height.q
    return [*[entry * factor for entry in entries], height.p, scale * factor]


def position(point: Lifted) -> Vector:
    return quotients(point[:-2], point[-1])


def as_point(point: Lifted) -> Point:
    """The position, without the cost of reducing its fractions."""
    return Point.of_quotients(point[:-2], point[-1])


def scaled_gap(point: Lifted) -> Whole:
    """W²(y − |x|²), which is positive exactly at inside points."""
    x = point[:-2]
    return point[-2] * point[-1] - dot(x, x)


def gap(point: Lifted) -> Number:
    """y − |x|²."""
    return quotient(scaled_gap(point), point[-1] * point[-1])


def moved(point: Lifted, direction: Lifted, slack: Whole, rate: Whole) -> Lifted:
    """Where a slack, which changes at a negative rate along the direction, reaches zero."""
    return [slack * step - rate * entry for entry, step in zip(point, direction)]


def crossing(point: Lifted, direction: Lifted) -> Point:
    """Where the line last meets the paraboloid. The conjugate is where it first does.

    Along the line the scaled gap is c + bt − at². The radicand is negative if the line misses the paraboloid.
    """
    x, step, scale = point[:-2], direction[:-2], point[-1]
    if not any(step):  # a vertical line meets it once
        return as_point(point)
    twice_a = 2 * dot(step, step)
    b = scale * direction[-2] - 2 * dot(x, step)
    radicand = b * b + 2 * twice_a * (point[-2] * scale - dot(x, x))
    return Point([twice_a * entry + b * along for entry, along in zip(x, step)], step, radicand, twice_a * scale)


def is_nonnegative(base: Whole, step: Whole, radicand: Whole) -> bool:
    """Whether base + step · √radicand ≥ 0. The map t ↦ t·|t| keeps order."""
    return base * absolute(base) + step * absolute(step) * radicand >= 0


def brackets(point: Point) -> list[Lifted]:
    """Two rational lifted points, close together, whose segment holds (x, |x|²)."""
    rational, irrational = point.lifted()
    root = (point.radicand << 2 * _ROOT_BITS).isqrt()
    return [[(a << _ROOT_BITS) + b * side for a, b in zip(rational, irrational)] for side in (root, root + 1)]


def _row(center: tuple[int, ...] | Vector, radius_squared: Number) -> list[Entry]:
    entries: Sequence[Entry]
    if is_integers(center):
        if radius_squared.q == 1:
            return [*map(add, center, center), -1, radius_squared.p - dot(center, center)]
        entries, denominator = center, fmpz(1)
    elif isinstance(radius_squared, Number) and 0 < 8 * len(places := list(compress(count(), center))) < len(center):
        # Mostly zeros, as in the partition reduction. The others make the same row without them.
        *short, minus_scale, constant = _row(cast(Vector, tuple(center[k] for k in places)), radius_squared)
        return [*map(dict(zip(places, short)).get, range(len(center)), repeat(0)), minus_scale, constant]
    else:
        entries, denominator = clear_denominators(cast(Vector, center))
    offset = radius_squared - quotient(dot(entries, entries), denominator * denominator)
    scale = denominator.lcm(offset.q)
    factor = 2 * scale // denominator
    return [*[factor * entry for entry in entries], -scale, (offset * scale).p]


class Lift:
    """The rows of P. The slack of row i is cᵢ + 2aᵢ·x − κᵢy, and its sign κᵢ is 1, −1 or 0.

    A ball has the sign 1, its center as aᵢ, and cᵢ = rᵢ² − |aᵢ|². A hole is minus its ball. The half-space g·x ≤ h has
    the sign 0, aᵢ = −g/2 and cᵢ = h. At least one row is a ball.

    Row i is held as wᵢ(2aᵢ, −κᵢ, cᵢ) in integers, so that a row times a lifted point is a positive multiple of its
    slack. Each row has its own scale wᵢ, since a common denominator of many balls can be enormous.
    """

    def __init__(self, rows: Sequence[Sequence[Entry]], scales: Sequence[Entry] | None = None) -> None:
        """Balls show their scales, so only rows of other signs need them."""
        self.rows = rows
        self.dimension = len(rows[0]) - 2
        self._scales = None if scales is None or all(row[-2] < 0 for row in rows) else scales

    @classmethod
    def of(cls, centers: Sequence[tuple[int, ...] | Vector], radii_squared: Sequence[Number]) -> "Lift":
        return cls(list(map(_row, centers, radii_squared)))

    @classmethod
    def of_balls(cls, balls: Balls) -> "Lift":
        return cls.of_exact(exact(balls))

    @classmethod
    def of_exact(cls, given: ExactBalls) -> "Lift":
        """The rows in the order of a certificate: the balls, their holes, and the half-spaces."""
        lift = cls.of(given.coordinates, given.radii_squared)
        if given.has_only_balls:
            return lift
        holes = [_row(given.coordinates[ball], given.inner_radii_squared[ball]) for ball in given.holes]
        rows = [*lift.rows, *([-entry for entry in row] for row in holes)]
        return cls(rows, [-row[-2] for row in (*lift.rows, *holes)]).within(given.halfspaces)

    def within(self, halfspaces: Sequence[Side]) -> "Lift":
        """With these as further rows."""
        rows, scales = list(self.rows), list(map(self.scale, range(len(self))))
        for normal, bound in halfspaces:
            entries, scale = clear_denominators([*(-entry for entry in normal), fmpq(0), bound])
            rows.append(entries)
            scales.append(scale)
        return Lift(rows, scales)

    @classmethod
    def of_points(cls, points: Sequence[Sequence[Whole]]) -> "Lift":
        """Balls of radius zero."""
        minus_one = fmpz(-1)
        return cls([[*[2 * entry for entry in point], minus_one, -dot(point, point)] for point in points])

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_rational(self) -> bool:
        """If not, the rows are in a number field, and no method in floats applies."""
        return not isinstance(self.rows[0][-1], Algebraic)

    @property
    def integer_rows(self) -> Sequence[Sequence[Integer]]:
        assert self.is_rational
        return cast(Sequence[Sequence[Integer]], self.rows)

    @property
    def has_only_balls(self) -> bool:
        return self._scales is None

    def sign(self, row: int) -> int:
        """κᵢ."""
        return 1 if self._scales is None else (self.rows[row][-2] < 0) - (self.rows[row][-2] > 0)

    def scale(self, row: int) -> Entry:
        """wᵢ."""
        return -self.rows[row][-2] if self._scales is None else self._scales[row]

    def with_sign(self, sign: int) -> Sequence[int]:
        if self._scales is None:
            return range(len(self) if sign == 1 else 0)
        return [row for row in range(len(self)) if self.sign(row) == sign]

    def among(self, rows: Sequence[int]) -> "Lift":
        return Lift([self.rows[row] for row in rows], self._scales and [self._scales[row] for row in rows])

    @cached_property
    def matrix(self) -> Matrix:
        return matrix(self.rows)

    def submatrix(self, balls: Sequence[int]) -> Matrix:
        if not len(self) <= _FEW_ROWS <= self.dimension:
            return matrix([self.rows[ball] for ball in balls])
        selection = fmpz_mat(len(balls), len(self))
        for place, ball in enumerate(balls):
            selection[place, ball] = 1
        return selection * self.matrix

    def center(self, row: int) -> Vector:
        """aᵢ."""
        return quotients(self.rows[row][:-2], 2 * self.scale(row))

    def offset(self, row: int) -> Number:
        """cᵢ."""
        return quotient(self.rows[row][-1], self.scale(row))

    def radius_squared(self, ball: int) -> Number:
        center = self.center(ball)
        return self.offset(ball) + dot(center, center)

    def with_offsets_less(self, factor: Number, point: Lifted) -> "Lift":
        """Each cᵢ less the factor times the row's slack at a point, or its rate along a direction."""
        scale = factor.q * (point[-1] or 1)
        pairs = zip(self.rows, self.slacks(point))
        rows = [[*(entry * scale for entry in row[:-1]), row[-1] * scale - factor.p * slack] for row, slack in pairs]
        return Lift(rows, self._scales and [own * scale for own in self._scales])

    def slacks(self, point: Lifted) -> Sequence[Whole]:
        """The scaled slacks at a point, or their rates of change along a direction."""
        return (self.matrix * column(point)).entries()

    def signs_at(self, point: Point) -> list[int]:
        """Of each slack: 1 with room to spare, 0 if the row is tight, and −1 if the point misses it."""
        pairs = zip(*map(self.slacks, point.lifted()))
        squares = (a * absolute(a) + b * absolute(b) * point.radicand for a, b in pairs)  # as in `is_nonnegative`
        return [(square > 0) - (square < 0) for square in squares]

    def contains(self, point: Point) -> bool:
        """Whether the point lies in Ω."""
        rational, irrational = point.lifted()
        if not any(irrational):
            return min(self.slacks(rational)) >= 0
        # A slack is linear, so it is nonnegative at the point if it is so on both sides of it.
        doubtful = {ball for side in brackets(point) for ball, slack in enumerate(self.slacks(side)) if slack < _ZERO}
        rows = (self.rows[ball] for ball in doubtful)
        return all(is_nonnegative(dot(row, rational), dot(row, irrational), point.radicand) for row in rows)
