"""Prove ever smaller balls with one split tree, and in the end the smallest."""

import math

import numpy as np

from chebball._convex.frame import FloatsFail, squared_lengths
from chebball._convex.lift import Lifted
from chebball._corners.chain.polyhedron import FloatBall
from chebball._corners.findings import Proof, Upper
from chebball._corners.objectives import FreeCenter
from chebball._corners.race import Course, Proved
from chebball._corners.split.cells import MOST_DEPTH, Scene
from chebball._corners.split.cuts import NEARNESS, Cuts
from chebball._corners.split.dispatch import Dispatch
from chebball._corners.split.inner import INSET, InnerBall
from chebball._corners.split.lower import LowerBall
from chebball._corners.split.tree import Tree
from chebball._rules.base import Rule
from chebball._rules.split import seconds_to_check

_GROWTH = 5  # of the tree from stage to stage. Then the earlier stages add about an eighth to the work.
_LEAST_GROWTH, _LAST_GROWTH = 1.2, 15
_STEEPENING = 1.3  # the power rises from stage to stage
_EASY_FACTOR = 2.0  # it takes hardly more than one leaf
_RUNAWAY = 200  # times the leaves of the stage before. The last stage has then met something that it cannot cut off.
_LEAST_FACTOR = 1 + 2.0**-10  # nearer than this, a bound costs more than the smallest ball
_CLEARLY = 1 + 16 * INSET
_SHARE_OF_THE_LIMITS = 0.85  # of what is left, for one stage and its check. A stage that is cut short proves nothing.
_SECONDS_OF_WORK = 0.6
_BYTES_PER_NUMBER = 90  # of a leaf, in the certificate and in its check
_PRICE_OF_MERE_BOUNDS = 10  # so a tree that cannot end the search takes a tenth of the time


class SplitSearch:
    """A stage proves a factor times the lower ball, and the factor 1 is the smallest ball.

    The leaves of a stage grow about as a power of its factor, which is fitted. Close `dispatch` after use.
    """

    def __init__(self, course: Course) -> None:
        self._course, self._best, self._budget, n = course, course.best, course.budget, course.lift.dimension
        self.may_be_exact = not course.lift.with_sign(-1)
        # A point of P that stays above the ball wherever its center may move.
        self._top = course.sqp.anchor if isinstance(course.objective, FreeCenter) else course.start.point
        self._lower = LowerBall(course, self._top)
        self._cuts, self._tree = Cuts(course.lift, self._lower, course.budget), Tree()
        self.dispatch = Dispatch(self._tree, n, course.budget)
        self._factor, self._is_in_stage = math.inf, False
        self._leaves, self._size, self._power = 1, math.inf, n / 2  # of the last stage that ended
        self._numbers_per_leaf = 3.0 * (n + 1) ** 2

    @property
    def price(self) -> float:
        """See `race`."""
        last, highest = self._range()
        if last == _LEAST_FACTOR:
            return _PRICE_OF_MERE_BOUNDS * self.dispatch.spent
        leaves = self._leaves * _power(highest / last, self._power) if self._leaves > 1 else 1
        return max(self.dispatch.spent, 2 * (leaves - len(self._tree.closed)) * self.dispatch.price_per_attempt)

    def advance(self) -> Proved | None:
        """A short while of work. It raises FloatsFail once there is nothing more that a split can do."""
        if not self._is_in_stage:
            if self._leaves > 1 or self._size == math.inf:
                self._lower.explore(0.1 / self._course.lift.dimension)
            self._best.stop_if_close()
            self._aim(self._next_factor())
        self._gather()
        if self._tree.waiting or self.dispatch.out:
            return None
        self._is_in_stage = False
        if self._factor == 1:
            return self._optimal()
        self._offer()
        return None

    def _range(self) -> tuple[float, float]:
        """The factor of the last stage, and the one that is known to hold."""
        size = self._lower.ball.radius_squared
        wanted, proved = self._course.factors(size)
        last = 1 if self.may_be_exact else _LEAST_FACTOR
        if wanted > _LEAST_FACTOR * _CLEARLY or (wanted > _CLEARLY**2 and not self.may_be_exact):
            last = wanted / _CLEARLY
        return last, min(proved, self._lower.headroom, self._size / size)

    def _next_factor(self) -> float:
        last, highest = self._range()
        if highest < last * (1 + (_CLEARLY - 1) / 2):
            raise FloatsFail
        # A leaf takes two attempts, one of them at its parent.
        to_check = seconds_to_check(self._numbers_per_leaf, self._course.lift.dimension)
        seconds = 2 * self.dispatch.seconds_per_attempt + to_check
        leaves = min(self._seconds_left / seconds, self._budget.bytes_left / self._bytes(1))
        affordable, power = _SHARE_OF_THE_LIMITS * leaves / self._leaves, _STEEPENING * self._power
        if _power(highest / last, power) < min(_LAST_GROWTH, max(_LEAST_GROWTH, affordable)):
            return last
        # Near a limit, the last two stages are of about one growth, so that the second can make up for a bad guess.
        growth = (
            _GROWTH if affordable > _GROWTH**2 else max(_LEAST_GROWTH, min(affordable, 2), max(affordable, 0) ** 0.5)
        )
        factor = highest / math.pow(growth, 1 / power)
        return max(last, min(factor, _EASY_FACTOR) if self._size == math.inf else factor)

    @property
    def _seconds_left(self) -> float:
        """Without those for the work at hand, and for the lower bound, which tests n points against every row."""
        lift = self._course.lift
        return self._budget.seconds_left - _SECONDS_OF_WORK - 3e-7 * len(lift) * lift.dimension**2

    def _bytes(self, leaves: int) -> int:
        return int(leaves * self._numbers_per_leaf * _BYTES_PER_NUMBER)

    def _aim(self, factor: float) -> None:
        """Take a new inner ball, which reopens every leaf."""
        lower = self._lower
        self._cuts.clear()
        if factor == 1:
            lower.polish(NEARNESS)
        if lower.headroom < _CLEARLY:
            raise FloatsFail
        center, size = self._aimed_at = lower.ball
        self._factor, self._is_in_stage = factor, True
        self._inner = inner = InnerBall(self._course, FloatBall(center, size * (factor if factor > 1 else 1 - INSET)))
        self._rows, count = inner.short_rows(lower.names), len(self._course.lift)
        self._scene = Scene(inner.floats, inner.grid, self._rows, lower.names, count, lower.region, lower.ball)
        self._tree.reopen()
        if factor == 1:
            self._cut()

    def _cut(self) -> None:
        if not self._cuts.extend():
            self._lower.polish(NEARNESS)
            if self._lower.ball is not self._aimed_at:
                return self._aim(1)
            if not self._cuts.extend():
                return self._settle_for_bounds()
        scene, cuts = self._scene, self._cuts.cuts
        rows = np.vstack([self._rows, *(-scene.short(cut.plane) for cut in cuts)])
        numbers = np.array([cut.number for cut in cuts], dtype=np.intp)
        self._scene = scene._replace(
            rows=rows, names=np.append(self._lower.names, scene.row_count + MOST_DEPTH + numbers)
        )

    def _settle_for_bounds(self) -> None:
        self.may_be_exact = False
        self._aim(self._next_factor())

    def _gather(self) -> None:
        """Take in some work, and change the stage's ball if that has shown it to be too small."""
        budget, lower, tree = self._budget, self._lower, self._tree
        harvest, scene = self.dispatch.harvest(self._scene)
        tree.put(harvest.cells, is_current=scene.ball is self._scene.ball)
        budget.progress.steps += harvest.attempts
        budget.reserve(self._bytes(len(tree.closed)))
        if self._size < math.inf and self._seconds_left < self._best.upper.proof.check_seconds:
            budget.stop()
        lower.offer(harvest.found)
        if lower.ball is not self._scene.lower:
            self._best.stop_if_close()
            self._scene = self._scene._replace(lower=lower.ball)
        if self._factor > 1:
            center, size = self._inner.floats
            if any(squared_lengths(point - center) * _CLEARLY**0.5 > size for _, point in harvest.found):
                self._aim(max(self._range()[0], self._factor))
        elif lower.ball is not self._aimed_at:
            self._aim(1)
        elif len(tree.closed) + tree.waiting > _RUNAWAY * (self._leaves + 10):
            self._settle_for_bounds()
        else:
            self._cut()

    def _proof(self, top: list[list[int] | Rule], peaks: list[Lifted]) -> Proof:
        cuts = [cut.number for cut in self._cuts.cuts]
        rule = self._inner.rule([*top, *self._tree.nodes(self._scene, cuts)])
        self._numbers_per_leaf = rule.numbers / len(self._tree.closed)
        return Proof(rule, peaks, rule.check_seconds)

    def _offer(self) -> None:
        leaves, size = len(self._tree.closed), self._inner.floats.radius_squared
        if size < self._size < math.inf:
            fitted = math.log(leaves / self._leaves) / math.log(self._size / size)
            self._power = max(self._course.lift.dimension / 2, fitted)
        self._leaves, self._size = leaves, size
        self._best.offer(Upper(self._inner.ball, self._proof([], [])))
        self._best.stop_if_close()

    def _optimal(self) -> Proved:
        course, cuts, inner = self._course, self._cuts.cuts, self._inner
        enclosing = course.objective.around([cut.corner for cut in cuts], course.sqp, course.budget)
        ball = enclosing.ball
        if not (inner.lies_in(ball) and ball.is_below(self._top) and all(map(course.lift.contains, enclosing.points))):
            raise FloatsFail
        planes: list[list[int]] = [self._scene.short(cut.plane).astype(np.int64).tolist() for cut in cuts]
        top: list[list[int] | Rule] = []
        peaks = []
        for plane, (edges, peak) in zip(planes, self._cuts.leaves(inner, planes, ball)):
            top += plane, edges
            peaks.append(peak)
        return enclosing, self._proof(top, peaks)


def _power(base: float, exponent: float) -> float:
    """It stays within the range of a double."""
    return math.exp(min(100, exponent * math.log(base)))
