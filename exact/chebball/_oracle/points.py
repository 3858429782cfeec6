"""How feasible a claimed farthest point is, and how far from the farthest."""

from collections.abc import Iterable
from dataclasses import dataclass

from chebball._balls import Balls, exact, require_rational
from chebball._budget import Budget
from chebball._corners.goal import Goal
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Rationals, Vector, to_vector
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.real import Real, lazy, real
from chebball._questions.agreement import (
    Inner,
    Statement,
    Uncovered,
    exceeds,
    from_zero,
    less,
)
from chebball._questions.farthest import find_farthest
from chebball._questions.methods import require_balls
from chebball._questions.results import Certified, FarthestResult, require_claim


@dataclass(frozen=True, eq=False, repr=False)
class CertifyFarthestResult(Certified):
    """A claimed farthest point beside the true one. It is true when the point is `optimal`.

    The certificate is that of `farthest`, and does not hold the claimed point. What is said of that point is plain
    exact arithmetic, which `check` repeats.
    """

    violation: Real
    """How far the point is outside the ball that it misses most, so a lower bound on its distance to them all."""
    violated: int | None
    """That ball, counted from 0. None if the point is in every ball."""
    distance_squared: Real
    """From the origin to the claimed point."""
    gap: tuple[Real, Real] | None
    """Bounds on the largest squared distance minus the point's. They are equal unless a limit ended the run.

    An infeasible point can have a negative gap. With an empty intersection there is none.
    """
    farthest: FarthestResult
    """The true farthest point."""
    _point: Rationals

    @property
    def feasible(self) -> bool:
        """Whether the point is in every ball."""
        return self.violated is None

    @property
    def optimal(self) -> bool | None:
        """Whether it is a farthest point. None if a limit left that open."""
        if not self.feasible or self.gap is None or self.gap[0] > 0:
            return False
        return True if self.gap[1] == 0 else None

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "farthest")
        violation, violated = _worst_violation(self.balls, self._point)
        distance = distance_squared(self._point, to_vector(self.farthest.origin, "the origin"))
        bounds = from_zero(statement.get("distance_squared"))
        optimal: bool | None = False
        if bounds is not None and violated is None and exceeds(bounds[0], distance) <= 0:
            bounds, optimal = (distance, bounds[1]), exceeds(bounds[1], distance) == 0 or None
        return {
            "farthest": Inner("farthest", statement),
            "violation": Uncovered(real(violation)),
            "violated": Uncovered(violated),
            "feasible": Uncovered(violated is None),
            "distance_squared": Uncovered(distance),
            "gap": less(bounds, distance),
            "optimal": optimal,
        }

    def __bool__(self) -> bool:
        return self.optimal is True

    def _summary(self) -> dict[str, object]:
        shown = {"violation": self.violation or None, "gap": self.gap, "limit": self.farthest.limit}
        return {"feasible": self.feasible, "optimal": str(self.optimal), **shown}


def _worst_violation(balls: Balls, point: Vector) -> tuple[Surd, int | None]:
    worst, violated = Surd(), None
    for ball, (center, radius_squared) in enumerate(zip(exact(balls).centers, exact(balls).radii_squared)):
        if (distance := distance_squared(point, center)) > radius_squared:
            excess = Surd.sqrt(distance) - (Surd.sqrt(radius_squared) if radius_squared else 0)
            if excess > worst:
                worst, violated = excess, ball
    return worst, violated


def certify_farthest(
    balls: Balls,
    origin: Iterable[object],
    point: Iterable[object],
    *,
    time_limit: object = None,
    memory_limit: object = None,
    certificate_format: int | None = None,
) -> CertifyFarthestResult:
    """Judge the claim that `point` is the point of the intersection that is farthest from `origin`.

    The other arguments are those of `solve`.
    """
    dimension = require_rational(require_balls(balls), "certify_farthest").dimension
    start, claimed = to_vector(origin, "the origin", dimension), to_vector(point, "the point", dimension)
    farthest = find_farthest(
        balls, start, "auto", Budget(time_limit, memory_limit), Goal.read(None, certificate_format)
    ).result
    violation, violated = _worst_violation(balls, claimed)
    distance = distance_squared(claimed, start)
    gap = None
    if farthest.bounds is not None:
        lower, upper = (lazy(bound).expand() - distance for bound in farthest.bounds)
        if violated is None:  # the claimed point may be better than any that the search had time for
            lower = max(lower, Surd())
        gap = real(lower), real(upper)
    return CertifyFarthestResult(
        balls, farthest.certificate, real(violation), violated, real(distance), gap, farthest, claimed
    )
