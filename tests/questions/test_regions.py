"""Rings and half-spaces, through every question. The checker is the judge, and known answers are a second one."""

import itertools
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chebball
import chebcheck
from chebball import Balls, InputError
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._questions.center import find_center
from chebball._questions.extent import find_extent, read_directions
from chebball._questions.least_margin import least_margin
from tests.support import families
from tests.support.budgets import Countdown
from tests.support.regions import REGIONS, region, rings, small_regions


def assert_near(number, digits):
    assert abs(number - Fraction(digits)) < Fraction(1, 10**20)


@pytest.mark.parametrize("name", REGIONS)
def test_known_answers(name):
    balls, known = region(name), REGIONS[name]
    results = chebball.solve(balls), chebball.farthest(balls, [0] * balls.dimension), chebball.extent(balls)
    assert all(result.status == known["status"] and result.check() for result in results)
    if known["status"] == "empty":
        return
    center, farthest, extent = results
    for number, digits in zip((*center.center, center.radius_squared), (*known["center"], known["radius_squared"])):
        assert_near(number, digits)
    assert_near(farthest.distance_squared, known["farthest_from_origin_squared"])
    for least, greatest, (low, high) in zip(extent.least, extent.greatest, known["extents"], strict=True):
        assert_near(least, low)
        assert_near(greatest, high)


@settings(max_examples=80)
@given(small_regions(4), st.data())
def test_every_question_is_verified_and_they_agree(balls, data):
    origin = data.draw(st.tuples(*[st.integers(-2, 2)] * balls.dimension).filter(any))
    center, farthest, extent = chebball.solve(balls), chebball.farthest(balls, origin), chebball.extent(balls, [origin])
    assert center.check() and farthest.check() and extent.check()
    assert center.status == farthest.status == extent.status != "bounded"
    verdict = chebball.certify(balls, origin, 2)
    assert verdict.check() and verdict.encloses == (center.status == "empty" or farthest.distance <= 2)


def kept(balls, places):
    inner = balls.inner_radii_squared or [0] * len(balls)
    centers, outer, inner = ([part[k] for k in places] for part in (balls.centers, balls.radii_squared, inner))
    return Balls(centers, radii_squared=outer, inner_radii_squared=inner, halfspaces=balls.halfspaces)


@settings(max_examples=60)
@given(small_regions(least_balls=2), st.integers(1, 2))
def test_wrong_rings_against_brute_force(balls, wrong):
    wrong = min(wrong, len(balls) - 1)
    result = chebball.solve(balls, wrong=wrong)
    pieces = (kept(balls, places) for places in itertools.combinations(range(len(balls)), len(balls) - wrong))
    found = (chebball.farthest(piece, result.center or balls.centers[0]) for piece in pieces)
    distances = [farthest.distance_squared for farthest in found if farthest.status != "empty"]
    assert result.check() and (result.status == "empty") == (not distances)
    assert not distances or result.bounds[0] <= max(distances) <= result.radius_squared
    assert not distances or result.limit == "gap" or result.radius < 1e-15


def test_a_ring_that_is_too_long_is_named():
    centers, radii, inner = families.rings(3, 12, 1)
    radii[5], inner[5] = radii[5] + 900, inner[5] + 900
    result = chebball.solve(Balls(centers, radii, inner_radii=inner, box=[None, None, (-500, 500)]), wrong=1)
    assert (result.limit, result.wrong_balls) == ("gap", (5,)) and result.check()


def test_one_irrational_point_gets_a_tiny_ball_with_a_wrong_range():
    centers, sizes = [(0, 0), (0, 0), (2, 0), (2, 0)], [3, 3, 3, 3]
    balls = Balls(centers, radii_squared=sizes, inner_radii_squared=sizes, box=[None, (0, None)])
    result = chebball.solve(balls, wrong=1)
    assert (result.status, result.limit) == ("bounded", "roots") and 0 < result.radius < 1e-15 and result.check()


def test_irrational_rings_and_half_spaces():
    balls = Balls(
        [(0, 0), ("sqrt(3)", 1)], 2, inner_radii=["sqrt(2)", "1 + sqrt(3)/2"], halfspaces=([["sqrt(3)", 1]], [3])
    )
    rounded = Balls([(0, 0), (3**0.5, 1)], 2, inner_radii=[2**0.5, 1 + 3**0.5 / 2], halfspaces=([[3**0.5, 1]], [3]))
    for ask in (
        lambda balls: (result := chebball.solve(balls), result.radius),
        lambda balls: (result := chebball.farthest(balls, (1, 5)), result.distance),
        lambda balls: (result := chebball.extent(balls, [(1, "sqrt(3)")]), result.greatest[0]),
    ):
        (result, value), (_, near) = ask(balls), ask(rounded)
        assert result.check() and float(value) == pytest.approx(float(near), rel=1e-12)


@pytest.mark.parametrize("dimension", [5, 6])
def test_boxes_and_rings_in_more_dimensions(dimension):
    centers, radii = families.ranging(dimension, 3 * dimension, 1)
    box = families.tight_box(dimension, 3 * dimension, 1)
    plain, free = chebball.solve(Balls(centers, radii)).radius, chebball.extent(Balls(centers, radii))
    for balls in (Balls(centers, radii, box=box), rings(dimension, 3 * dimension)):
        result, extent = chebball.solve(balls), chebball.extent(balls)
        assert result.check() and extent.check() and result.radius <= plain
        assert all(high - low <= 2 * result.radius for low, high in zip(extent.least, extent.greatest))
        assert extent.least != free.least or extent.greatest != free.greatest


def test_scale_and_place_do_not_matter():
    centers, radii, inner = families.rings(5, 12, 1)
    box = families.tight_box(5, 12, 1)
    expected = chebball.solve(Balls(centers, radii, inner_radii=inner, box=box)).radius_squared
    for scale, shift in ((Fraction(1, 10**200), 0), (10**200, 0), (1, 10**40)):
        sizes = [[size * scale for size in part] for part in (radii, inner)]
        moved, ends = ([[x * scale + shift for x in row] for row in part] for part in (centers, box))
        result = chebball.solve(Balls(moved, sizes[0], inner_radii=sizes[1], box=ends))
        assert result.check() and float(result.radius_squared / scale**2) == pytest.approx(float(expected), rel=1e-14)


@pytest.mark.parametrize(
    "balls",
    [rings(4, 9), region("three exact ranges in space"), Balls([(0, 0, 0)], 9, box=[(0, 1), (2, 4), (-9, 1)])],
)
def test_wherever_a_run_is_stopped_its_bounds_hold(balls):
    optimum, box = chebball.solve(balls).radius_squared, chebball.extent(balls)
    for checks in (*range(0, 30, 3), 45, 70, 110):
        center = find_center(balls, "auto", Countdown(checks), 20).result
        assert center.check() and center.bounds[0] <= optimum <= center.bounds[1]
        extent = find_extent(balls, read_directions(None, balls.dimension), Countdown(checks)).result
        assert extent.check() and (extent.limit == "time") == (extent.status == "bounded")
        assert all(a <= b for a, b in zip((*extent.least, *box.greatest), (*box.least, *extent.greatest)))


def test_a_witness_is_short_where_there_is_room_and_exact_where_there_is_none():
    roomy = chebball.certify(region("two mirror pieces"), (0, 0), 5)
    assert roomy.check() and all(isinstance(x, Fraction) and 100 % x.denominator == 0 for x in roomy.witness)
    exact = chebball.certify(region("three exact ranges in space"), (1, 2, 0), 1)
    assert exact.check() and exact.witness[:2] == (1, 2) and exact.witness[2] ** 2 == 2


def test_a_conflict_names_rings_and_half_spaces():
    far = Balls([(9, 9), (0, 0)], [99, 1], halfspaces=([[0, 1], [1, 0]], [50, -2]))
    assert (result := chebball.solve(far)).conflict == (1,) and result.conflict_halfspaces == (1,)
    covered = chebball.solve(Balls([[0], [-1], [1]], [1, 9, 9], inner_radii=[0, "1.5", "1.5"]))
    assert covered.status == "empty" and {1, 2} <= set(covered.conflict) and covered.conflict_halfspaces is None


@pytest.mark.parametrize(
    ("others", "margin"),
    [
        ({"box": [("2.25", None), None]}, "1.25"),
        ({"halfspaces": ([[1, 1]], [-2])}, "0.414214"),
        ({"box": [(0, "0.5"), (0, "0.5")], "inner_radii": 1}, None),
        ({"halfspaces": ([[1, 0], [-1, 0]], [0, -1])}, None),
    ],
)
def test_the_least_margin_moves_only_the_outer_radii(others, margin):
    assert least_margin(Balls([(0, 0)], 1, **others), to_rational(0), 6) == (margin and to_rational(margin))


def test_a_certificate_about_rings_is_not_one_about_their_balls():
    balls = region("two mirror pieces")
    proof = chebball.solve(balls).certificate
    plain = {key: proof["problem"][key] for key in ("centers", "radii_squared")}
    assert proof["format"] == 3 and chebcheck.check(proof, proof["problem"]) and not chebcheck.check(proof, plain)


def test_holes_of_no_size_and_open_boxes_leave_plain_balls():
    balls = Balls([(0, 0), (1, 0)], 2, inner_radii=0, halfspaces=([], []), box=[(None, np.inf), None])
    assert balls == Balls([(0, 0), (1, 0)], 2) and chebball.solve(balls).certificate["format"] == 1


def test_the_margins_move_one_radius_each():
    balls = Balls([[0], [1]], [5, "0.3"], margin=1, inner_margin="0.5")
    assert (balls.radii, balls.inner_radii) == ((6, Fraction(13, 10)), (Fraction(9, 2), 0))
    assert Balls([[0]], 5, inner_radii=4, margin=1, inner_margin=1).inner_radii == (3,)


def test_a_region_is_shown_compared_and_pickled_whole():
    balls = Balls([(0, 0)], 3, inner_radii="sqrt(2)", box=[(0, 1), None])
    assert eval(repr(balls)) == balls == pickle.loads(pickle.dumps(balls)) != Balls([(0, 0)], 3)
    assert balls.halfspaces == (((-1, 0), (1, 0)), (0, 1)) and balls.inner_radii_squared == (2,)


@pytest.mark.parametrize(
    ("others", "message"),
    [
        ({"inner_radii": [1, 3]}, r"inner_radii\[1\] is above"),
        ({"inner_radii_squared": ["sqrt(17)", 0]}, r"inner_radii_squared\[0\] is above"),
        ({"inner_radii": [0, -1]}, r"inner_radii\[1\] is negative"),
        ({"inner_radii": [1]}, "2 centers but 1 inner_radii"),
        ({"inner_radii": 1, "inner_radii_squared": 1}, "either"),
        ({"inner_radii_squared": 1, "inner_margin": 1}, "needs radii"),
        ({"inner_margin": -1}, "inner radius of ball 0 is above"),
        ({"halfspaces": ([[1, 0], [0, 0]], [1, 1])}, r"A\[1\] is zero"),
        ({"halfspaces": ([[1, 0, 0]], [1])}, r"A\[0\] has 3 coordinates"),
        ({"halfspaces": ([[1, 0]], [1, 2])}, "1 rows, but b has 2"),
        ({"halfspaces": {"A": [[1, 0]], "b": [1]}}, "halfspaces must be"),
        ({"box": [(0, 1), (2, 1)]}, r"box\[1\] has its low end above"),
        ({"box": [(0, 1)]}, "box has 1 pairs"),
        ({"box": [(0, 1), (np.inf, None)]}, r"box\[1\]: inf is not"),
    ],
)
def test_bad_rows_are_refused_by_their_place(others, message):
    with pytest.raises(InputError, match=message):
        Balls([(0, 0), (1, 0)], 2, **others)


@pytest.mark.parametrize(
    "ask",
    [
        chebball.relax,
        lambda balls: chebball.relax(balls, (0, 0)),
        lambda balls: chebball.ellipsoid(balls, 1),
        lambda balls: chebball.solve(balls, method="planar"),
        lambda balls: chebball.farthest(balls, (0, 0), method="enumerate"),
        lambda balls: chebball.solve(balls, certificate_format=2),
        lambda balls: chebball.solve(balls, certificate_format=2, wrong=1),
        lambda balls: chebball.certify_weights(balls, [1, 0]),
    ],
)
def test_what_is_stated_for_balls_says_so(ask):
    with pytest.raises(InputError, match="inner radii"):
        ask(region("two mirror pieces"))


@pytest.mark.parametrize(("directions", "message"), [([], "no directions"), ([(0, 0)], "is zero"), ([(1,)], "has 1")])
def test_bad_directions_are_refused(directions, message):
    with pytest.raises(InputError, match=message):
        chebball.extent(region("a ring"), directions)


def test_the_row_of_an_extent_is_rounded_outwards():
    result = chebball.extent(region("three exact ranges in space"))
    row = result.as_row()
    assert row["least_3"] < result.least[2] < -1.414 and (row["least_1"], row["greatest_1"]) == (1, 1)
    assert chebball.extent(region("a square that a hole covers")).as_row().keys() < row.keys()
