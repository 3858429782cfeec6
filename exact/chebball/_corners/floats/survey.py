"""What floats with error bounds can prove about a proposed set of bases. The rest is left to exact arithmetic."""

from typing import TypeAlias, TypeVar

import numpy as np
from flint import ctx
from numpy.typing import NDArray

from chebball._budget import Budget
from chebball._convex.frame import Floats, Frame
from chebball._corners.floats.enclosure import Enclosure
from chebball._numbers.intervals import ends, precisions
from chebball._numbers.linear import log2
from chebball._numbers.spheres import Ball

Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Numbers = TypeVar("Numbers", Floats, Enclosure)

_ENTRIES_PER_CHUNK = 1 << 16  # small enough to stay in the processor's cache


def exit_steps(x: Numbers, gap: Numbers, dx: Numbers, dy: Numbers) -> Numbers:
    """How far edges go to the paraboloid: the positive root of gap + (dy − 2x·dx)t − |dx|²t²."""
    a, along = (dx * dx).sum(-1), (x * dx).sum(-1)
    b, twice_a = dy - along - along, a + a
    radicand = b * b + (twice_a + twice_a) * gap
    steps: Numbers = (b + (radicand.sqrt() if isinstance(radicand, Enclosure) else np.sqrt(radicand))) / twice_a
    return steps


def ball_hashes(count: int) -> NDArray[np.uint64]:
    """A set of balls hashes to the sum of these. It is the finaliser of SplitMix64."""
    values = np.arange(1, count + 1, dtype=np.uint64) * np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        values = (values ^ (values >> np.uint64(shift))) * np.uint64(factor)
    values ^= values >> np.uint64(31)
    return values


def _twins(bases: Indices, count: int, budget: Budget) -> Indices:
    """For each edge, numbered basis · (n + 1) + place, an edge of another basis with the same other n balls, or −1."""
    size = bases.shape[1]
    budget.reserve(8 * bases.nbytes)
    hashes = ball_hashes(count)[bases]
    ridges = (hashes.sum(axis=1, keepdims=True) - hashes).ravel()
    order = ridges.argsort()
    equal = ridges[order[1:]] == ridges[order[:-1]]
    equal[1:] &= ~equal[:-1].copy()  # a ridge in three or more bases gets one pair
    left, right = order[:-1][equal], order[1:][equal]
    # A hash only proposes: compare the balls themselves.
    same = bases.ravel()[left] != bases.ravel()[right]
    left_place, right_place = left % size, right % size
    left_start, right_start = left - left_place, right - right_place
    for k in range(size - 1):
        budget.check()
        same &= bases.ravel()[left_start + k + (k >= left_place)] == bases.ravel()[right_start + k + (k >= right_place)]
    twins = np.full(bases.size, -1)
    twins[left[same]], twins[right[same]] = right[same], left[same]
    return twins


def _enclose_in_frame(ball: Ball, frame: Frame) -> tuple[Enclosure, Enclosure]:
    for bits in precisions(first=192 + max(0, *(log2(entry) - frame.exponent for entry in frame.origin))):
        with ctx.workprec(bits):
            center, radius_squared, _ = ball.enclose()
            values = [(z - x) / frame.unit for z, x in zip(center, frame.origin)] + [radius_squared / frame.unit**2]
        if all(value.is_finite() and value.rad() < 2.0**-80 for value in values):
            break
    try:
        middles = np.array([int(lower.p) / int(lower.q) for lower, _ in map(ends, values)])
    except OverflowError:
        middles = np.full(len(values), np.nan)
    enclosure = Enclosure.rounded(middles) + Enclosure(np.zeros_like(middles), np.full_like(middles, 2.0**-79))
    return enclosure[:-1], enclosure[-1:]


class Survey:
    """The bases must be distinct, with their balls in increasing order.

    `inside[b]`: basis b is proved to be a basis, and its vertex to be inside.
    `twins[e]`: the edge at the other end of edge e, or −1. `leads[e]`: edge e is proved to lead there.
    `open_edges`: the edges without a twin, and `exits`: enclosures of their exits, valid if the vertex is inside.
    """

    def __init__(self, frame: Frame, bases: Indices, budget: Budget) -> None:
        self.frame, self.bases = frame, bases
        size = bases.shape[1]
        self.twins = _twins(bases, len(frame.offsets), budget)
        self.open_edges = np.flatnonzero(self.twins < 0)
        budget.reserve(bases.nbytes + 16 * size * len(self.open_edges))
        self._normals, self._offsets = Enclosure.rounded(frame.normals), Enclosure.rounded(frame.offsets)
        self._level = Enclosure.rounded(np.array([frame.level]))
        self.inside: Mask = np.zeros(len(bases), dtype=bool)
        self.leads: Mask = np.zeros(bases.size, dtype=bool)
        self.vertices: Floats = np.empty(bases.shape)
        self.exits = Enclosure(*np.empty((2, len(self.open_edges), size - 1)))
        chunk = max(1, _ENTRIES_PER_CHUNK // size**2)
        for start in range(0, len(bases), chunk):
            budget.check()
            self._examine(start, min(start + chunk, len(bases)))

    def _examine(self, start: int, stop: int) -> None:
        bases, size = self.bases[start:stop], self.bases.shape[1]
        normals, offsets = self._normals[bases], self._offsets[bases][:, :, None]
        inverse = normals.inverse()  # column k is the direction of edge k
        rough = -(inverse.middle @ offsets.middle)
        near = Enclosure.exact(rough - inverse.middle @ (normals.middle @ rough + offsets.middle))
        # The vertex is near − inverse · residual. A thin basis leaves it uncertain along one line, on which slacks and
        # the gap hardly change. Multiplying their gradients by the inverse first keeps that cancellation.
        residual = normals @ near + offsets
        correction = (inverse @ residual)[:, :-1, 0]
        near_x = near[:, :-1, 0]
        x = near_x - correction
        gradient = Enclosure.exact(np.column_stack([-2 * near_x.middle, np.ones(len(bases))])[:, None, :])
        gap = near[:, -1, 0] + self._level - (near_x * near_x).sum(-1)
        gap = gap - (gradient @ inverse @ residual)[:, 0, 0] - (correction * correction).sum(-1)
        self.inside[start:stop], self.vertices[start:stop] = gap.is_positive(), near.middle[:, :, 0]

        # The twin edge leads here if the ball that it loosens has a positive slack here.
        twins = self.twins[start * size : stop * size].reshape(-1, size)
        loosened = self.bases.ravel()[twins]
        others = self._normals[loosened]
        slacks = (others @ near - others @ inverse @ residual)[:, :, 0] + self._offsets[loosened]
        self.leads[twins[slacks.is_positive() & (twins >= 0)]] = True

        first, last = self.open_edges.searchsorted([start * size, stop * size])
        owner, place = np.divmod(self.open_edges[first:last] - start * size, size)
        directions, starts = inverse[owner, :, place], x[owner]
        dx = directions[:, :-1]
        exits = starts + exit_steps(starts, gap[owner], dx, directions[:, -1])[:, None] * dx
        self.exits.middle[first:last], self.exits.radius[first:last] = exits.middle, exits.radius

    def exits_within(self, ball: Ball) -> Mask:
        """Which exits of open edges are proved to lie in the ball."""
        center, radius_squared = _enclose_in_frame(ball, self.frame)
        within = np.empty(len(self.open_edges), dtype=bool)
        chunk = max(1, _ENTRIES_PER_CHUNK // self.bases.shape[1])
        for start in range(0, len(within), chunk):
            offsets = self.exits[start : start + chunk] - center
            within[start : start + chunk] = (radius_squared - (offsets * offsets).sum(-1)).is_positive()
        return within
