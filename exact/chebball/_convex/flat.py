"""The affine hull of some affinely independent centers."""

from collections.abc import Sequence
from functools import cached_property
from operator import mul

from chebball._convex.lift import Lift, Lifted
from chebball._numbers.arithmetic.algebraic import Entry, Number
from chebball._numbers.arithmetic.linear import ONE, clear_denominators, quotient
from chebball._numbers.arithmetic.matrices import Matrix, column, matrix, rows_of, solve


class Flat:
    """Works in the integers of the rows (Aₖ, −wₖ, Cₖ) = wₖ(2aₖ, −1, cₖ), so its cost in n is one matrix product.

    The point with affine coordinates λ is x = ΣμₖAₖ, where μₖ = λₖ/2wₖ. Dependent centers raise ZeroDivisionError
    when coordinates are asked for.
    """

    def __init__(self, lift: Lift, support: Sequence[int]) -> None:
        self._lift = lift
        self._rows = [lift.rows[ball] for ball in support]
        self._scales = [-row[-2] for row in self._rows]
        self._matrix = lift.submatrix(support)

    @cached_property
    def _system(self) -> Matrix:
        tails = matrix([row[-2:] for row in self._rows])
        gram = rows_of(self._matrix * self._matrix.transpose() + -tails * tails.transpose())
        upper = [[*row, -scale] for row, scale in zip(gram, self._scales)]
        return matrix([*upper, [*(2 * scale for scale in self._scales), 0]])

    def _solve(self, right_side: Sequence[Entry], divisor: Entry = 1) -> tuple[list[Number], list[Number], Number]:
        """λ, μ and y such that Aₖ·x − wₖy = right_sideₖ / divisor."""
        *factors, y = solve(self._system, [*right_side, divisor], divisor)
        return [factor * (2 * scale) for factor, scale in zip(factors, self._scales)], factors, y

    def radical_weights(self) -> list[Number]:
        """The coordinates of the point at which all slacks are equal."""
        return self._solve([-row[-1] for row in self._rows])[0]

    def nearest_weights(self, point: Lifted) -> list[Number]:
        """The coordinates of the point that is nearest to this one."""
        return self._solve((self._matrix * column([*point[:-2], 0, 0])).entries(), point[-1])[0]

    def project(self, ball: int) -> tuple[list[Number], Number]:
        """The coordinates of the point x that is nearest to a ball's center b, and |x − b|² = |b|² − b·x + y/2."""
        *normal, minus_scale, _ = self._lift.rows[ball]
        center, divisor = column([*normal, 0, 0]), -2 * minus_scale
        products = (self._matrix * center).entries()
        weights, factors, y = self._solve(products, divisor)
        length = quotient((center.transpose() * center)[0, 0], divisor * divisor)
        return weights, length - quotient(sum(map(mul, factors, products)), divisor) + y / 2

    def point(self, weights: Sequence[Number]) -> Lifted:
        """The point with these coordinates, lifted to where the first ball is tight."""
        factors, denominator = clear_denominators([w / (2 * scale) for w, scale in zip(weights, self._scales)])
        x = matrix([factors]) * self._matrix
        first, scale = self._rows[0], ONE * self._scales[0]
        height = (x * column([*first[:-2], 0, 0]))[0, 0] + first[-1] * denominator
        return [*(entry * scale for entry in rows_of(x)[0][:-2]), height, denominator * scale]
