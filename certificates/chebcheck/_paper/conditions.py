"""The paper's conditions (i) and (ii), each proved either way: H1 to H5."""

from typing import Any

from .. import _limits
from .._integers import bits
from .._problem import Problem
from .._syntax import read_list, s3_keys, s3_type
from .._vectors import Vector, dot
from .._verdicts import require
from .._weights import Weights


def h1_first_as_stated(holds: bool, unbounded: bool) -> None:
    require(holds == unbounded, "H1", "condition (i) holds exactly when the LP has a ray")


def h2_nonzero(direction: Vector) -> None:
    require(any(direction.base), "H2", "the direction of condition (ii) is zero")


def h3_no_center_behind(offsets: list[list[int]], direction: Vector) -> None:
    for ball, offset in enumerate(offsets):
        _limits.multiplying(len(offset), bits(offset), direction.size())
        require(dot(offset, direction.base) >= 0, "H3", f"center {ball} lies behind the direction of condition (ii)")


def h4_balanced(center: Vector, origin: Vector) -> None:
    require(center.equals(origin), "H4", "the weights of condition (ii) do not have the center `from`")


def h5_spanning(offsets: list[list[int]], dimension: int) -> None:
    """Bareiss's elimination must find a pivot in each column. Its divisions are exact."""
    rows, divisor = offsets, 1
    for _ in range(dimension):
        pivot = next((row for row in rows if row[0]), None)
        if pivot is None:
            require(False, "H5", "the centers with positive weight in condition (ii) lie in a hyperplane")
            return
        size = max(map(bits, rows))
        _limits.dividing(3 * len(rows) * len(pivot), size, size)
        others = [row for row in rows if row is not pivot]
        rows = [[(a * pivot[0] - b * row[0]) // divisor for a, b in zip(row[1:], pivot[1:])] for row in others]
        divisor = pivot[0]


class Conditions:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("i", "ii", "witness"))
        s3_type(type(value["i"]) is type(value["ii"]) is bool, f"each of {where}.i and .ii", "true or false")
        self.problem, self.first, self.second = problem, value["i"], value["ii"]
        if self.second:
            self.direction = read_list(value["witness"], f"{where}.witness", problem.dimension)
        else:
            self.weights = Weights(value["witness"], f"{where}.witness", problem)

    def _offset(self, ball: int, origin: Vector) -> list[int]:
        """A positive multiple of aᵢ − z."""
        center = self.problem.center(ball)
        _limits.multiplying(2 * len(center.base), center.size(), origin.size())
        return [a * origin.denominator - z * center.denominator for a, z in zip(center.base, origin.base)]

    def prove(self, origin: Vector, unbounded: bool) -> dict[str, Any]:
        h1_first_as_stated(self.first, unbounded)
        if self.second:
            h2_nonzero(self.direction)
            h3_no_center_behind([self._offset(ball, origin) for ball in range(self.problem.count)], self.direction)
        else:
            h4_balanced(self.weights.prove()[0], origin)
            weighted = [ball for ball, weight in zip(self.weights.balls, self.weights.values.base) if weight > 0]
            h5_spanning([self._offset(ball, origin) for ball in weighted], self.problem.dimension)
        witness = {"direction": self.direction} if self.second else {"surrounding_weights": self.weights.said_back()}
        return {"conditions": {"i": self.first, "ii": self.second}, **witness}
