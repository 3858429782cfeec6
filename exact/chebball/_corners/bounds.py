"""What a search has proved so far."""

import math
from collections.abc import Callable
from typing import NamedTuple

from flint import fmpq

from chebball._budget import Budget, Limit, Stopped
from chebball._corners.found import FoundPoints
from chebball._numbers.geometry.spheres import RationalBall
from chebball._numbers.real import bounds, real
from chebball._rules.base import UpperRule


class Upper(NamedTuple):
    """A ball around Ω, its proof, and about how long that takes to check."""

    ball: RationalBall
    rule: UpperRule
    check_seconds: float = 0


class Bounds:
    """The search ends with the limit `gap` once the upper bound is at most `enough`, or (1 + gap)² times the lower.

    `answer` makes a result of an upper bound and the points that were `seen`.
    """

    def __init__(
        self,
        seen: FoundPoints,
        upper: Upper,
        answer: Callable[[Upper, Limit], object],
        budget: Budget,
        gap: fmpq | None,
        enough: fmpq | None = None,
    ) -> None:
        self.seen, self.upper, self._answer, self._budget = seen, upper, answer, budget
        self._gap, self._enough = gap, enough
        budget.bounds = lambda: (real(seen.lower_bound()), self.upper.ball.radius_squared)

    @property
    def may_be_the_answer(self) -> bool:
        return bool(self._gap or self._enough) or self._budget.seconds_left < math.inf

    def offer(self, upper: Upper) -> None:
        if upper.ball.size < self.upper.ball.size:
            self.upper = upper
            self._budget.keep(lambda limit: self._answer(upper, limit), upper.check_seconds)
        self.stop_if_close()

    def _close(self, lower: fmpq) -> fmpq:
        return max((1 + self._gap) ** 2 * lower if self._gap else fmpq(0), self._enough or fmpq(0))

    def stop_if_close(self) -> None:
        lower = self.seen.lower_bound() if self._gap else fmpq(0)
        if self.upper.ball.size <= self._close(lower):
            raise Stopped("gap")

    def factors(self, lower: fmpq) -> tuple[float, float]:
        """The upper bound that would end the search, or 0, and the one that there is, as multiples of a lower bound."""
        ratios = self._close(lower) / lower, bounds(self.upper.ball.size, 60)[1] / lower
        wanted, proved = (float(ratio) if ratio < 2**900 else math.inf for ratio in ratios)
        return wanted, proved
