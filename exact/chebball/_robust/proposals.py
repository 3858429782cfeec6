"""Ω_K in floats: its smallest ball, and small parts that prove it. All of this is only proposed.

The point of an intersection that is farthest from z is a pole of a section: a section is what up to n spheres share,
and its poles are its points farthest from z and nearest to it. So the poles that miss at most K balls decide the ball,
and a set of balls is a part if each pole outside the ball misses one of them. Only the sections of a working set are
listed. It grows until its far poles are in Ω_K.
"""

from collections.abc import Collection
from typing import TypeAlias

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from chebball._budget import Budget
from chebball._convex.float_sqp import propose_ball
from chebball._convex.frame import Floats, Frame, proposing, squared_lengths
from chebball._convex.lift import Lift
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import log2
from chebball._numbers.arithmetic.rationals import Vector

Flags: TypeAlias = NDArray[np.bool_]

_NOISE = 2.0**-38
_FINEST_GAP = 2.0**-42
_FIRST_BALLS = 10
_POINTS_AT_ONCE = 24
_MOST_ENTRIES = 15_000_000  # in the tables of the sections and of their poles
_BYTES_PER_ENTRY = 48  # a ball may double the tables, and NumPy holds up to three copies of doubles
_MOST_STEPS = 400
_FLAT_RADIUS = 2.0**10  # a larger ball is flatter, but leaves its sections fewer digits


def _outside(points: Floats, center: Floats, size: float) -> Floats:
    distances = squared_lengths(points - center)
    chosen: Floats = points[(distances > size) & (distances < np.inf)]
    return chosen


class _Sections:
    """Spheres of all dimensions: each with its center, its squared radius, and the projector onto its directions.

    A pair of points that both miss too many balls always will, and is no longer `alive`.
    """

    def __init__(self, dimension: int) -> None:
        self._centers, self._sizes = np.empty((0, dimension)), np.empty(0)
        self._projectors = np.empty((0, dimension, dimension))
        self.is_pair: Flags = np.empty(0, dtype=bool)
        self.alive: Flags = np.empty(0, dtype=bool)
        # From a point on the axis of a section, all its points are poles. This picks one.
        self._aside = 2.0**-36 * np.sin(np.arange(1, dimension + 1) ** 2)

    def __len__(self) -> int:
        return len(self._sizes)

    def add(self, center: Floats, offset: float) -> None:
        """A sphere, and its intersection with each section so far."""
        centers, sizes, projectors = (table[~self.is_pair] for table in (self._centers, self._sizes, self._projectors))
        normals = np.einsum("kij,kj->ki", projectors, center - centers)
        lengths = squared_lengths(normals)
        heights = (sizes - offset - 2 * centers @ center + squared_lengths(centers)) / 2
        sizes -= heights * heights / lengths
        met = (lengths > _NOISE**2) & (sizes > -_NOISE)
        normals, steps = normals[met], normals[met] / lengths[met, None]
        projectors = np.concatenate([projectors[met] - normals[:, :, None] * steps[:, None], [np.eye(len(center))]])
        self._centers = np.vstack([self._centers, centers[met] + heights[met, None] * steps, center])
        self._sizes = np.concatenate([self._sizes, sizes[met], [offset + center @ center]]).clip(min=0)
        self._projectors = np.concatenate([self._projectors, projectors])
        self.is_pair = np.append(self.is_pair, np.einsum("kii->k", projectors) < 1.5)  # the trace is the dimension
        self.alive = np.append(self.alive, np.ones(len(projectors), dtype=bool))

    def poles(self, origin: Floats, chosen: Flags | slice = slice(None)) -> Floats:
        """The farthest point of each chosen section, and then the nearest of each."""
        centers, projectors = self._centers[chosen], self._projectors[chosen]
        ways = centers - origin + self._aside
        for _ in range(2):  # the second projection removes what a cancellation left
            ways = np.einsum("kij,kj->ki", projectors, ways)
            ways /= np.sqrt(squared_lengths(ways))[:, None]
        ways *= np.sqrt(self._sizes[chosen])[:, None]
        return np.vstack([centers + ways, centers - ways])


class Proposals:
    """Call `improve`, and then read `support` and `center`. Call `aim` before asking for parts."""

    def __init__(self, lift: Lift, smallest: list[int], size: Number, wrong: int, budget: Budget) -> None:
        """`smallest` lists the balls by their radius, and `size` is about the squared size of Ω_K."""
        self._wrong, self._budget = wrong, budget
        # Most of these balls are right, so the median is near Ω_K.
        axes = zip(*map(lift.center, smallest[: 2 * wrong + 1]))
        origin = tuple(sorted(axis)[len(axis) // 2] for axis in axes)
        self._frame = frame = Frame(lift, origin, log2(size) // 2)
        self._working: list[int] = []
        self._sections = _Sections(lift.dimension)
        self._points = self._support = np.empty((0, lift.dimension))
        self._center, self._size = np.zeros(lift.dimension), -1.0
        # For each working ball, a bit for each pole outside the target: whether that pole misses it.
        self._missing = np.empty((0, 0), dtype=np.uint8)
        with np.errstate(all="ignore"):
            # Each row is the inside or the outside of a sphere, and a half-space is the inside of a large one.
            is_flat = frame.signs == 0
            self._signs = np.where(is_flat, 1.0, frame.signs)
            factors = np.where(is_flat, _FLAT_RADIUS, frame.signs)
            self._centers, self._offsets = frame.centers * factors[:, None], frame.offsets * factors
            sizes = self._offsets + squared_lengths(self._centers)
            self._radii = np.sqrt(sizes.clip(min=0)) + _NOISE
            self._allowances = _NOISE * (1 + sizes)
            self._costs = np.where(is_flat, wrong + 1.0, 1.0)  # a half-space is never wrong
            self._grow(smallest[: max(wrong + 1, _FIRST_BALLS)])

    def _grow(self, balls: list[int]) -> bool:
        """Add balls to the working set, while there is room."""
        for ball in balls:
            self._budget.check()
            entries = (len(self._sections) + 1) * (len(self._center) ** 2 + 2 * len(self._working))
            if entries > _MOST_ENTRIES or not self._budget.has_room(entries * _BYTES_PER_ENTRY):
                return False
            self._working.append(ball)
            self._sections.add(self._centers[ball], self._offsets[ball])
        return True

    def _slacks(self, points: Floats, balls: list[int] | slice = slice(None)) -> Floats:
        """A row for each point. They are a little too large, so that a pole lies in its own balls."""
        slacks: Floats = points @ (2 * self._centers[balls].T)
        slacks += (self._offsets + self._signs * self._allowances)[balls]
        slacks -= squared_lengths(points)[:, None]
        slacks *= self._signs[balls]
        return slacks

    def _farthest_poles(self, size: float) -> Floats:
        """Those that miss at most K working balls, and are farther from the center than √size. The farthest first."""
        alive = self._sections.alive
        poles = self._sections.poles(self._center, alive)
        is_right = (self._slacks(poles, self._working) < 0) @ self._costs[self._working] <= self._wrong
        alive[alive.copy()] = is_right.reshape(2, -1).any(axis=0) | ~self._sections.is_pair[alive]
        poles = _outside(poles[is_right], self._center, size)
        return poles[np.argsort(-squared_lengths(poles - self._center))[:_POINTS_AT_ONCE]]

    def improve(self, gap: fmpq) -> None:
        """Cutting planes: take the smallest ball around the points so far, and add the farthest points outside it."""
        widening = 1 + max(float(gap), _FINEST_GAP)
        with proposing():
            for _ in range(_MOST_STEPS):
                self._budget.check()
                if not len(poles := self._farthest_poles(self._size * widening + _NOISE**2)):
                    return
                slacks = self._slacks(poles)
                is_right = (slacks < 0) @ self._costs <= self._wrong
                if is_right.any() and not self._enclose(poles[is_right]) and is_right[0]:
                    return
                if not is_right[0]:
                    worst = np.argsort(slacks[0] / self._radii)[: self._wrong + 1].tolist()
                    if not self._grow([ball for ball in worst if ball not in self._working]):
                        return

    def _enclose(self, points: Floats) -> bool:
        """Add points. False means that floats can no longer tell the new ball from the old."""
        self._points = np.vstack([points, self._points])
        support, weights = propose_ball(self._points)
        center = np.array(weights) @ self._points[support]
        if not np.isfinite(center).all():
            return False
        if self._size >= 0 and (center == self._center).all():
            return False
        self._center, self._support = center, self._points[support]
        self._size = float(squared_lengths(self._support - center).max())
        return True

    @property
    def center(self) -> Vector:
        return self._frame.exactly(self._center)

    @property
    def support(self) -> list[tuple[Vector, list[int]]]:
        """The points that hold the ball in place, each with the balls that it seems to lie in."""
        with np.errstate(all="ignore"):
            holding = (np.flatnonzero(~(slacks < 0)).tolist() for slacks in self._slacks(self._support))
            return list(zip(map(self._frame.exactly, self._support), holding))

    def aim(self, center: Vector, size: fmpq) -> None:
        """Say which ball the parts are for. A negative size asks for conflicts."""
        with proposing():
            offset = self._frame.rounded(center)
            scaled = float(size / self._frame.unit**2) if size >= 0 else -1.0
            poles = _outside(self._sections.poles(offset), offset, scaled)
            self._missing = np.packbits(self._slacks(poles, self._working).T < 0, axis=1)

    def part(self, way: Collection[int]) -> list[int]:
        """A few balls, none of them on the way, such that each pole outside the ball misses one: a greedy cover."""
        allowed = [place for place, ball in enumerate(self._working) if ball not in way]
        if not allowed or not self._missing.size:
            return []
        left = missing = self._missing[allowed]
        chosen: list[int] = []
        while (counts := np.bitwise_count(left).sum(axis=1)).any():
            chosen.append(int(counts.argmax()))
            left = left & ~left[chosen[-1]]
            left = left[:, left.any(axis=0)]
        for place in chosen[:-1]:  # an early choice may have become needless
            others = [other for other in chosen if other != place]
            if not (missing[place] & ~np.bitwise_or.reduce(missing[others])).any():
                chosen = others
        return [self._working[allowed[place]] for place in chosen]
