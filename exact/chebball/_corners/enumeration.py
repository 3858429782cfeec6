"""The `enumerate` method (§5.1 of the paper): the corners, from every set of n balls.

Each set costs O(n³ + np). The corners alone do not settle the question, so the convex programs decide when they do.
"""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import combinations

from chebball._budget import Budget
from chebball._convex.lift import Lift, Lifted, crossing, is_nonnegative, moved, scaled_gap
from chebball._convex.smallest_ball import Enclosing, smallest_ball
from chebball._convex.sqp import Sqp
from chebball._corners.found import FoundPoints
from chebball._corners.tightness import Tight, decide_tightness
from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.linear import dot, null_vectors, primitive, quotient
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Circumball

MOST_TESTS = 10**8
"""The limit on C(p, n) · p."""


def refuse_if_hopeless(count: int, dimension: int) -> None:
    smaller = min(dimension, count - dimension)
    if smaller > 30 or (smaller > 0 and math.comb(count, smaller) * count > MOST_TESTS):
        logarithm = (math.lgamma(count + 1) - math.lgamma(smaller + 1) - math.lgamma(count - smaller + 1)) / math.log(
            10
        )
        raise InputError(
            f"enumerate is hopeless here: it would test C({count}, {dimension}) sets of balls, "
            f"about 10^{round(logarithm)}, against {count} balls each; use the method walk"
        )


@dataclass
class Listing:
    corners: list[Point] = field(default_factory=list)
    inside_vertices: list[Lifted] = field(default_factory=list)


def _examine_line(lift: Lift, point: Lifted, direction: Lifted, listing: Listing) -> None:
    """Cut the line down to its part in P. Its ends are vertices, and where it meets the paraboloid are corners."""
    slacks, rates = lift.slacks(point), lift.slacks(direction)
    if any(slack < 0 and not rate for slack, rate in zip(slacks, rates)):
        return
    steps = [(quotient(-slack, rate), ball) for ball, (slack, rate) in enumerate(zip(slacks, rates)) if rate]
    first = max((step for step in steps if rates[step[1]] > 0), default=None)
    last = min((step for step in steps if rates[step[1]] < 0), default=None)
    if first is not None and last is not None and first[0] > last[0]:
        return
    limiting = [step[1] for step in (first, last) if step is not None]
    for ball in limiting:
        sign = 1 if rates[ball] < 0 else -1
        vertex = moved(point, direction, sign * slacks[ball], sign * rates[ball])
        if scaled_gap(vertex) > 0:
            listing.inside_vertices.append(tuple(primitive(vertex)))
    root = crossing(point, direction)
    if root.radicand >= 0:
        for candidate in (root, root.conjugate()):
            rational, irrational = candidate.lifted()
            rows = (lift.rows[ball] for ball in limiting)
            if all(is_nonnegative(dot(row, rational), dot(row, irrational), root.radicand) for row in rows):
                listing.corners.append(candidate)


def list_corners(lift: Lift, seen: FoundPoints, budget: Budget) -> Listing:
    listing = Listing()
    for chosen in combinations(lift.rows, lift.dimension):
        budget.check()
        # If the n centers are affinely independent, the n balls are tight on a line: a direction and a point.
        direction, point, *more = null_vectors(chosen)
        if not more and point[-1]:
            known = len(listing.corners)
            _examine_line(lift, point if point[-1] > 0 else [-entry for entry in point], direction, listing)
            seen.add_corners(listing.corners[known:])
    listing.inside_vertices = list(dict.fromkeys(listing.inside_vertices))
    return listing


def enumerated_center(lift: Lift, sqp: Sqp, digits: int, seen: FoundPoints, budget: Budget) -> Enclosing:
    """The smallest ball around the corners if an inside vertex is above it, and otherwise the ball of (SQP)."""
    tight = Enclosing(sqp.ball, [], ())
    listing = list_corners(lift, seen, budget)
    if not listing.corners or not listing.inside_vertices:
        return tight
    enclosing = smallest_ball(listing.corners, sqp.value, digits, budget)
    if isinstance(enclosing.ball, Circumball):
        with suppress(UndecidedError):
            return enclosing if any(map(enclosing.ball.is_below, listing.inside_vertices)) else tight
    # A tight instance has many corners on one sphere, perhaps with too many roots. Rational directions decide then.
    return tight if isinstance(decide_tightness(lift, sqp, seen, budget, listing.corners), Tight) else enclosing
