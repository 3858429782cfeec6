import dataclasses
import json
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest
import sympy

import chebcheck
from chebball import CenterResult, CheckError, FarthestResult, Real, UndecidedError, read, solve
from chebball._cli.commands import solve as solve_command
from tests.support.commands import chebball
from tests.support.problem_files import write_ranging

CASES = json.loads((Path(__file__).parents[1] / "support" / "cases.json").read_text())


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_known_answers_as_printed(case):
    done = chebball("solve", "-", "--json", stdin=json.dumps(case))
    answer = done.json
    assert (done.status, done.err, answer["status"], answer["check"]) == (0, "", case["status"], "verified")
    if case["status"] == "empty":
        assert answer["center"] is answer["radius"] is answer["radius_squared"] is None
        assert 1 <= min(answer["conflict"]) <= max(answer["conflict"]) <= len(case["centers"])
        return
    assert answer["conflict"] is None
    expected = Fraction(case["radius_squared"])
    lower, upper = (Fraction(answer["radius_squared"][end]) for end in ("lower", "upper"))
    last_digit = expected / 10**35  # the expected values have 40 digits
    assert lower - last_digit <= expected <= upper + last_digit
    assert upper - lower <= expected / 10**19


@pytest.mark.parametrize("digits", [1, 3, 20, 60])
def test_the_ball_as_printed_holds_the_exact_one(anchors, digits):
    answer = chebball("solve", anchors, "--json", "--digits", digits).json
    result = solve(read(anchors))
    ends = [coordinate.enclosure(100) for coordinate in result.center]
    shift_squared = sum(
        max(abs(Fraction(text) - end) for end in pair) ** 2 for text, pair in zip(answer["center"], ends)
    )
    lower, upper = result.radius.enclosure(100)
    room = Fraction(answer["radius"]) - upper
    assert room >= 0 and room**2 >= shift_squared
    assert room <= lower / 10 ** (digits - 1)


def test_the_report_says_what_was_checked_and_read(tmp_path):
    path = tmp_path / "room.csv"
    path.write_bytes("Tür;X;Y;Range (m)\na;-3;0;4,5\nb;3;0;4,5\n".encode("cp1252"))
    report = chebball("solve", path, "--margin", "0.5").out
    for expected in ("radius          4\n", "verified", "cp1252", "decimal comma", "X, Y", "Range (m)", "0.5", "Tür"):
        assert expected in report
    described = chebball("solve", path, "--json").json["input"]
    assert (described["encoding"], described["center_columns"], described["unit"]) == ("cp1252", ["X", "Y"], "m")


def test_no_check_skips_the_checker_and_says_so(anchors, monkeypatch):
    monkeypatch.setattr(chebcheck, "check", None)
    done = chebball("solve", anchors, "--no-check")
    assert done.status == 0
    assert "skipped" in done.out and "verified" not in done.out


def test_the_minimal_polynomial():
    problem = "x,r2\n0,2\n1,4\n"  # the interval from −1 to √2
    answer = chebball("solve", "-", "--json", "--minimal-polynomial", stdin=problem).json
    expected = sympy.minimal_polynomial(sympy.sympify(answer["radius_squared"]["exact"]), polys=True)
    assert answer["minimal_polynomial"] == [str(value) for value in expected.all_coeffs()] == ["16", "-24", "1"]
    assert "16*x**2 - 24*x + 1" in chebball("solve", "-", "--minimal-polynomial", stdin=problem).out
    assert chebball("solve", "-", "--json", stdin=problem).json["minimal_polynomial"] is None


def test_a_refused_minimal_polynomial_leaves_the_answer(anchors, monkeypatch):
    def refuse(self):
        raise UndecidedError("too many roots")

    monkeypatch.setattr(Real, "minimal_polynomial", refuse)
    done = chebball("solve", anchors, "--json", "--minimal-polynomial")
    assert (done.status, done.json["status"], done.json["minimal_polynomial"]) == (3, "optimal", None)
    assert "above 64" in done.err


@pytest.mark.parametrize("origin", [["--from", "-20,0"], ["--from=-20,0"], ["--from", "-2e1, 0/7"]])
def test_farthest(origin):
    done = chebball("farthest", "-", *origin, "--json", stdin="x,y,r\n-3,0,5\n3,0,5\n")
    assert (done.status, done.json["status"], done.json["point"]) == (0, "optimal", ["2", "0"])
    assert done.json["distance_squared"] == {"lower": "484", "upper": "484", "exact": "484"}


def test_farthest_names_a_conflict(anchors):
    done = chebball("farthest", anchors, "--from", "0,0", "--margin", "-3", "--json")
    assert (done.status, done.json["status"], done.json["point"]) == (0, "empty", None)
    assert done.json["conflict_labels"] == ["door", "desk", "hall"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["solve", "missing.csv"], "missing.csv: cannot be read"),
        (["solve"], "FILE"),
        (["slove", "FILE"], "slove"),
        (["solve", "FILE", "--digits", "0"], "--digits"),
        (["solve", "FILE", "--margin", "nan"], "--margin"),
        (["solve", "FILE", "--margin", "1e999999999"], "exponent"),
        (["solve", "FILE", "--margin", "-7"], "line 2"),
        (["solve", "FILE", "--time-limit", "-1"], "negative"),
        (["solve", "FILE", "--memory-limit", "4"], "500M"),
        (["solve", "FILE", "--method", "simplex"], "--method"),
        (["solve", "FILE", "--resume"], "needs --by"),
        (["solve", "FILE", "--output", "out.csv"], "needs --by"),
        (["solve", "FILE", "--by", "fix"], "no column is named 'fix'"),
        (["solve", "FILE", "--by", "anchor", "--resume"], "--output"),
        (["solve", "FILE", "--by", "anchor", "--certificate", "c.json"], "--certificates"),
        (["solve", "FILE", "--plot", "a.jpg"], ".png, .svg or .pdf"),
        (["solve", "FILE", "--certificate", "-"], "name of a file"),
        (["farthest", "FILE"], "--from"),
        (["farthest", "FILE", "--from", "1,2,3"], "--from has 3 coordinates"),
        (["farthest", "FILE", "--from", "1,"], "not a number"),
        (["verify", "-", "-"], "only one file"),
    ],
)
def test_bad_usage_gets_one_line(anchors, tmp_path, monkeypatch, arguments, expected):
    monkeypatch.chdir(tmp_path)
    done = chebball(*(anchors if argument == "FILE" else argument for argument in arguments))
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert expected in done.err
    assert not list(tmp_path.iterdir())


def test_a_method_that_cannot_work_is_bad_usage(tmp_path):
    path = write_ranging(tmp_path / "large.json", 20, 200)
    assert [chebball("solve", path, "--method", method).status for method in ("planar", "enumerate")] == [2, 2]


def test_help_lists_the_commands():
    assert all(name in chebball("--help").out for name in ("solve", "farthest", "verify", "certify"))
    assert chebball("--version").out.startswith("chebball ")
    assert chebball().status == 2


def tamper(monkeypatch, change):
    honest = solve_command.find_position
    monkeypatch.setattr(solve_command, "find_position", lambda *arguments: honest(*arguments).then(change))


def test_an_answer_that_fails_its_check_is_withheld(monkeypatch, tmp_path):
    tamper(
        monkeypatch, lambda result: dataclasses.replace(result, certificate=result.certificate | {"radius_squared": 15})
    )
    saved = tmp_path / "proof.json"
    saved.write_text("the old proof")
    done = chebball("solve", "-", "--certificate", saved, stdin="x,y,r\n-3,0,5\n3,0,5\n")
    assert (done.status, done.out, saved.read_text()) == (4, "", "the old proof")
    assert "failed its own check" in done.err


def test_an_answer_that_differs_from_its_valid_certificate_is_withheld(anchors, monkeypatch):
    other = solve(read(anchors, margin="1e-9"))
    tamper(monkeypatch, lambda result: dataclasses.replace(other, balls=result.balls, certificate=result.certificate))
    done = chebball("solve", anchors)
    assert (done.status, done.out) == (4, "")


def test_a_center_that_is_not_the_proved_one_is_withheld(anchors, monkeypatch):
    monkeypatch.setattr(CenterResult, "center", property(lambda result: result._ball.center[::-1]))
    problems = {
        "loose": anchors.read_text(),
        "tight": "x,y,r\n-3,1,5\n3,1,5\n",
        "point": "x,y,r\n0,0,1\n2,0,1\n",
    }
    for name, text in problems.items():
        done = chebball("solve", "-", stdin=text)
        assert (done.status, done.out) == (4, ""), name
        assert "proves another answer" in done.err
    assert chebball("ellipsoid", anchors, "--epsilon", 1).status == 4


def test_a_farthest_point_that_is_not_the_proved_one_is_withheld(anchors, monkeypatch):
    monkeypatch.setattr(FarthestResult, "point", property(lambda result: result.origin))
    assert chebball("farthest", anchors, "--from", "0,0").status == 4
    assert chebball("certify", anchors, "--center", "0,0", "--radius", 9).status == 4


def test_bounds_that_are_closer_than_the_proved_ones_are_withheld(hard, monkeypatch):
    tamper(monkeypatch, lambda result: dataclasses.replace(result, _lower=result.radius_squared))
    done = chebball("solve", hard, "--time-limit", 0)
    assert (done.status, done.out) == (4, "")


def test_a_crash_is_a_bug(anchors, monkeypatch):
    tamper(monkeypatch, lambda result: 1 / 0)
    done = chebball("solve", anchors)
    assert (done.status, done.out) == (4, "")
    assert "ZeroDivisionError" in done.err


def test_an_undecided_check_is_not_called_verified(anchors, monkeypatch):
    def give_up(self, **options):
        raise CheckError("too many roots", "undecided")

    monkeypatch.setattr(CenterResult, "check", give_up)
    done = chebball("solve", anchors)
    assert done.status == 3
    assert "undecided: too many roots" in done.out and "verified" not in done.out


def test_a_small_solve_imports_nothing_heavy(anchors):
    script = "import sys; from chebball._cli.dispatch import run; run(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "solve", anchors]
    loaded = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "chebcheck" in loaded
    assert loaded.isdisjoint({"sympy", "scipy", "mpmath", "rich", "matplotlib", "dask", "multiprocessing"})
