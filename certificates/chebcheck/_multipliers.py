"""The upper rule by multipliers: M1 to M4."""

from typing import Any

from ._balls import Ball
from ._problem import Problem, value_at
from ._surds import Surd
from ._syntax import read_indices, read_vector, s3_keys
from ._upper import UpperRule, Written
from ._vectors import Vector, dot
from ._verdicts import require


def m1_nonnegative(values: Vector) -> None:
    require(all(value.sign() >= 0 for value in values.entries()), "M1", "a multiplier is negative")


def m2_sum_at_least_one(s: Surd) -> None:
    require((s - 1).sign() >= 0, "M2", "the multipliers sum to less than 1")


def m3_room_left(t: Surd) -> None:
    require(t.sign() >= 0, "M3", "the multipliers' bound exceeds the squared radius: t < 0")


def m4_discriminant(s: Surd, t: Surd, g: list[Surd]) -> None:
    require(((s - 1) * t - dot(g, g)).sign() >= 0, "M4", "the multipliers' bound is too weak: (s - 1)t < |g|^2")


class Multipliers(UpperRule):
    needs = Written.WITH_A_ROOT

    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        s3_keys(value, where, ("rule", "balls", "values"))
        self.problem = problem
        self.balls = read_indices(value["balls"], f"{where}.balls", problem.count)
        self.values = read_vector(value["values"], f"{where}.values", len(self.balls))

    def prove(self, ball: Ball) -> None:
        center, radius_squared = ball.stated()
        slack = self.problem.combined_slack(self.balls, self.values)
        *twice_mean, minus_s, _ = slack.entries()  # 2Σλᵢaᵢ and −Σλᵢ
        s, t = minus_s * -1, radius_squared - value_at(slack, center)
        m1_nonnegative(self.values)
        m2_sum_at_least_one(s)
        m3_room_left(t)
        m4_discriminant(s, t, [a * Surd({0: 1}, 2) - s * z for a, z in zip(twice_mean, center.entries())])
