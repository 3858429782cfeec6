"""(SQP) for many rational points, or for points that are nearly on one sphere.

Floats choose the points to work on and the support to start from. The exact method decides.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from flint import fmpq

from chebball._budget import Budget
from chebball._convex.float_sqp import propose_ball, propose_weights
from chebball._convex.frame import Floats, Frame, squared_lengths
from chebball._convex.lift import Lift, lifted
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._numbers.arithmetic.doubles import Doubles
from chebball._numbers.arithmetic.linear import distance_squared, log2, quotient
from chebball._numbers.arithmetic.rationals import Rationals, Vector, rationals, to_rational
from chebball._numbers.real import bounds, sqrt

_ZERO = fmpq(0)
_NEAR = 2.0**-30
"""A share of the squared radius that is far above the rounding errors of a sum of 100,000 squares, 2⁻³⁵."""
_MAGNIFIED = 2.0**-20
"""The share that a near tie is blown up to: small enough to keep its support, and with 30 good bits in a double."""
_SMALLEST_SQUARE = fmpq(2) ** -900  # above it, what underflow loses is far less than the share _NEAR
_LARGEST_SQUARE = fmpq(2) ** 900


def _nearly_farthest(points: Floats, center: Floats) -> list[int]:
    """The list is empty where floats overflow."""
    distances = squared_lengths(points - center)
    places: list[int] = np.flatnonzero(distances > distances.max() * (1 - _NEAR)).tolist()
    return places


def _magnified_support(lift: Lift, centers: Floats, near: Vector, unit: fmpq, budget: Budget) -> list[int] | None:
    """The support of points that floats see on one sphere about `near`. `centers` are measured from there in `unit`s.

    The exact slacks at `near` differ by a hair. On that scale the program is linear, since the term |x|² vanishes
    beside the others. So the differences may be multiplied until floats see them, and the same points are optimal.
    """
    anchor = lifted(near, _ZERO)
    slacks = rationals([quotient(slack, -row[-2] * anchor[-1]) for slack, row in zip(lift.slacks(anchor), lift.rows)])
    least, most = min(slacks), max(slacks)
    if least == most:
        return None
    size = _MAGNIFIED * float(-least / (unit * unit))
    offsets = np.array([float((slack - least) / (most - least)) * size for slack in slacks])
    return propose_weights(centers, offsets, budget)[0]


def _propose_support(lift: Lift, budget: Budget) -> list[int]:
    first = lift.center(0)
    others = (distance_squared(first, lift.center(point)) for point in reversed(range(len(lift))))
    frame = Frame(lift, first, log2(next(filter(None, others), _ZERO)) // 2)
    support, weights = propose_weights(frame.centers, frame.offsets, budget)
    with np.errstate(all="ignore"):
        center = np.array(weights) @ frame.centers[support]
        near = _nearly_farthest(frame.centers, center)
    if len(near) <= len(support) or not np.isfinite(frame.offsets).all():
        return support
    finer = _magnified_support(
        lift.among(near), frame.centers[near] - center, frame.exactly(center), frame.unit, budget
    )
    return support if finer is None else [near[place] for place in finer]


def around_points(points: Sequence[tuple[int, ...] | Vector], budget: Budget) -> Sqp:
    lift = Lift.of(points, [_ZERO] * len(points))
    return solve_sqp(lift, budget, proposal=_propose_support(lift, budget))


def not_surely_within(points: Doubles, center: Vector, radius_squared: fmpq) -> list[int]:
    """All the points that are outside the ball or on its sphere, and some that are barely within.

    With ĉ the center in doubles, a point a is within if |a − ĉ| < r − |ĉ − c|. Doubles give |a − ĉ|² with a relative
    error below (n + 2)·2⁻⁵², as each difference is rounded once and nothing cancels later. An overflow fails the test.
    """
    everything = list(range(len(points)))
    if not _SMALLEST_SQUARE < radius_squared < _LARGEST_SQUARE:
        return everything
    try:
        rounded = list(map(float, center))
    except OverflowError:
        return everything
    move = distance_squared(center, tuple(map(to_rational, rounded)))
    room = bounds(sqrt(radius_squared), 64)[0] - bounds(sqrt(move), 64)[1]
    if room <= 0 or room * room < _SMALLEST_SQUARE:
        return everything
    with np.errstate(over="ignore", under="ignore"):
        is_within = squared_lengths(points.array - rounded) < float(room * room) * (1 - _NEAR)
    doubtful: list[int] = np.flatnonzero(~is_within).tolist()
    return doubtful


def around_doubles(points: Doubles, budget: Budget) -> Sqp:
    """Only the points that may be on the sphere become rationals."""
    with np.errstate(all="ignore"):
        support, weights = propose_ball(points.array, budget)
        chosen = sorted({*support, *_nearly_farthest(points.array, np.array(weights) @ points.array[support])})
    while True:
        sqp = around_points([points[place] for place in chosen], budget)
        (radius_squared,) = rationals([-sqp.value])
        wanted = sorted({*chosen, *not_surely_within(points, sqp.center, radius_squared)})
        if wanted == chosen:
            return Sqp(tuple(chosen[place] for place in sqp.support), sqp.weights, sqp.anchor)
        chosen = wanted


def may_be_farthest(points: Doubles, center: Rationals) -> list[int]:
    """The places, in order, of all the points that are farthest from the center, and of some that nearly are."""
    with suppress(OverflowError), np.errstate(all="ignore"):
        guess = int(squared_lengths(points.array - list(map(float, center))).argmax())
        return not_surely_within(points, center, distance_squared(rationals(points[guess]), center))
    return list(range(len(points)))
