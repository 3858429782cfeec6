"""A diameter of the ball of (SQP) with both ends in Ω, which shows at once that the instance is tight.

The point z̄ + t of the sphere has the slack σᵢ + 2(aᵢ − z̄)·t in ball i, where σᵢ ≥ 0 is the slack of the anchor. So t
must be orthogonal to aᵢ − z̄ on the support, and the other balls leave it room: |2(aᵢ − z̄)·t| ≤ σᵢ.
"""

import numpy as np
from flint import fmpz, fmpz_mat

from chebball._budget import Budget
from chebball._convex.frame import Floats, Frame, proposing, squared_lengths
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp
from chebball._numbers.arithmetic.linear import clear_denominators
from chebball._numbers.arithmetic.rationals import integers

_ROUNDS = 40
_BITS = 20
_ROOM = 1.01


def _long_chord(slopes: Floats, length: float, budget: Budget) -> Floats | None:
    """A t of this length or more with |slopes·t| ≤ 1, by least squares that shift their weight to the worst rows."""
    weights = np.ones(len(slopes))
    for _ in range(_ROUNDS):
        budget.check()
        chord: Floats = np.linalg.eigh(slopes.T @ (weights[:, None] * slopes))[1][:, 0]
        used = abs(slopes @ chord)
        if used.max(initial=0) * length < 1:
            return chord
        weights *= used / (weights @ used) + 2.0**-20
    return None


def _pivots(rows: Floats) -> list[int]:
    """Well-conditioned columns, one for each of the independent rows."""
    rows, pivots = rows.copy(), []
    for _ in range(len(rows)):
        pivots.append(pivot := int(squared_lengths(rows.T).argmax()))
        column = rows[:, pivot] / np.linalg.norm(rows[:, pivot])
        rows -= np.outer(column, column @ rows)
    return pivots


def _made_orthogonal(lift: Lift, support: tuple[int, ...], direction: Floats, pivots: list[int]) -> list[fmpz]:
    """Round the other coordinates to short integers, and solve for those of the pivots."""
    rounded = [int(entry) for entry in np.rint(direction * 2.0**_BITS)]
    for pivot in pivots:
        rounded[pivot] = 0
    rows = [lift.integer_rows[ball] for ball in support]
    # Along a lifted direction (d, dy), each slack of the support stays 0.
    products = fmpz_mat([row[: len(rounded)] for row in rows]) * fmpz_mat(len(rounded), 1, rounded)
    solution = fmpz_mat([[row[-2], *(row[pivot] for pivot in pivots)] for row in rows]).solve(-products)
    solved, denominator = clear_denominators(solution.entries()[1:])
    exact = [entry * denominator for entry in rounded]
    for pivot, entry in zip(pivots, integers(solved)):
        exact[pivot] = entry
    return [*exact, *[fmpz(0)] * (lift.dimension - len(exact))]


def propose_diameter(lift: Lift, sqp: Sqp, exponent: int, budget: Budget) -> list[fmpz] | None:
    """A direction that is exactly orthogonal to the support, and that floats think the other balls allow."""
    with proposing():
        frame = Frame.near(lift, sqp.center, exponent, 48)
        size = float(sqp.value / frame.unit**2)
        centers = frame.centers[:, : len(lift)]  # p coordinates leave a direction that no ball minds
        sides = centers[list(sqp.support[1:])] - centers[sqp.support[0]]
        across = np.linalg.svd(sides)[2][len(sides) :].T
        others = np.delete(np.arange(len(lift)), sqp.support)
        slopes = 2 * centers[others] @ across / np.maximum(frame.offsets[others] - size, 2.0**-30)[:, None]
        if across.size and (chord := _long_chord(slopes, _ROOM * size**0.5, budget)) is not None:
            return _made_orthogonal(lift, sqp.support, across @ chord, _pivots(sides))
    return None
