"""The lower rules (proofs/rules.md)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from flint import fmpq

from chebball._numbers.arithmetic.algebraic import Number, Whole
from chebball._numbers.arithmetic.linear import ONE, dot, subtract
from chebball._numbers.arithmetic.rationals import Vector, to_json, to_json_list
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._rules.base import LowerRule


@dataclass(frozen=True, eq=False, repr=False)
class Spread(LowerRule):
    """Points of Ω with weights. Their variance is a lower bound on the optimal squared radius."""

    name = "spread"
    points: Sequence[Point]
    weights: Vector

    @classmethod
    def of(cls, points: Sequence[Point], weights: Sequence[Number]) -> "Spread":
        total = sum(weights, fmpq(0))
        return cls(points, tuple(weight / total for weight in weights))

    @cached_property
    def value(self) -> Surd:
        """With xₖ = bₖ + √dₖ·sₖ, and the bases measured from their mean, it is Σwₖ|xₖ|² − |Σwₖ√dₖ·sₖ|²."""
        bases, steps = zip(*(point.parts() for point in self.points))
        mean = tuple(dot(self.weights, axis) for axis in zip(*bases))
        offsets = [subtract(base, mean) for base in bases]
        terms: list[tuple[Whole, Number]] = [(ONE, dot(self.weights, [dot(offset, offset) for offset in offsets]))]
        with_roots = [k for k, step in enumerate(steps) if any(step)]
        for k in with_roots:
            weight, radicand = self.weights[k], self.points[k].radicand
            terms.append((radicand, 2 * weight * dot(offsets[k], steps[k])))
            terms.append((ONE, weight * (1 - weight) * radicand * dot(steps[k], steps[k])))
        for j, k in combinations(with_roots, 2):
            radicand = self.points[j].radicand * self.points[k].radicand
            terms.append((radicand, -2 * self.weights[j] * self.weights[k] * dot(steps[j], steps[k])))
        return Surd(terms)

    def fields(self) -> dict[str, object]:
        return {"points": [point.to_json() for point in self.points], "weights": list(map(to_json, self.weights))}


@dataclass(frozen=True, eq=False, repr=False)
class Support(LowerRule):
    name = "support"
    points: Sequence[Point]

    def fields(self) -> dict[str, object]:
        return {"points": [point.to_json() for point in self.points]}


@dataclass(frozen=True, eq=False, repr=False)
class Directions(LowerRule):
    name = "directions"
    directions: Sequence[Sequence[Whole]]
    weights: Sequence[Number]

    def fields(self) -> dict[str, object]:
        directions = list(map(to_json_list, self.directions))
        return {"directions": directions, "weights": list(map(to_json, self.weights))}
