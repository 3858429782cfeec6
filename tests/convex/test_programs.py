"""The convex programs meet their optimality conditions exactly, and agree with Clarabel."""

from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpq_mat
from hypothesis import assume, given
from hypothesis import strategies as st

from chebball import Balls
from chebball._balls import exact
from chebball._budget import Budget
from chebball._convex.frame import Frame
from chebball._convex.lift import Lift
from chebball._convex.relaxations import Level, Ray, solve_lp, solve_socp
from chebball._convex.sqp import solve_sqp
from chebball._numbers.arithmetic.linear import distance_squared, dot, subtract
from chebball._numbers.arithmetic.rationals import to_vector
from chebball._numbers.real import real
from tests.support import peers
from tests.support.instances import in_floats, lattice_problems, lift_of, points_for, ranging, small_problems


def mean(weights, support, balls):
    return tuple(dot(weights, axis) for axis in zip(*(exact(balls).centers[ball] for ball in support)))


@given(small_problems(), st.data())
def test_sqp_is_optimal_from_any_proposal(balls, data):
    proposal = data.draw(st.lists(st.integers(0, len(balls) - 1), unique=True))
    sqp = solve_sqp(lift_of(balls), proposal=proposal)
    slacks = [
        size - distance_squared(a, sqp.center) for a, size in zip(exact(balls).centers, exact(balls).radii_squared)
    ]
    assert min(sqp.weights) > 0 and sum(sqp.weights) == 1
    assert mean(sqp.weights, sqp.support, balls) == sqp.center
    assert {slacks[ball] for ball in sqp.support} == {min(slacks)} == {sqp.value}
    assert fmpq_mat([[*exact(balls).centers[ball], 1] for ball in sqp.support]).rank() == len(sqp.support)


@given(lattice_problems())
def test_sqp_agrees_with_clarabel(balls):
    _, value, _ = peers.clarabel_sqp(*in_floats(balls))
    assert float(solve_sqp(lift_of(balls)).value) == pytest.approx(value, rel=1e-5)


@given(lattice_problems(), st.data())
def test_socp_agrees_with_clarabel(balls, data):
    origin = to_vector(data.draw(points_for(balls)), "z")
    optimum = solve_socp(Lift.of_balls(balls), Level.from_point(origin), Budget())
    expected = peers.clarabel_socp(*in_floats(balls), np.array(list(map(float, origin))))
    assert float(real(optimum.value)) == pytest.approx(expected, rel=1e-5)
    assert optimum.gap >= 0 and lift_of(balls).contains(optimum.point)


@given(small_problems(), st.data())
def test_lp_gives_a_ray_or_a_point_with_its_dual(balls, data):
    origin = to_vector(data.draw(points_for(balls)), "z")
    lp = solve_lp(Lift.of_balls(balls), origin, Budget())
    if isinstance(lp, Ray):
        assert all(2 * dot(center, lp.dx) >= lp.dy for center in exact(balls).centers)
        assert lp.dy > 2 * dot(origin, lp.dx)
        return
    weights = lp.multipliers.parts()[0]
    sizes = [
        exact(balls).radii_squared[ball] - distance_squared(exact(balls).centers[ball], origin) for ball in lp.support
    ]
    assert min(weights) > 0 and sum(weights) == 1 and mean(weights, lp.support, balls) == origin
    assert min(lift_of(balls).slacks(lp.anchor)) >= 0 and lp.value == dot(weights, sizes)


@given(small_problems(), st.data())
def test_the_lp_is_never_below_the_socp(balls, data):
    assume(solve_sqp(lift_of(balls)).value > 0)
    lift, origin = Lift.of_balls(balls), to_vector(data.draw(points_for(balls)), "z")
    lp, socp = solve_lp(lift, origin, Budget()), solve_socp(lift, Level.from_point(origin), Budget())
    assert (isinstance(lp, Ray) and not socp.gap) or socp.value <= lp.value
    assert not socp.gap or socp.value == lp.value


def test_a_far_query_in_many_dimensions_ends_at_a_pole():
    balls = ranging(60, 30)
    origin = subtract(exact(balls).centers[0], [fmpq(10**6)] * 60)
    optimum = solve_socp(Lift.of_balls(balls), Level.from_point(origin), Budget())
    assert not optimum.gap and lift_of(balls).contains(optimum.point)


@pytest.mark.parametrize("dimension", [2, 100])
def test_chosen_rows_come_in_the_order_asked_for(dimension):
    centers = [tuple(range(ball, ball + dimension)) for ball in range(5)]
    lift = Lift.of(centers, [fmpq(1, ball + 1) for ball in range(5)])
    assert lift.submatrix([3, 0, 4]).tolist() == [lift.rows[3], lift.rows[0], lift.rows[4]]


@pytest.mark.parametrize("scale", [1, Fraction(1, 3), Fraction(7, 10**30), 10**20])
def test_a_frame_rounds_each_number_once(scale):
    balls = Balls([(3 * scale, Fraction(-5, 7) * scale), (Fraction(1, 2) * scale, 11 * scale)], radii=13 * scale)
    origin = Fraction(2, 3) * scale, Fraction(-1, 5) * scale
    frame = Frame(Lift.of_balls(balls), to_vector(origin, "origin"), 3)
    moved = [[(x - at) / 8 for x, at in zip(center, origin)] for center in balls.centers]
    assert frame.centers.tolist() == [list(map(float, center)) for center in moved]
    assert frame.offsets.tolist() == [float(Fraction(13, 8) ** 2 * scale**2 - a * a - b * b) for a, b in moved]


@pytest.mark.parametrize("nonzero", [{}, {0: fmpq(1, 2)}, {19: fmpq(3)}, {2: fmpq(-5, 6), 11: fmpq(7, 4)}])
def test_a_center_that_is_mostly_zeros_has_the_row_of_its_ball(nonzero):
    center, radius_squared = tuple(nonzero.get(k, fmpq(0)) for k in range(20)), fmpq(22, 7)
    lift = Lift.of([center], [radius_squared])
    assert lift.center(0) == center and lift.offset(0) == radius_squared - sum(x * x for x in center)
