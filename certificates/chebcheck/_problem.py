"""The balls, as integer rows, and the conditions that compare something with all of them."""

from collections.abc import Sequence
from copy import copy
from itertools import chain
from math import gcd
from operator import add
from typing import Any

from . import _limits
from ._integers import are_plain, bits
from ._surds import Surd, is_nonnegative
from ._syntax import read_list, s3_keys, s3_type, s4_rational, s6_problem
from ._vectors import Vector, dot, rational_vector
from ._verdicts import require


class Problem:
    """rows[i]·(x, y, 1) is a positive multiple of the slack rᵢ² − |aᵢ|² + 2aᵢ·x − y. The multiple is −rows[i][n]."""

    def __init__(self, value: Any, where: str) -> None:
        s3_keys(value, where, ("centers", "radii_squared"))
        centers, radii = value["centers"], value["radii_squared"]
        s3_type(isinstance(centers, (list, tuple)), f"{where}.centers", "an array")
        s3_type(all(isinstance(center, (list, tuple)) for center in centers), f"{where}.centers", "an array of arrays")
        s3_type(isinstance(radii, (list, tuple)), f"{where}.radii_squared", "an array")
        s6_problem(len(centers) == len(radii) > 0, f"{where} has {len(centers)} centers and {len(radii)} radii")
        self.count, self.dimension = len(centers), len(centers[0])
        s6_problem(all(len(c) == self.dimension > 0 for c in centers), f"{where}.centers lack one length n >= 1")
        _limits.within(self.count <= _limits.BALLS, f"{_limits.BALLS:,} balls")
        _limits.within(self.dimension <= _limits.DIMENSION, f"{_limits.DIMENSION:,} dimensions")
        squares = [_radius_squared(radius, where, i) for i, radius in enumerate(radii)]
        if are_plain(chain(*centers)) and all(bottom == 1 for _, bottom in squares):
            size = max(max(map(max, centers)), -min(map(min, centers))).bit_length()
            _limits.multiplying(3 * self.count * self.dimension, size, size)
            self.rows = [[*map(add, a, a), -1, top - dot(a, a)] for a, (top, _) in zip(centers, squares)]
        else:
            vectors = (read_list(center, f"{where}.centers[{i}]") for i, center in enumerate(centers))
            self.rows = [_row(center, *square) for center, square in zip(vectors, squares)]
        self.bits = bits(chain.from_iterable(self.rows))

    def part(self, balls: Sequence[int]) -> "Problem":
        """The problem that has only these balls, in this order."""
        part = copy(self)
        part.rows, part.count = [self.rows[ball] for ball in balls], len(balls)
        return part

    def center(self, ball: int) -> Vector:
        return rational_vector(self.rows[ball][:-2], -2 * self.rows[ball][-2])

    def radius_squared(self, ball: int) -> Surd:
        return value_at(self.slack(ball), self.center(ball))

    def slack(self, ball: int) -> Vector:
        """The coefficients (2aᵢ, −1, rᵢ² − |aᵢ|²)."""
        return rational_vector(self.rows[ball], -self.rows[ball][-2])

    def combined_slack(self, balls: Sequence[int], values: Vector) -> Vector:
        return values.combine([self.slack(ball) for ball in balls])

    def ball_without(self, point: Vector) -> int | None:
        """The first ball that does not hold the point."""
        lifted = point.lifted()
        _limits.multiplying(2 * self.count * (self.dimension + 2), self.bits, lifted.size())
        for ball, row in enumerate(self.rows):
            step = dot(row, lifted.step) if point.radicand else 0
            if not is_nonnegative(dot(row, lifted.base), step, point.radicand):
                return ball
        return None


class Sphere:
    """The points z + √(ρ/|d|²)·d of a rational sphere. What does not depend on d is worked out once.

    The slack of ball i there is its slack at z, minus ρ, plus 2(aᵢ − z)·d·√(ρ/|d|²).
    """

    def __init__(self, problem: Problem, center: Vector, radius_squared: Surd) -> None:
        self.problem, self.center, lifted = problem, center, center.lifted()
        top, bottom = radius_squared.terms.get(0, 0) * lifted.denominator, radius_squared.denominator
        _limits.multiplying(problem.count * (problem.dimension + 2), problem.bits, lifted.size())
        _limits.multiplying(problem.count + 2, problem.bits + lifted.size(), radius_squared.bits)
        self.rooms = [dot(row, lifted.base) * bottom + row[-2] * top for row in problem.rows]
        self.radicand, self.bits = top * bottom, bits(self.rooms)

    def ball_without(self, direction: Vector) -> int | None:
        """The first ball that does not hold the point in this direction."""
        d, problem, size = direction.base, self.problem, direction.size()
        _limits.multiplying(problem.count * len(d), problem.bits, size)
        _limits.multiplying(3 * problem.count + 2 * len(d), problem.bits + 2 * size, self.bits + self.center.size())
        length, along = dot(d, d), 2 * dot(d, self.center.base)
        radicand = self.radicand * length
        for ball, (row, room) in enumerate(zip(problem.rows, self.rooms)):
            rate = dot(row, d) * self.center.denominator + row[-2] * along
            if (room < 0 or rate < 0) and not is_nonnegative(room * length, rate, radicand):
                return ball
        return None


def _radius_squared(value: Any, where: str, ball: int) -> tuple[int, int]:
    top, bottom = s4_rational(value, at := f"{where}.radii_squared[{ball}]")
    s6_problem(top >= 0, f"{at} is negative")
    return top, bottom


def _row(center: Vector, top: int, bottom: int) -> list[int]:
    size, square = bits((*center.base, center.denominator, bottom)), center.denominator**2
    _limits.multiplying(3 * len(center.base), size, 2 * size)
    _limits.dividing(3, square.bit_length(), bottom.bit_length())
    common = gcd(square, bottom)
    for_center, for_radius = bottom // common, square // common
    constant = top * for_radius - dot(center.base, center.base) * for_center
    factor = 2 * center.denominator * for_center
    return [*[entry * factor for entry in center.base], -square * for_center, constant]


def value_at(coefficients: Vector, point: Vector) -> Surd:
    """coefficients·(x, |x|², 1)."""
    return coefficients.inner(point.lifted())


def p1_same_balls(stated: Problem, given: Problem) -> None:
    sizes = [f"{problem.count} balls in dimension {problem.dimension}" for problem in (stated, given)]
    require(sizes[0] == sizes[1], "P1", f"the certificate is about {sizes[0]}, and the given problem has {sizes[1]}")
    for ball, (mine, theirs) in enumerate(zip(stated.rows, given.rows)):
        if mine == theirs:
            continue
        _limits.multiplying(2 * len(mine), bits(mine), bits(theirs))
        same = all(a * theirs[-2] == b * mine[-2] for a, b in zip(mine, theirs))
        require(same, "P1", f"ball {ball} of the certificate is not ball {ball} of the given problem")


def p1_same_allowance(stated: int, given: int) -> None:
    message = f"the certificate allows {stated} of the balls to be wrong, but the question allows {given}"
    require(stated == given, "P1", message)


def l1_in_every_ball(problem: Problem | Sphere, point: Vector, where: str) -> None:
    ball = problem.ball_without(point)
    require(ball is None, "L1", f"{where} lies outside ball {ball}")
