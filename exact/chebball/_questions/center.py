"""The smallest ball around the intersection."""

from typing import Any

from flint import fmpq

from chebball._balls import Balls, exact
from chebball._budget import Budget, Limit, Stopped
from chebball._convex.lift import Lift, lifted
from chebball._convex.smallest_ball import Enclosing
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._corners.bounds import Bounds, Upper
from chebball._corners.enumeration import enumerated_center
from chebball._corners.found import FoundPoints, pulled_inside
from chebball._corners.planar import planar_center
from chebball._corners.search import CornerSearch
from chebball._corners.tightness import Tight
from chebball._numbers.arithmetic.linear import log2
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Ball, Circumball, RationalBall
from chebball._numbers.real import lazy, real
from chebball._questions.goal import EXACT, Goal
from chebball._questions.methods import choose_method, refuse_format
from chebball._questions.results import CenterResult, Status, make_certificate
from chebball._rules.base import UpperRule
from chebball._rules.chain import Chain
from chebball._rules.lower import Spread, Support


def find_center(balls: Balls, method: str, budget: Budget, digits: int, goal: Goal = EXACT) -> CenterResult:
    refuse_format(balls, goal)
    answers = _Answers(balls, choose_method(balls, method))
    lift = Lift.of_balls(balls)
    try:
        sqp = solve_sqp(lift, budget)
    except Stopped as stop:
        return answers.bounded_by_weights(smallest_given_ball(balls), None, stop.limit)
    if sqp.value <= 0:
        return answers.without_interior(sqp)
    seen = FoundPoints(lift, sqp.anchor)

    def bounded(upper: Upper, limit: Limit) -> CenterResult:
        return answers.bounded(upper.ball, upper.rule, seen.spread(), limit)

    bounds = Bounds(seen, Upper(sqp.ball, sqp.rule.as_multipliers()), bounded, budget, goal.gap)
    try:
        own = _without_the_walk(answers.method, balls, lift, sqp, digits, seen, budget)
        proved = CornerSearch(lift, sqp, bounds, budget, goal.allows(Chain) and lift.is_rational).center(digits)
    except Stopped as stop:
        return bounded(bounds.upper, stop.limit)
    if isinstance(proved, Tight):
        _agreed(own, sqp.ball)
        return answers.tight(sqp, proved)
    if isinstance(ball := proved.enclosing.ball, RationalBall):
        return answers.nearly_optimal(
            ball, proved.rule, sqp, _rational_support(proved.enclosing, ball, lift, sqp, digits)
        )
    return answers.loose(_agreed(own, ball) or ball, proved.rule)


def smallest_given_ball(balls: Balls) -> Sqp:
    """Weights that take no search. They are not optimal, but their ball contains the intersection."""
    ball = min(range(len(balls)), key=exact(balls).radii_squared.__getitem__)
    return Sqp((ball,), (fmpq(1),), lifted(exact(balls).centers[ball], exact(balls).radii_squared[ball]))


def _without_the_walk(
    method: str, balls: Balls, lift: Lift, sqp: Sqp, digits: int, seen: FoundPoints, budget: Budget
) -> Enclosing | None:
    if method == "planar":
        return planar_center(balls, digits, seen, budget)
    if method == "enumerate":
        return enumerated_center(lift, sqp, digits, seen, budget)
    return None


def _agreed(own: Enclosing | None, proved: Ball) -> Circumball | None:
    """The method's own circumball, if it has one. The walk's proof must be of the same ball."""
    if own is None or (isinstance(own.ball, RationalBall) and own.support):  # no answer, or one past the limit on roots
        return None
    if own.ball.radius_squared != proved.radius_squared:
        raise RuntimeError("the method and the walk found different radii")
    return own.ball if isinstance(own.ball, Circumball) else None


def _rational_support(enclosing: Enclosing, ball: RationalBall, lift: Lift, sqp: Sqp, digits: int) -> Spread:
    bits = 4 * digits + 32
    shift = bits + 16 - log2(ball.size.rational_part) // 2
    while True:
        copies = ([entry / fmpq(2) ** shift for entry in point.fixed_point(shift)] for point in enclosing.points)
        spread = Spread.of([pulled_inside(lift, sqp.center, copy, bits) for copy in copies], enclosing.weights)
        # A copy must be finer than the depth that the pull gains, which can be small beside the radius.
        if ball.size * (1 - fmpq(1, 10) ** (digits + 1)) <= spread.value or shift > 1 << 20:
            return spread
        shift += max(bits, abs(shift))


class _Answers:
    """Each way that a run can end, as a result with its certificate."""

    def __init__(self, balls: Balls, method: str) -> None:
        self._balls, self.method = balls, method

    def _result(self, status: Status, body: dict[str, Any], **fields: Any) -> CenterResult:
        certificate = make_certificate(self._balls, "center", {"status": status, **body})
        return CenterResult(self._balls, certificate, status, self.method, **fields)

    def without_interior(self, sqp: Sqp) -> CenterResult:
        body = {"weights": sqp.rule.fields()}
        if sqp.value < 0:
            return self._result("empty", body, conflict=sqp.support)
        return self._result("point", body, tight=True, _ball=sqp.ball, _support=[Point.of(sqp.center)])

    def tight(self, sqp: Sqp, witness: Tight) -> CenterResult:
        ball = sqp.ball
        body = {**ball.to_json(), "lower": witness.rule, "upper": sqp.rule.as_multipliers()}
        return self._result("optimal", body, tight=True, _ball=ball, _support=witness.points)

    def loose(self, ball: Circumball, upper: UpperRule) -> CenterResult:
        body: dict[str, Any] = {}
        if (simple := lazy(ball.radius_squared).expand_if_simple()) is not None and len(simple.radicands) <= 1:
            body["radius_squared"] = simple.simplified().to_json()
        body |= {"lower": Support(ball.points), "upper": upper}
        return self._result("optimal", body, tight=False, _ball=ball, _support=ball.points)

    def bounded(self, ball: RationalBall, upper: UpperRule, spread: Spread | None, limit: Limit) -> CenterResult:
        body = {**ball.to_json(), "lower": spread, "upper": upper}
        lower, points = (0, []) if spread is None else (spread.value, list(map(Point.of, spread.points)))
        return self._result("bounded", body, limit=limit, _ball=ball, _lower=real(lower), _support=points)

    def bounded_by_weights(self, sqp: Sqp, spread: Spread | None, limit: Limit) -> CenterResult:
        upper = sqp.rule.as_multipliers()
        return self.bounded(sqp.ball, upper, spread, limit)

    def nearly_optimal(self, ball: RationalBall, upper: UpperRule, sqp: Sqp, spread: Spread) -> CenterResult:
        """Below q, the LP's optimum is a vertex above the ball. At q or more, the ball of (SQP) is no worse."""
        if ball.size >= sqp.value:
            return self.bounded_by_weights(sqp, spread, "roots")
        return self.bounded(ball, upper, spread, "roots")
