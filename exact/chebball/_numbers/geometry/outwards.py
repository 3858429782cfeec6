"""Rounding a ball outwards: its center moves to a grid, and its radius grows by that move."""

from collections.abc import Sequence

from flint import fmpq

from chebball._numbers.real import Real, bounds, lazy, sqrt


def covering_radius(
    center: Sequence[Real], radius_squared: Real, moved: Sequence[fmpq], units: Sequence[fmpq], bits: int
) -> fmpq:
    """A radius with which a ball around `moved` contains the given ball. `units` are the steps of the grid.

    The given radius counts to so many bits, and each move to a hundredth of a step. Nothing is added to rationals that
    have not moved.
    """
    ends = (lazy(coordinate).within(unit / 100) for coordinate, unit in zip(center, units))
    moves = (max(abs(near - lower), abs(near - upper)) for near, (lower, upper) in zip(moved, ends))
    shift = sqrt(sum((move * move for move in moves), fmpq(0)))
    return bounds(sqrt(radius_squared), bits)[1] + bounds(shift, 64)[1]
