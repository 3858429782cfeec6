"""The claim `miniball`: V1 and V2. It is proved sound in proofs/rules.md."""

from typing import Any

from . import _limits
from ._problem import Problem
from ._statement import Range
from ._surds import Surd
from ._syntax import s3_keys
from ._vectors import Vector, dot
from ._verdicts import Finding, require
from ._weights import Weights
from ._wording import between, in_words, place


def v1_points(problem: Problem) -> None:
    """The row m·(2a, −1, r² − |a|²) has |2ma|² + 4m·m(r² − |a|²) = 4m²r²."""
    _limits.multiplying(problem.count * (problem.dimension + 2), problem.bits, problem.bits)
    for ball, (*normal, minus_m, constant) in enumerate(problem.rows):
        require(dot(normal, normal) == 4 * minus_m * constant, "V1", f"the squared radius of ball {ball} is not 0")


def v2_holds_every_point(problem: Problem, center: Vector, value: Surd) -> None:
    """The slack of a point a at (c, |c|² + q) is −q − |a − c|²."""
    lifted, top, bottom = center.lifted(), value.terms.get(0, 0), value.denominator
    size = lifted.size() + value.bits
    _limits.multiplying((problem.count + 1) * (problem.dimension + 2), max(problem.bits, size), size)
    raised = [entry * bottom for entry in lifted.base]
    raised[-2] += top * lifted.denominator
    for ball, row in enumerate(problem.rows):
        require(dot(row, raised) >= 0, "V2", f"point {ball} lies outside the ball of the weights")


class Miniball:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("weights",))
        self.problem, self.weights = problem, Weights(value["weights"], f"{where}.weights", problem)

    def prove(self, digits: int) -> Finding:
        v1_points(self.problem)
        center, value = self.weights.prove()
        v2_holds_every_point(self.problem, center, value)
        radius_squared = value * -1
        bounds = between(radius_squared, radius_squared, digits)
        words = f"has its center near {place(center)} and a squared radius {in_words(bounds)}"
        values = {"status": "optimal", "center": center, "radius_squared": Range(radius_squared, radius_squared)}
        return Finding(f"The smallest ball around the points {words}.", values | {"weights": self.weights.said_back()})
