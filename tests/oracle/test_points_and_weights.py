from fractions import Fraction

import numpy as np
import pytest
import sympy

import chebball
from tests.support import peers
from tests.support.families import ranging

LENS = chebball.Balls([(-3, 0), (3, 0)], [5, 5])
ANCHORS = chebball.Balls([(0, 0), (8, 0), (4, 7)], [6, 6, 6])
APART = chebball.Balls([(0, 0), (5, 0)], [1, 1])


def test_either_of_two_farthest_points_is_optimal():
    for point in [(0, 4), (0, -4)]:
        result = chebball.certify_farthest(LENS, (0, 0), point)
        assert result and result.feasible and result.violation == 0 and result.gap == (0, 0) and result.check()


def test_a_feasible_point_has_its_exact_gap():
    result = chebball.certify_farthest(LENS, (0, 1), (0, 4))
    assert (result.feasible, result.optimal, result.distance_squared, result.gap) == (True, False, 9, (16, 16))


def test_an_infeasible_point_names_the_ball_that_it_misses_most():
    result = chebball.certify_farthest(LENS, (0, 0), (-1, 5))
    assert (result.feasible, result.optimal, result.violated, result.gap) == (False, False, 1, (-10, -10))
    assert sympy.sympify(result.violation) == sympy.sqrt(41) - 5


def test_a_hair_outside_is_infeasible():
    result = chebball.certify_farthest(LENS, (0, 0), (2 + Fraction(1, 10**40), 0))
    assert result.violation == Fraction(1, 10**40) and result.violated == 0


def test_no_point_of_an_empty_intersection_is_feasible():
    result = chebball.certify_farthest(APART, (0, 0), (1, 0))
    assert (result.feasible, result.optimal, result.gap, result.violation) == (False, False, None, 3)
    assert chebball.certify_farthest(chebball.Balls([(0, 0)], [0]), (0, 0), (3, 4)).violation == 5


def test_without_time_the_gap_is_bounded():
    true_gap = chebball.certify_farthest(ANCHORS, (4, 2), (4, "4.47")).gap[0]
    result = chebball.certify_farthest(ANCHORS, (4, 2), (4, "4.47"), time_limit=0)
    assert result.optimal is None and result.check()
    assert 0 == result.gap[0] < true_gap < result.gap[1]


def test_optimal_weights():
    result = chebball.certify_weights(LENS, [0.5, 0.5])
    assert result and result.value == result.optimal_value == 16 and result.center == (0, 0) and result.check()


def test_feasible_weights_have_their_exact_gap():
    result = chebball.certify_weights(LENS, ["1/3", "2/3"])
    assert (result.feasible, result.optimal, result.center, result.value, result.gap) == (True, False, (1, 0), 17, 1)


@pytest.mark.parametrize(("weights", "violation", "repaired"), [([1, 1], 1, (0.5, 0.5)), ([1.25, -0.25], 0.25, (1, 0))])
def test_infeasible_weights_are_measured_and_repaired(weights, violation, repaired):
    result = chebball.certify_weights(LENS, weights)
    assert not result and not result.feasible and result.violation == violation and result.weights == repaired
    assert result.check()


def test_weights_can_prove_emptiness():
    result = chebball.certify_weights(APART, [0.25, 0.75])
    assert result.optimal_value < result.value < 0 and result.check().as_json()["status"] == "empty"


@pytest.mark.parametrize(
    ("weights", "message"), [([1], "2 balls but 1 weights"), ([0, -1], "no weight is positive"), ([1, np.nan], "nan")]
)
def test_bad_weights_are_bad_input(weights, message):
    with pytest.raises(chebball.InputError, match=message):
        chebball.certify_weights(LENS, weights)


def test_real_solvers_come_close():
    centers, radii = ranging(3, 8, 1)
    balls, squares = chebball.Balls(centers, radii), np.square(radii)
    weighted = chebball.certify_weights(balls, peers.clarabel_sqp(centers, squares).weights)
    assert weighted.violation < 1e-15 and 0 < weighted.gap < 1e-6 * float(weighted.value) and weighted.check()
    far = chebball.certify_farthest(balls, (1, 2, 3), peers.scip_farthest(centers, squares, (1, 2, 3)).point)
    assert far.violation < 1e-3 and abs(float(far.gap[0])) < 1e-5 * float(far.distance_squared)
