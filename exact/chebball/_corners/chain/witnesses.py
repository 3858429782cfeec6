"""Short points that close facets, and short walls that hide bases from the apex."""

import numpy as np

from chebball._convex.frame import Floats, squared_lengths
from chebball._corners.chain.polyhedron import Cones, FloatBall, Indices, Polyhedron, dots, positive_root, solve_each

_MOST_ROOM = 2.0**-8
_MOST_ACTIVE_SETS = 8
FINEST_BITS = 48
"""The apex and the witnesses are multiples of 2^−48 radii, so that doubles subtract them exactly."""


def power_of_two_below(values: Floats | float) -> Floats:
    powers: Floats = np.ldexp(0.5, np.frexp(values)[1])
    return powers


class Slice:
    """P at the level of a ball's sphere. Measured from the center in radii, it is normals·e ≤ heights.

    A point of the sphere is outside ball i when normals[i]·e ≥ heights[i], and the difference is at most its distance
    from that ball.
    """

    def __init__(self, polyhedron: Polyhedron, ball: FloatBall) -> None:
        self._center, self._radius = ball.center, ball.radius_squared**0.5
        normals = -2 * (polyhedron.centers - ball.center) / self._radius
        scales = np.sqrt(squared_lengths(normals)) + 2
        self._normals = normals / scales[:, None]
        self._heights = (polyhedron.slacks(ball.center) / ball.radius_squared - 1) / scales

    def nearest(self, balls: Indices) -> Floats:
        """For each facet, the point nearest to the center that is beyond its n planes, or NaN unless it is in the ball.

        This is the primal-dual active set method for the weights λ ≥ 0 that maximise 2λ·h − |Σλᵢgᵢ|².
        """
        count, n = balls.shape
        nearest, open_rows = np.full((count, n), np.nan), np.arange(count)
        normals, heights = self._normals[balls], self._heights[balls]
        gram = normals @ normals.transpose(0, 2, 1)
        active, diagonal = heights > 0, np.arange(n)
        for _ in range(_MOST_ACTIVE_SETS):
            system = gram * active[:, :, None]
            system[:, diagonal, diagonal] += np.where(active, 2.0**-44, 1)
            weights = solve_each(system, (heights * active)[:, :, None])[:, :, 0]
            positive = np.maximum(weights, 0)
            reached = (gram @ positive[:, :, None])[:, :, 0]
            hopeless = dots(positive, heights) ** 2 > dots(positive, reached)  # by duality the nearest is outside
            following = np.where(active, weights > 0, (gram @ weights[:, :, None])[:, :, 0] < heights)
            done = (following == active).all(axis=1) & ~hopeless
            nearest[open_rows[done]] = (weights[done, None] @ normals[open_rows[done]])[:, 0]
            if not (going := ~(done | hopeless)).any():
                break
            open_rows, gram, heights, active = open_rows[going], gram[going], heights[going], following[going]
        points: Floats = self._center + self._radius * nearest
        return points

    def witnesses(self, balls: Indices, points: Floats, edges: Floats, apex: Floats) -> tuple[Floats, Floats]:
        """Push points that are beyond the planes of their facets to the sphere, and round them to just within it.

        Gives the witnesses and their room in radii, which is not positive for a point that was no good.
        """
        start, normals, heights = (points - self._center) / self._radius, self._normals[balls], self._heights[balls]
        # Down its edge, a point gains on all n planes alike. Straight outwards it gains more, if on each of them.
        down = edges[:, :-1] * np.where(edges[:, -1] > 2 * edges[:, :-1] @ self._center, -1, 1)[:, None]
        steps = positive_root(squared_lengths(down), -dots(start, down), 1 - squared_lengths(start))
        pushed = np.stack([start + steps[:, None] * down, start], axis=2)
        pushed /= np.sqrt((pushed * pushed).sum(axis=1, keepdims=True))
        rooms = np.nan_to_num((normals @ pushed - heights[:, :, None]).min(axis=1), nan=-1)
        rows, better = np.arange(len(balls)), rooms.argmax(axis=1)
        room = rooms[rows, better]
        inset = np.clip(room / 2, 2.0 ** (2 - FINEST_BITS), _MOST_ROOM)[:, None]
        grid = power_of_two_below(self._radius * np.maximum(inset / balls.shape[1] ** 0.5, 2.0**-FINEST_BITS))
        witnesses = self._center + self._radius * (1 - inset) * pushed[rows, :, better]
        return apex + np.rint((witnesses - apex) / grid) * grid, room


def walls(polyhedron: Polyhedron, cones: Cones, apex: Floats) -> Floats:
    """For each basis, the normal of the facet that the apex is farthest beyond, in short integers."""
    dx = cones.directions[:, :, :-1]
    lengths = np.sqrt(squared_lengths(dx))
    # Along edge k the level rises at minus the k-th barycentric coordinate of the apex.
    distances = (cones.directions[:, :, -1] - 2 * dx @ apex) / (2 * lengths)
    rows, edge = np.arange(len(dx)), distances.argmax(axis=1)
    reach = abs(polyhedron.centers[cones.bases] - apex).sum(axis=2).max(axis=1)
    scales = np.clip(reach / distances[rows, edge], 1, 2.0**52)
    rounded: Floats = np.rint(dx[rows, edge] * (scales / lengths[rows, edge])[:, None])
    return rounded
