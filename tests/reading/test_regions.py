"""Rings, half-spaces and boxes, from files and options."""

import csv
import io
import json
from fractions import Fraction

import pytest

from chebball import Balls, InputError
from tests.support.commands import chebball

CENTERS = [(0, 0), (8, 0)]
RINGS = Balls(CENTERS, [6, 7], inner_radii=[5, 0])
PLAIN = "x,y,r\n0,0,6\n8,0,7\n"


def problem(**keys):
    return json.dumps({"centers": CENTERS, "radii": [6, 7], **keys})


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x,y,r_min,r_max\n0,0,5,6\n8,0,,7\n", {}),
        ("x (m);y (m);Max Range (cm);minRange (mm)\n0;0;600;5000,0\n8;0;700;0\n", {}),
        ("x y inner_radius outer_radius\nm m cm m\n0 0 500 6\n8 0 NaN 7\n", {}),
        ("x,y,r,near\n0,0,5,5.5\n8,0,6,0.25\n", {"inner_radius_column": "near", "margin": 1, "inner_margin": "0.5"}),
        ("x,y,r,m\n0,0,5.5,0\n8,0,-1,7.5\n", {"margin_column": "m", "margin": "0.5", "inner_margin": "0.5"}),
        ('[{"x":0,"y":0,"rmin":5,"rmax":6},{"x":8,"y":0,"rmax":7}]', {}),
        (problem(inner_radii=[5, None]), {}),
        (problem(inner_radii_squared=[25, 0]), {}),
        (problem(inner_radii=["6", 1]), {"inner_margin": 1}),
    ],
)
def test_rings(read, text, options):
    assert read(text, **options) == RINGS


def test_one_inner_radius_may_stand_for_all_and_be_algebraic(read):
    assert read(problem(inner_radii="sqrt(2)")) == Balls(CENTERS, [6, 7], inner_radii_squared=2)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (PLAIN, {"halfspace": "5,3,7", "box": "y=-1,"}),
        (PLAIN, {"halfspace": [(5, 3, 7)], "box": {"x2": (-1, None)}}),
        (PLAIN, {"halfspaces": ([[5, 3]], [7]), "box": [None, (-1, float("inf"))]}),
        (PLAIN.replace("x,y", "e,n"), {"center_columns": "e,n", "halfspace": [5, 3, 7], "box": ["N = -1,"]}),
        (problem(halfspaces={"A": [[5, 3]], "b": [7]}), {"box": "y=-1,"}),
    ],
)
def test_half_spaces_come_before_the_box(read, text, options):
    assert read(text, **options) == Balls(CENTERS, [6, 7], halfspaces=([[5, 3], [0, -1]], [7, 1]))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("x,r_min,r_max\n0,1,2\n0,3,2\n", {}, "line 3: column 'r_min': the inner radius is above the outer"),
        ("x,r_min,r_max\n0,-1,2\n", {}, "line 2: column 'r_min': '-1' is negative"),
        ("x,r,m\n0,1,\n", {"margin_column": "m"}, "line 2: column 'm': it is empty"),
        ("x,r,m_cm\n0,1,1\n", {"margin_column": "m"}, "give theirs with --unit"),
        ("x,r2\n0,1\n", {"inner_margin": 0}, "squared radii"),
        (problem(inner_radii=[0, 8]), {}, 'ball 2, in "inner_radii": the inner radius is above'),
        (problem(inner_radii_squared=[-1, 0]), {}, "ball 1, .* is negative"),
        (problem(inner_radii=[1]), {}, '"inner_radii" has 1 entries, but there are 2'),
        (problem(halfspaces={"A": [[1, 0], [0, 0]], "b": [1, 1]}), {}, "half-space 2, .* its normal is zero"),
        (problem(halfspaces={"A": [[1]], "b": [1]}), {}, "half-space 1 has 1 factors"),
        (problem(halfspaces={"A": [[1, 0]], "b": []}), {}, '"A" has 1 rows, but "b" has 0'),
        (problem(halfspaces=[[1, 0, 1]]), {}, 'an object with just "A" and "b"'),
        (PLAIN, {"halfspace": ["1,0,0", "0,0,1"]}, "--halfspace number 2 has only zeros"),
        (PLAIN, {"halfspace": "1,2"}, "--halfspace number 1 needs 3 numbers"),
        (PLAIN, {"box": "y=2,1"}, "--box y: it has its low end above its high end"),
        (PLAIN, {"box": ["y=2,", "x2=,1"]}, "low end above"),
        (PLAIN, {"box": ["y=0,1", "y=0,"]}, "one end of 'y' twice"),
        (PLAIN, {"box": "z=1"}, "no coordinate is named 'z'"),
        (PLAIN, {"box": "y=0,5,1,5"}, "takes a low and a high end"),
        (PLAIN, {"box": [(0, 1)]}, "the box has 1 pairs"),
        ("lat,lon,r\n50,8,10\n", {"inner_margin": 1}, "projection onto a plane, so it needs the heights"),
        ("lat,lon,r\n50,8,10\n", {"box": "height=0"}, "needs the heights"),
        ("lat,lon,alt,r\n50,8,0,10\n", {"box": "lat=0,60"}, "only the height takes a box"),
        ("lat,lon,alt,r\n50,8,0,10\n", {"halfspace": "1,0,0,0"}, "takes no --halfspace"),
        ("lat,lon,alt,r\n50,8,0,7e6\n", {"box": "height=0,"}, "within 6,000 km of an anchor"),
    ],
)
def test_an_error_names_its_place(read, text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("x,y,r,r_min\n0,0,6,5\n8,0,7,\n", "give --inner-radius-column 'r_min'"),
        ("x,y,r,margin\n0,0,6,1\n8,0,7,1\n", "give --margin-column 'margin'"),
        (problem(inner_radius=[5, 0], box=[]), "these keys are passed over: 'inner_radius', 'box'"),
    ],
)
def test_what_the_releases_read_keeps_its_meaning_and_gets_a_note(read, text, note):
    with pytest.warns(UserWarning, match=note):
        assert read(text) == Balls(CENTERS, [6, 7])
    assert note in chebball("solve", "-", stdin=text).out


LOG = "fix,x,y,r_min,r_max\nlens,-3,0,,5\nlens,3,0,,5\nbad,0,0,2,1\nlow,0,-9,1,2\n"


def test_a_log_has_error_rows_and_names_the_half_spaces_of_a_conflict(tmp_path):
    options = ["--by", "fix", "--jobs", 1, "--box", "y=0,9"]
    done = chebball("solve", "-", *options, "--certificates", tmp_path, stdin=LOG)
    _, bad, low = csv.DictReader(io.StringIO(done.out))
    assert "line 4: column 'r_min'" in bad["message"] and "(1) y >= 0, (2) y <= 9" in done.err
    assert [low[name] for name in ("status", "conflict", "conflict_halfspaces", "least_margin")] == [
        "empty",
        "1",
        "1",
        "7",
    ]
    for given, verdict in ((options, "verified"), (options[:-2], "rejected")):
        assert chebball("verify", "-", tmp_path, *given, "--json", stdin=LOG).json_lines[0]["verdict"] == verdict


def test_the_extent_of_a_log_is_rounded_outwards_and_resumes(tmp_path):
    arguments, path = ["extent", "-", "--by", "fix", "--jobs", 1, "--digits", 3, "--margin", 1], tmp_path / "out.csv"
    whole = chebball(*arguments, stdin=LOG).out
    assert whole.startswith("group,status,x_min,x_max,y_min,y_max,conflict,") and "lens,optimal,-3,3,-5.2,5.2," in whole
    for form in ([], ["--json"]):
        whole = chebball(*arguments, *form, stdin=LOG).out
        path.write_text("".join(whole.splitlines(keepends=True)[:2]))
        assert (
            "cannot resume" in chebball(*arguments, *form, "--box", "x=0", "--output", path, "--resume", stdin=LOG).err
        )
        assert " kept" in chebball(*arguments, *form, "--output", path, "--resume", stdin=LOG).err
        assert path.read_text() == whole
    assert "d1_min,d1_max,conflict" in chebball(*arguments, "--direction", "1,1", stdin=LOG).out
    assert "only solve and verify" in chebball(*arguments, stdin="fix,lat,lon,r\n1,0,0,1\n").err


def test_rings_and_a_height_on_a_real_log(data_folder):
    with open(data_folder / "uwb.rings.expected.csv", newline="") as file:
        expected = {row["fix"]: row for row in csv.DictReader(file)}
    lines = (data_folder / "uwb.csv").read_text().splitlines(keepends=True)
    log = "".join(line for line in lines if line.split(",")[0] in (*expected, "fix"))
    options = ["--by", "fix", "--margin", "0.3", "--inner-margin", "0.4", "--box", "z=0.5,1.5"]
    done = chebball("solve", "-", *options, "--json", "--digits", 22, "--jobs", 1, stdin=log)
    for row, known in zip(done.json_lines, expected.values(), strict=True):
        assert (row["group"], row["status"], row["check"]) == (known["fix"], known["status"], "verified")
        for end in ("lower", "upper") if row["status"] != "empty" else ():
            assert abs(Fraction(row["radius_squared"][end]) / Fraction(known["radius_squared"]) - 1) <= 1e-20


@pytest.mark.parametrize("box", ["z=0,1", "z (mm)=0,1000"])
def test_a_coordinate_in_another_unit_is_never_named_beside_converted_numbers(box):
    table = "x (m),y (m),z (mm),r (m)\n0,0,2000,5\n8,0,2000,5\n"
    out = " ".join(chebball("extent", "-", "--box", box, "--halfspace", "0,0,2,7", stdin=table).out.split())
    assert "least z (m) 0 greatest z (m) 1 " in out
    assert "(1) 2*z (m) <= 7, (2) z (m) >= 0, (3) z (m) <= 1 " in out + " "


def test_a_height_in_feet_takes_a_box_in_feet(read):
    table = "lat,lon,height_ft,range\n52,0,30,100\n"
    assert read(table, box="height_ft=0,100") == read(table, box="height=0,30.48") != read(table, box="height=0,100")


@pytest.mark.parametrize(
    "keys", [{"inner_radii": 5}, {"inner_radii": [5, 0]}, {"halfspaces": {"A": [[0, 1]], "b": [0]}}]
)
def test_the_keys_of_a_problem_beside_records_get_a_note(keys):
    records = json.dumps({"balls": [{"center": center, "radius": 6} for center in CENTERS], **keys})
    (note,) = chebball("solve", "-", "--json", stdin=records).json["input"]["notes"]
    assert 'is not used: it counts only in a JSON problem, beside "centers"' in note


def test_margins_that_are_not_in_the_unit_of_their_row_get_a_note():
    table = "x,y,range,margin,unit\n0,0,500,1,cm\n8,0,500,1,cm\n"
    out = chebball("solve", "-", "--margin-column", "margin", "--unit", "m", stdin=table).out
    assert "like --margin it is taken to be in m" in out and "from the unit in its row" in out


def test_a_stray_unit_spoils_only_its_own_fix():
    log = "fix,x,y,r\n1,0,0,5 m\n1,8,0,5\n2,0,0,5\n2,8,0,5\n"
    rows = csv.DictReader(io.StringIO(chebball("solve", "-", "--by", "fix", "--jobs", 1, stdin=log).out))
    assert [row["status"] for row in rows] == ["error", "optimal"]


def test_the_advice_in_an_error_row_is_not_taken_for_a_formula():
    out = chebball("solve", "-", "--by", "fix", "--jobs", 1, stdin="fix,x,y,r\n1,0,0,-1\n").out
    assert "is negative; give --skip negative" in out


def test_the_least_margin_of_a_region_does_not_speak_of_balls_alone():
    assert "the region has a point with --margin 14" in chebball("solve", "-", "--box", "x=20,", stdin=PLAIN).out
