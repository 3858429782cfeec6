"""Condition (ii) of Theorem 5: some direction d ≠ 0 has (aᵢ − z)·d ≥ 0 for every ball."""

from dataclasses import dataclass

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.relaxations import Optimum, Ray
from chebball._convex.sqp import nearest_in_hull
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import clear_denominators, dot, null_vectors, primitive, quotients, subtract
from chebball._numbers.arithmetic.matrices import matrix
from chebball._numbers.arithmetic.rationals import Vector, to_json


@dataclass(frozen=True)
class Surrounded:
    """Positive weights with the center z, on centers that lie in no hyperplane. They leave no such direction."""

    support: tuple[int, ...]
    weights: Vector

    def to_json(self) -> dict[str, object]:
        return {"balls": list(self.support), "values": list(map(to_json, self.weights))}


def _shortened(direction: Vector) -> Vector:
    return quotients(primitive(clear_denominators(direction)[0]), 1)


def second_condition(
    centers: tuple[Vector, ...], origin: Vector, lp: Optimum | Ray, budget: Budget
) -> Vector | Surrounded:
    """A direction, or the proof that there is none."""
    dimension = len(origin)
    if isinstance(lp, Ray):
        return _shortened(lp.dx)
    if len(lp.support) > dimension:
        return Surrounded(lp.support, lp.multipliers.parts()[0])
    offsets = [subtract(center, origin) for center in centers]
    used = min(dimension, len(offsets) + 1)  # more columns than rows always have a null vector
    rows = [clear_denominators(offset[:used])[0] for offset in offsets]
    if normals := null_vectors(rows):
        return (*quotients(primitive(normals[0]), 1), *[fmpq(0)] * (dimension - used))
    reduced = matrix(rows).transpose().rref()[0]
    basis = [next(ball for ball in range(len(rows)) if reduced[axis, ball]) for axis in range(dimension)]
    return _with_full_rank(offsets, basis, budget)


def _with_full_rank(offsets: list[Vector], basis: list[int], budget: Budget) -> Vector | Surrounded:
    """Step from z against the sum of a basis, by less and less.

    If the step stays in the hull, the basis gets positive weights. If a short one leaves it, the way back to the hull
    is normal to a face through z.
    """
    total = [sum(axis, fmpq(0)) for axis in zip(*(offsets[ball] for ball in basis))]
    step = fmpq(1, 16)
    while True:
        nearest = nearest_in_hull([tuple(a + step * s for a, s in zip(offset, total)) for offset in offsets], budget)
        if not nearest.value:
            weights: dict[int, Number] = dict.fromkeys(basis, step)
            for ball, weight in zip(nearest.support, nearest.weights):
                weights[ball] = weights.get(ball, 0) + weight
            support = tuple(sorted(weights))
            return Surrounded(support, tuple(weights[ball] / (1 + step * len(basis)) for ball in support))
        if all(dot(offset, nearest.center) >= 0 for offset in offsets):
            return _shortened(nearest.center)
        step *= step
