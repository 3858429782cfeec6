"""Rounded symmetric input: corners that differ by less than a double resolves still get a chain."""

import random
from fractions import Fraction

import pytest

import chebball
from chebball import Balls
from chebball._budget import Stopped
from chebball._convex.frame import FloatsFail
from chebball._corners import search
from chebball._corners.chain import conclusion
from tests.support import families

TWICE = Balls(*families.twice(families.gaussian(8, 32, 2)))
GRID = Balls(*families.turned((families.globe_grid(14, 30), [2] * 420), 1))
CUBE = Balls(*families.turned(families.cube(5), 1))


@pytest.fixture(autouse=True)
def floats_at_any_size(monkeypatch):
    monkeypatch.setattr(search, "_EXACT_WORK", 0)


def fail(*_):
    raise FloatsFail


def solved(balls, **options):
    result = chebball.solve(balls, certificate_format=2, **options)
    assert result.check() and result.certificate["upper"]["rule"] == "chain"
    return result


@pytest.mark.parametrize("balls", [TWICE, GRID])
def test_a_few_steps_at_each_corner_mend_the_chain(balls, monkeypatch):
    monkeypatch.setattr(conclusion, "regrown", fail)
    assert solved(balls).status == "optimal"


@pytest.mark.parametrize("balls", [Balls(*families.twice(families.gaussian(4, 16, 1))), CUBE])
def test_exact_pivots_give_the_answer_of_the_walk(balls, monkeypatch):
    monkeypatch.setattr(conclusion, "repaired", fail)
    assert solved(balls).radius_squared == chebball.solve(balls, certificate_format=1).radius_squared


@pytest.mark.parametrize("balls", [TWICE, GRID, CUBE])
def test_a_small_gap_needs_no_tie_to_be_settled(balls, monkeypatch):
    monkeypatch.setattr(conclusion, "repaired", None)
    assert solved(balls, gap="1e-9").limit == "gap"


def test_a_limit_during_a_tie_leaves_the_close_bound(monkeypatch):
    def stop(*_):
        raise Stopped("time")

    monkeypatch.setattr(conclusion, "repaired", stop)
    result = solved(TWICE)
    assert result.limit == "time" and result.bounds[1] < result.bounds[0] * (1 + Fraction(1, 10**9))


@pytest.mark.parametrize("digits", [6, 9, 11, 13, 40])
def test_ties_at_every_scale(digits):
    rng = random.Random(digits)
    centers, radii = families.cube(4)
    balls = Balls([[x + Fraction(rng.randint(-99, 99), 10 ** (digits + 2)) for x in a] for a in centers], radii)
    for ask in (chebball.solve, lambda balls, **options: chebball.farthest(balls, [0] * 4, **options)):
        result = ask(balls)
        assert result.check() and result.bounds == ask(balls, certificate_format=1).bounds
        assert result.certificate["upper"]["rule"] != "edges"
