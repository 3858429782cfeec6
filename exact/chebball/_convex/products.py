"""A ball around the intersection in polynomial time, by the product rule (proofs/rules.md).

Floats propose multipliers in a frame at the center of (SQP). They are rounded, moved exactly to the ball's center, and
accepted only if D1 to D4 hold in rationals.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from flint import fmpq, fmpq_mat

from chebball._budget import Budget
from chebball._convex import float_products
from chebball._convex.float_products import Multipliers, Relaxation
from chebball._convex.frame import Frame
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp
from chebball._memory import scipy_fits
from chebball._numbers.arithmetic.linear import absolute, dot, log2, subtract
from chebball._numbers.arithmetic.rationals import Rationals, Vector, rationals, to_rational
from chebball._numbers.arithmetic.rounding import on_grid
from chebball._rules.products import Products

_TWO = fmpq(2)
_MULTIPLIER_BITS = 40
_CENTER_BITS = 24


@dataclass(frozen=True)
class ProductBound:
    center: Vector
    radius_squared: fmpq
    rule: Products


def product_bound(
    lift: Lift, sqp: Sqp, budget: Budget, origin: Vector | None = None, seconds: float = math.inf
) -> ProductBound | None:
    """A ball around the intersection, with its center at `origin` if that is given.

    At a limit, or after `seconds`, it is the best so far. It is None if there is none, if the value of (SQP) is not
    positive, or if the balls are not rational.
    """
    seconds = min(seconds, budget.seconds_left)
    round_seconds, size = float_products.round_cost(len(lift), lift.dimension)
    if not lift.is_rational or sqp.value <= 0 or round_seconds > 2 * seconds or size > budget.bytes_left:
        return None
    if not scipy_fits():
        return None
    view = _View(lift, sqp, origin)
    if not view.weights.any():
        return None
    with np.errstate(all="ignore"):
        proposals = list(Relaxation(view.slacks, view.weights, view.objective, budget, seconds).rounds())
    ranked = sorted((found for found in proposals if math.isfinite(found.level)), key=view.value)
    best = next(filter(None, map(view.confirm, ranked)), None)
    if best is not None and origin is None and best.radius_squared >= sqp.value:
        return _of_sqp(sqp)
    return best


def _of_sqp(sqp: Sqp) -> ProductBound:
    """The weights of (SQP) are constant cofactors, and leave S = 0."""
    rest = (fmpq(0),) * (len(sqp.center) + 1)
    cofactors = {ball: (weight, *rest) for ball, weight in zip(sqp.support, rationals(sqp.weights))}
    return ProductBound(sqp.center, to_rational(sqp.value), Products(fmpq(1), fmpq(0), {}, cofactors))


def _short(value: float, bits: int = _MULTIPLIER_BITS) -> fmpq:
    return on_grid(fmpq(*value.as_integer_ratio()), _TWO**-bits)


class _View:
    """The problem as `Relaxation` takes it, and the way back. Every scale is a power of two."""

    def __init__(self, lift: Lift, sqp: Sqp, origin: Vector | None) -> None:
        self._lift, self._origin = lift, origin
        exponent = log2(sqp.value) // 2
        self._unit = _TWO**exponent
        self._anchor = tuple(on_grid(entry, self._unit / 2**_CENTER_BITS) for entry in sqp.center)
        frame = Frame(lift, self._anchor, exponent)
        slacks = np.column_stack([frame.offsets, frame.normals])
        self._balls = np.flatnonzero(np.isfinite(slacks).all(axis=1))  # the others are beyond the range of a double
        slacks, weights = slacks[self._balls], np.zeros(len(lift))
        weights[list(sqp.support)] = list(map(float, sqp.weights))
        self._shifts = np.frexp(abs(slacks).max(axis=1))[1]
        self.slacks = np.ldexp(slacks, -self._shifts[:, None])
        self.weights = np.ldexp(weights[self._balls], self._shifts)
        self._scale, self.objective = fmpq(1), None
        if origin is not None:
            z = [entry / self._unit for entry in subtract(origin, self._anchor)]
            self._scale = _TWO ** log2(max(fmpq(1), *map(absolute, z)))
            self.objective = np.array(
                [float(entry / self._scale) for entry in (fmpq(0), *(-2 * x for x in z), fmpq(1))]
            )

    def value(self, found: Multipliers) -> float:
        """Grows with the squared radius."""
        return float(found.level + (found.objective[1:-1] ** 2).sum() / 4)

    def confirm(self, found: Multipliers) -> ProductBound | None:
        unit, scale, center = self._unit, self._scale, self._origin
        if center is None:
            center = tuple(at + unit * _short(-slope / 2) for at, slope in zip(self._anchor, found.objective[1:-1]))
        z = [entry / unit for entry in rationals(subtract(center, self._anchor))]
        # Round up on a grid that is fine beside the room that the floats left.
        grid = scale * _TWO**-_MULTIPLIER_BITS
        reach = on_grid(scale * _short(found.level) + dot(z, z), grid) + 2 * grid

        balls = self._balls.tolist()

        def shrink(row: int) -> fmpq:
            return _TWO ** -int(self._shifts[row])

        weights = {
            (balls[i], balls[j]): scale * shrink(i) * shrink(j) * _short(weight)
            for (i, j), weight in zip(found.pairs.tolist(), found.weights)
        }
        cofactors = {
            balls[row]: _moved([scale * shrink(row) * _short(entry) for entry in cofactor], z)
            for row, cofactor in zip(found.balls.tolist(), found.cofactors)
        }
        if min(weights.values(), default=0) < 0 or not all(map(_in_the_cone, cofactors.values())):
            return None
        rule = Products(unit, scale * _short(found.t), weights, cofactors)
        factor = _dominant_factor(_matrix(self._lift, center, reach, rule), 8 * log2(scale))
        return None if factor is None else ProductBound(center, reach * unit**2, replace(rule, factor=factor))


def _moved(function: Sequence[fmpq], z: list[fmpq]) -> Rationals:
    """α + β·x + γy, measured from z."""
    alpha, *beta, gamma = function
    return (alpha + dot(beta, z) + gamma * dot(z, z), *(b + 2 * gamma * at for b, at in zip(beta, z)), gamma)


def _in_the_cone(cofactor: Rationals) -> bool:
    alpha, *beta, gamma = cofactor
    return bool(alpha >= 0 and gamma >= 0 and dot(beta, beta) <= 4 * alpha * gamma)


def _matrix(lift: Lift, center: Vector, reach: fmpq, rule: Products) -> fmpq_mat:
    """S, where `reach` is ρ/u²."""
    order, unit = lift.dimension + 2, rule.unit
    balls = sorted({*rule.cofactors, *(ball for pair in rule.weights for ball in pair)})
    places, z = {ball: k for k, ball in enumerate(balls)}, [entry / unit for entry in rationals(center)]
    slacks = fmpq_mat(
        [
            _moved(rationals([lift.offset(ball) / unit**2, *(2 * a / unit for a in lift.center(ball)), fmpq(-1)]), z)
            for ball in balls
        ]
    )
    weights = fmpq_mat(len(balls), len(balls))
    for (i, j), weight in rule.weights.items():
        weights[places[i], places[j]] = weight
    cofactors = fmpq_mat([rule.cofactors.get(ball, (fmpq(0),) * order) for ball in balls])
    form = -slacks.transpose() * (weights * slacks + cofactors)
    form[0, 0] += reach
    form[0, order - 1] -= 1 + rule.t
    for k in range(1, order - 1):
        form[k, k] += rule.t
    return (form + form.transpose()) / 2


def _dominant_factor(matrix: fmpq_mat, extra_bits: int) -> list[Rationals] | None:
    """Columns L that meet D4: Cholesky's factor in fixed point, of the matrix less what the rounding may cost."""
    bits = _MULTIPLIER_BITS
    while bits <= 2 * (4 * _MULTIPLIER_BITS + extra_bits):
        if (rows := _cholesky(matrix, bits)) is not None:
            factor = fmpq_mat(rows) / 2**bits
            rest = (matrix - factor * factor.transpose()).tolist()
            if all(2 * row[k] >= sum(map(abs, row)) for k, row in enumerate(rest)):
                return [tuple(column) for column in factor.transpose().tolist()]
        bits *= 2
    return None


def _cholesky(matrix: fmpq_mat, bits: int) -> list[list[int]] | None:
    order = matrix.nrows()
    scaled = [[int((entry * 4**bits).floor()) for entry in row] for row in matrix.tolist()]
    # An entry of LLᵀ is off by less than one diagonal entry of L, and one more for the floor above.
    allowance = order * (math.isqrt(max(0, *(scaled[k][k] for k in range(order)))) + 2)
    rows = [[0] * order for _ in range(order)]
    for k, row in enumerate(rows):
        pivot = scaled[k][k] - allowance - sum(entry * entry for entry in row)
        if pivot <= 0:
            return None
        row[k] = math.isqrt(pivot)
        for i in range(k + 1, order):
            rows[i][k] = (scaled[i][k] - sum(a * b for a, b in zip(rows[i][:k], row))) // row[k]
    return rows
