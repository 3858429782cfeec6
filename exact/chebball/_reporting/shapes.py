"""Balls and their intersection in floats, for drawing only.

Everything is moved and scaled exactly before it is rounded, so a small region far from the origin keeps its shape.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from flint import fmpq

from chebball._balls import Balls, exact
from chebball._memory import scipy_fits
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import absolute, distance_squared
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.real import Real, bounds, sqrt
from chebball._reporting.float_rows import FloatRows, Floats

_RAYS = {2: 4_000, 3: 40_000}
_PRODUCTS_AT_ONCE = 2_000_000


class Scene:
    """The balls as seen from `origin`, with `unit` as the unit of length."""

    def __init__(self, balls: Balls, origin: Vector, unit: fmpq) -> None:
        self._balls, self.origin, self.unit = balls, origin, unit
        self.centers = np.array(
            [[float((entry - start) / unit) for entry, start in zip(center, origin)] for center in exact(balls).centers]
        )
        self.radii = np.sqrt([float(square / unit**2) for square in exact(balls).radii_squared])
        # rᵢ² − |aᵢ|² would cancel in floats, for a ball much larger than the picture.
        pairs = zip(exact(balls).centers, exact(balls).radii_squared)
        self.slacks = np.array(
            [float((square - distance_squared(center, origin)) / unit**2) for center, square in pairs]
        )

    @cached_property
    def rows(self) -> FloatRows:
        return FloatRows(self._balls, self.origin, self.unit)

    def place(self, point: Sequence[Real]) -> Floats:
        def offset(coordinate: Real, start: Number) -> float:
            bits = 64 + int((absolute(start) / self.unit).floor()).bit_length()
            return float((bounds(coordinate, bits)[0] - start) / self.unit)

        return np.array([offset(coordinate, start) for coordinate, start in zip(point, self.origin)])

    def beside(self, center: Sequence[Real], radius_squared: Real) -> "Scene":
        """One more ball, seen in the same way."""
        sizes = [*self.origin, *(bounds(x, 8)[1] for x in (*center, sqrt(radius_squared)))]
        bits = 64 + int((max(map(absolute, sizes)) / self.unit).floor()).bit_length()
        ball = Balls([[bounds(x, bits)[0] for x in center]], radii_squared=[bounds(radius_squared, bits)[1]])
        return Scene(ball, self.origin, self.unit)

    def boundary(self) -> Floats:
        """Points on the boundary of an intersection of balls alone, which has the origin in its interior."""
        dimension = self.centers.shape[1]
        if dimension == 1:
            return self._exits(np.array([[-1.0], [1.0]]))
        count = max(1_000, min(_RAYS[dimension], 20 * _PRODUCTS_AT_ONCE // len(self.radii)))
        rays = np.random.default_rng(0).normal(size=(count, dimension))
        # Even rays would miss the ends of a thin region, so they are stretched, again and again, to its shape.
        shape = np.eye(dimension)
        for _ in range(8):
            _, spreads, directions = np.linalg.svd(self._exits(rays[:200] @ shape), full_matrices=False)
            shape = np.maximum(spreads / spreads[0], 1e-9)[:, None] * directions
        return self._exits(rays @ shape)

    def _exits(self, rays: Floats) -> Floats:
        """Where each ray from the origin first leaves a ball: the positive root of t² − 2bt = slack."""
        rays = rays / np.linalg.norm(rays, axis=1, keepdims=True)
        lengths = []
        for part in np.array_split(rays, 1 + len(rays) * len(self.radii) // _PRODUCTS_AT_ONCE):
            b = part @ self.centers.T
            far = np.abs(b) + np.sqrt(b * b + self.slacks)
            lengths.append(np.where(b > 0, far, self.slacks / far).min(axis=1))
        exits: Floats = rays * np.concatenate(lengths)[:, None]
        return exits


def outline(points: Floats) -> Floats:
    """The convex hull of points in the plane, in order."""
    if not scipy_fits():
        raise MemoryError
    from scipy.spatial import ConvexHull

    hull: Floats = points[ConvexHull(points, qhull_options="QJ").vertices]
    return hull


def circle(center: Floats, radius: float) -> Floats:
    angles = np.linspace(0, 2 * np.pi, 361)
    return np.column_stack([center[0] + radius * np.cos(angles), center[1] + radius * np.sin(angles)])
