"""Short points that refute a claim."""

from collections.abc import Callable, Iterator

from flint import fmpq

from chebball._balls import Balls
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._corners.findings import Empty, OnePoint
from chebball._corners.region import Region, interior_points
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.rounding import TEN, last_place, on_grid
from chebball._numbers.geometry.point import Point


def _growing() -> Iterator[int]:
    """0, 1, 2, and in the end by a constant factor, so that thousands of places take few steps."""
    value = 0
    while True:
        yield value
        value += 1 + value // 32


def _short_point_near(region: Region, point: Point, is_wanted: Callable[[Vector], bool]) -> Point:
    """A decimal point of Ω from a wanted one, if the interior comes near that. The wanted points are an open set."""
    lift = region.lift
    interior = next(filter(is_wanted, interior_points(lift, point, region.exponent)), None)
    if interior is None:
        return point.reduced()
    # Rounding the point itself often gives a shorter one. Rounding the interior point is sure to end.
    shift = 64 - region.exponent
    copy = point.rational_copy(shift)
    units = (last_place(fmpq(2) ** region.exponent, 1) / TEN**places for places in _growing())
    rounded = (tuple(on_grid(x, unit) for x in candidate) for unit in units for candidate in (copy, interior))
    return next(filter(lift.contains, map(Point.of, filter(is_wanted, rounded))))


def find_witness(balls: Balls, outside: Point, center: Vector, radius_squared: Number) -> Point:
    """A point of Ω outside the ball, from one that may be irrational. It is decimal if Ω has an interior there."""
    region = Region(Lift.of_balls(balls), Budget())
    if region.by_weights() is not None:
        return outside.reduced()
    return _short_point_near(region, outside, lambda point: distance_squared(point, center) > radius_squared)


def find_common_point(region: Region) -> Point | Empty:
    """A point of Ω, or the proof that it has none."""
    found = region.by_weights() or region.first_points
    if isinstance(found, Empty | OnePoint):
        return found.point if isinstance(found, OnePoint) else found
    return _short_point_near(region, found[0] if region.interior is None else Point.of(region.interior), lambda _: True)
