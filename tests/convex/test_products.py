"""Bounds by the product rule. Each one that comes back must pass the checker."""

import json
import signal
from fractions import Fraction

import clarabel
import pytest

import chebball
import chebcheck
from chebball._budget import Budget
from chebball._convex import float_products
from chebball._convex.lift import Lift
from chebball._convex.products import product_bound
from chebball._convex.sqp import solve_sqp
from chebball._numbers.arithmetic.rationals import to_fraction, to_json, to_vector
from chebball._questions.results import make_certificate
from tests.support import families
from tests.support.instances import ranging

THREE_DISCS = [[0, 0], [8, 0], [4, 7]]


def proved(balls, origin=None, budget=None, **options):
    """The verified bound, or None."""
    lift = Lift.of_balls(balls)
    bound = product_bound(lift, solve_sqp(lift), budget or Budget(), origin and to_vector(origin, "origin"), **options)
    if bound is None:
        return None
    assert origin is None or bound.center == to_vector(origin, "origin")
    body = {"center": list(map(to_json, bound.center)), "radius_squared": to_json(bound.radius_squared)}
    report = chebcheck.check(
        make_certificate(balls, "center", {"status": "bounded", **body, "lower": None, "upper": bound.rule})
    )
    assert report, report
    return to_fraction(bound.radius_squared)


def test_the_bound_is_far_below_that_of_sqp():
    assert proved(ranging(10, 40)) == pytest.approx(9842.4, rel=1e-4)  # (SQP) gives 40,505, and the optimum is 7,635


def test_a_tight_problem_gets_exactly_the_ball_of_sqp():
    assert proved(chebball.Balls([[-3, 0], [3, 0]], [5, 5])) == 16


@pytest.mark.parametrize(("scale", "shift"), [(Fraction(1, 3 * 10**400), 0), (10**400, 0), (Fraction(1, 7), 10**30)])
def test_the_unit_and_the_origin_do_not_matter(scale, shift):
    moved = chebball.Balls([[x * scale + shift for x in center] for center in THREE_DISCS], [6 * scale] * 3)
    assert float(proved(moved) / scale**2) == pytest.approx(proved(chebball.Balls(THREE_DISCS, [6] * 3)), rel=1e-5)


@pytest.mark.parametrize("height", [2, -40, 10**6, 10**40, 10**400], ids=lambda height: f"{len(str(height))} digits")
def test_a_bound_from_any_origin_is_close(height):
    balls = chebball.Balls(THREE_DISCS, [6] * 3)
    exact = chebball.farthest(balls, [4, height]).distance_squared
    assert exact <= proved(balls, [4, height]) <= exact * Fraction(1001, 1000)


@pytest.mark.parametrize("radius", [10**9, 10**400], ids=["large", "beyond doubles"])
def test_a_huge_ball_and_repeated_ones_do_no_harm(radius):
    more = chebball.Balls([[radius, 0], *THREE_DISCS * 2], [2 * radius] + [6] * 6)
    assert proved(more) == pytest.approx(proved(chebball.Balls(THREE_DISCS, [6] * 3)), rel=1e-5)


def test_of_many_balls_it_finds_those_that_matter():
    balls = chebball.Balls(*families.shell(2, 1500, 1))
    assert proved(balls) < 1.6e24  # the first round alone gives 1.7e24, and (SQP) 3e24


@pytest.mark.parametrize("radii", [[1, 1], [3, 3], ["3*sqrt(2)", "2^(4/3)"]], ids=["empty", "point", "irrational"])
def test_where_the_rule_does_not_apply_there_is_no_bound(radii):
    assert proved(chebball.Balls([[-3, 0], [3, 0]], radii)) is None


def test_what_would_not_fit_is_not_started(monkeypatch):
    monkeypatch.setattr(clarabel, "DefaultSolver", lambda *program: pytest.fail("started"))
    balls, (seconds, size) = ranging(20, 80), float_products.round_cost(80, 20)
    assert proved(balls, seconds=seconds / 100) is None
    assert proved(balls, budget=Budget(time_limit=0)) is None
    assert proved(balls, budget=Budget(memory_limit=size // 2)) is None


class Counting(Budget):
    """It acts at one of Clarabel's steps."""

    def __init__(self, step, action):
        super().__init__()
        self.left, self.action = step, action

    def check(self, *, grace=False):
        self.left -= 1
        if self.left == 0:
            self.action(self)
        super().check(grace=grace)


def test_an_interrupted_run_gives_the_bound_of_its_last_iterate():
    budgets = [Counting(step, Budget.interrupt) for step in (1, 4, 19)]
    first, second, third = (proved(ranging(10, 40), budget=budget) for budget in budgets)
    assert [budget.left for budget in budgets] == [0, 0, 0]
    assert first >= second > third > 9842


def test_ctrl_c_is_not_swallowed():
    budget = Counting(3, lambda _: signal.raise_signal(signal.SIGINT))
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            proved(ranging(10, 40), budget=budget)
    finally:
        signal.signal(signal.SIGINT, previous)
    assert budget.left == 0


@pytest.mark.parametrize("failure", [Exception, MemoryError, type("PanicException", (BaseException,), {})])
def test_when_clarabel_fails_there_is_no_bound(failure, monkeypatch):
    def fail(*program):
        raise failure

    monkeypatch.setattr(clarabel, "DefaultSolver", fail)
    assert proved(ranging(3, 8)) is None


def test_floats_that_claim_too_much_are_not_confirmed(monkeypatch):
    monkeypatch.setattr(float_products, "_MARGIN", -(2.0**-30))
    assert proved(ranging(3, 8)) is None


def test_burers_published_bounds_are_met(data_folder):
    instances = list(map(json.loads, (data_folder / "farthest.jsonl").read_text(encoding="utf-8").splitlines()))
    assert len(instances) == 71
    for instance in instances:
        bound = proved(chebball.Balls(instance["centers"], radii_squared=instance["radii_squared"]), instance["from"])
        assert bound == pytest.approx(instance["published"][1], abs=1e-6)


def test_a_clarabel_that_lacks_what_we_call_is_not_hidden(monkeypatch):
    monkeypatch.setattr(clarabel, "DefaultSolver", lambda *program: object())
    with pytest.raises(AttributeError, match="set_termination_callback"):
        proved(ranging(3, 8))
