import math
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import chebball
from chebball import UndecidedError
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.arithmetic.tower import Tower
from chebball._numbers.real import lazy, real
from chebball._numbers.text.decimals import exact_text, printed_ball, real_json
from tests.support.instances import CASES, case, ranging

FOUR_ROOTS = "four square roots in the center"


@pytest.fixture(scope="module")
def many_roots():
    return chebball.solve(ranging(10, 22))


def test_comparison_with_pythons_numbers_is_exact():
    tenth = real(fmpq(1, 10))
    assert tenth == Fraction(1, 10) == tenth == Decimal("0.1")
    assert tenth < 0.1 and np.float64(0.1) > tenth and tenth != 0.1
    assert -math.inf < tenth < math.inf and tenth != math.nan and not tenth < math.nan
    assert tenth != "0.1" and hash(tenth) == hash(Fraction(1, 10))
    assert tenth == sympy.Rational(1, 10) and 0 < tenth <= np.int64(1)
    with pytest.raises(TypeError):
        assert tenth < "1"


def test_a_radius_compares_through_its_square():
    result = chebball.solve(case("cube"))
    assert result.radius == 1 and result.radius > -2 and result.radius < 1 + Fraction(1, 10**500)
    assert chebball.solve(case("Reuleaux tetrahedron")).radius == real(Surd.sqrt(fmpq(3)))


def test_a_number_of_high_degree_is_told_from_a_very_close_rational(many_roots):
    lower, upper = many_roots.radius_squared.enclosure(400)
    assert lower < many_roots.radius_squared < upper
    assert upper - lower <= lower / 10**399


def test_conversions_agree_with_the_known_digits():
    value, digits = chebball.solve(case(FOUR_ROOTS)).radius_squared, CASES[FOUR_ROOTS]["radius_squared"]
    assert float(value) == float(digits)
    with mpmath.workdps(35):
        assert mpmath.mpf(value) == mpmath.mpf(digits)
    assert abs(sympy.sympify(value).evalf(45) - sympy.Rational(digits)) < 1e-37
    assert (round(value), round(value, 2)) == (5, 5.47)
    assert f"{value:.3f}" == "5.471" and str(value) == "5.4709892158868566638..."


def test_sympy_gets_a_closed_form_where_it_is_short():
    result = chebball.solve(case("square: four corners on the optimal circle"))
    assert sympy.sympify(result.radius_squared) == 4 - sympy.sqrt(7)
    assert sympy.expand(sympy.sympify(result.radius) ** 2) == 4 - sympy.sqrt(7)
    assert result.radius_squared.minimal_polynomial() == (1, -8, 9)
    assert result.radius.minimal_polynomial() == (1, 0, -8, 0, 9)


def test_a_root_whose_polynomial_splits_gets_the_right_factor():
    assert real(Surd.sqrt(fmpq(8)) * -1 + 3).sqrt().minimal_polynomial() == (1, 2, -1)  # √2 − 1


def test_the_minimal_polynomial_has_the_number_as_a_root():
    value = chebball.solve(case(FOUR_ROOTS)).radius_squared
    coefficients = value.minimal_polynomial()
    at_lower, at_upper = (sum(c * x**k for k, c in enumerate(coefficients[::-1])) for x in value.enclosure(60))
    assert len(coefficients) == 17 and at_lower * at_upper < 0


def test_the_minimal_polynomial_is_refused_past_degree_64(many_roots):
    assert many_roots.radius_squared.closed_form() is None
    with pytest.raises(UndecidedError):
        many_roots.radius_squared.minimal_polynomial()


@pytest.fixture
def six_roots(monkeypatch):
    """A squared radius of degree 64 from doubles, which may not be expanded: that would take hours."""
    centers = np.random.default_rng(0).normal(size=(15, 5))
    value = chebball.solve(chebball.Balls(centers, np.linalg.norm(centers, axis=1) + 0.5)).radius_squared
    monkeypatch.setattr(Tower, "solve", lambda *_: pytest.fail("the circumball was expanded"))
    return value


def test_numbers_that_differ_are_hashed_sorted_and_rounded_without_algebra(six_roots):
    hair = Fraction(1, 10**3000)
    ascending = [
        0 * six_roots,
        (six_roots + hair) - six_roots + hair * six_roots,
        six_roots / 2,
        six_roots,
        six_roots + hair,
    ]
    assert sorted(ascending[2:] + ascending[:2]) == ascending and len({*ascending, (six_roots / 3).sqrt()}) == 6
    assert float((six_roots + Fraction(1, 10**80) * six_roots) - six_roots) == pytest.approx(1e-80 * float(six_roots))
    half = six_roots / 2
    assert (half.as_fraction(), half.closed_form()) == (None, None) and half.enclosure()[0] < half
    assert pd.DataFrame({"ratio": [half, 1 / six_roots, half]}).describe().loc["unique", "ratio"] == 2


@pytest.mark.parametrize("rational", [Fraction(0), Fraction(-1, 3), Fraction(7**2000, 3**1500), Fraction(1, 10**900)])
def test_a_rational_in_disguise_hashes_as_its_fraction(rational):
    value = chebball.solve(case(FOUR_ROOTS)).radius_squared
    for disguised in ((value + rational) - value, value * rational / value):
        assert disguised == rational and hash(disguised) == hash(rational) and disguised.as_fraction() == rational
    assert hash(((value + rational**2) - value).sqrt()) == hash(abs(rational))


def test_equal_irrational_numbers_hash_alike(six_roots):
    assert hash(six_roots * 3 / 3) == hash(six_roots) != hash(six_roots / 2)
    root = real(2).sqrt()
    assert hash(1 / root) == hash(root / 2) == hash(real(fmpq(1, 2)).sqrt())


def test_results_survive_pickling(many_roots):
    copy = pickle.loads(pickle.dumps(many_roots))
    assert (copy.center, copy.radius, copy.support) == (many_roots.center, many_roots.radius, many_roots.support)
    assert hash(copy.radius_squared) == hash(many_roots.radius_squared)
    constant = sympy.sympify(copy.radius_squared)
    assert pickle.loads(pickle.dumps(constant)) == constant and constant > 0


numbers = st.builds(
    lambda base, root, exponent: (Surd.sqrt(fmpq(root)) * fmpq(1, 10**30) + base) * fmpq(10) ** exponent,
    st.sampled_from([fmpq(1), fmpq(1, 3), 1 - fmpq(1, 10**25), fmpq(999999, 7)]),
    st.integers(0, 5),
    st.sampled_from([-400, -7, 0, 3, 25, 400]),
).map(real)


@given(numbers, st.integers(1, 40))
def test_printed_bounds_enclose_and_are_as_close_as_promised(number, digits):
    printed = real_json(number, digits)
    lower, upper = Fraction(printed["lower"]), Fraction(printed["upper"])
    assert lower <= number <= upper and upper - lower <= lower / 10 ** (digits - 1)


@given(st.lists(numbers, min_size=1, max_size=3), numbers, st.integers(1, 30))
def test_the_ball_as_printed_contains_the_exact_one_and_is_barely_larger(center, radius, digits):
    exact = lazy(radius).expand()
    printed_center, printed_radius = printed_ball(center, real(exact * exact), digits)
    offsets = [lazy(z).expand() - fmpq(*Fraction(text).as_integer_ratio()) for z, text in zip(center, printed_center)]
    room = fmpq(*Fraction(printed_radius).as_integer_ratio()) - exact
    assert room >= 0 and sum(offset * offset for offset in offsets) <= room * room
    assert room <= exact * fmpq(1, 10 ** (digits - 1))


def test_a_single_point_that_is_no_decimal_gets_a_covering_radius():
    (center,), radius = printed_ball([real(fmpq(1, 3))], real(0), 5)
    assert abs(Fraction(center) - Fraction(1, 3)) <= Fraction(radius) < Fraction(1, 10**5)
    assert printed_ball([real(2)], real(0), 5) == (["2"], "0")


def test_exact_text_is_a_decimal_only_when_that_is_exact():
    assert [exact_text(value) for value in (fmpq(-5, 4), fmpq(1, 3), fmpq(1200), fmpq(1, 10**9))] == [
        "-1.25",
        "1/3",
        "1200",
        "1e-9",
    ]
