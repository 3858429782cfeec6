"""A run that is cut short still proves something. No test here depends on how fast the machine is."""

import itertools
import tracemalloc

import numpy as np
import pytest
from flint import fmpq

import chebball
from chebball import InputError, _progress
from chebball._budget import Budget, Stopped
from chebball._convex.sqp import solve_sqp
from chebball._corners.best import Best
from chebball._corners.findings import Proof, Upper
from chebball._corners.goal import EXACT
from chebball._numbers.arithmetic.rationals import to_vector
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._paper.ellipsoid import find_by_ellipsoids
from chebball._questions.center import find_center
from chebball._questions.farthest import find_farthest
from chebball._questions.solve import find_position
from chebball._rules.edges import Edges
from tests.support.budgets import Countdown
from tests.support.instances import case, lift_of, methods_for, mirrored, ranging


def stopping_points():
    return itertools.chain(range(12), (int(12 * 1.4**k) for k in itertools.count()))


PROBLEMS = [ranging(2, 8), ranging(6, 20), ranging(8, 10), case("loose, though the SQP ball touches")]
RUNS = [(balls, method) for balls in PROBLEMS for method in methods_for(balls) if method == "walk" or len(balls) < 20]


@pytest.mark.parametrize(("balls", "method"), RUNS)
def test_wherever_the_center_is_stopped_its_bounds_hold(balls, method):
    optimum = chebball.solve(balls).radius_squared
    for checks in stopping_points():
        result = find_center(balls, method, Countdown(checks), 20).result
        assert result.check() and result.bounds[0] <= optimum <= result.bounds[1]
        if result.status == "optimal":
            break
        assert (result.status, result.limit) == ("bounded", "time")
    assert checks > 0


@pytest.mark.parametrize(("balls", "method"), RUNS)
def test_wherever_the_farthest_point_is_stopped_its_bounds_hold(balls, method):
    origin = to_vector([sum(axis) / len(balls) for axis in zip(*balls.centers)], "z")
    optimum = chebball.farthest(balls, origin).distance_squared
    for checks in stopping_points():
        result = find_farthest(balls, origin, method, Countdown(checks)).result
        assert result.check() and result.bounds[0] <= optimum <= result.bounds[1]
        if result.status == "optimal":
            break
    assert checks > 0


@pytest.mark.parametrize(
    ("limits", "name"), [({"time_limit": 0}, "time"), ({"time_limit": "0.3"}, "time"), ({"memory_limit": 0}, "memory")]
)
def test_a_hopeless_problem_ends_with_a_positive_lower_bound_and_the_sqp_value(limits, name):
    balls = ranging(30, 120)
    result = chebball.solve(balls, **limits)
    assert (result.status, result.limit) == ("bounded", name) and result.check()
    value, had_time = solve_sqp(lift_of(balls)).value, bool(limits.get("time_limit"))
    assert 0 < result.bounds[0] < result.bounds[1] <= value
    assert result.bounds[1] == value or (had_time and result.certificate["upper"]["rule"] != "multipliers")


@pytest.mark.parametrize(("memory_limit", "limit"), [(100_000, "memory"), (10**8, None)])
def test_a_step_that_would_pass_the_memory_limit_at_once_is_not_taken(monkeypatch, memory_limit, limit):
    monkeypatch.setattr("chebball._memory.resident_bytes", lambda: 0)  # so no reading shows any growth
    result = chebball.solve(ranging(9, 36), memory_limit=memory_limit)
    assert result.limit == limit and result.check()


def test_progress_reports_proved_bounds_and_an_interrupt_ends_the_run(monkeypatch):
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(_progress, "_SECONDS_BETWEEN_REPORTS", 0)
    reports = []

    def listen(*report):
        reports.append(report)
        if report[0] > 100:
            budget.interrupt()

    budget = Budget(listener=listen)
    result = find_center(ranging(30, 120), "auto", budget, 20).result
    assert result.limit == "interrupt" and result.check()
    assert 0 < reports[-1][1] < reports[-1][2] == float(result.bounds[1])


def test_an_interruption_is_not_taken_for_a_lack_of_time():
    (budget := Budget(time_limit=1000)).interrupt()
    with pytest.raises(Stopped, match="interrupt"):
        budget.stop()


def test_in_python_ctrl_c_is_an_ordinary_interrupt(monkeypatch):
    def press_ctrl_c(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(Budget, "check", press_ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        chebball.solve(case("lens"))


@pytest.mark.parametrize("limit", [-1, float("nan"), "soon", True, np.array([1, 2])])
def test_a_limit_that_makes_no_sense_is_refused(limit):
    with pytest.raises(InputError, match="time limit"):
        chebball.solve(case("lens"), time_limit=limit)


@pytest.mark.parametrize(("method", "digits"), [("walk", 20), ("walk", 70), ("enumerate", 20)])
def test_a_tie_with_too_many_roots_ends_with_bounds_that_agree_to_the_digits(method, digits):
    result = chebball.solve(mirrored(7), method=method, digits=digits)
    assert (result.status, result.limit) == ("bounded", "roots") and result.check()
    lower, upper = (bound.as_fraction() for bound in result.bounds)
    assert 0 < upper - lower < lower / 10**digits


def test_a_tie_with_few_roots_is_decided():
    result = chebball.solve(mirrored(5))
    assert (result.status, result.tight, result.center[0]) == ("optimal", False, 0) and result.check()


@pytest.mark.parametrize(
    "ask",
    [
        lambda budget: find_center(ranging(8, 32), "auto", budget, 20),
        lambda budget: find_farthest(ranging(8, 32), to_vector([0] * 8, "z"), "auto", budget),
        lambda budget: find_position(ranging(4, 16), "auto", budget, 20, wrong=1),
        lambda budget: find_by_ellipsoids(ranging(2, 6), fmpq(1, 100), budget),
    ],
)
def test_a_lack_of_memory_leaves_the_same_bounds_as_a_limit(ask):
    ask(counted := Countdown(10**9))
    late = (10**9 - counted.left) * 9 // 10
    stopped, starved = ask(Countdown(late)).result, ask(Countdown(late, MemoryError())).result
    assert (stopped.limit, starved.limit) == ("time", "memory") and starved.check()
    assert starved.bounds[0] > 0 and starved.bounds == stopped.bounds


def test_the_tables_for_wrong_ranges_keep_within_the_memory_limit(monkeypatch):
    monkeypatch.setattr("chebball._memory.resident_bytes", lambda: 0)  # so that only foresight can keep them small
    budget = Countdown(400)
    budget._memory_limit = 10 << 20
    tracemalloc.start()
    result = find_position(ranging(8, 60), "auto", budget, 20, wrong=30).result
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10 << 20 and result.check()


def test_a_retreat_is_to_the_best_bounds_that_are_quick_to_check():
    uppers = [Upper(RationalBall(Point.of([fmpq(0)]), size), Proof(Edges([]), (), 100 / size)) for size in (90, 60, 5)]
    best = Best(lambda: uppers[0], EXACT, Budget())

    def search():
        for upper in uppers:
            best.offer(upper)
        raise Stopped("time")

    outcome = best.guard(search)
    assert (outcome.result.upper, outcome.retreat("time").upper) == (uppers[2], uppers[1])
