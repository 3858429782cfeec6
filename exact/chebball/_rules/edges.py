"""The edge rule (proofs/rules.md)."""

from collections.abc import Sequence
from dataclasses import dataclass

from chebball._rules.base import UpperRule


@dataclass(frozen=True, eq=False, repr=False)
class Edges(UpperRule):
    name = "edges"
    bases: Sequence[Sequence[int]]

    def fields(self) -> dict[str, object]:
        return {"bases": list(map(list, self.bases))}


class Void(Edges):
    """Edges for a ball that is empty, as the proof of a part."""

    name = "void"
    format = 3
