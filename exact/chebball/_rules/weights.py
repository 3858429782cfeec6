"""Weights and multipliers on rows (proofs/rules.md)."""

from collections.abc import Sequence
from dataclasses import dataclass

from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.rationals import Vector, to_json
from chebball._numbers.geometry.point import Point
from chebball._rules.base import Rule, UpperRule


@dataclass(frozen=True, eq=False, repr=False)
class Weights(Rule):
    """Under the key `weights`, a claim holds its `fields` alone."""

    name = "weights"
    balls: Sequence[int]
    values: Vector

    def fields(self) -> dict[str, object]:
        return {"balls": list(self.balls), "values": list(map(to_json, self.values))}

    def as_multipliers(self, factor: Number | int = 1) -> "Multipliers":
        return Multipliers(self.balls, Point.of([factor * value for value in self.values]))


@dataclass(frozen=True, eq=False, repr=False)
class Multipliers(UpperRule):
    name = "multipliers"
    balls: Sequence[int]
    values: Point

    def fields(self) -> dict[str, object]:
        return {"balls": list(self.balls), "values": self.values.to_json()}
