"""The smallest ball around points that each have their own square root.

(SQP) on fixed-point copies of the points proposes a support. The proposal is accepted only if its circumball provably
has positive weights and holds every point. If not, the copies get twice the bits; in the end they are finer than every
difference that is not a tie.

The proof is in proofs/convex.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import ctx, fmpq, fmpz

from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.sqp import solve_sqp
from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.interruption import interrupted_by
from chebball._numbers.arithmetic.intervals import ends, precisions
from chebball._numbers.arithmetic.linear import dot, log2, subtract
from chebball._numbers.arithmetic.rationals import Vector, integers
from chebball._numbers.arithmetic.rounding import on_grid
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Circumball, RationalBall

_POINTS_BETWEEN_CHECKS = 4096


@dataclass(frozen=True, eq=False, repr=False)
class Enclosing:
    """A ball around some points, and those of them that hold it in place.

    A circumball is exactly the smallest. Where ties have too many roots to decide, the ball is rational and barely
    larger, and `weights` on the support give a lower bound that is barely smaller.
    """

    ball: Circumball | RationalBall
    points: list[Point]
    weights: Vector


class _Copies:
    """The points times 2^shift, rounded to integers and moved so that the first is at the origin."""

    def __init__(self, points: Sequence[Point], shift: int, budget: Budget) -> None:
        self.points, self.shift, self._budget = points, shift, budget
        self.origin = points[0].fixed_point(shift)
        copies: list[Sequence[fmpz]] = []
        for start in range(0, len(points), _POINTS_BETWEEN_CHECKS):
            budget.check()
            chunk = points[start : start + _POINTS_BETWEEN_CHECKS]
            copies += [subtract(point.fixed_point(shift), self.origin) for point in chunk]
        self.lift = Lift.of_points(copies)
        self.bits = min(row[-1] for row in self.lift.integer_rows).bit_length() // 2
        # A copy is off by less than 2 in each coordinate, and a rounded center by less than 2.
        self.error = 4 * (fmpz(len(self.origin)).isqrt() + 1)

    def propose(self, cold: bool) -> tuple[list[int], Vector, Vector]:
        """Support, weights and center. Violations and weights that may stem from rounding are left out."""
        tolerance = fmpq(2) ** (self.bits * 3 // 2)
        sqp = solve_sqp(self.lift, self._budget, proposal=[0] if cold else [], tolerance=tolerance)
        kept = [k for k, weight in enumerate(sqp.weights) if log2(weight) > -self.bits // 4]
        return [sqp.support[k] for k in kept], tuple(sqp.weights[k] for k in kept), sqp.center

    def _minus_distances_squared(self, center: Sequence[fmpz]) -> Sequence[fmpz]:
        return integers(self.lift.slacks([*center, dot(center, center), fmpz(1)]))

    def confirms(self, ball: Circumball, support: list[int]) -> bool:
        """Whether the circumball is the smallest ball. False may also mean that more bits are needed."""
        unit = fmpq(2) ** self.shift
        with ctx.workprec(self.bits + abs(self.shift) + max(point.bit_size() for point in ball.points)):
            center, radius_squared, weights = ball.enclose()
        if not all(weight > 0 for weight in weights):
            return False
        scaled = [(lower * unit, upper * unit) for lower, upper in map(ends, center)]
        if any(upper - lower > 1 for lower, upper in scaled):
            return False
        rounded = subtract([lower.floor() for lower, _ in scaled], self.origin)
        radius = max((ends(radius_squared)[0] * unit * unit).floor(), fmpz(0)).isqrt()
        surely_within = -(max(radius - self.error, fmpz(0)) ** 2)
        for index, value in enumerate(self._minus_distances_squared(rounded)):
            if value <= surely_within and index not in support:
                self._budget.check()
                if ball.side(self.points[index]) > 0:
                    return False
        return True

    def rational_ball(self, center: Vector) -> RationalBall:
        """A ball around all the points. The low half of the center's bits is noise, and is rounded away."""
        grid, unit = fmpq(2) ** (self.bits // 2), fmpq(2) ** self.shift
        rounded = [on_grid(a + b, grid).p for a, b in zip(center, self.origin)]
        radius = (-min(self._minus_distances_squared(subtract(rounded, self.origin)))).isqrt() + 1 + self.error
        return RationalBall(Point.of([entry / unit for entry in rounded]), (radius / unit) ** 2)


def smallest_ball(points: Sequence[Point], scale: Number, digits: int, budget: Budget) -> Enclosing:
    """`scale` is a guess at the squared radius. `digits` matters only if ties have too many roots to decide."""
    undecided = False
    for attempt, bits in enumerate(precisions()):
        copies = _Copies(points, bits - log2(scale) // 2, budget)
        if copies.bits < bits // 2:  # the points are much closer together than the scale
            if len({point.identity() for point in points}) == 1:
                return Enclosing(Circumball(points[:1]), [points[0]], (fmpq(1),))
            continue
        support, weights, center = copies.propose(cold=attempt > 0)
        chosen = [points[index] for index in support]
        try:
            with interrupted_by(budget.check):
                if not undecided and copies.confirms(ball := Circumball(chosen), support):
                    return Enclosing(ball, ball.points, weights)
        except UndecidedError:
            undecided = True
        if undecided and copies.bits // 4 > 4 * digits + 16:
            return Enclosing(copies.rational_ball(center), chosen, weights)
    raise AssertionError("the precisions have no end")
