"""Fixed-point intervals. Every operation rounds outwards."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from math import isqrt

from .._limits import dividing, multiplying
from .integers import bracket


def precisions() -> Iterator[int]:
    return (1 << power for power in count(7))


class Imprecise(Exception):
    """An interval is too wide to answer."""


class Interval:
    """The reals from low / 2^precision to high / 2^precision. Operands have one precision, or are integers."""

    def __init__(self, low: int, high: int, precision: int) -> None:
        self.low, self.high, self.precision = low, high, precision
        self.bits = max(-low, high).bit_length()

    def _like(self, other: Interval | int) -> Interval:
        if isinstance(other, Interval):
            return other
        return Interval(*bracket(other << self.precision), self.precision)

    def __add__(self, other: Interval | int) -> Interval:
        other = self._like(other)
        return Interval(self.low + other.low, self.high + other.high, self.precision)

    __radd__ = __add__

    def __sub__(self, other: Interval | int) -> Interval:
        other = self._like(other)
        return Interval(self.low - other.high, self.high - other.low, self.precision)

    def __mul__(self, other: Interval | int) -> Interval:
        other = self._like(other)
        width, other_width = self.high - self.low, other.high - other.low
        multiplying(2, self.bits + 500, other.bits + 500)
        first = self.low * other.low  # the other three products of ends follow from this one by short factors
        second = first + self.low * other_width
        ends = first, second, first + width * other.low, second + width * other.high
        return Interval(min(ends) >> self.precision, -(-max(ends) >> self.precision), self.precision)

    def __truediv__(self, other: Interval) -> Interval:
        if other.low <= 0:  # only positive numbers are ever divisors
            raise Imprecise
        dividing(4, self.bits + self.precision, other.bits)
        ends = [(top << self.precision) // end for top in (self.low, self.high) for end in (other.low, other.high)]
        return Interval(min(ends), max(ends) + 1, self.precision)

    def root(self) -> Interval:
        """The square root of a number that is not negative."""
        dividing(2, self.bits + self.precision, self.bits + self.precision)
        low, high = (isqrt(max(end, 0) << self.precision) for end in (self.low, self.high))
        return Interval(low, high + 1, self.precision)

    def reduced(self) -> Interval:
        return self

    def sign(self) -> int:
        if self.low <= 0 <= self.high and self.low != self.high:
            raise Imprecise
        return (self.low > 0) - (self.high < 0)
