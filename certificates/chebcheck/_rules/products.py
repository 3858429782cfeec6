"""The upper rule by products of slacks: D1 to D4. It is proved sound in proofs/rules.md.

A linear function of (1, x, y) is held as a rational vector of its coefficients, in that order.
"""

from collections.abc import Sequence
from itertools import chain

from .. import _limits
from .._numbers.integers import bits
from .._numbers.matrices import undominated_row
from .._numbers.surds import Surd
from .._numbers.vectors import Vector, common_denominator, dot, dots, rational_vector
from .._reading.nodes import Node
from .._reading.tables import read_index_table, read_unit
from .._regions.rows import Rows, s8_only_balls
from .._regions.targets import Ball
from .._verdicts import require
from .upper import UpperRule, Written

Product = tuple[Vector, Vector]


def d1_nonnegative(weights: Sequence[Vector]) -> None:
    require(all(weight.base[0] >= 0 for weight in weights), "D1", "the weight of a pair is negative")


def d2_nonnegative_ends(cofactor: Vector, ball: int) -> None:
    alpha, *_, gamma = cofactor.base
    require(alpha >= 0 and gamma >= 0, "D2", f"the cofactor of ball {ball} has a negative alpha or gamma")


def d3_in_the_cone(cofactor: Vector, ball: int) -> None:
    alpha, *beta, gamma = cofactor.base
    [excess] = dots([[*beta, alpha]], [*beta, -4 * gamma])  # |β|² − 4αγ
    require(excess <= 0, "D3", f"the cofactor of ball {ball} has |beta|^2 > 4 alpha gamma")


def d4_dominant(matrix: list[list[int]]) -> None:
    row = undominated_row(matrix)
    require(row is None, "D4", f"row {row} of S - LL^T is not dominated by its diagonal entry")


def _sum_of_products(products: Sequence[Product]) -> list[list[int]]:
    """A positive multiple of the symmetric matrix of Σ left·right."""
    order, size = len(products[0][0].base), max(vector.size() for product in products for vector in product)
    _limits.multiplying(len(products), size, size)
    common, factors = common_denominator([left.denominator * right.denominator for left, right in products])
    _limits.multiplying(len(products) * order * (order + 1), size + common.bit_length(), size)
    lefts = list(zip(*([entry * factor for entry in left.base] for (left, _), factor in zip(products, factors))))
    rights = list(zip(*(right.base for _, right in products)))
    matrix = [[dot(left, right) for right in rights] for left in lefts]
    return [[a + b for a, b in zip(row, column)] for row, column in zip(matrix, zip(*matrix))]


class Products(UpperRule):
    needs = Written.RATIONAL

    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("rule", "unit", "t", "pairs", "weights", "balls", "cofactors", "factor"))
        self.rows, order = rows, rows.dimension + 2
        self.unit, self.t = read_unit(node["unit"]), node["t"].rational()
        self.pairs = read_index_table(node["pairs"], rows.count, 2)
        weights = node["weights"]
        self.weights = [weights.child([weight.value]).rationals() for weight in weights.entries(len(self.pairs))]
        self.balls = node["balls"].indices(rows.count) if node["balls"].items() else ()
        s8_only_balls(rows, chain(self.balls, *self.pairs), node.where)
        self.cofactors = [cofactor.rationals(order) for cofactor in node["cofactors"].entries(len(self.balls))]
        self.factor = [column.rationals(order) for column in node["factor"].entries()]

    def prove(self, ball: Ball) -> None:
        d1_nonnegative(self.weights)
        for index, cofactor in zip(self.balls, self.cofactors):
            d2_nonnegative_ends(cofactor, index)
            d3_in_the_cone(cofactor, index)
        center, radius_squared = ball.stated()
        slacks = {i: self._slack(i, center) for i in {*self.balls, *(i for pair in self.pairs for i in pair)}}
        # −D is a sum of products of two linear functions. Those of one slack are collected first.
        partners: dict[int, list[Product]] = {i: [] for i in slacks}
        for (i, j), weight in zip(self.pairs, self.weights):
            partners[i].append((weight, slacks[j]))
        for i, cofactor in zip(self.balls, self.cofactors):
            partners[i].append((rational_vector([1], 1), cofactor))
        products = [(slacks[i], _combination(terms)) for i, terms in partners.items() if terms]
        products += [(column, column) for column in self.factor] + self._other_products(radius_squared)
        d4_dominant([[-entry for entry in row] for row in _sum_of_products(products)])

    def _slack(self, ball: int, center: Vector) -> Vector:
        """sᵢ, which is the slack of the ball at the lift of z + u·x, over u²."""
        row, z, scale = self.rows.rows[ball], center.base, center.denominator
        top, bottom = self.unit.as_integer_ratio()
        size = 2 * (center.size() + bits((top, bottom)))
        _limits.multiplying(5 * len(row), self.rows.bits + size, size)
        constant = (scale * dot(z, row) + row[-2] * dot(z, z) + row[-1] * scale**2) * bottom**2
        linear = [(scale * a + 2 * row[-2] * c) * scale * top * bottom for a, c in zip(row, z)]
        denominator = -row[-2] * (scale * top) ** 2
        return rational_vector([constant, *linear, -denominator], denominator)

    def _other_products(self, radius_squared: Surd) -> list[Product]:
        """y − ρ/u² + t(y − |x|²)."""
        order = self.rows.dimension + 2
        _limits.multiplying(order**3, 0, 0)  # what their sum will cost, paid before they take any memory

        def term(place: int, number: Surd) -> Vector:
            return rational_vector([number.terms.get(0, 0) * (k == place) for k in range(order)], number.denominator)

        one, inverse = Surd({0: 1}), Surd({0: self.unit.denominator}, self.unit.numerator)
        squares = [(term(k, one), term(k, self.t * -1)) for k in range(1, order - 1)]
        others = term(0, radius_squared * inverse * inverse * -1), term(order - 1, self.t + 1)
        return [*squares, *((term(0, one), other) for other in others)]


def _combination(terms: Sequence[Product]) -> Vector:
    """Σ weight·function, where each weight is a vector of one entry."""
    common, factors = common_denominator([weight.denominator for weight, _ in terms])
    _limits.multiplying(len(terms), common.bit_length(), max(weight.size() for weight, _ in terms))
    weights = rational_vector([weight.base[0] * factor for (weight, _), factor in zip(terms, factors)], common)
    return weights.combine([function for _, function in terms])
