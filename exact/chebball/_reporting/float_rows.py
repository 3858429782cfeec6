"""Any region in floats, for drawing only. It may be in pieces, and a piece may be an arc or a point.

So it is drawn from a grid, with every row widened by less than a step of the grid. No piece can then slip through.
"""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from chebball._balls import Balls, exact
from chebball._convex.lift import Lift, lifted
from chebball._numbers.arithmetic.algebraic import Entry, Number
from chebball._numbers.arithmetic.linear import absolute, dot, quotient
from chebball._numbers.arithmetic.rationals import Vector

Floats: TypeAlias = NDArray[np.float64]

_STEPS = 600
_COARSE_STEPS = 100
_MOST_ZOOMS = 8
_FLAT = 1e-24  # the curvature that stands for a plane's, so that one formula serves every row
_SLACKS_AT_ONCE = 2_000_000
_DEPTH_STEPS = {1: 4_000, 2: 500, 3: 80}


def _seen_from(row: Sequence[Entry], slack: Number, origin: Vector, unit: fmpq) -> list[float]:
    """b, k and c of the slack c + 2b·u − k|u|² at origin + unit·u, and then √(|b|² + kc), all to one scale."""
    k = quotient(-row[-2], 1) * unit * unit
    b = [(quotient(entry, 2) + row[-2] * x) * unit for entry, x in zip(row, origin)]
    scale = max(map(absolute, [*b, k]))
    steepness = float((dot(b, b) + k * slack) / (scale * scale)) ** 0.5
    return [*(float(entry / scale) for entry in (*b, k, slack)), steepness]


class FloatRows:
    """The rows as seen from `origin`, with `unit` as the unit of length.

    The slack of row i at u is constants[i] + 2·slopes[i]·u − curvatures[i]·|u|². Along its boundary, that rises by
    2·steepness[i] for each unit of distance. `rings` has the ball that each row belongs to, or None for a half-space.
    """

    def __init__(self, balls: Balls, origin: Vector, unit: fmpq) -> None:
        lift, anchor = Lift.of_balls(balls), lifted(origin, fmpq(0))
        slacks = (quotient(slack, anchor[-1]) for slack in lift.slacks(anchor))
        table = np.array([_seen_from(row, slack, origin, unit) for row, slack in zip(lift.rows, slacks)])
        self.rings = [*range(len(balls)), *exact(balls).holes, *[None] * len(exact(balls).halfspaces)]
        self.dimension = lift.dimension
        self._slopes, (curvatures, self._constants, self._steepness) = table[:, :-3], table[:, -3:].T
        self._curvatures = np.where(abs(curvatures) < _FLAT, _FLAT, curvatures)
        self.is_hole = self._curvatures < 0

    def distances(self, points: Floats, rows: Sequence[int] | slice = slice(None)) -> Floats:
        """How far each point is within the boundary of each row, which is negative outside."""
        slopes, curvatures = self._slopes[rows], self._curvatures[rows]
        slacks = self._constants[rows] + 2 * points @ slopes.T - (points * points).sum(axis=1)[:, None] * curvatures
        steepness = self._steepness[rows]
        here = np.sqrt(np.maximum(steepness**2 - curvatures * slacks, 0))
        distances: Floats = slacks / np.maximum(steepness + here, np.finfo(float).tiny)
        return distances

    def _near(self, middle: Floats, half_width: float) -> list[int]:
        """The rows that cut a cube, the deepest cut first."""
        (distances,) = self.distances(middle[None])
        return [row for row in np.argsort(distances).tolist() if distances[row] < half_width * self.dimension**0.5]

    def boundary(self, row: int, reach: float) -> Floats:
        """In the plane, points along the part of a row's boundary that comes within `reach` of the origin."""
        slope, length = self._slopes[row], np.linalg.norm(self._slopes[row])
        inward = slope / length if length else np.array([1.0, 0.0])
        radius = self._steepness[row] / self._curvatures[row]  # negative for a hole
        angles = np.linspace(-np.pi, np.pi, 721) * reach / max(abs(radius), reach)
        along = 2 * radius * np.sin(angles / 2) ** 2 - self.distances(np.zeros((1, 2)), [row])[0]
        points: Floats = np.outer(along, inward) + np.outer(radius * np.sin(angles), [-inward[1], inward[0]])
        return points

    def ends(self, row: int, reach: float) -> Floats:
        """On the line, the two points of a row's boundary, moved to within `reach` of the origin."""
        slope, steepness = self._slopes[row, 0], self._steepness[row]
        far = slope + np.copysign(steepness, slope)
        ends: Floats = np.array([far / self._curvatures[row], -self._constants[row] / far if far else 0])
        return ends.clip(-reach, reach)

    def shadow(
        self, shown: list[int], middle: Floats, half_width: float, steps: int = _STEPS
    ) -> tuple[Floats, NDArray[np.bool_]]:
        """The ticks of a grid along each shown axis, and which of its points the region's part in a cube covers."""
        ticks = middle[shown, None] + np.linspace(-half_width, half_width, steps)
        margin = half_width / (steps - 1) * len(shown) ** 0.5  # every point is so near to one of the grid
        points = np.zeros((steps ** len(shown), self.dimension))
        points[:, shown] = np.stack(np.meshgrid(*ticks, indexing="ij"), axis=-1).reshape(-1, len(shown))
        rows, places = self._near(middle, half_width), np.arange(len(points))
        if hidden := [axis for axis in range(self.dimension) if axis not in shown]:
            depth = middle[hidden[0]]
            places = self._pierced(points, hidden[0], (depth - half_width, depth + half_width), rows, margin)
        else:
            for row in rows:
                places = places[self.distances(points[places], [row])[:, 0] >= -margin]
        covered = np.zeros(len(points), dtype=bool)
        covered[places] = True
        return ticks, covered.reshape((steps,) * len(shown))

    def _crossings(self, points: Floats, axis: int, row: int, margin: float) -> tuple[Floats, Floats]:
        """Where the line through each point along an axis crosses the widened boundary. NaN where it does not."""
        k, b, steepness = self._curvatures[row], self._slopes[row, axis], self._steepness[row]
        growth = 2 * steepness * margin + k * margin**2
        c = self._constants[row] + growth + 2 * points @ self._slopes[row] - k * (points * points).sum(axis=1)
        with np.errstate(all="ignore"):
            far = b + np.copysign(np.sqrt(b * b + k * c), b)
            return np.minimum(far / k, -c / far), np.maximum(far / k, -c / far)

    def _pierced(
        self, points: Floats, axis: int, span: tuple[float, float], rows: list[int], margin: float
    ) -> NDArray[np.intp]:
        """The places of the points whose lines meet the region. The convex rows leave one interval of each line."""
        places = np.arange(len(points))
        low, high = (np.full(len(points), end) for end in span)
        for row in (row for row in rows if not self.is_hole[row]):
            first, last = self._crossings(points[places], axis, row, margin)
            low, high = np.maximum(low, first), np.minimum(high, last)
            places, low, high = (values[low <= high] for values in (places, low, high))
        holes = [row for row in rows if self.is_hole[row] and self._steepness[row] > -self._curvatures[row] * margin]
        pierced = []
        while len(places):  # the low end moves past each hole that it is in, until it is in none
            before = low
            for row in holes:
                first, last = self._crossings(points[places], axis, row, margin)
                low = np.where((first < low) & (low < last), last, low)
            pierced.append(places[low == before])
            places, low, high = (values[(before < low) & (low <= high)] for values in (places, low, high))
        return np.concatenate([places, *pierced])

    def corners_of_a_box(self) -> Floats | None:
        """Two corners of a box around a region that lies in the unit ball, by zooming in. None if nothing is there."""
        box = np.array([[-1.0] * self.dimension, [1.0] * self.dimension])
        views = [[0, 1], [0, 2]] if self.dimension == 3 else [list(range(self.dimension))]
        for _ in range(_MOST_ZOOMS):
            middle, half_width = box.mean(axis=0), np.ptp(box, axis=0).max() / 2
            for shown in views:
                ticks, covered = self.shadow(shown, middle, half_width, _COARSE_STEPS)
                if not covered.any():
                    return None
                for axis, along, places in zip(shown, ticks, np.nonzero(covered)):
                    step = along[1] - along[0]
                    box[:, axis] = along[places.min()] - step, along[places.max()] + step
            if np.ptp(box, axis=0).max() > half_width:
                break
        return box

    def depths(self, wrong: int, middle: Floats, half_width: float) -> tuple[Floats, Floats]:
        """The ticks of a grid, and how deep each point lies in the half-spaces and in all but the `wrong` worst rings.

        A point misses at most one of a ring's two rows, so it is the rows that are counted.
        """
        steps = _DEPTH_STEPS[self.dimension]
        ticks = middle[:, None] + np.linspace(-half_width, half_width, steps)
        points = np.stack(np.meshgrid(*ticks, indexing="ij"), axis=-1).reshape(-1, self.dimension)
        near = self._near(middle, half_width)
        firm, doubtful = ([row for row in near if (self.rings[row] is None) == is_firm] for is_firm in (True, False))
        depths = []
        for part in np.array_split(points, 1 + len(points) * len(near) // _SLACKS_AT_ONCE):
            depth = self.distances(part, firm).min(axis=1, initial=half_width)
            if len(doubtful) > wrong:
                depth = np.minimum(depth, np.partition(self.distances(part, doubtful), wrong, axis=1)[:, wrong])
            depths.append(depth)
        # Balls alone leave no piece without an interior, but for single points.
        margin = half_width / (steps - 1) * self.dimension**0.5 if firm or self.is_hole.any() else 0
        return ticks, np.concatenate(depths).reshape((steps,) * self.dimension) + margin
