"""The lower rules: L2 to L9."""

from collections.abc import Callable

from .._numbers.surds import Surd
from .._numbers.vectors import Vector, dot
from .._reading.nodes import Node
from .._regions.circumballs import Circumball, l4_independent
from .._regions.rows import Rows, Sphere, l1_in_every_row
from .._saying.statement import Implicit, spread_of
from .._verdicts import require


def l2_nonnegative(weights: Vector) -> None:
    require(min(weights.base) >= 0, "L2", "a weight of the spread is negative")


def l3_sum_to_one(weights: Vector) -> None:
    require(sum(weights.base) == weights.denominator, "L3", "the weights of the spread do not sum to 1")


def l5_center_in_hull(ball: Circumball, k: int) -> None:
    require(ball.sign(lambda shape: shape.weights[k]) >= 0, "L5", f"support point {k} has a negative weight")


def l6_nonzero(directions: list[Vector]) -> None:
    require(all(any(direction.base) for direction in directions), "L6", "a direction is zero")


def l7_nonnegative(weights: Vector) -> None:
    require(min(weights.base) >= 0, "L7", "the weight of a direction is negative")


def l8_positive_sum(weights: Vector) -> None:
    require(sum(weights.base) > 0, "L8", "the weights of the directions do not have a positive sum")


def l9_balanced(directions: list[Vector], weights: Vector) -> None:
    require(not any(weights.combine(directions).base), "L9", "the weighted directions do not sum to zero")


class Spread:
    def __init__(self, node: Node, dimension: int) -> None:
        node.choice("rule", ("spread",))
        node.keys(("rule", "points", "weights"))
        self.where, self.points = node["points"].where, [point.point(dimension) for point in node["points"].array()]
        self.weights = node["weights"].rationals(len(self.points))

    def prove(self, in_the_set: Callable[[Vector, str], None]) -> Surd | Implicit:
        """A lower bound on the squared radius of any ball around a set. `in_the_set` is L1, or B1 in its place."""
        l2_nonnegative(self.weights)
        l3_sum_to_one(self.weights)
        for k, point in enumerate(self.points):
            in_the_set(point, f"{self.where}[{k}]")
        if any(point.radicand for point in self.points):
            return spread_of(self.points, self.weights)
        mean = self.weights.combine(self.points)
        spread: Surd = dot(self.weights.entries(), (point.distance_squared(mean) for point in self.points))
        return spread


class Directions:
    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("rule", "directions", "weights"))
        self.rows, self.where = rows, node["directions"].where
        self.directions = [direction.rationals(rows.dimension) for direction in node["directions"].array()]
        self.weights = node["weights"].rationals(len(self.directions))

    def prove(self, center: Vector, radius_squared: Surd) -> None:
        l6_nonzero(self.directions)
        l7_nonnegative(self.weights)
        l8_positive_sum(self.weights)
        l9_balanced(self.directions, self.weights)
        sphere = Sphere(self.rows, center, radius_squared)
        for k, direction in enumerate(self.directions):
            l1_in_every_row(sphere, direction, f"the point of {self.where}[{k}]")


class Support:
    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("rule", "points"))
        self.rows, self.where = rows, node["points"].where
        self.points = [point.vector(rows.dimension) for point in node["points"].array()]

    def prove(self) -> Circumball:
        ball = Circumball(max(self.rows.bits, *(point.size() for point in self.points)), self.points)
        l4_independent(ball, self.rows.dimension)
        for k, point in enumerate(self.points):
            l1_in_every_row(self.rows, point, f"{self.where}[{k}]")
            l5_center_in_hull(ball, k)
        return ball
