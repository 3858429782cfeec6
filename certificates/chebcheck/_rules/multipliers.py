"""The upper rule by multipliers: M1 to M4."""

from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.rows import Rows
from .._regions.targets import Ball
from .._verdicts import require
from .upper import UpperRule, Written


def m1_nonnegative(values: Vector) -> None:
    require(all(value.sign() >= 0 for value in values.entries()), "M1", "a multiplier is negative")


def m2_sum_at_least_one(s: Surd) -> None:
    require((s - 1).sign() >= 0, "M2", "the multipliers sum to less than 1")


def m3_room_left(t: Surd) -> None:
    require(t.sign() >= 0, "M3", "the multipliers' bound exceeds the squared radius: t < 0")


def m4_discriminant(s: Surd, t: Surd, g_squared: Surd) -> None:
    require(((s - 1) * t - g_squared).sign() >= 0, "M4", "the multipliers' bound is too weak: (s - 1)t < |g|^2")


class Multipliers(UpperRule):
    needs = Written.WITH_A_ROOT
    convex = True

    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("rule", "balls", "values"))
        self.rows, self.balls = rows, node["balls"].indices(rows.count)
        self.values = node["values"].vector(len(self.balls))

    def prove(self, ball: Ball) -> None:
        center, radius_squared = ball.stated()
        base, step, radicand, denominator = self.rows.combined_slack(self.balls, self.values)
        mean = Vector(base[:-2], step[:-2], radicand, 2 * denominator)  # Σλᵢaᵢ, so g = mean − s·z
        minus_s, constant = Vector(base[-2:], step[-2:], radicand, denominator).entries()
        s, along, length = minus_s * -1, mean.inner(center), center.inner(center)
        t = radius_squared - constant - along * 2 + s * length
        m1_nonnegative(self.values)
        m2_sum_at_least_one(s)
        m3_room_left(t)
        m4_discriminant(s, t, mean.inner(mean) - s * along * 2 + s * s * length)
