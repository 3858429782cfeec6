"""The few things that are asked of an integer, beyond +, −, ×, exact division and order.

In a certificate with a field, an `Algebraic` of field.py may stand wherever an `int` does, except in a denominator.
It has the same operators, so the rules are written once.
"""

from collections.abc import Iterable
from math import gcd
from typing import Any


def bits(integers: Iterable[int]) -> int:
    return max([integer.bit_length() for integer in integers])


def are_plain(integers: Iterable[object]) -> bool:
    """Whether all are ordinary integers."""
    return set(map(type, integers)) <= {int}


def content(integers: Iterable[Any]) -> int:
    """An ordinary integer that divides them all. It is 0 only if they all are."""
    return gcd(*[integer if type(integer) is int else integer.content() for integer in integers])


def bracket(integer: Any) -> tuple[int, int]:
    """Ordinary integers below and above it, or equal to it."""
    return (integer, integer) if type(integer) is int else integer.bracket()
