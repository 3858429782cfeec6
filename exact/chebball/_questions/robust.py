"""The smallest ball around the points that lie in all but at most K of the balls."""

from dataclasses import replace
from functools import partial

from flint import fmpq

from chebball._balls import Balls, exact, require_rational
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._corners.findings import Bounded, Empty, Finding
from chebball._corners.goal import Goal
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.geometry.spheres import RationalBall
from chebball._outcome import Outcome
from chebball._questions.center import bounded_result
from chebball._questions.methods import refuse_format
from chebball._questions.results import CenterResult, make_certificate
from chebball._robust.search import search

_CLAIM, _METHOD = "robust_center", "parts"


def find_robust_center(balls: Balls, wrong: int, goal: Goal, budget: Budget) -> Outcome[CenterResult]:
    """For 0 < K < p and a positive gap."""
    require_rational(balls, "solve with wrong ranges")
    refuse_format(balls, goal)
    outcome = search(Lift.of_balls(balls), exact(balls).radii_squared, wrong, goal, budget)
    return outcome.then(partial(_result, balls, wrong, goal.gap))


def _result(balls: Balls, wrong: int, gap: fmpq | None, finding: Finding) -> CenterResult:
    if isinstance(finding, Empty):
        certificate = make_certificate(balls, _CLAIM, {"status": "empty", "wrong": wrong, "upper": finding.rule})
        return CenterResult(balls, certificate, "empty", _METHOD, wrong=wrong)
    assert isinstance(finding, Bounded) and isinstance(finding.upper.target, RationalBall)
    result = bounded_result(balls, _METHOD, gap, finding, _CLAIM, {"wrong": wrong})
    return replace(result, wrong=wrong, wrong_balls=_apart_from(balls, finding.upper.target))


def _apart_from(balls: Balls, answer: RationalBall) -> tuple[int, ...]:
    """The balls with |a − z| > r + √ρ, and the rings whose hole has r > |a − z| + √ρ."""
    center, size, given = answer.rational_center, answer.size.rational_part, exact(balls)

    def exceeds_sum(square: Number, first: Number) -> bool:
        """Whether √square > √first + √ρ."""
        excess = square - first - size
        return excess > 0 and excess * excess > 4 * first * size

    distances = [distance_squared(a, center) for a in given.centers]
    apart = {ball for ball, distance in enumerate(distances) if exceeds_sum(distance, given.radii_squared[ball])}
    apart.update(ball for ball in given.holes if exceeds_sum(given.inner_radii_squared[ball], distances[ball]))
    return tuple(sorted(apart))
