"""The checker's arithmetic, against mpmath and fractions."""

import itertools
import operator
import random
import sys
from fractions import Fraction

import mpmath
import pytest

from chebcheck import _limits
from chebcheck._numbers.intervals import Imprecise, Interval
from chebcheck._numbers.surds import Surd, root_sign, square_root
from chebcheck._numbers.vectors import Vector
from chebcheck._reading.text import integer


@pytest.fixture(autouse=True)
def budget_and_precision():
    with _limits.budget(), mpmath.workdps(120):
        yield


def random_surd(rng):
    """A surd and its value. The radicands share factors, so that they often depend on each other."""
    surd, value = Surd({}), mpmath.mpf(0)
    for radicand in rng.sample((0, 1, 2, 3, 4, 6, 8, 10, 12, 15, 45, 49), rng.randint(1, 3)):
        top, bottom = rng.randint(-9, 9), rng.randint(1, 9)
        surd, value = (
            surd + square_root(radicand) * Surd({0: top}, bottom),
            value + mpmath.sqrt(radicand) * top / bottom,
        )
    return surd, value


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_surd_arithmetic(operation):
    rng = random.Random(0)
    for _ in range(150):
        (a, x), (b, y) = random_surd(rng), random_surd(rng)
        if abs(y) > 1e-100:
            surd, value = operation(a, b), operation(x, y)
            assert surd.sign() == (mpmath.sign(value) if abs(value) > 1e-100 else 0)
            for near in (surd.enclosure(200), surd.reduced().enclosure(3)):
                assert near.low <= mpmath.ldexp(value, near.precision) + 1e-40
                assert mpmath.ldexp(value, near.precision) - 1e-40 <= near.high <= near.low + len(surd.terms)


def test_a_tie_between_dependent_roots_is_exactly_zero():
    root = square_root
    assert ((root(2) + root(3)) * (root(2) + root(3)) - root(24) - 5).sign() == 0
    assert (root(6) * root(10) - root(15) * 2).sign() == 0
    assert (root(2) + root(3) + root(6) + root(54) + root(50)).roots == (2, 3)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_near_tie_is_not_a_tie(sign):
    big = 10**100
    concave = square_root(big) * 2 - square_root(big - 1) - square_root(big + 1)  # about 1e-150
    assert (concave * sign).sign() == sign


def test_signs_whose_first_enclosure_ends_at_zero():
    floor = int(mpmath.ldexp(mpmath.sqrt(2) + mpmath.sqrt(3), 128))
    for step in range(-4, 5):
        number = square_root(2) + square_root(3) - Surd({0: floor + step}, 2**128)
        assert number.sign() == (1 if step <= 0 else -1) == -(number * -1).sign()


def test_root_sign():
    for base, step, radicand in itertools.product(range(-4, 5), range(-3, 4), range(6)):
        assert root_sign(base, step, radicand) == mpmath.sign(base + step * mpmath.sqrt(radicand))


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_intervals_round_outwards_by_one_step_at_most(operation):
    ends = [(low, high) for low in (-7, -2, 0, 1, 3) for high in (-5, -2, 0, 1, 6) if low <= high]
    for first, second in itertools.product(ends, ends):
        if operation is operator.truediv and second[0] <= 0:
            with pytest.raises(Imprecise):
                Interval(*first, 2) / Interval(*second, 2)
            continue
        result = operation(Interval(*first, 2), Interval(*second, 2))
        values = [4 * operation(Fraction(a, 4), Fraction(b, 4)) for a in first for b in second]
        assert min(values) - 1 < result.low <= min(values)
        assert max(values) <= result.high <= max(values) + 1


def test_an_interval_has_a_sign_only_when_it_is_sure():
    assert [Interval(*ends, 2).sign() for ends in ((1, 2), (-2, -1), (0, 0), (1, 1))] == [1, -1, 0, 1]
    for ends in ((0, 1), (-1, 0), (-1, 1)):
        with pytest.raises(Imprecise):
            Interval(*ends, 2).sign()


def test_vectors_are_equal_however_they_are_written():
    vectors = [
        (Vector.of([0, base], [0, step], radicand, bottom), (base + step * mpmath.sqrt(radicand)) / bottom)
        for base, step, radicand, bottom in itertools.product((0, 1, 3), (-1, 0, 1, 3), (0, 2, 3, 9, 18), (1, 3))
    ]
    for (u, x), (v, y) in itertools.combinations(vectors, 2):
        assert u.equals(v) == v.equals(u) == (abs(x - y) < 1e-100)


@pytest.mark.parametrize("length", [1, 640, 641, 4301, 10_001])
def test_integers_of_any_length(length):
    usual = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        assert integer("7" * length) == -integer("-" + "7" * length) == (10**length - 1) // 9 * 7
        assert integer("0" * length + "12") == 12
    finally:
        sys.set_int_max_str_digits(usual)


def test_a_vector_and_its_negative_cancel():
    with _limits.budget():
        vector = Vector([1, -2], [3, 4], 2, 5)
        assert [(a + b).sign() for a, b in zip(vector.entries(), vector.negated().entries())] == [0, 0]
