"""The claim `enclosure`: N1 and N2."""

from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node, s9_stated
from .._regions.problem import Problem
from .._regions.rows import l1_in_every_row
from .._saying.wording import exactly, place
from .._verdicts import Finding, require
from .center import read_center
from .farthest import Farthest


def n1_reach_within(reach: Surd | None, radius_squared: Surd) -> None:
    require(reach is None or (radius_squared - reach).sign() >= 0, "N1", "the proved reach exceeds the squared radius")


def n2_witness_outside(witness: Vector, center: Vector, radius_squared: Surd) -> None:
    require((witness.distance_squared(center) - radius_squared).sign() > 0, "N2", "the witness lies in the ball")


class Enclosure:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("center", "radius_squared", "encloses", "witness", "farthest", "optimum"))
        self.problem, witness, inner = problem, node["witness"], node["farthest"]
        self.center, self.radius_squared = (
            node["center"].rationals(problem.dimension),
            node["radius_squared"].rational(),
        )
        node["radius_squared"].expect(self.radius_squared.sign() >= 0, "at least 0")
        self.encloses = node["encloses"].answer()
        s9_stated(witness.is_null != (self.encloses is False), "a witness goes with encloses = false, only")
        self.witness = None if witness.is_null else witness.rationals(problem.dimension)
        inner.expect(isinstance(inner.value, dict) and "from" not in inner, "an object without 'from'")
        self.farthest = Farthest(inner, problem, self.center)
        self.optimum = None if node["optimum"].is_null else read_center(node["optimum"], problem)

    def prove(self, digits: int) -> Finding:
        findings = [claim.prove(digits) for claim in (self.farthest, self.optimum) if claim is not None]
        if self.encloses:
            n1_reach_within(self.farthest.reach, self.radius_squared)
        if self.witness is not None:
            l1_in_every_row(self.problem, self.witness, "the witness")
            n2_witness_outside(self.witness, self.center, self.radius_squared)
        size = exactly(self.radius_squared, digits)
        verb = {True: "encloses", False: "does not enclose", None: "may or may not enclose"}[self.encloses]
        words = f"The ball with center near {place(self.center)} and a squared radius {size} {verb}"
        values = findings[-1].values | findings[0].values | {"encloses": self.encloses, "witness": self.witness}
        values |= {"judged": {"center": self.center, "radius_squared": self.radius_squared}}
        values |= {"farthest": findings[0].values, "optimum": self.optimum and findings[-1].values}
        return Finding(" ".join([f"{words} the intersection.", *dict.fromkeys(f.words for f in findings)]), values)
