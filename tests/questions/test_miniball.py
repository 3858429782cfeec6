import itertools
import json
import pickle
import random
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import chebball
from chebball import _budget
from chebball._convex.flat import Flat
from tests.checker.truth import is_true
from tests.support.commands import chebball as command
from tests.support.points import unit_vectors

EXAMPLE = [(1, 2), (2, 3), (2, 2), (2, 1), (3, 4), (3, 3), (3, 1), (4, 4)]
CIRCLE = [(x + 7, y) for x in range(-65, 66) for y in range(-65, 66) if x * x + y * y == 65**2]


def checked(points):
    result = chebball.miniball(points)
    result.check()
    return result


@pytest.mark.parametrize(
    ("points", "center", "radius_squared"),
    [
        (EXAMPLE, (Fraction(27, 10), Fraction(27, 10)), Fraction(169, 50)),
        ([(1, "1/3")], (1, Fraction(1, 3)), 0),
        ([(5, 5)] * 200, (5, 5), 0),
        ([(0, 0), (2, 0)] * 70, (1, 0), 1),
        ([(k, 2 * k, 2 * k) for k in range(151)], (75, 150, 150), 225**2),
        (CIRCLE * 4, (7, 0), 65**2),
        ([(x, y, 3, x - x) for x, y in CIRCLE], (7, 0, 3, 0), 65**2),
        ([(-4, 3), (4, 3), (0, 5)], (0, 3), 16),
        (list(itertools.product((0, 1), repeat=8)), (Fraction(1, 2),) * 8, 2),
        ([(10**400 + k,) for k in range(101)], (10**400 + 50,), 2500),
    ],
    ids=["example", "one", "repeated", "two", "collinear", "cocircular", "flat", "obtuse", "cube", "far"],
)
def test_the_usual_trouble(points, center, radius_squared):
    result = checked(points)
    assert (result.center, result.radius_squared) == (center, radius_squared)
    assert len(result.support) <= len(center) + 1
    mean = [sum(w * Fraction(points[i][k]) for i, w in zip(result.support, result.weights)) for k in range(len(center))]
    assert tuple(mean) == center


def test_brute_force_agrees_on_small_lattices():
    rng = random.Random(0)
    for _ in range(60):
        n = rng.randint(1, 3)
        result = chebball.miniball([[rng.randint(-2, 2) for _ in range(n)] for _ in range(rng.randint(1, 7))])
        assert is_true(result.certificate, result.check().as_json())


def test_arrays_and_frames_are_points_and_the_float_ball_holds_them():
    points = np.random.default_rng(0).normal(size=(300, 6))
    result = checked(points)
    assert checked(pd.DataFrame(points)).center == result.center
    center, radius = result.as_floats()
    reach = max(sum((Fraction(x) - Fraction(c)) ** 2 for x, c in zip(point, center)) for point in points)
    assert result.radius_squared <= reach <= Fraction(radius) ** 2


ANGLES = np.random.default_rng(0).uniform(0, 7, 150)
ROUND = np.c_[np.cos(ANGLES), np.sin(ANGLES)]
MANY_DOUBLES = {
    "round": ROUND,
    "far": ROUND + 1e15,
    "tiny": ROUND * 1e-310,
    "small": ROUND * 1e-158,
    "huge": ROUND * 1.7e308,
    "mixed": ROUND * (1e200, 1e-200),
    "whole": np.array(CIRCLE * 4, float) * 2.0**50,
    "one": np.full((120, 3), -0.1),
    "single precision": ROUND.astype(np.float32),
    "columns first": np.asfortranarray(ROUND),
}


@pytest.mark.parametrize("name", MANY_DOUBLES)
def test_many_doubles_give_what_their_fractions_give(name):
    points = MANY_DOUBLES[name]
    result, slow = checked(points), checked([list(map(Fraction, row)) for row in points.tolist()])
    assert (result.center, result.radius_squared, result.balls) == (slow.center, slow.radius_squared, slow.balls)
    assert result.certificate["problem"] == slow.certificate["problem"]
    assert pickle.loads(pickle.dumps(result)).balls == chebball.miniball(points.tolist()).balls == slow.balls


def test_a_result_keeps_its_own_copy_of_an_array():
    result = chebball.miniball(points := ROUND.copy())
    points[0] = 9
    assert result.balls.centers[0] == tuple(ROUND[0]) and result.check()


def test_floats_find_the_support_of_points_that_are_nearly_on_one_sphere(monkeypatch):
    monkeypatch.setattr(Flat, "project", lambda *_: pytest.fail("the exact method had to take a step"))
    assert len(checked(unit_vectors(20, 90, 1)).support) == 21
    assert len(checked(np.array(unit_vectors(8, 200, 2) * 2) + 3).support) == 9


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([], "there are no points"),
        ([(1, 2), (1,)], r"points\[1\] has 1 coordinates"),
        ([(1, float("nan"))], r"points\[0\]"),
        (np.vstack([ROUND, (0, np.inf)]), r"points\[150\]"),
        (np.ma.masked_less(ROUND, 0), r"points\["),
        (np.zeros((200, 0)), r"points\[0\] has 0 coordinates"),
        ("12", "points must be a sequence"),
        ([("sqrt(2)", 1)], "rational"),
        (chebball.Balls([[0]], [1]), "use solve"),
    ],
)
def test_bad_input_gets_a_clear_error(points, message):
    with pytest.raises(chebball.InputError, match=message):
        chebball.miniball(points)


def test_a_limit_leaves_no_answer(monkeypatch):
    monkeypatch.setattr(_budget, "GRACE_SECONDS", 0)
    with pytest.raises(chebball.UndecidedError, match="the time limit"):
        chebball.miniball(EXAMPLE, time_limit=0)


def test_the_command_reads_a_table_or_json_and_saves_a_proof(tmp_path):
    (table := tmp_path / "points.csv").write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in EXAMPLE))
    done = command("miniball", table, "--certificate", tmp_path / "proof.json")
    assert done.status == 0 and "2.7, 2.7" in done.out and "verified" in done.out and "8 points" in done.out
    assert command("verify", table, tmp_path / "proof.json").status == 0
    record = command("miniball", "-", "--json", stdin=json.dumps({"points": EXAMPLE})).json
    assert (record["radius_squared"]["exact"], record["support"], record["check"]) == (
        "169/50",
        [1, 4, 8],
        "verified",
    )


def test_the_irrational_support_of_a_result_is_refused_before_any_algebra(monkeypatch):
    support = chebball.solve(chebball.Balls([(0, 0), (8, 0), (4, 7)], 6)).support
    monkeypatch.setattr("chebball._numbers.arithmetic.lazy.Lazy.as_number", None)
    with pytest.raises(chebball.InputError, match="only rational"):
        chebball.miniball(support)
