"""The upper rule by a split: its tree, and J1. It is proved sound in proofs/split.md.

The tree stays the flat list that it is written as, so that no depth can overflow a stack.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from .. import _limits
from .._numbers.integers import bits
from .._numbers.surds import Surd
from .._numbers.vectors import Vector, dot, rational_vector
from .._reading.nodes import Node, s7_count, s7_length
from .._reading.tables import read_count, read_index_table, read_integers, read_unit
from .._regions.rows import Rows
from .._regions.targets import Ball, Number, Shape, StatedBall
from .._verdicts import located, require
from .edges import Edges
from .split_pairs import Lanes, Pairs, ShortRow
from .upper import UpperRule, Written, read_upper


class InnerBall(NamedTuple):
    """B(c, r²), and the coordinates ξ = (x − c)/r."""

    center: Vector
    radius: Fraction

    def times(self, factor: int) -> StatedBall:
        radius = Surd({0: self.radius.numerator}, self.radius.denominator) * Surd({0: factor})
        return StatedBall(self.center, radius * radius)

    def on_the_sphere(self, row: list[int]) -> list[int]:
        """A positive multiple of t: the row at x = c + rξ, with |ξ|² replaced by 1."""
        center, scale, (top, bottom) = self.center.base, self.center.denominator, self.radius.as_integer_ratio()
        size = 2 * (self.center.size() + bits((top, bottom)))
        _limits.multiplying(6 * len(row), bits(row) + size, size)
        at_the_center = scale * dot(center, row) + row[-2] * dot(center, center) + row[-1] * scale**2
        slopes = [(scale * a + 2 * row[-2] * c) * scale * top * bottom for a, c in zip(row, center)]
        return [at_the_center * bottom**2 + row[-2] * (scale * top) ** 2, *slopes]

    def slack(self, plane: list[int]) -> Vector:
        """The coefficients of a positive multiple of the plane at (x − c)/r."""
        scale, (top, bottom) = self.center.denominator, self.radius.as_integer_ratio()
        _limits.multiplying(3 * len(plane), bits(plane), self.center.size() + bits((top, bottom)))
        constant = plane[0] * scale * top - dot(plane[1:], self.center.base) * bottom
        return rational_vector([*(entry * scale * bottom for entry in plane[1:]), 0, constant], 1)


def j1_inner_ball_inside(inner: InnerBall, ball: Ball) -> None:
    lifted, square = inner.center.lifted(), inner.times(1).radius_squared

    def offset(shape: Shape) -> Number:
        """d, times the shape's scale."""
        return dot(shape.gauge, map(shape.convert, lifted.entries())) + shape.radius_squared

    def room(shape: Shape) -> Number:
        """ρ − r² − d, likewise."""
        return shape.radius_squared - shape.scale * shape.convert(square) - offset(shape)

    def excess(shape: Shape) -> Number:
        return room(shape) * room(shape) - offset(shape) * shape.scale * shape.convert(square) * 4

    require(ball.sign(room) >= 0 and ball.sign(excess) >= 0, "J1", "the inner ball does not lie in the ball")


def _depths(is_plane: list[bool], where: str) -> Iterator[int]:
    """For each node, how many planes are on the way to it."""
    waiting = [0]
    for has_subtrees in is_plane:
        s7_count(bool(waiting), where, "exactly one tree")
        depth = waiting.pop()
        waiting += [depth + 1] * (2 * has_subtrees)
        yield depth
    s7_count(not waiting, where, "exactly one tree")


class _Side:
    """A plane on the way to a leaf, with the sign of the subtree that the leaf is in."""

    def __init__(self, plane: list[int], inner: InnerBall, lanes: Lanes) -> None:
        self.short, self._inner = ShortRow(plane, lanes.packed(plane)), inner

    @cached_property
    def slack(self) -> Vector:
        return self._inner.slack(self.short.entries)


class Split(UpperRule):
    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("rule", "center", "radius", "reach", "outer", "grid", "nodes"))
        self.rows, self.reach, self.grid = rows, read_count(node["reach"]), read_count(node["grid"])
        self.inner = InnerBall(node["center"].rationals(rows.dimension), read_unit(node["radius"]))
        self.outer = read_upper(node["outer"], rows, Written.RATIONAL, ["multipliers"])
        listed = node["nodes"].entries()
        self.depths = list(_depths([not isinstance(entry.value, dict) for entry in listed], node["nodes"].where))
        self.nodes = [self._read(entry, rows.count + depth) for entry, depth in zip(listed, self.depths)]

    def _read(self, node: Node, count: int) -> list[int] | Pairs | Node:
        """A plane, or a leaf of a cell with so many rows. Edges are read again once their cell is at hand."""
        order = self.rows.dimension + 1
        if not isinstance(node.value, dict):
            return read_integers(node, order)
        if node.choice("rule", ("pairs", "edges")) == "pairs":
            return Pairs(node, count, order)
        node.keys(("rule", "bases"))
        s7_length(read_index_table(node["bases"], count, order), node["bases"].where, None)
        return node

    def prove(self, ball: Ball) -> None:
        j1_inner_ball_inside(self.inner, ball)
        with located("in the outer ball of a split"):
            self.outer.prove(self.inner.times(self.reach))
        lanes, way = self._lanes(), list[_Side]()
        short: dict[int, ShortRow] = {}

        def short_row(index: int) -> ShortRow:
            if index >= self.rows.count:
                return way[index - self.rows.count].short
            if index not in short:
                entries = self._short_row(index)
                short[index] = ShortRow(entries, lanes.packed(entries))
            return short[index]

        follows_a_leaf = False
        for place, (node, depth) in enumerate(zip(self.nodes, self.depths)):
            if follows_a_leaf:  # so it begins the second subtree of the last plane on its way
                way[depth - 1 :] = [_Side([-entry for entry in way[depth - 1].short.entries], self.inner, lanes)]
            follows_a_leaf = not isinstance(node, list)
            if isinstance(node, list):
                way.append(_Side(node, self.inner, lanes))
                continue
            with located(f"in node {place} of a split"):
                if isinstance(node, Pairs):
                    node.prove(short_row, lanes)
                else:
                    _limits.multiplying(self.rows.count + depth * self.rows.dimension, 0, 0)
                    Edges(node, self.rows.joined([side.slack for side in way])).prove(ball)

    def _short_row(self, index: int) -> list[int]:
        if self.rows.kappa(index) < 0:
            return [0] * (self.rows.dimension + 1)
        t = self.inner.on_the_sphere(self.rows.rows[index])
        largest = max(map(abs, t)) or 1
        _limits.dividing(2 * len(t), self.grid.bit_length(), largest.bit_length())
        constant, *slopes = (self.grid * entry // largest for entry in t)
        return [constant + self.rows.dimension * self.reach + 1, *slopes]

    def _lanes(self) -> Lanes:
        """Wide enough for the matrix A of every leaf."""
        planes = [bits(node) for node in self.nodes if isinstance(node, list)]
        row_bits = max([(self.grid + self.rows.dimension * self.reach + 1).bit_length(), *planes])
        weight_bits = max((node.weight_bits for node in self.nodes if isinstance(node, Pairs)), default=0)
        return Lanes(self.rows.dimension + 1, row_bits, weight_bits)
