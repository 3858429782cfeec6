"""The lower rules (proofs/rules.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from chebball._numbers.arithmetic.algebraic import Number, Whole
from chebball._numbers.arithmetic.linear import distance_squared, dot
from chebball._numbers.arithmetic.rationals import Vector, to_json, to_json_list
from chebball._numbers.geometry.point import Point
from chebball._rules.base import LowerRule


@dataclass(frozen=True)
class Spread(LowerRule):
    """Rational points of Ω with weights. Their variance is a lower bound on the optimal squared radius."""

    name = "spread"
    points: list[Vector]
    weights: Vector

    @classmethod
    def of(cls, points: list[Vector], weights: Sequence[Number]) -> "Spread":
        total = sum(weights, fmpq(0))
        return cls(points, tuple(weight / total for weight in weights))

    @cached_property
    def value(self) -> Number:
        mean = tuple(dot(self.weights, axis) for axis in zip(*self.points))
        return dot(self.weights, [distance_squared(point, mean) for point in self.points])

    def fields(self) -> dict[str, object]:
        points = [list(map(to_json, point)) for point in self.points]
        return {"points": points, "weights": list(map(to_json, self.weights))}


@dataclass(frozen=True)
class Support(LowerRule):
    name = "support"
    points: Sequence[Point]

    def fields(self) -> dict[str, object]:
        return {"points": [point.to_json() for point in self.points]}


@dataclass(frozen=True)
class Directions(LowerRule):
    name = "directions"
    directions: Sequence[Sequence[Whole]]
    weights: Sequence[Number]

    def fields(self) -> dict[str, object]:
        directions = list(map(to_json_list, self.directions))
        return {"directions": directions, "weights": list(map(to_json, self.weights))}
