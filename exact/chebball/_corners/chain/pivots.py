"""P itself in place of its jiggled copy: exact pivots, with their results in floats."""

from collections.abc import Iterator

import numpy as np
from flint import fmpq

from chebball._budget import Budget
from chebball._convex.frame import Frame
from chebball._convex.lift import Lifted, lifted, scaled_gap
from chebball._convex.vertex import Basis, Vertex
from chebball._corners.chain.polyhedron import Cones, Ends, Indices, Mask, Polyhedron
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import integers

_JIGGLE = 2.0**-28  # no pivot uses it, but it sets the blur, which must cover that of the corners found so far


class ExactPolyhedron(Polyhedron):
    """Every basis that it reaches is feasible, so every exit is a true corner, however near the ties are.

    A basis costs as much as in the exact walk, but a chain needs far fewer of them. Steps are not measured, and read 0.
    """

    def __init__(self, frame: Frame, inside: Vertex, budget: Budget) -> None:
        super().__init__(frame, inside, _JIGGLE)
        self.start, self._lift, self._budget = np.array(inside.basis), inside.lift, budget
        self._origin = list(map(int, integers(lifted(frame.origin, fmpq(0)))))
        self._latest: list[Vertex] = []  # those of the last cones, which are the ones whose edges are asked for
        self._ways_back: dict[tuple[Basis, int], int] = {}

    def _in_frame(self, point: Lifted, factor: int, divisor: int) -> list[float]:
        """A lifted point or direction, times factor / divisor. Each entry is rounded once."""
        (*x, y, weight), (*origin, height, scale) = map(int, integers(point)), self._origin
        entries = [entry * scale - at * weight for entry, at in zip(x, origin)]
        entries.append(y * scale - 2 * dot(x, origin) + height * weight)
        return [entry * factor / (divisor * scale) for entry in entries]

    def _cone(self, basis: list[int]) -> Iterator[list[float]]:
        """The vertex, and then the direction of each edge in the order of the basis."""
        self._budget.check()
        self._latest.append(vertex := Vertex(self._lift, tuple(sorted(basis))))
        (divisor,) = map(int, integers(vertex.point[-1:]))
        yield self._in_frame(vertex.point, 1, divisor)
        for ball in basis:
            scale = -int(self._lift.integer_rows[ball][-2])
            yield self._in_frame(vertex.direction(vertex.basis.index(ball)), scale, divisor)

    def cones(self, bases: Indices) -> Cones:
        self._latest, size, unit = [], self.dimension + 1, 2.0**self.frame.exponent
        rows = np.array([list(self._cone(basis)) for basis in bases.tolist()]).reshape(-1, size + 1, size)
        rows /= np.append(np.full(self.dimension, unit), unit * unit)
        return Cones(bases, rows[:, 0], rows[:, 0], rows[:, 1:] * unit * unit)  # a slack is a squared length

    def _follow(self, vertex: Vertex, leaving: int) -> tuple[int, bool]:
        """The ball that enters, which along a ray is the one that leaves, and whether the next vertex is inside."""
        if (vertex.basis, leaving) in self._ways_back:
            return self._ways_back.pop((vertex.basis, leaving)), True
        self._budget.check()
        following = vertex.follow(vertex.basis.index(leaving))
        if following is None:
            return leaving, False
        basis, point = following
        (entering,) = set(basis).difference(vertex.basis)
        if scaled_gap(vertex.point) > 0:
            self._ways_back[basis, entering] = leaving
        return entering, scaled_gap(point) > 0

    def ends(self, cones: Cones, wanted: Mask | None = None) -> Ends:
        entering, leads = cones.bases.copy(), np.ones(cones.bases.shape, dtype=bool)
        for row, edge in np.argwhere(leads if wanted is None else wanted).tolist():
            entering[row, edge], leads[row, edge] = self._follow(self._latest[row], int(cones.bases[row, edge]))
        return Ends(entering, np.zeros(entering.shape), leads)

    def _entering(self, cones: Cones, edge: int) -> int | None:
        entering = int(self.ends(cones, np.arange(self.dimension + 1)[None] == edge).entering[0, edge])
        return None if entering == cones.bases[0, edge] else entering
