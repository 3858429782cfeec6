"""The forms in which the checker saves work on long vectors, against the plain formulas of the specification."""

import random
from fractions import Fraction

import pytest

from chebcheck import _limits
from chebcheck._numbers.surds import Surd, square_root
from chebcheck._numbers.vectors import dot
from chebcheck._reading.nodes import Node
from chebcheck._regions.problem import Problem
from chebcheck._regions.rows import Sphere
from chebcheck._regions.targets import StatedBall
from chebcheck._rules import multipliers as _multipliers


@pytest.fixture(autouse=True)
def budget():
    with _limits.budget():
        yield


def fractions(rng, count, size=6):
    return [Fraction(rng.randint(-size, size), rng.randint(1, 3)) for _ in range(count)]


def surd(fraction):
    return Surd({0: fraction.numerator}, fraction.denominator)


def test_a_point_of_a_sphere_is_in_a_ball_as_its_distance_says():
    rng, held = random.Random(0), 0
    for _ in range(600):
        a, z, d = (fractions(rng, 2, 2) for _ in range(3))
        size, rho = (abs(entry) + Fraction(1, 4) for entry in fractions(rng, 2))
        if not any(d):
            continue
        ratio = rho / dot(d, d)
        step = square_root(ratio.numerator * ratio.denominator) * Surd({0: 1}, ratio.denominator)
        offset = [step * surd(along) + surd(start - center) for along, start, center in zip(d, z, a)]
        inside = (dot(offset, offset) - surd(size)).sign() <= 0
        sphere = Sphere(
            Problem(Node({"centers": [a], "radii_squared": [size]}, "")),
            Node(z, "").rationals(),
            Node(rho, "").rational(),
        )
        assert sphere.first_without(Node(d, "").rationals()) == (None if inside else 0)
        held += inside
    assert 100 < held < 500


def test_the_numbers_of_the_multiplier_rule(monkeypatch):
    rng, seen = random.Random(0), []
    for name in ("m1_nonnegative", "m2_convex", "m3_room_left", "m4_discriminant"):
        monkeypatch.setattr(_multipliers, name, lambda *arguments: seen.append(arguments))
    for _ in range(20):
        centers, z, sizes = [fractions(rng, 3) for _ in range(2)], fractions(rng, 3), list(map(abs, fractions(rng, 2)))
        values = {"base": fractions(rng, 2), "step": fractions(rng, 2), "radicand": 5}
        problem = Problem(Node({"centers": centers, "radii_squared": sizes}, ""))
        rule = _multipliers.Multipliers(Node({"rule": "", "balls": [0, 1], "values": values}, ""), problem)
        rule.prove(StatedBall(Node(z, "").rationals(), square_root(3)))
        weights, offsets = rule.values.entries(), [[a - b for a, b in zip(center, z)] for center in centers]
        g = [dot(weights, map(surd, axis)) for axis in zip(*offsets)]
        t = square_root(3) - dot(weights, (surd(size - dot(u, u)) for size, u in zip(sizes, offsets)))
        assert [(a - b).sign() for a, b in zip(seen[-1], (sum(weights) - 1, t, dot(g, g)))] == [0, 0, 0]
