"""The least margin at which balls in conflict all meet."""

from collections.abc import Callable
from dataclasses import replace
from itertools import filterfalse

from flint import fmpq

from chebball._balls import Balls, exact, with_numbers
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._corners.findings import Empty
from chebball._corners.region import Region
from chebball._numbers.arithmetic.linear import dot, log2
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.rounding import last_place, round_down, round_up
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.real import bounds

_EXPONENTS_TO_TRY = -4, 0, 4, 16, 64, 256  # of the first margin that helps, beside the largest radius
_MOST_HALVINGS_NEAR_ZERO = 400


def least_margin(balls: Balls, applied: fmpq, digits: int, budget: Budget | None = None) -> fmpq | None:
    """The least decimal of so many digits that gives Ω a point, as a margin in place of the `applied` one.

    The balls have radii, and Ω is empty. A margin moves only the outer radii, so it may be that none is found.
    """
    radii = exact(balls).radii
    assert radii is not None
    balls, given = with_numbers(balls, radii)

    def lift_at(margin: fmpq) -> Lift:
        squares = tuple((radius - applied + margin) ** 2 for radius in given)
        return Lift.of_exact(replace(exact(balls), radii_squared=squares))

    if exact(balls).has_only_balls:
        return _by_newton(lift_at, given, applied, digits, budget)

    def is_empty(margin: fmpq) -> bool:
        region = Region(lift_at(margin), budget or Budget())
        return isinstance(region.by_weights() or region.first_points, Empty)

    return _by_bisection(is_empty, applied, fmpq(2) ** log2(max(given) or fmpq(1)), digits)


def _by_bisection(is_empty: Callable[[fmpq], bool], low: fmpq, scale: fmpq, digits: int) -> fmpq | None:
    """Ω only grows with the margin. It is empty at `low`."""
    trials = (round_up(low + scale * fmpq(2) ** exponent, digits) for exponent in _EXPONENTS_TO_TRY)
    high = next(filterfalse(is_empty, trials), None)
    if high is None:
        return None
    for _ in range(4 * digits + _MOST_HALVINGS_NEAR_ZERO):
        # Decimals of a given length crowd towards zero, so halving would never reach it.
        middle = fmpq(0) if low < 0 < high else round_down((low + high) / 2, digits)
        if middle <= low:
            middle = round_up((low + high) / 2, digits)
        if middle >= high:
            return high
        low, high = (middle, high) if is_empty(middle) else (low, middle)
    return None if high else high


def _by_newton(
    lift_at: Callable[[fmpq], Lift], given: Vector, applied: fmpq, digits: int, budget: Budget | None
) -> fmpq:
    """Balls meet when the value q of (SQP) is at least 0.

    With t more on each radius, fixed weights λ have the value q + 2st + t², where s = Σλᵢrᵢ, and so still prove a
    conflict up to the root t = √(s² − q) − s. Going to that root is a Newton step that never overshoots.
    """

    def solve_at(margin: fmpq, proposal: tuple[int, ...]) -> Sqp:
        return solve_sqp(lift_at(margin), budget, proposal=proposal)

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
