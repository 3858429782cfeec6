"""The problem in floats, seen from a chosen point."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from chebball._convex.lift import Lift, lifted
from chebball._numbers.arithmetic.linear import primitive
from chebball._numbers.arithmetic.rationals import Vector, integers, to_rational
from chebball._numbers.arithmetic.rounding import on_grid

Floats: TypeAlias = NDArray[np.float64]


class FloatsFail(Exception):
    """Floats cannot tell apart what matters in this problem."""


@contextmanager
def proposing() -> Iterator[None]:
    """Floats only propose. So however they fail, the block just ends, and the run goes on without its proposal.

    An infinity, a NaN, a singular matrix or an empty selection shows as one of these errors, far from its cause.
    """
    with np.errstate(all="ignore"), suppress(FloatsFail, ArithmeticError, ValueError, IndexError):
        yield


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


def _centers(lift: Lift, scales: list[int], signs: Floats, anchor: Sequence[fmpz], exponents: list[int]) -> Floats:
    """(aᵢ − κᵢ·origin) / 2^exponents[i], for rows that are scales[i] times their slack."""
    *numerators, denominator = map(int, integers(primitive([*anchor[:-2], anchor[-1]])))
    if max(map(abs, exponents)) < 500 and denominator * max(scales) < 2**50:
        with suppress(OverflowError):
            factors = np.array(scales, dtype=float)[:, None]
            normals = np.array([row[:-2] for row in lift.integer_rows], dtype=float) * denominator
            twice = 2 * signs[:, None] * factors * np.array(numerators, dtype=float)
            if max(abs(normals).max(), abs(twice).max()) < 2.0**52:  # then doubles subtract these integers exactly
                halves = 2.0 ** (-1 - np.array(exponents)[:, None])
                quotients: Floats = (normals - twice) / (factors * denominator) * halves
                return quotients
    centers = []
    for row, scale, exponent in zip(lift.integer_rows, scales, exponents):
        up, divisor = max(0, -exponent), 2 * denominator * scale << max(0, exponent)
        factor, shift = denominator << up, 2 * int(row[-2]) << up
        centers.append([_quotient(int(entry) * factor + shift * at, divisor) for entry, at in zip(row, numerators)])
    return np.array(centers)


class Frame:
    """Coordinates with their origin at a rational point and their unit of length at 2^exponent.

    The slack of row i is offsets[i] + 2·centers[i]·x − signs[i]·y. That of a half-space is scaled so that the largest
    entry of its normal is 1. The change of coordinates is exact, and each number is rounded once after it, so a problem
    far from the origin loses nothing. A row that is beyond the range of a double gets an infinite offset: proposals
    ignore it, and no bound holds for it.
    """

    def __init__(self, lift: Lift, origin: Vector, exponent: int) -> None:
        self.origin, self.exponent = origin, exponent
        anchor, rows = integers(lifted(origin, fmpq(0))), lift.integer_rows
        self.signs: Floats = np.ones(len(lift))
        scales, exponents = [abs(int(row[-2])) for row in rows], [exponent] * len(lift)
        self.signs[list(lift.with_sign(-1))] = -1
        for row in lift.with_sign(0):  # its slack is a length, where that of a sphere is a square
            self.signs[row], scales[row], exponents[row] = 0, max(abs(int(a)) for a in rows[row][:-2]), 0
        self.centers = _centers(lift, scales, self.signs, anchor, exponents)
        slacks, denominator = integers(lift.slacks(anchor)), int(anchor[-1])
        self.offsets: Floats = np.array(
            [
                _quotient(int(slack) << max(0, -exponent - own), scale * denominator << max(0, exponent + own))
                for slack, scale, own in zip(slacks, scales, exponents)
            ]
        )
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
        """The rows (2aᵢ, −κᵢ)."""
        return np.column_stack([2 * self.centers, -self.signs])
