"""The problem in floats, seen from a chosen point."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from chebball._convex.lift import Lift, lifted
from chebball._numbers.arithmetic.linear import primitive
from chebball._numbers.arithmetic.rationals import Vector, integers, to_rational
from chebball._numbers.arithmetic.rounding import on_grid

Floats: TypeAlias = NDArray[np.float64]


def squared_lengths(points: Floats) -> Floats:
    """Along the last axis, without a copy of the points."""
    lengths: Floats = np.einsum("...i,...i->...", points, points)
    return lengths


def _quotient(numerator: int, denominator: int) -> float:
    """Python divides integers with one correct rounding."""
    try:
        return numerator / denominator
    except OverflowError:
        return math.inf


def _centers(lift: Lift, scales: list[int], anchor: Sequence[fmpz], exponent: int) -> Floats:
    *numerators, denominator = map(int, integers(primitive([*anchor[:-2], anchor[-1]])))
    if abs(exponent) < 500 and denominator * max(scales) < 2**50:
        with suppress(OverflowError):
            factors = np.array(scales, dtype=float)[:, None]
            normals = np.array([row[:-2] for row in lift.integer_rows], dtype=float) * denominator
            twice = 2 * factors * np.array(numerators, dtype=float)
            if max(abs(normals).max(), abs(twice).max()) < 2.0**52:  # then doubles subtract these integers exactly
                centers: Floats = (normals - twice) / (factors * denominator) * 2.0 ** (-exponent - 1)
                return centers
    up, down = max(0, -exponent), max(0, exponent)
    origin, factor = [2 * entry << up for entry in numerators], denominator << up
    divisors = [2 * denominator * scale << down for scale in scales]
    return np.array(
        [
            [_quotient(int(entry) * factor - scale * at, divisor) for entry, at in zip(row, origin)]
            for row, scale, divisor in zip(lift.integer_rows, scales, divisors)
        ]
    )


class Frame:
    """Coordinates with their origin at a rational point and their unit of length at 2^exponent.

    The slack of ball i is offsets[i] + 2·centers[i]·x − y. The change of coordinates is exact, and each number is
    rounded once after it, so a problem far from the origin loses nothing. A ball that is beyond the range of a double
    gets an infinite offset: proposals ignore it, and no bound holds for it.
    """

    def __init__(self, lift: Lift, origin: Vector, exponent: int) -> None:
        self.origin, self.exponent = origin, exponent
        anchor, scales = integers(lifted(origin, fmpq(0))), [-int(row[-2]) for row in lift.integer_rows]
        self.centers = _centers(lift, scales, anchor, exponent)
        up, divisor = 2 * max(0, -exponent), int(anchor[-1]) << 2 * max(0, exponent)
        slacks = zip(integers(lift.slacks(anchor)), scales)
        self.offsets: Floats = np.array([_quotient(int(slack) << up, scale * divisor) for slack, scale in slacks])
        beyond = ~np.isfinite(self.centers).all(axis=1)
        self.centers[beyond], self.offsets[beyond] = 0, math.inf

    @classmethod
    def near(cls, lift: Lift, point: Vector, exponent: int, bits: int) -> "Frame":
        """The origin is the point, rounded to so many bits below the unit."""
        grid = fmpq(2) ** (exponent - bits)
        return cls(lift, tuple(on_grid(x, grid) for x in point), exponent)

    @property
    def unit(self) -> fmpq:
        return fmpq(2) ** self.exponent

    def exactly(self, point: Floats) -> Vector:
        """The point that these coordinates stand for."""
        return tuple(at + to_rational(x) * self.unit for at, x in zip(self.origin, point))

    def rounded(self, point: Vector) -> Floats:
        return np.array([float((x - at) / self.unit) for x, at in zip(point, self.origin)])

    @property
    def normals(self) -> Floats:
        """The rows (2aᵢ, −1)."""
        return np.column_stack([2 * self.centers, np.full(len(self.centers), -1.0)])
