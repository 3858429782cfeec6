"""The claim `miniball`: V1 and V2. It is proved sound in proofs/rules.md."""

from .. import _limits
from .._numbers.surds import Surd
from .._numbers.vectors import Vector, dot
from .._reading.nodes import Node
from .._regions.problem import Problem
from .._rules.weights import Weights
from .._saying.statement import Range
from .._saying.wording import exactly, place
from .._verdicts import Finding, require


def v1_points(problem: Problem) -> None:
    ball = _first_with_a_radius(problem)
    require(ball is None, "V1", f"the squared radius of ball {ball} is not 0")


def v2_holds_every_point(problem: Problem, center: Vector, value: Surd) -> None:
    point = _first_outside(problem, center, value * -1)
    require(point is None, "V2", f"point {point} lies outside the ball of the weights")


def _first_with_a_radius(problem: Problem) -> int | None:
    """The row m·(2a, −1, r² − |a|²) has |2ma|² + 4m·m(r² − |a|²) = 4m²r²."""
    _limits.multiplying(problem.count * (problem.dimension + 2), problem.bits, problem.bits)
    return next((i for i, row in enumerate(problem.rows) if dot(row[:-2], row) != 4 * row[-2] * row[-1]), None)


def _first_outside(points: Problem, center: Vector, radius_squared: Surd) -> int | None:
    """The slack of a point a at (z, |z|² − ρ) is ρ − |a − z|²."""
    lifted, top, bottom = center.lifted(), radius_squared.terms.get(0, 0), radius_squared.denominator
    _limits.multiplying(len(lifted.base), lifted.size(), radius_squared.bits)
    lowered = [entry * bottom for entry in lifted.base]
    lowered[-2] -= top * lifted.denominator
    return points.first_negative(lowered)


class Miniball:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("weights",))
        self.problem, self.weights = problem, Weights(node["weights"], problem)

    def prove(self, digits: int) -> Finding:
        v1_points(self.problem)
        center, value = self.weights.prove()
        v2_holds_every_point(self.problem, center, value)
        radius_squared = value * -1
        words = f"has its center near {place(center)} and a squared radius {exactly(radius_squared, digits)}"
        values = {"status": "optimal", "center": center, "radius_squared": Range(radius_squared, radius_squared)}
        return Finding(f"The smallest ball around the points {words}.", values | {"weights": self.weights.said_back()})
