"""The claim `farthest`."""

from typing import cast

from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.problem import Problem
from .._regions.rows import l1_in_every_row
from .._regions.targets import StatedBall
from .._rules.upper import UpperRule, Written, read_upper
from .._saying.statement import Range
from .._saying.wording import between, in_words, place
from .._verdicts import Finding
from .outcomes import STATUSES, AtMostOnePoint, bounded


class Farthest:
    """As the inner claim of an enclosure, it is given its origin."""

    def __init__(self, node: Node, problem: Problem, origin: Vector | None = None) -> None:
        self.problem, self.where, self.status = problem, node.where, node.choice("status", STATUSES)
        beside = ("from",) if origin is None else ()
        self.proof: AtMostOnePoint | UpperRule
        self.point: Vector | None = None
        self.reach: Surd | None = None  # after `prove`, an upper bound on f(z), or None when Ω is empty
        if self.status in ("empty", "point"):
            self.proof = AtMostOnePoint(node, problem, beside)
        else:
            is_bounded = self.status == "bounded"
            node.keys(("status", *beside, "point", "upper", *["distance_squared"] * is_bounded))
            rational = is_bounded and node["distance_squared"].is_rational
            self.proof = read_upper(node["upper"], problem, Written.RATIONAL if rational else Written.WITH_A_ROOT)
            self.point = None if is_bounded and node["point"].is_null else node["point"].vector(problem.dimension)
            self.reach = node["distance_squared"].number() if is_bounded else None
        self.origin = origin or node["from"].rationals(problem.dimension)

    def prove(self, digits: int) -> Finding:
        proof, origin = self.proof, self.origin
        if isinstance(proof, AtMostOnePoint) and proof.is_empty:
            words, values = proof.prove_empty()
            return Finding(words, values | {"from": origin})
        if isinstance(proof, AtMostOnePoint):
            self.point = proof.prove_point()
        elif self.point is not None:
            l1_in_every_row(self.problem, self.point, f"{self.where}.point")
        attained = None if self.point is None else self.point.distance_squared(origin)
        self.reach = reach = cast(Surd, self.reach or attained)
        if isinstance(proof, UpperRule):
            proof.prove(StatedBall(origin, reach))
        what = f"The largest squared distance from {place(origin)} to the intersection"
        values, bounds = {"status": self.status, "from": origin, "point": self.point}, Range(attained, reach)
        if self.status == "bounded":
            return bounded("distance_squared", what, bounds, digits, values)
        return Finding(f"{what} is {in_words(between(*bounds, digits))}.", values | {"distance_squared": bounds})
