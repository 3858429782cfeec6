"""Run the checker on an answer, and keep what it said as reports show it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeVar

from chebball._budget import Budget
from chebball._errors import CheckError
from chebball._questions.results import Certified
from chebball._reporting.agreement import agrees

if TYPE_CHECKING:
    from chebcheck import Report

GRACE_SECONDS = 2.0  # what follows the search may overrun a limit by this much

_Result = TypeVar("_Result", bound=Certified)


@dataclass(frozen=True)
class Check:
    verdict: Literal["verified", "undecided", "skipped"]
    reason: str | None = None

    def __str__(self) -> str:
        if self.verdict == "verified":
            return "verified by chebcheck"
        return f"{self.verdict}: {self.reason}" if self.reason else self.verdict


SKIPPED = Check("skipped")


def check_answer(result: Certified, seconds: float | None = None) -> Check:
    """Run the checker. An answer that it refuses is a bug, and raises CheckError so that nobody prints it."""
    try:
        report = result.check() if seconds is None else _check_within(result, seconds)
    except CheckError as error:
        if error.verdict != "undecided":
            raise
        return Check("undecided", str(error))
    if not agrees(result, report.as_json()):
        raise CheckError(f"the certificate proves another answer: {report.message}")
    return Check("verified")


def _check_within(result: Certified, seconds: float) -> "Report":
    import chebcheck

    report = chebcheck.check(result.certificate, result.balls._to_json(), time_limit=seconds)
    if not report:
        raise CheckError(report.message, report.verdict)
    return report


def was_stopped(result: Certified) -> bool:
    """Whether the search ended early. Its bounds then have a short proof, whose check is not timed."""
    return getattr(result, "limit", None) in ("time", "memory", "interrupt")


class Allowance:
    """The limits on one problem among many, for its searches and their checks. It needs no signals or threads."""

    def __init__(self, time_limit: object, memory_limit: object = None) -> None:
        self.budget = Budget(time_limit, memory_limit)
        self._deadline = self.budget._deadline

    def check(self, result: Certified) -> Check:
        left = self._deadline - time.monotonic()
        is_timed = left < 10**9 and not was_stopped(result)
        return check_answer(result, max(0, left) + GRACE_SECONDS if is_timed else None)

    def checked(self, ask: Callable[[Budget], _Result], *, skip: bool) -> tuple[_Result, Check]:
        """An exact answer that cannot be checked in time gives way to bounds, as it does for a single problem."""
        result = ask(self.budget)
        if skip:
            return result, SKIPPED
        check = self.check(result)
        if check.verdict == "undecided" and self._deadline < math.inf and not was_stopped(result):
            result = ask(Budget(time_limit=0))
            check = self.check(result)
        return result, check
