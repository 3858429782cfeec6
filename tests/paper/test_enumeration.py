"""§5.1, and the planar case of §2.1: what the corners decide."""

from sympy import Matrix

from chebball._budget import Budget
from chebball._convex.lift import position, scaled_gap
from chebball._convex.smallest_ball import smallest_ball
from chebball._numbers.arithmetic.rationals import to_rational
from tests.paper.support import apart, centers, corners, exact, inner, queries, slacks, some
from tests.support.instances import lift_of, vertices_of


def test_in_case_c_no_point_of_the_lp_below_the_paraboloid_beats_the_optimum():
    """Lemma 3. The LP's objective is linear, so it is enough to look at the paraboloid and at vertices below it."""
    below = 0
    for query in (query for query in queries() if query.relaxed.case == "c"):
        for vertex in vertices_of(lift := lift_of(query.balls)):
            if scaled_gap(vertex.point) <= 0 <= min(lift.slacks(vertex.point)):
                y = exact(vertex.point[-2]) * (1 / to_rational(vertex.point[-1]))
                assert y - 2 * inner(query.z, position(vertex.point)) + inner(query.z, query.z) <= exact(query.truth)
                below += 1
    assert below > 20


def test_where_the_sdp_is_not_exact_the_optimum_is_a_corner_of_full_rank():
    for query in some(query for query in queries() if query.relaxed.sdp > query.truth):
        balls, z = query.balls, query.z
        active = [a for a, slack in zip(balls.centers, slacks(balls, query.farthest.point)) if slack == 0]
        assert Matrix([[x - origin for x, origin in zip(a, z)] for a in active]).rank() == balls.dimension
        assert max(apart(corner.coordinates(), z) for corner in corners(balls)) == exact(query.truth)


def test_in_the_plane_the_answer_is_a_given_disc_or_the_ball_around_the_corners():
    for balls, _, solved in some(entry for entry in centers() if entry[0].dimension == 2):
        assert solved.radius_squared <= min(balls.radii_squared)
        if (solved.center, solved.radius_squared) not in list(zip(balls.centers, balls.radii_squared)):
            around = smallest_ball(corners(balls), to_rational(1), 20, Budget())
            assert around.ball.radius_squared == solved.radius_squared
