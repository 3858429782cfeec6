"""The affine hull of some affinely independent centers."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from chebball._numbers.linear import subtract
from chebball._numbers.rationals import Vector


class Flat:
    """Its points are a₀ + Σtₖ(aₖ − a₀). Dependent centers raise ZeroDivisionError when a point is asked for."""

    def __init__(self, centers: Sequence[Vector]) -> None:
        first = centers[0]
        self._first = fmpq_mat(len(first), 1, first)
        entries = [entry for center in centers[1:] for entry in subtract(center, first)]
        self._sides = fmpq_mat(len(centers) - 1, len(first), entries)

    def _point_with(self, products: fmpq_mat) -> tuple[list[fmpq], Vector]:
        """The affine coordinates and the position of the point x with (aₖ − a₀)·x = productsₖ."""
        if not self._sides.nrows():
            return [fmpq(1)], tuple(self._first.entries())
        columns = self._sides.transpose()
        steps = (self._sides * columns).solve(products - self._sides * self._first)
        others = steps.entries()
        return [1 - sum(others, fmpq(0)), *others], tuple((self._first + columns * steps).entries())

    def nearest(self, point: Vector) -> tuple[list[fmpq], Vector]:
        return self._point_with(self._sides * fmpq_mat(len(point), 1, point))

    def radical_point(self, offsets: Sequence[fmpq]) -> tuple[list[fmpq], Vector]:
        """The point at which all slacks cₖ + 2aₖ·x − y are equal."""
        halves = [(offsets[0] - offset) / 2 for offset in offsets[1:]]
        return self._point_with(fmpq_mat(len(halves), 1, halves))
