"""What a search makes as small as it can: a ball with a free center, a ball around a given origin, or a half-space."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.relaxations import Level
from chebball._convex.smallest_ball import Enclosing, smallest_ball
from chebball._convex.sqp import Sqp
from chebball._corners.findings import Lower, Proof, Upper
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import absolute, distance_squared, dot, log2
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.halfspace import HalfSpace
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._rules.lower import Spread

if TYPE_CHECKING:
    from chebball._convex.frame import Floats


class FreeCenter:
    """The smallest of all balls. `digits` matters only if ties have too many roots to decide."""

    def __init__(self, digits: int = 20) -> None:
        self.digits = digits

    def around(self, points: Sequence[Point], sqp: Sqp, budget: Budget) -> Enclosing:
        """The smallest ball around some points of Ω, exactly."""
        return smallest_ball(points, sqp.value, self.digits, budget)

    def propose(self, offsets: "Floats", origin: Vector, unit: fmpq) -> tuple[list[int], list[float]]:
        """The same in floats, for the points origin + unit · offset: those that hold it in place, with weights."""
        from chebball._convex.float_sqp import propose_ball

        return propose_ball(offsets)

    def center_near(self, point: Vector) -> Vector:
        """Of the centers that a ball may have, the nearest to the point."""
        return point

    def lower(self, points: Sequence[Point], weights: Sequence[Number]) -> Lower:
        """What these points of Ω prove, with positive weights."""
        return Lower.of(Spread.of(points, weights))

    def upper(self, sqp: Sqp) -> Upper:
        """What any weights prove, without a search."""
        return Upper(sqp.ball, Proof(sqp.rule.as_multipliers()))


class Highest(ABC):
    """The greatest value of a level on Ω. A target is where the level is at most its size, so targets are nested.

    The methods mean what those of `FreeCenter` do.
    """

    def __init__(self, level: Level) -> None:
        self.level = level

    @abstractmethod
    def target(self, size: Surd) -> RationalBall | HalfSpace: ...

    @abstractmethod
    def upper(self, sqp: Sqp) -> Upper: ...

    def propose(self, offsets: "Floats", origin: Vector, unit: fmpq) -> tuple[list[int], list[float]]:
        import numpy as np

        # The level is κ|x|² − 2·pull·x and a constant. It is scaled so that no term overflows.
        pull = [(a - self.level.sign * x) / unit for a, x in zip(self.level.pull, origin)]
        largest = max(fmpq(self.level.sign), *map(absolute, pull))
        slopes = np.array([float(entry / largest) for entry in pull])
        levels = (offsets * offsets).sum(axis=1) * float(self.level.sign / largest) - 2 * offsets @ slopes
        return [int(levels.argmax())], [1.0]

    def lower(self, points: Sequence[Point], weights: Sequence[Number] = ()) -> Lower:
        return max((Lower(self.level.at(point), [point]) for point in points), key=lambda lower: lower.size)


class FixedOrigin(Highest):
    """The smallest ball about a given point."""

    def __init__(self, origin: Vector) -> None:
        super().__init__(Level.from_point(origin))
        self.origin, self._center = origin, Point.of(origin)

    def target(self, size: Surd) -> RationalBall:
        return RationalBall(self._center, size)

    def around(self, points: Sequence[Point], sqp: Sqp, budget: Budget) -> Enclosing:
        farthest = self.lower(points)
        return Enclosing(self.target(farthest.size), list(farthest.points), (fmpq(1),))

    def center_near(self, point: Vector) -> Vector:
        return self.origin

    def upper(self, sqp: Sqp) -> Upper:
        """Twice the weights are multipliers, and prove |x − z|² ≤ 2q + 2|z̄ − z|²."""
        size = 2 * (sqp.value + distance_squared(sqp.center, self.origin))
        return Upper(self.target(Surd.of(size)), Proof(sqp.rule.as_multipliers(fmpq(2))))


class Direction(Highest):
    """The smallest half-space with a given normal d."""

    def __init__(self, normal: Vector) -> None:
        super().__init__(Level.along(normal))
        self.normal = normal

    def target(self, size: Surd) -> HalfSpace:
        return HalfSpace(self.normal, size)

    def upper(self, sqp: Sqp) -> Upper:
        """For f > 0, f times the weights prove d·x ≤ d·z̄ + fq + |d|²/4f. The best f is |d|/2√q."""
        length = dot(self.normal, self.normal)
        factor = fmpq(2) ** ((log2(length) - log2(4 * sqp.value)) // 2)
        size = dot(self.normal, sqp.center) + factor * sqp.value + length / (4 * factor)
        return Upper(self.target(Surd.of(size)), Proof(sqp.rule.as_multipliers(factor)))


Objective: TypeAlias = FreeCenter | Highest
BallObjective: TypeAlias = FreeCenter | FixedOrigin
"""Those whose targets are balls, as the searches in floats need."""
