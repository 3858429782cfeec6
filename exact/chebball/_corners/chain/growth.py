"""Grow a chain from its root: close each facet with a witness if there is one, and otherwise pivot across it."""

from typing import NamedTuple

import numpy as np

from chebball._convex.frame import Floats, squared_lengths
from chebball._corners.chain.climbing import FarCorners
from chebball._corners.chain.polyhedron import NOISE, Cones, Ends, FloatBall, Indices, Mask, Polyhedron, facets, levels
from chebball._corners.chain.sharing import SharedVectors
from chebball._corners.chain.witnesses import FINEST_BITS, Slice, power_of_two_below, walls

_ENTRIES_PER_BATCH = 1 << 22
_LARGEST_BATCH = 256
_SHARED_WORDS = 512
_ROOM_TO_CLOSE = 2.0**-12
"""A facet with less room is crossed where it can be, which keeps the witnesses short."""
_APEX_BITS = 10, 30  # a short apex is quicker to check, but among whole centers it may fall on a facet
_FIRST_CLIMB = 4000  # bases


class Root(NamedTuple):
    basis: Indices
    apex: Floats
    sentinel: Floats


class Draft(NamedTuple):
    """A chain in floats. An unpaired facet with the mark −1 is tied: only its exact exit can close it."""

    root: Root
    ball: FloatBall
    bases: Indices
    walls: Floats
    behind: Indices
    witnesses: Floats
    marks: Indices


def find_root(polyhedron: Polyhedron, ball: FloatBall, start: Indices) -> Root | None:
    """The apex is in general position, and so near the center that the highest vertex stays above the ball."""
    # Towards the centers of a basis it is inside their hull, even if the center is on the boundary.
    heading = polyhedron.random.dirichlet(np.ones(len(start))) @ polyhedron.centers[start] - ball.center
    heading /= np.sqrt(heading @ heading)
    if (top := polyhedron.highest(ball.center + heading * NOISE * ball.radius_squared**0.5, start)) is None:
        return None
    level = float(levels(top.vertices[0], ball.center))
    if not (margin := level - ball.radius_squared) > NOISE * level:
        return None
    shift = min(margin / level**0.5, ball.radius_squared**0.5) / 16
    for bits in _APEX_BITS:
        grid = power_of_two_below(max(shift * 2.0**-bits, ball.radius_squared**0.5 * 2.0**-FINEST_BITS))
        apex = np.rint((ball.center + shift * heading) / grid) * grid
        if (top := polyhedron.highest(apex, top.bases[0])) is None:
            return None
        # Along each edge the level falls at the rate of one of the apex's coordinates in the root.
        if (top.directions[0] @ np.append(2 * apex, -1)).min() > NOISE:
            break
    x = top.vertices[0, :-1]
    return Root(top.bases[0], apex, np.append(x, polyhedron.slacks(x).min() + x @ x - margin / 8))


class Growth:
    """One attempt at a chain for a ball. It hands the far exits that it meets to `corners`."""

    def __init__(self, polyhedron: Polyhedron, ball: FloatBall, root: Root, corners: FarCorners) -> None:
        self._polyhedron, self._ball, self._root, self._corners = polyhedron, ball, root, corners
        self._slice = Slice(polyhedron, ball)
        count, n = polyhedron.count, polyhedron.dimension
        words = max(1, min(_SHARED_WORDS, (1 << 20) // count))
        self._witnesses = SharedVectors(count, n, words, whole=False)
        self._walls = SharedVectors(count, n, max(1, words // 4), whole=True)
        self._batch = max(1, min(_LARGEST_BATCH, _ENTRIES_PER_BATCH // (count * (n + 1))))
        self._waiting = [root.basis[None]]
        self._listed = {int(polyhedron.hashes[root.basis].sum())}
        self._done: list[tuple[Indices, Indices, Indices]] = []
        self._exits: list[tuple[Floats, Indices]] = []
        self._next_climb, self._give_up_at = float(_FIRST_CLIMB), np.inf
        self.size = 0

    @property
    def is_over(self) -> bool:
        return not self._waiting or self.size >= self._give_up_at

    def step(self) -> None:
        if self._visit(self._next_bases()):  # other corners are likely to be near, and a new start costs all so far
            self._give_up_at = min(self._give_up_at, 1.25 * self.size + 500)
        if self.size > self._next_climb:
            self._next_climb = 1.5 * self.size + _FIRST_CLIMB
            self._corners.dive()
            self._climb()

    def draft(self) -> Draft | None:
        """Once it is over. None if a corner is outside the ball."""
        self._climb()
        if self._give_up_at < np.inf:
            return None
        bases, behind, marks = map(np.concatenate, zip(*self._done))
        return Draft(self._root, self._ball, bases, self._walls.vectors(), behind[1:], self._witnesses.vectors(), marks)

    def _is_outside(self, points: Floats) -> Mask:
        return squared_lengths(points - self._ball.center) > self._ball.radius_squared * (1 + 2.0**-36)

    def _climb(self) -> None:
        if self._exits:
            self._corners.climb(*map(np.concatenate, zip(*self._exits)))
        self._exits = []
        if self._is_outside(self._corners.points).any():
            self._give_up_at = 0

    def _next_bases(self) -> Indices:
        bases = self._waiting.pop()
        while self._waiting and len(bases) < self._batch:
            bases = np.concatenate([self._waiting.pop(), bases])
        if len(bases) > self._batch:
            self._waiting.append(bases[: -self._batch])
        return bases[-self._batch :]

    def _visit(self, bases: Indices) -> bool:
        """Says whether it met a corner outside the ball."""
        polyhedron = self._polyhedron
        cones, marks = polyhedron.cones(bases), self._witnesses.find(bases)
        is_open = marks < 0
        ends = polyhedron.ends(cones, is_open)
        hashes = polyhedron.hashes[bases]
        keys = hashes.sum(axis=1, keepdims=True) - hashes + polyhedron.hashes[ends.entering]
        leading = is_open & ends.leads
        is_open[leading] = [key not in self._listed for key in keys[leading].tolist()]
        marks = np.maximum(marks, self._close(cones, ends, is_open))
        self._done.append((bases.astype(np.int32), self._hide(cones), marks.astype(np.int32)))
        self.size += len(bases)
        self._cross(cones, ends, keys, is_open & (marks < 0) & ends.leads)

        owner, edge = np.nonzero(~ends.leads)
        exits = cones.exits(owner, edge)
        far = np.argsort(-squared_lengths(exits - self._corners.ball.center))[: 2 * polyhedron.dimension]
        exits, balls = exits[far], facets(bases[owner[far]], edge[far])
        self._exits.append((exits, balls))
        if (outside := self._is_outside(exits) & polyhedron.seem_inside(exits)).any():
            self._corners.add(exits[outside], balls[outside])
        return bool(outside.any())

    def _close(self, cones: Cones, ends: Ends, is_open: Mask) -> Indices:
        owner, edge = np.nonzero(is_open)
        balls, leads = facets(cones.bases[owner], edge), ends.leads[owner, edge]
        points = self._slice.nearest(balls)
        unsolved = np.isnan(points[:, 0]) & ~leads
        points[unsolved] = cones.exits(owner[unsolved], edge[unsolved])
        witnesses, room = self._slice.witnesses(balls, points, cones.directions[owner, edge], self._root.apex)
        witnesses = witnesses[room > np.where(leads, _ROOM_TO_CLOSE, self._polyhedron.safe_room)]
        outside = self._polyhedron.slacks(witnesses) < -NOISE * self._polyhedron.sizes
        return self._witnesses.add(witnesses, outside, cones.bases, is_open)

    def _hide(self, cones: Cones) -> Indices:
        behind = self._walls.find(cones.bases)
        new = walls(self._polyhedron, cones, self._root.apex)[behind[:, 0] < 0]
        offsets = self._polyhedron.centers - self._root.apex
        sets = new @ offsets.T > NOISE * abs(new) @ abs(offsets.T)
        return np.maximum(behind, self._walls.add(new, sets, cones.bases, behind < 0))[:, 0]

    def _cross(self, cones: Cones, ends: Ends, keys: Indices, crossed: Mask) -> None:
        new_keys, first = np.unique(keys[crossed], return_index=True)
        self._listed.update(new_keys.tolist())
        owner, edge = (places[first] for places in np.nonzero(crossed))
        following = cones.bases[owner]
        following[np.arange(len(owner)), edge] = ends.entering[owner, edge]
        # The farthest come next, so that a corner outside the ball turns up early.
        reached = cones.jiggled[owner, :-1] + ends.steps[owner, edge][:, None] * cones.directions[owner, edge, :-1]
        if len(following):
            self._waiting.append(following[squared_lengths(reached - self._ball.center).argsort()])
