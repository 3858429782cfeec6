"""Where the paper is wrong. docs/paper.md lists these."""

import math
from fractions import Fraction

import pytest
import sympy
from flint import fmpq

import chebball
from chebball._paper.cuts import Ellipsoid
from tests.paper.support import LENS, apart, corners, exact, meets_ratio, queries, slacks


def test_an_exact_sdp_at_the_center_of_sqp_does_not_make_sqp_exact():
    balls = chebball.Balls([[0], [-1]], radii_squared=[1, "9/4"])
    result = chebball.relax(balls)
    assert result.center == (0,)
    assert chebball.relax(balls, [0]).sdp == chebball.farthest(balls, [0]).distance_squared == result.sqp == 1
    assert chebball.solve(balls).radius_squared == Fraction(9, 16)


def test_the_enumeration_alone_misses_the_farthest_point():
    assert max(apart(corner.coordinates(), (20, 1)) for corner in corners(LENS)) == 425
    found = chebball.farthest(LENS, (20, 1), method="enumerate")
    assert found.check() and sympy.sympify(found.distance_squared) == 315 + 10 * sympy.sqrt(290)


def test_the_active_centers_need_not_have_full_rank():
    assert chebball.relax(LENS, (0, 0)).case == "c"  # the lemma's assumption
    assert chebball.farthest(LENS, (0, 0)).distance_squared == 16
    for optimum in ((0, 4), (0, -4)):  # the sum of the two constraints is |x|² ≤ 16, so an optimum has both active
        assert slacks(LENS, optimum) == [0, 0]
    assert sympy.Matrix(LENS.centers).rank() == 1


def test_in_case_c_there_may_be_no_corner_at_all():
    balls = chebball.Balls([(3, 0, 0), (-3, 0, 0)], radii=[5, 5])
    assert chebball.relax(balls, (0, 0, 0)).case == "c" and not corners(balls)
    assert chebball.farthest(balls, (0, 0, 0), method="enumerate").distance_squared == 16


def test_each_candidate_must_be_tested_against_every_ball():
    """Whichever ball is skipped, a corner that only it excludes would win."""
    square = [(1, 0), (0, 1), (-1, 0), (0, -1)]
    for skipped in square:
        z = [Fraction(-x, 10) for x in skipped]
        others = chebball.Balls([center for center in square if center != skipped], radii=[2] * 3)
        truth = chebball.farthest(chebball.Balls(square, radii=[2] * 4), z).distance_squared
        assert max(apart(corner.coordinates(), z) for corner in corners(others)) > exact(truth)


def test_the_bound_for_all_z_holds_with_the_socp_and_not_with_the_lp():
    assert chebball.relax(LENS, (20, 1)).lp is None
    for query in queries():  # 0 is an interior point of each
        balls, zero = query.balls, [0] * len(query.z)
        gamma_squared = max(sum(x * x for x in a) / size for a, size in zip(balls.centers, balls.radii_squared))
        start = apart(zero, query.z)
        assert meets_ratio(exact(query.truth) - start, gamma_squared, exact(query.relaxed.sdp) - start)


def test_the_translated_center_must_be_moved_back():
    balls, x0 = chebball.Balls([[10]], radii=[1]), 10
    result = chebball.relax(balls)
    assert chebball.farthest(balls, [result.center[0].as_fraction() - x0]).distance_squared == 121 > result.sqp


def test_on_a_line_the_update_divides_by_zero_so_it_bisects():
    n = sympy.Symbol("n")
    assert (n**2 / (n**2 - 1)).subs(n, 1) == sympy.zoo
    shape = Ellipsoid((fmpq(0),), fmpq(1), fmpq(1, 1000))
    shape.cut((fmpq(3),))
    assert float(shape.center[0]) == pytest.approx(-1 / 2, rel=0.01)
    shape.cut((fmpq(-3),))
    assert float(shape.center[0]) == pytest.approx(-1 / 4, rel=0.01)


def welzl_steps(points, boundary=()):
    """Welzl's recursion on a line, for the order that its random choices took: the interval, and the calls made."""
    if not points or len(boundary) == 2:
        return (min(boundary), max(boundary)) if boundary else (math.inf, -math.inf), 1
    (low, high), steps = welzl_steps(points[:-1], boundary)
    if low <= points[-1] <= high:
        return (low, high), steps + 1
    interval, more = welzl_steps(points[:-1], (*boundary, points[-1]))
    return interval, steps + more + 1


def test_welzls_algorithm_is_not_linear_in_the_worst_case():
    for count in (20, 40, 80):
        interval, steps = welzl_steps(range(count))
        assert interval == (0, count - 1) and steps > count**2 / 2
