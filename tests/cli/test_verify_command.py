import json

import pytest

from tests.support.commands import chebball


@pytest.fixture
def proof(anchors, tmp_path):
    path = tmp_path / "proof.json"
    assert chebball("solve", anchors, "--margin", 1, "--certificate", path).status == 0
    return path


def test_a_certificate_is_verified_against_any_spelling_of_its_problem(anchors, proof):
    done = chebball("verify", anchors, proof, "--margin", 1, "--json")
    assert (done.status, done.json["verdict"], done.json["status"]) == (0, "verified", "optimal")
    solved = chebball("solve", anchors, "--margin", 1, "--json").json
    assert done.json["radius_squared"]["lower"][:15] == solved["radius_squared"]["lower"][:15]
    assert chebball("verify", "-", proof, stdin="X;Y;r2\n0;0;49\n8,0;0;49\n4;7;49\n").out.startswith("verified")
    assert chebball("verify", anchors, "-", "--margin", 1, stdin=proof.read_text()).status == 0


def test_a_certificate_about_other_balls_is_rejected(anchors, proof):
    done = chebball("verify", anchors, proof, "--json")
    assert (done.status, done.json["verdict"], done.json["condition"]) == (1, "rejected", "P1")


def test_a_false_certificate_is_rejected(anchors, proof):
    proof.write_text(json.dumps(json.loads(proof.read_text()) | {"radius_squared": 1}))
    assert chebball("verify", anchors, proof, "--margin", 1).status == 1


def test_a_check_that_runs_out_of_time_is_undecided(anchors, proof):
    done = chebball("verify", anchors, proof, "--margin", 1, "--time-limit", 0, "--json")
    assert (done.status, done.json["verdict"]) == (3, "undecided")


def test_a_cut_off_or_missing_certificate_is_malformed(anchors, proof):
    proof.write_text(proof.read_text()[:-9])
    for path in (proof, proof.with_name("missing.json")):
        done = chebball("verify", anchors, path, "--margin", 1, "--json")
        assert (done.status, done.json["verdict"]) == (2, "malformed")


def test_the_certificate_of_a_miniball_may_come_through_a_pipe(tmp_path):
    (points := tmp_path / "points.csv").write_text("x,y\n0,0\n2,0\n")
    chebball("miniball", points, "--certificate", proof := tmp_path / "proof.json")
    assert chebball("verify", points, "-", stdin=proof.read_text()).status == 0
    assert "cannot be read" in chebball("verify", points, tmp_path / "missing.json").out
