"""The `planar` method (§2.1 of the paper): the boundary of Ω as arcs of circles.

Each other disc leaves one arc of a circle, and sorting their ends finds what they all leave. That is O(p² log p)
exact comparisons in all. Ω must have an interior.
"""

from dataclasses import dataclass

from flint import fmpq

from chebball._balls import Balls, exact
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.smallest_ball import Enclosing, smallest_ball
from chebball._corners.found import FoundPoints
from chebball._numbers.arithmetic.linear import dot, subtract
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall


@dataclass(frozen=True)
class Arc:
    """A part of a ball's circle, counter-clockwise from `start` to `end`. Both are None for the whole circle."""

    ball: int
    start: Point | None
    end: Point | None


def _angle(point: Point, center: Point) -> tuple[int, Surd]:
    """Orders the points of one circle as their angles in [0, 2π) do."""
    x, y = point.minus(center).coordinates()
    return (0, -x) if y > 0 or (not y and x > 0) else (1, x)


def _arcs_of_circle(balls: Balls, ball: int, budget: Budget) -> list[Arc]:
    center, radius_squared = exact(balls).centers[ball], exact(balls).radii_squared[ball]
    pole = Point.of(center)
    ends: list[tuple[tuple[int, Surd], bool, Point]] = []
    covering = 0  # how many discs hold the point of the circle just before angle 0
    for other, other_squared in zip(exact(balls).centers, exact(balls).radii_squared):
        budget.check()
        toward = subtract(other, center)
        length = dot(toward, toward)
        # The circles cross at center + along · toward ± √across · (toward turned left).
        along = (radius_squared - other_squared + length) / (2 * length) if length else fmpq(0)
        across = radius_squared / length - along * along if length else fmpq(0)
        if across <= 0:
            if other_squared < radius_squared + length:
                return []  # the disc holds at most one point of the circle
            continue
        middle = [a + along * step for a, step in zip(center, toward)]
        end = Point.along(middle, (-toward[1], toward[0]), across)
        start = end.conjugate()
        ends += [(_angle(start, pole), True, start), (_angle(end, pole), False, end)]
        covering += ends[-1][0] < ends[-2][0]
    if not ends:
        return [Arc(ball, None, None)]
    ends.sort(key=lambda item: item[:2])  # at one angle, arcs end before others start
    arcs = []
    for index, (_, starts, point) in enumerate(ends):
        covering += 1 if starts else -1
        if 2 * covering == len(ends):
            arcs.append(Arc(ball, point, ends[(index + 1) % len(ends)][2]))
    return arcs


def _ends(arcs: list[Arc]) -> list[Point]:
    return [point for arc in arcs for point in (arc.start, arc.end) if point is not None]


def boundary_arcs(balls: Balls, budget: Budget, seen: FoundPoints | None = None) -> list[Arc]:
    arcs: list[Arc] = []
    for ball in range(len(balls)):
        arcs += (found := _arcs_of_circle(balls, ball, budget))
        if seen is not None:
            seen.add_corners(_ends(found))
    return arcs


def _is_major(arc: Arc, center: Vector) -> bool:
    """Whether the arc is at least half of its circle."""
    if arc.start is None or arc.end is None:
        return True
    (start_x, start_y), (end_x, end_y) = (end.minus(Point.of(center)).coordinates() for end in (arc.start, arc.end))
    return start_x * end_y <= start_y * end_x


def planar_center(balls: Balls, digits: int, seen: FoundPoints, budget: Budget) -> Enclosing:
    """A disc with a major arc is the answer. Otherwise the smallest disc around the ends of the arcs covers them."""
    arcs = boundary_arcs(balls, budget, seen)
    for arc in arcs:
        if _is_major(arc, exact(balls).centers[arc.ball]):
            disc = RationalBall(Point.of(exact(balls).centers[arc.ball]), exact(balls).radii_squared[arc.ball])
            return Enclosing(disc, [], ())
    return smallest_ball(_ends(arcs), min(exact(balls).radii_squared), digits, budget)


def planar_candidates(balls: Balls, lift: Lift, origin: Vector, seen: FoundPoints, budget: Budget) -> list[Point]:
    """The farthest point of an arc is one of its ends, or the point of its circle that is opposite to the origin."""
    arcs = boundary_arcs(balls, budget, seen)
    candidates = _ends(arcs)
    for ball in sorted({arc.ball for arc in arcs}):
        budget.check()
        center = exact(balls).centers[ball]
        away = subtract(center, origin) if center != origin else (fmpq(1), fmpq(0))
        opposite = Point.along(center, away, exact(balls).radii_squared[ball] / dot(away, away))
        if lift.contains(opposite):
            candidates.append(opposite)
    return candidates
