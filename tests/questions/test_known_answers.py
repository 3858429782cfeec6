import csv
import json
from fractions import Fraction
from itertools import groupby

import pytest

import chebball
from chebball import Balls, CheckError, InputError
from chebball._convex.sqp import solve_sqp
from tests.support.instances import CASES, case, lift_of, methods_for, ranging


def has_digits(number, text, digits):
    """Whether the reference, which is itself rounded, is right to so many significant digits."""
    expected = Fraction(text)
    error = abs(expected) / 10**digits
    return expected - error <= number <= expected + error


@pytest.mark.parametrize(("name", "method"), [(name, m) for name in CASES for m in ["auto", *methods_for(case(name))]])
def test_every_method_gives_the_known_answer(name, method):
    known, balls = CASES[name], case(name)
    result = chebball.solve(balls, method=method)
    assert result.status == known["status"] == result.check().as_json()["status"]
    assert str(solve_sqp(lift_of(balls)).value) == known["sqp"]
    if result.status == "empty":
        conflict = [(balls.centers[ball], balls.radii_squared[ball]) for ball in result.conflict]
        assert len(conflict) <= balls.dimension + 1 and result.center is None
        assert chebball.solve(Balls([a for a, _ in conflict], radii_squared=[r for _, r in conflict])).status == "empty"
    else:
        assert has_digits(result.radius_squared, known["radius_squared"], 36)
        assert all(has_digits(z, text, 36) for z, text in zip(result.center, known["center"], strict=True))
    assert json.loads(json.dumps(result.certificate)) == result.certificate


def test_a_tie_on_the_optimal_sphere_is_decided_exactly():
    tied = chebball.solve(case("square: four corners on the optimal circle"))
    assert len(tied.support) == 2 and tied.center == (0, 0)
    assert chebball.solve(case("square with one disc moved by a hair")).radius < tied.radius


def test_forty_balls_in_ten_dimensions():
    result = chebball.solve(ranging(10, 40))
    assert Fraction("7634.6983768") < result.radius_squared < Fraction("7634.6983769") and result.check()


def test_twenty_balls_in_a_thousand_dimensions():
    balls = ranging(1000, 20)
    assert chebball.solve(balls).check() and chebball.farthest(balls, [0] * 1000).check()


def test_the_farthest_point_need_not_be_a_corner():
    for method in methods_for(case("lens")):
        result = chebball.farthest(case("lens"), (20, 1), method=method)
        assert result.distance_squared.closed_form() == "315 + 10*sqrt(290)"
        assert result.check() and result.certificate["upper"]["rule"] == "multipliers"


def test_the_farthest_point_of_a_single_point_and_of_nothing():
    single = chebball.farthest(case("touching from without"), (2, 3))
    assert (single.status, single.point, single.distance) == ("point", (2, 0), 3) and single.check()
    empty = chebball.farthest(case("apart by a hair"), (0, 0))
    assert (empty.status, empty.point, empty.conflict) == ("empty", None, (0, 1)) and empty.check()


def test_a_query_of_the_wrong_dimension_is_refused():
    with pytest.raises(InputError, match="3 coordinates, but the balls have 2"):
        chebball.farthest(case("lens"), (1, 2, 3))
    with pytest.raises(InputError, match=r"expected chebball\.Balls"):
        chebball.solve([(0, 0)])


def test_check_raises_on_a_certificate_that_is_not_of_these_balls():
    result = chebball.solve(case("lens"))
    result.certificate.update(chebball.solve(case("a major arc")).certificate)
    with pytest.raises(CheckError):
        result.check()


def test_a_result_displays_its_answer():
    result = chebball.solve(case("lens"))
    assert repr(result) == "<CenterResult status=optimal, center=(0, 0), radius=4>"
    assert ">(0, 0)</td>" in result._repr_html_()


@pytest.mark.parametrize(("log", "fixes"), [("wifi", 531), ("wifi-plane", 531), ("uwb", 1848)])
def test_every_fix_of_the_public_logs(data_folder, log, fixes):
    rows, expected = (
        list(csv.DictReader((data_folder / name).read_text().splitlines()))
        for name in (f"{log}.csv", f"{log}.expected.csv")
    )
    assert len(expected) == fixes
    for (_, group), known in zip(groupby(rows, key=lambda row: row["fix"]), expected, strict=True):
        anchors = list(group)
        centers = [[row[axis] for axis in "xyz" if axis in row] for row in anchors]
        result = chebball.solve(Balls(centers, [row["range"] for row in anchors], margin=known["margin"]))
        assert result.status == known["status"] and result.check()
        assert result.status == "empty" or has_digits(result.radius_squared, known["radius_squared"], 22)


def test_every_public_farthest_point_instance(data_folder):
    lines = (data_folder / "farthest.jsonl").read_text().splitlines()
    assert len(lines) == 71
    for known in (json.loads(line, parse_float=str) for line in lines):
        balls = Balls(known["centers"], radii_squared=known["radii_squared"])
        for method in methods_for(balls):
            result = chebball.farthest(balls, known["from"], method=method)
            assert has_digits(result.distance_squared, known["distance_squared"], 22) and result.check()
