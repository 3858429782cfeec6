"""Run the checker on an answer, and fall back on bounds when a limit cuts the check short."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, TypeVar

from chebball._budget import GRACE_SECONDS, Budget, Limit, Progress
from chebball._errors import CheckError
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
    except MemoryError:
        return Check("undecided", "out of memory", "memory")
    except CheckError as error:
        if error.verdict != "undecided":
            raise
        limit: Limit | None = "memory" if "memory" in str(error) else None if seconds is None else "time"
        return Check("undecided", str(error), limit)
    return Check("verified", statement=report.statement)


def uncovered_keys(result: Certified, check: Check, record: dict[str, Any]) -> list[str] | None:
    """The keys of a verified report that hold a value which no certificate proves."""
    if check.statement is None:
        return None
    names = (*uncovered(result, check.statement), "least_margin", "minimal_polynomial")
    return [key for key, value in record.items() if key in names and value is not None]


def _rests_on_multipliers(claim: dict[str, Any]) -> bool:
    inner = filter(None, map(claim.get, ("farthest", "optimum")))
    return claim.get("upper", {}).get("rule") in (None, "multipliers") and all(map(_rests_on_multipliers, inner))


def _is_last_resort(result: Certified) -> bool:
    """Whether a limit has already ended the search, with the shortest proof that there is."""
    is_stopped = getattr(result, "limit", None) in ("time", "memory", "interrupt")
    return is_stopped and _rests_on_multipliers(result.certificate)


class Allowance:
    """The limits on one problem, for its searches and their checks. It needs no signals or threads."""

    def __init__(self, time_limit: object, memory_limit: object = None, on_progress: Progress | None = None) -> None:
        self.budget = Budget(time_limit, memory_limit, on_progress)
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

    def checked(self, ask: Callable[[Budget], _Result], *, skip: bool, digits: int = 20) -> tuple[_Result, Check]:
        """Search, and check the answer to so many digits.

        A check can take longer than its search. If a limit ends it, the answer gives way to bounds with a short proof,
        whose check is not timed. Nor is that of the bounds that Ctrl-C has asked for, but a second Ctrl-C ends it.
        """
        self.budget.fallback = result = None
        try:
            result = self.search(ask)
        except MemoryError:
            limit: Limit = "memory"
        else:
            if skip:
                return result, SKIPPED
            is_last = _is_last_resort(result)
            check = self.check(result, digits, timed=not is_last and getattr(result, "limit", None) != "interrupt")
            if check.limit is None or is_last:
                return result, check
            limit = check.limit
            self._give_up(limit)
        kind, result = type(result), None  # its proof may hold much of the memory
        bounds = self._fall_back(ask, limit, kind)
        return bounds, SKIPPED if skip else self.check(bounds, digits, timed=False)

    def _fall_back(self, ask: Callable[[Budget], _Result], limit: Limit, kind: type) -> _Result:
        """The bounds that the search has kept, unless they are those of some question that it asked on its way."""
        fallback = self.budget.fallback
        self.budget = Budget.spent(limit)  # the old one has used up the grace of the convex programs
        kept: _Result | None = None if fallback is None else fallback(limit)
        return kept if kept is not None and type(kept) is kind else self.search(ask)

    def _give_up(self, limit: Limit) -> None:
        """Called when an answer is dropped unchecked."""
