"""The lower rules: L2 to L9."""

from typing import Any

from ._balls import Circumball
from ._problem import Problem, Sphere, l1_in_every_ball
from ._surds import Surd
from ._syntax import read_array, read_list, read_vector, s3_keys
from ._vectors import Vector, dot
from ._verdicts import require


def l2_nonnegative(weights: Vector) -> None:
    require(min(weights.base) >= 0, "L2", "a weight of the spread is negative")


def l3_sum_to_one(weights: Vector) -> None:
    require(sum(weights.base) == weights.denominator, "L3", "the weights of the spread do not sum to 1")


def l4_independent(ball: Circumball, dimension: int) -> None:
    independent = len(ball.support) <= dimension + 1 and ball.sign(lambda shape: shape.scale) > 0
    require(independent, "L4", "the support points are affinely dependent")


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


class _WeightedLists:
    key: str

    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("rule", self.key, "weights"))
        self.problem, self.where = problem, f"{where}.{self.key}"
        listed = enumerate(read_array(value[self.key], self.where))
        self.lists = [read_list(entry, f"{self.where}[{k}]", problem.dimension) for k, entry in listed]
        self.weights = read_list(value["weights"], f"{where}.weights", len(self.lists))


class Spread(_WeightedLists):
    key = "points"

    def prove(self) -> Surd:
        """A lower bound on v."""
        l2_nonnegative(self.weights)
        l3_sum_to_one(self.weights)
        for k, point in enumerate(self.lists):
            l1_in_every_ball(self.problem, point, f"{self.where}[{k}]")
        mean = self.weights.combine(self.lists)
        spread: Surd = dot(self.weights.entries(), (point.distance_squared(mean) for point in self.lists))
        return spread


class Directions(_WeightedLists):
    key = "directions"

    def prove(self, center: Vector, radius_squared: Surd) -> None:
        l6_nonzero(self.lists)
        l7_nonnegative(self.weights)
        l8_positive_sum(self.weights)
        l9_balanced(self.lists, self.weights)
        sphere = Sphere(self.problem, center, radius_squared)
        for k, direction in enumerate(self.lists):
            l1_in_every_ball(sphere, direction, f"the point of {self.where}[{k}]")


class Support:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("rule", "points"))
        self.problem, self.where = problem, f"{where}.points"
        listed = enumerate(read_array(value["points"], self.where))
        self.points = [read_vector(entry, f"{self.where}[{k}]", problem.dimension) for k, entry in listed]

    def prove(self) -> Circumball:
        ball = Circumball(max(self.problem.bits, *(point.size() for point in self.points)), self.points)
        l4_independent(ball, self.problem.dimension)
        for k, point in enumerate(self.points):
            l1_in_every_ball(self.problem, point, f"{self.where}[{k}]")
            l5_center_in_hull(ball, k)
        return ball
