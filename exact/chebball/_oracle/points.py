"""How feasible a claimed farthest point is, and how far from the farthest."""

from collections.abc import Iterable
from dataclasses import dataclass

from chebball._balls import Balls, exact
from chebball._budget import Budget
from chebball._numbers.linear import distance_squared
from chebball._numbers.rationals import Vector, to_vector
from chebball._numbers.real import Real, lazy, real
from chebball._numbers.surd import Surd
from chebball._questions.farthest import find_farthest
from chebball._questions.methods import require_balls
from chebball._questions.results import Certified, FarthestResult


@dataclass(frozen=True, eq=False, repr=False)
class CertifyFarthestResult(Certified):
    """A claimed farthest point beside the true one. The certificate is that of `farthest`."""

    violation: Real
    """How far the point is outside the ball that it misses most, so a lower bound on its distance to them all."""
    violated: int | None
    """That ball."""
    distance_squared: Real
    gap: tuple[Real, Real] | None
    """Bounds on the largest squared distance minus the point's. They are equal unless a limit ended the run.

    An infeasible point can have a negative gap. With an empty intersection there is none.
    """
    farthest: FarthestResult

    @property
    def feasible(self) -> bool:
        return self.violated is None

    @property
    def optimal(self) -> bool | None:
        if not self.feasible or self.gap is None or self.gap[0] > 0:
            return False
        return True if self.gap[1] == 0 else None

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
) -> CertifyFarthestResult:
    """Judge the claim that `point` is the point of the intersection that is farthest from `origin`."""
    dimension = require_balls(balls).dimension
    start, claimed = to_vector(origin, "the origin", dimension), to_vector(point, "the point", dimension)
    farthest = find_farthest(balls, start, "auto", Budget(time_limit, memory_limit))
    violation, violated = _worst_violation(balls, claimed)
    distance = distance_squared(claimed, start)
    gap = None
    if farthest.bounds is not None:
        lower, upper = (lazy(bound).expand() - distance for bound in farthest.bounds)
        if violated is None:  # the claimed point may be better than any that the search had time for
            lower = max(lower, Surd())
        gap = real(lower), real(upper)
    return CertifyFarthestResult(balls, farthest.certificate, real(violation), violated, real(distance), gap, farthest)
