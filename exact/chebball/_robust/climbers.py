"""Ω_K in floats, in too many dimensions to list sections. All of this is only proposed.

The far corners of an intersection name the rows that hold it in. Leaving out one of those gives a larger intersection,
and so on to the depth K, as in the tree of the parts rule. Only the most promising of each depth are climbed in.
"""

from collections.abc import Collection

import numpy as np
from flint import fmpq

from chebball._budget import Budget
from chebball._convex.float_sqp import propose_ball
from chebball._convex.frame import Floats, Frame, proposing, squared_lengths
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._corners.chain.polyhedron import FloatBall, levels
from chebball._corners.split.climbing import Region, far_points, some_points
from chebball._numbers.arithmetic.linear import log2
from chebball._numbers.arithmetic.rationals import Vector

_WAYS_PER_ORDER = 4  # that are climbed in at each depth
_CLIMBERS = 16
_MOST_ROUNDS = 12


class Climbers:
    """It answers as `Proposals` does, for rows without holes. A way is a set of balls that are left out."""

    def __init__(self, lift: Lift, wrong: int, budget: Budget) -> None:
        self._lift, self._wrong, self._budget = lift, wrong, budget
        self._random = np.random.default_rng(0)
        self._frame: Frame | None = None
        self._sqps: dict[frozenset[int], tuple[list[int], Sqp]] = {}
        self._holding: set[int] = set()  # the rows of far corners and of conflicts
        self._support: list[tuple[Floats, list[int]]] = []
        self._ball: FloatBall | None = None

    def improve(self, gap: fmpq) -> None:
        """Climb away from the ball's center, until that no longer makes the ball larger by the gap."""
        with proposing():
            for _ in range(_MOST_ROUNDS):
                before = self._ball
                if not (points := self._support + self._round()):
                    return
                table = np.array([point for point, _ in points])
                support, weights = propose_ball(table)
                center = np.array(weights) @ table[support]
                self._support = [points[place] for place in support]
                self._ball = FloatBall(center, float(squared_lengths(table - center).max()))
                if before and self._ball.radius_squared < before.radius_squared * (1 + max(float(gap), 2.0**-40)):
                    return

    def _round(self) -> list[tuple[Floats, list[int]]]:
        """Far points of the intersections of each depth, each with the rows that it is in."""
        points, ways = [], [frozenset[int]()]
        for _ in range(self._wrong + 1):
            promise: dict[frozenset[int], float] = {}
            for way in ways:
                self._budget.check()
                found, reach = self._climb(way)
                points += [(point, self._sqps[way][0]) for point in found]
                self._holding.update(reach)
                for row in filter(self._lift.sign, reach):
                    promise[way | {row}] = max(promise.get(way | {row}, 0), reach[row])
            ways = sorted(promise, key=promise.__getitem__)[-_WAYS_PER_ORDER * (self._lift.dimension + 1) :]
        return points

    def _climb(self, way: frozenset[int]) -> tuple[list[Floats], dict[int, float]]:
        """Far points, and how far each row that holds one in reaches. Without a point, the weights of a conflict."""
        if way not in self._sqps:
            rows = [row for row in range(len(self._lift)) if row not in way]
            self._sqps[way] = rows, solve_sqp(self._lift.among(rows), self._budget)
        rows, sqp = self._sqps[way]
        if sqp.value <= 0:
            conflict = {rows[place]: float(weight) for place, weight in zip(sqp.support, sqp.weights)}
            return [], conflict
        frame = self._frame = self._frame or Frame.near(self._lift, sqp.center, log2(sqp.value) // 2, 16)
        x, depth = frame.rounded(sqp.center), float(sqp.value / frame.unit**2)
        region = Region(frame.offsets[rows], 2 * frame.centers[rows], frame.signs[rows], np.append(x, x @ x + depth))
        # The slice to climb in must be below the top of this intersection.
        center, size = self._ball or FloatBall(x, np.inf)
        ball = FloatBall(center, min(size, float(levels(region.top, center)) - 0.75 * depth))
        targets = x + self._random.normal(size=(_CLIMBERS, len(x))) * (depth / len(x)) ** 0.5
        found = some_points(region, ball, targets[:2]) + far_points(region, ball, targets, self._random, nearness=0)
        reach: dict[int, float] = {}
        for facet, point in sorted(found, key=lambda pair: float(squared_lengths(pair[1] - center))):
            reach |= dict.fromkeys((rows[place] for place in facet or ()), float(squared_lengths(point - center)))
        return [point for _, point in found], reach

    @property
    def center(self) -> Vector:
        if self._frame is None or self._ball is None:
            return self._lift.center(0)
        return self._frame.exactly(self._ball.center)

    @property
    def support(self) -> list[tuple[Vector, list[int]]]:
        return [(self._frame.exactly(point), rows) for point, rows in self._support] if self._frame else []

    def aim(self, center: Vector, size: fmpq) -> None:
        """The rows of a part do not depend on its ball."""

    def part(self, way: Collection[int]) -> list[int]:
        return sorted(self._holding.difference(way))
