"""Where a picture looks from, and at what scale. This is found exactly, before anything becomes a float."""

from flint import fmpq

from chebball._balls import exact
from chebball._convex.lift import Lift
from chebball._convex.sqp import solve_sqp
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import distance_squared, dot
from chebball._numbers.arithmetic.rationals import Vector, to_vector
from chebball._numbers.real import bounds, lazy, sqrt
from chebball._reporting.subjects import Subject

_ONE = fmpq(1)


def viewpoint(subject: Subject) -> tuple[Vector, Number]:
    """An origin and a squared unit of length that suit what is shown."""
    given = exact(subject.balls)
    if subject.around is not None:
        return to_vector(subject.around.center, "center"), bounds(subject.around.radius_squared, 32)[1] or _ONE
    is_ball_known = subject.is_answer and subject.radius_squared is not None
    size: Number = bounds(subject.radius_squared or 0, 32)[1]
    if is_ball_known and subject.center is not None and (subject.wrong or not given.has_only_balls):
        width = bounds(sqrt(size), 32)[1] / 2**32
        return tuple(lazy(entry).within(width)[0] for entry in subject.center), size
    sqp = solve_sqp(Lift.of_balls(subject.balls))
    if is_ball_known or sqp.value > 0:
        return sqp.center, size if is_ball_known else sqp.value
    # A conflict or a point: show the balls that cause it.
    balls = [row for row in sqp.support if row < len(subject.balls)]
    if given.has_only_balls:
        return sqp.center, 2 * max(distance_squared(given.centers[ball], sqp.center) for ball in balls) or _ONE
    origin = given.centers[balls[0]]
    reaches = [distance_squared(given.centers[ball], origin) for ball in subject.conflict or balls]
    for normal, bound in (given.halfspaces[side] for side in subject.conflict_halfspaces or ()):
        reaches.append((dot(normal, origin) - bound) ** 2 / dot(normal, normal))
    return origin, 2 * max([given.radii_squared[balls[0]], *reaches]) or _ONE
