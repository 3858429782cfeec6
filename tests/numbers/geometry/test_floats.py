import math
from fractions import Fraction
from importlib.metadata import version

import numpy as np
import pytest

import chebball
from chebball import Balls
from tests.support.families import ranging


@pytest.mark.parametrize(
    "balls",
    [
        *(Balls(*ranging(2, 5, seed)) for seed in range(8)),
        Balls([(10**18 + x, y) for x, y in [(0, 0), (8, 0), (5, 7)]], [6, 6, 6]),
        Balls([["1/3"]], [0]),
        Balls([[0], ["1e-400"]], ["1e-400"] * 2),
    ],
)
def test_the_ball_in_floats_contains_the_intersection_and_is_barely_larger(balls):
    for result in (chebball.solve(balls), chebball.solve(balls, time_limit=0), chebball.relax(balls)):
        center, radius = result.as_floats()
        assert (center.dtype, type(radius)) == (np.float64, float)
        assert chebball.certify(balls, center, radius).encloses
        exact = math.sqrt(result.bounds[1])
        assert radius <= exact + 2 * math.ulp(max(exact, *abs(center)))


def test_a_ball_that_floats_hold_stays_as_it_is():
    center, radius = chebball.solve(Balls([(-3, 1), (3, 1)], [5, 5])).as_floats()
    assert (center.tolist(), radius) == ([0, 1], 4)


def test_what_has_no_floats():
    assert chebball.solve(Balls([[0], [5]], [1, 1])).as_floats() is None
    with pytest.raises(OverflowError):
        chebball.solve(Balls([[0]], [Fraction(10**400)])).as_floats()


def test_the_version():
    assert chebball.__version__ == version("chebball")
