"""The smallest ball around the points that lie in all but at most K of the balls."""

from functools import partial

from flint import fmpq

from chebball._balls import Balls, exact, require_rational
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._numbers.real import real
from chebball._questions.results import CenterResult, make_certificate
from chebball._robust.parts import Target
from chebball._robust.search import Answer, search


def find_robust_center(balls: Balls, wrong: int, gap: fmpq, budget: Budget) -> CenterResult:
    """For 0 < K < p and a positive gap."""
    require_rational(balls, "solve with wrong ranges")
    ask = partial(search, Lift.of_balls(balls), exact(balls).radii_squared, wrong, gap)
    answer = ask(budget)
    budget.finish_fallback(ask, partial(_result, balls, wrong))
    return _result(balls, wrong, answer)


def _result(balls: Balls, wrong: int, answer: Answer) -> CenterResult:
    target, upper, spread, limit = answer
    if target.size < 0:
        certificate = make_certificate(balls, "robust_center", {"status": "empty", "wrong": wrong, "upper": upper})
        return CenterResult(balls, certificate, "empty", "parts", wrong=wrong)
    ball = RationalBall(Point.of(target.center), target.size)
    body = {"status": "bounded", "wrong": wrong, **ball.to_json(), "upper": upper, "lower": spread}
    return CenterResult(
        balls,
        make_certificate(balls, "robust_center", body),
        "bounded",
        "parts",
        limit=limit,
        wrong=wrong,
        wrong_balls=_apart_from(balls, target),
        _ball=ball,
        _lower=real(0 if spread is None else spread.value),
        _support=[] if spread is None else list(map(Point.of, spread.points)),
    )


def _apart_from(balls: Balls, target: Target) -> tuple[int, ...]:
    """The balls with |a − z| > r + √ρ."""
    given = enumerate(zip(exact(balls).centers, exact(balls).radii_squared))
    excesses = ((ball, distance_squared(a, target.center) - r2 - target.size, r2) for ball, (a, r2) in given)
    return tuple(ball for ball, excess, r2 in excesses if excess > 0 and excess * excess > 4 * r2 * target.size)
