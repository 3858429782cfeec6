"""The point of the intersection that is farthest from a given one: the paper's (UQ)."""

from collections.abc import Iterable
from typing import Any

from chebball._balls import Balls, exact, with_numbers
from chebball._budget import Budget, Limit, Stopped
from chebball._convex.face import leave_the_optimum
from chebball._convex.lift import Lift
from chebball._convex.relaxations import Optimum, solve_socp
from chebball._convex.smallest_ball import farthest_ball
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._corners.bounds import Bounds, Upper
from chebball._corners.enumeration import list_corners
from chebball._corners.found import FoundPoints
from chebball._corners.planar import planar_farthest
from chebball._corners.search import CornerSearch
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Vector, to_json
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._numbers.real import real
from chebball._numbers.text.inputs import to_numbers
from chebball._questions.center import smallest_given_ball
from chebball._questions.goal import EXACT, Goal
from chebball._questions.methods import choose_method, refuse_format, require_balls
from chebball._questions.results import FarthestResult, Status, make_certificate, with_gap
from chebball._rules.base import UpperRule
from chebball._rules.chain import Chain


def farthest(
    balls: Balls,
    point: Iterable[object],
    *,
    method: str = "auto",
    time_limit: object = None,
    memory_limit: object = None,
    gap: object = None,
    certificate_format: int | None = None,
) -> FarthestResult:
    """The point of the intersection of the balls that is farthest from `point`, exactly, with a certificate.

    Where several points are farthest, the methods may give different ones. The other arguments are those of `solve`,
    and `gap` is about the distance.
    """
    origin = to_numbers(point, "the point", require_balls(balls).dimension)
    return find_farthest(balls, origin, method, Budget(time_limit, memory_limit), Goal.read(gap, certificate_format))


def find_farthest(balls: Balls, point: Vector, method: str, budget: Budget, goal: Goal = EXACT) -> FarthestResult:
    balls, point = with_numbers(balls, point)
    refuse_format(balls, goal)
    answers = _Answers(balls, point, choose_method(balls, method))
    lift = Lift.of_balls(balls)
    try:
        sqp = solve_sqp(lift, budget)
    except Stopped as stop:
        return answers.bounded_by_weights(smallest_given_ball(balls), None, stop.limit)
    if sqp.value <= 0:
        return answers.without_interior(sqp)
    try:
        optimum = solve_socp(exact(balls).centers, exact(balls).radii_squared, point, budget)
    except Stopped as stop:
        return answers.bounded_by_weights(sqp, FoundPoints(lift, sqp.anchor, point).farthest(point), stop.limit)
    seen = FoundPoints(lift, optimum.anchor if optimum.gap else sqp.anchor, point)

    def bounded(upper: Upper, limit: Limit) -> FarthestResult:
        return answers.bounded(seen.farthest(point), upper.ball.size, upper.rule, limit)

    relaxed = Upper(RationalBall(Point.of(point), optimum.value), optimum.rule)
    bounds = Bounds(seen, relaxed, bounded, budget, goal.gap, goal.enough)
    search = CornerSearch(lift, sqp, bounds, budget, goal.allows(Chain) and lift.is_rational)
    try:
        found, upper = _search(answers.method, balls, point, optimum, search)
    except Stopped as stop:
        return with_gap(bounded(bounds.upper, stop.limit), goal.gap)
    return answers.optimal(found, upper)


def _search(
    method: str, balls: Balls, origin: Vector, optimum: Optimum, search: CornerSearch
) -> tuple[Point, UpperRule]:
    """The farthest point by the method, and an upper rule for it."""
    lift, seen, budget = search.lift, search.bounds.seen, search.budget
    found = planar_farthest(balls, lift, origin, seen, budget).points[0] if method == "planar" else None
    reached = leave_the_optimum(lift, optimum, budget)
    upper: UpperRule = optimum.rule
    if not isinstance(reached, Point):
        if method == "enumerate":
            found = farthest_ball(list_corners(lift, seen, budget).corners, origin, budget).points[0]
        proved = search.farthest(reached, origin)
        reached = proved.enclosing.points[0]
        if reached.distance_squared(origin) < optimum.value:
            upper = proved.rule
    if found is not None and found.distance_squared(origin) != reached.distance_squared(origin):
        raise RuntimeError("the method and the walk found different distances")
    return reached if found is None else found, upper


class _Answers:
    """Each way that a run can end, as a result with its certificate."""

    def __init__(self, balls: Balls, origin: Vector, method: str) -> None:
        self._balls, self._origin, self.method = balls, origin, method

    def _result(
        self, status: Status, body: dict[str, Any], point: Point | None, upper: Surd | None = None, **fields: Any
    ) -> FarthestResult:
        body = {"from": list(map(to_json, self._origin)), "status": status, **body}
        distance = None if point is None else real(point.distance_squared(self._origin))
        if upper is not None:
            fields["bounds"] = real(0) if distance is None else distance, real(upper)
        elif distance is not None:
            fields["bounds"] = distance, distance
        certificate, origin = make_certificate(self._balls, "farthest", body), tuple(map(real, self._origin))
        return FarthestResult(
            self._balls, certificate, status, self.method, origin, distance_squared=distance, _point=point, **fields
        )

    def without_interior(self, sqp: Sqp) -> FarthestResult:
        if sqp.value < 0:
            return self._result("empty", {"weights": sqp.rule.fields()}, None, conflict=sqp.support)
        return self._result("point", {"weights": sqp.rule.fields()}, Point.of(sqp.center))

    def optimal(self, point: Point, upper: UpperRule) -> FarthestResult:
        return self._result("optimal", {"point": point.to_json(), "upper": upper}, point.reduced())

    def bounded(self, found: Vector | None, bound: Surd, upper: UpperRule, limit: Limit) -> FarthestResult:
        point = None if found is None else Point.of(found)
        body = {"point": point and point.to_json(), "distance_squared": bound.to_json(), "upper": upper}
        return self._result("bounded", body, point, bound, limit=limit)

    def bounded_by_weights(self, sqp: Sqp, found: Vector | None, limit: Limit) -> FarthestResult:
        """Twice the weights are multipliers, and prove |x − z|² ≤ 2q + 2|z̄ − z|²."""
        bound = 2 * (sqp.value + distance_squared(sqp.center, self._origin))
        return self.bounded(found, Surd.of(bound), sqp.rule.as_multipliers(2), limit)
