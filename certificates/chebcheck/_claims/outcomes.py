"""What several claims share: an intersection that is empty or one point, and the words for bounds."""

from collections.abc import Sequence
from itertools import chain
from typing import TYPE_CHECKING, cast

from .._numbers.surds import ZERO, Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.problem import Problem
from .._regions.rows import l1_in_every_row
from .._regions.targets import StatedBall, empty_ball
from .._rules.upper import Written, read_upper
from .._rules.weights import Weights
from .._saying.statement import Range
from .._saying.wording import between, in_words, listing
from .._verdicts import Finding

if TYPE_CHECKING:
    from .._rules.edges import Edges

STATUSES = ("empty", "point", "optimal", "bounded")


class AtMostOnePoint:
    """The statuses `empty` and `point`, by weights or by edges. `beside` are the claim's own keys."""

    def __init__(self, node: Node, problem: Problem, beside: Sequence[str] = ()) -> None:
        self.problem, self.where, self.is_empty = problem, node.where, node["status"].value == "empty"
        self.proof: Weights | Edges
        if node.version < 3 or "upper" not in node:
            node.keys(("status", *beside, "weights"))
            self.proof = Weights(node["weights"], problem)
            return
        node.keys(("status", *beside, "upper", *["point"] * (not self.is_empty)))
        self.proof = cast("Edges", read_upper(node["upper"], problem, Written.BY_SUPPORT, ["edges"]))
        if not self.is_empty:
            self.point = node["point"].vector(problem.dimension)

    def prove_empty(self) -> Finding:
        if isinstance(self.proof, Weights):
            self.proof.prove_empty()
            return _conflict(self.problem, self.proof.balls)
        self.proof.prove(empty_ball(self.problem.dimension))
        return _conflict(self.problem, sorted(set(chain.from_iterable(self.proof.bases))))

    def prove_point(self) -> Vector:
        if isinstance(self.proof, Weights):
            return self.proof.prove_point()
        l1_in_every_row(self.problem, self.point, f"{self.where}.point")
        self.proof.prove(StatedBall(self.point, ZERO, [self.point]))
        return self.point

    def is_tight(self) -> bool | None:
        return isinstance(self.proof, Weights) or self.proof.shows_tight(self.problem)


def _conflict(problem: Problem, rows: Sequence[int]) -> Finding:
    """These rows have no common point. A ball is named for its hole too."""
    balls = tuple(dict.fromkeys(problem.place(i) for i in rows if problem.kappa(i)))
    halfspaces = [problem.place(i) for i in rows if not problem.kappa(i)]
    named = f"the {'rings' if any(problem.kappa(i) < 0 for i in rows) else 'balls'} {listing(balls)}"
    if halfspaces:
        named += f" and the half-spaces {listing(halfspaces)}"
    values: dict[str, object] = {"status": "empty", "conflict": balls}
    if problem.halfspaces:
        values["conflict_halfspaces"] = halfspaces
    return Finding(f"The intersection is empty: no point lies in all of {named} (counted from 0).", values)


def bounded(key: str, what: str, bounds: Range, digits: int, values: dict[str, object]) -> Finding:
    values |= {"status": "bounded"}
    if isinstance(bounds.upper, Surd) and bounds.upper.sign() < 0:
        return Finding("The intersection lies in a ball of negative squared radius.", values)
    doubt = ", unless the intersection is empty" if bounds.lower is None else ""
    return Finding(f"{what} is {in_words(between(*bounds, digits))}{doubt}.", values | {key: bounds})
