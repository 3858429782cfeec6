"""Does a claimed ball contain the intersection, and how near is it to the smallest one?"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, Protocol, TypeVar

from flint import fmpq

from chebball._balls import Balls
from chebball._budget import Budget, Limit
from chebball._errors import UndecidedError
from chebball._numbers.rationals import to_fraction, to_json
from chebball._numbers.real import Real
from chebball._oracle.claims import Claim, Standard
from chebball._oracle.reach import Reach
from chebball._oracle.witness import find_witness
from chebball._questions.center import find_center
from chebball._questions.methods import require_balls
from chebball._questions.results import CenterResult, Certified, FarthestResult, make_certificate

_Result = TypeVar("_Result", bound=Certified)
_MOST_DIGITS_FOR_A_NEAR_TIE = 2000


class Ask(Protocol):
    """Puts a question under the run's budget. It may check the answer, and may put the question again."""

    def __call__(self, question: Callable[[Budget], _Result], /) -> _Result: ...


@dataclass(frozen=True, eq=False, repr=False)
class _Enclosure(Certified):
    """The half of a verdict that needs no optimum."""

    encloses: bool | None
    """Whether the ball, exactly as given, contains the intersection."""
    within_tolerance: bool | None
    """Whether it does with 1 + tolerance times its radius."""
    witness: tuple[Fraction, ...] | None
    """A point in every ball and outside the claimed one. If even the widened ball fails, it is outside that too."""
    farthest: FarthestResult
    limit: Limit | None
    _claim: Claim
    _standard: Standard


@dataclass(frozen=True, eq=False, repr=False)
class CertifyResult(_Enclosure):
    """The verdict on a claimed ball. It is true when the ball is `accepted`.

    What a `limit` left undecided is None, and then `farthest.bounds` and `optimum.bounds` say what is proved.
    """

    near_optimal: bool | None
    """Whether the radius is at most 1 + optimal_within times the optimum. None if that was not asked."""
    optimum: CenterResult

    @property
    def accepted(self) -> bool | None:
        parts = [self.within_tolerance, True if self._standard.optimal_within is None else self.near_optimal]
        return False if False in parts else None if None in parts else True

    @property
    def empty(self) -> bool | None:
        """An empty intersection lies in every ball, which is hardly what a claim means to say."""
        if self.farthest.point is not None or self.optimum.support:
            return False
        return True if "empty" in (self.farthest.status, self.optimum.status) else None

    @property
    def needed_radius(self) -> Real | None:
        """The least radius with which the claimed center encloses."""
        return None if self.farthest.limit else self.farthest.distance

    @property
    def optimal_radius(self) -> Real | None:
        return None if self.optimum.limit else self.optimum.radius

    @property
    def center_distance(self) -> Real | None:
        """From the claimed center to the true one."""
        if self.optimum.limit or self.optimum._ball is None:
            return None
        return self.optimum._ball.distance_squared(self._claim.center)._sqrt()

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
) -> CertifyResult:
    """Decide exactly whether a ball contains the intersection of the balls, with a certificate either way.

    The ball is accepted when 1 + `tolerance` times its radius encloses and, if `optimal_within` is given, its radius is
    at most 1 + `optimal_within` times the optimum. The limits are those of `solve`, and the verdict comes first.
    """
    claim = Claim.read(require_balls(balls).dimension, center, radius, radius_squared)
    return find_verdict(balls, claim, Standard.read(tolerance, optimal_within), under(Budget(time_limit, memory_limit)))


def under(budget: Budget) -> Ask:
    def ask(question: Callable[[Budget], _Result], /) -> _Result:
        return question(budget)

    return ask


def find_verdict(balls: Balls, claim: Claim, standard: Standard, ask: Ask, digits: int = 20) -> CertifyResult:
    """The two halves of the certificate share no condition, so checking each as it is asked checks the whole."""
    reach = Reach(balls, claim.center)
    least_optimum = standard.shrunk(claim)
    if least_optimum is not None:  # should a tie have too many roots, the bounds still tell the claim from the optimum
        digits = max(digits, min(20 + least_optimum.p.bit_length() // 3, _MOST_DIGITS_FOR_A_NEAR_TIE))

    def ask_optimum() -> CenterResult:
        return ask(lambda budget: find_center(balls, "auto", budget, digits))

    # Either search may take all the time that there is. Where the relaxation already shows that the ball encloses,
    # the verdict waits only for the optimum. Otherwise it waits for the farthest point.
    optimum = None
    if least_optimum is not None and _is_within(reach.find(Budget(time_limit=0)), standard.widened(claim)):
        optimum = ask_optimum()
    enclosure = ask(lambda budget: _judge_enclosure(reach.find(budget), claim, standard))
    return _with_optimum(enclosure, optimum or ask_optimum())


def _is_within(farthest: FarthestResult, radius_squared: fmpq) -> bool | None:
    if farthest.bounds is None or farthest.bounds[1] <= radius_squared:
        return True
    return False if farthest.bounds[0] > radius_squared else None


def _inner_claim(result: Certified) -> dict[str, Any]:
    return {
        key: value for key, value in result.certificate.items() if key not in ("format", "problem", "claim", "from")
    }


def _judge_enclosure(farthest: FarthestResult, claim: Claim, standard: Standard) -> _Enclosure:
    encloses = _is_within(farthest, claim.radius_squared)
    within_tolerance = _is_within(farthest, standard.widened(claim))
    witness = None
    if encloses is False and farthest._point is not None:
        refuted = standard.widened(claim) if within_tolerance is False else claim.radius_squared
        witness = find_witness(farthest.balls, farthest._point, claim.center, refuted)
    body = {
        "center": list(map(to_json, claim.center)),
        "radius_squared": to_json(claim.radius_squared),
        "encloses": encloses,
        "witness": witness and list(map(to_json, witness)),
        "farthest": _inner_claim(farthest),
        "optimum": None,
    }
    certificate = make_certificate(farthest.balls, "enclosure", body)
    shown = None if witness is None else tuple(map(to_fraction, witness))
    return _Enclosure(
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


def _with_optimum(enclosure: _Enclosure, optimum: CenterResult) -> CertifyResult:
    least = enclosure._standard.shrunk(enclosure._claim)
    near_optimal = None if least is None else _reaches(optimum, enclosure.farthest, least)
    is_stuck_on_a_tie = least is not None and near_optimal is None
    whole = replace(
        enclosure,
        certificate=enclosure.certificate | {"optimum": _inner_claim(optimum)},
        limit=enclosure.limit or optimum.limit or ("roots" if is_stuck_on_a_tie else None),
    )
    return CertifyResult(**vars(whole), near_optimal=near_optimal, optimum=optimum)
