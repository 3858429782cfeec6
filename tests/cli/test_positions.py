"""Wrong ranges and degrees, from a file to the report and back through `verify`."""

import csv
import io
from pathlib import Path

import numpy as np
import pytest

import chebball as library
from tests.support.commands import chebball

SYDNEY = Path(__file__).parents[2] / "docs/examples/sydney.csv"
THREE = "x,y,r\n0,0,4742\n2400,0,5400\n-1800,1200,1078\n"
POSITION = ("latitude", "longitude", "height", "radius")
LOG = """fix,lat,lon,alt,range
1,49.8773,8.6547,150,101
1,49.8783,8.6547,160,102
1,49.8778,8.6557,150,103
1,49.9,8.6557,150,104
2,49.8773,8.6547,150,105
3,49.8773,8.6547,150,11
3,49.8873,8.6547,150,12
3,49.8973,8.6547,150,13
"""


@pytest.mark.parametrize("stated", [0, 1, 2])
def test_a_certificate_verifies_only_for_its_own_count(tmp_path, stated):
    certificate = tmp_path / "proof.json"
    done = chebball("solve", "-", "--wrong", stated, "--certificate", certificate, "--json", stdin=THREE)
    assert (done.status, done.json["wrong"], done.json["check"]) == (0, stated, "verified")
    statuses = [chebball("verify", "-", certificate, "--wrong", asked, stdin=THREE).status for asked in range(3)]
    assert statuses == [int(asked != stated) for asked in range(3)]


@pytest.mark.parametrize(
    ("options", "message"),
    [([3], "too few ranges"), ([-1], "0 or more"), ([1, "--gap", 0], "gap"), ([1, "--method", "planar"], "auto")],
)
def test_refusals(options, message):
    done = chebball("solve", "-", "--wrong", *options, stdin=THREE)
    assert done.status == 2 and message in done.err


def test_irrational_balls_are_refused():
    with pytest.raises(library.InputError, match="rational"):
        library.solve(library.Balls([["sqrt(2)"], [0]], [1, 1]), wrong=1)


def test_a_limit_leaves_a_checked_ball():
    done = chebball("solve", SYDNEY, "--wrong", 1, "--time-limit", 0, "--json")
    assert (done.status, done.json["limit"], done.json["check"]) == (3, "time", "verified")
    assert 100 < float(done.json["radius"]) < 10**4


@pytest.mark.parametrize(("rows", "wrong"), [(5, 1), (4, 0)])
def test_python_and_both_commands_give_one_position(tmp_path, rows, wrong):
    table, certificate = tmp_path / "table.csv", tmp_path / "proof.json"
    table.write_bytes(b"".join(SYDNEY.read_bytes().splitlines(keepends=True)[:rows]))
    solved = chebball("solve", table, "--wrong", wrong, "--certificate", certificate, "--json").json
    verified = chebball("verify", table, certificate, "--wrong", wrong, "--json").json
    result = library.solve(library.read(table), wrong=wrong)
    in_python = [None if (value := getattr(result, key)) is None else str(value) for key in POSITION]
    assert [solved[key] for key in POSITION] == [verified[key] for key in POSITION] == in_python
    assert (solved["wrong_balls"], solved["wrong_labels"]) == ([4] * wrong, ["faulty"] * wrong)


def test_a_log_on_the_globe(tmp_path):
    options = "--by", "fix", "--wrong", 1
    done = chebball("solve", "-", *options, "--certificates", tmp_path, stdin=LOG)
    first, lone, empty = csv.DictReader(io.StringIO(done.out))
    assert (done.status, first["status"], lone["status"], empty["status"]) == (2, "bounded", "error", "empty")
    assert (first["wrong_balls"], empty["message"]) == ("4", "more than 1 range must be wrong")
    verified = chebball("verify", "-", tmp_path, *options, "--json", stdin=LOG).json_lines
    assert [row["verdict"] for row in verified] == ["verified", "malformed", "verified"]
    assert [verified[0][key] for key in POSITION] == [first[key] for key in POSITION]


@pytest.mark.parametrize(
    "ask",
    [
        lambda balls: library.farthest(balls, [0, 0]),
        lambda balls: library.certify(balls, [0, 0], 1),
        library.relax,
        lambda balls: library.ellipsoid(balls, "0.1"),
    ],
)
def test_no_other_question_takes_degrees(ask):
    with pytest.raises(library.InputError, match="angles, not lengths"):
        ask(library.read(SYDNEY))


def test_the_picture_shades_each_piece_of_the_region():
    pytest.importorskip("matplotlib")
    centers, radii = np.array([[0, 0], [10, 0], [5, 8], [5, -6], [11, 8], [40, 0]]), np.array([6.5, 6.5, 7, 8, 2, 1])
    figure = library.plot(library.solve(library.Balls(centers, radii), wrong=3))
    (region,) = figure.axes[0].collections[0].get_paths()
    assert len(region.to_polygons()) == 2
    depths = np.sort(radii - np.linalg.norm(region.vertices[:, None] - centers, axis=2), axis=1)[:, 3]
    assert depths == pytest.approx(0, abs=0.03)
    assert figure.get_suptitle().endswith("provably wrong: 6")


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("x,r\n0,2\n1,2\n9,1\n", []),
        ("x,y,r\n0,0,1\n5,0,1\n0,5,1\n", []),
        (LOG, ["--by", "fix"]),
        (LOG.split("\n2,")[0], []),
    ],
    ids=["line", "empty", "track", "space"],
)
def test_other_pictures(tmp_path, table, options):
    pytest.importorskip("matplotlib")
    done = chebball("solve", "-", "--wrong", 1, "--plot", tmp_path / "a.svg", *options, stdin=table)
    assert done.status == 2 * bool(options) and (tmp_path / "a.svg").read_bytes().startswith(b"<?xml")


def test_a_conflict_without_heights_says_that_depth_may_be_its_cause():
    """Both ranges are true, for anchors and a target that are 100 m below the ellipsoid."""
    done = chebball("solve", "-", stdin="lat,lon,range\n0,73.41,10018.606\n0,73.59,10018.606\n")
    assert "empty" in done.out and "on or above the ellipsoid" in done.out
    table = "lat,lon,height,range\n0,73.41,-100,10018.606\n0,73.59,-100,10018.606\n"
    assert chebball("solve", "-", "--json", stdin=table).json["status"] == "optimal"
    assert "ellipsoid" not in chebball("solve", "-", stdin=table.replace("10018", "10")).out


def test_a_long_range_gets_its_arc_and_the_status_says_what_is_optimal():
    done = chebball("solve", "-", stdin="lat,lon,range\n0,0,5900000\n")
    assert "optimal: for the converted problem" in done.out and "radius       6137162." in done.out  # at best 6,136 km
