"""The problem in floats, seen from a chosen point."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from flint import fmpq, fmpz
from numpy.typing import NDArray

from chebball._convex.lift import Lift, Lifted, position, scaled_gap
from chebball._numbers.linear import clear_denominators

Floats: TypeAlias = NDArray[np.float64]


def _quotients(numerators: Sequence[fmpz], denominators: Sequence[fmpz], exponent: int) -> list[float]:
    """Each numerator / denominator / 2^exponent. Python divides integers with one correct rounding."""
    up, down = max(0, -exponent), max(0, exponent)
    return [(int(top) << up) / (int(bottom) << down) for top, bottom in zip(numerators, denominators)]


class Frame:
    """Coordinates with their origin at a lifted anchor and their unit of length at 2^exponent.

    The slack of ball i is offsets[i] + 2·centers[i]·x − y, and the paraboloid is y + level = |x|². The change of
    coordinates is exact, and each number is rounded once after it, so a problem far from the origin loses nothing.
    Raises OverflowError if a number is beyond the range of a double.
    """

    def __init__(self, lift: Lift, anchor: Lifted, exponent: int) -> None:
        self.origin = position(anchor)
        self.exponent = exponent
        origin, denominator = clear_denominators(self.origin)
        scales = [-row[-2] for row in lift.rows]
        divisors = [2 * denominator * scale for scale in scales]
        axes = [
            _quotients([row[axis] * denominator + row[-2] * twice for row in lift.rows], divisors, exponent)
            for axis, twice in enumerate(2 * entry for entry in origin)
        ]
        self.centers: Floats = np.ascontiguousarray(np.array(axes).T)
        self.offsets: Floats = np.array(_quotients(lift.slacks(anchor), [anchor[-1] * s for s in scales], 2 * exponent))
        (self.level,) = _quotients([scaled_gap(anchor)], [anchor[-1] ** 2], 2 * exponent)

    @property
    def unit(self) -> fmpq:
        return fmpq(2) ** self.exponent

    @property
    def normals(self) -> Floats:
        """The rows (2aᵢ, −1)."""
        return np.column_stack([2 * self.centers, np.full(len(self.centers), -1.0)])
