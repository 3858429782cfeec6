"""A half-space as the target of a proof. It answers the same questions as a ball."""

from collections.abc import Sequence
from dataclasses import dataclass

from chebball._numbers.arithmetic.algebraic import Whole
from chebball._numbers.arithmetic.linear import dot, quotients
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.surd import Surd


@dataclass(frozen=True, eq=False, repr=False)
class HalfSpace:
    """normal·x ≤ size."""

    normal: Vector
    size: Surd

    def is_below(self, vertex: Sequence[Whole]) -> bool:
        """Whether a positive multiple of (x, y, 1) is beyond the half-space."""
        return self.size < dot(self.normal, quotients(vertex[:-2], vertex[-1]))
