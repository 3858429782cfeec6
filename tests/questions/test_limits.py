"""A run that is cut short still proves something. No test here depends on how fast the machine is."""

import itertools

import numpy as np
import pytest

import chebball
from chebball import InputError, _budget
from chebball._budget import Budget, Stopped
from chebball._convex.sqp import solve_sqp
from chebball._numbers.arithmetic.rationals import to_vector
from chebball._questions.center import find_center
from chebball._questions.farthest import find_farthest
from tests.support.instances import case, lift_of, methods_for, mirrored, ranging


class Countdown(Budget):
    """Runs out at its k-th check, even in the convex programs."""

    def __init__(self, checks):
        super().__init__()
        self.left = checks

    def check(self, *, grace=False):
        self.left -= 1
        if self.left < 0:
            raise Stopped("time")


def stopping_points():
    return itertools.chain(range(12), (int(12 * 1.4**k) for k in itertools.count()))


PROBLEMS = [ranging(2, 8), ranging(6, 20), ranging(8, 10), case("loose, though the SQP ball touches")]
RUNS = [(balls, method) for balls in PROBLEMS for method in methods_for(balls) if method == "walk" or len(balls) < 20]


@pytest.mark.parametrize(("balls", "method"), RUNS)
def test_wherever_the_center_is_stopped_its_bounds_hold(balls, method):
    optimum = chebball.solve(balls).radius_squared
    for checks in stopping_points():
        result = find_center(balls, method, Countdown(checks), 20)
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
        result = find_farthest(balls, origin, method, Countdown(checks))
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
    assert 0 < result.bounds[0] < result.bounds[1] == solve_sqp(lift_of(balls)).value


@pytest.mark.parametrize(("memory_limit", "limit"), [(100_000, "memory"), (10**8, None)])
def test_a_step_that_would_pass_the_memory_limit_at_once_is_not_taken(monkeypatch, memory_limit, limit):
    monkeypatch.setattr("chebball._memory.resident_bytes", lambda: 0)  # so no reading shows any growth
    result = chebball.solve(ranging(9, 36), memory_limit=memory_limit)
    assert result.limit == limit and result.check()


def test_progress_reports_proved_bounds_and_an_interrupt_ends_the_run(monkeypatch):
    monkeypatch.setattr(_budget, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(_budget, "_SECONDS_BETWEEN_REPORTS", 0)
    reports = []

    def listen(*report):
        reports.append(report)
        if report[0] > 100:
            budget.interrupt()

    budget = Budget(on_progress=listen)
    result = find_center(ranging(30, 120), "auto", budget, 20)
    assert result.limit == "interrupt" and result.check()
    assert 0 < reports[-1][1] < reports[-1][2] == float(result.bounds[1])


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
