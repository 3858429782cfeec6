"""A screened test gives the answer of the exact test against every ball."""

from fractions import Fraction
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings

from chebball import Balls, solve
from chebball._convex.frame import Frame
from chebball._convex.lift import gap, position, scaled_gap
from chebball._convex.sqp import solve_sqp
from chebball._convex.vertex import Vertex
from chebball._corners.floats import screen
from tests.support import families
from tests.support.instances import lift_of, small_problems, vertices_of


def screen_of(lift, exponent):
    return screen.Screen(lift, Frame(lift, solve_sqp(lift).anchor, exponent))


def ending(vertex, edge, balls):
    following = vertex.follow(edge)
    return following and ([balls[index] for index in following[0]], position(following[1]), gap(following[1]))


def assert_screening_changes_nothing(balls, exponent, most_vertices=None):
    lift = lift_of(balls)
    with pytest.MonkeyPatch.context() as patch, np.errstate(all="ignore"):
        patch.setattr(screen, "_MANY_BALLS", 0)
        screened = screen_of(lift, exponent)
        for vertex in islice(vertices_of(lift), most_vertices):
            for edge in range(len(vertex.basis)):
                narrowed, kept = screened.narrow(vertex, edge)
                assert narrowed.is_feasible == vertex.is_feasible
                if vertex.is_feasible:
                    assert ending(narrowed, edge, kept) == ending(vertex, edge, range(len(lift)))
                if scaled_gap(vertex.point) > 0:
                    assert screened.contains(vertex.exit(edge)) == lift.contains(vertex.exit(edge))


@settings(max_examples=30)
@given(small_problems())
def test_nasty_problems(balls):
    assert_screening_changes_nothing(balls, 0, most_vertices=20)


@pytest.mark.parametrize("hair", [0, Fraction(1, 10**16), Fraction(1, 10**30)])
@pytest.mark.parametrize("exponent", [0, -600, 600])
def test_ties_and_near_ties_in_frames_that_fit_and_that_overflow(hair, exponent):
    centers = [(5, 0), (-3, 4), (0, -5), (3, 4), (-5, 0), (4, -3), (0, 5), (-4, -3)]
    squares = [Fraction(110, 3) + hair * k for k in (3, -1, 4, -1, 5, -9, 2, 6)]
    far = [[x + Fraction(10**20, 7) for x in center] for center in centers]
    assert_screening_changes_nothing(Balls(far, radii_squared=squares), exponent)


def test_an_edge_of_a_ring_is_decided_by_few_of_its_discs():
    balls = Balls(*families.ring(2, 1000, 1))
    lift = lift_of(balls)
    screened, bases = screen_of(lift, 40), solve(balls).certificate["upper"]["bases"][::20]
    with np.errstate(all="ignore"):
        kept = [screened.narrow(Vertex(lift, tuple(basis)), edge)[1] for basis in bases for edge in range(3)]
        assert np.median(list(map(len, kept))) <= 4
        infeasible = Vertex(lift, (0, 300, 600))
        assert not infeasible.is_feasible and len(screened.narrow(infeasible, 0)[1]) == 4
