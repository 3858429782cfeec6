"""The smallest ball around the intersection."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from chebball._balls import Balls
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.smallest_ball import Enclosing
from chebball._convex.sqp import Sqp
from chebball._corners.enumeration import enumerated_center
from chebball._corners.findings import Bounded, Empty, Finding, OnePoint, Optimal
from chebball._corners.found import FoundPoints
from chebball._corners.goal import EXACT, Goal
from chebball._corners.objectives import FreeCenter
from chebball._corners.planar import planar_center
from chebball._corners.region import Region
from chebball._corners.search import search
from chebball._numbers.geometry.spheres import Circumball, RationalBall
from chebball._numbers.real import lazy, real
from chebball._outcome import Outcome
from chebball._questions.methods import choose_method, refuse_format
from chebball._questions.results import CenterResult, make_certificate
from chebball._questions.statuses import conflict_of, status_keys
from chebball._rules.lower import Support
from chebball._rules.weights import Weights


def find_center(balls: Balls, method: str, budget: Budget, digits: int, goal: Goal = EXACT) -> Outcome[CenterResult]:
    refuse_format(balls, goal)
    method, lift = choose_method(balls, method), Lift.of_balls(balls)
    opinions: list[Enclosing] = []

    def ask_the_method(sqp: Sqp, seen: FoundPoints) -> None:
        if method == "planar":
            opinions.append(planar_center(balls, digits, seen, budget))
        elif method == "enumerate":
            opinions.append(enumerated_center(lift, sqp, digits, seen, budget))

    outcome = search(Region(lift, budget), FreeCenter(digits), goal, ask_the_method)
    return outcome.then(partial(_agreed, opinions)).then(partial(center_result, balls, method, goal.gap))


def _agreed(opinions: list[Enclosing], finding: Finding) -> Finding:
    """With the method's own circumball, if it has one. The walk's proof must be of the same ball."""
    if not opinions or not isinstance(finding, Optimal):
        return finding
    (own,) = opinions
    if isinstance(own.ball, RationalBall) and own.points:  # it is past the limit on roots
        return finding
    assert isinstance(finding.target, Circumball | RationalBall)
    if own.ball.radius_squared != finding.target.radius_squared:
        raise RuntimeError("the method and the walk found different radii")
    if isinstance(own.ball, Circumball) and finding.tight is None:
        return replace(finding, target=own.ball, points=own.ball.points)
    return finding


def center_result(balls: Balls, method: str, gap: fmpq | None, finding: Finding) -> CenterResult:
    """Each way that a run can end, as a result with its certificate."""
    match finding:
        case Empty():
            named, sides = conflict_of(balls, finding)
            certificate = make_certificate(balls, "center", status_keys(finding))
            return CenterResult(balls, certificate, "empty", method, named, conflict_halfspaces=sides)
        case OnePoint(point, rule):
            certificate, tight = make_certificate(balls, "center", status_keys(finding)), isinstance(rule, Weights)
            ball = Circumball([point]) if any(point.step) else RationalBall(point, 0)
            return CenterResult(balls, certificate, "point", method, tight=tight, _ball=ball, _support=[point])
        case Optimal():
            return _optimal(balls, method, finding)
    return bounded_result(balls, method, gap, finding, "center", {})


def _optimal(balls: Balls, method: str, finding: Optimal) -> CenterResult:
    ball, is_tight = finding.target, finding.tight is not None
    stated: dict[str, object] = {}
    if isinstance(ball, RationalBall):
        stated = ball.to_json()
    else:
        assert isinstance(ball, Circumball)
        simple = lazy(ball.radius_squared).expand_if_simple()
        if simple is not None and len(simple.radicands) <= 1:
            stated = {"radius_squared": simple.simplified().to_json()}
    rules = {"lower": finding.tight or Support(finding.points), "upper": finding.proof.rule}
    certificate = make_certificate(balls, "center", {"status": "optimal", **stated, **rules})
    points = list(finding.points)
    return CenterResult(balls, certificate, "optimal", method, tight=is_tight, _ball=ball, _support=points)


def bounded_result(
    balls: Balls, method: str, gap: fmpq | None, finding: Bounded, claim: str, keys: dict[str, object]
) -> CenterResult:
    """For every claim whose bounds are a rational ball and a spread. `keys` are those that are its own."""
    ball, lower = finding.upper.target, finding.lower
    assert isinstance(ball, RationalBall)
    rules = {"lower": lower and lower.spread, "upper": finding.upper.proof.rule}
    return CenterResult(
        balls,
        make_certificate(balls, claim, {"status": "bounded", **keys, **ball.to_json(), **rules}),
        "bounded",
        method,
        limit=finding.limit,
        _ball=ball,
        _lower=real(0 if lower is None else lower.size),
        _support=[] if lower is None else list(lower.points),
        _gap=gap,
    )
