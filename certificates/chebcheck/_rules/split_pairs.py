"""A leaf of pairs in a split: J2 and J3."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple, cast

from .. import _limits
from .._numbers.integers import are_plain, bits
from .._numbers.matrices import Matrix, undominated_row
from .._numbers.vectors import dot
from .._reading.nodes import Node, s7_count
from .._reading.tables import read_arrays, read_count, read_table, s8_in_range
from .._verdicts import require


class Lanes:
    """A row of integers as one long integer, Σ entryₖ·2^(k·width), so that one product multiplies them all.

    That map is linear. It can be undone for rows whose entries are below half a lane in size. Those of A are, if short
    rows have at most `row_bits` bits, and the sizes of a leaf's weights sum to at most `weight_bits` bits.
    """

    def __init__(self, order: int, row_bits: int, weight_bits: int) -> None:
        self.order, self.row_bits, self._bytes = order, row_bits, (2 * row_bits + weight_bits) // 8 + 1
        self.bits = 8 * self._bytes * order
        self._half = 1 << 8 * self._bytes - 1
        self._halves = self.packed([self._half] * order)

    def packed(self, row: Sequence[int]) -> int:
        _limits.multiplying(self.order + 8, self.bits, 0)
        return sum(entry << 8 * self._bytes * k for k, entry in enumerate(row))

    def unpacked(self, packed: int) -> list[int]:
        """With half a lane added to each entry, no lane borrows from the next."""
        size = self._bytes
        lanes = (packed + self._halves).to_bytes(size * self.order, "little")
        return [int.from_bytes(lanes[at : at + size], "little") - self._half for at in range(0, len(lanes), size)]


class ShortRow(NamedTuple):
    entries: list[int]
    packed: int


def j2_nonnegative(weights: Sequence[Sequence[int]]) -> None:
    require(min(map(min, weights), default=0) >= 0, "J2", "the weight of a pair is negative")


def j3_dominant(matrix: Matrix) -> None:
    row = undominated_row(matrix)
    require(row is None, "J3", f"row {row} of D is not dominated by its diagonal entry")


class Pairs:
    """The pair of rows (first[k], second[k][m]) has the weight weights[k][m]."""

    def __init__(self, node: Node, count: int, order: int) -> None:
        node.keys(("rule", "scales", "pairs", "factor"))
        self.scales = list(map(read_count, node["scales"].array(2)))
        pairs, factor = node["pairs"], node["factor"]
        first, second, weights = list(zip(*read_table(pairs, None, 3))) or [()] * 3
        pairs.expect(are_plain(first), "made of arrays that start with an integer")
        self.first = cast("Sequence[int]", first)
        self.second, self.weights = read_arrays(pairs.child(second)), read_arrays(pairs.child(weights))
        lengths = list(map(len, self.second))
        s7_count(all(lengths) and lengths == list(map(len, self.weights)), pairs.where, "some rows, each with a weight")
        self.named = {*self.first, *chain.from_iterable(self.second)}
        s8_in_range(self.named, pairs.where, count)
        self.factor = read_arrays(factor)
        s7_count(list(map(len, self.factor)) == [*range(1, order + 1)], factor.where, "the rows of a lower triangle")
        self.count = sum(lengths)
        largest = max(map(abs, chain.from_iterable(self.weights)), default=0)
        self.weight_bits = largest.bit_length() + self.count.bit_length()

    def prove(self, short_row: Callable[[int], ShortRow], lanes: Lanes) -> None:
        _limits.grant(_limits.WORK_PER_NUMBER * (self.count + lanes.order**2))
        j2_nonnegative(self.weights)
        j3_dominant(self._remainder(self._products(short_row, lanes), lanes))

    def _products(self, short_row: Callable[[int], ShortRow], lanes: Lanes) -> Matrix:
        """A. The partners of a first row are summed before they are multiplied by it."""
        _limits.multiplying(self.count, lanes.bits, self.weight_bits)
        _limits.multiplying(lanes.order * (len(self.first) + 2), lanes.bits, lanes.row_bits)
        packed = {index: short_row(index).packed for index in self.named}
        sums = [dot(weights, map(packed.get, rows)) for rows, weights in zip(self.second, self.weights)]
        columns = list(zip(*(short_row(index).entries for index in self.first))) or [()] * lanes.order
        return [lanes.unpacked(dot(column, sums)) for column in columns]

    def _remainder(self, products: Matrix, lanes: Lanes) -> Matrix:
        """D."""
        order, size = lanes.order, 2 * (bits(self.scales) + bits(chain.from_iterable(self.factor)))
        _limits.multiplying(order**3 // 6 + order, size // 2, size // 2)
        _limits.multiplying(2 * order**2, size + lanes.bits // order, size)
        ball, unit = (scale * scale for scale in self.scales)
        matrix = [[0] * order for _ in range(order)]
        for k, row in enumerate(self.factor):
            for m in range(k + 1):
                matrix[k][m] = matrix[m][k] = -products[k][m] - products[m][k] - unit * dot(row, self.factor[m])
            matrix[k][k] += -ball if k else ball
        return matrix
