"""Logs as devices write them: with a file of anchors, wide, in windows of time, and with ranges missing."""

import csv
import io
import json
import tracemalloc

import pytest
from flint import fmpq

import chebball as library
from chebball._reading.formats import source
from chebball._reading.logs.log import open_log
from chebball._reading.options import Grouping, ReadOptions
from tests.support.commands import chebball

ANCHORS = "anchor,x,y\nA0,-3,0\nA1,3,0\nA2,0,9\n"
NUMBERED = "id,x,y\n1,-3,0\n2,3,0\n"
WINDOW = ["--time", "t", "--window", 1]


@pytest.fixture
def solve(tmp_path):
    def run(log, *options, anchors=ANCHORS, command="solve"):
        (tmp_path / "log.csv").write_text(log)
        (tmp_path / "anchors.csv").write_text(anchors or "")
        named = ["--anchors", tmp_path / "anchors.csv"] if anchors else []
        return chebball(command, tmp_path / "log.csv", *options, *named, "--jobs", 1, "--json")

    return run


def answers(done):
    return [(row["group"], row["radius"]) for row in done.json_lines]


@pytest.mark.parametrize(
    ("log", "anchors"),
    [
        ("fix,anchor,range\n1,A0,5\n1,A1,5\n", ANCHORS),
        ("fix;source;x;y;dist\n1;a0;7;7;5,0\n1;a1;7;7;5\n", ANCHORS),
        ("fix,tag,beacon,range\n1,1,2.0,5\n1,1,3.0,5\n", "id,x,y\n1,9,9\n02,-3,0\n3,3,0\n"),
        ("fix,bssid,range\n1,aa:01,5\n1,aa:02,5\n", "floor,no,mac,x,y\n1,1,AA:01,-3,0\n1,2,AA:02,3,0\n"),
        ("fix,anchor,range\n1,1,5\n1,0,5\n", ",name,x,y\n0,2,9,9\n1,0,-3,0\n2,1,3,0\n"),
        ("fix,anchor,range_mm\n1,A0,5000\n1,A1,5000\n", "anchor,x,y,unit\nA0,-3,0,m\nA1,3,0,m\n"),
        ("fix,A1,A0\n1,5,5\n", ANCHORS),
        ("Hall, day 2\nfix,x,y,battery,range_A0,A1_dist\n1,0,0,99,5,5\n", ANCHORS),
        ("fix,A0 (cm),A1Mm\n1,500,5000\n", ANCHORS.replace("x,y", "x_m,y_m")),
        ("fix 1 2\n1 5 5\n", "id,x,y\n1,-3,0\n2,3,0\n"),
        ("fix,r1,r2\n1,5,5\n", "id,x,y\n1,-3,0\n2,3,0\n"),
        ("fix,pole_m,Hall (east),temperature\n1,5,5,20\n", "name,x_ft,y_ft\npole_m,-3,0\nHall (east),3,0\n"),
    ],
)
def test_a_log_names_its_anchors(solve, log, anchors):
    done = solve(log, "--by", "fix", anchors=anchors)
    assert (done.status, answers(done)) == (0, [("1", "4")])


@pytest.mark.parametrize(
    ("log", "anchors", "expected"),
    [
        ("fix,anchor,range\n1,A0,5\n1,A7,5\n", ANCHORS, "line 3: column 'anchor': the anchor 'A7' is not in"),
        ("fix,tag,anchor,range\n1,1,B,5\n", "id,x,y\n1,0,0\n", "the anchor 'B' is not in"),
        ("fix,A0,A1,B7\n1,5,5,5\n", ANCHORS, "the anchor 'B7' is not in"),
        ("fix,roof,door,desk\n1,5,5,5\n", "name,x\ndoor,0\ndesk,1\n", "the anchor 'roof' is not in"),
        ("fix,A0,A1,range_A1\n1,5,5,5\n", ANCHORS, "name the anchor 'A1'"),
        ("fix,a,b,range\n1,A0,A1,5\n", ANCHORS, "choose one with --anchor-column"),
        ("fix,anchor,range\n1,1,5\n", "no,id,x\n1,2,0\n2,1,5\n", "could hold the names"),
        ("fix,anchor,range\n1,A0,5\n", ANCHORS + "A0,1,1\n", "line 5: the anchor 'A0' is there twice"),
        ("fix,anchor,range\n1,A0,5\n", "x,y\n0,0\n", "no column holds the names"),
        ("fix,anchor,d\n1,2,5.5\n2,1,5\n", "id,x\n1,0\n2,1\n", "no header names the radius"),
        ("fix,anchor,range\n1,A0,5\n", None, "with --anchors"),
        ("fix,anchor,range\n1,A0,5\n", "A0 0 0\nA1 8 0\n", "name its columns with --anchors-columns"),
        ("fix,seq,id,range\n1,1,11,5\n1,2,12,5\n", NUMBERED, "the anchor '11' is not in"),
        ("fix,floor,id,range\n1,1,11,5\n1,2,12,5\n", NUMBERED, "choose one with --anchor-column"),
        (",fix,node,range\n1,1,0x2,5\n2,1,0x1,5\n", NUMBERED, "name it with --anchor-column"),
        ("fix,id1,range1,id2,range2\n1,2,6,1,5\n", NUMBERED, "'id1' seems to name the anchor of 'range1'"),
        ("fix,mac_1,d1 (mm),mac_2,d2 (mm)\n1,b,6,a,5\n", NUMBERED, "seems to name the anchor"),
        ('{"fix": 1, "anchors": [2, 1], "ranges": [6, 5]}', NUMBERED, "seems to name the anchor"),
        ('{"fix": 1, "ranges": [6, 5]}', NUMBERED, "no column is the radius"),
    ],
)
def test_an_unclear_anchor_is_an_error_that_names_it(solve, log, anchors, expected):
    done = solve(log, "--by", "fix", anchors=anchors)
    assert done.status == 2
    assert expected in done.err


def test_options_say_which_columns_name_anchors(solve):
    assert answers(solve("fix,a,b,range\n1,A2,A0,5\n1,A2,A1,5\n", "--by", "fix", "--anchor-column", "b")) == [
        ("1", "4")
    ]
    assert answers(solve("A0,A1,B7\n5,5,5\n", "--label-columns", "B7")) == [("1", "4")]


def test_a_wide_log_is_numbered_and_its_missing_ranges_are_counted(solve):
    done = solve("time,A0,A1,A2\n9:00,5,5,\n9:01,NaN,2,-1\n", "--missing", "-1")
    assert (done.status, answers(done)) == (0, [("1", "4"), ("2", "2")])
    assert [row["skipped"] for row in done.json_lines] == [1, 2]
    assert "3 missing ranges" in done.err and "not used: 'time'" in done.err


def test_a_missing_range_is_left_out_of_its_fix(solve):
    log = "fix,x,y,r\n1,-3,0,5\n1,,,\n1,3,0,5\n1,0,0,65535.0\n2,0,0,nan\n"
    first, second = solve(log, "--by", "fix", "--missing", 65535, anchors=None).json_lines
    assert (first["radius"], first["skipped"]) == ("4", 2)
    assert (second["status"], second["skipped"]) == ("error", 1) and "every range is missing" in second["message"]


@pytest.mark.parametrize("value", ["-1", "0", "65535", "-999", "inf"])
def test_a_value_that_keeps_coming_points_to_missing(solve, value):
    log = "A0,A1,A2\n" + f"5,5,{value}\n5,5,9\n" * 3
    assert f"give --missing {value}" in solve(log, "--no-check").err
    assert "--missing" not in solve(log, "--no-check", "--missing", value).err


def test_one_problem_with_anchors_works_on_every_command(tmp_path):
    (anchors := tmp_path / "anchors.csv").write_text(ANCHORS)
    path, proof = tmp_path / "fix.csv", tmp_path / "proof.json"
    for text in ("anchor,range\nA0,5\nA1,5\n", "A0,A1,A2\n5,5,\n"):
        path.write_text(text)
        balls = library.read(path, anchors=anchors)
        assert (balls, balls.labels) == (library.Balls([(-3, 0), (3, 0)], [5, 5]), ("A0", "A1"))
        assert chebball("farthest", path, "--anchors", anchors, "--from", "0,1", "--certificate", proof).status == 0
        assert chebball("verify", path, proof, "--anchors", anchors).status == 0
    path.write_text("A0,A1\n5,5\n6,6\n")
    assert "this is a log" in chebball("farthest", path, "--anchors", anchors, "--from", "0,1").err
    assert "overwrite" in chebball("solve", path, "--anchors", anchors, "--output", anchors).err
    path.write_text("anchor,range\n" + "A0,5\nA1,5\n" * 3)
    assert "if this is a log, give --by" in chebball("solve", path, "--anchors", anchors).out


def test_skipped_ranges_are_counted_by_kind_and_start_no_fix(solve):
    done = solve("A0,A1,A2,A9\n5,5,-2,3\n5,,9,\n", "--skip", "unknown,negative")
    assert [row["skipped"] for row in done.json_lines] == [2, 2]
    assert "2 missing ranges, 1 negative range, 1 unknown anchor's range" in done.err
    done = solve("t,anchor,r\n0,T,1\n5,A0,5\n5,T,1\n5,T,1\n5,A1,5\n", *WINDOW, "--skip", "unknown")
    assert answers(done) == [("5", "4")] and "3 unknown" in done.err


def test_by_several_columns(solve):
    log = "tag,fix,anchor,range\na,1,A0,5\na,1,A1,5\nb,1,A0,2\na,1,A0,1\n"
    done = solve(log, "--by", "tag,fix")
    assert answers(done) == [("a 1", "4"), ("b 1", "2"), ("a 1", None)]
    assert "sort the file by 'tag' and 'fix'" in done.err
    assert answers(solve('a,b,"a,b",anchor,range\n1,2,3,A0,5\n', "--by", "a,b")) == [("3", "5")]


def windows(tmp_path, times, window=1, heading="t"):
    """How many of these times each fix takes, where no anchor repeats."""
    path = tmp_path / "times.csv"
    path.write_text(f"{heading};x;r\n" + "".join(f"{time};{x};9\n" for x, time in enumerate(times)))
    with open_log(path, Grouping(None, heading, fmpq(window)), ReadOptions()) as log:
        return [len(group.problem().balls) for group in log.groups()]


@pytest.mark.parametrize(
    "times",
    [
        ("0.1", "1.1", "1.1000000000000000001"),
        ("3152,5", "3153,5", "3153,6"),
        ("1.66e9", "1660000001", "1660000002"),
        ("5", "4", "3"),
        ("2022-08-15 9:42:24.766", "2022-08-15 9:42:25.766", "2022-08-15 9:42:25.766000001"),
        ("2022-12-31T23:59:59,5Z", "2023-01-01T01:00:00,5+01:00", "2023-01-01T00:00:00,5-00:01"),
        ("2022/08/15 09:42:24:500", "2022/08/15 09:42:25:500", "2022/08/16 09:42:25:000"),
        ("01.02.2024 23:59:59", "02.02.2024 00:00:00", "02.03.2024 00:00:00"),
        ("01/02/2024 23:59:59", "02/02/2024 00:00:00", "13/02/2024 00:00:00"),
        ("1/2/24 11:59:59 PM", "1/3/24 12:00:00 AM", "1/13/24 12:00:00 AM"),
        ("01/02/2024 10:00:00", "01/02/2024 10:00:01", "01/02/2024 10:00:02"),
        ("Mon Aug 15 09:42:24 CEST 2022", "15-Aug-2022 09:42:25", "Aug 15, 2022 9:42:26 am"),
        ("20220815T094259", "2022-08-15_09-43-00", "20220815 094301"),
        ("23:59:59.5", "00:00:00.5", "0:00:00.6"),
        ("42:59.5", "43:00.5", "43:00.6"),
        ("900 ms", "1.9s", "1901ms"),
        ("2024-05-12 09:30:00 UTC+2", "2024-05-12 02:30:01 GMT-0500 (Central Daylight Time)", "2024-05-12 07:30:02Z"),
        ("Oct 27 2024 02:30:00 CEST", "Oct 27 2024 02:30:01 CEST", "Oct 27 2024 02:30:01 CET"),
        ("Feb 28 23:59:59", "Feb 29 00:00:00", "Mar 1 00:00:00"),
        ("2022-08-15", "2022-08-15 00:00:01", "2022-08-16"),
    ],
    ids=lambda times: times[0],
)
def test_a_window_holds_its_last_instant_and_no_more(tmp_path, times):
    assert windows(tmp_path, times) == [2, 1]


@pytest.mark.parametrize("heading", ["time_ms", "t (ms)", "utcTimeMillis", "t (ms) local"])
def test_a_heading_may_state_the_unit_of_time(tmp_path, heading):
    assert windows(tmp_path, [0, 1000, 1001], heading=heading) == [2, 1]


def test_dates_that_can_be_read_in_two_ways_are_refused_where_it_matters(tmp_path):
    with pytest.raises(library.InputError, match=r"line 3: .* the day and the month"):
        windows(tmp_path, ["01/02/2024 23:59:59", "02/02/2024 00:00:00"])


def test_a_fix_ends_before_an_anchor_repeats_and_a_bad_time_spoils_no_fix(solve):
    done = solve("t,anchor,range\n0.0,A0,5\nsoon,A2,1\n0.1,A1,5\n0.2,A0,3\n", *WINDOW)
    assert answers(done) == [("0.0", "4"), ("soon", None), ("0.2", "3")]
    assert "line 3: column 't': 'soon' is not a time" in done.err
    log = "d,t,A0,A1\n2024-01-01,9:00,5,\n2024-01-01,9:00,,5\n2024-01-02,9:00,2,\n"
    assert answers(solve(log, "--time", "d,t", "--window", 1)) == [("2024-01-01 9:00", "4"), ("2024-01-02 9:00", "2")]
    assert "go together" in solve(log, "--time", "t").err


INTERLEAVED = "t,tag,anchor,range\n0,a,A0,5\n0,b,A0,5\n0,b,A1,5\n0,b,A0,2\n9,b,A0,3\n1,a,A1,5\n"


def test_interleaved_windows_stream_resume_and_verify(solve, tmp_path):
    options, output, folder = [*WINDOW, "--by", "tag"], tmp_path / "out.jsonl", tmp_path / "proofs"
    done = solve(INTERLEAVED, *options, "--certificates", folder)
    assert answers(done) == [("a 0", "4"), ("b 0", "4"), ("b 0", "2"), ("b 9", "3")]
    assert len(list(folder.iterdir())) == 4
    assert solve(INTERLEAVED, folder, *options, command="verify").status == 0
    options += ["--certificates", folder, "--output", output, "--resume"]
    output.write_text("".join(done.out.splitlines(keepends=True)[:3]))
    assert "cannot resume" in solve(INTERLEAVED, *options, anchors=ANCHORS.replace("-3", "-4")).err
    assert "3 rows kept" in solve(INTERLEAVED, *options).err
    assert output.read_text() == done.out


def test_an_error_row_is_not_kept_once_its_cause_is_mended(solve, tmp_path):
    log, options = (
        "fix,anchor,range\n1,A7,5\n2,A0,-1\n2,A1,5\n",
        ["--by", "fix", "--output", tmp_path / "out", "--resume"],
    )
    solve(log, *options)
    assert "2 rows kept" in solve(log, *options).err
    assert "cannot resume" in solve(log, *options, anchors=ANCHORS + "A7,0,0\n").err
    assert "cannot resume" in solve(log, *options, "--missing", -1).err


@pytest.mark.parametrize(
    ("log", "options", "expected"),
    [
        ("t,anchor,range\n1,A0,5\n2,A1,5\n3,A2,5\n", ["--by", "t"], "3 of 3 groups have a single range"),
        ("t,anchor,range\n1000,A0,5\n1050,A1,5\n", WINDOW, "check that the times are seconds"),
        ("t,anchor,range\n" + "45000.1,A0,5\n45000.2,A1,5\n" * 3, WINDOW, "a spreadsheet's days"),
        ("f,anchor,range\n1,A0,5\n1,A0,6\n2,A1,5\n2,A1,6\n", ["--by", "f"], "all the balls have one center"),
        ("A0 (mm),A1 (mm)\n5000,5000\n", [], "their units may differ"),
        ("A0,A1\n1,1\n", [], "near it the radii are tiny and mean nothing"),
    ],
)
def test_the_summary_warns(solve, log, options, expected):
    assert expected in solve(log, *options).err


@pytest.mark.parametrize(
    ("log", "options"),
    [
        ("fix,x,y,r\n1,-3,0,5\n1,3,0,5\nTotal,0,0,10\n", ["--by", "fix"]),
        ("fix,x,y,r\n1,-3,0,5\n1,3,0,5\n1 Total,,,10\nAverage,0,0,5\n", ["--by", "fix"]),
        ("name,fix,x,y,r\na,1,-3,0,5\nb,1,3,0,5\nTotal,2,0,0,10\n", ["--by", "fix"]),
        ("name,fix,x,y,r\na,1,-3,0,5\nb,1,3,0,5\nSumme:,,0,0,10\n", ["--by", "fix"]),
        ("t,x,y,r\n1,-3,0,5\n1,3,0,5\nTOTAL,0,0,10\n", WINDOW),
        ("t,A0,A1\n1,5,5\nTotal,5,5\n", []),
    ],
)
def test_a_row_of_totals_is_no_fix(solve, log, options):
    done = solve(log, *options, anchors=ANCHORS if "A0" in log else None)
    assert (done.status, answers(done)) == (0, [("1", "4")])
    assert "summary of other rows" in done.err


def test_a_fix_may_be_named_total(solve):
    assert answers(solve("name,fix,x,r\na,1,0,5\nTotal station,2,8,4\n", "--by", "fix", anchors=None))[1] == ("2", "4")
    assert answers(solve("fix,anchor,r\ntotal,A0,5\ntotal,A1,5\n", "--by", "fix")) == [("total", "4")]


def test_wrong_ranges_on_the_globe_in_a_log(tmp_path):
    (anchors := tmp_path / "anchors.csv").write_text("name,lat,lon\na,49.1,8.1\nb,49.11,8.1\nc,49.1,8.11\nd,48,8\n")
    (log := tmp_path / "log.csv").write_text("a,b,c,d\n900,900,800,50\n900,,,\n")
    output, folder, picture = tmp_path / "out.csv", tmp_path / "proofs", tmp_path / "track.svg"
    options = ["--anchors", anchors, "--jobs", 1, "--wrong"]
    arguments = ["solve", log, "--gap", "0.01", "--output", output, "--certificates", folder, "--resume", *options]
    assert chebball(*arguments, 1).status == 2
    fix, too_few = csv.DictReader(io.StringIO(output.read_text()))
    assert (fix["status"], fix["wrong_balls"], fix["wrong_labels"], fix["height"]) == ("bounded", "4", "d", "")
    assert abs(float(fix["latitude"]) - 49.105) < 0.005 and abs(float(fix["longitude"]) - 8.105) < 0.005
    assert "too few ranges" in too_few["message"]
    assert "cannot resume" in chebball(*arguments, 2).err
    assert "2 rows kept" in chebball(*arguments, 1, "--plot", picture).err
    assert "1 of 2 groups have a position" in picture.read_text()
    log.write_text("a,b,c,d\n900,900,800,50\n")
    assert [chebball("verify", log, folder, *options, wrong).status for wrong in (1, 0)] == [0, 1]


def test_a_gap_that_is_reached_is_no_failure_also_when_resumed(tmp_path):
    (log := tmp_path / "log.csv").write_text("fix,x,y,r\n1,0,0,6\n1,8,0,6\n1,4,7,6\n")
    arguments = ["solve", log, "--by", "fix", "--wrong", 1, "--gap", "0.1", "--output", tmp_path / "out", "--resume"]
    first, second = chebball(*arguments), chebball(*arguments)
    assert (first.status, second.status) == (0, 0)
    assert "1 bounded" in second.err and "1 row kept" in second.err


@pytest.mark.parametrize(
    ("header", "row", "grouping"),
    [
        ("fix,anchor,range\n", "{0},A0,5.{0}\n", Grouping("fix")),
        ("t,A0,A1\n", "{0},5,5\n", Grouping("t")),
        ("t,tag,anchor,range\n0,silent,A0,5\n", "{0},a,A0,5\n", Grouping("tag", "t", fmpq(1))),
        ("", '{{"fix": {0}, "anchor": "A0", "range": 5}}\n', Grouping("fix")),
    ],
    ids=["long", "wide", "windows", "records"],
)
def test_memory_stays_flat(tmp_path, monkeypatch, header, row, grouping):
    monkeypatch.setattr(source, "_CHUNK", 256)
    monkeypatch.setattr("chebball._reading.columns.tables._SAMPLE_ROWS", 10)
    (anchors := tmp_path / "anchors.csv").write_text(ANCHORS)

    def peak(count):
        (path := tmp_path / "log").write_text(header + "".join(map(row.format, range(count))))
        tracemalloc.start()
        try:
            with open_log(path, grouping, ReadOptions(anchors=anchors)) as log:
                assert log.group_count >= count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    short = peak(100)
    assert peak(1000) < short + 50_000  # the names of 900 more groups would take twice that


@pytest.mark.parametrize(
    ("log", "options", "anchors", "note"),
    [
        ("t,tag,anchor,r\n0,T1,A0,5\n0.1,T2,A1,5\n", WINDOW, ANCHORS, "'tag' changes within 1 of the fixes"),
        ("fix,x,r,unit\n1,0,5,m\n2,0,5,mm\n", ["--by", "fix"], None, "the fixes are in m and mm"),
        ("fix,rssi,node,r\n1,-60,1,5\n1,-70,2,5\n", ["--by", "fix"], NUMBERED, "'node' is taken to name the anchors"),
        ("A0,A1\n" + "40000,65535\n" * 3, [], ANCHORS, "give --missing 65535"),
    ],
)
def test_the_summary_says_what_may_be_a_misreading(solve, log, options, anchors, note):
    assert note in solve(log, *options, anchors=anchors).err


def test_anchors_across_the_earth_get_no_least_margin():
    assert chebball("solve", "-", "--json", stdin="lat,lon,r\n50,8,10\n-34,151,10\n").json["least_margin"] is None
    assert chebball("solve", "-", "--json", stdin="lat,lon,r\n50,8,10\n51,8,10\n").json["least_margin"]


def test_verify_prints_each_position_on_the_globe(tmp_path):
    (log := tmp_path / "log.csv").write_text("fix,lat,lon,r\n1,50,8,10\n")
    chebball("solve", log, "--by", "fix", "--certificates", tmp_path / "proofs")
    assert "latitude 50, longitude 8, radius 10.0" in chebball("verify", log, tmp_path / "proofs", "--by", "fix").out


def test_times_that_state_their_unit_are_not_suspected_of_being_days():
    log = "time_ms,x,y,r\n10,0,0,5\n20,0,0,5\n"
    done = chebball("solve", "-", "--time", "time_ms", "--window", 1, "--jobs", 1, stdin=log)
    assert "2 groups" in done.err and "days" not in done.err


def fixes_as_records(*fixes):
    return [{"t": t, "ranges": [{"anchor": a, "r": r} for a, r in fix.items()]} for t, fix in enumerate(fixes)]


def test_the_records_of_a_log_may_stand_under_one_key(solve):
    log = json.dumps({"tag": 7, "fixes": fixes_as_records({"A0": 5, "A1": 5}, {"A0": 3, "A1": 3}, {"A2": 1})})
    assert answers(solve(log)) == [("1", "4"), ("2", "0"), ("3", "1")]


def test_balls_that_list_something_else_stay_one_problem():
    balls = [{"x": x, "y": 0, "r": 5, "earlier": [{"r": 9}, {"r": 8}]} for x in (-3, 3)]
    assert chebball("solve", "-", "--json", stdin=json.dumps({"balls": balls})).json["radius"] == "4"


def test_records_that_are_taken_for_one_fix_get_a_note(solve):
    records = fixes_as_records({"A0": 5, "A1": 5}, {"A2": 9})
    assert "if this is a log, give --by" in solve(json.dumps(records)).json["input"]["notes"][-1]
    assert solve(json.dumps(records[:1])).json["input"]["notes"] == []
    assert answers(solve(json.dumps(records), "--by", "t")) == [("0", "4"), ("1", "9")]


def test_several_records_with_ranges_two_lists_deep_are_not_joined(solve):
    fix = {"anchors": [{"anchor": name, "samples": [{"r": 5}, {"r": 6}]} for name in ("A0", "A1")]}
    assert solve(json.dumps(fix)).json["radius"] == "4"
    done = solve(json.dumps([fix, fix]))
    assert done.status == 2 and "write one record a fix" in done.err
