"""Run the checker on an answer, and fall back on bounds when a limit cuts the check short."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from chebball._budget import GRACE_SECONDS, Budget, Limit
from chebball._errors import CheckError, CheckOutOfMemory
from chebball._outcome import Outcome
from chebball._progress import Listener
from chebball._questions.agreement import Statement, uncovered
from chebball._questions.results import Certified

LEAST_DIGITS = 20  # compared even where fewer are printed

_Value = TypeVar("_Value")
_Result = TypeVar("_Result", bound=Certified)


@dataclass(frozen=True)
class Check:
    """What the checker said, as reports show it."""

    verdict: Literal["verified", "undecided", "skipped"]
    reason: str | None = None
    limit: Limit | None = None
    """The run's limit that cut the check short."""
    statement: Statement | None = None
    """What was proved, if the verdict is `verified`."""

    def __str__(self) -> str:
        if self.verdict == "verified":
            return "verified by chebcheck"
        return f"{self.verdict}: {self.reason}" if self.reason else self.verdict


SKIPPED = Check("skipped")


def check_answer(result: Certified, seconds: float | None = None, digits: int = 20) -> Check:
    """Run the checker. An answer that it refuses is a bug, and raises CheckError so that nobody prints it."""
    try:
        report = result.check(digits=max(digits, LEAST_DIGITS), time_limit=seconds)
    except (MemoryError, CheckOutOfMemory):
        return Check("undecided", "out of memory", "memory")
    except CheckError as error:
        if error.verdict != "undecided":
            raise
        return Check("undecided", str(error), None if seconds is None else "time")
    return Check("verified", statement=report.statement)


def uncovered_keys(result: Certified, check: Check, record: dict[str, Any]) -> list[str] | None:
    """The keys of a verified report that hold a value which no certificate proves."""
    if check.statement is None:
        return None
    names = (*uncovered(result, check.statement), "least_margin", "minimal_polynomial")
    return [key for key, value in record.items() if key in names and value is not None]


class Allowance:
    """The limits on one problem, for its searches and their checks. It needs no signals or threads."""

    def __init__(self, time_limit: object, memory_limit: object = None, listener: Listener | None = None) -> None:
        self.budget = Budget(time_limit, memory_limit, listener)
        left = self.budget.seconds_left
        self._deadline = time.monotonic() + left if left < 10**9 else math.inf

    @property
    def _seconds_with_grace(self) -> float | None:
        return None if self._deadline == math.inf else max(0, self._deadline - time.monotonic()) + GRACE_SECONDS

    def search(self, ask: Callable[[Budget], _Value]) -> _Value:
        """Ask a question that watches its budget, and so answers with bounds when a limit is reached."""
        return ask(self.budget)

    def check(self, result: Certified, digits: int = 20, *, timed: bool = True) -> Check:
        return check_answer(result, self._seconds_with_grace if timed else None, digits)

    def checked(
        self, ask: Callable[[Budget], Outcome[_Result]], *, skip: bool, digits: int = 20
    ) -> tuple[_Result, Check]:
        """Search, and check the answer to so many digits.

        If a limit ends the check, the answer gives way to bounds with a short proof, whose check is not timed. Nor is
        that of the bounds that Ctrl-C has asked for, but a second Ctrl-C ends it.
        """
        result, retreat = self._answer(ask)
        if skip:
            return result, SKIPPED
        is_timed = retreat is not None and getattr(result, "limit", None) != "interrupt"
        check = self.check(result, digits, timed=is_timed)
        if check.limit is None or retreat is None:
            return result, check
        self._give_up(check.limit)
        del result  # its proof may hold much of the memory
        self.budget = Budget.spent(check.limit)  # the next question gets a new grace for its convex programs
        bounds = retreat(check.limit)
        return bounds, self.check(bounds, digits, timed=False)

    def _answer(self, ask: Callable[[Budget], Outcome[_Result]]) -> tuple[_Result, Callable[[Limit], _Result] | None]:
        """A search keeps its bounds when memory runs out. If that happens before it has begun, ask for the first."""
        outcome = None
        with suppress(MemoryError):
            outcome = self.search(ask)
        if outcome is None:
            self.budget = Budget.spent("memory")
            outcome = self.search(ask)
        return outcome.result, outcome.retreat

    def _give_up(self, limit: Limit) -> None:
        """Called when an answer is dropped unchecked."""
