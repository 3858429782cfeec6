"""The upper rule by products of slacks (proofs/rules.md)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flint import fmpq

from chebball._numbers.arithmetic.rationals import Rationals, to_json
from chebball._rules.base import UpperRule


@dataclass(frozen=True)
class Products(UpperRule):
    """All is measured from the ball's center, in units of `unit`."""

    name = "products"
    format = 2
    unit: fmpq
    t: fmpq
    weights: Mapping[tuple[int, int], fmpq]
    """μ, for pairs of balls."""
    cofactors: Mapping[int, Rationals]
    """(α, β, γ), for balls."""
    factor: Sequence[Rationals] = ()
    """The columns of L."""

    def fields(self) -> dict[str, object]:
        return {
            "unit": to_json(self.unit),
            "t": to_json(self.t),
            "pairs": list(map(list, self.weights)),
            "weights": list(map(to_json, self.weights.values())),
            "balls": list(self.cofactors),
            "cofactors": [list(map(to_json, cofactor)) for cofactor in self.cofactors.values()],
            "factor": [list(map(to_json, column)) for column in self.factor],
        }
