"""What every search first asks of Ω, whatever its objective: is it empty, is it one point, and where is its inside?"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.face import chord_or_vertex
from chebball._convex.lift import Lift, lifted
from chebball._convex.sqp import Sqp, nearest_in_hull, solve_sqp
from chebball._convex.vertex import Vertex
from chebball._corners.findings import Empty, OnePoint
from chebball._corners.walk import walk
from chebball._numbers.arithmetic.linear import absolute, log2
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.geometry.point import Point
from chebball._rules.edges import Edges

_MOST_BITS_INWARDS = 4096  # a cusp has no straight way in, so the search for one must end


def interior_points(lift: Lift, point: Point, exponent: int) -> Iterator[Vector]:
    """Points of the interior of Ω that tend to a point of Ω, from about 2^exponent away.

    Where Ω is cut out by balls alone and has an interior, there is no end of them. Otherwise there may be none.
    """
    tight = [row for row, sign in enumerate(lift.signs_at(point)) if not sign]
    bits = 1
    while lift.has_only_balls or bits < _MOST_BITS_INWARDS:
        # The error of the copy shrinks faster than the step that makes up for it.
        shift = 2 * bits + 16 - exponent
        trial = point.rational_copy(shift)
        if tight:
            # All the gradients rise along the point of their hull that is nearest to 0.
            gradients = [tuple(a - lift.sign(row) * x for a, x in zip(lift.center(row), trial)) for row in tight]
            inwards = nearest_in_hull(gradients).center
            step = fmpq(2) ** (exponent - bits - log2(max(map(absolute, inwards))))
            trial = tuple(x + step * along for x, along in zip(trial, inwards))
            if not any(inwards) and not lift.has_only_balls:
                return
        if min(lift.slacks(lifted(trial, fmpq(0)))) > 0:
            yield trial
        bits += 1 + bits // 2


class Region:
    """Each fact is found on first use, under the budget, and kept for the searches that follow."""

    def __init__(self, lift: Lift, budget: Budget) -> None:
        self.lift, self.budget = lift, budget

    @cached_property
    def sqp(self) -> Sqp:
        return solve_sqp(self.lift, self.budget)

    @cached_property
    def exponent(self) -> int:
        """2^exponent is about the radius of the ball of (SQP). This and all below need q > 0."""
        return log2(self.sqp.value) // 2

    @cached_property
    def interior(self) -> Vector | None:
        """A point in the interior of a convex Ω. Every point of Ω can be approached from it in a straight line."""
        if self.lift.has_only_balls:
            return self.sqp.center
        if self.lift.with_sign(-1):
            return None
        return next(interior_points(self.lift, Point.of(self.sqp.center), self.exponent), None)

    @cached_property
    def first_points(self) -> Empty | OnePoint | Sequence[Point]:
        """Two points of an Ω that has no known `interior`, or else the walk that shows it to have fewer."""
        if self.lift.has_only_balls or self.interior is not None:  # in many dimensions, even z̄ takes time
            return ()
        start = chord_or_vertex(self.lift, self.sqp.anchor, self.sqp.support, self.budget)
        if not isinstance(start, Vertex):
            return start
        points: list[Point] = []
        bases = []
        for vertex, exits in walk(start, self.budget):
            bases.append(vertex.basis)
            for corner in exits:
                if points and corner.identity() != points[0].identity():
                    return points[0], corner
                points = points or [corner]
        return OnePoint(points[0].reduced(), Edges(bases)) if points else Empty(Edges(bases))

    def by_weights(self) -> Empty | OnePoint | None:
        """What (SQP) decides."""
        if self.sqp.value > 0:
            return None
        return Empty(self.sqp.rule) if self.sqp.value < 0 else OnePoint(Point.of(self.sqp.center), self.sqp.rule)
