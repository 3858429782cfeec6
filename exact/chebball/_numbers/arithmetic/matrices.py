"""Exact matrices: FLINT's for integers and rationals, and `FieldMatrix` for the elements of a number field."""

from collections.abc import Sequence
from operator import add, mul
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from chebball._numbers.arithmetic.algebraic import field_of


class FieldMatrix:
    """Those operations of `fmpz_mat` that the methods use, with the same results."""

    def __init__(self, rows: Sequence[Sequence[Any]]) -> None:
        field = field_of(entry for row in rows for entry in row)
        self._rows = [list(row if field is None else map(field.take, row)) for row in rows]

    def tolist(self) -> list[list[Any]]:
        return list(map(list, self._rows))

    def entries(self) -> list[Any]:
        return [entry for row in self._rows for entry in row]

    def nrows(self) -> int:
        return len(self._rows)

    def __getitem__(self, place: tuple[int, int]) -> Any:
        return self._rows[place[0]][place[1]]

    def __bool__(self) -> bool:
        return any(map(any, self._rows))

    def transpose(self) -> "FieldMatrix":
        return FieldMatrix(list(zip(*self._rows)))

    def __add__(self, other: Any) -> "FieldMatrix":
        return FieldMatrix([list(map(add, *pair)) for pair in zip(self._rows, other.tolist())])

    def __neg__(self) -> "FieldMatrix":
        return self * -1

    def __sub__(self, other: Any) -> "FieldMatrix":
        return self.__add__(-other)

    def __mul__(self, other: Any) -> "FieldMatrix":
        if not isinstance(other, FieldMatrix | fmpz_mat):
            return FieldMatrix([[entry * other for entry in row] for row in self._rows])
        columns = other.transpose().tolist()
        return FieldMatrix([[sum(map(mul, row, column)) for column in columns] for row in self._rows])

    def __rmul__(self, other: fmpz_mat) -> "FieldMatrix":
        return FieldMatrix(other.tolist()) * self

    def __truediv__(self, divisor: Any) -> "FieldMatrix":
        return self.__mul__(fmpq(1) / divisor)

    def rref(self) -> tuple["FieldMatrix", Any, int]:
        """A multiple of the reduced echelon form, its factor, and the rank.

        The elimination is Bareiss's, so every entry is a determinant and stays as short as one.
        """
        rows, rank = self.tolist(), 0
        scale: Any = 1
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
        return FieldMatrix(rows), scale, rank

    def solve(self, right_side: Any) -> "FieldMatrix":
        size = len(self._rows)
        reduced, scale, _ = FieldMatrix(list(map(add, self._rows, right_side.tolist()))).rref()
        if not reduced[size - 1, size - 1]:
            raise ZeroDivisionError("the matrix is singular")
        return FieldMatrix([[entry / scale for entry in row[size:]] for row in reduced.tolist()])

    def nullspace(self) -> tuple["FieldMatrix", int]:
        reduced, scale, rank = self.rref()
        width = len(self._rows[0])
        pivots = {next(column for column in range(width) if reduced[row, column]): row for row in range(rank)}
        vectors = [
            [-reduced[pivots[k], free] if k in pivots else scale * (k == free) for k in range(width)]
            for free in range(width)
            if free not in pivots
        ]
        return FieldMatrix(vectors).transpose(), len(vectors)


def matrix(rows: Sequence[Sequence[Any]]) -> fmpz_mat:
    try:
        return fmpz_mat(rows)
    except TypeError:
        return FieldMatrix(rows)  # type: ignore[return-value]


def column(entries: Sequence[Any]) -> fmpz_mat:
    try:
        return fmpz_mat(len(entries), 1, entries)
    except TypeError:
        return FieldMatrix([[entry] for entry in entries])  # type: ignore[return-value]


def rational_matrix(rows: Sequence[Sequence[Any]], in_field: bool) -> fmpq_mat:
    return FieldMatrix(rows) if in_field else fmpq_mat(rows)  # type: ignore[return-value]
