"""Does a claimed ball contain the intersection, and how near is it to the smallest one?"""

import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Protocol, TypeVar

from chebball._balls import Balls, exact, with_numbers
from chebball._budget import Budget, Limit
from chebball._corners.goal import EXACT, Goal
from chebball._errors import CheckError, UndecidedError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.intervals import narrowed, precisions
from chebball._numbers.arithmetic.rationals import Vector, to_rational
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Circumball
from chebball._numbers.real import Real, bounds, lazy, real, sqrt
from chebball._outcome import Outcome
from chebball._questions.agreement import Inner, Statement, Uncovered, distance, exceeds, from_zero, root
from chebball._questions.center import find_center
from chebball._questions.claims import Claim, Standard
from chebball._questions.farthest import find_farthest
from chebball._questions.methods import require_balls
from chebball._questions.origins import limited_algebra
from chebball._questions.own_center import bounded_reach, is_own, may_be_own, own_reach
from chebball._questions.results import (
    CenterResult,
    Certified,
    FarthestResult,
    exact_ball,
    exact_point,
    fraction_if_rational,
    inner_claim,
    outer_certificate,
    require_claim,
    to_reals,
)
from chebball._questions.verdict import Verdict
from chebball._questions.witness import find_witness
from chebball._workers.crew import Crew

_Result = TypeVar("_Result", bound=Certified)
_MOST_DIGITS_FOR_A_NEAR_TIE = 2000
_ONLY_POINTS = (
    "the ball is accepted only because the intersection is empty: every radius is 0. "
    "To judge a ball around these points, use certify_miniball"
)


class Ask(Protocol):
    """Puts a question under the run's budget. It may check the answer, and fall back on bounds."""

    def __call__(self, question: Callable[[Budget], Outcome[_Result]], /) -> _Result: ...


@dataclass(frozen=True, eq=False, repr=False)
class Containment(Verdict):
    """The half of a verdict that needs no optimum."""

    farthest: FarthestResult
    """The farthest point from the claimed center."""
    limit: Limit | None
    """What ended a search early, if anything did. The verdict may be proved all the same."""

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "enclosure")
        judged, reach = statement["judged"], from_zero(statement["farthest"].get("distance_squared"))
        widened, within_tolerance = self._standard.widened(self._claim), None
        if statement["encloses"] or (statement["encloses"] is False and not self._standard.tolerance):
            within_tolerance = statement["encloses"]
        elif reach is None or exceeds(reach[1], widened) <= 0:
            within_tolerance = True
        elif exceeds(reach[0], widened) > 0:
            within_tolerance = False
        return self._implied_by(within_tolerance, self._implied_nearness(statement)) | {
            "center": judged["center"],
            "radius_squared": judged["radius_squared"],
            "encloses": statement["encloses"],
            "witness": statement.get("witness"),
            "farthest": Inner("farthest", statement["farthest"]),
            "limit": Uncovered(),
        }

    def _implied_nearness(self, statement: Statement) -> bool | None:
        return None


@dataclass(frozen=True, eq=False, repr=False)
class CertifyResult(Containment):
    """The verdict on a claimed ball. It is true when the ball is `accepted`.

    What a `limit` left undecided is None, and then `farthest.bounds` and `optimum.bounds` say what is proved.
    """

    optimum: CenterResult
    """The smallest ball, as `solve` gives it."""

    @property
    def empty(self) -> bool | None:
        """Whether the intersection is empty. It then lies in every ball, which is hardly what a claim means to say."""
        if self.farthest.point is not None or self.optimum.support:
            return False
        return True if "empty" in (self.farthest.status, self.optimum.status) else None

    @property
    def needed_radius(self) -> Real | None:
        """The least radius with which the claimed center encloses."""
        return None if self.farthest.limit else self.farthest.distance

    @property
    def optimal_radius(self) -> Real | None:
        """The radius of the smallest ball."""
        return None if self.optimum.limit else self.optimum.radius

    @property
    def center_distance(self) -> Real | None:
        """From the claimed center to the true one."""
        if self.optimum.limit or (ball := exact_ball(self.optimum)) is None:
            return None
        center = self._claim.center
        return real(0) if isinstance(center, Circumball) else sqrt(ball.distance_squared(center))

    def _implied_nearness(self, statement: Statement) -> bool | None:
        farthest, optimum = statement["farthest"], statement["optimum"]
        if optimum is None:
            raise CheckError("the certificate proves another answer: it has no optimum")
        reach, least = from_zero(farthest.get("distance_squared")), from_zero(optimum.get("radius_squared"))
        wanted = self._standard.shrunk(self._claim)
        if wanted is None or (
            self.near_optimal is None and self.limit == "roots"
        ):  # to leave a tie open claims nothing
            return None
        if reach is None or least is None:
            return wanted == 0
        if self._claims_the_optimum_itself() or exceeds(least[0], wanted) >= 0:
            return True
        return False if min(exceeds(least[1], wanted), exceeds(reach[1], wanted)) < 0 else None

    def _claims_the_optimum_itself(self) -> bool:
        """Whether the certificate writes both balls by the same points. Intervals would take long over that tie."""
        support = (self.certificate["optimum"].get("lower") or {}).get("points")
        claimed = self.certificate["center"], self.certificate["radius_squared"]
        is_optimal = self.certificate["optimum"]["status"] == "optimal"
        return bool(is_optimal and support and claimed == ({"circumcenter": support}, {"through": support[0]}))

    def _implied(self, statement: Statement) -> dict[str, object]:
        implied, farthest, optimum = super()._implied(statement), statement["farthest"], statement["optimum"]
        reach, least = from_zero(farthest.get("distance_squared")), from_zero(optimum.get("radius_squared"))
        has_point = bool(farthest.get("point") or optimum.get("support"))
        has_farthest, has_optimum = (claim["status"] in ("optimal", "point") for claim in (farthest, optimum))
        return implied | {
            "optimum": Inner("center", optimum),
            "empty": False if has_point else True if reach is None or least is None else None,
            "needed_radius": root(reach[1]) if reach and has_farthest else None,
            "optimal_radius": root(least[1]) if least and has_optimum else None,
            "center_distance": distance(optimum["center"], statement["judged"]["center"]) if has_optimum else None,
        }

    def _summary(self) -> dict[str, object]:
        return {
            "accepted": "True, but only because the intersection is empty"
            if self and self.empty
            else str(self.accepted),
            "encloses": str(self.encloses),
            "empty": self.empty or None,
            "witness": self.witness,
            "needed_radius": self.needed_radius,
            "optimal_radius": self.optimal_radius,
            "limit": self.limit,
        }


def certify(
    balls: Balls,
    center: Iterable[object],
    radius: object = None,
    *,
    radius_squared: object = None,
    tolerance: object = 0,
    optimal_within: object = None,
    time_limit: object = None,
    memory_limit: object = None,
    certificate_format: int | None = None,
    jobs: int = 1,
) -> CertifyResult:
    """Decide exactly whether a ball contains the intersection of the balls, with a certificate either way.

    The claimed ball has the `center`, and either the `radius` or the `radius_squared`. It is accepted when
    1 + `tolerance` times its radius encloses and, if `optimal_within` is given, its radius is at most
    1 + `optimal_within` times the optimum. The center and the radius may be those that `solve` gave for these balls.

    The other arguments are those of `solve`. The verdict comes first: after a limit, it is still given wherever the
    bounds so far decide it.
    """
    standard, budget = Standard.read(tolerance, optimal_within), Budget(time_limit, memory_limit, crew=Crew.read(jobs))
    with limited_algebra(budget):
        claim = Claim.read(require_balls(balls).dimension, center, radius, radius_squared)

    def ask(question: Callable[[Budget], Outcome[_Result]], /) -> _Result:
        return question(budget).result

    result = find_verdict(balls, claim, standard, budget, ask, goal=Goal.read(None, certificate_format))
    if result and result.empty and not any(exact(balls).radii_squared):
        warnings.warn(_ONLY_POINTS, stacklevel=2)
    return result


def find_verdict(
    balls: Balls, claim: Claim, standard: Standard, budget: Budget, ask: Ask, digits: int = 20, goal: Goal = EXACT
) -> CertifyResult:
    if (own := _verdict_about_own_center(balls, claim, standard, ask, digits, goal)) is not None:
        return own
    with limited_algebra(budget):
        balls, claim = claim.beside(balls)
    assert claim.size is not None
    is_judged_for_size = standard.optimal_within is not None
    if is_judged_for_size:  # should a tie have too many roots, the bounds still tell the claim from the optimum
        bits = claim.size.p.height_bits() + 2 * to_rational(standard.optimal_within).height_bits()
        digits = max(digits, min(20 + bits // 3, _MOST_DIGITS_FOR_A_NEAR_TIE))

    # Either search may take all the time that there is. So where the verdict needs both, the farthest point stops as
    # soon as the ball is known to enclose, and is taken up again after the optimum.
    containment_to = partial(_find_containment, balls, claim, standard)
    first_goal = replace(goal, enough=claim.size * standard.widening) if is_judged_for_size else goal
    containment = ask(partial(containment_to, first_goal))
    optimum = ask(lambda budget: find_center(balls, "auto", budget, digits, goal))
    if containment.limit == "gap":
        containment = _tighter(containment, ask(partial(containment_to, goal)))
    return _with_optimum(containment, optimum, claim, standard)


def _verdict_about_own_center(
    balls: Balls, claim: Claim, standard: Standard, ask: Ask, digits: int, goal: Goal
) -> CertifyResult | None:
    """None unless the claimed center is that of the optimum, and the radius needs no larger field."""
    ball = claim.center
    if not isinstance(ball, Circumball) or not may_be_own(balls, ball, goal):
        return None
    if claim.size is not None:
        extended, (size,) = with_numbers(balls, (claim.size,))
        if exact(extended).field != exact(balls).field:
            return None
        claim = replace(claim, size=size)
    optimum = ask(lambda budget: find_center(balls, "auto", budget, digits, goal))
    if not is_own(optimum, ball):
        return None
    outcome = Outcome(own_reach(ball, optimum), None if optimum.limit else partial(bounded_reach, ball, optimum))
    containment = ask(lambda _: outcome.then(lambda found: _judge(found, claim, standard)))
    return _with_optimum(containment, optimum, claim, standard)


def _find_containment(
    balls: Balls, claim: Claim, standard: Standard, goal: Goal, budget: Budget
) -> Outcome[Containment]:
    return find_farthest(balls, claim.center, "auto", budget, goal).then(lambda found: _judge(found, claim, standard))


def _tighter(earlier: Containment, later: Containment) -> Containment:
    """The later search may have had no time to get as far as the earlier one."""
    before, after = earlier.farthest.bounds, later.farthest.bounds
    if before is None or after is None or after[1] <= before[1]:
        return later
    return replace(earlier, limit=later.limit, farthest=replace(earlier.farthest, limit=later.limit))


def _is_within(farthest: FarthestResult, radius_squared: Real) -> bool | None:
    if farthest.bounds is None or farthest.bounds[1] <= radius_squared:
        return True
    return False if farthest.bounds[0] > radius_squared else None


def _plain_ball_between(claim: Claim, size: Real, outside: Point) -> tuple[Vector, Number]:
    """A ball in the problem's field that holds the one of this size about the claimed center, but not the point."""
    if not isinstance(claim.center, Circumball):
        return claim.center, lazy(size).expand().rational_part
    for bits in precisions(first=64):
        unit = bounds(sqrt(claim.center.radius_squared), 8)[0] / 2**bits
        center = tuple(narrowed(lazy(coordinate).enclose, unit)[0] for coordinate in claim.coordinates)
        radius = bounds(sqrt(size), bits)[1] + len(center) * unit
        if outside.distance_squared(center) > radius * radius:
            break
    return center, radius * radius


def _judge(farthest: FarthestResult, claim: Claim, standard: Standard) -> Containment:
    encloses = _is_within(farthest, claim.radius_squared)
    within_tolerance = _is_within(farthest, standard.widened(claim))
    witness = None
    if encloses is False and (outside := exact_point(farthest)) is not None:
        refuted = standard.widened(claim) if within_tolerance is False else claim.radius_squared
        witness = find_witness(farthest.balls, outside, *_plain_ball_between(claim, refuted, outside))
    body = {
        **claim.to_json(),
        "encloses": encloses,
        "witness": witness and witness.to_json(),
        "farthest": inner_claim(farthest.certificate),
        "optimum": None,
    }
    certificate = outer_certificate(farthest.certificate, "enclosure", body)
    shown = None if witness is None else tuple(map(fraction_if_rational, to_reals(witness)))
    return Containment(
        farthest.balls, certificate, encloses, within_tolerance, None, shown, claim, standard, farthest, farthest.limit
    )


def _reaches(optimum: CenterResult, farthest: FarthestResult, least: Real) -> bool | None:
    """Whether v ≥ least. The radius 0 encloses the empty set, and no center needs less than v."""
    if optimum.bounds is None or farthest.bounds is None:
        return least == 0
    try:
        if optimum.bounds[0] >= least:
            return True
        return False if optimum.bounds[1] < least or farthest.bounds[1] < least else None
    except UndecidedError:
        return None


def _with_optimum(containment: Containment, optimum: CenterResult, claim: Claim, standard: Standard) -> CertifyResult:
    least = standard.shrunk(claim)
    near_optimal = None if least is None else _reaches(optimum, containment.farthest, least)
    is_stuck_on_a_tie = least is not None and near_optimal is None
    version = max(containment.certificate["format"], optimum.certificate["format"])
    whole = replace(
        containment,
        near_optimal=near_optimal,
        certificate=containment.certificate | {"format": version, "optimum": inner_claim(optimum.certificate)},
        limit=containment.limit or optimum.limit or ("roots" if is_stuck_on_a_tie else None),
    )
    return CertifyResult(**vars(whole), optimum=optimum)
