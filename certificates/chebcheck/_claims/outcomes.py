"""What several claims share: an intersection that is empty or one point, and the words for bounds."""

from collections.abc import Sequence

from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.problem import Problem
from .._rules.weights import Weights
from .._saying.statement import Range
from .._saying.wording import between, in_words, listing
from .._verdicts import Finding

STATUSES = ("empty", "point", "optimal", "bounded")


class AtMostOnePoint:
    """The statuses `empty` and `point`. `beside` are the claim's own keys."""

    def __init__(self, node: Node, problem: Problem, beside: Sequence[str] = ()) -> None:
        node.keys(("status", *beside, "weights"))
        self.is_empty, self.weights = node["status"].value == "empty", Weights(node["weights"], problem)

    def prove_empty(self) -> Finding:
        self.weights.prove_empty()
        balls = self.weights.balls
        words = f"The intersection is empty: no point lies in all of the balls {listing(balls)} (counted from 0)."
        return Finding(words, {"status": "empty", "conflict": balls})

    def prove_point(self) -> Vector:
        return self.weights.prove_point()


def bounded(key: str, what: str, bounds: Range, digits: int, values: dict[str, object]) -> Finding:
    values |= {"status": "bounded"}
    if isinstance(bounds.upper, Surd) and bounds.upper.sign() < 0:
        return Finding("The intersection lies in a ball of negative squared radius.", values)
    doubt = ", unless the intersection is empty" if bounds.lower is None else ""
    return Finding(f"{what} is {in_words(between(*bounds, digits))}{doubt}.", values | {key: bounds})
