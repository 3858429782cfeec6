from flint import fmpq

from chebball._budget import Budget
from chebball._convex.smallest_ball import smallest_ball
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Circumball


def ball_around(points, scale=1):
    return smallest_ball(points, fmpq(scale), 20, Budget())


def rational(*points):
    return [Point.of(list(map(fmpq, point))) for point in points]


def test_a_support_point_of_zero_weight_is_dropped():
    right_angle = Point.along([fmpq(1), fmpq(0)], [fmpq(0), fmpq(1)], fmpq(24))
    for points in ([right_angle, *rational((-5, 0), (5, 0))], [*rational((-5, 0)), right_angle, *rational((5, 0))]):
        enclosing = ball_around(points)
        assert right_angle not in enclosing.points and len(enclosing.points) == 2
        assert enclosing.ball.side(right_angle) == 0 and enclosing.ball.radius_squared == 25


def test_a_weight_far_below_the_first_precision_is_kept():
    barely_acute = rational((0, 5 + fmpq(1, 10**100)), (-5, 0), (5, 0))
    enclosing = ball_around(barely_acute)
    assert len(enclosing.points) == 3 and enclosing.ball.radius_squared > 25


def test_four_points_of_one_circle_in_space_give_an_independent_support():
    square = [Point.along([fmpq(0)] * 3, list(map(fmpq, step)), fmpq(2)) for step in [(1, 0, 1), (-1, 0, -1)]]
    square += rational((0, 2, 0), (0, -2, 0))
    enclosing = ball_around(square)
    assert isinstance(enclosing.ball, Circumball) and len(enclosing.points) == 2
    assert enclosing.ball.center == (0, 0, 0) and enclosing.ball.radius_squared == 4


def test_copies_of_one_point_have_radius_zero():
    point = Point.along([fmpq(1)], [fmpq(2)], fmpq(3))
    assert ball_around([point, Point.along([fmpq(1)], [fmpq(1)], fmpq(12))]).ball.radius_squared == 0


def test_a_poor_guess_at_the_scale_costs_only_time():
    for scale in (fmpq(10) ** 900, fmpq(10) ** -900):
        assert ball_around(rational((0,), (1,), (4,)), scale).ball.radius_squared == 4
