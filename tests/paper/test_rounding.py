"""§3.3, and the ratios of §1."""

import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import chebball
from chebball._paper.ratio import hsia_rank
from tests.paper import support
from tests.paper.support import apart, exact, meets_ratio, queries, slacks, some
from tests.support.instances import case, in_floats


def in_case_c():
    return some((query for query in queries() if query.relaxed.case == "c"), least=50)


def assert_meets_the_ratio(balls, z, relaxed):
    rounding, start = relaxed.rounding, apart(relaxed.rounding.about, z)
    quotients = [apart(a, rounding.about) * exact(1 / size) for a, size in zip(balls.centers, balls.radii_squared)]
    gain, possible = apart(relaxed.rounded, z) - start, exact(relaxed.lp) - start
    assert all(entry.as_fraction() is not None for entry in relaxed.rounded)
    assert min(slacks(balls, relaxed.rounded)) >= 0
    assert exact(rounding.gamma) * exact(rounding.gamma) == max(quotients) < 1
    assert meets_ratio(gain, max(quotients), possible)
    assert exact(rounding.achieved) * possible == gain and rounding.achieved >= rounding.ratio


def test_the_rounded_point_is_rational_feasible_and_meets_the_ratio():
    for balls, z, relaxed, _ in in_case_c():
        assert_meets_the_ratio(balls, z, relaxed)
        assert_meets_the_ratio(balls, z, chebball.relax(balls, z, about=[0] * len(z)))


def papers_point(centers, sizes, a0, x, y):
    """The proof of Theorem 8 to the letter, in floats, with t = ±e₁ signed so that β ≤ 1."""
    t = np.eye(len(x))[0] * math.sqrt(y - x @ x) * (1 if x[0] >= a0[0] else -1)
    beta = max(np.roots([t @ t, 2 * t @ (x - a0), x @ x - y]))
    s_over_u = x + beta * t
    assert (((s_over_u - centers) ** 2).sum(axis=1) <= 2 * sizes * (1 + 1e-9)).all()
    heading = s_over_u if a0 @ s_over_u <= 0 else -s_over_u
    roots = [max(np.roots([heading @ heading, -2 * a @ heading, a @ a - size])) for a, size in zip(centers, sizes)]
    return min(1, *roots) * heading, abs(a0 @ s_over_u)


def test_the_rounded_point_is_the_one_that_the_paper_constructs():
    for balls, z, _, _ in in_case_c():
        relaxed = chebball.relax(balls, z, about=[0] * len(z))
        *x, y = map(float, relaxed.lp_point)
        expected, margin = papers_point(*in_floats(balls), np.array(z, dtype=float), np.array(x), y)
        if margin > 1e-9 or not any(z):  # otherwise floats cannot tell whether to reflect
            assert list(map(float, relaxed.rounded)) == pytest.approx(expected, abs=1e-6)


def test_by_default_the_origin_gives_nearly_the_best_gamma():
    for balls, _, relaxed, _ in in_case_c():
        best = chebball.relax(balls).gamma
        assert best <= relaxed.rounding.gamma and float(relaxed.rounding.gamma) <= float(best) + 1e-3


def test_uq_rounds_about_zero_where_the_paper_does():
    assert chebball.UQ([1], [[-3], [4]], [-16, -9]).relax().rounding.about == (0,)
    assert chebball.UQ([5], [[1], [8]], [-24, 39]).relax().rounding.about == (Fraction(9, 2),)


@pytest.mark.parametrize(
    ("balls", "z", "about"),
    [
        (case("overlapping by a hair"), (2, 0), None),
        (case("three unequal discs far from the origin"), (10**15 + 4, 3 - 10**15), None),
        (support.LENS, (1, 0), (2 - Fraction(1, 10**60), 0)),
        (chebball.Balls([(0, 0)], radii_squared=[2]), (0, 0), None),
    ],
)
def test_rounding_on_hard_input(balls, z, about):
    relaxed = chebball.relax(balls, z, about=about)
    assert relaxed.check()
    assert_meets_the_ratio(balls, z, relaxed)


def test_the_ratios_of_tseng_and_hsia_are_no_better_and_are_met():
    for balls, _, relaxed, _ in some(query for query in in_case_c() if len(query.balls) > 1):
        rounding, p, n = relaxed.rounding, len(balls), balls.dimension
        assert rounding.tseng_ratio <= rounding.hsia_ratio <= rounding.ratio <= rounding.achieved
        gamma, rank = float(rounding.gamma), min(n + 1, math.ceil((math.sqrt(8 * p + 17) - 3) / 2))
        assert float(rounding.tseng_ratio) == pytest.approx((1 - gamma) ** 2 / (math.sqrt(p) + gamma) ** 2)
        assert float(rounding.hsia_ratio) == pytest.approx((1 - gamma) ** 2 / (math.sqrt(rank) + gamma) ** 2)


def test_the_rank_of_hsia_is_rounded_up_exactly():
    for p in range(1, 500):
        rank = hsia_rank(p, 1000)
        assert (2 * rank + 1) ** 2 < 8 * p + 17 <= (2 * rank + 3) ** 2


@pytest.mark.parametrize("name", ["one ball", "three equal discs", "three unequal discs", "cube"])
def test_a_ratio_has_a_closed_form_and_enclosures(name):
    result = chebball.relax(case(name))
    gamma = sympy.sympify(result.gamma)
    expected = (((1 - gamma) / (sympy.sqrt(2) + gamma)) ** 2).evalf(70)
    lower, upper = result.ratio.enclosure(50)
    assert sympy.Rational(lower) <= expected <= sympy.Rational(upper)
    assert abs(sympy.sympify(result.ratio.closed_form()).evalf(70) - expected) < 1e-60
    assert abs(sympy.sympify(result.bounds[0]).evalf(70) - expected * sympy.sympify(result.sqp)) < 1e-60
    assert mpmath.mpf(result.ratio) == float(result.ratio) == float(expected)
    assert pickle.loads(pickle.dumps(result.ratio)) == result.ratio
