"""The claim `enclosure`: N1 and N2."""

from .._numbers.vectors import Vector
from .._reading.nodes import Node, s9_stated
from .._regions.circumballs import Reach
from .._regions.problem import Problem
from .._regions.rows import l1_in_every_row
from .._saying.wording import exactly, place
from .._verdicts import Finding, require
from .center import read_center
from .farthest import Farthest
from .origins import Circumcenter, Origin, read_origin


def n1_reach_within(origin: Origin | Circumcenter, reach: Reach | None, radius_squared: Reach) -> None:
    within = reach is None or origin.compare(reach, radius_squared) <= 0
    require(within, "N1", "the proved reach exceeds the squared radius")


def n2_witness_outside(origin: Origin | Circumcenter, witness: Vector, radius_squared: Reach) -> None:
    require(origin.compare(witness, radius_squared) > 0, "N2", "the witness lies in the ball")


def _read_radius_squared(node: Node, dimension: int) -> Reach:
    if node.version >= 3 and "through" in node:
        node.keys(("through",))
        return node["through"].vector(dimension)
    node.expect(node.rational().sign() >= 0, "at least 0")
    return node.rational()


class Enclosure:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("center", "radius_squared", "encloses", "witness", "farthest", "optimum"))
        self.problem, witness, inner = problem, node["witness"], node["farthest"]
        self.center = read_origin(node["center"], problem)
        self.radius_squared = _read_radius_squared(node["radius_squared"], problem.dimension)
        self.encloses = node["encloses"].answer()
        s9_stated(witness.is_null != (self.encloses is False), "a witness goes with encloses = false, only")
        self.witness = None if witness.is_null else witness.point(problem.dimension)
        inner.expect(isinstance(inner.value, dict) and "from" not in inner, "an object without 'from'")
        self.farthest = Farthest(inner, problem, self.center)
        self.optimum = None if node["optimum"].is_null else read_center(node["optimum"], problem)

    def prove(self, digits: int) -> Finding:
        findings = [claim.prove(digits) for claim in (self.farthest, self.optimum) if claim is not None]
        if self.encloses:
            n1_reach_within(self.center, self.farthest.reach, self.radius_squared)
        if self.witness is not None:
            l1_in_every_row(self.problem, self.witness, "the witness")
            n2_witness_outside(self.center, self.witness, self.radius_squared)
        center, radius_squared = self.center.prove(), self.center.value(self.radius_squared)
        verb = {True: "encloses", False: "does not enclose", None: "may or may not enclose"}[self.encloses]
        words = (
            f"The ball with center near {place(center)} and a squared radius {exactly(radius_squared, digits)} {verb}"
        )
        values = findings[-1].values | findings[0].values | {"encloses": self.encloses, "witness": self.witness}
        values |= {"judged": {"center": center, "radius_squared": radius_squared}}
        values |= {"farthest": findings[0].values, "optimum": self.optimum and findings[-1].values}
        return Finding(" ".join([f"{words} the intersection.", *dict.fromkeys(f.words for f in findings)]), values)
