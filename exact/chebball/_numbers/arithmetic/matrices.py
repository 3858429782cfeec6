"""Exact matrices: FLINT's for integers and rationals, and `FieldMatrix` for the elements of a number field."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from operator import add, mul
from typing import TypeAlias, cast

from flint import fmpq, fmpq_mat, fmpz_mat

from chebball._numbers.arithmetic.algebraic import (
    Algebraic,
    Entry,
    Number,
    NumberField,
    Scalar,
    Whole,
    has_no_field,
    in_their_field,
)


class FieldMatrix:
    """Those operations of `fmpz_mat` that the methods use, with the same results. All entries are in one field."""

    def __init__(self, field: NumberField, rows: Iterable[Iterable[Scalar]]) -> None:
        self.field, self._rows = field, [list(map(field.take, row)) for row in rows]

    def tolist(self) -> list[list[Algebraic]]:
        return list(map(list, self._rows))

    def entries(self) -> list[Algebraic]:
        return [entry for row in self._rows for entry in row]

    def nrows(self) -> int:
        return len(self._rows)

    def __getitem__(self, place: tuple[int, int]) -> Algebraic:
        return self._rows[place[0]][place[1]]

    def __bool__(self) -> bool:
        return any(map(any, self._rows))

    def transpose(self) -> FieldMatrix:
        return FieldMatrix(self.field, zip(*self._rows))

    def __add__(self, other: Matrix | fmpq_mat) -> FieldMatrix:
        others: Sequence[Sequence[Scalar]] = other.tolist()
        return FieldMatrix(self.field, [map(add, own, row) for own, row in zip(self._rows, others)])

    __radd__ = __add__

    def __neg__(self) -> FieldMatrix:
        return self * -1

    def __mul__(self, other: Matrix | fmpq_mat | Scalar) -> FieldMatrix:
        if isinstance(other, Scalar):
            return FieldMatrix(self.field, [[entry * other for entry in row] for row in self._rows])
        columns = other.transpose().tolist()
        return FieldMatrix(self.field, [[sum(map(mul, row, column)) for column in columns] for row in self._rows])

    def __rmul__(self, other: fmpz_mat | fmpq_mat) -> FieldMatrix:
        return FieldMatrix(self.field, other.tolist()) * self

    def rref(self) -> tuple[FieldMatrix, Algebraic, int]:
        """A multiple of the reduced echelon form, its factor, and the rank.

        The elimination is Bareiss's, so every entry is a determinant and stays as short as one.
        """
        rows, rank, scale = self.tolist(), 0, self.field.take(1)
        for column in range(len(rows[0])):
            chosen = next((index for index in range(rank, len(rows)) if rows[index][column]), None)
            if chosen is None:
                continue
            rows[rank], rows[chosen] = rows[chosen], rows[rank]
            pivots, inverse = rows[rank], fmpq(1) / scale
            scale = pivots[column]
            rows = [
                row if row is pivots else [(scale * a - row[column] * b) * inverse for a, b in zip(row, pivots)]
                for row in rows
            ]
            rank += 1
        return FieldMatrix(self.field, rows), scale, rank

    def nullspace(self) -> tuple[FieldMatrix, int]:
        reduced, scale, rank = self.rref()
        width = len(self._rows[0])
        pivots = {next(column for column in range(width) if reduced[row, column]): row for row in range(rank)}
        vectors = [
            [-reduced[pivots[k], free] if k in pivots else scale * (k == free) for k in range(width)]
            for free in range(width)
            if free not in pivots
        ]
        return FieldMatrix(self.field, vectors).transpose(), len(vectors)


Matrix: TypeAlias = fmpz_mat | FieldMatrix


def rows_of(entries: Matrix) -> Sequence[Sequence[Whole]]:
    return entries.tolist()


def matrix(rows: Sequence[Sequence[Entry]]) -> Matrix:
    return _shaped(len(rows), list(chain.from_iterable(rows)))


def column(entries: Sequence[Entry]) -> Matrix:
    return _shaped(len(entries), entries)


def _shaped(height: int, entries: Sequence[Entry]) -> Matrix:
    width = len(entries) // height
    if has_no_field(entries):
        return fmpz_mat(height, width, entries)
    elements = in_their_field(entries)
    return FieldMatrix(elements[0].field, (elements[row * width : (row + 1) * width] for row in range(height)))


def solve(system: Matrix, right_side: Sequence[Entry], divisor: Entry = 1) -> Sequence[Number]:
    """The x with system · x = right_side / divisor. Raises ZeroDivisionError if the matrix is singular."""
    if isinstance(system, fmpz_mat) and has_no_field(right_side) and not isinstance(divisor, Algebraic):
        solution = system.solve(fmpz_mat(len(right_side), 1, right_side))
        return (cast(fmpq_mat, solution) / divisor).entries()
    size = len(right_side)
    reduced, scale, _ = matrix([[*row, entry] for row, entry in zip(rows_of(system), right_side)]).rref()
    if not reduced[size - 1, size - 1]:
        raise ZeroDivisionError("the matrix is singular")
    return [fmpq(1) * reduced[row, size] / (scale * divisor) for row in range(size)]
