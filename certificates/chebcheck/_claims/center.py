"""The claim `center`: C1 to C3."""

from functools import partial
from typing import cast

from .._numbers.surds import ZERO, Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node, s9_stated
from .._regions.circumballs import Circumball
from .._regions.problem import Problem
from .._regions.rows import l1_in_every_row
from .._regions.targets import Ball, StatedBall
from .._rules.lower import Directions, Spread, Support
from .._rules.upper import Written, read_upper
from .._saying.statement import Range, center_of, point_towards, radius_squared_of
from .._saying.wording import exactly, place
from .._verdicts import Claim, Finding, require
from .outcomes import STATUSES, AtMostOnePoint, bounded


def c1_positive_radius(ball: Ball) -> None:
    require(ball.exceeds(ZERO) > 0, "C1", "the squared radius is not positive")


def c2_stated_center(ball: Circumball, center: Vector) -> None:
    first, *others = (point.distance_squared(center) for point in ball.support)
    equal = all((other - first).sign() == 0 for other in others)
    if len(others) < len(center.base):  # with fewer than n + 1 points, equal distances leave more than one center
        equal = equal and all(_has_coordinate(ball, j, z) for j, z in enumerate(center.entries()))
    require(equal, "C2", "the stated center is not the circumcenter of the support")


def _has_coordinate(ball: Ball, j: int, z: Surd) -> bool:
    return ball.sign(lambda shape: shape.gauge[j] + shape.scale * shape.convert(z * 2)) == 0


def c3_stated_radius(ball: Ball, radius_squared: Surd) -> None:
    equal = ball.exceeds(radius_squared) == 0
    require(equal, "C3", "the stated squared radius is not that of the support's circumball")


def read_center(node: Node, problem: Problem) -> Claim:
    status = node.choice("status", STATUSES)
    if status in ("empty", "point"):
        return Small(node, problem)
    return Optimal(node, problem) if status == "optimal" else Bounded(node, problem)


class Small(AtMostOnePoint):
    def prove(self, digits: int) -> Finding:
        if self.is_empty:
            return self.prove_empty()
        point = self.prove_point()
        values = {"status": "point", "center": point, "radius_squared": Range(ZERO, ZERO), "support": [point]}
        return Finding(f"The intersection is one point, near {place(point)}.", {**values, "tight": self.is_tight})


class Bounded:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("status", "lower", "upper", "center", "radius_squared"))
        self.problem = problem
        self.lower = None if node["lower"].is_null else Spread(node["lower"], problem.dimension)
        self.ball = StatedBall(node["center"].rationals(problem.dimension), node["radius_squared"].rational())
        self.upper = read_upper(node["upper"], problem, Written.RATIONAL)

    def prove(self, digits: int) -> Finding:
        spread = None if self.lower is None else self.lower.prove(partial(l1_in_every_row, self.problem))
        self.upper.prove(self.ball)
        what = "The squared radius of the smallest ball around the intersection"
        values: dict[str, object] = {"center": self.ball.center, "support": self.lower.points if self.lower else []}
        return bounded("radius_squared", what, Range(spread, self.ball.radius_squared), digits, values)


class Optimal:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("status", "lower", "upper"), ("center", "radius_squared"))
        by_support = node["lower"].choice("rule", ("support", "directions")) == "support"
        self.problem, self.lower = problem, (Support if by_support else Directions)(node["lower"], problem)
        self.center = node["center"].rationals(problem.dimension) if "center" in node else None
        self.radius_squared = node["radius_squared"].number() if "radius_squared" in node else None
        rational = "center" in node and "radius_squared" in node and node["radius_squared"].is_rational
        self.upper = read_upper(node["upper"], problem, Written.RATIONAL if rational else Written.BY_SUPPORT)
        s9_stated(rational or by_support, f"the rule of {node.where}.lower needs a rational center and squared radius")

    def prove(self, digits: int) -> Finding:
        lower = self.lower
        ball, values = self._by_support(lower) if isinstance(lower, Support) else self._by_directions(lower)
        self.upper.prove(ball)
        known = ball.radius_squared if isinstance(ball, StatedBall) else self.radius_squared or radius_squared_of(ball)
        center = self.center or center_of(ball, self.problem.dimension)
        values |= {"status": "optimal", "center": center, "radius_squared": Range(known, known)}
        words = f"has its center near {place(center)} and a squared radius {exactly(known, digits)}"
        tight = partial(self.upper.shows_tight, self.problem)
        return Finding(f"The smallest ball around the intersection {words}.", values | {"tight": tight})

    def _by_directions(self, lower: Directions) -> tuple[Ball, dict[str, object]]:
        ball = StatedBall(cast(Vector, self.center), cast(Surd, self.radius_squared))  # S9
        c1_positive_radius(ball)
        lower.prove(*ball.stated())
        directions = lower.directions
        return ball, {"directions": directions, "support": lambda: [point_towards(ball, d) for d in directions]}

    def _by_support(self, lower: Support) -> tuple[Ball, dict[str, object]]:
        """The circumball, in the plainest form that the certificate states."""
        ball: Ball
        ball = circumball = lower.prove()
        if self.center is not None:
            c2_stated_center(circumball, self.center)
            ball = StatedBall(self.center, lower.points[0].distance_squared(self.center))
        c1_positive_radius(ball)
        if self.radius_squared is not None:
            c3_stated_radius(ball, self.radius_squared)
            if self.center is not None:
                ball = StatedBall(self.center, self.radius_squared)
        return ball, {"support": lower.points}
