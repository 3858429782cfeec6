"""The error bounds of the float filter, against exact arithmetic."""

import operator
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from hypothesis import given
from hypothesis import strategies as st

from chebball._budget import Budget
from chebball._convex.frame import Frame
from chebball._convex.lift import scaled_gap
from chebball._convex.sqp import solve_sqp
from chebball._corners.floats.enclosure import Enclosure
from chebball._corners.floats.survey import Survey
from chebball._numbers.point import Point
from chebball._numbers.rationals import to_rational
from tests.support.instances import lift_of, small_problems, vertices_of


@pytest.fixture(autouse=True)
def _quiet():
    with np.errstate(all="ignore"):
        yield


def random_fractions(rng, shape, exponents):
    values = [Fraction(rng.randint(-(10**20), 10**20), 3**40) * Fraction(2) ** rng.choice(exponents) for _ in range(9)]
    return np.array(values, dtype=object).reshape(shape)


def encloses(enclosure, exact):
    return all(
        not np.isfinite(middle + radius) or abs(Fraction(middle) - value) <= radius
        for middle, radius, value in zip(enclosure.middle.flat, enclosure.radius.flat, exact.flat)
    )


@given(st.integers(0, 10**6), st.sampled_from([[0], [-40, 0, 40], [-1070, -540, 0], [500, 1010, 0]]))
def test_every_operation_encloses_its_exact_result(seed, exponents):
    rng = random.Random(seed)
    a, b = (random_fractions(rng, (3, 3), exponents) for _ in range(2))
    b[0] = a[0] * (1 + Fraction(1, 10**15))  # cancellation
    x, y = (Enclosure.rounded(values.astype(float)) for values in (a, b))
    for operation in (operator.add, operator.sub, operator.mul, operator.truediv, operator.matmul):
        assert encloses(operation(x, y), operation(a, b))
        assert encloses(operation(x, x - y), operation(a, a - b))
    assert encloses((x - y).sum(1), (a - b).sum(axis=1))
    assert encloses(((x - y) * (x - y)).sqrt(), abs(a - b))
    assert not ((x - y).is_positive() & (a <= b)).any()


@pytest.mark.parametrize("closeness", [0, 4, 8, 12, 14, 16, 30])
def test_an_inverse_is_enclosed_however_thin_the_matrix(closeness):
    rng = random.Random(closeness)
    for _ in range(20):
        matrix = random_fractions(rng, (3, 3), [0])
        matrix[2] = matrix[0] + matrix[1] + matrix[2] / 10**closeness
        inverse = fmpq_mat([list(map(to_rational, row)) for row in matrix]).inv()
        enclosure = Enclosure.rounded(matrix.astype(float)[None]).inverse()
        assert encloses(enclosure, np.array([Fraction(int(x.p), int(x.q)) for x in inverse.entries()]))
        assert np.isfinite(enclosure.radius).all() or closeness > 8


def test_singular_matrices_prove_nothing():
    enclosure = Enclosure.rounded(np.array([[[1.0, 2], [2, 4]], [[2, 0], [0, 2]], [[0.1, 0.3], [0.2, 0.6]]])).inverse()
    assert np.isfinite(enclosure.radius).all(axis=(1, 2)).tolist() == [False, True, False]


def test_an_overflowed_divisor_proves_nothing():
    overflowed = Enclosure(np.array([np.inf]), np.array([1.0]))
    assert not np.isfinite((Enclosure.exact(np.ones(1)) / overflowed).radius).any()


@given(small_problems(), st.randoms(use_true_random=False))
def test_all_that_a_survey_claims_about_any_bases_is_true(balls, rng):
    lift = lift_of(balls)
    vertices = list(vertices_of(lift))
    vertices = rng.sample(vertices, min(len(vertices), 12))
    if not vertices:
        return
    frame, size = Frame(lift, solve_sqp(lift).anchor, 3), lift.dimension + 1
    survey = Survey(frame, np.array([vertex.basis for vertex in vertices]), Budget())
    assert all(scaled_gap(vertices[place].point) > 0 for place in np.flatnonzero(survey.inside))
    for edge in np.flatnonzero(survey.leads).tolist():
        vertex, other = vertices[edge // size], vertices[survey.twins[edge] // size]
        assert set(vertex.basis) - set(other.basis) == {vertex.basis[edge % size]}
        assert lift.slacks(other.point)[vertex.basis[edge % size]] > 0
    for edge, middle, radius in zip(survey.open_edges.tolist(), survey.exits.middle, survey.exits.radius):
        if survey.inside[edge // size] and np.isfinite(middle + radius).all():
            offset = vertices[edge // size].exit(edge % size).minus(Point.of(frame.origin))
            for value, near, error in zip(offset.coordinates(), map(to_rational, middle), map(to_rational, radius)):
                assert near - error <= value * fmpq(1, 8) <= near + error
