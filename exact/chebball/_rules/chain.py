"""The chain rule (proofs/chain.md)."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from flint import fmpq

from chebball._numbers.arithmetic.rationals import Vector, to_json
from chebball._numbers.geometry.point import Point
from chebball._rules.base import UpperRule

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Integers = NDArray[np.signedinteger[Any]]


def _lists(array: Integers, *, minus_one: object = -1) -> list[object]:
    """Equal numbers share one object, which saves most of the memory of a long certificate."""
    import numpy as np

    least, greatest = int(array.min(initial=-1)), int(array.max(initial=0))
    if minus_one == -1 and greatest - least > array.size:
        return list(array.tolist())
    numbers = np.arange(least, greatest + 1).astype(object)
    numbers[-1 - least] = minus_one
    chunks = (array[start : start + 4096] - least for start in range(0, len(array), 4096))
    return [row for chunk in chunks for row in numbers[chunk].tolist()]


@dataclass(frozen=True, eq=False, repr=False)
class Chain(UpperRule):
    """The witnesses are those in whole units, and then the others. The mark −1 is none."""

    name = "chain"
    format = 2
    apex: Vector
    sentinel: Vector
    bases: Integers
    walls: Integers
    behind: Integers
    unit: fmpq
    whole_witnesses: Integers
    other_witnesses: list[Point]
    marks: Integers

    def fields(self) -> dict[str, object]:
        return {
            "apex": list(map(to_json, self.apex)),
            "sentinel": list(map(to_json, self.sentinel)),
            "bases": _lists(self.bases),
            "walls": _lists(self.walls),
            "behind": _lists(self.behind),
            "unit": to_json(self.unit),
            "witnesses": _lists(self.whole_witnesses) + [point.to_json() for point in self.other_witnesses],
            "marks": _lists(self.marks, minus_one=None),
        }
