from fractions import Fraction

import pytest
import sympy
from flint import fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st

from chebball import UndecidedError
from chebball._numbers.arithmetic.surd import Surd, pull_squares
from chebball._numbers.arithmetic.tower import Tower
from chebball._numbers.geometry.point import Point

surds = st.lists(st.tuples(st.integers(0, 50), st.integers(-3, 3)), max_size=3).map(
    lambda terms: Surd((fmpz(radicand), fmpq(value)) for radicand, value in terms)
)


def root(value):
    return Surd.sqrt(fmpq(value))


def test_a_tie_is_found_without_factoring():
    first, second = 2**521 - 1, 2**607 - 1
    assert root(first * second**2) == root(first) * second
    assert root(first) * root(second) - root(first * second) == 0
    assert root(8) + root(18) == root(50)


def test_a_tiny_difference_is_no_tie():
    big = 10**200
    assert root(big + 1) + root(big - 1) < 2 * root(big)


@given(surds, surds)
def test_arithmetic_and_order_agree_with_sympy(left, right):
    a, b = sympy.sympify(repr(left)), sympy.sympify(repr(right))
    assert sympy.sympify(repr(left * right - left)) == sympy.expand(a * b - a)
    assert (left - right).sign() == sympy.sign(a - b)


@given(st.lists(surds, min_size=2, max_size=2).filter(lambda pair: pair[1]))
def test_division_undoes_multiplication(pair):
    top, bottom = pair
    assert Tower(top.radicands + bottom.radicands).divide(top, bottom) * bottom == top


def test_a_linear_system_is_solved_in_the_field():
    matrix = [[root(2), root(3), root(1)], [root(6), root(0), root(5)], [root(1), root(10), root(4)]]
    right_side = [root(1), root(2), root(15)]
    numerators, denominator = Tower(map(fmpz, [2, 3, 5])).solve(matrix, right_side)
    assert denominator != 0
    for row, value in zip(matrix, right_side):
        assert sum(entry * x for entry, x in zip(row, numerators)) == value * denominator


def test_only_independent_roots_count_toward_the_limit():
    assert Tower(map(fmpz, [2, 3, 5, 6, 10, 15, 30, 8, 12, 49])).roots == 3
    assert Tower(map(fmpz, [2, 3, 5, 7, 11, 13])).roots == 6
    with pytest.raises(UndecidedError, match="more than 6"):
        Tower(map(fmpz, [2, 3, 5, 7, 11, 13, 17]))


@pytest.mark.parametrize("value", [root(2) + root(3), root(6) + root(10) + root(15), root(2) * fmpq(1, 3) + 5, root(9)])
def test_minimal_polynomials_agree_with_sympy(value):
    expected = sympy.minimal_polynomial(sympy.sympify(repr(value)), sympy.Symbol("x"), polys=True).all_coeffs()
    assert list(map(int, Tower(value.radicands).minimal_polynomial(value, root(1))))[::-1] == expected


def test_squares_come_out_of_a_radicand():
    assert pull_squares(fmpz(7 * 10**801)) == (10**400, 70)
    assert pull_squares(fmpz(3 * 1000003**2), fmpz(1000003)) == (1000003, 3)


def test_sympy_reads_a_closed_form_of_any_length():
    value = fmpq(7**12000, 3)
    assert sympy.sympify(repr(Surd.of(value))) - sympy.Rational(7**12000, 3) == 0


@given(st.integers(-(10**9), 10**9), st.integers(-(10**30), 10**30), st.integers(0, 99), st.integers(-40, 80))
def test_a_fixed_point_copy_is_off_by_less_than_two(base, step, radicand, shift):
    point = Point([fmpz(base)], [fmpz(step)], fmpz(radicand), fmpz(12345))
    error = point.coordinates()[0] * fmpq(2) ** shift - point.fixed_point(shift)[0]
    assert -2 < error < 2


def test_equal_points_have_one_identity_however_they_are_written():
    prime = 2**61 - 1
    one = Point.along([fmpq(1, 2)], [fmpq(prime)], fmpq(3))
    other = Point.along([fmpq(1, 2)], [fmpq(1)], fmpq(3 * prime**2))
    assert one.identity() == other.identity() != other.conjugate().identity()
    assert Fraction(Point.along([fmpq(1)], [fmpq(1)], fmpq(9, 4)).to_json()[0]) == Fraction(5, 2)
