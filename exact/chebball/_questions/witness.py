"""Short rational points that refute a claim."""

from collections.abc import Callable, Iterator

from flint import fmpq

from chebball._balls import Balls
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._corners.found import pulled_inside
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.intervals import precisions
from chebball._numbers.arithmetic.linear import absolute, distance_squared, log2, subtract
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.rounding import TEN, last_place, on_grid
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import bounds


def _growing() -> Iterator[int]:
    """0, 1, 2, and in the end by a constant factor, so that thousands of places take few steps."""
    value = 0
    while True:
        yield value
        value += 1 + value // 32


def _rational_copies(lift: Lift, interior: Vector, depth: Number, point: Point) -> Iterator[Vector]:
    """Points of Ω that tend to the given one. The error of a copy shrinks faster than the pull that makes up for it."""
    for bits in precisions():
        shift = 2 * bits - log2(depth) // 2
        yield pulled_inside(lift, interior, [entry / fmpq(2) ** shift for entry in point.fixed_point(shift)], bits)


def _shortest(candidates: list[Vector], size: Number, is_witness: Callable[[Vector], bool]) -> Vector:
    """Round to ever more decimal places. This ends if a candidate has only witnesses around it."""
    units = (last_place(bounds(size, 8)[0], 1) / TEN**places for places in _growing())
    rounded = (tuple(on_grid(x, unit) for x in candidate) for unit in units for candidate in candidates)
    return next(filter(is_witness, rounded))


def find_witness(balls: Balls, outside: Point, center: Vector, radius_squared: Number) -> Vector:
    """A point of Ω outside the ball, from one that may be irrational. It is decimal unless Ω is a single point."""
    lift = Lift.of_balls(balls)
    sqp = solve_sqp(lift)
    if not sqp.value:
        return sqp.center

    def is_outside(point: Vector) -> bool:
        return distance_squared(point, center) > radius_squared

    extreme = next(filter(is_outside, _rational_copies(lift, sqp.center, sqp.value, outside)))
    inward = subtract(sqp.center, extreme)
    retreats = (tuple(x + step / 2 ** (halvings + 1) for x, step in zip(extreme, inward)) for halvings in _growing())
    interior = next(filter(is_outside, retreats))
    size = max(map(absolute, inward)) or fmpq(1)
    return _shortest([extreme, interior], size, lambda point: is_outside(point) and lift.contains(Point.of(point)))


def find_common_point(balls: Balls, sqp: Sqp) -> Vector:
    """A point of Ω, given that q ≥ 0."""
    if not sqp.value:
        return sqp.center
    lift = Lift.of_balls(balls)
    return _shortest([sqp.center], fmpq(2) ** (log2(sqp.value) // 2), lambda point: lift.contains(Point.of(point)))
