"""The upper rule by multipliers: M1 to M4.

On the paraboloid, the target's slack less Σλᵢ·slackᵢ is σ|u|² − 2g·u + t. Here u is x − z for a ball, and x otherwise.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from .._numbers.surds import Surd
from .._numbers.vectors import Vector, dot
from .._reading.nodes import Node
from .._regions.rows import Rows
from .._regions.targets import HalfSpace, Number, Shape, StatedBall, Target
from .._verdicts import require
from .upper import UpperRule, Written

Real = TypeVar("Real", Surd, "_Deferred")


def m1_nonnegative(values: Vector) -> None:
    require(all(value.sign() >= 0 for value in values.entries()), "M1", "a multiplier is negative")


def m2_convex(sigma: Surd) -> None:
    require(sigma.sign() >= 0, "M2", "the multipliers sum to too little: sigma < 0")


def m3_room_left(t: Real) -> None:
    require(t.sign() >= 0, "M3", "the multipliers' bound exceeds that of the claim: t < 0")


def m4_discriminant(sigma: Surd, t: Real, g_squared: Real) -> None:
    require((t * sigma - g_squared).sign() >= 0, "M4", "the multipliers' bound is too weak: sigma t < |g|^2")


class Multipliers(UpperRule):
    convex = True

    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("rule", "balls", "values"))
        self.rows, self.balls = rows, node["balls"].indices(rows.count)
        self.values = node["values"].vector(len(self.balls))
        self.needs = Written.WITH_A_ROOT if "radicand" in node["values"] else Written.AROUND_A_CIRCUMCENTER

    def prove(self, target: Target) -> None:
        # Σλᵢ·slackᵢ = constant + 2·mean·x − s|x|²
        base, step, radicand, denominator = self.rows.combined_slack(self.balls, self.values)
        mean = Vector(base[:-2], step[:-2], radicand, 2 * denominator)
        minus_s, constant = Vector(base[-2:], step[-2:], radicand, denominator).entries()
        s = minus_s * -1
        if isinstance(target, HalfSpace):  # g = mean + normal/2
            half = target.normal._replace(denominator=2 * target.normal.denominator)
            self._decide(s, target.bound - constant, mean.distance_squared(half.negated()))
        elif isinstance(target, StatedBall):  # g = mean − s·z
            along, length = mean.inner(target.center), target.center.inner(target.center)
            t = target.radius_squared - constant - along * 2 + s * length
            self._decide(s - 1, t, mean.inner(mean) - s * along * 2 + s * s * length)
        else:
            self._decide(s - 1, *_around_a_circumcenter(target, constant, mean.entries(), s))

    def _decide(self, sigma: Surd, t: Real, g_squared: Real) -> None:
        m1_nonnegative(self.values)
        m2_convex(sigma)
        m3_room_left(t)
        m4_discriminant(sigma, t, g_squared)


class _Deferred:
    """A number that depends on a ball's center, and is worked out only as closely as its sign needs."""

    def __init__(self, ball: Target, value: Callable[[Shape], Number]) -> None:
        self.ball, self.value = ball, value

    def __mul__(self, factor: Surd) -> _Deferred:
        return _Deferred(self.ball, lambda shape: self.value(shape) * shape.convert(factor))

    def __sub__(self, other: _Deferred) -> _Deferred:
        return _Deferred(self.ball, lambda shape: self.value(shape) - other.value(shape))

    def sign(self) -> int:
        return self.ball.sign(self.value)


def _around_a_circumcenter(ball: Target, constant: Surd, mean: list[Surd], s: Surd) -> tuple[_Deferred, _Deferred]:
    """t and |g|² as for a stated ball, each times 4·scale². The gauge starts with −2z·scale."""

    def t(shape: Shape) -> Number:
        slope, convert = shape.gauge[:-2], shape.convert
        linear = shape.radius_squared - shape.scale * convert(constant) + dot(slope, map(convert, mean))
        return shape.scale * linear * 4 + convert(s) * dot(slope, slope)

    def g_squared(shape: Shape) -> Number:
        factor = shape.convert(s)
        g = [shape.scale * shape.convert(entry) * 2 + factor * slope for entry, slope in zip(mean, shape.gauge)]
        return dot(g, g)

    return _Deferred(ball, t), _Deferred(ball, g_squared)
