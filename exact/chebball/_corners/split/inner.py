"""An inner ball, exactly, and the short rows that go with it."""

from collections.abc import Sequence
from typing import cast

import numpy as np
from flint import fmpq, fmpq_mat

from chebball._convex.frame import Floats, FloatsFail
from chebball._corners.chain.polyhedron import FloatBall, Indices
from chebball._corners.race import Course
from chebball._numbers.arithmetic.linear import distance_squared, dot
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Ball, RationalBall
from chebball._numbers.real import bounds
from chebball._rules.base import Rule
from chebball._rules.split import Split

INSET = 2.0**-21
"""For the smallest ball, the inner ball's squared radius is smaller by this share."""

_BITS = 32  # of the center and the radius, below the frame's unit
_MOST_GRID = 2**44  # beyond it, a leaf's scale has no room left in a double


class InnerBall:
    """B(center, radius²) is near a ball in the frame's coordinates, and `floats` is its copy there."""

    def __init__(self, course: Course, near: FloatBall) -> None:
        lift, sqp, frame, objective = course.lift, course.sqp, course.frame, course.objective
        self._lift, step = lift, 2.0 ** (np.frexp(near.radius_squared**0.5)[1] - _BITS)
        center = objective.center_near(frame.exactly(np.rint(near.center / step) * step))
        self.center = cast("tuple[fmpq, ...]", center)  # floats serve only rational problems
        radius = np.floor(near.radius_squared**0.5 / step) * step
        self.radius = to_rational(radius) * frame.unit
        self.floats = FloatBall(frame.rounded(self.center), radius * radius)
        self.ball = RationalBall(Point.of(self.center), self.radius**2)
        # Twice the weights prove |x − c|² ≤ 2q + 2|z̄ − c|².
        self._outer = sqp.rule.as_multipliers(fmpq(2))
        outer_size = 2 * (sqp.value + distance_squared(sqp.center, self.center))
        self._reach = int((outer_size / self.radius**2).floor().isqrt()) + 1
        # Rounding then moves a row by less than a sixteenth of the inset.
        self.grid = int(16 / INSET) << (lift.dimension * self._reach).bit_length()
        if self.grid > _MOST_GRID:
            raise FloatsFail

    def short_rows(self, names: Indices) -> Floats:
        """Of balls and half-spaces. A row times the matrix below is a positive multiple of its t."""
        center, radius, n = self.center, self.radius, self._lift.dimension
        change = fmpq_mat(n + 2, n + 1)
        for k, entry in enumerate(center):
            change[k, 0], change[k, k + 1], change[n, k + 1] = entry, radius, 2 * radius * entry
        change[n, 0], change[n + 1, 0] = dot(center, center) + radius**2, 1
        table = (self._lift.matrix * change.numer_denom()[0]).tolist()
        short = np.empty((len(names), n + 1))
        for place, name in enumerate(names.tolist()):
            row = list(map(int, table[name]))
            largest = max(map(abs, row)) or 1
            short[place] = [self.grid * entry // largest for entry in row]
        short[:, 0] += n * self._reach + 1
        return short

    def lifted_plane(self, plane: Sequence[int]) -> list[int]:
        """The row of P whose slack is a positive multiple of the plane at (x − c)/r."""
        constant, *normal = plane
        offset = constant * self.radius - dot(normal, self.center)
        return [*(entry * int(offset.q) for entry in normal), 0, int(offset.p)]

    def lies_in(self, ball: Ball) -> bool:
        """True only if J1 holds."""
        room = bounds(ball.radius_squared, 2 * _BITS)[0] - self.radius**2
        offset = bounds(ball.distance_squared(self.center), 2 * _BITS)[1]
        return room >= offset and (room - offset) ** 2 >= 4 * offset * self.radius**2

    def rule(self, nodes: Sequence[list[int] | Rule]) -> Split:
        return Split(self.center, self.radius, self._reach, self._outer, self.grid, nodes)
