"""A rational ball around Ω_K within a gap, with the parts rule above it and a spread below it.

Take the smallest ball around the points of Ω_K that are known, and widen it by the gap. Then build the tree of the
parts rule for it. Either every node gets its part, or one meets a point of Ω_K outside the ball, and the search starts
again with that point. Floats go first, so that the first tree usually succeeds; the search is complete without them.
"""

from bisect import insort
from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from chebball._budget import GRACE_SECONDS, Budget, Limit, Stopped
from chebball._convex.lift import Lift, brackets
from chebball._numbers.arithmetic.linear import log2
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.rounding import round_down, round_up
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import real
from chebball._robust.parts import Target, lone_part, prove_part
from chebball._robust.points import Points, missed_balls, rounded
from chebball._robust.proposals import Proposals
from chebball._rules.edges import Edges
from chebball._rules.lower import Spread
from chebball._rules.parts import Part, Parts

_COARSE_GAPS = (fmpq(63), fmpq(3), fmpq(1, 2), fmpq(1, 16))
_SECONDS_TO_CHECK_A_NODE = 1e-5
_SECONDS_TO_CHECK_AN_EDGE = 1e-4


class Answer(NamedTuple):
    """Ω_K lies in the target. If that is empty, there is no spread and no limit."""

    target: Target
    upper: Parts
    spread: Spread | None
    limit: Limit | None


def search(lift: Lift, radii_squared: Vector, wrong: int, gap: fmpq, budget: Budget) -> Answer:
    return _Search(lift, radii_squared, wrong, min(gap, _COARSE_GAPS[0]), budget).run()


def _mask(balls: Sequence[int]) -> int:
    return sum(1 << ball for ball in balls)


def _is_quick_to_check(upper: Parts) -> bool:
    edges = sum(len(basis) for part in upper.parts if isinstance(part.proof, Edges) for basis in part.proof.bases)
    return len(upper.tree) * _SECONDS_TO_CHECK_A_NODE + edges * _SECONDS_TO_CHECK_AN_EDGE <= GRACE_SECONDS


class _Search:
    def __init__(self, lift: Lift, radii_squared: Vector, wrong: int, gap: fmpq, budget: Budget) -> None:
        self._lift, self._radii_squared, self._wrong, self._gap, self._budget = lift, radii_squared, wrong, gap, budget
        self._smallest = sorted(range(len(lift)), key=radii_squared.__getitem__)
        # All roundings together must stay far below the gap.
        self._digits = 3 + max(0, log2(lift.dimension / gap)) * 31 // 100
        self._points = Points(lift, radii_squared, self._digits, budget)
        self._proved: tuple[Target, Parts] | None = None

    def run(self) -> Answer:
        self._budget.bounds = lambda: (real(self._lower), self._proved and real(self._proved[0].size))
        self._budget.fallback = self._so_far
        # Where the tree may be out of reach, wider balls come first: their parts are smaller.
        is_small = self._lift.dimension <= 3 and self._wrong <= 2 and len(self._lift) <= 100
        coarse = [gap for gap in _COARSE_GAPS if gap > self._gap and not is_small]
        try:
            size = self._radii_squared[self._smallest[self._wrong]] or fmpq(1)
            proposals = Proposals(self._lift, self._smallest, size, self._wrong, self._budget)
            for gap in (*coarse, self._gap):
                target, upper = self._prove(gap, proposals)
                if target.size <= self._lower * (1 + self._gap):
                    return Answer(target, upper, self._points.spread, None if target.size < 0 else "gap")
                if _is_quick_to_check(upper) and (self._proved is None or target.size < self._proved[0].size):
                    self._proved = target, upper
        except Stopped as stop:
            return self._so_far(stop.limit)
        raise AssertionError("the last target is within the gap")

    def _so_far(self, limit: Limit) -> Answer:
        centers = [self._lift.center(self._smallest[0])]
        if self._lower:
            centers.append(rounded(self._points.center, self._lower, self._digits))
        best = min(filter(None, (self._proved, *map(self._without_a_search, centers))), key=lambda pair: pair[0].size)
        return Answer(*best, self._points.spread, limit)

    @property
    def _lower(self) -> fmpq:
        return fmpq(0) if self._points.spread is None else self._points.spread.value

    def _without_a_search(self, center: Vector) -> tuple[Target, Parts]:
        """One of any K + 1 balls is right, so a ball around them all will do. The tree is a path."""
        lone = [lone_part(self._lift, self._radii_squared, ball, center) for ball in self._smallest[: 4 * self._wrong]]
        sizes, parts = zip(*sorted(lone, key=lambda pair: pair[0])[: self._wrong + 1])
        return Target(center, round_up(sizes[-1], self._digits)), Parts(parts, range(len(parts)))

    def _prove(self, gap: fmpq, proposals: Proposals) -> tuple[Target, Parts]:
        """A target whose squared radius is within 1 + gap of the spread, and its tree."""
        proposals.improve(gap / 4)
        for point, balls in proposals.support:
            if len(balls) >= len(self._lift) - self._wrong:
                self._points.add(Point.of(point), balls)
        self._points.find_ball()
        target = self._target(proposals.center, gap)
        known = -1
        while (upper := self._tree(target, proposals)) is None:
            if known == (known := len(self._points)):
                raise RuntimeError("the point outside the ball was lost in its rounding")
            self._points.find_ball()
            target = self._target(self._points.center, gap)
        return target, upper

    def _target(self, center: Vector, gap: fmpq) -> Target:
        if self._points.spread is None:
            return Target(center, fmpq(-1))
        if not self._lower:
            return Target(self._points.center, fmpq(0))
        return Target(rounded(center, self._lower, self._digits), round_down(self._lower * (1 + gap), self._digits))

    def _tree(self, target: Target, proposals: Proposals) -> Parts | None:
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
                ways += [way | 1 << ball for ball in reversed(parts[place].balls)]
        return Parts(parts, tree)

    def _part(self, way: int, target: Target, proposals: Proposals) -> Part | None:
        """Start from a proposal, and add a ball against each point that its balls share outside the target."""
        lift, avoided = self._lift, {ball for ball in range(way.bit_length()) if way >> ball & 1}
        balls = proposals.part(avoided) or [next(ball for ball in self._smallest if ball not in avoided)]
        while not isinstance(found := prove_part(lift, self._radii_squared, balls, target, self._budget), Part):
            missed = missed_balls(lift, found)
            if len(missed) <= self._wrong:
                self._points.add(found, sorted(set(range(len(lift))).difference(missed)))
                return None
            slacks = lift.slacks(brackets(found)[0])
            balls.append(max(set(missed) - avoided, key=lambda ball: fmpq(slacks[ball], lift.rows[ball][-2])))
        return found
