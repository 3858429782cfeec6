"""§5.2: the ellipsoid method."""

import itertools
import json
import math
import random
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq

import chebball
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.arithmetic.surd import Surd
from chebball._paper.cuts import Ellipsoid
from chebball._paper.ellipsoid import find_by_ellipsoids
from tests.paper import support
from tests.paper.support import apart, centers, exact, inner, minus, queries, random_point, slacks
from tests.questions.test_limits import Countdown
from tests.support.instances import case


def papers_bound(balls, epsilon):
    norm, radius = math.hypot(*balls.centers[0]), math.sqrt(balls.radii_squared[0])
    return max(0, 2 * (balls.dimension + 1) ** 2 * math.log(4 * (norm + radius) * radius / epsilon))


def assert_within(balls, epsilon):
    result = chebball.ellipsoid(balls, epsilon)
    lower, upper = (bound.as_fraction() for bound in result.bounds)
    assert result.check() and (result.status, result.limit) == ("bounded", None)
    assert lower <= chebball.solve(balls).radius_squared <= upper <= lower + epsilon
    assert result.iterations <= papers_bound(balls, epsilon) <= result.iteration_bound
    assert result.iteration_bound < papers_bound(balls, epsilon) + 1
    return result


def test_it_ends_within_epsilon_and_within_the_papers_bound():
    rng = random.Random("epsilons")
    for balls, _, _ in centers()[:30]:
        assert_within(balls, Fraction(10) ** rng.randint(-5 + balls.dimension, 3))


@pytest.mark.parametrize("epsilon", [Fraction(1, 10**k) for k in (0, 3, 60)])
def test_it_works_on_a_line(epsilon):
    assert_within(chebball.Balls([[0], [-1]], radii_squared=[1, 2]), epsilon)
    assert_within(support.EXAMPLE, epsilon)


@pytest.mark.parametrize(
    ("name", "epsilon"),
    [
        ("overlapping by a hair", Fraction(1, 10**24)),
        ("three unequal discs far from the origin", Fraction(1, 1000)),
        ("an arc of exactly half a circle", Fraction(1, 1000)),
        ("square with one disc moved by a hair", Fraction(1, 1000)),
        ("one ball", Fraction(1, 10**9)),
    ],
)
def test_it_works_on_hard_input(name, epsilon):
    assert_within(case(name), epsilon)


def test_a_generous_epsilon_takes_no_step():
    assert assert_within(support.THREE, 10**9).iterations == 0


def test_a_cut_is_the_papers_update():
    n, rng = 3, np.random.default_rng(0)
    shape, stretch = Ellipsoid((fmpq(0),) * n, fmpq(4), fmpq(1, 10**9)), (1 + 1 / (16 * (n + 1) ** 3)) ** 2
    y, h = np.zeros(n), 4 * np.eye(n) * stretch
    for g in rng.integers(1, 9, (20, n)) * rng.choice([-1, 1], (20, n)):
        shape.cut(tuple(map(fmpq, g.tolist())))
        y = y - h @ g / math.sqrt(g @ h @ g) / (n + 1)
        h = n * n / (n * n - 1) * (h - 2 / (n + 1) * np.outer(h @ g, h @ g) / (g @ h @ g)) * stretch
        assert list(map(float, shape.center)) == pytest.approx(y, abs=1e-9)


def test_the_iterates_stay_short():
    result = assert_within(support.THREE, Fraction(1, 10**12))
    assert result.iterations > 150 and len(json.dumps(result.certificate["center"])) < 150


def test_twice_the_offset_from_the_farthest_point_is_a_subgradient():
    rng = random.Random("subgradients")
    for query in queries()[:80]:
        other = random_point(rng, query.balls)
        rise = exact(chebball.farthest(query.balls, other).distance_squared) - exact(query.truth)
        # The last term is what makes f strictly convex.
        assert rise >= 2 * inner(minus(query.z, query.farthest.point), minus(other, query.z)) + apart(other, query.z)


def test_the_center_is_in_the_intersection_and_f_is_lipschitz_on_the_first_ball():
    for balls, result, solved in centers()[:60]:
        assert min(slacks(balls, solved.center)) >= 0
        first, zero = balls.centers[0], [0] * balls.dimension
        constant = 4 * (Surd.sqrt(apart(first, zero).rational_part) + Surd.sqrt(to_rational(balls.radii_squared[0])))
        for z in (zero, [entry.as_fraction() for entry in result.center]):
            there, here = (exact(chebball.farthest(balls, point).distance_squared) for point in (z, first))
            assert (there - here) * (there - here) <= constant * constant * apart(z, first)


def test_without_an_interior_there_is_nothing_to_approach():
    point, empty = chebball.ellipsoid(support.TOUCHING, 1), chebball.ellipsoid(support.APART, 1)
    assert point.check() and (point.status, point.center, point.radius, point.iterations) == ("point", (2, 0), 0, 0)
    assert empty.check() and (empty.status, empty.conflict, empty.center) == ("empty", (0, 1), None)


def test_wherever_it_is_stopped_its_bounds_hold():
    optimum = chebball.solve(support.THREE).radius_squared
    for checks in itertools.chain(range(20), (int(20 * 1.6**k) for k in itertools.count())):
        result = find_by_ellipsoids(support.THREE, fmpq(1, 10), Countdown(checks)).result
        assert result.check() and result.bounds[0] <= optimum <= result.bounds[1]
        if result.limit is None:
            break
    assert checks > 20


@pytest.mark.parametrize(("epsilon", "reason"), [(0, "must be positive"), (-1, "must be positive"), ("e", "not a num")])
def test_an_epsilon_that_cannot_be_reached_is_told_why(epsilon, reason):
    with pytest.raises(chebball.InputError, match=reason):
        chebball.ellipsoid(support.THREE, epsilon)
