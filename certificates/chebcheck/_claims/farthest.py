"""The claim `farthest`."""

from typing import cast

from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.circumballs import Reach
from .._regions.problem import Problem
from .._regions.rows import l1_in_every_row
from .._rules.upper import UpperRule, read_upper
from .._saying.statement import Range
from .._saying.wording import between, in_words, place
from .._verdicts import Finding
from .origins import Circumcenter, Origin, read_origin
from .outcomes import STATUSES, AtMostOnePoint, bounded


class Farthest:
    """As the inner claim of an enclosure, it is given its origin."""

    def __init__(self, node: Node, problem: Problem, origin: Origin | Circumcenter | None = None) -> None:
        self.problem, self.where, self.status = problem, node.where, node.choice("status", STATUSES)
        beside = ("from",) if origin is None else ()
        self.proof: AtMostOnePoint | UpperRule
        self.point: Vector | None = None
        self.reach: Reach | None = None  # after `prove`, an upper bound on f(z), or None when Ω is empty
        if self.status in ("empty", "point"):
            self.proof = AtMostOnePoint(node, problem, beside)
            self.origin = origin or read_origin(node["from"], problem)
        else:
            is_bounded = self.status == "bounded"
            node.keys(("status", *beside, "point", "upper", *["distance_squared"] * is_bounded))
            self.origin = origin or read_origin(node["from"], problem)
            rational = is_bounded and node["distance_squared"].is_rational
            self.proof = read_upper(node["upper"], problem, self.origin.written(rational))
            self.point = None if is_bounded and node["point"].is_null else node["point"].vector(problem.dimension)
            self.reach = node["distance_squared"].number() if is_bounded else None

    def prove(self, digits: int) -> Finding:
        proof, origin, z = self.proof, self.origin, self.origin.prove()
        if isinstance(proof, AtMostOnePoint) and proof.is_empty:
            words, values = proof.prove_empty()
            return Finding(words, values | {"from": z})
        if isinstance(proof, AtMostOnePoint):
            self.point = proof.prove_point()
        elif self.point is not None:
            l1_in_every_row(self.problem, self.point, f"{self.where}.point")
        self.reach = reach = cast(Reach, self.reach or self.point)
        if isinstance(proof, UpperRule):
            proof.prove(origin.ball(reach))
        attained = None if self.point is None else origin.value(self.point)
        bounds = Range(attained, attained if attained and reach is self.point else origin.value(reach))
        what = f"The largest squared distance from {place(z)} to the intersection"
        values = {"status": self.status, "from": z, "point": self.point}
        if self.status == "bounded":
            return bounded("distance_squared", what, bounds, digits, values)
        return Finding(f"{what} is {in_words(between(*bounds, digits))}.", values | {"distance_squared": bounds})
