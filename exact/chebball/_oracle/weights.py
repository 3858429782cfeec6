"""How feasible claimed weights of (SQP) are, and how far from optimal."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from chebball._balls import Balls, exact
from chebball._convex.lift import Lift, lifted
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._errors import InputError
from chebball._numbers.linear import distance_squared, dot
from chebball._numbers.rationals import Vector, to_fraction, to_items, to_json, to_vector
from chebball._numbers.real import Real, real
from chebball._questions.methods import require_balls
from chebball._questions.results import Certified, make_certificate


@dataclass(frozen=True, eq=False, repr=False)
class CertifyWeightsResult(Certified):
    """Claimed weights beside the optimal ones.

    Floats are seldom exactly in the simplex, so `weights` are the claimed ones with each negative one set to zero,
    divided by their sum. The certificate proves that the ball of `center` and the squared radius `value` contains the
    intersection or, if `value` is negative, that the intersection is empty.
    """

    violation: Real
    """The larger of |Σλ − 1| and the size of the most negative weight."""
    weights: tuple[Fraction, ...]
    center: tuple[Real, ...]
    value: Real
    optimal_value: Real
    gap: Real
    """`value` − `optimal_value`. It also bounds the squared distance from `center` to the optimal one."""

    @property
    def feasible(self) -> bool:
        return self.violation == 0

    @property
    def optimal(self) -> bool:
        return self.feasible and self.gap == 0

    def __bool__(self) -> bool:
        return self.optimal

    def _summary(self) -> dict[str, object]:
        shown = {"violation": self.violation or None, "value": self.value, "gap": self.gap}
        return {"feasible": self.feasible, "optimal": self.optimal, **shown}


def _ball_of(balls: Balls, weights: Vector) -> Sqp:
    support = tuple(ball for ball, weight in enumerate(weights) if weight)
    positive = tuple(weights[ball] for ball in support)
    center = tuple(dot(positive, axis) for axis in zip(*(exact(balls).centers[ball] for ball in support)))
    slacks = [
        exact(balls).radii_squared[ball] - distance_squared(exact(balls).centers[ball], center) for ball in support
    ]
    return Sqp(support, positive, lifted(center, dot(positive, slacks)))


def weights_claim(ball: Sqp) -> dict[str, Any]:
    """What any weights prove, as the keys of a `center` claim."""
    if ball.value < 0:
        return {"status": "empty", "weights": ball.rule.fields()}
    stated = {"center": list(map(to_json, ball.center)), "radius_squared": to_json(ball.value)}
    return {"status": "bounded", **stated, "lower": None, "upper": ball.rule.as_multipliers()}


def certify_weights(balls: Balls, weights: Iterable[object]) -> CertifyWeightsResult:
    """Judge the claim that `weights`, one for each ball, solve (SQP)."""
    items = to_items(weights, "the weights")
    if len(items) != len(require_balls(balls)):
        raise InputError(f"there are {len(balls)} balls but {len(items)} weights")
    claimed = to_vector(items, "the weights", len(balls))
    clipped = [max(weight, fmpq(0)) for weight in claimed]
    if not (total := sum(clipped, fmpq(0))):
        raise InputError("no weight is positive, so the weights give no ball")
    repaired = tuple(weight / total for weight in clipped)
    ball = _ball_of(balls, repaired)
    optimum = solve_sqp(Lift.of_balls(balls)).value
    return CertifyWeightsResult(
        balls,
        make_certificate(balls, "center", weights_claim(ball)),
        violation=real(max(abs(sum(claimed, fmpq(-1))), -min(claimed))),
        weights=tuple(map(to_fraction, repaired)),
        center=tuple(map(real, ball.center)),
        value=real(ball.value),
        optimal_value=real(optimum),
        gap=real(ball.value - optimum),
    )
