import json
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chebball
import chebcheck
from chebball._budget import Budget
from chebball._questions.certify import find_verdict
from chebball._questions.claims import Claim, Standard
from chebball.testing import problems
from tests.support.families import ranging

HAIR = Fraction(1, 10**30)
LENS = chebball.Balls([(-3, 0), (3, 0)], [5, 5])
ANCHORS = chebball.Balls([(0, 0), (8, 0), (4, 7)], [6, 6, 6])
APART = chebball.Balls([(0, 0), (5, 0)], [1, 1])


def distance_squared(left, right):
    return sum((Fraction(a) - Fraction(b)) ** 2 for a, b in zip(left, right, strict=True))


def assert_refutes(result, center, radius_squared):
    """In plain fractions, with nothing of chebball's."""
    assert all(
        distance_squared(result.witness, a) <= size for a, size in zip(result.balls.centers, result.balls.radii_squared)
    )
    assert distance_squared(result.witness, center) > radius_squared


def checked(*arguments, **options):
    result = chebball.certify(*arguments, **options)
    assert result.check().as_json()["encloses"] == result.encloses
    return result


# The corners of these are (±3, ±4), and (±1, ±2, ±2).
RECTANGLE = chebball.Balls([(2, 0), (-2, 0), (0, 1), (0, -1)], radii_squared=[41, 41, 34, 34])
BOX = chebball.Balls(np.vstack([np.eye(3, dtype=int), -np.eye(3, dtype=int)]), radii_squared=[12, 14, 14] * 2)
EXACTLY_RIGHT = {
    "lens": (LENS, (0, 0), 4),
    "one ball": (chebball.Balls([(1, 2, 3)], ["1/3"]), (1, 2, 3), Fraction(1, 3)),
    "interval": (chebball.Balls([(0,), (-1,)], [1, "3/2"]), (Fraction(-1, 4),), Fraction(3, 4)),
    "four corners on the circle": (RECTANGLE, (0, 0), 5),
    "eight corners on the sphere": (BOX, (0, 0, 0), 3),
    "a circle of farthest points": (chebball.Balls([(0, 0, -3), (0, 0, 3)], [5, 5]), (0, 0, 0), 4),
}


@pytest.mark.parametrize(("balls", "center", "radius"), EXACTLY_RIGHT.values(), ids=EXACTLY_RIGHT)
def test_the_exact_radius_is_accepted_and_a_hair_either_way_is_not(balls, center, radius):
    right = checked(balls, center, radius, optimal_within=0)
    assert right and right.encloses and right.witness is None and right.empty is False
    assert right.needed_radius == right.optimal_radius == radius and right.center_distance == 0

    short = checked(balls, center, radius - HAIR)
    assert not short and short.encloses is False and short.accepted is False
    assert_refutes(short, center, (radius - HAIR) ** 2)

    long = checked(balls, center, radius + HAIR, optimal_within=0)
    assert (long.encloses, long.near_optimal, long.accepted) == (True, False, False)


@pytest.mark.parametrize("digits", [30, 1000])
def test_an_irrational_radius_is_told_from_its_neighbours(digits):
    center = (4, "2.34")
    lower, upper = chebball.farthest(ANCHORS, center).distance.enclosure(digits + 1)
    assert checked(ANCHORS, center, upper).encloses
    assert_refutes(checked(ANCHORS, center, lower), center, lower**2)


def test_the_tolerance_is_exact_and_leaves_encloses_alone():
    at_the_limit = checked(LENS, (0, 0), "3.2", tolerance="0.25")
    assert (at_the_limit.encloses, at_the_limit.accepted) == (False, True)
    assert_refutes(at_the_limit, (0, 0), Fraction("3.2") ** 2)

    tolerance = Fraction(1, 4) - HAIR
    beyond = checked(LENS, (0, 0), "3.2", tolerance=tolerance)
    assert beyond.accepted is False
    assert_refutes(beyond, (0, 0), (Fraction("3.2") * (1 + tolerance)) ** 2)


def test_optimal_within_is_exact_and_is_about_the_radius():
    assert checked(LENS, (0, 0), 5, optimal_within="0.25")
    assert checked(LENS, (0, 0), 5, optimal_within=Fraction(1, 4) - HAIR).accepted is False
    lower, upper = chebball.solve(ANCHORS).radius.enclosure(60)
    assert checked(ANCHORS, (4, 2), 2 * lower, optimal_within=1)
    assert checked(ANCHORS, (4, 2), 2 * upper, optimal_within=1).accepted is False


def test_a_wrong_center_is_measured():
    result = checked(LENS, (0, 3), radius_squared=49)
    assert (result.accepted, result.needed_radius, result.optimal_radius, result.center_distance) == (True, 7, 4, 3)


def test_witnesses_are_short():
    assert checked(LENS, (0, 1), 5 - HAIR).witness == (0, -4)
    assert all((x * 1000).denominator == 1 for x in checked(ANCHORS, (4, "2.34"), "2.13").witness)


def test_a_single_point_is_its_own_witness():
    touching = chebball.Balls([(0,), (1,)], ["1/3", "2/3"])
    assert checked(touching, [1 / 3], 0).witness == (Fraction(1, 3),)
    assert checked(touching, ["1/3"], 0, optimal_within=0)
    assert checked(touching, ["1/3"], HAIR, optimal_within=10**9).accepted is False


def test_an_empty_intersection_lies_in_every_ball_and_says_so():
    result = checked(APART, (100, 100), 1)
    assert result.accepted and result.encloses and result.empty and "empty=True" in repr(result)
    assert result.needed_radius is result.optimal_radius is result.center_distance is None
    assert checked(APART, (100, 100), 1, optimal_within=1).accepted is False
    assert checked(APART, (100, 100), 0, optimal_within=0)


@settings(max_examples=60)
@given(problems(count=(1, 6)), st.integers(3, 40), st.integers(-3, 3))
@pytest.mark.filterwarnings("ignore:the ball is accepted only because")
def test_both_sides_of_the_needed_radius_on_nasty_problems(balls, digits, shift):
    optimum = chebball.solve(balls)
    if optimum.status == "empty":
        assert checked(balls, balls.centers[0], 0).empty
        return
    center = [x.enclosure(digits)[0] + shift * optimum.radius.enclosure(1)[0] for x in optimum.center]
    lower, upper = chebball.farthest(balls, center).distance.enclosure(digits)
    enough = checked(balls, center, upper)
    assert enough.encloses and enough.optimal_radius <= enough.needed_radius <= upper
    if lower:
        assert_refutes(checked(balls, center, lower * (1 - HAIR)), center, (lower * (1 - HAIR)) ** 2)


def test_a_forged_verdict_fails_the_checker():
    certificate = json.loads(json.dumps(checked(ANCHORS, (4, "2.34"), "2.13").certificate))
    assert chebcheck.check(certificate | {"encloses": True, "witness": None}).condition == "N1"
    assert chebcheck.check(certificate | {"witness": [4, 2]}).condition == "N2"


def test_results_of_chebball_and_arrays_are_claims_too():
    solved = chebball.solve(LENS)
    assert checked(LENS, solved.center, solved.radius, optimal_within=0)
    assert pickle.loads(pickle.dumps(checked(LENS, np.zeros(2), np.float32(4)))).needed_radius == 4


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ({"radius": float("nan")}, "the radius: nan is not a finite number"),
        ({"radius": float("inf")}, "not a finite number"),
        ({"radius": -1}, "the radius is negative"),
        ({"radius_squared": -1}, "the squared radius is negative"),
        ({}, "either the radius or the squared radius"),
        ({"radius": 1, "radius_squared": 1}, "either the radius or the squared radius"),
        ({"radius": 1, "center": (0, np.nan)}, "the center: nan"),
        ({"radius": 1, "center": (0, 0, 0)}, "has 3 coordinates"),
        ({"radius": 1, "tolerance": -1e-9}, "the tolerance is negative"),
        ({"radius": 1, "optimal_within": -1}, "is negative"),
        ({"radius": "pi"}, "not a number"),
    ],
)
def test_bad_claims_are_bad_input(claim, message):
    with pytest.raises(chebball.InputError, match=message):
        chebball.certify(LENS, **{"center": (0, 0), **claim})


class TestWithoutTime:
    """A limit of zero leaves time for the convex programs and for no walk."""

    balls = chebball.Balls(*ranging(5, 20, 1))
    center = (-23, 11, 40, 7, 0)

    def certify(self, radius, **options):
        return checked(self.balls, self.center, radius, time_limit=0, **options)

    def test_a_generous_ball_is_confirmed_and_a_tiny_one_refuted(self):
        generous, tiny = self.certify(10**4), self.certify(1)
        assert (generous.accepted, tiny.accepted) == (True, False)
        assert_refutes(tiny, self.center, 1)
        assert generous.limit == "time" and generous.optimal_radius is generous.center_distance is None

    def test_a_close_call_is_left_open(self):
        balls = self.balls
        optimum = chebball.solve(balls)
        center = [float(x) for x in optimum.center]
        result = checked(balls, center, float(optimum.radius) * 1.001, time_limit=0)
        assert result.encloses is result.accepted is result.witness is result.needed_radius is None
        assert not result and result.farthest.bounds[0] <= chebball.farthest(balls, center).distance_squared

    def test_bounds_on_the_optimum_can_decide_optimality(self):
        assert self.certify(10**4, optimal_within=1).accepted is False
        assert self.certify(10**4, optimal_within=10**9).accepted is True


class TestTheOrderOfWork:
    @staticmethod
    def with_time_for(questions, radius, optimal_within):
        budgets = iter([*(Budget() for _ in range(questions)), Budget(time_limit=0)])
        claim, standard = Claim.read(2, (4, "2.34"), radius), Standard.read(0, optimal_within)
        result = find_verdict(ANCHORS, claim, standard, Budget(), lambda question: question(next(budgets)).result)
        result.check()
        return result

    def test_the_enclosure_comes_before_the_optimum(self):
        result = self.with_time_for(1, "2.14", None)
        assert result.accepted and result.optimal_radius is None

    @pytest.mark.parametrize(("excess", "accepted"), [("0.9", True), ("0.8", False)])
    def test_the_optimum_comes_first_when_only_it_is_missing(self, excess, accepted):
        result = self.with_time_for(2, 4, excess)  # the first ends at once, with the relaxation's bound
        assert (result.accepted, result.needed_radius, result.limit) == (accepted, None, "time")

    def test_a_refutation_survives_falling_back_on_bounds(self):
        def fall_back(question):
            return question(Budget()).retreat("time")

        result = find_verdict(ANCHORS, Claim.read(2, (4, "2.34"), "2.132"), Standard.read(0, None), Budget(), fall_back)
        assert result.accepted is False and result.needed_radius is None
        assert "edges" not in json.dumps(result.certificate) and result.check()
