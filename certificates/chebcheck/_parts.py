"""The claim `robust_center` and its rule, parts: B1 to B3. They are proved sound in proofs/rules.md."""

from collections.abc import Sequence
from typing import Any

from . import _limits
from ._balls import StatedBall
from ._lower import Spread
from ._problem import Problem, value_at
from ._statement import Range
from ._surds import Surd
from ._syntax import read_array, read_indices, read_list, read_rational, s3_choice, s3_keys, s3_type
from ._tables import read_places
from ._upper import UPPER_RULES, UpperRule, Written, read_upper
from ._vectors import Vector, dot
from ._verdicts import Finding, Refusal, require
from ._weights import Weights
from ._wording import between, in_words, listing, place


def b1_in_all_but_k(problem: Problem, wrong: int, point: Vector, where: str) -> None:
    lifted = point.lifted()
    _limits.multiplying(problem.count * (problem.dimension + 2), problem.bits, lifted.size())
    missed = sum(dot(row, lifted.base) < 0 for row in problem.rows)
    require(missed <= wrong, "B1", f"{where} lies outside {missed} balls, and only {wrong} may be wrong")


def b2_exactly_a_tree(holds: bool, fault: str) -> None:
    require(holds, "B2", f"the tree has too {fault} nodes")


def b3_avoids_the_way(balls: Sequence[int], way: dict[int, None], node: int) -> None:
    if not way.keys().isdisjoint(balls):
        raise Refusal("rejected", "B3", f"the part of node {node} holds a ball that is on the way to it")


class Part:
    def __init__(self, value: Any, where: str, problem: Problem, rules: Sequence[str]) -> None:
        s3_keys(value, where, ("balls", "proof"))
        self.balls = read_indices(value["balls"], f"{where}.balls", problem.count)
        proof, where, problem = value["proof"], f"{where}.proof", problem.part(self.balls)
        self.proof: Weights | UpperRule
        if s3_choice(proof, where, "rule", rules) == "weights":
            self.proof = Weights({key: entry for key, entry in proof.items() if key != "rule"}, where, problem)
        else:
            self.proof = read_upper(proof, where, problem, Written.RATIONAL)

    def prove(self, ball: StatedBall) -> None:
        if isinstance(self.proof, Weights):
            self.proof.prove_empty()
        else:
            self.proof.prove(ball)


class Parts:
    def __init__(self, value: Any, where: str, problem: Problem, rules: Sequence[str]) -> None:
        s3_choice(value, where, "rule", ("parts",))
        s3_keys(value, where, ("rule", "parts", "tree"))
        listed = enumerate(read_array(value["parts"], f"{where}.parts"))
        self.parts = [Part(part, f"{where}.parts[{k}]", problem, rules) for k, part in listed]
        self.tree = read_places(read_array(value["tree"], f"{where}.tree"), f"{where}.tree", len(self.parts))

    def prove(self, wrong: int, ball: StatedBall) -> None:
        """Ω_K lies in the ball."""
        self._prove_tree(wrong)
        for k, part in enumerate(self.parts):
            try:
                part.prove(ball)
            except Refusal as refusal:
                raise Refusal(refusal.verdict, refusal.condition, f"in part {k}: {refusal}") from None

    def _prove_tree(self, wrong: int) -> None:
        way: dict[int, None] = {}  # the balls on the way to the next node, in order
        waiting: list[list[int]] = []  # for each of its ancestors, the balls of the children that are still to come
        for node, part in enumerate(self.tree):
            b2_exactly_a_tree(node == 0 or bool(waiting), "many")
            balls = self.parts[part].balls
            _limits.multiplying(len(balls), 0, 0)
            b3_avoids_the_way(balls, way, node)
            waiting.append(list(reversed(balls)) if len(waiting) < wrong else [])
            while waiting and not waiting[-1]:
                waiting.pop()
                if way:
                    way.popitem()
            if waiting:
                way[waiting[-1].pop()] = None
        b2_exactly_a_tree(not waiting, "few")


def _misses(problem: Problem, index: int, center: Vector, radius_squared: Surd) -> bool:
    """Whether d > r + √ρ, at the distance d between the centers. That is d² − r² − ρ > 2r√ρ."""
    excess = value_at(problem.slack(index), center) * -1 - radius_squared
    return excess.sign() > 0 and (excess * excess - problem.radius_squared(index) * radius_squared * 4).sign() > 0


class RobustCenter:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        self.status = s3_choice(value, where, "status", ("empty", "bounded"))
        bounded = self.status == "bounded"
        s3_keys(value, where, ("status", "wrong", "upper", *(("center", "radius_squared", "lower") * bounded)))
        self.problem, self.wrong = problem, value["wrong"]
        allowed = type(self.wrong) is int and 1 <= self.wrong < problem.count
        s3_type(allowed, f"{where}.wrong", "an integer of at least 1, and less than the number of balls")
        self.upper = Parts(value["upper"], f"{where}.upper", problem, ("weights", *(UPPER_RULES if bounded else ())))
        self.lower: Spread | None = None
        if bounded:
            self.center = read_list(value["center"], f"{where}.center", problem.dimension)
            self.radius_squared = read_rational(value["radius_squared"], f"{where}.radius_squared")
            if value["lower"] is not None:
                s3_choice(value["lower"], f"{where}.lower", "rule", ("spread",))
                # B1 takes the place of L1, which is therefore asked of no ball.
                self.lower = Spread(value["lower"], f"{where}.lower", problem.part([]))

    def prove(self, digits: int) -> Finding:
        most = f"all but at most {self.wrong} of the balls"
        values: dict[str, object] = {"status": self.status, "wrong": self.wrong}
        if self.status == "empty":
            self.upper.prove(self.wrong, StatedBall(self.problem.center(0), Surd({0: -1})))  # an empty ball
            return Finding(f"No point lies in {most}: more than {self.wrong} must be wrong.", values)
        lower = None if self.lower is None else self._prove_spread(self.lower)
        self.upper.prove(self.wrong, StatedBall(self.center, self.radius_squared))
        values |= {"center": self.center, "support": [] if self.lower is None else self.lower.lists}
        if self.radius_squared.sign() < 0:
            words = f"The points that lie in {most} lie in a ball of negative squared radius."
            return Finding(words, values | {"wrong_balls": list(range(self.problem.count))})
        bounds = Range(lower, self.radius_squared)
        wrong_balls = self._wrong_balls()
        words = (
            f"The points that lie in {most} lie in a ball with its center near {place(self.center)}. "
            f"The squared radius of the smallest ball around them is {in_words(between(*bounds, digits))}"
            f"{', unless there are none' if lower is None else ''}."
        )
        if wrong_balls:
            words += f" None of them lies in any of the balls {listing(wrong_balls)} (counted from 0)."
        return Finding(words, values | {"radius_squared": bounds, "wrong_balls": wrong_balls})

    def _prove_spread(self, spread: Spread) -> Surd:
        for k, point in enumerate(spread.lists):
            b1_in_all_but_k(self.problem, self.wrong, point, f"{spread.where}[{k}]")
        return spread.prove()

    def _wrong_balls(self) -> list[int]:
        lifted = self.center.lifted()
        _limits.multiplying(self.problem.count * (self.problem.dimension + 2), self.problem.bits, lifted.size())
        without_center = (i for i, row in enumerate(self.problem.rows) if dot(row, lifted.base) < 0)
        return [i for i in without_center if _misses(self.problem, i, self.center, self.radius_squared)]
