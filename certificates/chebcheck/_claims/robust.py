"""The claim `robust_center`: B1. It is proved sound in proofs/rules.md."""

from functools import partial
from typing import cast

from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.problem import Problem
from .._regions.rows import value_at
from .._regions.targets import StatedBall, empty_ball
from .._rules.lower import Spread
from .._rules.parts import Parts
from .._rules.upper import UPPER_RULES
from .._saying.statement import Range
from .._saying.wording import between, in_words, listing, place
from .._verdicts import Finding, Refusal, require


def b1_in_all_but_k(problem: Problem, wrong: int, point: Vector, where: str) -> None:
    missed = list(problem.without(point))
    if missed and problem.kappa(missed[-1]) == 0:  # the half-spaces come last
        raise Refusal("rejected", "B1", f"{where} lies {problem.beyond(missed[-1])}")
    # No point misses both rows of a ring.
    require(len(missed) <= wrong, "B1", f"{where} lies outside {len(missed)} balls, and only {wrong} may be wrong")


def _misses(problem: Problem, row: int, center: Vector, radius_squared: Surd) -> bool:
    """Whether a ball or a hole leaves no point of B(z, ρ), whose center is at the distance d from its own.

    For a ball that is d > r + √ρ, or d² − r² − ρ > 2r√ρ. For a hole, d and r change places.
    """
    ball = problem.place(row)
    shorter = problem.radius_squared(ball) if row == ball else center.distance_squared(problem.center(ball))
    excess = value_at(problem.slack(row), center) * -1 - radius_squared
    return excess.sign() > 0 and (excess * excess - shorter * radius_squared * 4).sign() > 0


class RobustCenter:
    def __init__(self, node: Node, problem: Problem) -> None:
        self.status = node.choice("status", ("empty", "bounded"))
        is_bounded = self.status == "bounded"
        node.keys(("status", "wrong", "upper", *(("center", "radius_squared", "lower") * is_bounded)))
        self.problem, self.wrong = problem, cast(int, node["wrong"].value)
        allowed = type(self.wrong) is int and 1 <= self.wrong < problem.balls
        node["wrong"].expect(allowed, "an integer of at least 1, and less than the number of balls")
        self.upper = Parts(node["upper"], problem, UPPER_RULES if is_bounded else ())
        self.ball = empty_ball(problem.dimension)
        if is_bounded:
            self.ball = StatedBall(node["center"].rationals(problem.dimension), node["radius_squared"].rational())
        self.lower = None if node["lower"].is_null else Spread(node["lower"], problem.dimension)

    def prove(self, digits: int) -> Finding:
        problem, (center, radius_squared) = self.problem, self.ball.stated()
        spread = None if self.lower is None else self.lower.prove(partial(b1_in_all_but_k, problem, self.wrong))
        self.upper.prove(self.wrong, self.ball)
        kind = "rings" if problem.holes else "balls"
        most = f"{'every half-space and ' if problem.halfspaces else ''}all but at most {self.wrong} of the {kind}"
        values: dict[str, object] = {"status": self.status, "wrong": self.wrong}
        if self.status == "empty":
            return Finding(f"No point lies in {most}: more than {self.wrong} must be wrong.", values)
        values |= {"center": center, "support": self.lower.points if self.lower else []}
        if radius_squared.sign() < 0:
            words = f"The points that lie in {most} lie in a ball of negative squared radius."
            return Finding(words, values | {"wrong_balls": list(range(problem.balls))})
        bounds = Range(spread, radius_squared)
        suspects = filter(problem.kappa, problem.without(center))
        wrong_balls = sorted(problem.place(i) for i in suspects if _misses(problem, i, center, radius_squared))
        words = (
            f"The points that lie in {most} lie in a ball with its center near {place(center)}. "
            f"The squared radius of the smallest ball around them is {in_words(between(*bounds, digits))}"
            f"{', unless there are none' if spread is None else ''}."
        )
        if wrong_balls:
            words += f" None of them lies in any of the {kind} {listing(wrong_balls)} (counted from 0)."
        return Finding(words, values | {"radius_squared": bounds, "wrong_balls": wrong_balls})
