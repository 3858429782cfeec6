"""Bounds tighten as a run goes on, and a gap ends it. Budgets count their checks, so no test depends on the clock."""

from fractions import Fraction

import pytest
from flint import fmpz

import chebball
from chebball import Balls, InputError
from chebball._budget import Budget
from chebball._corners import floats
from chebball._corners.chain import stages
from chebball._numbers.arithmetic.tower import Tower
from chebball._questions.center import find_center
from tests.support import families
from tests.support.instances import case, mirrored, ranging

BALLS = ranging(12, 48, 2)


class Interrupted(Budget):
    """Ctrl-C comes after so many bases."""

    def __init__(self, bases):
        super().__init__()
        self.bases = bases

    def check(self, *, grace=False):
        if self.progress.steps >= self.bases:
            self.interrupt()
        super().check(grace=grace)


def rule(result):
    return result.certificate["upper"]["rule"]


def ratio(result):
    lower, upper = result.bounds
    return upper / lower


@pytest.fixture(autouse=True)
def chain_first(monkeypatch):
    monkeypatch.setattr(floats, "_LEAST_SPLIT_PRICE", 1000)


@pytest.fixture(scope="module")
def exact():
    return chebball.solve(BALLS, certificate_format=2)


def test_a_later_interruption_gives_a_smaller_verified_ball(exact):
    early, late = (find_center(BALLS, "auto", Interrupted(bases), 20).result for bases in (1, 2500))
    for result in (early, late):
        assert result.limit == "interrupt" and result.check()
        assert result.bounds[0] <= exact.radius_squared <= result.bounds[1]
    assert rule(early) == "multipliers" != rule(late) and ratio(late) < 2 < ratio(early)


def test_running_out_of_memory_keeps_the_best_stage(monkeypatch, exact):
    def fail(*_):
        raise MemoryError

    monkeypatch.setattr(stages._Stages, "optimal", fail)
    result = chebball.solve(BALLS)
    assert result.limit == "memory" and result.check() and exact.radius_squared < result.bounds[1] and ratio(result) < 2


@pytest.mark.parametrize("gap", ["3", "0.2", "0.01"])
def test_a_gap_ends_the_run_with_a_shorter_proof(gap, exact):
    result = chebball.solve(BALLS, gap=gap)
    assert (result.status, result.limit) == ("bounded", "gap") and result.check()
    assert result.bounds[0] <= exact.radius_squared and ratio(result) <= (1 + Fraction(gap)) ** 2
    assert len(result.certificate["upper"].get("bases", [])) < len(exact.certificate["upper"]["bases"])


def test_a_gap_for_the_farthest_point():
    balls = ranging(9, 36)
    result = chebball.farthest(balls, [0] * 9, gap=0.1)
    assert result.limit == "gap" and result.check() and ratio(result) <= (1 + Fraction(0.1)) ** 2
    assert result.bounds[0] <= chebball.farthest(balls, [0] * 9).distance_squared <= result.bounds[1]


@pytest.mark.parametrize(("dimension", "gap"), [(8, 0), (8, "1e-30"), (3, "0.5")])
def test_an_exact_answer_that_comes_first_is_given(dimension, gap):
    assert chebball.solve(ranging(dimension, 4 * dimension), gap=gap).status == "optimal"


@pytest.mark.parametrize("gap", [-1, "soon", float("nan"), True])
def test_a_gap_that_makes_no_sense_is_refused(gap):
    with pytest.raises(InputError, match="gap"):
        chebball.solve(BALLS, gap=gap)


@pytest.mark.parametrize("version", [0, 4, "1", True])
def test_an_unknown_certificate_format_is_refused(version):
    with pytest.raises(InputError, match="format"):
        chebball.solve(BALLS, certificate_format=version)


def test_a_long_walk_in_the_optimal_face_gives_way_to_a_chain():
    odd, even = (chebball.partition([3, 5, 8, 11, 13, 17, 21, 26, last]) for last in (31, 30))
    assert (odd.partition, rule(odd.optimum), odd.optimum.tight) == (False, "chain", False) and odd.check()
    assert (even.partition, even.optimum.tight) == (True, True) and even.check()


@pytest.mark.parametrize(("dimension", "count"), [(30, 31), (30, 40), (40, 30)])
def test_a_tight_problem_in_doubles_is_proved_by_one_diameter(dimension, count):
    balls = Balls(*families.tight(dimension, count, 1))
    result = chebball.solve(balls)
    assert result.check() and result.radius_squared == chebball.relax(balls).sqp
    assert len(result.certificate["lower"]["directions"]) == 2


def test_a_wrong_diameter_is_not_believed(monkeypatch):
    balls = Balls(*families.tight(24, 25, 1))
    expected = chebball.solve(balls).radius_squared
    monkeypatch.setattr("chebball._corners.diameter._long_chord", lambda slopes, *_: slopes[0] / abs(slopes[0]).max())
    result = chebball.solve(balls)
    assert result.radius_squared == expected and result.check()


def test_a_gap_spares_many_balls_the_long_run_of_qhull(monkeypatch):
    monkeypatch.setattr("chebball._corners.chain.hull._BRIEF_WORK", 0)
    monkeypatch.setattr(stages, "hull_draft", None)
    result = chebball.solve(Balls(*families.shell(3, 500, 1)), gap="0.1")
    assert (result.limit, rule(result)) == ("gap", "chain") and result.check()


def test_a_diameter_of_no_length_is_not_believed(monkeypatch):
    monkeypatch.setattr("chebball._corners.tightness._LARGE", 1)
    monkeypatch.setattr("chebball._corners.diameter.propose_diameter", lambda lift, *_: [fmpz(0)] * lift.dimension)
    result = chebball.solve(case("loose, though the SQP ball touches"))
    assert result.tight is False and result.check()


def test_a_limit_ends_the_algebra_of_a_tie(monkeypatch):
    budget, solve, finished = Budget(), Tower.solve, []

    def interrupted(*arguments):
        budget.interrupt()
        finished.append(solve(*arguments))
        return finished[-1]

    monkeypatch.setattr(Tower, "solve", interrupted)
    result = find_center(mirrored(5), "auto", budget, 20).result
    assert result.limit == "interrupt" and not finished and result.check()
