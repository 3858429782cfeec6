"""The ball around the points that lie in all but K balls, against brute force over the sets of wrong balls."""

import csv
import itertools
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chebball
from chebball._budget import Budget
from chebball._corners.goal import Goal
from chebball._questions.solve import find_position, read_wrong
from chebball._robust import proposals, search
from tests.support import families
from tests.support.budgets import Countdown
from tests.support.instances import lattice_problems, ranging

GAP = Fraction(1, 10**9)


def solve(balls, wrong, gap=None, budget=None):
    result = find_position(balls, "auto", budget or Budget(), 20, Goal.read(gap), wrong).result
    said = result.check().as_json()
    assert (said["claim"], said["wrong"], said["status"]) == ("robust_center", wrong, result.status)
    assert tuple(said.get("wrong_balls") or ()) == result.wrong_balls
    return result


def assert_within(result, gap):
    lower, upper = (bound.as_fraction() for bound in result.bounds)
    assert (result.status, result.limit) == ("bounded", "gap")
    assert lower <= upper <= lower * (1 + gap) ** 2


def farthest_by_brute_force(balls, wrong, point):
    """The greatest squared distance over each intersection of all but K balls that has a point."""
    for kept in itertools.combinations(zip(balls.centers, balls.radii_squared), len(balls) - wrong):
        centers, sizes = zip(*kept)
        found = chebball.farthest(chebball.Balls(centers, radii_squared=sizes), point)
        if found.status != "empty":
            yield found.distance_squared


@st.composite
def small_integer_problems(draw):
    """Zero radii, repeated balls, tangencies and conflicts are all common."""
    center = st.tuples(*[st.integers(-3, 3)] * draw(st.integers(1, 3)))
    return chebball.Balls(*zip(*draw(st.lists(st.tuples(center, st.integers(0, 5)), min_size=2, max_size=6))))


@settings(max_examples=80)
@given(small_integer_problems() | lattice_problems(3), st.integers(1, 2))
def test_the_ball_is_that_of_brute_force(balls, wrong):
    wrong = min(wrong, len(balls) - 1)
    result = solve(balls, wrong)
    distances = list(farthest_by_brute_force(balls, wrong, result.center or balls.centers[0]))
    assert (result.status == "empty") == (not distances)
    if distances:
        assert_within(result, GAP)
        assert result.bounds[0] <= max(distances) <= result.radius_squared


@settings(max_examples=15)
@given(small_integer_problems())
def test_the_search_is_complete_without_floats(balls):
    expected = solve(balls, 1)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(proposals, "_MOST_ENTRIES", 0)
        result = solve(balls, 1, gap="1e-4")
    assert result.status == expected.status
    if result.status == "bounded":
        assert_within(result, Fraction(1, 10**4))
        assert result.bounds[0] <= expected.bounds[1] and expected.bounds[0] <= result.bounds[1]


def test_one_short_range_no_longer_decides():
    balls = chebball.Balls([[0, 0], [2400, 0], [-1800, 1200]], [4742, 5400, 1078])
    assert chebball.solve(balls).radius == 1078
    assert float(solve(balls, 1).radius) == pytest.approx(4742, rel=1e-9)


def test_the_wrong_ranges_are_named():
    centers, radii = families.ranging(3, 88, 1)
    radii[7], radii[40] = radii[7] // 2, 0
    balls = chebball.Balls(centers, radii)
    assert solve(balls, 1).status == "empty"
    result = solve(balls, 2)
    assert_within(result, GAP)
    assert result.wrong_balls == (7, 40)


def test_a_ball_that_touches_the_answer_is_not_named():
    result = solve(chebball.Balls([[0, 0], [0, 0], [0, 0], [3, 4], [3, 4]], [0, 0, 0, 5, "4.999"]), 1)
    assert (result.center, result.radius, result.wrong_balls) == ((0, 0), 0, (4,))


def test_single_points():
    """Each pair of these discs touches, and all three points count."""
    result = solve(chebball.Balls([[0, 0], [3, 0], [0, 4]], [1, 2, 3]), 1)
    assert_within(result, GAP)
    assert result.bounds[0] <= 1 <= result.bounds[1]
    assert set(result.support) == {(1, 0), (0, 1), (Fraction(9, 5), Fraction(8, 5))}


@pytest.mark.parametrize("gap", [Fraction(1, 10**30), Fraction(1, 100), Fraction(10**40)])
def test_other_gaps(gap):
    assert_within(solve(ranging(2, 7), 2, gap), gap)


@pytest.mark.parametrize(("scale", "shift"), [(Fraction(1, 10**400), 0), (10**400, 0), (1, 10**60)])
def test_any_scale_and_place(scale, shift):
    centers, radii = families.ranging(2, 6, 1)
    moved = chebball.Balls([[x * scale + shift for x in center] for center in centers], [r * scale for r in radii])
    ratio = solve(moved, 1).radius_squared.as_fraction() / solve(ranging(2, 6), 1).radius_squared.as_fraction()
    assert abs(ratio / scale**2 - 1) < 2 * GAP


def test_balls_far_larger_than_the_answer():
    centers, _ = families.ranging(3, 7, 1)
    far = np.array(centers, dtype=object) * 10**9
    assert_within(solve(chebball.Balls(far, radii_squared=[a @ a + 10**12 for a in far]), 1), GAP)


def test_an_answer_that_floats_cannot_see():
    centers = [[3, 1], [-4, 2], [1, -7], [-2, -5], [6, 5], [-1, 8]]
    sizes = [x * x + y * y + Fraction(k % 3, 10**20) for k, (x, y) in enumerate(centers)]
    assert_within(result := solve(chebball.Balls(centers, radii_squared=sizes), 1), GAP)
    assert 0 < result.radius < 1e-19


def test_in_more_dimensions():
    assert_within(solve(ranging(5, 14), 1), GAP)


def test_a_hopeless_count_ends_with_what_is_proved():
    balls = ranging(2, 40)
    at_once, later = (solve(balls, 20, budget=Countdown(checks)) for checks in (0, 3000))
    assert at_once.limit == later.limit == "time"
    assert at_once.bounds[0] == 0 < later.bounds[0] < later.bounds[1] <= at_once.bounds[1]


def test_a_stop_at_any_step_leaves_a_proof():
    balls, sizes = ranging(3, 12), set()
    for checks in range(0, 10**6, 29):
        result = solve(balls, 3, budget=Countdown(checks))
        sizes.add(result.radius_squared)
        if result.limit == "gap":
            break
    assert 2 < len(sizes) <= 2 * len(search._COARSE_GAPS) + 3


@pytest.mark.parametrize("wrong", [-1, 1.0, "1", True])
def test_a_count_is_a_whole_number(wrong):
    with pytest.raises(chebball.InputError, match="whole number"):
        read_wrong(wrong)


def test_refusals():
    with pytest.raises(chebball.InputError, match="gap may not be 0"):
        read_wrong(1, Goal.read(0))
    with pytest.raises(chebball.InputError, match="format 2"):
        read_wrong(1, Goal.read(None, 1))
    with pytest.raises(chebball.InputError, match="too few ranges"):
        solve(ranging(2, 3), 3)
    assert read_wrong(0, Goal.read(0, 1)) == 0


def test_the_real_fixes(data_folder):
    with open(data_folder / "wifi-plane.csv") as log, open(data_folder / "wifi-plane.wrong.expected.csv") as answers:
        fixes = {fix: list(rows) for fix, rows in itertools.groupby(csv.DictReader(log), lambda row: row["fix"])}
        expected = list(csv.DictReader(answers))
    assert len(expected) == 27
    for answer in expected:
        rows = fixes[answer["fix"]]
        centers, ranges = [(row["x"], row["y"]) for row in rows], [row["range"] for row in rows]
        result = solve(chebball.Balls(centers, ranges, margin=answer["margin"]), int(answer["wrong"]))
        assert_within(result, GAP)
        size, last_digit = Fraction(answer["radius_squared"]), Fraction(1, 10**10)
        assert result.bounds[0] <= size * (1 + last_digit) and size * (1 - last_digit) <= result.bounds[1]
