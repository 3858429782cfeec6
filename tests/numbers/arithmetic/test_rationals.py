import math

import pytest
from flint import fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st

from chebball import InputError
from chebball._numbers.arithmetic.rationals import parse_rational, quotients_to_json, to_json, to_json_list


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.1", fmpq(1, 10)),
        ("17/4", fmpq(17, 4)),
        ("-17/4", fmpq(-17, 4)),
        ("1e-3", fmpq(1, 1000)),
        ("2.5E+2", fmpq(250)),
        (".5", fmpq(1, 2)),
        ("8.", fmpq(8)),
        ("+7", fmpq(7)),
        (" \N{MINUS SIGN}3 ", fmpq(-3)),
        ("010", fmpq(10)),
        pytest.param("1" + "0" * 5000, fmpq(10) ** 5000, id="5,000 digits"),
    ],
)
def test_a_number_means_what_is_written(text, value):
    assert parse_rational(text) == value


@pytest.mark.parametrize(
    "text", ["", ".", "-", "1 2/3", "1_0", "1/0", "1/-2", "1.5/2", "nan", "inf", "0x10", "1e", "e5", "1,5", "٣", "1\n2"]
)
def test_other_text_is_refused(text):
    with pytest.raises(InputError):
        parse_rational(text)


@pytest.mark.parametrize("text", ["1e999999999", "1e-10001", "1e" + "9" * 5000, "1" * 10001], ids=len)
def test_numbers_past_the_limits_are_refused_in_one_short_line(text):
    with pytest.raises(InputError, match="10,000") as error:
        parse_rational(text)
    assert len(str(error.value)) < 100


def test_integers_that_a_double_would_round_are_written_as_strings():
    assert [to_json(fmpq(value)) for value in (2**53 - 1, 2**53 + 1)] == [2**53 - 1, str(2**53 + 1)]
    assert to_json_list((1, -(2**53) - 1)) == [1, str(-(2**53) - 1)]


PRODUCTS = st.lists(st.sampled_from([2, 3, 7, 2**61 - 1]), max_size=5).map(math.prod)


@given(st.lists(st.tuples(st.integers(-3, 3), PRODUCTS).map(math.prod)), PRODUCTS)
def test_quotients_over_one_denominator_are_written_in_lowest_terms(numerators, denominator):
    written = quotients_to_json(list(map(fmpz, numerators)), fmpz(denominator))
    assert written == [to_json(fmpq(numerator, denominator)) for numerator in numerators]
