"""§3.1 and §3.2: (UQ), (LP), (SOCP), (SDP) and (D-SDP)."""

import pickle
from fractions import Fraction

import pytest
import sympy

import chebball
from chebball._corners import search
from tests.paper import support
from tests.paper.support import apart, exact, inner, is_convex, mean, minus, queries, slacks, some
from tests.support.instances import ranging


@pytest.mark.parametrize("alpha", [Fraction(k, 7) for k in range(-15, 16)], ids=str)
def test_the_example_on_the_line(alpha):
    problem = chebball.UQ([alpha / 2], support.EXAMPLE_A, support.EXAMPLE_B)
    relaxed, solved = problem.relax(), problem.solve()
    assert relaxed.check() and solved.check()
    assert relaxed.sdp == solved.value == max(0, 1 - alpha)
    if abs(alpha) <= 1:
        assert (relaxed.lp, relaxed.sdp) == (2 * (1 - alpha), 1 - alpha)
    else:
        assert relaxed.lp is None and relaxed.ray is not None


def test_every_certificate_is_verified_and_says_the_same():
    for query in queries():
        report, relaxed = query.relaxed.check().as_json(), query.relaxed
        assert (report["case"], report["conditions"]) == (relaxed.case, relaxed.conditions)
        assert Fraction(report["sdp"]["lower"]) <= relaxed.sdp <= Fraction(report["sdp"]["upper"])


def test_the_lp_is_above_the_sdp_and_the_sdp_above_the_optimum():
    for query in queries():
        assert query.relaxed.bounds[0] <= query.truth <= query.relaxed.sdp
        assert query.relaxed.lp is None or query.relaxed.sdp <= query.relaxed.lp


def test_the_lp_is_bounded_exactly_in_the_hull():
    for balls, z, relaxed, _ in some(query for query in queries() if query.relaxed.lp is not None):
        *x, y = relaxed.lp_point
        assert is_convex(relaxed.lp_weights) and apart(mean(relaxed.lp_weights, balls), z) == 0
        assert min(slacks(balls, x)) >= exact(y) - inner(x, x)
        assert exact(relaxed.lp) == exact(y) - 2 * inner(z, x) + inner(z, z)
        assert exact(relaxed.lp) == inner(relaxed.lp_weights, slacks(balls, z))
        assert not relaxed.conditions["i"] and relaxed.ray is None
    for balls, z, relaxed, _ in some(query for query in queries() if query.relaxed.lp is None):
        *dx, dy = relaxed.ray
        assert 2 * inner(z, dx) < exact(dy) <= min(2 * inner(center, dx) for center in balls.centers)
        assert relaxed.conditions["i"] and relaxed.case is relaxed.lp_point is None


def test_with_at_most_n_balls_a_condition_holds_and_the_sdp_is_exact():
    for query in some(query for query in queries() if len(query.balls) <= query.balls.dimension):
        assert any(query.relaxed.conditions.values()) and query.relaxed.sdp == query.truth


def test_either_condition_makes_the_sdp_exact():
    for query in some(query for query in queries() if any(query.relaxed.conditions.values())):
        assert query.relaxed.sdp == query.truth


def test_the_first_condition_implies_the_second():
    assert all(query.relaxed.conditions["ii"] for query in some(q for q in queries() if q.relaxed.conditions["i"]))


def test_the_second_condition_has_a_witness_either_way():
    for balls, z, relaxed, _ in some(query for query in queries() if query.relaxed.conditions["ii"]):
        assert any(relaxed.direction) and relaxed.surrounding_weights is None
        assert all(inner(minus(center, z), relaxed.direction) >= 0 for center in balls.centers)
    for balls, z, relaxed, _ in some(query for query in queries() if not query.relaxed.conditions["ii"]):
        weights = relaxed.surrounding_weights
        assert is_convex(weights) and apart(mean(weights, balls), z) == 0
        used = [[a - b for a, b in zip(center, z)] for center, weight in zip(balls.centers, weights) if weight]
        assert sympy.Matrix(used).rank() == balls.dimension


@pytest.mark.parametrize(("depth", "holds"), [(0, True), (Fraction(1, 10**40), False)])
def test_the_second_condition_on_a_face_of_the_hull_and_a_hair_inside(depth, holds):
    balls = chebball.Balls([(-1, 0), (1, 0), (0, 1), (0, -depth)], radii=[2, 2, 9, 9])
    relaxed = chebball.relax(balls, (0, 0))
    assert relaxed.check() and relaxed.conditions == {"i": False, "ii": holds}


def test_an_sdp_that_is_not_exact_equals_the_lp():
    for query in some(query for query in queries() if query.relaxed.sdp > query.truth):
        assert query.relaxed.lp == query.relaxed.sdp and query.relaxed.case == "c"


@pytest.mark.parametrize(("case", "sign"), [("a", 0), ("b", -1), ("c", 1)])
def test_what_each_case_implies(case, sign):
    for query in some((query for query in queries() if query.relaxed.case == case), least=3):
        relaxed = query.relaxed
        *x, y = relaxed.lp_point
        assert (exact(y) - inner(x, x)).sign() == sign
        assert case == "b" or relaxed.lp == relaxed.sdp
        assert case == "c" or relaxed.sdp == query.truth


def test_outside_case_c_the_socp_gives_the_farthest_point():
    for query in some(query for query in queries() if query.relaxed.case != "c"):
        x = query.relaxed.socp_point[:-1]
        assert min(slacks(query.balls, x)) >= 0 and apart(x, query.z) == exact(query.truth)
        assert query.relaxed.bounds == (query.truth, query.truth) and query.relaxed.rounded is None


def is_sum_of(squares, matrix):
    def entry(i, j):
        return inner([factor for factor, _ in squares], [exact(v[i]) * exact(v[j]) for _, v in squares])

    places = [(i, j) for i in range(len(matrix)) for j in range(len(matrix))]
    return all(factor >= 0 for factor, _ in squares) and all(entry(i, j) == exact(matrix[i][j]) for i, j in places)


def test_both_matrices_are_feasible_and_have_one_value():
    for balls, z, relaxed, _ in queries()[:100]:
        n, primal, dual, multipliers = balls.dimension, relaxed.sdp_matrix, relaxed.dsdp_matrix, relaxed.multipliers
        assert is_sum_of(relaxed.sdp_squares, primal) and is_sum_of(relaxed.dsdp_squares, dual)
        trace, x, tau = sum(exact(primal[j][j]) for j in range(n)), primal[n][:n], exact(relaxed.sdp) - inner(z, z)
        b = [inner(center, center) - exact(size) for center, size in zip(balls.centers, balls.radii_squared)]
        assert primal[n][n] == 1 and trace - 2 * inner(z, x) == tau and trace == exact(relaxed.socp_point[n])
        assert all(trace - 2 * inner(center, x) + constant <= 0 for center, constant in zip(balls.centers, b))
        assert min(multipliers) >= 0 and exact(dual[0][0]) == inner(multipliers, [1] * len(balls)) - 1
        assert apart(dual[n][:n], minus(z, mean(multipliers, balls))) == 0
        assert exact(dual[n][n]) == tau + inner(multipliers, b)


def test_without_an_interior_the_lp_and_the_conditions_remain():
    point, empty = chebball.relax(support.TOUCHING, (5, 4)), chebball.relax(support.APART, (3, 0))
    assert point.check() and empty.check()
    assert (point.status, point.lp, point.sdp, point.socp_point) == ("point", None, 25, (2, 0, 4))
    assert point.multipliers is point.dsdp_matrix is None and point.sdp_matrix[0] == (4, 0, 2)
    assert (empty.status, empty.lp, empty.sdp, empty.conflict) == ("empty", Fraction(-5, 2), None, (0, 1))
    assert empty.bounds is empty.sdp_matrix is None and empty.conditions == {"i": False, "ii": True}


def test_relax_never_walks_the_corners(monkeypatch):
    monkeypatch.setattr(search._Corners, "_from", None)
    for balls in (ranging(1000, 20), ranging(20, 80)):
        inside = [sum(axis) / len(balls) for axis in zip(*balls.centers)]
        assert chebball.relax(balls).check()
        assert (relaxed := chebball.relax(balls, inside)).case == "c" and relaxed.check()
    with pytest.raises(TypeError):
        chebball.solve(support.THREE)


def test_uq_gives_values_of_f0():
    problem = chebball.UQ((4, 2), [(0, 0), (8, 0), (4, 7)], [-36, 28, 29])
    solved, relaxed = problem.solve(), problem.relax()
    assert problem.balls == support.THREE and repr(problem) == "UQ([4, 2], [[0, 0], [8, 0], [4, 7]], [-36, 28, 29])"
    assert exact(solved.value) == inner(solved.point, solved.point) - 2 * inner((4, 2), solved.point)
    assert relaxed.bounds[0] <= solved.value <= relaxed.lp == Fraction(102, 7) - 20
    stopped = problem.solve(time_limit=0)
    assert stopped.status == "bounded" and stopped.value_bounds[0] <= solved.value <= stopped.value_bounds[1]
    assert chebball.UQ([0], [[0], [6]], [-4, 27]).solve().conflict == (0, 1)


@pytest.mark.parametrize(
    ("ask", "reason"),
    [
        (lambda: chebball.UQ([0], [[1]], [2]), "no point meets constraint 0"),
        (lambda: chebball.UQ([0], [[1]], [0, 0]), "a has 1 rows, but b has 2"),
        (lambda: chebball.UQ([0, 0], [[1]], [0]), "a0 has 2 coordinates"),
        (lambda: chebball.UQ([0], [], []), "no balls"),
        (lambda: chebball.relax([(0, 0)]), "expected chebball.Balls"),
        (lambda: chebball.relax(support.LENS, (0,)), "1 coordinates"),
        (lambda: chebball.relax(support.LENS, about=(0, 0)), "needs a point"),
        (lambda: chebball.relax(support.LENS, (0, 0), about=(2, 0)), "strictly inside"),
    ],
)
def test_bad_input_is_told_why(ask, reason):
    with pytest.raises(chebball.InputError, match=reason):
        ask()


@pytest.mark.parametrize(
    ("ask", "shown"),
    [
        (lambda: chebball.relax(support.THREE), "0.7738"),
        (lambda: chebball.relax(support.APART), "intersection is empty"),
        (lambda: chebball.relax(support.THREE, (4, 2)), "14.571"),
        (lambda: chebball.relax(support.THREE, (20, 0)), "unbounded"),
        (lambda: chebball.UQ([0], support.EXAMPLE_A, support.EXAMPLE_B).solve(), "value"),
        (lambda: chebball.ellipsoid(support.THREE, 1), "iterations"),
        (lambda: chebball.partition([1, 1]), "(1, -1)"),
    ],
)
def test_results_display_and_pickle(ask, shown):
    result = ask()
    assert shown in repr(result) and shown in result._repr_html_()
    copy = pickle.loads(pickle.dumps(result))
    assert copy.check() and repr(copy) == repr(result)
