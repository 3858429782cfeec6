"""A rational ball around Ω_K within a gap, with the parts rule above it and a spread below it.

Take the smallest ball around the points of Ω_K that are known, and widen it by the gap. Then build the tree of the
parts rule for it. Either every node gets its part, or one meets a point of Ω_K outside the ball, and the search starts
again with that point. Floats go first, so that the first tree usually succeeds; the search is complete without them.
"""

from bisect import insort
from collections.abc import Sequence

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.lift import Lift, brackets
from chebball._corners.best import Best
from chebball._corners.findings import Bounded, Empty, Finding, Lower, Proof, Upper
from chebball._corners.goal import Goal
from chebball._numbers.arithmetic.linear import log2, quotient
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.rounding import round_down, round_up
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._numbers.real import bounds
from chebball._outcome import Outcome
from chebball._robust.climbers import Climbers
from chebball._robust.parts import Target, lone_part, prove_part
from chebball._robust.points import Points, rounded
from chebball._robust.proposals import Proposals
from chebball._rules.chain import Chain
from chebball._rules.edges import Edges
from chebball._rules.parts import Part, Parts
from chebball._rules.split import Split

_COARSE_GAPS = (fmpq(63), fmpq(3), fmpq(1, 2), fmpq(1, 16))
_MOST_DIMENSIONS_FOR_SECTIONS = 7  # beyond, too few rows fit in the tables of `Proposals`
_SECONDS_TO_CHECK_A_NODE = 1e-5
_SECONDS_TO_CHECK_AN_EDGE = 1e-4
_SECONDS_TO_CHECK_A_FACET = 4e-6


def search(lift: Lift, radii_squared: Vector, wrong: int, goal: Goal, budget: Budget) -> Outcome[Finding]:
    """For 0 < K < p and a positive gap. The finding is `Empty` or `Bounded`, and its rule is parts."""
    run = _Search(lift, radii_squared, wrong, goal, budget)
    return run.best.guard(run.run)


def _mask(balls: Sequence[int]) -> int:
    return sum(1 << ball for ball in balls)


def _seconds_to_check(part: Part) -> float:
    if isinstance(part.proof, Split):
        return part.proof.check_seconds
    if isinstance(part.proof, Edges):
        return sum(map(len, part.proof.bases)) * _SECONDS_TO_CHECK_AN_EDGE
    return part.proof.bases.size * _SECONDS_TO_CHECK_A_FACET if isinstance(part.proof, Chain) else 0


def _upper(target: Target, rule: Parts) -> Upper:
    seconds = len(rule.tree) * _SECONDS_TO_CHECK_A_NODE + sum(map(_seconds_to_check, rule.parts))
    return Upper(RationalBall(Point.of(target.center), target.size), Proof(rule, (), seconds))


class _Search:
    def __init__(self, lift: Lift, radii_squared: Vector, wrong: int, goal: Goal, budget: Budget) -> None:
        assert goal.gap
        self._lift, self._radii_squared = lift, radii_squared
        self._wrong, self._goal, self._budget = wrong, goal, budget
        self._gap = min(goal.gap, _COARSE_GAPS[0])
        self._smallest = sorted(range(len(radii_squared)), key=radii_squared.__getitem__)
        # All roundings together must stay far below the gap. A bit is 0.31 digits.
        self._digits = 3 + max(0, log2(lift.dimension / self._gap)) * 31 // 100
        self._points = Points(lift, radii_squared, self._digits, budget)
        self._lower, self._halfspaces = fmpq(0), set(lift.with_sign(0))
        self.best = Best(self._last_resort, goal, budget)

    def run(self) -> Finding:
        # Where the tree may be out of reach, wider balls come first: their parts are smaller.
        is_small = self._lift.dimension <= 3 and self._wrong <= 2 and len(self._smallest) <= 100
        coarse = [gap for gap in _COARSE_GAPS if gap > self._gap and not is_small]
        size = self._radii_squared[self._smallest[self._wrong]] or fmpq(1)
        proposals: Proposals | Climbers
        if self._lift.dimension > _MOST_DIMENSIONS_FOR_SECTIONS and not self._lift.with_sign(-1):
            proposals = Climbers(self._lift, self._wrong, self._budget)
        else:
            proposals = Proposals(self._lift, self._smallest, size, self._wrong, self._budget)
        for gap in (*coarse, self._gap):
            target, rule = self._prove(gap, proposals)
            if target.size < 0:
                return Empty(rule)
            self.best.offer(upper := _upper(target, rule))
            if target.size <= self._lower * (1 + self._gap):
                return Bounded(upper, self.best.lower, "gap")
        assert not self._lower  # otherwise the last target is within the gap
        return Bounded(upper, self.best.lower, "roots")

    def _last_resort(self) -> Upper:
        centers = [self._lift.center(self._smallest[0])]
        if self._lower:
            centers.append(rounded(self._points.center, self._lower, self._digits))
        return min(map(self._without_a_search, centers), key=lambda upper: upper.size)

    def _without_a_search(self, center: Vector) -> Upper:
        """One of any K + 1 balls is right, so a ball around them all will do. The tree is a path."""
        lone = [lone_part(self._lift, ball, center) for ball in self._smallest[: 4 * self._wrong]]
        sizes, parts = zip(*sorted(lone, key=lambda pair: pair[0])[: self._wrong + 1])
        return _upper(Target(center, round_up(sizes[-1], self._digits)), Parts(parts, range(len(parts))))

    def _raise_the_lower(self) -> None:
        self._points.find_ball()
        if (spread := self._points.spread) is not None:
            self.best.offer_lower(Lower.of(spread))
            self._lower = bounds(spread.value, 4 * self._digits + 16)[0]

    def _prove(self, gap: fmpq, proposals: Proposals | Climbers) -> tuple[Target, Parts]:
        """A target whose squared radius is within 1 + gap of the spread, and its tree."""
        proposals.improve(gap / 4)
        for point, rows in proposals.support:
            if len(rows) >= len(self._lift) - self._wrong:
                self._points.add_proposed(point, rows, proposals.center)
        self._raise_the_lower()
        is_rough = bool(self._halfspaces and self._lower)  # floats see a half-space as a large ball
        target = self._target(self._points.center if is_rough else proposals.center, gap)
        known = -1
        while (upper := self._tree(target, proposals)) is None:
            if known == (known := len(self._points)):
                raise RuntimeError("the point outside the ball was lost in its rounding")
            self._raise_the_lower()
            target = self._target(self._points.center, gap)
        return target, upper

    def _target(self, center: Vector, gap: fmpq) -> Target:
        if self._points.spread is None:
            return Target(center, fmpq(-1))
        if not self._lower:
            # No rational ball is one irrational point. One of a tiny radius is the nearest thing to that.
            size = self._radii_squared[self._smallest[self._wrong]] or fmpq(1)
            tiny = round_down(fmpq(2) ** log2(size) * self._gap**4, 1)
            if any(self._points.spread.points[0].step):
                return Target(rounded(self._points.center, tiny, self._digits), tiny)
            return Target(self._points.center, fmpq(0))
        return Target(rounded(center, self._lower, self._digits), round_down(self._lower * (1 + gap), self._digits))

    def _tree(self, target: Target, proposals: Proposals | Climbers) -> Parts | None:
        """The parts rule for the target, or None after adding a point that shows it to be too small."""
        proposals.aim(*target)
        parts: list[Part] = []
        by_size: list[tuple[int, int, int]] = []  # of each part: its size, its place, and its balls as bits
        tree: list[int] = []
        ways = [0]  # of the nodes to come, as bits
        while ways:
            self._budget.check()
            way = ways.pop()
            place = next((place for _, place, balls in by_size if not balls & way), len(parts))
            if place == len(parts):
                if (part := self._part(way, target, proposals)) is None:
                    return None
                parts.append(part)
                insort(by_size, (len(part.balls), place, _mask(part.balls)))
            tree.append(place)
            if way.bit_count() < self._wrong:
                ways += [way | 1 << row for row in reversed(parts[place].balls) if row not in self._halfspaces]
        return Parts(parts, tree)

    def _part(self, way: int, target: Target, proposals: Proposals | Climbers) -> Part | None:
        """Start from a proposal, and add a row against each point that its rows share outside the target."""
        lift, avoided = self._lift, {row for row in range(way.bit_length()) if way >> row & 1}
        rows = proposals.part(avoided)
        if not any(lift.sign(row) == 1 for row in rows):
            rows.append(next(ball for ball in self._smallest if ball not in avoided))
        while not isinstance(found := prove_part(lift, rows, target, self._budget, self._goal), Part):
            missed = {row for row, sign in enumerate(lift.signs_at(found)) if sign < 0}
            if len(missed) <= self._wrong and not missed & self._halfspaces:
                self._points.add(found, sorted(set(range(len(lift))) - missed))
                return None
            slacks = lift.slacks(brackets(found)[0])
            candidates = missed & self._halfspaces or missed - avoided
            rows.append(max(candidates, key=lambda row: quotient(-slacks[row], lift.scale(row))))
        return found
