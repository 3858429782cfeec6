"""The `walk` method: the corners that matter, the ball that they give, and its proof (proofs/walk.md)."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from chebball._budget import Budget, Stopped
from chebball._convex.lift import Lift, Lifted
from chebball._convex.smallest_ball import BallAround, Enclosing, farthest_ball, smallest_ball
from chebball._convex.sqp import Sqp
from chebball._convex.vertex import Basis, Vertex, first_basis
from chebball._corners.bounds import Bounds
from chebball._corners.tightness import Tight, Unsettled, decide_tightness
from chebball._corners.walk import walk
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.geometry.point import Point
from chebball._rules.base import UpperRule
from chebball._rules.edges import Edges

_EXACT_WORK = 12_000
"""Up to this many vertices × balls × (n + 1), the exact walk is done before floats would have started."""


class ProvedBall(NamedTuple):
    """A ball that corners hold in place, and the rule by which it contains Ω."""

    enclosing: Enclosing
    rule: UpperRule


@dataclass(frozen=True)
class CornerSearch:
    lift: Lift
    sqp: Sqp
    bounds: Bounds
    budget: Budget
    may_use_floats: bool

    @property
    def _few_vertices(self) -> int:
        return _EXACT_WORK // (len(self.lift) * (self.lift.dimension + 1))

    def center(self, digits: int) -> Tight | ProvedBall:
        """The smallest ball. A chain's sentinel is above its ball, so a chain also shows that the instance is loose."""
        most_vertices = self._few_vertices + 2 if self.may_use_floats else None
        verdict = decide_tightness(self.lift, self.sqp, self.bounds.seen, self.budget, most_vertices=most_vertices)
        if isinstance(verdict, Tight):
            return verdict
        first = Vertex(self.lift, first_basis(self.lift, verdict.start))
        ball_around = partial(smallest_ball, scale=self.sqp.value, digits=digits, budget=self.budget)
        if isinstance(verdict, Unsettled):
            return self._chain(first, None, ball_around) or replace(self, may_use_floats=False).center(digits)

        def walk_exactly(most_vertices: int | None) -> ProvedBall | None:
            bases: list[Basis] = []
            corners: list[Point] = []
            for vertex, exits in walk(first, self.budget):
                bases.append(vertex.basis)
                corners += exits
                self.bounds.seen.add_corners(exits)
                if most_vertices is not None and len(bases) > most_vertices:
                    return None
            return ProvedBall(ball_around(corners), Edges(bases))

        return self._search(first, None, walk_exactly, ball_around)

    def farthest(self, start: Lifted, origin: Vector) -> ProvedBall:
        """From an inside vertex at the LP's optimum. If the point attains the LP, the rule is of no use."""
        first = Vertex(self.lift, first_basis(self.lift, start))
        ball_around = partial(farthest_ball, origin=origin, budget=self.budget)

        def walk_exactly(most_vertices: int | None) -> ProvedBall | None:
            best: Enclosing | None = None
            visited: list[tuple[Basis, Lifted]] = []

            def is_above(point: Lifted) -> bool:
                return best is None or best.ball.is_below(point)

            for vertex, exits in walk(first, self.budget, is_above):
                visited.append((vertex.basis, vertex.point))
                self.bounds.seen.add_corners(exits)
                if exits:
                    best = ball_around(exits if best is None else [*best.points, *exits])
                    if not is_above(start):
                        break
                if most_vertices is not None and len(visited) > most_vertices:
                    return None
            # A vertex that is no longer above may have an edge to a higher one that was skipped, so it has to go.
            above = [basis for basis, point in visited if is_above(point)]
            return None if best is None else ProvedBall(best, Edges(above))

        return self._search(first, origin, walk_exactly, ball_around)

    def _search(
        self,
        start: Vertex,
        origin: Vector | None,
        walk_exactly: Callable[[int | None], ProvedBall | None],
        ball_around: BallAround,
    ) -> ProvedBall:
        """A short exact walk; then a chain; and if floats are of no use, the whole exact walk."""
        proved = None
        if self.may_use_floats:
            proved = (self._few_vertices and walk_exactly(self._few_vertices)) or self._chain(
                start, origin, ball_around
            )
        if (proved := proved or walk_exactly(None)) is None:
            raise RuntimeError("the exact walk met no corner")
        return proved

    def _chain(self, start: Vertex, origin: Vector | None, ball_around: BallAround) -> ProvedBall | None:
        from chebball._corners.chain.stages import find_chain

        try:
            found = find_chain(start, self.sqp, origin, ball_around, self.bounds, self.budget)
        except MemoryError:
            raise Stopped("memory") from None
        return None if found is None else ProvedBall(*found)
