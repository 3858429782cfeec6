"""Exact points for the facets that no rounded witness closes."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpz

from chebball._budget import Budget
from chebball._convex.frame import Floats, FloatsFail
from chebball._convex.lift import Lift, crossing, is_nonnegative
from chebball._corners.chain.polyhedron import FloatBall, Indices, Polyhedron, facets
from chebball._numbers.arithmetic.linear import dot, null_vectors
from chebball._numbers.geometry.point import Point

_ENTRIES_PER_CHUNK = 1 << 14
_PLACE_BITS = 24  # exits that agree to so many bits of the radius may be one point
_CORNERS_TO_TRY = 4
_NEAR = 2.0**-30  # a slack in floats that is larger, beside its terms, is positive
_COPY_BITS = 512
_TRUSTED_BITS = 480


class Exit(NamedTuple):
    """A point at which no ball of a facet has room, with a copy in floats.

    It `misses` the ball that it seems farthest outside. If there is none, it seems to be a corner.
    """

    point: Point
    near: Floats
    misses: int | None


class Exits:
    """Computes each facet's exit once. A corner also serves the other facets of its place that it is outside of."""

    def __init__(self, lift: Lift, polyhedron: Polyhedron, ball: FloatBall, budget: Budget) -> None:
        self._lift, self._polyhedron, self._ball, self._budget = lift, polyhedron, ball, budget
        self._origin = Point.of(polyhedron.frame.origin)
        self._corners: dict[bytes, list[tuple[Exit, dict[int, bool]]]] = {}
        self._others: dict[frozenset[int], Exit] = {}

    def of(self, bases: Indices, edges: Indices) -> Iterator[Exit]:
        """For each basis, that of the facet without the ball at its edge."""
        size, grid = max(1, _ENTRIES_PER_CHUNK // bases.shape[1] ** 2), self._ball.radius_squared**0.5 / 2**_PLACE_BITS
        for start in range(0, len(bases), size):
            self._budget.check()
            chunk, edge = bases[start : start + size], edges[start : start + size]
            points = self._polyhedron.cones(chunk).exits(np.arange(len(chunk)), edge)
            places = map(np.ndarray.tobytes, np.rint(points / grid) + 0.0)
            yield from map(self._exit, facets(chunk, edge).tolist(), places)

    def _exit(self, balls: list[int], place: bytes) -> Exit:
        corners = self._corners.setdefault(place, [])
        for corner, outside in corners[-_CORNERS_TO_TRY:]:
            for ball in balls:
                if ball not in outside:
                    outside[ball] = self._is_outside(corner.point, ball)
            if all(map(outside.__getitem__, balls)):
                return corner
        found = self._others.get(frozenset(balls)) or self._computed(balls)
        self._others[frozenset(balls)] = found
        if found.misses is None:
            corners.append((found, dict.fromkeys(balls, True)))
        return found

    def _is_outside(self, point: Point, ball: int) -> bool:
        rational, irrational = (dot(self._lift.rows[ball], part) for part in point.lifted())
        return is_nonnegative(-rational, -irrational, point.radicand)

    def _computed(self, balls: Sequence[int]) -> Exit:
        """The n spheres share two points. The one that is nearer to the center is the better witness."""
        self._budget.check()
        direction, start, *more = null_vectors([self._lift.rows[ball] for ball in balls])
        if more or not start[-1]:
            raise FloatsFail
        last = crossing(start if start[-1] > 0 else [-entry for entry in start], direction)
        if last.radicand < 0:
            raise FloatsFail
        ends = [(point, self._in_floats(point)) for point in (last, last.conjugate())]
        point, near = min(ends, key=lambda end: float(np.linalg.norm(end[1] - self._ball.center)))
        return Exit(point, near, self._most_missed(point, near, balls))

    def _in_floats(self, point: Point) -> Floats:
        copy = point.minus(self._origin).fixed_point(64 - self._polyhedron.frame.exponent)
        return np.array([float(entry) / 2.0**64 for entry in copy])

    def _most_missed(self, point: Point, near: Floats, own: Sequence[int]) -> int | None:
        """By a long copy. Like all here but the point itself, that is only a proposal."""
        is_near = self._polyhedron.slacks(near) < _NEAR * self._polyhedron.sizes
        is_near[list(own)] = False
        if not (balls := np.flatnonzero(is_near).tolist()):
            return None
        exponent = self._polyhedron.frame.exponent
        shift = max(0, _COPY_BITS - exponent)
        copy, scale = point.fixed_point(shift), fmpz(1) << shift
        slacks = self._lift.among(balls).slacks([*(entry * scale for entry in copy), dot(copy, copy), scale * scale])
        least, ball = min((slack // self._lift.scale(ball), ball) for slack, ball in zip(slacks, balls))
        return ball if least < -(fmpz(1) << 2 * (shift + exponent) - _TRUSTED_BITS) else None
