"""The `walk` method: the corners that matter, the ball that they give, and the bases that prove it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from chebball._budget import Budget
from chebball._convex.frame import Frame
from chebball._convex.lift import Lift, Lifted
from chebball._convex.relaxations import Optimum
from chebball._convex.smallest_ball import Enclosing, farthest_ball, smallest_ball
from chebball._convex.sqp import Sqp
from chebball._convex.vertex import Basis, Vertex, first_basis
from chebball._corners.floats.proposal import propose
from chebball._corners.found import FoundPoints
from chebball._corners.repair import Repair
from chebball._corners.walk import walk
from chebball._numbers.point import Point
from chebball._numbers.rationals import Vector
from chebball._rules.edges import Edges

_EXACT_WORK = 400
"""Up to this many vertices times balls, the exact walk is done before floats would have started."""


@dataclass(frozen=True)
class Cover:
    """A ball that corners hold in place, and bases that satisfy the edge rule for it."""

    enclosing: Enclosing
    bases: list[Basis]

    @property
    def rule(self) -> Edges:
        return Edges(self.bases)


def _search(
    start: Vertex,
    anchor: Lifted,
    origin: Vector | None,
    walk_exactly: Callable[[int | None], Cover | None],
    enclose: Callable[[Sequence[Point]], Enclosing],
    seen: FoundPoints,
    budget: Budget,
) -> Cover:
    """A short exact walk; then floats and their repair; and if floats are of no use, the whole exact walk."""
    lift = start.lift
    if len(lift) < _EXACT_WORK and (cover := walk_exactly(_EXACT_WORK // len(lift))):
        return cover
    with np.errstate(all="ignore"):
        try:
            proposal = propose(Frame(lift, anchor, seen.exponent), start, origin, seen, budget)
        except OverflowError:
            proposal = None
        if proposal is not None and (enclosing := (repair := Repair(lift, *proposal, budget)).run(enclose)):
            return Cover(enclosing, list(repair.members))
    if (cover := walk_exactly(None)) is None:
        raise RuntimeError("the exact walk did not cover the intersection")
    return cover


def cover_center(lift: Lift, sqp: Sqp, start: Lifted, digits: int, seen: FoundPoints, budget: Budget) -> Cover:
    """The smallest ball of a loose instance, from a vertex of the component that decides it."""
    first = Vertex(lift, first_basis(lift, start))
    enclose = partial(smallest_ball, scale=sqp.value, digits=digits, budget=budget)

    def walk_exactly(most_vertices: int | None) -> Cover | None:
        bases: list[Basis] = []
        corners: list[Point] = []
        for vertex, exits in walk(first, budget):
            bases.append(vertex.basis)
            corners += exits
            seen.add_corners(exits)
            if most_vertices is not None and len(bases) > most_vertices:
                return None
        return Cover(enclose(corners), bases)

    return _search(first, sqp.anchor, None, walk_exactly, enclose, seen, budget)


def cover_farthest(
    lift: Lift, optimum: Optimum, start: Lifted, origin: Vector, seen: FoundPoints, budget: Budget
) -> Cover:
    """The farthest point, from an inside vertex at the LP's optimum. If it attains the LP, no bases are needed."""
    first = Vertex(lift, first_basis(lift, start))
    enclose = partial(farthest_ball, origin=origin, budget=budget)

    def walk_exactly(most_vertices: int | None) -> Cover | None:
        best: Enclosing | None = None
        visited: list[tuple[Basis, Lifted]] = []

        def is_above(point: Lifted) -> bool:
            return best is None or best.ball.is_below(point)

        for vertex, exits in walk(first, budget, is_above):
            visited.append((vertex.basis, vertex.point))
            seen.add_corners(exits)
            if exits:
                best = enclose(exits if best is None else [*best.points, *exits])
                if not is_above(start):
                    break
            if most_vertices is not None and len(visited) > most_vertices:
                return None
        # A vertex that is no longer above may have an edge to a higher one that was skipped, so it has to go.
        return None if best is None else Cover(best, [basis for basis, point in visited if is_above(point)])

    return _search(first, optimum.anchor, origin, walk_exactly, enclose, seen, budget)
