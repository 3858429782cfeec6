"""The farthest points so far, and the smallest ball around them."""

import numpy as np

from chebball._convex.frame import Floats, FloatsFail, squared_lengths
from chebball._convex.lift import Lifted, crossing, gap, position
from chebball._corners.chain.polyhedron import FloatBall, levels
from chebball._corners.race import Course
from chebball._corners.split.climbing import Facet, Found, Region, far_points, some_points
from chebball._numbers.arithmetic.linear import dot, null_vectors, quotients
from chebball._numbers.geometry.point import Point

_KEPT_PER_DIMENSION = 20
_MOST_ENTRIES = 1 << 20  # of the edges' rates, for all climbers together
_GROWN = 1 + 2.0**-40


class LowerBall:
    """In the frame's coordinates, and for Ω without its holes. `seen` hears the points that hold it in place."""

    def __init__(self, course: Course, top: Lifted) -> None:
        frame = self._frame = course.frame
        self._objective, self._seen, self._budget = course.objective, course.seen, course.budget
        self._random = np.random.default_rng(0)
        self.names = np.flatnonzero(frame.signs >= 0)
        x = frame.rounded(position(top))
        lifted = np.append(x, x @ x + float(gap(top) / frame.unit**2))
        self.region = Region(frame.offsets[self.names], 2 * frame.centers[self.names], frame.signs[self.names], lifted)
        self._climbers = max(4, min(len(x) + 16, _MOST_ENTRIES // self.region.normals.size))
        self.points: Found = []
        self._lift, self._corners = course.lift, dict[Facet, Point]()
        center = self._center_near(x)
        self.ball = FloatBall(center, float(levels(lifted, center)) - (lifted[-1] - x @ x) / 2)
        targets = self._scattered(x)
        climbed = far_points(self.region, self.ball, targets, self._random)
        self._add(some_points(self.region, self.ball, targets) + climbed)

    def _center_near(self, point: Floats) -> Floats:
        return self._frame.rounded(self._objective.center_near(self._frame.exactly(point)))

    def _scattered(self, around: Floats) -> Floats:
        n = self.region.normals.shape[1]
        scattered: Floats = around + self._random.normal(size=(self._climbers, n)) / n**0.5
        return scattered

    @property
    def headroom(self) -> float:
        """The level of the region's top, as a multiple of the ball's. Above 1 the top's slice has room to climb in."""
        return float(levels(self.region.top, self.ball.center)) / self.ball.radius_squared

    def offer(self, found: Found) -> None:
        known = {facet for facet, _ in self.points if facet}
        found = [(facet, point) for facet, point in found if facet not in known]
        if any(squared_lengths(point - self.ball.center) > self.ball.radius_squared * _GROWN for _, point in found):
            self._add(found)
        elif found:
            self._keep(self.points + found)

    def _add(self, found: Found) -> None:
        if not (found := self.points + found):
            raise FloatsFail
        frame, points = self._frame, np.array([point for _, point in found])
        support, weights = self._objective.propose(points, frame.origin, frame.unit)
        center = self._center_near(np.array(weights) @ points[support])
        self.ball = FloatBall(center, float(squared_lengths(points - center).max()))
        if not 0 < self.ball.radius_squared < np.inf:
            raise FloatsFail
        self._keep(found)
        if self._seen.takes_offsets:
            self._seen.add_offsets(points[support] - frame.rounded(self._seen.interior))
        else:
            facets = (facet for place in support if (facet := found[place][0]) and facet not in self._corners)
            self._seen.add_corners(filter(self._lift.contains, map(self.corner, facets)))

    def corner(self, facet: Facet) -> Point:
        """Exactly: where the line on which the rows are tight leaves the paraboloid, on its way down from the ball."""
        if facet not in self._corners:
            self._budget.check()
            direction, point, *more = null_vectors([self._lift.rows[name] for name in self.names[list(facet)]])
            if more or not point[-1]:
                raise FloatsFail
            *step, rise, _ = quotients(direction, 1)
            if rise > 2 * dot(step, self._frame.exactly(self.ball.center)):
                direction = [-entry for entry in direction]
            corner = crossing(point if point[-1] > 0 else [-entry for entry in point], direction)
            if corner.radicand < 0:
                raise FloatsFail
            self._corners[facet] = corner
        return self._corners[facet]

    def _keep(self, found: Found) -> None:
        """The farthest, in order."""
        distinct: dict[Facet | int, tuple[Facet | None, Floats]] = {pair[0] or k: pair for k, pair in enumerate(found)}
        found = list(distinct.values())
        distances = squared_lengths(np.array([point for _, point in found]) - self.ball.center)
        self.points = [found[k] for k in np.argsort(-distances)[: _KEPT_PER_DIMENSION * len(self.ball.center)]]

    def _climb(self, targets: Floats) -> None:
        for start in range(0, len(targets), self._climbers):
            self._budget.check()
            self.offer(far_points(self.region, self.ball, targets[start : start + self._climbers], self._random))

    def explore(self, least_gain: float) -> None:
        """Climb from scattered places, and from near the farthest points, for as long as a round gains so much."""
        before = 0.0
        while self.ball.radius_squared > before * (1 + least_gain) and self.headroom > 1:
            before = self.ball.radius_squared
            farthest = np.array([point for _, point in self.points[: len(self.ball.center) + 1]])
            starts = self._random.choice(farthest, self._climbers)
            starts[::2] = self.region.top[:-1]
            self._climb(self._scattered(starts))

    def polish(self, nearness: float) -> None:
        """Climb again from the points near the sphere, until the ball stays. Each is then a local maximum."""
        before = None
        while self.ball is not before and self.headroom > 1:
            before, points = self.ball, np.array([point for _, point in self.points])
            self._climb(points[squared_lengths(points - before.center) > nearness * before.radius_squared])
