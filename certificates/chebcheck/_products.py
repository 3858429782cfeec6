"""The upper rule by products of slacks: D1 to D4. It is proved sound in proofs/rules.md.

A linear function of (1, x, y) is held as a rational vector of its coefficients, in that order.
"""

from collections.abc import Sequence
from typing import Any

from . import _limits
from ._balls import Ball, StatedBall
from ._integers import bits
from ._problem import Problem
from ._surds import Surd
from ._syntax import read_indices, read_list, read_rational, s3_keys
from ._tables import read_entries, read_index_table, read_unit
from ._upper import UpperRule, Written, read_upper
from ._vectors import Vector, common_denominator, dot, rational_vector
from ._verdicts import require

Product = tuple[Vector, Vector]


def d1_nonnegative(weights: Sequence[Vector]) -> None:
    require(all(weight.base[0] >= 0 for weight in weights), "D1", "the weight of a pair is negative")


def d2_nonnegative_ends(cofactor: Vector, ball: int) -> None:
    alpha, *_, gamma = cofactor.base
    require(alpha >= 0 and gamma >= 0, "D2", f"the cofactor of ball {ball} has a negative alpha or gamma")


def d3_in_the_cone(cofactor: Vector, ball: int) -> None:
    alpha, *beta, gamma = cofactor.base
    _limits.multiplying(len(beta) + 1, cofactor.size(), cofactor.size())
    require(dot(beta, beta) <= 4 * alpha * gamma, "D3", f"the cofactor of ball {ball} has |beta|^2 > 4 alpha gamma")


def d4_dominant(matrix: list[list[int]]) -> None:
    for k, row in enumerate(matrix):
        others = sum(abs(entry) for place, entry in enumerate(row) if place != k)
        require(row[k] >= others, "D4", f"row {k} of S - LL^T is not dominated by its diagonal entry")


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

    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        keys = ("rule", "unit", "t", "pairs", "weights", "balls", "cofactors", "factor")
        s3_keys(value, where, keys)
        at = {key: f"{where}.{key}" for key in keys}
        self.problem, order = problem, problem.dimension + 2
        self.unit, self.t = read_unit(value["unit"], at["unit"]), read_rational(value["t"], at["t"])
        self.pairs = read_index_table(value["pairs"], at["pairs"], problem.count, 2)
        weights = read_entries(value["weights"], at["weights"], len(self.pairs))
        self.weights = [read_list([weight], at["weights"]) for weight in weights]
        self.balls: Sequence[int] = ()
        if read_entries(value["balls"], at["balls"]):
            self.balls = read_indices(value["balls"], at["balls"], problem.count)
        cofactors = enumerate(read_entries(value["cofactors"], at["cofactors"], len(self.balls)))
        self.cofactors = [read_list(cofactor, f"{at['cofactors']}[{k}]", order) for k, cofactor in cofactors]
        columns = enumerate(read_entries(value["factor"], at["factor"]))
        self.factor = [read_list(column, f"{at['factor']}[{k}]", order) for k, column in columns]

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
        row, z, scale = self.problem.rows[ball], center.base, center.denominator
        top, bottom = self.unit.as_integer_ratio()
        size = 2 * (center.size() + bits((top, bottom)))
        _limits.multiplying(5 * len(row), self.problem.bits + size, size)
        constant = (scale * dot(z, row) + row[-2] * dot(z, z) + row[-1] * scale**2) * bottom**2
        linear = [(scale * a + 2 * row[-2] * c) * scale * top * bottom for a, c in zip(row, z)]
        denominator = -row[-2] * (scale * top) ** 2
        return rational_vector([constant, *linear, -denominator], denominator)

    def _other_products(self, radius_squared: Surd) -> list[Product]:
        """y − ρ/u² + t(y − |x|²)."""
        order = self.problem.dimension + 2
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


class ProductBound:
    """The key `products` of the claim `sqp`, or with its origin, of the claim `relaxations`."""

    def __init__(self, value: Any, where: str, problem: Problem, origin: Vector | None = None) -> None:
        key = "radius_squared" if origin is None else "distance_squared"
        s3_keys(value, where, (key, "upper", *(["center"] if origin is None else [])))
        center = read_list(value["center"], f"{where}.center", problem.dimension) if origin is None else origin
        self.ball = StatedBall(center, read_rational(value[key], f"{where}.{key}"))
        self.upper = read_upper(value["upper"], f"{where}.upper", problem, Written.RATIONAL, ["products"])

    def prove(self) -> Surd:
        """An upper bound on v, or on f(z) at the origin."""
        self.upper.prove(self.ball)
        return self.ball.radius_squared
