"""The optional key `products` of format 2."""

from ..._numbers.vectors import Vector
from ..._reading.nodes import Node
from ..._regions.problem import Problem
from ..._regions.targets import StatedBall
from ..._rules.upper import Written, read_upper
from ..._saying.wording import exactly
from ..._verdicts import Finding


class OptionalProducts:
    """For the claim `sqp`, or with its origin, for the claim `relaxations`."""

    def __init__(self, claim: Node, problem: Problem, origin: Vector | None = None) -> None:
        self.upper, self.what = None, "squared radius" if origin is None else "squared distance"
        if "products" in claim:
            node, key = claim["products"], "radius_squared" if origin is None else "distance_squared"
            node.keys((key, "upper", *(["center"] if origin is None else [])))
            self.ball = StatedBall(origin or node["center"].rationals(problem.dimension), node[key].rational())
            self.upper = read_upper(node["upper"], problem, Written.RATIONAL, ["products"])

    def added_to(self, finding: Finding, digits: int) -> Finding:
        if self.upper is None:
            return finding
        self.upper.prove(self.ball)
        center, bound = self.ball.stated()
        words = f"The products give a bound on that {self.what} of {exactly(bound, digits)}."
        return Finding(f"{finding.words} {words}", finding.values | {"products": bound, "products_center": center})
