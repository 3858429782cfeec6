"""One case of a solver's tests: its answer, whatever that is, against the truth."""

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from flint import fmpq

from chebball._balls import Balls
from chebball._budget import Budget, Stopped
from chebball._convex.lift import Lift
from chebball._convex.sqp import solve_sqp
from chebball._corners.sightings import Spread
from chebball._oracle.claims import Claim, Standard
from chebball._oracle.enclosure import find_verdict, under
from chebball._oracle.records import exact_texts, verdict_json
from chebball._oracle.weights import weights_claim
from chebball._oracle.witness import find_common_point
from chebball._questions.results import Certified, make_certificate
from chebball._reporting.answers import LIMITS
from chebball._reporting.checking import check_answer
from chebball._reporting.verdicts import verdict_reason

Reason: TypeAlias = Literal["missing", "malformed", "too-small", "too-large", "not-empty", "undecided"]


@dataclass(frozen=True)
class Judgement:
    """`reason` is None for a pass. `verdict` is the JSON object of `certify`, where there was a ball to judge."""

    reason: Reason | None
    message: str
    verdict: dict[str, Any] | None = None
    witness: list[str] | None = None

    @property
    def outcome(self) -> str:
        return "passed" if self.reason is None else "undecided" if self.reason == "undecided" else "failed"


@dataclass(frozen=True)
class Judge:
    """The limits hold for each case."""

    standard: Standard
    time_limit: object = None
    memory_limit: object = None
    digits: int = 20
    checks: bool = True

    def __post_init__(self) -> None:
        self._budget()  # bad limits are the caller's fault, and should not wait for a well-formed answer

    def _budget(self) -> Budget:
        return Budget(self.time_limit, self.memory_limit)

    def judge(self, balls: Balls, claim: Claim | None) -> Judgement:
        """None claims that the intersection is empty."""
        result, judgement = self._judge_emptiness(balls) if claim is None else self._judge_ball(balls, claim)
        if self.checks and result is not None and (check := check_answer(result)).verdict != "verified":
            return Judgement("undecided", f"the checker could not finish: {check.reason}")
        return judgement

    def _judge_ball(self, balls: Balls, claim: Claim) -> tuple[Certified, Judgement]:
        result = find_verdict(balls, claim, self.standard, under(self._budget()), self.digits)
        reason: Reason | None = None
        if result.accepted is None:
            reason = "undecided"
        elif not result.accepted:
            reason = "too-small" if result.within_tolerance is False else "too-large"
        verdict = verdict_json(result, self.digits)
        return result, Judgement(reason, verdict_reason(verdict), verdict, verdict["witness"])

    def _judge_emptiness(self, balls: Balls) -> tuple[Certified | None, Judgement]:
        try:
            sqp = solve_sqp(Lift.of(balls._centers, balls._radii_squared), self._budget())
        except Stopped as stop:
            return None, Judgement("undecided", LIMITS[stop.limit])
        if sqp.value < 0:
            proof = make_certificate(balls, "center", {"status": "empty", "weights": sqp.weights_json()})
            return Certified(balls, proof), Judgement(None, "the intersection is empty")
        witness = find_common_point(balls, sqp)
        # Any upper bound completes the proof that the point is in every ball, and the ball of (SQP) is one.
        spread = Spread([witness], (fmpq(1),)).to_json()
        proof = make_certificate(balls, "center", weights_claim(sqp) | {"lower": spread})
        message = "the answer is that the intersection is empty, but it has a point"
        return Certified(balls, proof), Judgement("not-empty", message, witness=exact_texts(witness))
