"""The best that a search has proved so far, and the one way in which a search ends early."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from flint import fmpq

from chebball._budget import GRACE_SECONDS, Budget, Limit, Stopped
from chebball._corners.findings import Bounded, Empty, Finding, Lower, OnePoint, Upper
from chebball._corners.found import FoundPoints
from chebball._corners.goal import Goal
from chebball._numbers.arithmetic.interruption import interrupted_by
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.real import bounds, real
from chebball._outcome import Outcome
from chebball._rules.weights import Weights

_BITS = 60  # of a bound that only steers a search


def _smaller(known: Upper | None, new: Upper) -> Upper:
    return new if known is None or new.size < known.size else known


def _as_float(bound: Lower | Upper | None) -> float | None:
    return None if bound is None else float(real(bound.size))


class Best:
    """Owns the least upper bound and the greatest lower bound. Every method offers its findings here.

    Whatever is offered is already proved, so `bounded` is a true answer at any moment. `last_resort` gives an upper
    bound that takes no search. `seen` takes points in bulk, once a search knows enough about Ω to make one.
    """

    def __init__(self, last_resort: Callable[[], Upper], goal: Goal, budget: Budget) -> None:
        self._last_resort, self._goal, self._budget = last_resort, goal, budget
        self._upper: Upper | None = None
        self._quick_upper: Upper | None = None  # the least among those that a check can finish after a limit
        self._lower: Lower | None = None
        self.seen: FoundPoints | None = None

    @property
    def upper(self) -> Upper:
        return self._upper or self._last_resort()

    @property
    def lower(self) -> Lower | None:
        if self.seen is not None and (found := self.seen.take()) is not None:
            self.offer_lower(found)
        return self._lower

    def offer(self, upper: Upper) -> None:
        self._upper = _smaller(self._upper, upper)
        if upper.proof.check_seconds <= GRACE_SECONDS:
            self._quick_upper = _smaller(self._quick_upper, upper)

    def offer_lower(self, lower: Lower) -> None:
        if self._lower is None or lower.size > self._lower.size:
            self._lower = lower

    @property
    def may_be_the_answer(self) -> bool:
        """Whether the run may end with bounds, so that it pays to prove some on the way."""
        return bool(self._goal.gap or self._goal.enough) or self._budget.seconds_left < math.inf

    def _close_enough(self, lower: Surd) -> Surd:
        """The upper bound that meets the goal, or 0."""
        gap, enough = self._goal.gap, self._goal.enough
        return max(lower * (1 + gap) ** 2, Surd.of(enough or 0)) if gap else Surd.of(enough or 0)

    def stop_if_close(self) -> None:
        """End the search with the limit `gap` if the bounds meet the goal."""
        goal = self._goal
        if not goal.gap and goal.enough is None:
            return
        lower = self.lower if goal.gap or goal.only_decides else None
        if self.upper.size <= self._close_enough(Surd() if lower is None else lower.size):
            raise Stopped("gap")
        if goal.only_decides and goal.enough is not None and lower is not None and lower.size > goal.enough:
            raise Stopped("gap")

    def factors(self, lower: fmpq) -> tuple[float, float]:
        """The upper bound that would end the search, or 0, and the one that there is, as multiples of a lower bound."""
        ratios = (bounds(size, _BITS)[1] / lower for size in (self._close_enough(Surd.of(lower)), self.upper.size))
        wanted, proved = (float(ratio) if ratio < 2**900 else math.inf for ratio in ratios)
        return wanted, proved

    def shown(self) -> tuple[float | None, float | None]:
        with suppress(OverflowError):
            return _as_float(self.lower), _as_float(self._upper)
        return None, None

    def bounded(self, limit: Limit) -> Bounded:
        with suppress(MemoryError):  # then the points that were seen last do not count
            _ = self.lower
        return Bounded(_smaller(self._upper, self._last_resort()), self._lower, limit)

    def guard(self, search: Callable[[], Finding]) -> Outcome[Finding]:
        """Run a search. However a limit ends it, the outcome is the best that it had proved."""
        finding: Finding | None = None
        limit: Limit = "memory"
        try:
            with self._budget.progress.following(self), interrupted_by(partial(self._budget.check, grace=True)):
                finding = search()
        except Stopped as stop:
            limit = stop.limit
        except MemoryError:
            pass  # the handler holds on to all that the search had built
        finding = finding or self.bounded(limit)
        if isinstance(finding, Bounded) and finding.upper.proof.check_seconds <= GRACE_SECONDS:
            return Outcome(finding)
        if isinstance(finding, Empty | OnePoint) and isinstance(finding.rule, Weights):
            return Outcome(finding)
        self._upper = self._quick_upper
        return Outcome(finding, self.bounded)
