"""Matrices of integers, as lists of rows."""

from .._limits import dividing
from .integers import bits

Matrix = list[list[int]]


def eliminated(rows: Matrix, columns: int, *, upwards: bool) -> tuple[Matrix, int] | None:
    """Clear the first columns by Bareiss's elimination, whose divisions are exact. None if they are dependent.

    Upwards too, it gives the other columns in terms of the first ones, times the last pivot, and that pivot.
    """
    done: Matrix = []
    divisor = 1
    for _ in range(columns):
        pivot = next((row for row in rows if row[0]), None)
        if pivot is None:
            return None
        size = max(map(bits, rows))
        dividing(3 * (len(rows) + len(done)) * len(pivot), size, size)
        others = [row for row in rows if row is not pivot]
        done, rows = (_cleared(part, pivot, divisor) for part in (done, others))
        done += [pivot[1:]] * upwards
        divisor = pivot[0]
    return done, divisor


def _cleared(rows: Matrix, pivot: list[int], divisor: int) -> Matrix:
    return [[(a * pivot[0] - b * row[0]) // divisor for a, b in zip(row[1:], pivot[1:])] for row in rows]


def undominated_row(matrix: Matrix) -> int | None:
    """The first row whose diagonal entry is less than the sum of the sizes of the others."""
    return next((k for k, row in enumerate(matrix) if row[k] < sum(map(abs, row)) - abs(row[k])), None)
