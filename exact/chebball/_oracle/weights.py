"""How feasible claimed weights of (SQP) are, and how far from optimal."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpq

from chebball._balls import Balls, exact, require_only_balls, require_rational
from chebball._convex.lift import Lift, lifted
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._errors import CheckError, InputError
from chebball._numbers.arithmetic.linear import distance_squared, dot
from chebball._numbers.arithmetic.rationals import Rationals, to_fraction, to_items, to_json, to_vector
from chebball._numbers.real import Real, real
from chebball._questions.agreement import (
    Statement,
    Uncovered,
)
from chebball._questions.methods import require_balls
from chebball._questions.results import Certified, make_certificate, require_claim


@dataclass(frozen=True, eq=False, repr=False)
class CertifyWeightsResult(Certified):
    """Claimed weights beside the optimal ones. It is true when they are `optimal`.

    Floats are seldom exactly in the simplex, so `weights` are the claimed ones with each negative one set to zero,
    divided by their sum. The certificate proves that the ball of `center` and the squared radius `value` contains the
    intersection or, if `value` is negative, that the intersection is empty.
    """

    violation: Real
    """The larger of |Σλ − 1| and the size of the most negative weight."""
    weights: tuple[Fraction, ...]
    """The repaired weights, one for each ball."""
    center: tuple[Real, ...]
    """The mean of the centers under them."""
    value: Real
    """Their value in (SQP)."""
    optimal_value: Real
    """The least value of any weights. The certificate does not cover it; that of `relax` does."""
    gap: Real
    """`value` − `optimal_value`. It also bounds the squared distance from `center` to the optimal one."""
    _claimed: Rationals

    @property
    def feasible(self) -> bool:
        """Whether the claimed weights are exactly in the simplex."""
        return self.violation == 0

    @property
    def optimal(self) -> bool:
        """Whether they solve (SQP) exactly."""
        return self.feasible and self.gap == 0

    def _implied(self, statement: Statement) -> dict[str, object]:
        """The statement does not give the weights, but they are the ones that the checker was given."""
        require_claim(statement, "center")
        stated = self.certificate.get("weights") or self.certificate.get("upper")
        weights = _repaired(self._claimed)
        ball, optimum = _ball_of(self.balls, weights), solve_sqp(Lift.of_balls(self.balls)).value
        if stated not in (ball.rule.fields(), ball.rule.as_multipliers().to_json()):
            raise CheckError("the certificate proves another answer: it has other weights")
        is_empty, violation = statement["status"] == "empty", _violation(self._claimed)
        return {
            "weights": weights,
            "center": ball.center if is_empty else statement["center"],
            "value": ball.value if is_empty else statement["radius_squared"][1],
            "violation": Uncovered(violation),
            "feasible": Uncovered(not violation),
            "optimal_value": Uncovered(optimum),
            "gap": Uncovered(ball.value - optimum),
            "optimal": Uncovered(not violation and ball.value == optimum),
        }

    def __bool__(self) -> bool:
        return self.optimal

    def _summary(self) -> dict[str, object]:
        shown = {"violation": self.violation or None, "value": self.value, "gap": self.gap}
        return {"feasible": self.feasible, "optimal": self.optimal, **shown}


def _violation(claimed: Rationals) -> fmpq:
    return max(abs(sum(claimed, fmpq(-1))), -min(claimed))


def _repaired(claimed: Rationals) -> Rationals:
    clipped = [max(weight, fmpq(0)) for weight in claimed]
    if not (total := sum(clipped, fmpq(0))):
        raise InputError("no weight is positive, so the weights give no ball")
    return tuple(weight / total for weight in clipped)


def _ball_of(balls: Balls, weights: Rationals) -> Sqp:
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
    require_only_balls(require_rational(require_balls(balls), "certify_weights"), "certify_weights")
    if len(items) != len(balls):
        raise InputError(f"there are {len(balls)} balls but {len(items)} weights")
    claimed = to_vector(items, "the weights", len(balls))
    repaired = _repaired(claimed)
    ball = _ball_of(balls, repaired)
    optimum = solve_sqp(Lift.of_balls(balls)).value
    return CertifyWeightsResult(
        balls,
        make_certificate(balls, "center", weights_claim(ball)),
        violation=real(_violation(claimed)),
        weights=tuple(map(to_fraction, repaired)),
        center=tuple(map(real, ball.center)),
        value=real(ball.value),
        optimal_value=real(optimum),
        gap=real(ball.value - optimum),
        _claimed=claimed,
    )
