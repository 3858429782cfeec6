"""`chebball relax`, `ellipsoid` and `partition`."""

import json
from fractions import Fraction

import pytest
import sympy

import chebcheck
from chebball import partition, read, solve
from chebball._budget import Budget, Stopped
from tests.paper.support import THREE, apart, exact, slacks
from tests.support.commands import chebball

DISCS = "x,y,r\n0,0,6\n8,0,6\n4,7,6\n"
APART = "name,x,y,r\nnear,0,0,2\nfar,6,0,3\n"
TOUCHING = "x,y,r\n0,0,2\n5,0,3\n"
EXAMPLE = '{"centers": [["-1/2"], ["1/2"]], "radii_squared": ["17/4", "1/4"]}'
QUESTIONS = [("relax",), ("relax", "--from", "4,2"), ("relax", "--from", "-20,0"), ("ellipsoid", "--epsilon", "0.1")]


@pytest.mark.parametrize("text", [DISCS, APART, TOUCHING], ids=["optimal", "empty", "point"])
@pytest.mark.parametrize("question", QUESTIONS, ids=" ".join)
def test_each_answer_is_checked_and_its_certificate_verifies(question, text, tmp_path):
    done = chebball(*question, "-", "--certificate", proof := tmp_path / "proof.json", stdin=text)
    assert (done.status, done.err) == (0, "") and "verified by chebcheck" in done.out and "None" not in done.out
    assert chebball("verify", "-", proof, stdin=text).status == 0
    record = chebball(*question, "-", "--json", "--no-check", stdin=text).json
    assert record["check"] == "skipped" and record["conflict"] == ([1, 2] if text == APART else None)


def test_relax_gives_sqp_gamma_and_the_ratio():
    record = chebball("relax", "-", "--json", "--digits", 30, stdin=DISCS).json
    assert (record["sqp"]["exact"], record["gamma"]["exact"]) == ("2831/196", "65/84")
    assert record["weights"]["balls"] == [1, 2, 3] and record["simple_gamma"]["exact"] == "sqrt(130)/12"
    gamma = sympy.Rational(65, 84)
    assert sympy.simplify(sympy.sympify(record["ratio"]["exact"]) - ((1 - gamma) / (sympy.sqrt(2) + gamma)) ** 2) == 0
    assert Fraction(record["bounds"]["lower"]) < solve(THREE).radius_squared < Fraction(record["bounds"]["upper"])
    assert chebball("relax", "-", "--json", stdin=EXAMPLE).json["center"] == ["0.5"]


def test_relax_says_why_an_empty_intersection_has_no_gamma():
    assert "need an interior point, and the intersection is empty" in chebball("relax", "-", stdin=APART).out
    record = chebball("relax", "-", "--json", stdin=APART).json
    assert record["gamma"] is record["ratio"] is None and record["conflict_labels"] == ["near", "far"]


def test_relax_from_a_point_bounds_the_squared_distance():
    inside = chebball("relax", "-", "--from", "-1/4", "--json", "--matrices", stdin=EXAMPLE).json
    assert (inside["lp"]["exact"], inside["sdp"]["exact"], inside["case"]) == ("49/16", "25/16", "b")
    assert inside["sdp_matrix"] == [["1", "1"], ["1", "1"]] and inside["rounded"] is None
    outside = chebball("relax", "-", "--from", 3, "--json", stdin=EXAMPLE).json
    assert (outside["lp"], outside["case"], outside["sdp"]["exact"]) == (None, None, "9")
    assert outside["conditions"] == {"i": True, "ii": True} and outside["sdp_matrix"] is None


def test_the_rounded_point_is_exact_as_printed():
    record = chebball("relax", "-", "--from", "4,2", "--about", "13/3,2", "--json", "--digits", 3, stdin=DISCS).json
    assert record["rounding"]["about"] == ["13/3", "2"] and min(slacks(THREE, record["rounded"])) >= 0
    assert exact(record["distance_squared"]["lower"]) <= apart(record["rounded"], (4, 2))
    assert Fraction(record["rounding"]["achieved"]["lower"]) >= Fraction(record["rounding"]["ratio"]["upper"])


@pytest.mark.parametrize(("epsilon", "digits"), [("1e-3", 1), ("1e-25", 20), ("1e9", 2)])
def test_the_ellipsoid_bounds_are_within_epsilon_as_printed(epsilon, digits):
    text = '{"centers": [[0], [-1]], "radii_squared": [1, 2]}'
    done = chebball("ellipsoid", "-", "--epsilon", epsilon, "--digits", digits, "--json", stdin=text)
    lower, upper = (Fraction(done.json["radius_squared"][end]) for end in ("lower", "upper"))
    center, radius = Fraction(done.json["center"][0]), Fraction(done.json["radius"])
    assert done.status == 0 and max(upper, radius**2) - lower <= Fraction(epsilon)
    assert lower <= Fraction(1, 2) <= upper
    assert center - radius <= -1 and (center + radius + 1) ** 2 >= 2  # the intersection is [−1, √2 − 1]


def test_partition_answers_yes_and_no(tmp_path):
    yes = chebball("partition", 19, -17, 13, "+9", "6.0", "--json", "--certificate", tmp_path / "yes.json")
    assert (yes.status, yes.json["partition"], yes.json["radius_squared"]["exact"]) == (0, True, "5")
    assert sum(sign * value for sign, value in zip(yes.json["signs"], (19, -17, 13, 9, 6))) == 0
    assert chebcheck.check_file(tmp_path / "yes.json").as_json()["partition"] is True
    no = chebball("partition", "--json", -1, 2)
    assert (no.status, no.json["partition"], no.json["signs"]) == (0, False, None)
    assert Fraction(no.json["radius_squared"]["upper"]) < 2
    assert "1 + 2 = 3" in chebball("partition", 1, 2, 3).out


@pytest.mark.parametrize("name", ["balls.json", "balls.csv"])
def test_the_written_problem_is_that_of_the_certificate(name, tmp_path):
    problem, proof = tmp_path / name, tmp_path / "proof.json"
    assert chebball("partition", 3, -1, 10**30, "--write-problem", problem, "--certificate", proof).status == 0
    assert read(problem) == partition([3, -1, 10**30]).balls
    assert chebball("verify", problem, proof).status == 0
    assert name.endswith("csv") or len(json.loads(problem.read_text())["centers"]) == 8


def test_a_time_limit_prints_what_is_proved(tmp_path):
    integers = [2**k for k in range(20)]
    split = chebball("partition", *integers, "--time-limit", 0, "--json", "--write-problem", tmp_path / "hard.json")
    assert (split.status, split.json["partition"], split.json["check"]) == (3, None, "verified")
    assert len(read(tmp_path / "hard.json")) == 42
    cut = chebball("ellipsoid", "-", "--epsilon", "1e-9", "--time-limit", 0, "--json", stdin=DISCS)
    assert (cut.status, cut.json["limit"], cut.json["check"]) == (3, "time", "verified")


def test_a_relaxation_that_is_stopped_has_no_answer(monkeypatch):
    def run_out(*_, **__):
        raise Stopped("interrupt")

    monkeypatch.setattr(Budget, "check", run_out)
    done = chebball("relax", "-", stdin=DISCS)
    assert (done.status, done.out) == (3, "") and "interrupted before the relaxation was solved" in done.err


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("ellipsoid", "-", "--epsilon", 0), "epsilon must be positive"),
        (("ellipsoid", "-", "--epsilon", "-1e-3"), "epsilon must be positive"),
        (("ellipsoid", "-"), "--epsilon"),
        (("partition", 1, "2.5"), "2.5 is not an integer"),
        (("partition", 1, "two"), "'two' is not a number"),
        (("partition", 1, "--jsno"), "No such option"),
        (("partition",), "Missing argument"),
        (("relax", "-", "--from", "1,2,3"), "--from has 3 coordinates"),
        (("relax", "-", "--about", "4,2"), "needs --from"),
        (("relax", "-", "--from", "4,2", "--about", "0,0"), "strictly inside"),
    ],
)
def test_a_question_that_does_not_apply_is_told_why(arguments, reason):
    done = chebball(*arguments, stdin=DISCS)
    assert (done.status, done.out) == (2, "") and reason in done.err
