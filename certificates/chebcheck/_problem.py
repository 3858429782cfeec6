"""The balls, as integer rows, and the conditions that compare something with all of them."""

from collections.abc import Sequence
from copy import copy
from typing import Any

from . import _limits
from ._surds import Surd, root_sign
from ._syntax import read_list, s3_keys, s3_type, s4_rational, s6_problem
from ._vectors import Vector, bits, common_denominator, dot, rational_vector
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
        self.rows = [_row(center, radius, where, i) for i, (center, radius) in enumerate(zip(centers, radii))]
        self.bits = max(map(bits, self.rows))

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
            base, step = dot(row, lifted.base), dot(row, lifted.step)
            if base < 0 or step < 0:
                _limits.multiplying(3, bits((base, step)), bits((base, step, point.radicand)))
                if root_sign(base, step, point.radicand) < 0:
                    return ball
        return None


def _row(center_value: Any, radius_value: Any, where: str, ball: int) -> list[int]:
    center = read_list(center_value, f"{where}.centers[{ball}]")
    top, bottom = s4_rational(radius_value, f"{where}.radii_squared[{ball}]")
    s6_problem(top >= 0, f"{where}.radii_squared[{ball}] is negative")
    _limits.multiplying(3 * len(center.base), center.size(), center.size() + bottom.bit_length())
    multiple, (for_center, for_radius) = common_denominator((center.denominator**2, bottom))
    constant = top * for_radius - dot(center.base, center.base) * for_center
    factor = 2 * center.denominator * for_center
    return [*(entry * factor for entry in center.base), -multiple, constant]


def value_at(coefficients: Vector, point: Vector) -> Surd:
    """coefficients·(x, |x|², 1)."""
    value: Surd = dot(coefficients.entries(), point.lifted().entries())
    return value


def p1_same_balls(stated: Problem, given: Problem) -> None:
    sizes = [f"{problem.count} balls in dimension {problem.dimension}" for problem in (stated, given)]
    require(sizes[0] == sizes[1], "P1", f"the certificate is about {sizes[0]}, and the given problem has {sizes[1]}")
    for ball, (mine, theirs) in enumerate(zip(stated.rows, given.rows)):
        _limits.multiplying(2 * len(mine), bits(mine), bits(theirs))
        same = all(a * theirs[-2] == b * mine[-2] for a, b in zip(mine, theirs))
        require(same, "P1", f"ball {ball} of the certificate is not ball {ball} of the given problem")


def l1_in_every_ball(problem: Problem, point: Vector, where: str) -> None:
    ball = problem.ball_without(point)
    require(ball is None, "L1", f"{where} lies outside ball {ball}")
