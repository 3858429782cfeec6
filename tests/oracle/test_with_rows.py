"""The oracle for rings and half-spaces, and chebball against SCIP and Shapely on its problems."""

import json
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import Phase, given, settings

import chebball
from chebball._oracle.seeded import seeded_cases
from chebball._oracle.shapes import read_shapes
from chebball.testing import KINDS, assert_solves, problems
from tests.support.commands import chebball as command
from tests.support.region_peers import scip_greatest, shapely_center

NAMES = "rings", "halfspaces"
CUT = chebball.Balls([(0, 0)], 5, inner_radii=1, halfspaces=([(0, 2)], [6]))


def seeded(kind, dimension, total):
    return [case.balls for case in seeded_cases(read_shapes(kind, dimension, (1, 6)), 0, total)]


def in_floats(balls):
    """The unit in which the first radius is 1, and the arguments of a solver in that unit."""
    unit, sides = float(balls.radii[0]), balls.halfspaces
    rows = {"centers": balls.centers, "radii": balls.radii, "inner_radii": balls.inner_radii}
    rows = {name: values and np.array(values, float) / unit for name, values in rows.items()}
    return unit, rows | {"halfspaces": sides and (np.array(sides[0], float), np.array(sides[1], float) / unit)}


def test_they_are_drawn_only_by_name():
    assert not set(NAMES) & {*KINDS, *(shape.kind for shape in read_shapes(None, 2, 9))}


@pytest.mark.parametrize("kind", NAMES)
def test_seeded_problems_are_doubles_with_such_rows_and_have_every_status(kind):
    statuses, has_no_width = Counter(), False
    for balls in seeded(kind, (1, 3), 80):
        normals, bounds = balls.halfspaces or ((), ())
        assert (bool(balls.inner_radii), bool(normals)) == (kind == "rings", kind == "halfspaces")
        numbers = *balls.centers, balls.radii, balls.inner_radii or (), bounds
        assert all(float(x) == x for row in numbers for x in row)
        has_no_width |= (balls.inner_radii or [None])[0] == balls.radii[0] or bounds[:1] == tuple(
            -b for b in bounds[1:2]
        ) != ()
        statuses[(result := chebball.solve(balls)).status] += 1
        result.check()
    assert has_no_width and statuses["optimal"] > 40 and statuses["empty"] and statuses["point"]


@pytest.mark.parametrize("kind", NAMES)
def test_the_ball_lies_between_those_of_shapelys_narrowed_and_widened_regions(kind):
    compared = 0
    for balls in seeded(kind, 2, 25):
        (unit, rows), result = in_floats(balls), chebball.solve(balls)
        inner, outer = (shapely_center(**rows, widening=side * 1e-5) for side in (-1, 1))
        assert (outer is None) == (result.status == "empty")
        if outer is not None:
            assert (inner or (0, 0))[1] <= float(result.radius) / unit <= outer[1]
        if inner is not None and outer[1] - inner[1] < 1e-3:
            compared += 1
            assert np.array(result.center, float) / unit == pytest.approx(outer[0], abs=0.01)
    assert compared >= 10


@pytest.mark.parametrize("kind", NAMES)
def test_scip_agrees_on_the_farthest_point_and_the_extent(kind):
    for balls in seeded(kind, (2, 4), 14):
        unit, rows = in_floats(balls)
        far, box = chebball.farthest(balls, [0] * balls.dimension), chebball.extent(balls)
        distance_squared = scip_greatest(lambda x, y: y, **rows)
        assert (distance_squared is None) == (far.status == "empty")
        if distance_squared is not None:
            assert float(far.distance_squared) / unit**2 == pytest.approx(distance_squared, abs=1e-3)
            assert float(box.least[1]) / unit == pytest.approx(-scip_greatest(lambda x, y: -x[1], **rows), abs=1e-3)


def right(centers, radii, **rows):
    return chebball.solve(chebball.Balls(centers, radii, **rows)).as_floats()


def balls_alone(centers, radii, **rows):
    return right(centers, radii)


def run_on(strategy, solver, **standard):
    @settings(phases=[Phase.generate], max_examples=30, report_multiple_bugs=False)
    @given(strategy)
    def test(balls):
        assert_solves(solver, balls, **standard)

    test()


@pytest.mark.parametrize("kind", NAMES)
def test_a_solver_gets_the_rows_and_one_that_ignores_them_is_caught(kind):
    run_on(problems(kind, dimension=(1, 3), count=(1, 4)), right)
    with pytest.raises(AssertionError, match=r"^too-large"):
        run_on(problems(kind, dimension=2, count=(2, 4)), balls_alone, optimal_within=0.01)


@pytest.mark.parametrize("exact", [False, True])
def test_the_problem_in_the_message_has_the_rows(exact):
    seen = {}
    with pytest.raises(AssertionError, match=r"^not-empty(.|\n)* is in the region") as caught:
        assert_solves(lambda centers, radii, **rows: seen.update(rows), CUT, exact=exact)
    assert eval(str(caught.value).splitlines()[1].removeprefix("problem")) == CUT
    assert isinstance(seen["halfspaces"][1][0], Fraction if exact else np.float64) and seen["inner_radii"][0] == 1


def test_generated_problems_keep_their_rows_for_judge_and_solve(tmp_path):
    path = tmp_path / "problems.jsonl"
    assert command("generate", "--kind", "rings,halfspaces", "--count", 12, "--output", path).status == 0
    lines = list(map(json.loads, path.read_text().splitlines()))
    assert all(("inner_radii" if line["kind"] == "rings" else "halfspaces") in line for line in lines)

    def judged(answer):
        answers = "\n".join(json.dumps({"id": line["id"], **answer(line)}) for line in lines)
        return command("judge", path, "-", "--optimal-within", "1e-9", "--json", stdin=answers).json

    def without_rows(line):
        center, radius = right(line["centers"], line["radii"])
        return {"center": center.tolist(), "radius": radius * (1 + 1e-14)}

    inexact_points = sum(line["answer"]["status"] == "point" and line["answer"]["radius"] != "0" for line in lines)
    assert judged(lambda line: line["answer"])["passed"] == 12 - inexact_points
    assert Counter(failure["reason"] for failure in judged(without_rows)["failures"])["too-large"] >= 4


def test_bad_halfspaces_in_a_problem_are_bad_input(tmp_path):
    (path := tmp_path / "problems.jsonl").write_text('{"id": "a", "centers": [[0]], "radii": [1], "halfspaces": [1]}')
    done = command("judge", path, "-", stdin="")
    assert done.status == 2 and '"A" and "b"' in done.err


@pytest.mark.parametrize(
    ("point", "violated", "violation"),
    [((0, "1/4"), 0, Fraction(3, 4)), ((0, 4), 1, 1), ((0, -7), 0, 2), ((4, 3), None, 0)],
)
def test_a_claimed_point_is_held_to_holes_and_halfspaces(point, violated, violation):
    claim = chebball.certify_farthest(CUT, (0, -1), point)
    assert claim.check() and (claim.violated, claim.violation, claim.optimal) == (violated, violation, violated is None)


def test_the_own_ball_of_a_region_in_pieces_goes_back_in():
    balls = chebball.Balls(
        [(0, 0), (6, 1), (2, 9)], [5, 5, 14], inner_radii=[4, 4, 6], box=[(None, "3.9"), (None, None)]
    )
    solved = chebball.solve(balls)
    verdict = chebball.certify(balls, solved.center, solved.radius, optimal_within=0)
    assert verdict.check() and verdict.accepted and "circumcenter" in verdict.certificate["center"]
    stopped = chebball.farthest(balls, solved.center, time_limit=0)
    assert stopped.check() and stopped.bounds[0] == solved.radius_squared


def test_an_irrational_single_point_goes_back_in():
    balls = chebball.Balls([(0, 0), (1, 0)], 1, inner_radii=1, box=[(None, None), (0, None)])
    solved = chebball.solve(balls)
    verdict = chebball.certify(balls, solved.center, solved.radius, optimal_within=0)
    assert solved.status == "point" and verdict.check() and verdict.accepted
    assert chebball.certify(balls, solved.center, 0, time_limit=0).check()


def test_reports_speak_of_the_region_and_count_its_rows():
    problem = '{"centers": [[0,0], [6,0]], "radii": [5,5], "inner_radii": 4, "halfspaces": {"A": [[0, 1]], "b": [%s]}}'
    claim = "certify", "-", "--center", "3,0", "--radius", 1
    refuted = command(*claim, stdin=problem % 0)
    assert refuted.status == 1 and "is in the region, and outside" in refuted.out
    assert "2 balls, 2 holes and 1 half-space in 2 dimensions" in refuted.out
    record = command(*claim, "--json", stdin=problem % -4.5).json
    assert (record["empty"], record["conflict_halfspaces"], record["holes"], record["halfspaces"]) == (True, [1], 2, 1)
    for question in (["solve"], ["extent"], ["farthest", "--from", "0,0"]):
        assert "empty: no point meets all the constraints" in command(*question, "-", stdin=problem % -4.5).out
        assert "point: the region is exactly one point" in command(*question, "-", stdin=problem % -4).out


def test_judge_says_once_that_it_passes_over_a_key_like_a_constraint(tmp_path):
    path, problem = tmp_path / "problems.jsonl", {"centers": [[0]], "radii": [5], "inner_radii": 1, "box": [[0, 1]]}
    path.write_text("\n".join(json.dumps({"id": number, **problem}) for number in (1, 2)))
    (warning,) = command("judge", path, "-", stdin='{"id": 1, "center": [0], "radius": 5}').err.splitlines()
    assert "line 1: the key 'box' is passed over" in warning
