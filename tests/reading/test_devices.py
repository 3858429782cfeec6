"""Files in the layouts of real devices and programs, each of which was once misread or refused."""

import shlex
from pathlib import Path

import pytest

from tests.support.commands import chebball


@pytest.fixture(autouse=True)
def _among_the_samples(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[1] / "samples/devices")


def solve(arguments):
    done = chebball("solve", *shlex.split(arguments), "--digits", 4, "--json")
    return done, [row["radius"] for row in done.json_lines]


@pytest.mark.parametrize(
    ("arguments", "radii"),
    [
        ("fix-a-line.jsonl --anchors fix-a-line-anchors.csv --margin 1 --jobs 1", "1.851 2.127 2.127"),
        ("rtt-feet.csv", "12.66"),
        ("rttscan.csv --anchors rttscan-aps.csv", "20.09"),
        ("rttscan.csv --anchors rttscan-aps-m.csv --time '<Time(ms)>' --window 0.5", "0.2009"),
        ("margin-column.csv --margin-column margin", "0.6619"),
        ("shown.xlsx", "2.133"),
        ("duration_ms.xlsx --time 'time [ms]' --window 1 --jobs 1", "4.473 6"),
        ("gmt_dst.csv --time time --window 1 --jobs 1", "6 6"),
        ("gmt_same.csv --time time --window 1", "4.473"),
        ("feb29.csv --time time --window 1", "4.473"),
        ("dwm-les.txt --device dwm1001 --jobs 1", "0.9982 0.9936 1.008"),
        ("dwm-lec.txt --device dwm1001 --jobs 1", "0.9982 0.9936 1.008"),
        ("ros-range.csv --anchors site4.csv --time %time --window 0.05 --jobs 1", "0.2009 0.4203"),
        ("ros-nooploop.csv --anchors site4.csv --by time --jobs 1", "0.1656 0.1775 0.4193"),
        ("landmark-ranges.dat --anchors landmarks.dat", "0.2009"),
        ("landmark-ranges.dat --anchors landmarks.dat --columns t,id,r,b --anchors-columns id,x,y,sx,sy", "0.2009"),
        ("negative.csv --by fix --skip negative --jobs 1", "0.2009 0.98"),
        ("negative.csv --by fix --missing '<0' --jobs 1", "0.2009 0.98"),
        ("tag-to-tag.csv --anchors site4.csv --time time --window 1 --skip unknown", "0.2009"),
    ],
)
def test_the_radii(arguments, radii):
    done, found = solve(arguments)
    assert (done.status, found) == (0, radii.split())


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        ("trek-mm.txt --anchors site3.csv --columns time,tag,A0,A1,A2 --jobs 1", 0, "their units may differ"),
        ("tag-position.csv --time Time --window 0.5 --jobs 1", 0, "the anchors move from fix to fix"),
        ("formula.xlsx", 2, "line 3: column 'x': it is a formula with no saved value; open the file"),
        ("margin-column.csv", 0, "give --margin-column 'margin'"),
        ("below.csv", 0, "add a column of heights"),
        ("dwm-les.txt", 2, "--pattern or --device"),
        ("negative.csv --by fix --jobs 1", 2, "--skip negative"),
        ("negative.csv --by fix --skip negative --jobs 1", 0, "2 negative ranges"),
        ("tag-to-tag.csv --anchors site4.csv --time time --window 1", 2, "--skip unknown"),
        ("ros-range.csv --anchors trek-mm.txt", 2, "--anchors-columns"),
    ],
)
def test_what_is_said(arguments, status, said):
    done, _ = solve(arguments)
    assert done.status == status and said in done.err + done.out


def test_the_times_of_ros_are_nanoseconds_in_any_column():
    log = "Field.Range,FIELD.ID,%time,note\n5,0,1700000000000000000,\n5,1,1700000000020000000,\n"
    done = chebball("solve", "-", "--anchors", "site4.csv", "--time", "time", "--window", 0.05, "--json", stdin=log)
    assert done.json["radius"] == "3"


def test_a_sheet_of_dates_and_times_is_its_csv():
    sheet, text = (solve(f"date_time.{end} --time date,time --window 0.3 --jobs 1")[0] for end in ("xlsx", "csv"))
    assert sheet.out == text.out and len(text.json_lines) == 2


def test_a_unit_in_a_cell_is_that_of_the_option():
    plain = Path("unit-in-cell.csv").read_text().replace(" km", "")
    assert solve("unit-in-cell.csv")[1] == [
        chebball("solve", "-", "--range-unit", "km", "--json", stdin=plain).json["radius"]
    ]


def test_a_conflict_in_a_log_below_the_ellipsoid_is_explained():
    log = "".join(f"{fix},{line}" for fix, line in zip(["fix", 1, 1], Path("below.csv").read_text().splitlines(True)))
    assert "add a column of heights" in chebball("solve", "-", "--by", "fix", stdin=log).err
