import decimal
import itertools
from fractions import Fraction

import pytest

from chebcheck import _limits
from chebcheck._numbers.surds import Surd, square_root
from chebcheck._saying.statement import Implicit
from chebcheck._saying.wording import approximately, between, closed_form, in_words, listing


@pytest.fixture(autouse=True)
def budget():
    with _limits.budget():
        yield


def rational(value):
    return Surd({0: Fraction(value).numerator}, Fraction(value).denominator)


def test_closed_forms():
    assert closed_form(square_root(2) + 1) == "1 + sqrt(2)"
    assert closed_form(square_root(2) * rational("-1/2")) == "0 - sqrt(1/2)"
    assert closed_form(square_root(2) + square_root(3)) is None


def test_only_a_short_closed_form_goes_into_words():
    assert in_words({"lower": "1", "upper": "2", "exact": "1" * 40}) == "exactly " + "1" * 40
    assert in_words({"lower": "1", "upper": "2", "exact": "1" * 41}) == "between 1 and 2"


@pytest.mark.parametrize(
    ("value", "text"),
    [("1e-6", "0.000001"), ("1e-7", "1e-7"), ("1e20", "1" + "0" * 20), ("1e21", "1e+21"), ("-2/3", "-0.666666666667")],
)
def test_decimals(value, text):
    assert approximately(rational(value)) == text


def test_a_decimal_context_of_the_caller_changes_nothing(monkeypatch):
    for name, value in {"rounding": decimal.ROUND_DOWN, "Emin": -2, "Emax": 2}.items():
        monkeypatch.setattr(decimal.DefaultContext, name, value)
    monkeypatch.setitem(decimal.DefaultContext.traps, decimal.Inexact, True)
    assert approximately(rational("2/30000")) == "0.0000666666666667"
    assert approximately(square_root(7 * 10**8)) == "26457.5131106"
    assert approximately(rational(Fraction(3, 2**21))) == "0.00000143051147461"


def test_an_interval_that_may_be_zero_is_shown_as_zero():
    numbers = [Implicit(lambda digits, ends=ends: (*ends, 4)) for ends in ((0, 1), (-1, 0), (3, 3))]
    assert list(map(approximately, numbers)) == ["0", "0", "0.75"]


@pytest.mark.parametrize("power", [-30, 0, 30])
def test_bounds_enclose_and_agree_to_the_digits(power):
    for sign, digits in itertools.product((1, -1), range(1, 45)):
        number = square_root(2) * rational(sign * Fraction(10) ** power)
        bounds = between(number, number, digits)
        small, large = sorted(abs(Fraction(bounds[key])) for key in ("lower", "upper"))
        assert Fraction(bounds["lower"]) < Fraction(bounds["upper"])
        assert small**2 < 2 * Fraction(100) ** power < large**2
        assert (large - small) * 10 ** (digits - 1) <= small


def test_long_lists_are_cut():
    assert listing(range(8)) == "0, 1, 2, 3, 4, 5, 6, 7"
    assert listing(range(9)) == listing(range(99)) == "0, 1, 2, 3, 4, 5, 6, 7, ..."
