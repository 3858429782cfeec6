"""Near ties: mend a draft at the corners that floats cannot tell apart.

The jiggle may choose other balls at a corner than the input does. The facet's exit then misses a ball, by less than a
double resolves, and may be outside the smallest ball. Adding the basis of the facet and that ball pairs the facet off.
Most facets of the new basis have room for a rounded witness. The few that have none get exact exits in turn, which is a
step of the dual simplex method towards the true corner.
"""

from collections.abc import Callable, Sequence

import numpy as np

from chebball._budget import Budget
from chebball._convex.frame import FloatsFail, squared_lengths
from chebball._corners.chain.climbing import FarCorners
from chebball._corners.chain.exits import Exit, Exits
from chebball._corners.chain.growth import Draft, Growth, find_root
from chebball._corners.chain.pivots import ExactPolyhedron
from chebball._corners.chain.polyhedron import FloatBall, Indices, Polyhedron, facets
from chebball._corners.chain.witnesses import Slice
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Ball

_ROOM_TO_ROUND = 2.0**-40
_WALL_BITS = 24
_MOST_STEPS_PER_DIMENSION = 3  # for each facet that was tied. Nothing proves that they end.
_MOST_GROWTHS = 5


def _tied(polyhedron: Polyhedron, draft: Draft) -> tuple[Indices, Indices]:
    owner, edge = np.nonzero(polyhedron.unpaired(draft.bases)[0] & (draft.marks < 0))
    return owner, edge


def _with_witnesses(polyhedron: Polyhedron, draft: Draft, least_room: float) -> Draft:
    """Close each tied facet that has room for it within the draft's ball."""
    owner, edge = _tied(polyhedron, draft)
    cones, places = polyhedron.cones(draft.bases[owner]), np.arange(len(owner))
    balls, cut = facets(cones.bases, edge), Slice(polyhedron, draft.ball)
    points = cut.nearest(balls)
    points = np.where(np.isnan(points), cones.exits(places, edge), points)
    witnesses, room = cut.witnesses(balls, points, cones.directions[places, edge], draft.root.apex)
    marks, closed = draft.marks.copy(), room > least_room
    marks[owner[closed], edge[closed]] = len(draft.witnesses) + np.arange(closed.sum())
    return draft._replace(witnesses=np.vstack([draft.witnesses, witnesses[closed]]), marks=marks)


def widened(polyhedron: Polyhedron, draft: Draft, factor: float) -> Draft:
    """For a ball that holds the exits of the tied facets, times a factor on its squared radius."""
    owner, edge = _tied(polyhedron, draft)
    exits = polyhedron.cones(draft.bases[owner]).exits(np.arange(len(owner)), edge)
    size = float(np.nanmax(squared_lengths(exits - draft.ball.center), initial=draft.ball.radius_squared))
    return _with_witnesses(polyhedron, draft._replace(ball=FloatBall(draft.ball.center, size * factor)), _ROOM_TO_ROUND)


def _crossed(draft: Draft, balls: Indices, exits: Sequence[Exit]) -> Draft:
    """With one more basis for each facet: its balls, and the one that its exit misses."""
    bases = np.sort(np.column_stack([balls, np.array([found.misses for found in exits])]))
    bases, first = np.unique(bases, axis=0, return_index=True)
    # For a point e that is outside some balls, the way from e to the sentinel is a wall for them (proofs/chain.md).
    walls = draft.root.sentinel[:-1] - np.array([exits[place].near for place in first])
    walls = np.rint(walls * 2.0**_WALL_BITS / abs(walls).max(axis=1, keepdims=True))
    return draft._replace(
        bases=np.vstack([draft.bases, bases.astype(draft.bases.dtype)]),
        walls=np.vstack([draft.walls, walls]),
        behind=np.append(draft.behind, len(draft.walls) + np.arange(len(bases))),
        marks=np.vstack([draft.marks, np.full(bases.shape, -1, dtype=draft.marks.dtype)]),
    )


def repaired(polyhedron: Polyhedron, draft: Draft, exits: Exits, around: Callable[[list[Point]], Ball]) -> Draft:
    """A draft in which each tied facet has its exit in the ball `around` those exits that are corners."""
    corners: dict[int, Point] = {}
    ball: Ball | None = None
    within: set[int] = set()  # the exits that are in this ball
    most_steps = _MOST_STEPS_PER_DIMENSION * polyhedron.dimension
    most_bases = len(draft.bases) + most_steps * len(_tied(polyhedron, draft)[0])
    for _ in range(most_steps):
        owner, edge = _tied(polyhedron, draft)
        found = list(exits.of(draft.bases[owner], edge))
        new = {id(end): end.point for end in found if end.misses is None and id(end) not in corners}
        corners |= new
        if new and (ball is None or any(ball.side(point) > 0 for point in new.values())):
            ball, within = around(list(corners.values())), set(corners)
        if ball is not None:
            within |= {id(end) for end in found if id(end) not in within and ball.side(end.point) <= 0}
        outside = [place for place, end in enumerate(found) if id(end) not in within]
        if not outside:
            return draft
        balls = facets(draft.bases[owner[outside]], edge[outside])
        draft = _crossed(draft, balls, [found[place] for place in outside])
        draft = _with_witnesses(polyhedron, draft, polyhedron.safe_room)
        if len(draft.bases) > most_bases:
            break
    raise FloatsFail


def regrown(polyhedron: ExactPolyhedron, corners: FarCorners, budget: Budget) -> Draft:
    """Where a corner has too much symmetry to be mended: the whole draft again, on the true vertices of P."""
    for _ in range(_MOST_GROWTHS):
        root = find_root(polyhedron, corners.ball, polyhedron.start)
        if root is None:
            break
        growth = Growth(polyhedron, corners.ball, root, corners)
        while not growth.is_over:
            before = growth.size
            growth.step()
            budget.progress.steps += growth.size - before
        if (draft := growth.draft()) is not None:
            return draft
    raise FloatsFail
