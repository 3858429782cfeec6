"""Each kind has its property, whether Hypothesis draws it or a seed picks it."""

from fractions import Fraction
from itertools import combinations

import pytest
from flint import fmpq_mat
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import chebball
from chebball._balls import exact
from chebball._convex.lift import Lift
from chebball._convex.sqp import solve_sqp
from chebball._oracle.seeded import seeded_cases
from chebball._oracle.shapes import read_shapes
from chebball.testing import KINDS, problems

HAIR = Fraction(1, 10**6)


def plainest(strategy, condition=lambda balls: True):
    return find(strategy, condition, settings=settings(phases=[Phase.generate, Phase.shrink]))


def depth(balls):
    """q, which is negative, zero or positive as the intersection is empty, one point or more."""
    return solve_sqp(Lift.of_balls(balls)).value


def pairs(balls):
    """The squared distance of two centers, and the two radii."""
    for (a, r), (b, s) in combinations(zip(balls.centers, balls.radii), 2):
        yield sum((x - y) ** 2 for x, y in zip(a, b)), r, s


def is_concurrent(balls):
    """Whether n + 2 or more spheres, and all of them, pass through one point x."""
    # With y free, their equations 2a·x − y = |a|² − r² are linear.
    rows = [
        [*(2 * x for x in a), -1, size - sum(x * x for x in a)]
        for a, size in zip(exact(balls).centers, exact(balls).radii_squared)
    ]
    reduced, rank = fmpq_mat(rows).rref()
    n = balls.dimension
    if len(balls) < n + 2 or rank > n + 1:
        return False
    if rank <= n:  # too few spheres differ to fix the point, so their intersection must at least have one
        return depth(balls) >= 0
    *x, y = (-reduced[row, n + 1] for row in range(n + 1))
    return y == sum(entry * entry for entry in x)


PROPERTIES = {
    "generic": lambda balls: depth(balls) > 0,
    "tangent": lambda balls: (
        depth(balls) >= 0 and any(d > 0 and d in ((r + s) ** 2, (r - s) ** 2) for d, r, s in pairs(balls))
    ),
    "nearly-tangent": lambda balls: any(0 < abs(d - (r + s) ** 2) < HAIR * d for d, r, s in pairs(balls)),
    "nearly-repeated": lambda balls: (
        depth(balls) > 0 and any(0 < d < (HAIR * r) ** 2 and abs(r - s) < HAIR * r for d, r, s in pairs(balls))
    ),
    "concurrent": is_concurrent,
    "flat": lambda balls: (
        depth(balls) > 0 and fmpq_mat([[*center, 1] for center in exact(balls).centers]).rank() <= balls.dimension
    ),
    "far": lambda balls: depth(balls) > 0 and all(max(balls.radii) < HAIR * abs(x) for x in balls.centers[0]),
    "badly-scaled": lambda balls: depth(balls) > 0 and min(balls.radii) < HAIR * max(balls.radii),
    "empty": lambda balls: depth(balls) < 0,
}


def is_doubles(balls):
    return all(float(number) == number for row in (*balls.centers, balls.radii) for number in row)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=25)
@given(data=st.data(), doubles=st.booleans())
def test_drawn_problems_have_their_property(kind, data, doubles):
    balls = data.draw(problems(kind, dimension=(1, 4), count=(1, 7), doubles=doubles))
    assert PROPERTIES[kind](balls)
    assert 1 <= balls.dimension <= 4 and 1 <= len(balls) <= 7
    assert is_doubles(balls) or not doubles


@pytest.mark.parametrize("kind", KINDS)
def test_seeded_problems_have_their_property(kind):
    for case in seeded_cases(read_shapes(kind, (1, 6), (1, 10)), seed=0, total=40):
        assert PROPERTIES[kind](case.balls) and is_doubles(case.balls), case


def test_problems_stay_doubles_in_the_highest_dimension():
    kinds = [kind for kind in KINDS if kind != "concurrent"]
    assert all(is_doubles(case.balls) for case in seeded_cases(read_shapes(kinds, 1000, 2), seed=0, total=16))


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "generic"])
def test_no_property_holds_for_generic_problems(kind):
    assert not any(PROPERTIES[kind](case.balls) for case in seeded_cases(read_shapes("generic", 3, 6), 0, 10))


@pytest.mark.parametrize(("kind", "signs"), [("tangent", {0, 1}), ("nearly-tangent", {-1, 1}), ("concurrent", {0, 1})])
def test_borderline_kinds_fall_on_both_sides(kind, signs):
    depths = [depth(case.balls) for case in seeded_cases(read_shapes(kind, 2, (2, 6)), seed=0, total=20)]
    assert {(q > 0) - (q < 0) for q in depths} == signs


def test_numbers_are_not_only_doubles_unless_asked():
    assert plainest(problems("generic"), lambda balls: not is_doubles(balls)) == chebball.Balls([[0]], ["1/10"])


@pytest.mark.parametrize(
    ("kind", "centers", "radii"),
    [
        ("generic", [[0, 0]], [1]),
        ("tangent", [[1, 0], [-1, 0]], [1, 1]),
        ("nearly-tangent", [[1, 0], [-1, 0]], [1 + 2**-24, 1]),
        ("empty", [[1, 0], [-1, 0]], [0, 0]),
    ],
)
def test_a_kind_shrinks_to_its_plainest_problem(kind, centers, radii):
    assert plainest(problems(kind, dimension=2)) == chebball.Balls(centers, radii)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"kinds": "round"}, "must be one of generic, tangent"),
        ({"kinds": []}, "at least one kind"),
        ({"dimension": 0}, "dimension must be from 1"),
        ({"count": (5, 2)}, "the least first"),
        ({"count": 2.5}, "must be an integer"),
        ({"kinds": "concurrent", "dimension": 3, "count": 4}, "needs at least 5 balls in dimension 3"),
    ],
)
def test_impossible_requests_are_refused_at_once(arguments, message):
    with pytest.raises(chebball.InputError, match=message):
        problems(**arguments)


def test_kinds_that_need_more_balls_are_left_out_unless_named():
    assert [shape.kind for shape in read_shapes(None, 2, 1)] == ["generic", "flat", "far"]
