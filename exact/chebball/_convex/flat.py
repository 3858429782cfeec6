"""The combinations of some rows whose vectors (aₖ, κₖ) are linearly independent. For balls, that is an affine hull."""

from collections.abc import Sequence
from functools import cached_property
from operator import mul

from chebball._convex.lift import Lift, Lifted
from chebball._numbers.arithmetic.algebraic import Entry, Number
from chebball._numbers.arithmetic.linear import ONE, clear_denominators, quotient
from chebball._numbers.arithmetic.matrices import Matrix, column, matrix, rows_of, solve


class Flat:
    """Works in the integers of the rows (Aₖ, −mₖ, Cₖ) = wₖ(2aₖ, −κₖ, cₖ), so its cost in n is one matrix product.

    The weights λ give the point x = ΣμₖAₖ, where μₖ = λₖ/2wₖ, and have the total Σλₖκₖ. Rows that are dependent, or all
    half-spaces, raise ZeroDivisionError when weights are asked for.
    """

    def __init__(self, lift: Lift, support: Sequence[int]) -> None:
        self._lift = lift
        self._rows = [lift.rows[row] for row in support]
        self._twice_scales = [2 * lift.scale(row) for row in support]
        self._matrix = lift.submatrix(support)

    @cached_property
    def _system(self) -> Matrix:
        tails = matrix([row[-2:] for row in self._rows])
        gram = rows_of(self._matrix * self._matrix.transpose() + -tails * tails.transpose())
        upper = [[*products, row[-2]] for products, row in zip(gram, self._rows)]
        return matrix([*upper, [*(-2 * row[-2] for row in self._rows), 0]])

    def _solve(
        self, right_side: Sequence[Entry], divisor: Entry, total: int
    ) -> tuple[list[Number], list[Number], Number]:
        """λ with this total, μ and y such that Aₖ·x − mₖy = right_sideₖ / divisor."""
        *factors, y = solve(self._system, [*right_side, divisor * total], divisor)
        return list(map(mul, factors, self._twice_scales)), factors, y

    def radical_weights(self) -> list[Number]:
        """Those of the total 1 whose point has a y at which all the rows are tight."""
        return self._solve([-row[-1] for row in self._rows], 1, 1)[0]

    def nearest_weights(self, point: Sequence[Number], total: int) -> list[Number]:
        """Those of this total whose point is nearest to the given one."""
        entries, divisor = clear_denominators(point)
        return self._solve((self._matrix * column([*entries, 0, 0])).entries(), divisor, total)[0]

    def project(self, row: int) -> tuple[list[Number], Number]:
        """The weights of the total κ whose x is nearest to the a of a row, and |x − a|² = |a|² − a·x + κy/2."""
        sign, divisor = self._lift.sign(row), 2 * self._lift.scale(row)
        center = column([*self._lift.rows[row][:-2], 0, 0])
        products = (self._matrix * center).entries()
        weights, factors, y = self._solve(products, divisor, sign)
        length = quotient((center.transpose() * center)[0, 0], divisor * divisor)
        return weights, length - quotient(sum(map(mul, factors, products)), divisor) + sign * y / 2

    def point(self, weights: Sequence[Number]) -> Lifted:
        """The point of these weights, lifted to where the first ball or hole is tight."""
        factors, denominator = clear_denominators([w / scale for w, scale in zip(weights, self._twice_scales)])
        x = matrix([factors]) * self._matrix
        sphere = next(row for row in self._rows if row[-2])
        height, scale = (x * column([*sphere[:-2], 0, 0]))[0, 0] + sphere[-1] * denominator, ONE * -sphere[-2]
        if scale < 0:
            height, scale = -height, -scale
        return [*(entry * scale for entry in rows_of(x)[0][:-2]), height, denominator * scale]
