"""One part, exactly: a proof that some balls meet only within B(z, ρ), or a point that they share outside it."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._corners.goal import Goal
from chebball._corners.search import decide
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import bounds, sqrt
from chebball._rules.edges import Edges, Void
from chebball._rules.parts import Part
from chebball._rules.weights import Multipliers, Weights

_ROOT_BITS = 32


class Target(NamedTuple):
    """B(z, ρ), which is empty if ρ < 0."""

    center: Vector
    size: fmpq


def prove_part(lift: Lift, rows: Sequence[int], target: Target, budget: Budget, goal: Goal) -> Part | Point:
    """A part among these rows, or a point that they share and that is not inside the target's sphere.

    The part keeps only the rows that its proof names, since each has a subtree.
    """
    match found := decide(lift.among(rows), *target, budget, goal):
        case Point():
            return found
        case Weights(named, values):
            return Part([rows[place] for place in named], Weights(range(len(named)), values))
        case Multipliers(named, factors):
            return Part([rows[place] for place in named], Multipliers(range(len(named)), factors))
        case Edges(bases):  # the rows keep their order, since the perturbation depends on it
            places = {old: new for new, old in enumerate(sorted({place for basis in bases for place in basis}))}
            rule = Void if target.size < 0 else Edges
            return Part([rows[old] for old in places], rule([[places[old] for old in basis] for basis in bases]))
    return Part(rows, found)


def lone_part(lift: Lift, ball: int, center: Vector) -> tuple[fmpq, Part]:
    """A squared radius about `center` that holds one ball, and its proof. This takes no search.

    With D ≥ |a − z| and R ≥ r, the multiplier 1 + D/R proves the radius D + R.
    """
    squares = distance_squared(lift.center(ball), center), lift.radius_squared(ball)
    distance, radius = (bounds(sqrt(square), _ROOT_BITS)[1] for square in squares)
    radius = max(radius, distance / 2**_ROOT_BITS)
    multiplier = 1 + distance / radius if distance else fmpq(1)
    return (distance + radius) ** 2, Part([ball], Multipliers([0], Point.of([multiplier])))
