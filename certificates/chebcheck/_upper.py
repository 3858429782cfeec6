"""What all upper rules share, and the table of them."""

from collections.abc import Collection
from enum import IntEnum
from typing import Any

from ._balls import Ball
from ._problem import Problem
from ._syntax import read_kind, s9_stated

# rule ↦ the lowest format that has it, its module and its class
UPPER_RULES = {
    "multipliers": (1, "._multipliers", "Multipliers"),
    "edges": (1, "._edges", "Edges"),
    "chain": (2, "._chain", "Chain"),
    "products": (2, "._products", "Products"),
}


class Written(IntEnum):
    """How plainly a claim gives its ball."""

    BY_SUPPORT = 0
    WITH_A_ROOT = 1  # z is a list, and ρ is a number
    RATIONAL = 2


class UpperRule:
    """Rule(value, where, problem) reads a proof, and `prove` checks that it shows Ω ⊂ ball."""

    needs = Written.BY_SUPPORT  # a rule that needs more may call ball.stated()
    convex = False  # whether the rule bounds SOCP(z) too
    above: list[int] | None = None  # a positive multiple of some (x, y, 1) that `prove` found to be above the ball

    def prove(self, ball: Ball) -> None:
        raise NotImplementedError


def read_upper(
    value: Any, where: str, problem: Problem, written: Written, rules: Collection[str] = UPPER_RULES
) -> UpperRule:
    kind = read_kind(value, where, "rule", {name: UPPER_RULES[name] for name in rules})
    rule: UpperRule = kind(value, where, problem)
    s9_stated(written >= rule.needs, f"the rule of {where} needs a rational center and squared radius")
    return rule
