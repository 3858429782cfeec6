"""Lower bounds from the points that a search has met so far."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from flint import fmpq

from chebball._convex.lift import Lift
from chebball._corners.findings import Lower
from chebball._corners.objectives import Objective
from chebball._corners.region import Region
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.rationals import Vector, to_rational
from chebball._numbers.geometry.point import Point

if TYPE_CHECKING:
    from chebball._convex.frame import Floats

_MOST_KEPT = 2000
_FLOAT_BITS = 44  # a point in floats is trusted to so many
_COPY_BITS = 128
_MOST_COPY_BITS = 400
_FAR = 1e100  # the squares of larger offsets could overflow


def _fractions_of_the_way(bits: int) -> Iterator[fmpq]:
    while bits:
        yield 1 - fmpq(1, 2) ** bits
        bits = bits * 7 // 8
    fraction = fmpq(1, 4)
    while True:
        yield fraction
        fraction *= fraction


def pulled_inside(lift: Lift, interior: Vector, target: Sequence[Number], bits: int) -> Vector:
    """A rational point of Ω on the way from an interior point to a target, at best 2^−bits of the way short of it."""
    trials = (tuple(a + share * (b - a) for a, b in zip(interior, target)) for share in _fractions_of_the_way(bits))
    return next(trial for trial in trials if lift.contains(Point.of(trial)))


class FoundPoints:
    """Points near the boundary of Ω. Only those that hold the objective's target in place are kept.

    If Ω has a known interior, they are kept in floats, as offsets from it, and are pulled into Ω when a bound is asked
    for. Otherwise nothing but an exact corner is known to be in Ω, so those are kept.
    """

    def __init__(self, region: Region, objective: Objective, *, starts_with_chord: bool = True) -> None:
        self._region, self._objective = region, objective
        self.exponent = region.exponent
        self._unit = fmpq(2) ** self.exponent
        self._offsets: list[Floats] = []
        self._corners: list[Point] = []
        self._has_news = self._owes_chord = starts_with_chord

    @cached_property
    def interior(self) -> Vector:
        """The origin of the offsets."""
        return self._region.interior or self._region.sqp.center

    @property
    def takes_offsets(self) -> bool:
        """Whether points in floats can be pulled into Ω."""
        return self._region.interior is not None

    def add_corners(self, corners: Iterable[Point]) -> None:
        self._corners += corners
        self._has_news = True
        if len(self._corners) > _MOST_KEPT:
            self._condense()

    def add_offsets(self, offsets: "Floats") -> None:
        """Rows of offsets from the anchor, in units of 2^exponent."""
        self._offsets.append(offsets)
        self._has_news = True
        if sum(map(len, self._offsets)) > 5 * _MOST_KEPT:
            self._condense()

    def _condense(self) -> tuple["Floats", list[float]]:
        import numpy as np

        interior = Point.of(self.interior)
        copies = [corner.minus(interior).fixed_point(_COPY_BITS - self.exponent) for corner in self._corners]
        near = [place for place, copy in enumerate(copies) if max(map(abs, copy)).bit_length() < _MOST_COPY_BITS]
        in_floats = np.array([list(map(float, copies[place])) for place in near]).reshape(-1, len(self.interior))
        offsets = np.vstack([in_floats / 2.0**_COPY_BITS, *self._offsets])
        offsets = offsets[(abs(offsets) < _FAR).all(axis=1)]
        kept, weights = self._objective.propose(offsets, self.interior, self._unit) if len(offsets) else ([], [])
        if self._region.interior is None:
            self._corners = [self._corners[near[place]] for place in kept]
        else:
            self._corners, self._offsets = [], [offsets[kept]]
        return offsets[kept], weights

    def _pulled(self, offset: Iterable[float]) -> Point:
        target = [x + to_rational(entry) * self._unit for x, entry in zip(self.interior, offset)]
        return Point.of(pulled_inside(self._region.lift, self.interior, target, _FLOAT_BITS))

    def take(self) -> Lower | None:
        """The lower bound that the points give, unless it has been taken already."""
        if not self._has_news:
            return None
        found, may_pull = [], self.takes_offsets
        if self._owes_chord and may_pull:  # two different points of Ω, which need no search
            ends = [self._pulled([end, *[0.0] * (len(self.interior) - 1)]) for end in (-2.0, 2.0)]
            found.append(self._objective.lower(ends, [fmpq(1), fmpq(1)]))
        offsets, weights = self._condense()
        if weights and min(weights) > 0:
            points = list(map(self._pulled, offsets)) if may_pull else [corner.reduced() for corner in self._corners]
            found.append(self._objective.lower(points, list(map(to_rational, weights))))
        self._has_news = self._owes_chord = False
        return max(found, key=lambda lower: lower.size, default=None)
