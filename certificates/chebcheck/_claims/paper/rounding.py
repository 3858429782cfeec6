"""The rounded point and its ratio: A1 to A3."""

from ..._numbers.surds import Surd
from ..._numbers.vectors import Vector
from ..._reading.nodes import Node
from ..._regions.problem import Problem
from ..._regions.rows import l1_in_every_row
from ..._verdicts import require
from .ratios import ratio, rational_root
from .slacks import scaled_slacks


def a1_below_one(gamma_squared: Surd) -> None:
    require((gamma_squared - 1).sign() < 0, "A1", "the gamma of the rounding is not below 1")


def a2_largest_quotient(slacks: list[Surd]) -> None:
    attained = min(slack.sign() for slack in slacks) == 0
    require(attained, "A2", "gamma_squared is not the largest |about - a|^2 / r^2")


def a3_meets_the_ratio(gain: Surd, promised: Surd) -> None:
    require((promised - gain).sign() <= 0, "A3", "the rounded point falls short of the ratio")


class Rounding:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("about", "gamma_squared", "point"))
        self.problem, self.where = problem, node.where
        self.about = node["about"].rationals(problem.dimension)
        self.gamma_squared = node["gamma_squared"].rational()
        self.point = node["point"].rationals(problem.dimension)

    def prove(self, origin: Vector, lp: Surd) -> tuple[Surd, dict[str, object]]:
        """The squared distance of the point, and what is said back. Every radius must be positive."""
        a1_below_one(self.gamma_squared)
        a2_largest_quotient(scaled_slacks(self.problem, self.about, self.gamma_squared))
        l1_in_every_row(self.problem, self.point, f"{self.where}.point")
        start, reached = self.about.distance_squared(origin), self.point.distance_squared(origin)
        gamma = rational_root(self.gamma_squared)
        promised = ratio(gamma)
        a3_meets_the_ratio(reached - start, promised * (lp - start))
        rounding = {"about": self.about, "gamma": gamma, "gamma_squared": self.gamma_squared, "ratio": promised}
        # In case (c), the LP exceeds the squared distance of every interior point.
        achieved = {"achieved": lambda: (reached - start) / (lp - start)}
        return reached, {"rounded": self.point, "ratio": promised, "rounding": rounding | achieved}
