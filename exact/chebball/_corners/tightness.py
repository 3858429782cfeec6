"""Tight or loose: is the ball B(z̄, √q) of (SQP) the smallest one?

The points of Ω on its sphere are those of the face F there, and the instance is tight exactly when z̄ is in their hull.
The loop collects such points. While a direction u has u·(t − z̄) > 0 for every collected t, it looks for a point with
u·(t − z̄) ≤ 0. If there is none, the instance is loose.

The proof is in proofs/walk.md.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from flint import ctx, fmpq, fmpz

from chebball._budget import Budget, Stopped
from chebball._convex.face import Face
from chebball._convex.lift import Lift, Lifted, as_point, position, scaled_gap
from chebball._convex.smallest_ball import smallest_ball
from chebball._convex.sqp import Sqp, nearest_in_hull
from chebball._convex.vertex import Vertex
from chebball._corners.found import FoundPoints
from chebball._corners.walk import walk
from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.algebraic import Number, Whole, has_no_field
from chebball._numbers.arithmetic.intervals import ends, precisions
from chebball._numbers.arithmetic.linear import (
    absolute,
    clear_denominators,
    dot,
    primitive,
    quotient,
    quotients,
    subtract,
)
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Circumball
from chebball._rules.base import LowerRule
from chebball._rules.lower import Directions, Support

Direction = Sequence[Whole]
_STAND_IN_BITS = 2048
_COSTLY_PIVOTS = 40  # from so many dimensions, an inside vertex is enough of a hint to try floats first
_LARGE = 24
"""With so many balls and dimensions, exact pivots cost far more than a guess in floats."""


@dataclass(frozen=True, eq=False, repr=False)
class Tight:
    """Points of Ω on the sphere of B(z̄, √q) with z̄ in their hull, and the lower rule that says so."""

    points: list[Point]
    rule: LowerRule


@dataclass(frozen=True, eq=False, repr=False)
class Loose:
    """An inside vertex of the component that decides the answer."""

    start: Lifted


@dataclass(frozen=True, eq=False, repr=False)
class Unsettled:
    """An inside vertex of F, from which the walk took too long."""

    start: Lifted


def _in_floats(direction: Direction) -> list[float]:
    if has_no_field(direction):
        divisor = int(max(map(absolute, direction)))
        return [int(entry) / divisor for entry in direction]
    largest = max(map(absolute, direction))
    return [float(quotient(entry, largest)) for entry in direction]


def _stand_in(corner: Point, face: Face, is_behind: Callable[[Point], bool]) -> Lifted | None:
    """A rational point of F at the corner or just beyond it, on the line through the corner and its conjugate.

    The precision has a limit, so that each corner has finitely many stand-ins and the loop ends.
    """
    base, step, radicand, denominator = corner.reduced()
    for bits in precisions(_STAND_IN_BITS, first=64):
        root = (radicand << 2 * bits).isqrt() + 1
        x = tuple(quotient((a << bits) + b * root, denominator << bits) for a, b in zip(base, step))
        if is_behind(Point.of(x)) and face.contains(point := face.over(x)):
            return point
    return None


class _Collection:
    """Points of Ω on the sphere. Most lie along rational directions from z̄, and those need no arithmetic in roots."""

    def __init__(self, sqp: Sqp, seen: FoundPoints, budget: Budget) -> None:
        self._sqp, self._seen, self._budget = sqp, seen, budget
        self._scaled_gap = scaled_gap(sqp.anchor)
        self._directions: list[Direction] = []
        self._points: list[Point] = []

    def direction_to(self, point: Lifted) -> Direction:
        return primitive(clear_denominators(subtract(position(point), self._sqp.center))[0])

    def add_point(self, point: Point) -> None:
        self._points.append(point)
        self._seen.add_corners([point])

    def along(self, direction: Direction) -> Point:
        *center, _, scale = self._sqp.anchor
        # z̄ + √(q/|d|²) · d, where q = scaled gap / scale².
        length = dot(direction, direction)
        base = [entry * length for entry in center]
        return Point(base, direction, self._scaled_gap * length, scale * length)

    def add_direction(self, direction: Direction) -> None:
        self._directions.append(direction)
        self.add_point(self.along(direction))

    def diameter(self, direction: Direction) -> Tight:
        end = self.along(direction)
        opposite = end.conjugate()
        return Tight([end, opposite], Directions([direction, opposite.step], [fmpq(1), fmpq(1)]))

    def witness(self, chosen: Sequence[int], weights: Sequence[Number]) -> Tight:
        return Tight([self._points[k] for k in chosen], Directions([self._directions[k] for k in chosen], weights))

    def separate(self) -> Tight | Direction:
        """A witness that z̄ is in the hull of the points, or else u."""
        if len(self._points) > len(self._directions):
            return self._separate_by_ball()
        if len(self._directions) == 1:
            return self._directions[0]
        import numpy as np

        from chebball._convex.float_sqp import propose_weights

        # The point of the directions' hull that is nearest to zero will do for u. Floats usually find one.
        copies = np.array([_in_floats(direction) for direction in self._directions])
        support, weights = propose_weights(copies, np.zeros(len(copies)), self._budget)
        proposed = np.array(weights) @ copies[support]
        guess = [fmpz(int(entry)) for entry in proposed * (2.0**50 / (abs(proposed).max() + 2.0**-100))]
        if all(dot(guess, direction) > 0 for direction in self._directions):
            return guess
        directions = [quotients(direction, 1) for direction in self._directions]
        nearest = nearest_in_hull(directions, self._budget, [k for k, w in zip(support, weights) if w > 2.0**-30])
        if nearest.value:
            return clear_denominators(nearest.center)[0]
        return self.witness(nearest.support, nearest.weights)

    def _separate_by_ball(self) -> Tight | Direction:
        """If the smallest ball around the points is smaller than B, then its center minus z̄ will do for u."""
        ball = smallest_ball(self._points, self._sqp.value, 40, self._budget).ball
        try:
            if isinstance(ball, Circumball) and ball.radius_squared == self._sqp.value:
                return Tight(ball.points, Support(ball.points))
        except UndecidedError:
            raise Stopped("roots") from None
        center = Point.of(self._sqp.center)
        for bits in precisions(None if isinstance(ball, Circumball) else 1024):
            with ctx.workprec(bits):
                middle = ball.enclose().center
            if all(entry.is_finite() for entry in middle):
                guess = clear_denominators(subtract([ends(entry)[0] for entry in middle], self._sqp.center))[0]
                if all(point.minus(center).dot(guess) > 0 for point in self._points):
                    return guess
        raise Stopped("roots")


def decide_tightness(
    lift: Lift,
    sqp: Sqp,
    seen: FoundPoints,
    budget: Budget,
    corners: Sequence[Point] | None = None,
    most_vertices: int | None = None,
) -> Tight | Loose | Unsettled:
    """q must be positive. Given the list of all `corners`, the loop looks there and does not walk."""
    face = Face(lift, sqp.anchor, sqp.support, budget)
    if not face.dimension:
        return Loose(face.anchor)
    collection = _Collection(sqp, seen, budget)
    if lift.is_rational and lift.has_only_balls and min(len(lift), lift.dimension) >= _LARGE:
        from chebball._corners.diameter import propose_diameter

        direction = propose_diameter(lift, sqp, seen.exponent, budget) or []
        if any(direction) and all(map(lift.contains, (diameter := collection.diameter(direction)).points)):
            return diameter
    if line := face.line():
        return collection.diameter(line[:-2])
    center = Point.of(sqp.center)
    vertex = face.some_vertex()
    if most_vertices is not None and lift.dimension >= _COSTLY_PIVOTS and scaled_gap(vertex.point) > 0:
        return Unsettled(vertex.point)
    u: Tight | Direction = [fmpz(axis + 1) for axis in range(lift.dimension)]
    while not isinstance(u, Tight):
        vertex, ray = face.minimise(u, vertex)
        if ray is not None:
            collection.add_direction(primitive(ray[:-2]))
        elif scaled_gap(vertex.point) <= 0:
            collection.add_direction(collection.direction_to(vertex.point))
        else:
            is_behind = _behind(u, center)
            if corners is None:
                found = _corner_in_face(vertex, face, is_behind, seen, budget, most_vertices)
            else:
                found = next((e for e in corners if e.distance_squared(sqp.center) == sqp.value and is_behind(e)), None)
            if not isinstance(found, Point):
                return found or Loose(vertex.point)
            if (stand_in := _stand_in(found, face, is_behind)) is not None:
                collection.add_direction(collection.direction_to(stand_in))
            else:
                collection.add_point(found)
        u = collection.separate()
    return u


def _behind(u: Direction, center: Point) -> Callable[[Point], bool]:
    threshold = center.dot(u)
    return lambda point: point.dot(u) <= threshold


def _corner_in_face(
    start: Vertex, face: Face, is_behind: Callable[[Point], bool], seen: FoundPoints, budget: Budget, most: int | None
) -> Point | Unsettled | None:
    """Walk the part of F with u·(x − z̄) ≤ 0. By the edge rule, it has an exit there if Ω has a point there."""
    walked = walk(start, budget, lambda vertex: is_behind(as_point(vertex)), face.dimension)
    for count, (_, corners) in enumerate(walked):
        if count == most:
            return Unsettled(start.point)
        seen.add_corners(corners)
        if (found := next(filter(is_behind, corners), None)) is not None:
            return found
    return None
