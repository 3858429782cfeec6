"""Problems with holes and half-spaces."""

import json
from pathlib import Path

from hypothesis import strategies as st

from chebball import Balls
from tests.support import families

REGIONS = {case["name"]: case for case in json.loads(Path(__file__).with_name("regions.json").read_text())}


def region(name):
    problem = dict(REGIONS[name]["problem"])
    sides = problem.pop("halfspaces", None)
    return Balls(problem.pop("centers"), **problem, halfspaces=sides and (sides["A"], sides["b"]))


def rings(dimension, count, seed=1, **others):
    centers, radii, inner = families.rings(dimension, count, seed)
    return Balls(centers, radii, inner_radii=inner, **others)


@st.composite
def small_regions(draw, most_dimensions=3, least_balls=1):
    """Most rows pass through or near one lattice point, so ties, exact ranges and equalities are common."""
    n = draw(st.integers(1, most_dimensions))
    vectors, room = st.tuples(*[st.integers(-3, 3)] * n), st.sampled_from([0, 0, 1, 3, 8, -1])
    target, centers = draw(vectors), draw(st.lists(vectors, min_size=least_balls, max_size=4))
    distances = [sum((a - x) ** 2 for a, x in zip(center, target)) for center in centers]
    outer = [max(0, distance + draw(room)) for distance in distances]
    inner = [min(size, max(0, distance - draw(room | st.just(99)))) for distance, size in zip(distances, outer)]
    normals = draw(st.lists(vectors.filter(any), max_size=3))
    normals += [tuple(-a for a in normal) for normal in normals[: draw(st.integers(0, 1))]]
    bounds = [sum(a * x for a, x in zip(normal, target)) + draw(room) for normal in normals]
    return Balls(centers, radii_squared=outer, inner_radii_squared=inner, halfspaces=(normals, bounds))
