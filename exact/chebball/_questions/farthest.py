"""The point of the intersection that is farthest from a given one: the paper's (UQ)."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from flint import fmpq

from chebball._balls import Balls, with_numbers
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp
from chebball._corners.enumeration import list_corners
from chebball._corners.findings import Empty, Finding, OnePoint, Optimal
from chebball._corners.found import FoundPoints
from chebball._corners.goal import EXACT, Goal
from chebball._corners.objectives import FixedOrigin
from chebball._corners.planar import planar_candidates
from chebball._corners.region import Region
from chebball._corners.search import search
from chebball._numbers.arithmetic.rationals import Vector, to_json
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Circumball
from chebball._numbers.real import real
from chebball._outcome import Outcome
from chebball._questions.center import find_center
from chebball._questions.methods import choose_method, refuse_format, require_balls
from chebball._questions.origins import Origin, expanded, limited_algebra, read_origin
from chebball._questions.own_center import is_own, may_be_own, own_reach
from chebball._questions.results import FarthestResult, Status, make_certificate
from chebball._questions.statuses import conflict_of, status_keys
from chebball._rules.weights import Multipliers
from chebball._workers.crew import Crew


def farthest(
    balls: Balls,
    point: Iterable[object],
    *,
    method: str = "auto",
    time_limit: object = None,
    memory_limit: object = None,
    gap: object = None,
    certificate_format: int | None = None,
    jobs: int = 1,
) -> FarthestResult:
    """The point of the intersection of the balls that is farthest from `point`, exactly, with a certificate.

    Where several points are farthest, the methods may give different ones. The other arguments are those of `solve`,
    and `gap` is about the distance. `point` may be the `center` that `solve` gave for these balls, in any dimension.
    """
    budget, goal = Budget(time_limit, memory_limit, crew=Crew.read(jobs)), Goal.read(gap, certificate_format)
    with limited_algebra(budget):
        origin = read_origin(point, "the point", require_balls(balls).dimension)
    return find_farthest(balls, origin, method, budget, goal).result


def find_farthest(
    balls: Balls, origin: Origin, method: str, budget: Budget, goal: Goal = EXACT
) -> Outcome[FarthestResult]:
    if isinstance(origin, Circumball) and may_be_own(balls, origin, goal):
        optimum = find_center(balls, method, budget, 20, replace(goal, gap=None))
        if is_own(optimum.result, origin):
            return optimum.then(partial(own_reach, origin))
    with limited_algebra(budget):
        balls, point = with_numbers(balls, expanded(origin, "the point"))
    refuse_format(balls, goal)
    method, lift, objective = choose_method(balls, method), Lift.of_balls(balls), FixedOrigin(point)
    candidates: list[Point] = []

    def ask_the_method(sqp: Sqp, seen: FoundPoints) -> None:
        if method == "planar":
            candidates.extend(planar_candidates(balls, lift, point, seen, budget))
        elif method == "enumerate":
            candidates.extend(list_corners(lift, seen, budget).corners)

    def agreed(finding: Finding) -> Finding:
        """With the method's own point. Where multipliers prove the answer, it need not be a corner."""
        if not candidates or not isinstance(finding, Optimal):
            return finding
        if method == "enumerate" and isinstance(finding.proof.rule, Multipliers):
            return finding
        own = objective.lower(candidates)
        if own.size != objective.lower(finding.points).size:
            raise RuntimeError("the method and the walk found different distances")
        return replace(finding, points=own.points)

    outcome = search(Region(lift, budget), objective, goal, ask_the_method)
    return outcome.then(agreed).then(partial(_result, balls, point, method, goal.gap))


def _result(balls: Balls, origin: Vector, method: str, gap: fmpq | None, finding: Finding) -> FarthestResult:
    """Each way that a run can end, as a result with its certificate."""

    def result(status: Status, body: dict[str, object], point: Point | None, upper: Surd | None) -> FarthestResult:
        body = {"from": list(map(to_json, origin)), "status": status, **body}
        distance = None if point is None else real(point.distance_squared(origin))
        bounds = None if distance is None else (distance, distance)
        if upper is not None:
            bounds = real(0) if distance is None else distance, real(upper)
        return FarthestResult(
            balls,
            make_certificate(balls, "farthest", body),
            status,
            method,
            tuple(map(real, origin)),
            distance_squared=distance,
            bounds=bounds,
            _point=point and point.reduced(),
            _gap=gap,
        )

    match finding:
        case Empty():
            named, sides = conflict_of(balls, finding)
            return replace(result("empty", status_keys(finding), None, None), conflict=named, conflict_halfspaces=sides)
        case OnePoint(point):
            return result("point", status_keys(finding), point, None)
        case Optimal(_, points, proof):
            return result("optimal", {"point": points[0].to_json(), "upper": proof.rule}, points[0], None)
    found, upper = None if finding.lower is None else finding.lower.points[0], finding.upper
    body = {"point": found and found.to_json(), "distance_squared": upper.size.to_json(), "upper": upper.proof.rule}
    return replace(result("bounded", body, found, upper.size), limit=finding.limit)
