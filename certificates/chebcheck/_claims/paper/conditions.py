"""The paper's conditions (i) and (ii), each proved either way: H1 to H5."""

from ... import _limits
from ..._numbers.matrices import eliminated
from ..._numbers.vectors import Vector, dots
from ..._reading.nodes import Node
from ..._regions.problem import Problem
from ..._rules.weights import Weights
from ..._verdicts import require


def h1_first_as_stated(holds: bool, unbounded: bool) -> None:
    require(holds == unbounded, "H1", "condition (i) holds exactly when the LP has a ray")


def h2_nonzero(direction: Vector) -> None:
    require(any(direction.base), "H2", "the direction of condition (ii) is zero")


def h3_no_center_behind(offsets: list[list[int]], direction: Vector) -> None:
    for ball, product in enumerate(dots(offsets, direction.base)):
        require(product >= 0, "H3", f"center {ball} lies behind the direction of condition (ii)")


def h4_balanced(center: Vector, origin: Vector) -> None:
    require(center.equals(origin), "H4", "the weights of condition (ii) do not have the center `from`")


def h5_spanning(offsets: list[list[int]], dimension: int) -> None:
    spans = eliminated(offsets, dimension, upwards=False) is not None
    require(spans, "H5", "the centers with positive weight in condition (ii) lie in a hyperplane")


class Conditions:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("i", "ii", "witness"))
        self.problem, self.first, self.second = problem, node["i"].boolean(), node["ii"].boolean()
        if self.second:
            self.direction = node["witness"].rationals(problem.dimension)
        else:
            self.weights = Weights(node["witness"], problem)

    def _offset(self, ball: int, origin: Vector) -> list[int]:
        """A positive multiple of aᵢ − z."""
        center = self.problem.center(ball)
        _limits.multiplying(2 * len(center.base), center.size(), origin.size())
        return [a * origin.denominator - z * center.denominator for a, z in zip(center.base, origin.base)]

    def prove(self, origin: Vector, unbounded: bool) -> dict[str, object]:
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
