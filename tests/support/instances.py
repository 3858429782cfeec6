"""Problems that several test files use."""

import json
import random
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
from flint import fmpq_mat
from hypothesis import strategies as st

import chebball
from chebball._convex.lift import Lift
from chebball._convex.vertex import Vertex
from chebball.testing import problems
from tests.support import families

CASES = {case["name"]: case for case in json.loads(Path(__file__).with_name("cases.json").read_text())}


def case(name):
    return chebball.Balls(CASES[name]["centers"], radii_squared=CASES[name]["radii_squared"])


def ranging(dimension, count, seed=1):
    return chebball.Balls(*families.ranging(dimension, count, seed))


def mirrored(dimension):
    """A nearly regular prism. Its corners come in mirrored pairs, all on the optimal sphere, with n unrelated roots."""
    rng, across = random.Random(dimension), range(dimension - 1)
    last = round(100 * (1 - dimension**0.5) / (dimension - 1))
    simplex = [*([100 * (axis == k) for axis in across] for k in across), [last for _ in across]]
    middle = [sum(axis) // dimension for axis in zip(*simplex)]
    centers = [*([0, *corner] for corner in simplex), [95, *middle], [-95, *middle]]
    return chebball.Balls(centers, radii_squared=[*(10000 + rng.randint(0, 20) for _ in simplex), 10000, 10000])


def in_floats(balls):
    return np.array(balls.centers, dtype=float), np.array(balls.radii_squared, dtype=float)


def lift_of(balls):
    return Lift.of_balls(balls)


def vertices_of(lift):
    for basis in combinations(range(len(lift)), lift.dimension + 1):
        if fmpq_mat([lift.rows[ball][:-1] for ball in basis]).det():
            yield Vertex(lift, basis)


def methods_for(balls):
    return ["walk", "enumerate", *(["planar"] if balls.dimension == 2 else [])]


@st.composite
def lattice_problems(draw, largest_dimension=5):
    """Tiny integers, with nearly equal slack at the origin: vertices, corners and distances tie all the time."""
    dimension = draw(st.integers(1, largest_dimension))
    center = st.lists(st.integers(-2, 2), min_size=dimension, max_size=dimension)
    centers = draw(st.lists(center, min_size=dimension + 1, max_size=dimension + 3))
    # Opposite centers surround the origin, which makes loose instances common.
    centers += [[-x for x in center] for center in centers[: draw(st.integers(0, 4))]]
    hair = Fraction(1, 10**30)
    slack = st.sampled_from([1, 1, 1, 2, 3, 1 + hair, 1 - hair])
    return chebball.Balls(centers, radii_squared=[sum(x * x for x in center) + draw(slack) for center in centers])


def small_problems():
    return st.one_of(problems(dimension=(1, 5), count=(1, 9)), lattice_problems())


def points_for(balls):
    """Query points, most of them in the hull of the centers, where the question is hard."""
    centers = balls.centers

    def mean(weights):
        return [sum(w * center[axis] for w, center in zip(weights, centers)) / sum(weights) for axis in axes]

    axes = range(balls.dimension)
    means = st.lists(st.integers(0, 3), min_size=len(balls), max_size=len(balls)).filter(any).map(mean)
    return st.one_of(means, means, st.tuples(*(st.integers(-9, 9) for _ in axes)))
