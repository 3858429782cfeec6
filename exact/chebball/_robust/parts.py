"""One part, exactly: a proof that some balls meet only within B(z, ρ), or a point that they share outside it."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.face import leave_the_optimum
from chebball._convex.lift import Lift
from chebball._convex.relaxations import solve_socp
from chebball._convex.sqp import solve_sqp
from chebball._convex.vertex import Vertex, first_basis
from chebball._corners.walk import walk
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._numbers.real import bounds, sqrt
from chebball._rules.edges import Edges
from chebball._rules.parts import Part
from chebball._rules.weights import Multipliers, Weights

_ROOT_BITS = 32


class Target(NamedTuple):
    """B(z, ρ), which is empty if ρ < 0."""

    center: Vector
    size: fmpq


def prove_part(lift: Lift, radii_squared: Vector, balls: Sequence[int], target: Target, budget: Budget) -> Part | Point:
    """A part among these balls, or a point of their intersection that is not inside the target's sphere."""
    own = lift.among(balls)
    sqp = solve_sqp(own, budget)
    support = [balls[place] for place in sqp.support]
    if sqp.value < 0:
        return Part(support, Weights(range(len(support)), sqp.weights))
    distance = distance_squared(sqp.center, target.center)
    if target.size < 0 or (distance and distance >= target.size):
        return Point.of(sqp.center)
    if not sqp.value:  # the balls share one point, and for multipliers with the sum s, M4 reads (s − 1)ρ ≥ s·distance
        total = target.size / (target.size - distance) if distance else fmpq(1)
        return Part(support, Multipliers(range(len(support)), Point.of([total * weight for weight in sqp.weights])))

    centers, sizes = tuple(map(lift.center, balls)), tuple(radii_squared[ball] for ball in balls)
    optimum = solve_socp(centers, sizes, target.center, budget)
    if optimum.value <= target.size:
        support = [balls[place] for place in optimum.support]
        return Part(support, Multipliers(range(len(support)), optimum.multipliers))
    start = leave_the_optimum(own, optimum, budget)
    if isinstance(start, Point):
        return start
    return _by_edges(Vertex(own, first_basis(own, start)), balls, target, budget)


def _by_edges(first: Vertex, balls: Sequence[int], target: Target, budget: Budget) -> Part | Point:
    """Walk over the vertices above the target. The balls keep their order, since the perturbation depends on it."""
    ball = RationalBall(Point.of(target.center), target.size)
    bases = []
    for vertex, exits in walk(first, budget, ball.is_below):
        if outside := [corner for corner in exits if ball.side(corner) > 0]:
            return max(outside, key=lambda corner: corner.distance_squared(target.center))
        bases.append(vertex.basis)
    places = {old: new for new, old in enumerate(sorted({place for basis in bases for place in basis}))}
    return Part([balls[old] for old in places], Edges([[places[old] for old in basis] for basis in bases]))


def lone_part(lift: Lift, radii_squared: Vector, ball: int, center: Vector) -> tuple[fmpq, Part]:
    """A squared radius about `center` that holds one ball, and its proof. This takes no search.

    With D ≥ |a − z| and R ≥ r, the multiplier 1 + D/R proves the radius D + R.
    """
    squares = distance_squared(lift.center(ball), center), radii_squared[ball]
    distance, radius = (bounds(sqrt(square), _ROOT_BITS)[1] for square in squares)
    radius = max(radius, distance / 2**_ROOT_BITS)
    multiplier = 1 + distance / radius if distance else fmpq(1)
    return (distance + radius) ** 2, Part([ball], Multipliers([0], Point.of([multiplier])))
