"""`planar` and `enumerate` find their answers without the walk."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import chebball
from chebball import Balls, InputError
from chebball._budget import Budget
from chebball._convex.sqp import solve_sqp
from chebball._corners import search, tightness
from chebball._corners.enumeration import enumerated_center, list_corners
from chebball._corners.found import FoundPoints
from chebball._corners.objectives import FreeCenter
from chebball._corners.planar import boundary_arcs, planar_center
from chebball._corners.region import Region
from chebball.testing import problems
from tests.support.instances import case, lattice_problems, lift_of, ranging, small_problems


def prepared(balls):
    lift = lift_of(balls)
    sqp = solve_sqp(lift)
    assume(sqp.value > 0)
    return lift, sqp, FoundPoints(Region(lift, Budget()), FreeCenter())


@given(small_problems())
def test_both_find_the_ball_of_the_walk_without_walking(balls):
    lift, sqp, seen = prepared(balls)
    expected = chebball.solve(balls)
    with pytest.MonkeyPatch.context() as patch:
        for module in (search, tightness):
            patch.delattr(module, "walk")
        found = [enumerated_center(lift, sqp, 20, seen, Budget())]
        if balls.dimension == 2:
            found.append(planar_center(balls, 20, seen, Budget()))
    for enclosing in found:
        assert (enclosing.ball.center, enclosing.ball.radius_squared) == (expected.center, expected.radius_squared)


@given(st.one_of(problems(dimension=2), lattice_problems(largest_dimension=2)))
def test_arcs_end_at_corners_and_join_up(balls):
    assume(balls.dimension == 2)
    lift, _, seen = prepared(balls)
    arcs = [arc for arc in boundary_arcs(balls, Budget()) if arc.start is not None]
    corners = {corner.identity() for corner in list_corners(lift, seen, Budget()).corners}
    starts, ends = {arc.start.identity() for arc in arcs}, {arc.end.identity() for arc in arcs}
    assert starts == ends <= corners and len(starts) <= max(0, 2 * len(balls) - 2)


def test_one_circle_can_give_several_arcs():
    arcs = boundary_arcs(case("tight, with two inside components"), Budget())
    assert [arc.ball for arc in arcs].count(0) > 1


def test_enumerate_solves_52_balls_in_50_dimensions():
    result = chebball.solve(ranging(50, 52), method="enumerate")
    assert (result.status, result.method) == ("optimal", "enumerate") and result.check()


@pytest.mark.parametrize(("dimension", "count"), [(10, 40), (500, 1000), (2, 5000)])
def test_enumerate_says_when_it_is_hopeless(dimension, count):
    balls = Balls([[0] * dimension] * count, [1] * count)
    with pytest.raises(InputError, match=rf"hopeless.*C\({count}, {dimension}\)"):
        chebball.solve(balls, method="enumerate")


def test_a_method_that_does_not_apply_is_refused():
    with pytest.raises(InputError, match="planar needs 2 dimensions"):
        chebball.solve(case("cube"), method="planar")
    with pytest.raises(InputError, match="must be one of"):
        chebball.farthest(case("lens"), (0, 0), method="fast")
