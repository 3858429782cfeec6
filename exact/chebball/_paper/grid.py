"""Rounding to a grid, which keeps proposed numbers short."""

from collections.abc import Iterable

from flint import fmpq

from chebball._numbers.arithmetic.rationals import Vector


def on_grid(values: Iterable[fmpq], unit: fmpq) -> Vector:
    """The nearest multiples of the unit."""
    half = fmpq(1, 2)
    return tuple((value / unit + half).floor() * unit for value in values)
