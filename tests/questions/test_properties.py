from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import chebball
from chebball import Balls
from chebball._numbers.arithmetic.rationals import to_fraction, to_rational, to_vector
from chebball._numbers.geometry.point import Point
from chebball.testing import problems
from tests.support import peers
from tests.support.instances import in_floats, lattice_problems, methods_for, points_for, small_problems

fractions = st.fractions(-50, 50, max_denominator=12)


@settings(max_examples=70)
@given(small_problems(), st.data())
def test_the_methods_agree_exactly_and_are_verified(balls, data):
    origin, answers = data.draw(points_for(balls)), []
    for method in methods_for(balls):
        center, farthest = chebball.solve(balls, method=method), chebball.farthest(balls, origin, method=method)
        assert center.check() and farthest.check()
        answers.append((center.status, center.center, center.radius, farthest.status, farthest.distance))
    assert answers.count(answers[0]) == len(answers) and center.status == farthest.status != "bounded"
    assert center.status == "empty" or center.radius <= farthest.distance


def rotation(dimension, planes):
    """A product of rational rotations in coordinate planes."""
    matrix = np.eye(dimension, dtype=object)
    for first, second, slope in planes:
        if (i := first % dimension) != (j := second % dimension):
            turn = np.eye(dimension, dtype=object)
            turn[i, i] = turn[j, j] = (1 - slope**2) / (1 + slope**2)
            turn[i, j], turn[j, i] = -2 * slope / (1 + slope**2), 2 * slope / (1 + slope**2)
            matrix = turn @ matrix
    return matrix


@given(
    small_problems(),
    st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4), st.fractions(0, 2, max_denominator=3)), max_size=2),
    fractions.filter(bool),
    st.lists(fractions, min_size=5, max_size=5),
)
def test_the_answer_follows_rotation_scaling_and_translation(balls, planes, scale, shift):
    matrix, shift = rotation(balls.dimension, planes) * scale, np.array(shift[: balls.dimension])
    sizes = [size * scale**2 for size in balls.radii_squared]
    before = chebball.solve(balls)
    after = chebball.solve(Balls([matrix @ center + shift for center in balls.centers], radii_squared=sizes))
    assert (after.status, after.tight) == (before.status, before.tight)
    if before.status == "empty":
        return
    # Expanding the center is slow, so move the support points, which fix it, and test those exactly.
    for point in before._support:
        base, step = (matrix @ list(map(to_fraction, part)) for part in point.parts())
        moved = Point.along(to_vector(base + shift, "base"), to_vector(step, "step"), to_rational(point.radicand))
        assert after._ball.side(moved) == 0
    lower, upper = before.radius_squared.enclosure(60)
    assert lower * scale**2 <= after.radius_squared <= upper * scale**2


@given(small_problems(), st.data())
def test_order_and_redundant_balls_change_nothing(balls, data):
    rows = list(zip(balls.centers, balls.radii_squared))
    for center, size in data.draw(st.lists(st.sampled_from(rows), max_size=3)):
        # (r + d)² ≤ 2r² + 2d², so this ball holds the one that it is made from.
        step = data.draw(fractions)
        rows.append(((center[0] + step, *center[1:]), 2 * size + 2 * step**2 if step else size))
    rows = data.draw(st.permutations(rows))
    before, after = (
        chebball.solve(balls),
        chebball.solve(Balls([a for a, _ in rows], radii_squared=[r for _, r in rows])),
    )
    assert (after.status, after.center, after.radius) == (before.status, before.center, before.radius)
    assert after.check()


@settings(max_examples=25)
@given(st.one_of(lattice_problems(), problems("generic", dimension=(1, 5))), st.data())
def test_the_farthest_point_agrees_with_scip(balls, data):
    origin = data.draw(points_for(balls))
    result = chebball.farthest(balls, origin)
    assume(result.status == "optimal")
    _, expected = peers.scip_farthest(*in_floats(balls), np.array(origin, dtype=float))
    assert float(result.distance_squared) == pytest.approx(expected, rel=1e-4)


@given(st.one_of(lattice_problems(largest_dimension=2), problems("generic", dimension=2)))
def test_the_center_agrees_with_shapely(balls):
    assume(balls.dimension == 2)
    result = chebball.solve(balls)
    assume(result.status == "optimal" and result.radius_squared > max(balls.radii_squared) * Fraction(1, 100))
    assert float(result.radius_squared) == pytest.approx(peers.shapely_center(*in_floats(balls))[1], rel=1e-2)
