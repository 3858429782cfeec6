"""Many quadratic forms at one integer point, by one inner product of long integers.

This is a shortcut that only ever confirms: a form that it does not prove positive is then tested exactly.
"""

from collections.abc import Sequence

from .. import _limits
from .integers import bits
from .vectors import dot

FRACTION_BITS = 10
_WIDEST = 128  # bytes of a lane; beyond that the exact tests are no slower
_TOP_BIT = b"0" * 128 + b"1" * 128


class PackedForms:
    """The forms g·w + a|w|² + h, with a = −1, 0 or 1, each as a row (g, a, h) in fixed point.

    The entry a is exact, and the others are too small by less than 2 units. So the row times (w, |w|², 1), less
    2(Σ|wⱼ| + 1), is strictly below the form. A column of the rows is held as one integer, with a lane for each row.
    """

    def __init__(self, rows: Sequence[Sequence[int]]) -> None:
        self.rows = rows
        self._slope_bits, self._constant_bits = max(bits(row[:-2]) for row in rows), bits(row[-1] for row in rows)
        self._layouts: dict[int, tuple[int, list[int], int]] = {}

    def _layout(self, size_bits: int) -> tuple[int, list[int], int]:
        """For Σ|wⱼ| + 1 < 2^size_bits: the bytes of a lane, the columns, and the work of one inner product."""
        longest = max(size_bits + max(self._slope_bits, size_bits + FRACTION_BITS), self._constant_bits)
        width = (longest + 2) // 8 + 1  # a lane holds the sum of four such terms, and a sign
        if width > _WIDEST:
            return 0, [], 0
        _limits.multiplying(len(self.rows) * len(self.rows[0]), 8 * width * len(self.rows), 0)
        # Half a lane is added to each constant, so that no lane borrows, and its top bit says that it is at least 0.
        rows = [(*row[:-1], row[-1] + (1 << 8 * width - 1), -2) for row in self.rows]
        columns = [sum(entry << 8 * width * k for k, entry in enumerate(column)) for column in zip(*rows)]
        return width, columns, len(columns) * (100 + width * len(rows) * (1 + size_bits // 30) // 2)

    def positive(self, point: Sequence[int]) -> int:
        """A bit mask of forms that are positive at the point. It lacks those that are close to 0."""
        size = sum(map(abs, point)) + 1
        if size.bit_length() not in self._layouts:
            self._layouts[size.bit_length()] = self._layout(size.bit_length())
        width, columns, work = self._layouts[size.bit_length()]
        if not width:
            return 0
        _limits.BUDGET.get().spend(work)
        lanes: int = dot((*point, dot(point, point), 1, size), columns)
        return int(lanes.to_bytes(width * len(self.rows), "big")[::width].translate(_TOP_BIT), 2)
