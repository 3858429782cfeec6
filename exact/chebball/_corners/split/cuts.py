"""Cut off each corner near the sphere by a plane, and settle the piece exactly by the edge rule."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from chebball._budget import Budget
from chebball._convex.frame import Floats, FloatsFail, squared_lengths
from chebball._convex.lift import Lift, Lifted, is_nonnegative, scaled_gap
from chebball._convex.vertex import Vertex
from chebball._corners.chain.polyhedron import positive_root
from chebball._corners.split.climbing import Facet, Region
from chebball._corners.split.inner import INSET, InnerBall
from chebball._corners.split.lower import LowerBall
from chebball._corners.walk import walk
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Ball
from chebball._rules.edges import Edges

NEARNESS = 0.997
"""Of the squared radius. A nearer corner costs fewer leaves of pairs than its exact leaf is worth."""

_DEPTH = 0.98  # the share of each edge's chord that is cut off
_SEEMS_TIGHT = 2.0**-30  # in radii
_MOST_CUTS_PER_ORDER = 6  # many more corners on the sphere than its support needs are ties, which suit a chain


class Cut(NamedTuple):
    """The slack of `plane`, a row of the frame, is positive at the corner. A corner keeps its `number`."""

    number: int
    facet: Facet
    corner: Point
    plane: Floats


class Cuts:
    """The cuts for one inner ball. Ω has no holes, so the rows of the lower ball's region are those of the lift."""

    def __init__(self, lift: Lift, lower: LowerBall, budget: Budget) -> None:
        self._lift, self._lower, self._budget = lift, lower, budget
        self._numbers: dict[Facet, int] = {}
        self._tried: set[Facet | None] = set()
        self.cuts: list[Cut] = []

    def clear(self) -> None:
        self.cuts, self._tried = [], set()

    def extend(self) -> bool:
        """Cut off the corners that have been found since. False if one near the sphere cannot be."""
        center, size = ball = self._lower.ball
        region, radius, stubborn = self._lower.region.seen_from(ball), size**0.5, []
        for facet, point in self._lower.points:
            if (level := squared_lengths(point - center) / size) < NEARNESS:
                break
            if facet and facet not in self._tried and not self._is_cut_off(point):
                self._budget.check()
                self._tried.add(facet)
                facet = region.settled(facet, lambda facet: self._missed(region, facet))
                if facet and (plane := _plane(region, facet)) is not None:
                    plane = np.append(plane[0] * radius - plane[1:] @ center, plane[1:])
                    number = self._numbers.setdefault(facet, len(self._numbers))
                    self.cuts.append(Cut(number, facet, self._lower.corner(facet), plane))
            if level > 1 - 2 * INSET:
                stubborn.append(point)
        return len(self.cuts) <= _MOST_CUTS_PER_ORDER * (len(center) + 1) and all(map(self._is_cut_off, stubborn))

    def _is_cut_off(self, point: Floats) -> bool:
        return any(cut.plane[0] + cut.plane[1:] @ point > 0 for cut in self.cuts)

    def _missed(self, region: Region, facet: Facet) -> int | None:
        """A row that the exact corner misses, among those that floats cannot tell."""
        if (row := region.seems_missed(facet)) is not None:
            return row
        corner = self._lower.corner(facet)
        doubtful = set(np.flatnonzero(region.slacks(region.corner(facet)) < _SEEMS_TIGHT).tolist()).difference(facet)
        rational, irrational = corner.lifted() if doubtful else ((), ())
        for row in sorted(doubtful):
            entries = self._lift.rows[row]
            if not is_nonnegative(dot(entries, rational), dot(entries, irrational), corner.radicand):
                return int(row)
        return None

    def leaves(self, inner: InnerBall, planes: list[list[int]], ball: Ball) -> Iterator[tuple[Edges, Lifted]]:
        """For each cut, with its plane in integers: the edge rule for its piece, and a vertex above the ball."""
        lift = self._lift
        for place, (cut, plane) in enumerate(zip(self.cuts, planes)):
            # The piece is a simplex, and one vertex is above it. Without a ball, the simplex needs one as its roof.
            names = list(cut.facet)
            if not any(map(lift.sign, names)):
                names = sorted([*names, self._roof(cut)])
            piece = Lift(
                [*(lift.rows[name] for name in names), inner.lifted_plane(plane)], [*map(lift.scale, names), 1]
            )
            names.append(len(lift) + place)
            start = Vertex(piece, tuple(range(lift.dimension + 1)))
            if not (start.is_feasible and scaled_gap(start.point) > 0 and ball.is_below(start.point)):
                raise FloatsFail
            bases = []
            for vertex, exits in walk(start, self._budget):
                bases.append([names[row] for row in vertex.basis])
                if any(ball.side(point) > 0 for point in exits):
                    raise FloatsFail
            yield Edges(bases), start.point

    def _roof(self, cut: Cut) -> int:
        """The ball that holds the corner with the most room."""
        region = self._lower.region
        return int(np.where(region.kappas > 0, region.slacks(region.corner(cut.facet)), -np.inf).argmax())


def _plane(region: Region, facet: Facet) -> Floats | None:
    """Through a point of each edge from the facet's vertex of the slice, just before the edge leaves the unit ball."""
    rows = np.column_stack([region.offsets - region.kappas, region.normals])[list(facet)]
    edges = np.linalg.inv(rows[:, 1:]).T
    vertex = -rows[:, 0] @ edges
    slopes, lengths = edges @ vertex, squared_lengths(edges)
    if not (slopes < -((INSET * lengths) ** 0.5)).all():  # an edge must get into the inner ball
        return None
    steps = _DEPTH * positive_root(lengths, -slopes, 1 - vertex @ vertex)
    plane: Floats = np.eye(len(vertex) + 1)[0] - (rows / steps[:, None]).sum(axis=0)
    return plane
