"""The driver of chebcheck-proved: its files, its stack and its exit statuses."""

import json
import os
import subprocess

import pytest

from tests.checker.support import CERTIFICATES, CORPUS, corpus, load
from tests.proved.support import PROGRAM, needs_the_program, run

PROBLEM_FILES = CERTIFICATES / "problem-files"
EXPECTED = json.loads((PROBLEM_FILES / "expected.json").read_bytes())
pytestmark = needs_the_program


def run_on_a_small_stack(certificate):
    """A stack of 256 KiB holds at most 16,384 calls."""
    command = ["bash", "-c", 'ulimit -s 256 && exec "$0" --json -', PROGRAM]
    done = subprocess.run(command, input=json.dumps(certificate), capture_output=True, text=True, check=False)
    report = json.loads(done.stdout)
    return report["condition"] or report["verdict"]


def test_long_lists_do_not_overflow_the_stack():
    count = 30_000
    discs = {"centers": [[-3, 0], [3, 0]] * (count // 2), "radii_squared": [4] * count}
    weights = {"balls": list(range(count)), "values": [f"1/{count}"] * count}
    empty = {"format": 1, "problem": discs, "claim": "center", "status": "empty", "weights": weights}
    tight = load("tight-lens") | {"problem": discs | {"radii_squared": [25] * count}}
    tight["upper"] |= weights
    edges = load("loose-three-discs")
    edges["upper"]["bases"] *= count
    for certificate in (empty, tight, edges):
        assert run_on_a_small_stack(certificate) == "verified"


@pytest.mark.parametrize("side", ["first", "second"])
def test_nor_does_a_lopsided_tree(side):
    """Each leaf names the plane at the root too, with the weight 0."""
    depth, plane = 30_000, [0, 1]
    leaf = {"rule": "pairs", "scales": [120, 1], "pairs": [[0, [1, 2], [1, 0]]], "factor": [[0], [0, 0]]}
    nodes = [plane] * depth + [leaf] * (depth + 1) if side == "first" else [plane, leaf] * depth + [leaf]
    outer = {"rule": "multipliers", "balls": [0, 1], "values": ["1/2", "1/2"]}
    upper = {"rule": "split", "center": [0], "radius": "5/2", "reach": 2, "grid": 100, "outer": outer, "nodes": nodes}
    certificate = {"format": 3, "problem": {"centers": [[-3], [3]], "radii_squared": [25, 25]}, "claim": "farthest"}
    certificate |= {"status": "bounded", "from": [0], "point": [2], "distance_squared": "25/4", "upper": upper}
    assert run_on_a_small_stack(certificate) == "verified"
    nodes[-1] = leaf | {"scales": [90, 1]}
    assert run_on_a_small_stack(certificate) == "J3"


def test_every_cut_of_a_file_is_malformed(tmp_path):
    data = (CORPUS / "valid" / "chain-of-two-bases.json").read_bytes().rstrip()
    for length in range(len(data)):
        (tmp_path / f"{length}.json").write_bytes(data[:length])
    status, reports = run(tmp_path)
    assert status == 2 and [report["condition"] for report in reports] == ["S1"] * len(data)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_given_problem_is_read_as_specified(name):
    certificate, status = EXPECTED[name]
    assert run(CERTIFICATES / certificate, "--problem", PROBLEM_FILES / f"{name}.json")[0] == status


@pytest.mark.parametrize(("key", "status"), [("Halfspaces", 2), (" inner_radii", 2), ("Radii", 0)])
def test_a_key_for_holes_or_half_spaces_must_be_spelled_exactly(key, status, tmp_path):
    (tmp_path / "problem.json").write_text(json.dumps({"centers": [[-3, 0], [3, 0]], "radii": [5, 5], key: 1}))
    assert run(CORPUS / "valid" / "tight-lens.json", "--problem", tmp_path / "problem.json")[0] == status


def test_a_linked_folder_counts_once_and_a_broken_link_is_unreadable(tmp_path):
    (tmp_path / "lens.json").write_text(json.dumps(load("tight-lens")))
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "lost.json").symlink_to(tmp_path / "absent")
    status, reports = run(tmp_path)
    assert status == 2 and [report["verdict"] for report in reports] == ["verified", "malformed"]


def test_the_exit_status_is_the_least_that_applies(tmp_path):
    valid, invalid, slow = corpus("valid")[0], corpus("invalid")[0], tmp_path / "never-written"
    (empty := tmp_path / "empty").mkdir()
    os.mkfifo(slow)
    listed = (slow, invalid, valid), (valid, empty, slow), (slow, valid)
    assert [run(*paths, "--time-limit", "1")[0] for paths in listed] == [1, 2, 3]
    assert [run(*arguments)[0] for arguments in ((), (tmp_path / "absent.json",), (valid, "--unknown"))] == [2, 2, 2]
