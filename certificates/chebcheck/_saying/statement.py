"""The numbers that a claim says back, and their enclosures. Nothing here bears on a verdict."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import NamedTuple

from .._numbers.integers import are_plain
from .._numbers.intervals import Imprecise, Interval, precisions
from .._numbers.surds import ZERO, Surd
from .._numbers.vectors import Vector, dot
from .._regions.targets import Ball

Ends = tuple[int, int, int]  # low, high and their denominator


class Implicit:
    """A number that is known by its enclosures, to any number of digits."""

    def __init__(self, ends: Callable[[int], Ends]) -> None:
        self.ends = ends


class Range(NamedTuple):
    """Bounds on an optimum, which are one object if it is known. Without a lower bound there may be no optimum."""

    lower: Surd | Implicit | None
    upper: Surd | Implicit


def ratio_of(number: Surd | Implicit) -> tuple[int, int] | None:
    if isinstance(number, Implicit) or any(number.terms) or not are_plain(number.terms.values()):
        return None
    return number.terms.get(0, 0), number.denominator


def _is_narrow(near: Interval, digits: int) -> bool:
    return bool((near.high - near.low) * 10 ** (digits + 2) <= max(near.low, -near.high, 0))


def _narrowed(enclosure: Callable[[int], Interval], digits: int, enough: Callable[[Interval, int], bool]) -> Ends:
    for precision in precisions():
        with suppress(Imprecise):
            if enough(near := enclosure(precision), digits):
                break
    return near.low, near.high, 1 << near.precision


def ends(number: Surd | Implicit, digits: int) -> Ends:
    """They differ by one part in 10^(digits + 2) at most."""
    if isinstance(number, Implicit):
        return number.ends(digits)
    if ratio := ratio_of(number):
        return ratio[0], ratio[0], ratio[1]
    return _narrowed(number.enclosure, digits, _is_narrow) if number.sign() else (0, 0, 1)


def squeezed(bounds: Callable[[int], tuple[Surd, Surd]]) -> Implicit:
    """The number between bounds that agree to one part in 10^(digits + 2)."""

    def outer(digits: int) -> Ends:
        (low, _, under_low), (_, high, under_high) = (ends(bound, digits + 1) for bound in bounds(digits + 1))
        return low * under_high, high * under_low, under_low * under_high

    return Implicit(outer)


def radius_squared_of(ball: Ball) -> Implicit:
    """ρ must be positive, here and below."""
    return Implicit(partial(_narrowed, lambda precision: ball.shape(precision).radius_squared, enough=_is_narrow))


def _coordinates(ball: Ball, count: int, enclosure: Callable[[int, int], Interval]) -> list[Implicit]:
    """Each is also narrow beside the radius. One that long intervals cannot tell from 0 gets an interval around 0."""

    def enough(near: Interval, digits: int) -> bool:
        width = (near.high - near.low) * 10 ** (digits + 2)
        if width * width > ball.shape(near.precision).radius_squared.low << near.precision:
            return False
        exhausted = near.precision > ball.last_precision + 4 * digits and near.low <= 0 <= near.high
        return exhausted or _is_narrow(near, digits)

    return [Implicit(partial(_narrowed, partial(enclosure, j), enough=enough)) for j in range(count)]


def _center(ball: Ball, j: int, precision: int) -> Interval:
    twice = ball.shape(precision).gauge[j]
    return Interval(-twice.high >> 1, -(twice.low >> 1), precision)


def center_of(ball: Ball, dimension: int) -> list[Implicit]:
    return _coordinates(ball, dimension, partial(_center, ball))


def point_towards(ball: Ball, direction: Vector) -> list[Implicit]:
    """The point of the sphere in this direction from the center."""

    @cache
    def radius_and_length(precision: int) -> tuple[Interval, Interval]:
        whole = direction._replace(denominator=1)
        return ball.shape(precision).radius_squared.root(), whole.inner(whole).enclosure(precision).root()

    def enclosure(j: int, precision: int) -> Interval:
        radius, length = radius_and_length(precision)
        center = _center(ball, j, precision)
        return center + radius * direction.base[j] / length if direction.base[j] else center

    return _coordinates(ball, len(direction.base), enclosure)


def spread_of(points: list[Vector], weights: Vector) -> Surd | Implicit:
    """Σwₖ|xₖ − Σwⱼxⱼ|², in intervals: an exact sum would double in length with each square root."""
    first, *others = (point for point, weight in zip(points, weights.base) if weight)
    if all(point.distance_squared(first).sign() == 0 for point in others):
        return ZERO

    @cache
    def enclosure(precision: int) -> Interval:
        shares, *near = ([x.enclosure(precision) for x in vector.entries()] for vector in (weights, *points))
        mean = [dot(shares, axis) for axis in zip(*near)]
        offsets = ([x - m for x, m in zip(point, mean)] for point in near)
        spread: Interval = dot(shares, (dot(offset, offset) for offset in offsets))
        return spread

    return Implicit(partial(_narrowed, enclosure, enough=_is_narrow))
