"""The farthest point from a result's own center. The support is farthest, and the proof is that of `solve`."""

from chebball._balls import Balls, exact
from chebball._budget import Budget, Limit, Stopped
from chebball._convex.lift import Lift
from chebball._convex.sqp import smallest_given_ball, solve_sqp
from chebball._corners.goal import Goal
from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.intervals import narrowed
from chebball._numbers.arithmetic.rationals import to_json
from chebball._numbers.geometry.spheres import Circumball
from chebball._numbers.real import bounds, lazy, real, sqrt
from chebball._questions.origins import origin_json
from chebball._questions.results import CenterResult, FarthestResult, exact_ball, make_certificate, outer_certificate

_FORMAT = 3
_BITS = 32  # of a bound that is loose anyway


def may_be_own(balls: Balls, ball: Circumball, goal: Goal) -> bool:
    """Whether a result's ball may be the answer for these balls, as far as shows without solving them."""
    if (goal.certificate_format or _FORMAT) < _FORMAT or ball.points[0].field != exact(balls).field:
        return False
    return all(map(Lift.of_balls(balls).contains, ball.points))


def is_own(optimum: CenterResult, ball: Circumball) -> bool:
    """Whether the ball is the optimum, or a limit has left that open.

    With its support in Ω it is no larger than the optimum. So it is enough that it holds the optimum's support.
    """
    if optimum.limit is not None:
        return True
    found = exact_ball(optimum)
    if optimum.status != "optimal" or not isinstance(found, Circumball):
        return False
    try:
        return all(ball.side(point) <= 0 for point in found.points)
    except UndecidedError:
        return False


def own_reach(ball: Circumball, optimum: CenterResult) -> FarthestResult:
    """For a ball that `is_own`."""
    if optimum.limit is not None:
        return bounded_reach(ball, optimum, optimum.limit)
    point, size = ball.points[0], ball.radius_squared
    body = {"from": origin_json(ball), "status": "optimal", "point": point.to_json()}
    certificate = outer_certificate(optimum.certificate, "farthest", body | {"upper": optimum.certificate["upper"]})
    return FarthestResult(
        optimum.balls,
        certificate | {"format": _FORMAT},
        "optimal",
        optimum.method,
        ball.center,
        distance_squared=size,
        bounds=(size, size),
        _point=point,
    )


def bounded_reach(ball: Circumball, optimum: CenterResult, limit: Limit) -> FarthestResult:
    """What a search proves after a limit is about another center. So the bound comes from the weights of (SQP).

    With d the distance to their center, s times the weights prove |x − z|² ≤ sq + sd²/(s − 1). The best s is 1 + d/√q.
    """
    lift = Lift.of_balls(optimum.balls)
    try:
        sqp = solve_sqp(lift, Budget.spent(limit))
    except Stopped:
        sqp = smallest_given_ball(lift)
    radius = bounds(sqrt(sqp.value), _BITS)[1]
    # The share of the radius keeps d positive, and the bound clear of a tie that only algebra could decide.
    share = radius / 2**_BITS
    squared = narrowed(lazy(ball.distance_squared(sqp.center)).enclose, share * share)[1]
    distance = bounds(sqrt(squared), _BITS)[1] + share
    size = (radius + distance) ** 2
    body = {
        "from": origin_json(ball),
        "status": "bounded",
        "point": ball.points[0].to_json(),
        "distance_squared": to_json(size),
        "upper": sqp.rule.as_multipliers(1 + distance / radius),
    }
    return FarthestResult(
        optimum.balls,
        make_certificate(optimum.balls, "farthest", body, least_format=_FORMAT),
        "bounded",
        optimum.method,
        ball.center,
        limit=limit,
        distance_squared=ball.radius_squared,
        bounds=(ball.radius_squared, real(size)),
        _point=ball.points[0],
    )
