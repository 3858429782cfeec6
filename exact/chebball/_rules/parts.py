"""The parts rule, for the points that lie in all but K balls (proofs/rules.md)."""

from collections.abc import Sequence
from dataclasses import dataclass

from chebball._rules.base import UpperRule
from chebball._rules.weights import Weights


@dataclass(frozen=True, eq=False, repr=False)
class Part:
    """Some balls, and a proof that their intersection is empty or in the claim's ball. It counts these balls from 0."""

    balls: Sequence[int]
    proof: Weights | UpperRule


@dataclass(frozen=True, eq=False, repr=False)
class Parts(UpperRule):
    """`tree` gives the place of each node's part, with a node before the subtrees of its children."""

    name = "parts"
    format = 2
    parts: Sequence[Part]
    tree: Sequence[int]

    @property
    def lowest_format(self) -> int:
        return max([self.format, *(part.proof.lowest_format for part in self.parts)])

    def fields(self) -> dict[str, object]:
        parts = [{"balls": list(part.balls), "proof": part.proof.to_json()} for part in self.parts]
        return {"parts": parts, "tree": list(self.tree)}
