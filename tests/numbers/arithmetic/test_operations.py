"""A Real is a number as a Fraction is."""

import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import chebball
from chebball import Real
from chebball._numbers.real import real, sqrt
from chebball._numbers.text.inputs import parse_number
from tests.support.instances import case, ranging

OPERATORS = [getattr(operator, name) for name in ("add", "sub", "mul", "truediv", "floordiv", "mod")]
FORMS = "sqrt(2)", "1 - sqrt(3)", "2**(1/3)", "cos(pi/5)", "sqrt(1 + sqrt(2))", "sqrt(49)/3"


@given(st.sampled_from(FORMS), st.sampled_from(OPERATORS), st.sampled_from(FORMS))
def test_exact_operands_give_the_exact_result(left, operation, right):
    result = operation(real(parse_number(left)), real(parse_number(right)))
    with mpmath.workdps(80):
        values = (mpmath.mpf(sympy.N(form, 80)) for form in (left, right))
        expected = operation(*values) if operation is not operator.floordiv else mpmath.floor(operator.truediv(*values))
        assert abs(mpmath.mpf(result) - expected) < 1e-70
        if isinstance(result, Real):
            assert abs(mpmath.polyval(result.minimal_polynomial(), expected)) < 1e-40
            assert result.closed_form() is None or abs(sympy.N(result.closed_form(), 80) - expected) < 1e-60


@pytest.mark.parametrize("operation", [*OPERATORS[:4], operator.pow])
def test_the_kind_of_the_result_follows_the_other_operand(operation):
    root = sqrt(2)
    for exact in (3, Fraction(3), Decimal(3), np.int64(3), sympy.Integer(3)):
        assert isinstance(operation(root, exact), Real) and operation(root, exact) == operation(root, real(3))
    assert operation(root, 0.5) == operation(2**0.5, 0.5) and operation(0.5, root) == operation(0.5, 2**0.5)
    assert type(operation(root, 0.5)) is float and isinstance(operation(np.float64(0.5), root), float)
    assert operation(Fraction(3, 2), real(2)) == operation(Fraction(3, 2), 2)
    with pytest.raises(TypeError, match="Real"):
        operation(root, None)


def test_ties_are_exact_and_equal_numbers_hash_alike():
    root = sqrt(2)
    assert root**3 / 2 == root == abs(-root) == 2 * root**-1 == (2 * root) ** Fraction(1, 3)
    assert (3 + 2 * root).sqrt() - root == 1 and len({(root + 1) * (root - 1), 1, root, sqrt(8) / 2}) == 2
    assert root > mpmath.mpf("1.41") and root != sympy.Float(2**0.5) and root < sympy.pi
    assert root + sympy.sqrt(2) == 2 * sympy.sqrt(2) and pickle.loads(pickle.dumps(root + 1)) == root + 1
    with pytest.raises(ZeroDivisionError):
        1 / (sqrt(8) - 2 * root)
    with pytest.raises(ValueError, match="negative"):
        (1 - root).sqrt()


def test_numpy_measures_the_distance_from_a_center():
    result = chebball.solve(case("four square roots in the center"))
    center = np.array(result.center)
    assert np.linalg.norm(center - np.array(result.support[0])) == result.radius
    assert np.linalg.norm(center - 0.5) == pytest.approx(np.linalg.norm(center.astype(float) - 0.5))
    assert np.linalg.norm(np.array(result.support) - center, axis=1).astype(float) == pytest.approx(
        float(result.radius)
    )


def test_arithmetic_needs_no_algebra_however_many_roots_there_are():
    result = chebball.solve(ranging(10, 22))
    assert result.radius**2 == result.radius_squared and result.center[0] - result.center[0] == 0
    assert float(sum(result.center) / 10) == pytest.approx(np.mean(np.array(result.center, dtype=float)))
    assert result.radius * 2 == result.radius * 2 > result.radius


def test_a_long_sum_needs_no_recursion():
    assert sum([sqrt(2)] * 1500) == 1500 * sqrt(2)


def test_a_long_sum_pickles():
    assert pickle.loads(pickle.dumps(sum([sqrt(2)] * 3000))) == 3000 * sqrt(2)
