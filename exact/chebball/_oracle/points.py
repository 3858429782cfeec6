"""How feasible a claimed farthest point is, and how far from the farthest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import sub
from typing import NamedTuple

from chebball._balls import Balls, exact
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._corners.goal import Goal
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import to_items
from chebball._numbers.geometry.spheres import Circumball
from chebball._numbers.real import Real, real, sqrt
from chebball._numbers.text.inputs import to_numbers
from chebball._questions.agreement import Inner, Statement, Uncovered, exceeds, formula, from_zero
from chebball._questions.farthest import find_farthest
from chebball._questions.methods import require_balls
from chebball._questions.origins import Origin, coordinates_of, limited_algebra, read_origin
from chebball._questions.results import Certified, FarthestResult, require_claim, to_reals

_ZERO = real(0)


@dataclass(frozen=True, eq=False, repr=False)
class CertifyFarthestResult(Certified):
    """A claimed farthest point beside the true one. It is true when the point is `optimal`.

    The certificate is that of `farthest`, and does not hold the claimed point. What is said of that point is plain
    exact arithmetic, which `check` repeats.
    """

    violation: Real
    """How far the point is from the ball, ring or half-space that it misses most, so a lower bound on its distance to
    the region."""
    violated: int | None
    """That ball or ring, counted from 0. The half-spaces are counted after them. None if the point misses nothing."""
    distance_squared: Real
    """From the origin to the claimed point."""
    gap: tuple[Real, Real] | None
    """Bounds on the largest squared distance minus the point's. They are equal unless a limit ended the run.

    An infeasible point can have a negative gap. With an empty intersection there is none.
    """
    farthest: FarthestResult
    """The true farthest point."""
    _origin: Origin
    _point: tuple[Real, ...]

    @property
    def feasible(self) -> bool:
        """Whether the point is in the region."""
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
        distance = _distance_squared(self._origin, self._point)
        bounds = from_zero(statement.get("distance_squared"))
        optimal: bool | None = False
        gap: tuple[object, ...] | None = None
        if bounds is not None:
            signs = [exceeds(end, distance) for end in bounds]
            if violated is None and signs[0] <= 0:
                signs[0], optimal = 0, signs[1] == 0 or None
            gap = tuple(formula(sub, end, distance) if sign else _ZERO for end, sign in zip(bounds, signs))
        return {
            "farthest": Inner("farthest", statement),
            "violation": Uncovered(violation),
            "violated": Uncovered(violated),
            "feasible": Uncovered(violated is None),
            "distance_squared": Uncovered(distance),
            "gap": gap,
            "optimal": optimal,
        }

    def __bool__(self) -> bool:
        return self.optimal is True

    def _summary(self) -> dict[str, object]:
        shown = {"violation": self.violation or None, "gap": self.gap, "limit": self.farthest.limit}
        return {"feasible": self.feasible, "optimal": str(self.optimal), **shown}


class _Violation(NamedTuple):
    distance: Real
    place: int | None


def _squared_between(point: Sequence[Real], other: Sequence[Real | Number]) -> Real:
    offsets = [a - b for a, b in zip(point, other)]
    return sum((offset * offset for offset in offsets), _ZERO)


def _distance_squared(origin: Origin, point: tuple[Real, ...]) -> Real:
    """From a circumcenter to one of its own points, that is its squared radius, with no algebra."""
    if isinstance(origin, Circumball) and any(point == to_reals(own) for own in origin.points):
        return origin.radius_squared
    return _squared_between(point, coordinates_of(origin))


def _missed_by(lift: Lift, row: int, point: Sequence[Real]) -> Real:
    """The distance from the point to the set of one row."""
    sign, pull, offset = lift.sign(row), lift.center(row), lift.offset(row)
    if not sign:
        slack = sum((x * (2 * a) for x, a in zip(point, pull)), real(offset))
        return -slack / sqrt(4 * dot(pull, pull)) if slack < 0 else _ZERO
    size, distance = real(sign * offset + dot(pull, pull)), _squared_between(point, [sign * a for a in pull])
    is_missed = distance > size if sign > 0 else distance < size
    return abs(sqrt(distance) - sqrt(size)) if is_missed else _ZERO


def _worst_violation(balls: Balls, point: Sequence[Real]) -> _Violation:
    lift, worst = Lift.of_balls(balls), _Violation(_ZERO, None)
    count, given = len(balls), exact(balls)
    places = [*range(count), *given.holes, *range(count, count + len(given.halfspaces))]
    for row in range(len(lift)):
        distance = _missed_by(lift, row, point)
        if distance is not _ZERO and distance > worst.distance:
            worst = _Violation(distance, places[row])
    return worst


def _read_point(point: object, dimension: int) -> tuple[Real, ...]:
    """The numbers of a result stay as they are."""
    items = to_items(point, "the point")
    others = to_numbers([0 if isinstance(item, Real) else item for item in items], "the point", dimension)
    return tuple(item if isinstance(item, Real) else real(other) for item, other in zip(items, others))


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
    dimension, budget = require_balls(balls).dimension, Budget(time_limit, memory_limit)
    with limited_algebra(budget):
        start, claimed = read_origin(origin, "the origin", dimension), _read_point(point, dimension)
    farthest = find_farthest(balls, start, "auto", budget, Goal.read(None, certificate_format)).result
    violation, violated = _worst_violation(balls, claimed)
    distance = _distance_squared(start, claimed)
    gap = None
    if farthest.bounds is not None:
        lower, upper = (_ZERO if bound == distance else bound - distance for bound in farthest.bounds)
        if violated is None:  # the claimed point may be better than any that the search had time for
            lower = max(lower, _ZERO)
        gap = lower, upper
    return CertifyFarthestResult(
        farthest.balls, farthest.certificate, violation, violated, distance, gap, farthest, start, claimed
    )
