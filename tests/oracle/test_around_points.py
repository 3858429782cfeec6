"""The oracle for the smallest ball around points."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
from flint import fmpq_mat
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import chebball
from chebball._balls import exact
from chebball._oracle.point_kinds import POINT_KINDS
from chebball._oracle.seeded import seeded_cases
from chebball._oracle.shapes import read_shapes
from chebball.testing import assert_solves, points
from tests.support.commands import chebball as command
from tests.support.peers import smallest_ball

TRIANGLE = [(-4, 3), (4, 3), (0, 5)]
TABLE = "x,y\n-4,3\n4,3\n0,5\n"
HAIR = 1e-6


def checked(*arguments, **options):
    result = chebball.certify_miniball(*arguments, **options)
    result.check()
    return result


def test_a_ball_is_judged_exactly_and_a_tie_passes():
    right = checked(TRIANGLE, (0, 3), 4, optimal_within=0)
    assert right and (right.encloses, right.near_optimal, right.witness, right.center_distance) == (True, True, None, 0)
    short = checked(TRIANGLE, (0, 0), 5 - Fraction(1, 10**40))
    assert not short and short.witness == TRIANGLE[short.farthest]
    assert (short.needed_radius, short.optimal_radius, short.center_distance) == (5, 4, 3)
    assert checked(TRIANGLE, (0, 0), 4, tolerance="1/4").accepted and not checked(TRIANGLE, (0, 0), 4, tolerance=0.24)
    assert checked(TRIANGLE, (0, 0), 5, optimal_within="1/4") and not checked(TRIANGLE, (0, 0), 5, optimal_within=0.24)
    assert checked(TRIANGLE, right.optimum.center, right.optimal_radius, optimal_within=0)


def test_it_has_the_attributes_of_certify():
    theirs = chebball.certify(chebball.Balls([(0,)], 1), (0,), 1)
    assert {name for name in dir(theirs) if name[0] != "_"} == {x for x in dir(checked([(0,)], (0,), 0)) if x[0] != "_"}


@pytest.mark.parametrize(
    "change",
    [{"encloses": True}, {"within_tolerance": True}, {"near_optimal": False}, {"farthest": 0}, {"witness": None}],
)
def test_the_check_covers_the_verdict(change):
    with pytest.raises(chebball.CheckError):
        replace(checked(TRIANGLE, (-1, 0), 2, optimal_within=0), **change).check()


@pytest.mark.parametrize("center", [(0, 0), (1e-17, "1/3"), (10**400, 0)])
def test_the_farthest_of_many_doubles_is_found_among_near_ties(center):
    angles = np.random.default_rng(0).uniform(0, 7, 200)
    rows = np.c_[np.cos(angles), np.sin(angles)]
    reaches = [sum((Fraction(x) - Fraction(z)) ** 2 for x, z in zip(row, center)) for row in rows]
    assert checked(rows, center, 1).farthest == reaches.index(max(reaches))


def test_an_irrational_ball_and_balls_are_refused():
    with pytest.raises(chebball.InputError, match="rational"):
        chebball.certify_miniball(TRIANGLE, ("sqrt(2)", 0), 9)
    with pytest.raises(chebball.InputError, match="use certify"):
        chebball.certify_miniball(chebball.Balls(TRIANGLE, 1), (0, 0), 9)


def test_certify_points_the_way_when_every_radius_is_zero():
    with pytest.warns(UserWarning, match="only because the intersection is empty.*certify_miniball"):
        verdict = chebball.certify(chebball.miniball(TRIANGLE).balls, (100, 100), 0)
    assert repr(verdict).startswith("<CertifyResult accepted=True, but only because the intersection is empty")
    done = command("certify", "-", "--center", "9,9", "--radius", 0, stdin="x,y,r\n0,0,0\n1,0,0\n")
    first, second, *_ = done.out.splitlines()
    assert "yes, but only because the intersection is empty" in first and "use --points" in second


def test_the_command_judges_a_ball_around_points(tmp_path):
    (table := tmp_path / "points.csv").write_text(TABLE)
    asked = "certify", table, "--points", "--center", "1,3"
    done = command(*asked, "--radius", 4, "--certificate", tmp_path / "proof.json", "--plot", tmp_path / "out.png")
    assert done.status == 1 and "-4, 3 is point 1, and outside" in done.out and "verified" in done.out
    assert command("verify", table, tmp_path / "proof.json").status == 0 and (tmp_path / "out.png").exists()
    record = command(*asked, "--radius", 5, "--json").json
    assert (record["accepted"], record["farthest"], record["optimal_radius"]["exact"]) == (True, 1, "4")
    assert command(*asked, "--radius", 5, "--certificate-format", 2).status == 2


def rank(rows):
    return fmpq_mat([[*row, 1] for row in rows]).rank()


def is_cospherical(rows):
    return rank([[*row, sum(x * x for x in row)] for row in rows]) == rank(rows)


def least_spread(rows, axis):
    """The share of a singular value, which is near 0 if the rows are nearly in a flat of that dimension."""
    values = np.linalg.svd(np.array([[float(x - y) for x, y in zip(row, rows[0])] for row in rows]))[1]
    return values[axis] / values[0]


def nearest_pair(rows):
    return min(float(max(abs(x - y) for x, y in zip(a, b))) for a, b in combinations(rows, 2))


PROPERTIES = {
    "generic": lambda rows: rank(rows) == 4,
    "repeated": lambda rows: nearest_pair(rows) == 0,
    "nearly-repeated": lambda rows: 0 < nearest_pair(rows[:3]) < 10 * HAIR,
    "collinear": lambda rows: rank(rows) == 2,
    "nearly-collinear": lambda rows: rank(rows) > 2 and least_spread(rows, 1) < HAIR,
    "cospherical": lambda rows: is_cospherical(rows) and len(set(rows)) > 4,
    "nearly-cospherical": lambda rows: (
        not is_cospherical(rows) and least_spread([[*row, sum(x * x for x in row) / 1000] for row in rows], 3) < HAIR
    ),
    "far": lambda rows: nearest_pair(rows) < HAIR * float(abs(rows[0][0])),
}


@pytest.mark.parametrize("kind", POINT_KINDS)
def test_seeded_points_have_their_property_which_generic_ones_lack(kind):
    def seeded(kind):
        return [exact(case.balls).centers for case in seeded_cases(read_shapes(kind, 3, 7, points=True), 0, 30)]

    def as_fractions(rows):
        return [[Fraction(int(x.p), int(x.q)) for x in row] for row in rows]

    assert all(map(PROPERTIES[kind], seeded(kind)))
    assert kind == "generic" or not any(map(PROPERTIES[kind], seeded("generic")))
    assert all(float(x) == x for rows in seeded(kind) for row in as_fractions(rows) for x in row)


def right(rows):
    return chebball.miniball(rows).as_floats()


def run_on(strategy, solver, **standard):
    @settings(phases=[Phase.generate], max_examples=40, report_multiple_bugs=False)
    @given(strategy)
    def test(rows):
        assert_solves(solver, rows, **standard)

    test()


def test_a_right_solver_passes_and_a_float_solver_does_to_a_tolerance():
    def in_floats(rows):
        center, radius_squared = smallest_ball(rows)
        return center, radius_squared**0.5

    def exactly(rows):
        return (result := chebball.miniball(rows)).center, result.radius

    run_on(points(doubles=True), right)
    run_on(points(), exactly, exact=True, optimal_within=0)
    run_on(points(["generic", "cospherical"], doubles=True), in_floats, tolerance=1e-9, optimal_within=1e-9)


def test_a_planted_fault_is_caught_with_points_that_can_be_pasted():
    def around_the_mean(rows):
        return rows.mean(axis=0), np.linalg.norm(rows - rows.mean(axis=0), axis=1).max()

    with pytest.raises(AssertionError, match=r"^too-large"):
        run_on(points("repeated"), around_the_mean, tolerance=1e-9, optimal_within=0.01)
    with pytest.raises(AssertionError, match=r"^too-small: the ball misses a point\npoints +\[\[-4, 3\], \[4, 3\], "):
        assert_solves(lambda rows: right(rows[1:]), TRIANGLE)
    with pytest.raises(AssertionError, match=r"^malformed"):
        assert_solves(lambda rows: None, TRIANGLE)


@settings(max_examples=20)
@given(st.data(), st.booleans())
def test_drawn_points_are_floats_or_fractions_of_the_shape_asked_for(data, doubles):
    rows = data.draw(points(dimension=2, count=(4, 5), doubles=doubles))
    assert len(rows) in (4, 5) and {tuple(map(type, row)) for row in rows} == {(float if doubles else Fraction,) * 2}


def test_generated_points_are_judged(tmp_path):
    path = tmp_path / "points.jsonl"
    assert command("generate", "--points", "--count", 16, "--output", path).status == 0
    lines = list(map(json.loads, path.read_text().splitlines()))
    answers = [{"id": line["id"], **line["answer"]} for line in lines]
    answers[3]["radius"] = str(Fraction(answers[3]["radius"]) * (1 - Fraction(1, 10**15)))
    answers[4] = {"id": answers[4]["id"], "status": "empty"}
    done = command("judge", path, "-", "--optimal-within", "1e-18", "--json", stdin="\n".join(map(json.dumps, answers)))
    assert (done.status, done.json["passed"], list(done.json["kinds"])) == (1, 14, list(POINT_KINDS))
    assert [failure["reason"] for failure in done.json["failures"]] == ["too-small", "malformed"]
