"""Solvers with planted faults are caught, and the same solver without them passes."""

import math
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import Phase, given, settings

import chebball
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.sqp import solve_sqp
from chebball._corners.planar import boundary_arcs
from chebball._numbers.real import real
from chebball.testing import assert_solves, problems
from tests.support.peers import smallest_ball

LENS = chebball.Balls([(-3, 0), (3, 0)], [5, 5])
APART = chebball.Balls([(0, 0), (5, 0)], [1, 1])
STANDARD = {"tolerance": 1e-13, "optimal_within": 1e-9}


def right(centers, radii):
    """As right as doubles allow: the nearest center, and the radius that it needs."""
    balls = chebball.Balls(centers, radii)
    if (center := chebball.solve(balls).center) is None:
        return None
    center = [float(x) for x in center]
    return center, float(chebball.farthest(balls, center).distance)


def corners_alone(centers, radii):
    arcs = boundary_arcs(chebball.Balls(centers, radii), Budget())
    if not arcs or any(arc.start is None for arc in arcs):
        return right(centers, radii)
    corners = [[float(real(x)) for x in arc.start.coordinates()] for arc in arcs]
    center, radius_squared = smallest_ball(np.array(corners))
    return center, math.sqrt(radius_squared) * (1 + 1e-10)  # so that rounding is not what gives it away


def sqp_as_optimal(centers, radii):
    balls = chebball.Balls(centers, radii)
    sqp = solve_sqp(Lift.of_balls(balls))
    return sqp.center, math.sqrt(sqp.value)


def radii_as_their_squares(centers, radii):
    return right(centers, np.sqrt(radii))


def square_as_the_radius(centers, radii):
    center, radius = right(centers, radii)
    return center, radius**2


def short_by_a_trillionth(centers, radii):
    center, radius = right(centers, radii)
    return center, radius * (1 - 1e-12)


def run_on(strategy, solver, examples=30, **standard):
    @settings(phases=[Phase.generate], max_examples=examples, report_multiple_bugs=False)
    @given(strategy)
    def test(balls):
        assert_solves(solver, balls, **standard)

    test()


PLANAR = problems("generic", dimension=2, count=(2, 6), doubles=True)


@pytest.mark.parametrize(
    ("solver", "reason"),
    [
        (corners_alone, "too-small"),
        (sqp_as_optimal, "too-large"),
        (radii_as_their_squares, "too-small|too-large|not-empty"),
        (square_as_the_radius, "too-small|too-large"),
        (short_by_a_trillionth, "too-small"),
    ],
)
def test_a_planted_fault_is_caught(solver, reason):
    with pytest.raises(AssertionError, match=f"^({reason}): "):
        run_on(PLANAR, solver, 500, **STANDARD)  # it ends at the first failure, and versions of Hypothesis draw apart


def test_the_solver_without_a_fault_passes():
    run_on(PLANAR, right, **STANDARD)
    run_on(problems(doubles=True, count=(1, 5)), right, tolerance=1e-15)


def test_the_planted_faults_are_the_only_ones():
    assert_solves(corners_alone, chebball.Balls([(0, 0), (8, 0), (4, 7)], [6, 6, 6]), **STANDARD)
    assert_solves(sqp_as_optimal, LENS, **STANDARD)
    assert_solves(short_by_a_trillionth, LENS, tolerance=2e-12, optimal_within=0)


def message_of(solver, balls, **options):
    with pytest.raises(AssertionError) as caught:
        assert_solves(solver, balls, **options)
    return str(caught.value)


def test_the_message_shows_the_problem_the_claim_and_the_witness():
    assert message_of(lambda centers, radii: (np.array([0, 1.0]), np.float64(4.5)), LENS).splitlines() == [
        "too-small: the ball misses part of the intersection",
        "problem             chebball.Balls([[-3, 0], [3, 0]], radii=[5, 5])",
        "claim               center [0.0, 1.0], radius 4.5",
        "witness             0, -4 is in every ball, and outside the claimed one",
        "needed radius       5",
        "optimal radius      4",
        "distance to center  1",
    ]


@pytest.mark.parametrize("exact", [False, True])
def test_the_problem_in_the_message_is_the_one_that_the_solver_got(exact):
    seen = []
    balls = chebball.Balls([("0.1", 2**70), ("1/3", 2**70)], [0.1, "22/7"])
    message = message_of(lambda *problem: seen.append(problem), balls, exact=exact)
    shown = eval(message.splitlines()[1].removeprefix("problem"))
    assert shown == chebball.Balls(*seen[0]) and (shown == balls) == exact
    assert isinstance(seen[0][1][0], Fraction if exact else np.float64)


@pytest.mark.parametrize(
    "answer", [((0, 0), math.nan), ((0, math.inf), 9), ((0, 0), -9), ((0,), 9), ((0, 0), None), 9, "no", ((0, 0), 9, 9)]
)
def test_a_malformed_answer_fails(answer):
    assert message_of(lambda centers, radii: answer, LENS).startswith("malformed: ")


def test_none_is_right_only_for_an_empty_intersection():
    assert_solves(lambda centers, radii: None, APART, optimal_within=0)
    assert "witness  0, 0 is in every ball" in message_of(lambda centers, radii: None, LENS)
    assert "is empty" in message_of(lambda centers, radii: ((0, 0), 1), APART, optimal_within=1)


def test_an_undecided_case_is_no_pass():
    anchors = chebball.Balls([(0, 0), (8, 0), (4, 7)], [6, 6, 6])
    assert message_of(lambda centers, radii: ((4, 2.34), 2.14), anchors, time_limit=0).startswith("undecided: the time")


def test_a_crash_names_the_problem():
    with pytest.raises(ZeroDivisionError) as caught:
        assert_solves(lambda centers, radii: 1 // 0, LENS)
    assert "chebball.Balls([[-3, 0], [3, 0]], radii=[5, 5])" in caught.value.__notes__[0]


def test_a_solver_that_writes_to_its_input_does_not_change_the_problem():
    def vandal(centers, radii):
        radii[:] = 0
        return (0, 0), 1

    assert message_of(vandal, LENS).startswith("too-small")


def test_only_the_strategies_need_hypothesis(tmp_path):
    script = """
import sys
sys.modules["hypothesis"] = None
import chebball, chebball.testing
from chebball._cli.dispatch import run
chebball.testing.assert_solves(lambda centers, radii: ([0], 1), chebball.Balls([[0]], [1]))
assert run(["generate", "--count", "1", "--output", "problems"]) == 0
assert run(["judge", "problems", "problems"]) == 1
chebball.testing.problems()
"""
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stderr.endswith("needs Hypothesis: pip install hypothesis\n")
