"""Does a claimed ball contain the intersection, and how near is it to the smallest one?"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Protocol, TypeVar

from flint import arb, fmpq

from chebball._balls import Balls
from chebball._budget import Budget, Limit
from chebball._corners.goal import EXACT, Goal
from chebball._errors import CheckError, UndecidedError
from chebball._numbers.arithmetic.rationals import to_fraction, to_json
from chebball._numbers.real import Real, lazy, real, sqrt
from chebball._numbers.text.inputs import to_public
from chebball._outcome import Outcome
from chebball._questions.agreement import Inner, Statement, Uncovered, exceeds, formula, from_zero, root
from chebball._questions.center import find_center
from chebball._questions.claims import Claim, Standard
from chebball._questions.farthest import find_farthest
from chebball._questions.methods import require_balls
from chebball._questions.results import (
    CenterResult,
    Certified,
    FarthestResult,
    exact_ball,
    exact_point,
    inner_claim,
    outer_certificate,
    require_claim,
)
from chebball._questions.witness import find_witness

_Result = TypeVar("_Result", bound=Certified)
_MOST_DIGITS_FOR_A_NEAR_TIE = 2000


class Ask(Protocol):
    """Puts a question under the run's budget. It may check the answer, and fall back on bounds."""

    def __call__(self, question: Callable[[Budget], Outcome[_Result]], /) -> _Result: ...


@dataclass(frozen=True, eq=False, repr=False)
class Containment(Certified):
    """The half of a verdict that needs no optimum."""

    encloses: bool | None
    """Whether the ball, exactly as given, contains the intersection."""
    within_tolerance: bool | None
    """Whether it does with 1 + `tolerance` times its radius."""
    witness: tuple[Fraction | Real, ...] | None
    """A point in every ball and outside the claimed one. If even the widened ball fails, it is outside that too."""
    farthest: FarthestResult
    """The farthest point from the claimed center."""
    limit: Limit | None
    """What ended a search early, if anything did. The verdict may be proved all the same."""
    _claim: Claim
    _standard: Standard

    @property
    def center(self) -> tuple[Real, ...]:
        """The center of the claimed ball, exactly as it was read."""
        return tuple(map(real, self._claim.center))

    @property
    def radius_squared(self) -> Real:
        """The squared radius of the claimed ball."""
        return real(self._claim.radius_squared)

    @property
    def tolerance(self) -> Fraction:
        """The `tolerance` that was asked for."""
        return to_fraction(self._standard.tolerance)

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "enclosure")
        judged, reach = statement["judged"], from_zero(statement["farthest"].get("distance_squared"))
        widened, within_tolerance = self._standard.widened(self._claim), None
        if reach is None or exceeds(reach[1], widened) <= 0:
            within_tolerance = True
        elif exceeds(reach[0], widened) > 0:
            within_tolerance = False
        return {
            "center": judged["center"],
            "radius_squared": judged["radius_squared"],
            "tolerance": self._standard.tolerance,
            "encloses": statement["encloses"],
            "within_tolerance": within_tolerance,
            "witness": statement.get("witness"),
            "farthest": Inner("farthest", statement["farthest"]),
            "limit": Uncovered(),
        }


@dataclass(frozen=True, eq=False, repr=False)
class CertifyResult(Containment):
    """The verdict on a claimed ball. It is true when the ball is `accepted`.

    What a `limit` left undecided is None, and then `farthest.bounds` and `optimum.bounds` say what is proved.
    """

    near_optimal: bool | None
    """Whether the radius is at most 1 + `optimal_within` times the optimum. None if that was not asked."""
    optimum: CenterResult
    """The smallest ball, as `solve` gives it."""

    @property
    def optimal_within(self) -> Fraction | None:
        """The `optimal_within` that was asked for."""
        return None if self._standard.optimal_within is None else to_fraction(self._standard.optimal_within)

    @property
    def accepted(self) -> bool | None:
        """Whether the ball is `within_tolerance` and, if that was asked, `near_optimal`."""
        parts = [self.within_tolerance, True if self.optimal_within is None else self.near_optimal]
        return False if False in parts else None if None in parts else True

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
        return sqrt(ball.distance_squared(self._claim.center))

    def _implied(self, statement: Statement) -> dict[str, object]:
        implied, farthest, optimum = super()._implied(statement), statement["farthest"], statement["optimum"]
        if optimum is None:
            raise CheckError("the certificate proves another answer: it has no optimum")
        reach, least = from_zero(farthest.get("distance_squared")), from_zero(optimum.get("radius_squared"))
        near_optimal = None
        if (wanted := self._standard.shrunk(self._claim)) is not None:
            if reach is None or least is None:
                near_optimal = wanted == 0
            elif exceeds(least[0], wanted) >= 0:
                near_optimal = True
            elif min(exceeds(least[1], wanted), exceeds(reach[1], wanted)) < 0:
                near_optimal = False
        if self.near_optimal is None and self.limit == "roots":  # to leave a tie open claims nothing
            near_optimal = None
        parts = [implied["within_tolerance"], wanted is None or near_optimal]
        has_point = bool(farthest.get("point") or optimum.get("support"))
        has_farthest, has_optimum = (claim["status"] in ("optimal", "point") for claim in (farthest, optimum))
        return implied | {
            "optimal_within": self._standard.optimal_within,
            "near_optimal": near_optimal,
            "accepted": False if False in parts else None if None in parts else True,
            "optimum": Inner("center", optimum),
            "empty": False if has_point else True if reach is None or least is None else None,
            "needed_radius": root(reach[1]) if reach and has_farthest else None,
            "optimal_radius": root(least[1]) if least and has_optimum else None,
            "center_distance": formula(self._distance_from_center, *optimum["center"]) if has_optimum else None,
        }

    def _distance_from_center(self, *point: arb) -> arb:
        offsets = (x - lazy(at).enclose() for x, at in zip(point, self._claim.center))
        return sum((offset * offset for offset in offsets), arb(0)).nonnegative_part().sqrt()

    def __bool__(self) -> bool:
        return self.accepted is True

    def _summary(self) -> dict[str, object]:
        return {
            "accepted": str(self.accepted),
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
) -> CertifyResult:
    """Decide exactly whether a ball contains the intersection of the balls, with a certificate either way.

    The claimed ball has the `center`, and either the `radius` or the `radius_squared`. It is accepted when
    1 + `tolerance` times its radius encloses and, if `optimal_within` is given, its radius is at most
    1 + `optimal_within` times the optimum.

    The other arguments are those of `solve`. The verdict comes first: after a limit, it is still given wherever the
    bounds so far decide it.
    """
    claim = Claim.read(require_balls(balls).dimension, center, radius, radius_squared)
    standard, budget = Standard.read(tolerance, optimal_within), Budget(time_limit, memory_limit)

    def ask(question: Callable[[Budget], Outcome[_Result]], /) -> _Result:
        return question(budget).result

    return find_verdict(balls, claim, standard, ask, goal=Goal.read(None, certificate_format))


def find_verdict(
    balls: Balls, claim: Claim, standard: Standard, ask: Ask, digits: int = 20, goal: Goal = EXACT
) -> CertifyResult:
    balls, claim = claim.beside(balls)
    least_optimum = standard.shrunk(claim)
    if least_optimum is not None:  # should a tie have too many roots, the bounds still tell the claim from the optimum
        digits = max(digits, min(20 + least_optimum.p.height_bits() // 3, _MOST_DIGITS_FOR_A_NEAR_TIE))

    # Either search may take all the time that there is. So where the verdict needs both, the farthest point stops as
    # soon as the ball is known to enclose, and is taken up again after the optimum.
    containment_to = partial(_find_containment, balls, claim, standard)
    first_goal = goal if least_optimum is None else replace(goal, enough=standard.widened(claim))
    containment = ask(partial(containment_to, first_goal))
    optimum = ask(lambda budget: find_center(balls, "auto", budget, digits, goal))
    if containment.limit == "gap":
        containment = _tighter(containment, ask(partial(containment_to, goal)))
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


def _is_within(farthest: FarthestResult, radius_squared: fmpq) -> bool | None:
    if farthest.bounds is None or farthest.bounds[1] <= radius_squared:
        return True
    return False if farthest.bounds[0] > radius_squared else None


def _judge(farthest: FarthestResult, claim: Claim, standard: Standard) -> Containment:
    encloses = _is_within(farthest, claim.radius_squared)
    within_tolerance = _is_within(farthest, standard.widened(claim))
    witness = None
    if encloses is False and (outside := exact_point(farthest)) is not None:
        refuted = standard.widened(claim) if within_tolerance is False else claim.radius_squared
        witness = find_witness(farthest.balls, outside, claim.center, refuted)
    body = {
        "center": list(map(to_json, claim.center)),
        "radius_squared": to_json(claim.radius_squared),
        "encloses": encloses,
        "witness": witness and list(map(to_json, witness)),
        "farthest": inner_claim(farthest.certificate),
        "optimum": None,
    }
    certificate = outer_certificate(farthest.certificate, "enclosure", body)
    shown = None if witness is None else tuple(map(to_public, witness))
    return Containment(
        farthest.balls, certificate, encloses, within_tolerance, shown, farthest, farthest.limit, claim, standard
    )


def _reaches(optimum: CenterResult, farthest: FarthestResult, least: fmpq) -> bool | None:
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
        certificate=containment.certificate | {"format": version, "optimum": inner_claim(optimum.certificate)},
        limit=containment.limit or optimum.limit or ("roots" if is_stuck_on_a_tie else None),
    )
    return CertifyResult(**vars(whole), near_optimal=near_optimal, optimum=optimum)
