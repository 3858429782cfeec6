"""The claim `partition`: T1 to T4."""

from collections.abc import Iterator
from typing import Any

from .. import _limits
from .._claims import Center
from .._integers import bits
from .._problem import Problem
from .._surds import Surd
from .._syntax import read_list, s3_keys, s3_type, s9_stated
from .._vectors import dot
from .._verdicts import Finding, require
from .._wording import listing


def _rows(integers: list[int]) -> Iterator[list[int]]:
    """(2aᵢ, −1, rᵢ² − |aᵢ|²) for |x|² + xⱼ ≤ n + 1, then |x|² − xⱼ ≤ n + 1, and |x|² ∓ a·x ≤ n."""
    n = len(integers)
    for sign in (-1, 1):
        for j in range(n):
            yield [*(sign * (k == j) for k in range(n)), -1, n + 1]
    for sign in (1, -1):
        yield [*(sign * integer for integer in integers), -1, n]


def t1_balls_of_the_reduction(problem: Problem, integers: list[int]) -> None:
    require(problem.count == 2 * len(integers) + 2, "T1", "the problem does not have 2n + 2 balls")
    _limits.multiplying(problem.count * (len(integers) + 2), problem.bits, bits(integers))
    for ball, (row, expected) in enumerate(zip(problem.rows, _rows(integers))):
        require(row == [entry * -row[-2] for entry in expected], "T1", f"ball {ball} is not that of the reduction")


def t2_unit_signs(signs: list[int]) -> None:
    require(set(signs) <= {1, -1}, "T2", "a sign is neither 1 nor -1")


def t3_balanced(signs: list[int], integers: list[int]) -> None:
    require(dot(signs, integers) == 0, "T3", "the signed integers do not sum to zero")


def t4_below_n(radius_squared: Surd, n: int) -> None:
    require((radius_squared - n).sign() < 0, "T4", "the proved squared radius is not below n")


def _read_integers(value: Any, where: str, length: int) -> list[int]:
    numerators, _, _, denominator = read_list(value, where, length)
    _limits.dividing(2 * length, bits(numerators), denominator.bit_length())
    s3_type(not any(numerator % denominator for numerator in numerators), where, "a list of integers")
    return [numerator // denominator for numerator in numerators]


class Partition:
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("integers", "partition", "signs", "optimum"))
        self.problem, self.answer, signs = problem, value["partition"], value["signs"]
        s3_type(self.answer is None or type(self.answer) is bool, f"{where}.partition", "true, false or null")
        self.integers = _read_integers(value["integers"], f"{where}.integers", problem.dimension)
        s9_stated((signs is not None) == (self.answer is True), "signs go with partition = true, only")
        self.signs = None if signs is None else _read_integers(signs, f"{where}.signs", problem.dimension)
        self.optimum = Center(value["optimum"], f"{where}.optimum", problem)
        s9_stated("radius_squared" in value["optimum"], f"{where}.optimum must state its radius_squared")

    def prove(self, digits: int) -> Finding:
        t1_balls_of_the_reduction(self.problem, self.integers)
        words, values = self.optimum.prove(digits)
        if self.signs is not None:
            t2_unit_signs(self.signs)
            t3_balanced(self.signs, self.integers)
        if self.answer is False:
            t4_below_n(self.optimum.radius_squared, len(self.integers))
        verdict = {True: "have a partition", False: "have no partition", None: "may or may not have a partition"}
        shown = listing(integer if integer.bit_length() < 128 else "(long)" for integer in self.integers)
        own = {"integers": self.integers, "partition": self.answer, "signs": self.signs, "optimum": values}
        return Finding(f"The integers {shown} {verdict[self.answer]}. {words}", values | own)
