"""A good ball before any proof: climb from corner to corner, away from its center."""

import numpy as np

from chebball._budget import Budget
from chebball._convex.frame import Floats, FloatsFail, squared_lengths
from chebball._corners.chain.polyhedron import (
    NOISE,
    FloatBall,
    Indices,
    Polyhedron,
    dots,
    exit_steps,
    facets,
    solve_each,
)
from chebball._corners.found import FoundPoints
from chebball._corners.objectives import BallObjective

_KEPT_PER_DIMENSION = 30
_CLIMBERS_PER_DIMENSION = 4
_MOST_ENTRIES = 1 << 21


class FarCorners:
    """The farthest corners so far, each with its n balls, and the smallest ball around them.

    The objective says which center it may have. `seen` hears the corners that hold it in place.
    """

    def __init__(self, polyhedron: Polyhedron, objective: BallObjective, seen: FoundPoints, budget: Budget) -> None:
        self._polyhedron, self._objective, self._seen, self._budget = polyhedron, objective, seen, budget
        n, frame = polyhedron.dimension, polyhedron.frame
        self._interior = frame.rounded(seen.interior)
        self.points, self.facets = np.empty((0, n)), np.empty((0, n), dtype=np.intp)
        self.ball = FloatBall(frame.rounded(objective.center_near(frame.origin)), 0.0)
        self._climbers = max(2, min(_CLIMBERS_PER_DIMENSION * n, _MOST_ENTRIES // (n * polyhedron.count)))

    def add(self, points: Floats, balls: Indices) -> None:
        """The points must be corners."""
        points, balls = np.vstack([self.points, points]), np.vstack([self.facets, balls])
        if not len(points):
            raise FloatsFail
        distinct = np.unique(self._polyhedron.hashes[balls].sum(axis=1), return_index=True)[1]
        points, balls = points[distinct], balls[distinct]
        frame = self._polyhedron.frame
        support, weights = self._objective.propose(points, frame.origin, frame.unit)
        center = frame.rounded(self._objective.center_near(frame.exactly(np.array(weights) @ points[support])))
        distances = squared_lengths(points - center)
        self.ball = FloatBall(center, float(distances.max()))
        distances[support] = np.inf
        kept = np.argsort(-distances)[: _KEPT_PER_DIMENSION * points.shape[1]]
        self.points, self.facets = points[kept], balls[kept]
        self._seen.add_offsets(points[support] - self._interior)

    def dive(self) -> None:
        """Follow edges in random directions until they exit."""
        polyhedron = self._polyhedron
        bases = np.tile(polyhedron.start, (self._climbers, 1))
        headings = polyhedron.random.normal(size=(len(bases), polyhedron.dimension))
        headings[1::2] = -headings[:-1:2]
        points, balls = [], []
        for _ in range(100 * polyhedron.dimension):
            self._budget.check()
            ends = polyhedron.ends(cones := polyhedron.cones(bases))
            gains = ends.steps * dots(cones.directions[:, :, :-1], headings[:, None])
            rows, edge = np.arange(len(bases)), gains.argmax(axis=1)
            leads = ends.leads[rows, edge]
            points.append(cones.exits(rows[~leads], edge[~leads]))
            balls.append(facets(bases[~leads], edge[~leads]))
            bases[rows, edge] = ends.entering[rows, edge]
            going = leads & (gains[rows, edge] > 0)
            if not going.any():
                break
            bases, headings = bases[going], headings[going]
        self.climb(np.vstack(points), np.vstack(balls))

    def climb(self, points: Floats, balls: Indices) -> None:
        """From the farthest of these exits, and then from the ball's own corners for as long as it grows and moves."""
        for _ in range(10):
            before = self.ball
            first = np.argsort(-squared_lengths(points - self.ball.center))[: self._climbers]
            self.add(*self._ascend(points[first], balls[first]))
            has_grown = self.ball.radius_squared > before.radius_squared * (1 + 2.0**-10)
            if not has_grown or (self.ball.center == before.center).all():
                break
            points, balls = self.points, self.facets

    def _ascend(self, points: Floats, balls: Indices) -> tuple[Floats, Indices]:
        """Each step follows the tangent of one arc to the next ball, so not every point on the way is in Ω."""
        polyhedron, center = self._polyhedron, self.ball.center
        n, met, met_balls = polyhedron.dimension, [], []
        for _ in range(10 * n):
            self._budget.check()
            inside = polyhedron.seem_inside(points)
            met.append(points[inside])
            met_balls.append(balls[inside])
            gradients = 2 * (polyhedron.centers[balls] - points[:, None])
            tangents = solve_each(gradients, np.eye(n)[None]).transpose(0, 2, 1)
            slacks = np.maximum(polyhedron.slacks(points), NOISE * polyhedron.sizes)
            np.put_along_axis(slacks, balls, np.inf, axis=1)
            rates = (tangents @ polyhedron.centers.T - dots(tangents, points[:, None])[:, :, None]) / slacks[:, None]
            entering, steps = rates.argmin(axis=2), -0.5 / np.minimum(rates.min(axis=2), -1e-100)
            along = dots(tangents, (points - center)[:, None])
            gains = np.where(steps < 1e99, steps * (2 * along + steps * squared_lengths(tangents)), 0)
            edge = gains.argmax(axis=1)
            going = np.flatnonzero(gains.max(axis=1) > 2.0**-20 * squared_lengths(points))
            if not len(going):
                break
            edge, before = edge[going], squared_lengths(points[going] - center)
            points, balls = points[going] + steps[going, edge][:, None] * tangents[going, edge], balls[going]
            balls[np.arange(len(going)), edge] = entering[going, edge]
            points = self._corners_near(points, balls)
            going = np.flatnonzero(squared_lengths(points - center) > before)
            going = going[np.unique(polyhedron.hashes[balls[going]].sum(axis=1), return_index=True)[1]]
            points, balls = points[going], balls[going]
        return np.vstack(met), np.vstack(met_balls)

    def _corners_near(self, points: Floats, balls: Indices) -> Floats:
        """Each set of n balls is tight on a line of lifted points. Go along it from the tangent plane at the point."""
        polyhedron = self._polyhedron
        tangent = np.column_stack([-2 * points, np.ones(len(points))])
        right_sides = np.zeros((len(points), polyhedron.dimension + 1, 2))
        right_sides[:, :-1, 0], right_sides[:, -1, 0] = -polyhedron.offsets[balls], -squared_lengths(points)
        right_sides[:, -1, 1] = -1
        solved = solve_each(np.concatenate([polyhedron.normals[balls], tangent[:, None]], axis=1), right_sides)
        start, outward = solved[:, :, 0], solved[:, :, 1]
        corners: Floats = (start + exit_steps(start, outward)[:, None] * outward)[:, :-1]
        return corners
