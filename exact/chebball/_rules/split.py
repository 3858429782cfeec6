"""The split rule (proofs/split.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from math import isqrt
from typing import Protocol

from flint import fmpq

from chebball._numbers.arithmetic.rationals import Vector, to_json
from chebball._rules.base import Rule, UpperRule
from chebball._rules.weights import Multipliers


def seconds_to_check(numbers: float, dimension: int) -> float:
    """To write and to check leaves of pairs with so many numbers, each of which multiplies a row."""
    return numbers * (dimension + 6) * 4e-8


class Packed(Protocol):
    """An array of integers. A tree has millions, which would take five times the memory in lists."""

    def __len__(self) -> int: ...

    def tolist(self) -> list[int]: ...


@dataclass(frozen=True)
class Pairs(Rule):
    """The pair (first[k], second[k]) of a cell's rows has weights[k]. `factor` is L's lower triangle, row after row."""

    name = "pairs"
    format = 3
    scales: tuple[int, int]
    first: Packed
    second: Packed
    weights: Packed
    factor: Packed

    def fields(self) -> dict[str, object]:
        second, weights, entries = self.second.tolist(), self.weights.tolist(), self.factor.tolist()
        pairs, start = [], 0
        for row, run in groupby(self.first.tolist()):
            end = start + len(list(run))
            pairs.append([row, second[start:end], weights[start:end]])
            start = end
        factor = [entries[k * (k + 1) // 2 : (k + 1) * (k + 2) // 2] for k in range(isqrt(2 * len(entries)))]
        return {"scales": list(self.scales), "pairs": pairs, "factor": factor}


@dataclass(frozen=True)
class Split(UpperRule):
    """`nodes` is the tree in preorder. A plane is a list of integers, and a leaf is a rule."""

    name = "split"
    format = 3
    center: Vector
    radius: fmpq
    reach: int
    outer: Multipliers
    grid: int
    nodes: Sequence[list[int] | Rule]

    @property
    def numbers(self) -> int:
        """About how many its leaves of pairs hold."""
        return sum(2 * (len(node.weights) + len(node.factor)) for node in self.nodes if isinstance(node, Pairs))

    @property
    def check_seconds(self) -> float:
        return seconds_to_check(self.numbers, len(self.center))

    def fields(self) -> dict[str, object]:
        return {
            "center": list(map(to_json, self.center)),
            "radius": to_json(self.radius),
            "reach": self.reach,
            "outer": self.outer.to_json(),
            "grid": self.grid,
            "nodes": [node.to_json() if isinstance(node, Rule) else node for node in self.nodes],
        }
