"""Every way of showing a Real gives its true digits."""

import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import mpmath
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import chebball
from chebball import UndecidedError
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.real import real, sqrt
from chebball._numbers.text.decimals import printed_point

HAIR = sqrt(2) / 10**200
PRIMES = 2, 3, 5, 7, 11, 13, 17


def test_the_radius_of_the_example_has_all_its_digits():
    radius = chebball.solve(chebball.read(Path(__file__).parents[3] / "docs/examples/anchors.csv")).radius
    digits = "2.1321398163371831477136603"
    assert f"{radius:.25f}" == f"{radius:.26g}" == f"{radius:.26}" == digits
    assert f"{radius:.25e}" == digits + "e+00" and round(radius, 25) == Fraction(digits)
    assert f"{radius:>30}" == " " * 6 + digits[:21] + "..." and repr(radius) == f"<Real {digits[:21]}...>"
    assert str(sympy.N(radius, 26)) == digits
    with mpmath.workdps(40):
        assert mpmath.nstr(mpmath.mpf(radius), 26) == digits


specifications = st.tuples(
    *(
        st.sampled_from(choices)
        for choices in (
            ["", "", "<", "*^", "0=", "=", "_>"],
            ["", "+", " ", "-"],
            ["", "z"],
            ["", "#"],
            ["", "0"],
            ["", "7", "24"],
            ["", ",", "_"],
            ["", ".0", ".1", ".3", ".17", ".40"],
            ["", "e", "E", "f", "F", "g", "G"],
        )
    )
).filter(lambda parts: any(parts[-2:]))


@settings(max_examples=200)
@given(
    st.floats(allow_nan=False, allow_infinity=False) | st.integers(-99_999, 99_999).map(lambda k: k / 8), specifications
)
def test_a_number_that_is_a_float_is_formatted_as_python_formats_the_float(value, parts):
    assert format(real(to_rational(value)), "".join(parts)) == format(value or 0.0, "".join(parts))


def test_a_hair_beside_a_half_decides_the_rounding():
    half = real(fmpq(5, 2))
    assert [f"{x:.0f}" for x in (half - HAIR, half, half + HAIR)] == ["2", "2", "3"]
    assert [round(x) for x in (half - HAIR, half, half + HAIR, half + 1)] == [2, 2, 3, 4]
    assert round(real(fmpq(2675, 1000)), 2) == 2.68 and round(real(1250), -2) == 1200
    assert (f"{real(fmpq(1, 3)):.20%}", f"{real(1234):.2n}") == ("33.33333333333333333333%", "1.2e+03")
    assert (f"{-HAIR:.2f}", f"{-HAIR:z.2f}") == ("-0.00", "0.00")
    assert printed_point([half / 10 - HAIR, half / 10 + HAIR], 1) == ["0.2", "0.3"]
    between_floats = real(1 + fmpq(1, 2**53))
    assert (float(between_floats - HAIR), float(between_floats + HAIR)) == (1.0, math.nextafter(1, 2))
    assert (math.floor(1 - HAIR), math.ceil(1 + HAIR), int(HAIR - 1)) == (0, 2, 0)


def test_dots_follow_only_digits_of_the_number_itself():
    assert str(1 + HAIR) == "1.0000000000000000000..." and str(HAIR - 1) == "-0.99999999999999999999..."
    assert str(sqrt(2) * 10**25) == "1.4142135623730950488...e25" and str(HAIR) == "1.4142135623730950488...e-200"
    assert (str(sqrt(8) * sqrt(2) / 40), str(sqrt(8) - 2 * sqrt(2))) == ("0.1", "0")


def test_numbers_beyond_the_floats_keep_their_digits():
    huge = sqrt(2) * 10**5000
    assert f"{huge:.5e}" == "1.41421e+5000" and f"{huge:,.0f}".startswith("141,421,356,237,309,504,880,168")
    assert Decimal(f"{sqrt(2):.5000f}") ** 2 == 2
    with pytest.raises(OverflowError):
        float(huge)


def test_a_tie_with_too_many_roots_is_marked_or_refused_and_never_guessed():
    total = sum(map(sqrt, PRIMES))
    tie = (total + 1) * (total - 1) - total * total + Fraction(3, 2)
    assert (str(tie), float(tie), f"{tie:.3f}") == ("~0.5", 0.5, "0.500")
    with pytest.raises(UndecidedError):
        round(tie)
