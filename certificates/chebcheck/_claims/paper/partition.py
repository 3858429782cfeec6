"""The claim `partition`: T1 to T4."""

from collections.abc import Iterator

from ... import _limits
from ..._numbers.integers import bits
from ..._numbers.surds import Surd
from ..._numbers.vectors import dot
from ..._reading.nodes import Node, s9_stated
from ..._regions.problem import Problem
from ..._saying.wording import listing
from ..._verdicts import Finding, require
from ..center import read_center


def _rows(integers: list[int]) -> Iterator[list[int]]:
    """(2aᵢ, −1, rᵢ² − |aᵢ|²) for |x|² + xⱼ ≤ n + 1, then |x|² − xⱼ ≤ n + 1, and |x|² ∓ a·x ≤ n."""
    n = len(integers)
    for sign in (-1, 1):
        for j in range(n):
            yield [*(sign * (k == j) for k in range(n)), -1, n + 1]
    for sign in (1, -1):
        yield [*(sign * integer for integer in integers), -1, n]


def _first_other_ball(problem: Problem, integers: list[int]) -> int | None:
    _limits.multiplying(problem.count * (len(integers) + 2), problem.bits, bits(integers))
    triples = enumerate(zip(problem.rows, problem.scales, _rows(integers)))
    return next((ball for ball, (row, scale, wanted) in triples if row != [scale * entry for entry in wanted]), None)


def t1_balls_of_the_reduction(problem: Problem, integers: list[int]) -> None:
    require(problem.count == 2 * len(integers) + 2, "T1", "the problem does not have 2n + 2 balls")
    ball = _first_other_ball(problem, integers)
    require(ball is None, "T1", f"ball {ball} is not that of the reduction")


def t2_unit_signs(signs: list[int]) -> None:
    require(set(signs) <= {1, -1}, "T2", "a sign is neither 1 nor -1")


def t3_balanced(signs: list[int], integers: list[int]) -> None:
    require(dot(signs, integers) == 0, "T3", "the signed integers do not sum to zero")


def t4_below_n(radius_squared: Surd, n: int) -> None:
    require((radius_squared - n).sign() < 0, "T4", "the proved squared radius is not below n")


class Partition:
    def __init__(self, node: Node, problem: Problem) -> None:
        node.keys(("integers", "partition", "signs", "optimum"))
        self.problem, self.answer, signs = problem, node["partition"].answer(), node["signs"]
        self.integers = node["integers"].integers("a list of integers", problem.dimension)
        s9_stated(signs.is_null != (self.answer is True), "signs go with partition = true, only")
        self.signs = None if signs.is_null else signs.integers("a list of integers", problem.dimension)
        self.optimum = read_center(node["optimum"], problem)
        s9_stated("radius_squared" in node["optimum"], f"{node.where}.optimum must state its radius_squared")
        self.radius_squared = node["optimum"]["radius_squared"].number()

    def prove(self, digits: int) -> Finding:
        t1_balls_of_the_reduction(self.problem, self.integers)
        words, values = self.optimum.prove(digits)
        if self.signs is not None:
            t2_unit_signs(self.signs)
            t3_balanced(self.signs, self.integers)
        if self.answer is False:
            t4_below_n(self.radius_squared, len(self.integers))
        verdict = {True: "have a partition", False: "have no partition", None: "may or may not have a partition"}
        shown = listing(integer if integer.bit_length() < 128 else "(long)" for integer in self.integers)
        own = {"integers": self.integers, "partition": self.answer, "signs": self.signs, "optimum": values}
        return Finding(f"The integers {shown} {verdict[self.answer]}. {words}", values | own)
