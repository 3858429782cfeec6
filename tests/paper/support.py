"""Seeded instances for the paper's statements, and exact arithmetic on results."""

import random
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from flint import fmpq

import chebball
from chebball._budget import Budget
from chebball._corners.enumeration import list_corners
from chebball._corners.found import FoundPoints
from chebball._corners.objectives import FreeCenter
from chebball._corners.region import Region
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.real import lazy
from tests.support.instances import lift_of

# Example 5 of the paper: x² + x − 4 ≤ 0 and x² − x ≤ 0.
EXAMPLE_A, EXAMPLE_B = [["-1/2"], ["1/2"]], [-4, 0]
EXAMPLE = chebball.Balls(EXAMPLE_A, radii_squared=["17/4", "1/4"])
LENS = chebball.Balls([(3, 0), (-3, 0)], radii=[5, 5])
THREE = chebball.Balls([(0, 0), (8, 0), (4, 7)], radii=[6, 6, 6])
TOUCHING = chebball.Balls([(0, 0), (5, 0)], radii=[2, 3])
APART = chebball.Balls([(0, 0), (6, 0)], radii=[2, 3])


def exact(value):
    """A sum of square roots, which adds, multiplies and compares exactly."""
    if isinstance(value, Surd):
        return value
    return lazy(value).expand() if isinstance(value, chebball.Real) else Surd.of(to_rational(value))


def inner(left, right):
    return sum((exact(a) * exact(b) for a, b in zip(left, right, strict=True)), Surd())


def minus(left, right):
    return [exact(a) - exact(b) for a, b in zip(left, right, strict=True)]


def apart(left, right):
    """The squared distance."""
    return inner(minus(left, right), minus(left, right))


def mean(weights, balls):
    return [inner(weights, axis) for axis in zip(*balls.centers)]


def is_convex(weights):
    return min(weights) >= 0 and inner(weights, [1] * len(weights)) == 1


def slacks(balls, x):
    return [exact(size) - apart(center, x) for center, size in zip(balls.centers, balls.radii_squared)]


def meets_ratio(gain, gamma_squared, possible):
    """gain ≥ ((1 − γ)/(√2 + γ))²·possible, for a rational γ²."""
    gamma = Surd.sqrt(exact(gamma_squared).rational_part)
    below = Surd.sqrt(fmpq(2)) + gamma
    return gain * below * below >= (1 - gamma) * (1 - gamma) * possible


def random_balls(rng):
    """Small integers, so that ties are common, and 0 is an interior point."""
    dimension, size = rng.randint(1, 4), rng.choice([1, 2, 9])
    count = rng.randint(1, dimension + 4)
    centers = [[rng.randint(-size, size) for _ in range(dimension)] for _ in range(count)]
    if rng.random() < 0.1:  # every sphere passes through one point, which is what case (a) needs
        return chebball.Balls(centers, radii_squared=[sum((x - 3 * size) ** 2 for x in a) for a in centers])
    room = rng.choice([1, size * size, 6 * size * size])
    return chebball.Balls(centers, radii_squared=[sum(x * x for x in a) + rng.randint(1, room) for a in centers])


def random_point(rng, balls):
    """Mostly in the hull of the centers, and often on its boundary."""
    weights = [rng.choice([0, 1, 1, 3]) for _ in range(len(balls))]
    if not any(weights) or rng.random() < 0.2:
        return [Fraction(rng.randint(-9, 9), 2) for _ in range(balls.dimension)]
    return [sum(w * x for w, x in zip(weights, axis)) / sum(weights) for axis in zip(*balls.centers)]


class Query(NamedTuple):
    balls: chebball.Balls
    z: list[Fraction]
    relaxed: chebball.RelaxationResult
    farthest: chebball.FarthestResult

    @property
    def truth(self):
        return self.farthest.distance_squared


@cache
def queries():
    rng, found = random.Random("queries"), []
    for _ in range(250):
        z = random_point(rng, balls := random_balls(rng))
        found.append(Query(balls, z, chebball.relax(balls, z), chebball.farthest(balls, z)))
    return found


@cache
def centers():
    """(balls, their relaxation, their smallest ball)."""
    rng = random.Random("centers")
    return [(balls := random_balls(rng), chebball.relax(balls), chebball.solve(balls)) for _ in range(150)]


def some(items, least=5):
    """The items, which must be enough for a statement about them to mean something."""
    listed = list(items)
    assert len(listed) >= least
    return listed


def corners(balls):
    lift = lift_of(balls)
    return list_corners(lift, FoundPoints(Region(lift, Budget()), FreeCenter()), Budget()).corners
