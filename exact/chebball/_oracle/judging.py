"""One case of a solver's tests: its answer, whatever that is, against the truth."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, TypeAlias

from flint import fmpq

from chebball._balls import Balls
from chebball._budget import LIMITS, Budget, Stopped
from chebball._convex.lift import Lift
from chebball._corners.findings import Bounded, Empty
from chebball._corners.objectives import FreeCenter
from chebball._corners.region import Region
from chebball._errors import InputError, UndecidedError
from chebball._oracle.records import exact_texts, verdict_json
from chebball._oracle.verdicts import checked_verdict
from chebball._questions.center import center_result
from chebball._questions.certify import CertifyResult
from chebball._questions.certify_miniball import CertifyMiniballResult, find_miniball_verdict
from chebball._questions.claims import Claim, Standard
from chebball._questions.results import Certified, fraction_if_rational, to_reals
from chebball._questions.witness import find_common_point
from chebball._reporting.checking import SKIPPED, Allowance, Check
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
        self._allowance()  # bad limits are the caller's fault, and should not wait for a well-formed answer

    def _allowance(self) -> Allowance:
        return Allowance(self.time_limit, self.memory_limit)

    def judge(self, balls: Balls, claim: Claim | None, is_points: bool = False) -> Judgement:
        """None claims that the intersection is empty. With `is_points`, the ball is to hold the centers."""
        allowance = self._allowance()
        if is_points:
            judgement, check = self._judge_around_points(balls, claim, allowance)
        elif claim is not None:
            result, check = checked_verdict(
                allowance, balls, claim, self.standard, skip=not self.checks, digits=self.digits
            )
            judgement = self._judge_ball(result)
        else:
            proof, judgement = self._judge_emptiness(balls, allowance.budget)
            check = allowance.check(proof) if self.checks and proof is not None else SKIPPED
        if check.verdict == "undecided":
            return Judgement("undecided", f"the checker could not finish: {check.reason}")
        return judgement

    def _judge_around_points(self, points: Balls, claim: Claim | None, allowance: Allowance) -> tuple[Judgement, Check]:
        if claim is None:
            return Judgement("malformed", "there is always a ball around points"), SKIPPED
        question = partial(find_miniball_verdict, points, claim, self.standard)
        try:
            result, check = allowance.checked(question, skip=not self.checks, digits=self.digits)
        except InputError as error:  # an irrational ball
            return Judgement("malformed", str(error)), SKIPPED
        except UndecidedError as error:
            return Judgement("undecided", str(error)), SKIPPED
        return self._judge_ball(result), check

    def _judge_ball(self, result: CertifyResult | CertifyMiniballResult) -> Judgement:
        reason: Reason | None = None
        if result.accepted is None:
            reason = "undecided"
        elif not result.accepted:
            reason = "too-small" if result.within_tolerance is False else "too-large"
        verdict = verdict_json(result, self.digits)
        return Judgement(reason, verdict_reason(verdict), verdict, verdict["witness"])

    def _judge_emptiness(self, balls: Balls, budget: Budget) -> tuple[Certified | None, Judgement]:
        region = Region(Lift.of_balls(balls), budget)
        try:
            found = find_common_point(region)
        except Stopped as stop:
            return None, Judgement("undecided", LIMITS[stop.limit])
        if isinstance(found, Empty):
            return center_result(balls, "auto", None, found), Judgement(None, "the intersection is empty")
        # Any upper bound completes the proof that the point is in the region, and the ball of (SQP) is one.
        bounds = Bounded(FreeCenter().upper(region.sqp), FreeCenter().lower([found], [fmpq(1)]), None)
        message = "the answer is that the intersection is empty, but it has a point"
        witness = exact_texts(map(fraction_if_rational, to_reals(found)))
        return center_result(balls, "auto", None, bounds), Judgement("not-empty", message, witness=witness)
