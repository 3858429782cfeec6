"""What all upper rules share, and the table of them."""

from collections.abc import Collection
from enum import IntEnum

from .._reading.nodes import Node, read_kind, s9_stated
from .._regions.rows import Rows
from .._regions.targets import Ball

# rule ↦ the lowest format that has it, its module and its class
UPPER_RULES = {
    "multipliers": (1, "multipliers", "Multipliers"),
    "edges": (1, "edges", "Edges"),
    "chain": (2, "chain", "Chain"),
    "products": (2, "products", "Products"),
    "split": (3, "split", "Split"),
}
RULES_IN_A_FIELD = ("multipliers", "edges")


class Written(IntEnum):
    """How plainly a claim gives its ball."""

    BY_SUPPORT = 0
    AROUND_A_CIRCUMCENTER = 1
    WITH_A_ROOT = 2  # z is a list, and ρ is a number
    RATIONAL = 3


class UpperRule:
    """Rule(node, rows) reads a proof, and `prove` checks that every point of the rows lies in the ball."""

    needs = Written.BY_SUPPORT  # a rule that needs WITH_A_ROOT or more may call ball.stated()
    convex = False  # whether the rule bounds SOCP(z) too
    above: list[int] | None = None  # a positive multiple of some (x, y, 1) that `prove` found to be above the ball

    def prove(self, ball: Ball) -> None:
        raise NotImplementedError

    def shows_tight(self, rows: Rows) -> bool | None:
        """Whether the smallest ball, once proved, is that of (SQP), if the proof shows it. See proofs/paper.md."""
        if self.convex:
            return True
        return False if self.above is not None and rows.first_negative(self.above) is None else None


def read_upper(node: Node, rows: Rows, written: Written, rules: Collection[str] = UPPER_RULES) -> UpperRule:
    table = {name: UPPER_RULES[name] for name in rules if node.field is None or name in RULES_IN_A_FIELD}
    rule: UpperRule = read_kind(node, "rule", table, __package__)(node, rows)
    s9_stated(written >= rule.needs, f"the rule of {node.where} needs a rational center and squared radius")
    return rule
