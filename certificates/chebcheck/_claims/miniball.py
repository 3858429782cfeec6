"""The claim `miniball`: V1 to V4. It is proved sound in proofs/rules.md."""

from .. import _limits
from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.problem import Problem
from .._rules.weights import Weights
from .._saying.statement import Range
from .._saying.wording import exactly, place
from .._verdicts import Finding, require


def v1_points(problem: Problem) -> None:
    ball = next((ball for ball, numerator in enumerate(problem.radii[0]) if numerator), None)
    require(ball is None, "V1", f"the squared radius of ball {ball} is not 0")


def v2_holds_every_point(problem: Problem, center: Vector, value: Surd) -> None:
    point = _first_outside(problem, center, value * -1)
    require(point is None, "V2", f"point {point} lies outside the ball of the weights")


def v3_farthest_point(problem: Problem, center: Vector, distance_squared: Surd) -> None:
    point = _first_outside(problem, center, distance_squared)
    require(point is None, "V3", f"point {point} is farther from the judged center than the one that is named")


def v4_encloses_as_stated(encloses: bool, distance_squared: Surd, radius_squared: Surd) -> None:
    holds = (radius_squared - distance_squared).sign() >= 0
    require(encloses == holds, "V4", "the farthest point does not bear out whether the judged ball encloses")


def _first_outside(points: Problem, center: Vector, radius_squared: Surd) -> int | None:
    """The slack of a point a at (z, |z|² − ρ) is ρ − |a − z|²."""
    lifted, top, bottom = center.lifted(), radius_squared.terms.get(0, 0), radius_squared.denominator
    _limits.multiplying(len(lifted.base), lifted.size(), radius_squared.bits)
    lowered = [entry * bottom for entry in lifted.base]
    lowered[-2] -= top * lifted.denominator
    return points.first_negative(lowered)


class Judged:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("center", "radius_squared", "farthest", "encloses"))
        self.problem, self.encloses = problem, node["encloses"].boolean()
        self.center, self.radius_squared = (
            node["center"].rationals(problem.dimension),
            node["radius_squared"].rational(),
        )
        node["radius_squared"].expect(self.radius_squared.sign() >= 0, "at least 0")
        node["farthest"].expect(type(node["farthest"].value) is int, "an integer")
        [self.farthest] = node["farthest"].child([node["farthest"].value]).indices(problem.count)

    def prove(self, digits: int) -> Finding:
        point = self.problem.center(self.farthest)
        reach = point.distance_squared(self.center)
        v3_farthest_point(self.problem, self.center, reach)
        v4_encloses_as_stated(self.encloses, reach, self.radius_squared)
        words = (
            f"The ball with center near {place(self.center)} "
            f"and a squared radius {exactly(self.radius_squared, digits)} "
            f"{'encloses' if self.encloses else 'does not enclose'} the points, of which point {self.farthest} is "
            f"farthest from that center, at a squared distance {exactly(reach, digits)}."
        )
        verdict = {"encloses": self.encloses, "distance_squared": Range(reach, reach)}
        judged = {"center": self.center, "radius_squared": self.radius_squared, "farthest": self.farthest}
        return Finding(words, {**verdict, "judged": judged | verdict, "from": self.center, "point": point})


class Miniball:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("weights",), ("judged",) if node.version >= 3 else ())
        self.judged = Judged(node["judged"], problem) if "judged" in node else None
        self.problem, self.weights = problem, Weights(node["weights"], problem)

    def prove(self, digits: int) -> Finding:
        v1_points(self.problem)
        center, value = self.weights.prove()
        v2_holds_every_point(self.problem, center, value)
        radius_squared = value * -1
        words = (
            f"The smallest ball around the points has its center near {place(center)} "
            f"and a squared radius {exactly(radius_squared, digits)}."
        )
        values = {"status": "optimal", "center": center, "radius_squared": Range(radius_squared, radius_squared)}
        smallest = Finding(words, {**values, "weights": self.weights.said_back()})
        if self.judged is None:
            return smallest
        judged = self.judged.prove(digits)
        return Finding(f"{judged.words} {smallest.words}", smallest.values | judged.values)
