"""Lower bounds from the points that a search has met so far."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from flint import fmpq

from chebball._convex.lift import Lift, Lifted, gap, position
from chebball._numbers.arithmetic.linear import distance_squared, log2
from chebball._numbers.arithmetic.rationals import Vector, to_rational
from chebball._numbers.geometry.point import Point
from chebball._rules.lower import Spread

if TYPE_CHECKING:
    from chebball._convex.frame import Floats

_MOST_KEPT = 2000
_FLOAT_BITS = 44
_COPY_BITS = 128


def _fractions_of_the_way(bits: int) -> Iterator[fmpq]:
    while bits:
        yield 1 - fmpq(1, 2) ** bits
        bits //= 2
    fraction = fmpq(1, 4)
    while True:
        yield fraction
        fraction *= fraction


def pulled_inside(lift: Lift, interior: Vector, target: Sequence[fmpq], bits: int) -> Vector:
    """A rational point of Ω on the way from an interior point to a target, at best 2^−bits of the way short of it."""
    trials = (tuple(a + share * (b - a) for a, b in zip(interior, target)) for share in _fractions_of_the_way(bits))
    return next(trial for trial in trials if lift.contains(Point.of(trial)))


class FoundPoints:
    """Float copies of points near the boundary of Ω, as offsets from an anchor in its interior.

    Only those that matter are kept: the support of their smallest ball, or the one farthest from `origin`.
    """

    def __init__(self, lift: Lift, anchor: Lifted, origin: Vector | None = None) -> None:
        self._lift, self._anchor, self._origin = lift, anchor, origin
        self.exponent = log2(gap(anchor)) // 2
        self._unit = fmpq(2) ** self.exponent
        self._offsets: list[Floats] = []
        self._corners: list[Point] = []

    @cached_property
    def interior(self) -> Vector:
        return position(self._anchor)

    def add_corners(self, corners: Iterable[Point]) -> None:
        self._corners += corners
        if len(self._corners) > _MOST_KEPT:
            self._condense()

    def add_offsets(self, offsets: "Floats") -> None:
        """Rows of offsets from the anchor, in units of 2^exponent."""
        self._offsets.append(offsets)
        if sum(map(len, self._offsets)) > 5 * _MOST_KEPT:
            self._condense()

    def _condense(self) -> tuple["Floats", list[float]]:
        import numpy as np

        from chebball._convex.float_sqp import propose_ball

        interior = Point.of(self.interior)
        copies = [corner.minus(interior).fixed_point(_COPY_BITS - self.exponent) for corner in self._corners]
        small = [list(map(float, copy)) for copy in copies if max(map(abs, copy)).bit_length() < 400]
        offsets = np.vstack([np.array(small).reshape(-1, len(self.interior)) / 2.0**_COPY_BITS, *self._offsets])
        offsets = offsets[(abs(offsets) < 1e100).all(axis=1)]
        kept: list[int] = []
        weights: list[float] = []
        if len(offsets) and self._origin is None:
            kept, weights = propose_ball(offsets)
        elif len(offsets) and self._origin is not None:
            # |x − z|² = |x|² − 2z·x + constant, scaled so that no term overflows.
            away = [(z - x) / self._unit for z, x in zip(self._origin, self.interior)]
            largest = max(fmpq(1), *map(abs, away))
            pull = np.array([float(entry / largest) for entry in away])
            kept = [int(((offsets * offsets).sum(axis=1) * float(1 / largest) - 2 * offsets @ pull).argmax())]
        self._corners, self._offsets = [], [offsets[kept]]
        return offsets[kept], weights

    def _pulled(self, offset: Iterable[float]) -> Vector:
        target = [x + to_rational(entry) * self._unit for x, entry in zip(self.interior, offset)]
        return pulled_inside(self._lift, self.interior, target, _FLOAT_BITS)

    def _chord(self) -> list[Vector]:
        """Two different points of Ω, which need no search."""
        return [self._pulled([end, *[0.0] * (len(self.interior) - 1)]) for end in (-2.0, 2.0)]

    def spread(self) -> Spread:
        """The best lower bound on the squared radius so far. It is positive."""
        offsets, weights = self._condense()
        spreads = [Spread.of(self._chord(), [fmpq(1), fmpq(1)])]
        if weights and min(weights) > 0:
            spreads.append(Spread.of(list(map(self._pulled, offsets)), list(map(to_rational, weights))))
        return max(spreads, key=lambda spread: spread.value)

    def farthest(self, origin: Vector) -> Vector:
        """The rational point of Ω that is farthest from the origin so far."""
        points = [*self._chord(), *map(self._pulled, self._condense()[0])]
        return max(points, key=lambda point: distance_squared(point, origin))

    def lower_bound(self) -> fmpq:
        if self._origin is None:
            return self.spread().value
        return distance_squared(self.farthest(self._origin), self._origin)
