import json
from fractions import Fraction

import pytest

from tests.support.commands import chebball

ANCHORS = "anchor,x,y,r\ndoor,0,0,6\ndesk,8,0,6\nhall,4,7,6\n"
LENS = "x,y,r\n-3,0,5\n3,0,5\n"


def certify(problem, arguments, *more):
    return chebball("certify", "-", *arguments.split(), *more, stdin=problem)


@pytest.mark.parametrize(
    ("arguments", "status", "encloses"),
    [
        ("--radius 4 --optimal-within 0", 0, True),
        ("--radius-squared 16", 0, True),
        ("--radius 3.999999999999999999999999999999", 1, False),
        ("--radius 3.999999999999999999999999999999 --tolerance 1e-30", 0, False),
        ("--radius 4.1 --optimal-within 0.025", 0, True),
        ("--radius 4.1 --optimal-within 0.024", 1, True),
        ("--radius 4 --margin 0.1", 1, False),
    ],
)
def test_the_exit_status_follows_accepted(arguments, status, encloses):
    done = certify(LENS, f"--center 0,0 --json {arguments}")
    assert (done.status, done.json["accepted"], done.json["encloses"]) == (status, status == 0, encloses)
    assert done.json["check"] == "verified" and (done.json["witness"] is None) == encloses


def test_the_witness_refutes_as_printed_however_few_the_digits():
    radius = "2.132141708643917602"
    x, y = map(Fraction, certify(ANCHORS, f"--center 4,2.34 --radius {radius} --digits 2 --json").json["witness"])
    assert all((x - a) ** 2 + (y - b) ** 2 <= 36 for a, b in [(0, 0), (8, 0), (4, 7)])
    assert (x - 4) ** 2 + (y - Fraction("2.34")) ** 2 > Fraction(radius) ** 2


def test_the_keys_of_the_report_are_frozen():
    record = certify(LENS, "--center -0,3 --radius 6.5 --json").json
    seven, four, three = ({"lower": text, "upper": text, "exact": text} for text in "743")
    expected = {
        "accepted": False,
        "encloses": False,
        "within_tolerance": False,
        "near_optimal": None,
        "empty": False,
        "witness": ["0", "-4"],
        "needed_radius": seven,
        "optimal_radius": four,
        "center_distance": three,
        "needed_radius_bounds": None,
        "optimal_radius_bounds": None,
        "tolerance": "0",
        "optimal_within": None,
        "limit": None,
        "conflict": None,
    }
    assert {key: record[key] for key in expected} == expected


@pytest.mark.parametrize(("radius", "encloses"), [("2.14", True), ("2.13", False)])
def test_either_verdict_has_a_certificate(tmp_path, radius, encloses):
    proof = tmp_path / "proof.json"
    certify(ANCHORS, f"--center 4,2.34 --radius {radius} --certificate", proof)
    verified = chebball("verify", "-", proof, "--json", stdin=ANCHORS)
    assert (verified.status, verified.json["encloses"]) == (0, encloses)
    assert json.loads(proof.read_text())["optimum"]["status"] == "optimal"


def test_an_empty_intersection_is_pointed_out():
    done = certify(ANCHORS, "--center 0,0 --radius 1 --margin -3")
    assert done.status == 0 and "the intersection is empty" in done.out and "door (line 2)" in done.out


@pytest.mark.parametrize(
    ("arguments", "status", "encloses"),
    [("100", 0, True), ("0.01", 1, False), ("2.14", 3, None), ("4 --optimal-within 0.9", 3, True)],
)
def test_a_limit_gives_3_unless_the_verdict_is_proved(arguments, status, encloses):
    arguments = f"--center 4,2.34 --time-limit 0 --radius {arguments}"
    done = certify(ANCHORS, arguments, "--json")
    assert (done.status, done.json["encloses"], done.json["check"]) == (status, encloses, "verified")
    assert done.json["needed_radius"] is done.json["optimal_radius"] is done.json["center_distance"] is None
    bounds = done.json["needed_radius_bounds"]
    assert Fraction(bounds["lower"]) < Fraction("2.1321417") < Fraction(bounds["upper"])
    assert "the time limit ended the run" in certify(ANCHORS, arguments).out


@pytest.mark.parametrize(
    "arguments",
    [
        "--center 0,0",
        "--center 0,0 --radius 1 --radius-squared 1",
        "--center 0,0 --radius nan",
        "--center 0,0 --radius -1",
        "--center 0,inf --radius 1",
        "--center 0 --radius 1",
        "--center 0,0 --radius 1 --tolerance -1",
    ],
)
def test_bad_claims_exit_with_2_and_one_line(arguments):
    done = certify(LENS, arguments)
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
