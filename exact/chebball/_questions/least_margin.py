"""The least margin at which balls in conflict all meet."""

from flint import fmpq

from chebball._balls import Balls, exact, with_numbers
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rounding import last_place, round_up
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.real import bounds


def least_margin(balls: Balls, applied: fmpq, digits: int, budget: Budget | None = None) -> fmpq:
    """The least decimal of so many digits that makes the balls meet, as a margin in place of the `applied` one.

    The balls have radii, and no common point. They meet when the value q of (SQP) is at least 0. With t more on each
    radius, fixed weights λ have the value q + 2st + t², where s = Σλᵢrᵢ, and so still prove a conflict up to the
    root t = √(s² − q) − s. Going to that root is a Newton step that never overshoots.
    """
    radii = exact(balls).radii
    assert radii is not None
    balls, given = with_numbers(balls, radii)

    def solve_at(margin: fmpq, proposal: tuple[int, ...]) -> Sqp:
        squares = [(radius - applied + margin) ** 2 for radius in given]
        return solve_sqp(Lift.of(exact(balls).centers, squares), budget, proposal=proposal)

    margin, sqp = applied, solve_at(applied, ())
    # Decimals of a given length crowd towards zero, so the steps from below would never reach it.
    if applied < 0 and (at_zero := solve_at(fmpq(0), sqp.support)).value <= 0:
        margin, sqp = fmpq(0), at_zero
    while sqp.value < 0:
        mean = dot(sqp.weights, [given[ball] for ball in sqp.support]) + (margin - applied)
        root = Surd.sqrt(mean * mean - sqp.value) + (margin - mean)
        below_root = bounds(root, 4 * digits + 16)[0]
        stepped = round_up(max(below_root, margin), digits)
        if stepped == margin:
            stepped = round_up(margin + last_place(margin, digits + 2), digits)
        margin, sqp = stepped, solve_at(stepped, sqp.support)
    return margin
