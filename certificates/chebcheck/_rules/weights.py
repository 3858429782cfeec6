"""Weights, which prove that the intersection is empty or one point: W1 to W5."""

from .._numbers.surds import Surd
from .._numbers.vectors import Vector, dot, rational_vector
from .._reading.nodes import Node
from .._regions.rows import Rows, value_at
from .._verdicts import Refusal, require


def w1_nonnegative(values: Vector) -> None:
    require(min(values.base) >= 0, "W1", "a weight is negative")


def w2_sum_to_one(values: Vector, kappas: list[int]) -> None:
    require(dot(values.base, kappas) == values.denominator, "W2", "the weights do not sum to 1")


def w3_negative_value(value: Surd) -> None:
    require(value.sign() < 0, "W3", "the value of the weights is not negative")


def w4_zero_value(value: Surd) -> None:
    require(value.sign() == 0, "W4", "the value of the weights is not zero")


def w5_center_in_every_row(rows: Rows, center: Vector) -> None:
    missed = rows.first_without(center)
    if missed is not None:
        raise Refusal("rejected", "W5", f"the center of the weights lies {rows.beyond(missed)}")


class Weights:
    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("balls", "values"))
        self.rows, self.balls = rows, node["balls"].indices(rows.count)
        self.values = node["values"].rationals(len(self.balls))

    def prove(self) -> tuple[Vector, Surd]:
        """The center c and the value q. Then Ω ⊂ B(c, q)."""
        w1_nonnegative(self.values)
        w2_sum_to_one(self.values, list(map(self.rows.kappa, self.balls)))
        slack = self.rows.combined_slack(self.balls, self.values)
        center = rational_vector(slack.base[:-2], 2 * slack.denominator)
        return center, value_at(slack, center)

    def said_back(self) -> dict[str, object]:
        return {"balls": self.balls, "values": self.values}

    def prove_empty(self) -> None:
        w3_negative_value(self.prove()[1])

    def prove_point(self) -> Vector:
        center, value = self.prove()
        w4_zero_value(value)
        w5_center_in_every_row(self.rows, center)
        return center
