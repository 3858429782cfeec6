"""--truth, and GeoJSON."""

import json

import pytest

from tests.support.commands import chebball

LOG = "fix,t,x_m,y_m,r\n1,0,-3,0,5\n1,0,3,0,5\n2,1,0,0,2\n3,50,0,0,1\n"
BY_NAME, BY_TIME = ["--by", "fix"], ["--time", "t", "--window", "0.5"]


@pytest.fixture
def summary(tmp_path):
    def run(truth, *options, log=LOG):
        (tmp_path / "truth.csv").write_text(truth)
        done = chebball("solve", "-", "--truth", tmp_path / "truth.csv", "--jobs", 1, *options, stdin=log)
        return " ".join(done.err.split())

    return run


@pytest.mark.parametrize(
    ("truth", "options"),
    [
        ("fix,x,y\n1,0,4\n2,0,3\n3,,\n", BY_NAME),
        ("fix;x;y;true_x (cm);true_y (cm);true_z (cm)\n2.0;9;9;0;300;7\n1.0;9;9;0;400;7\n", BY_NAME),
        ("t,anchor_x,anchor_y,x,y\n0,9,9,0,4\n1,9,9,0,3\n", BY_NAME),
        ("time_ms,gt_x,gt_y\n-1000,0,5\n2000,0,2\n2100,0,2\n5100,0,0\n99000,0,0\n", BY_TIME),
        ("group,tag_x,tag_y\n0,0,4\n1,0,3\n", BY_TIME),
    ],
)
def test_the_summary_of_a_survey(summary, truth, options):
    said = summary(truth, *options)
    assert "truth 2 of 3 fixes" in said and "balls that hold it 1 of 2 (50%) median error 3.5 median radius 3 " in said
    assert "margin needed 1 for 99% of the 3 ranges, and 1 for all inner margin needed 0 " in said


def test_the_margin_that_was_needed_makes_all_balls_hold_also_when_resumed(summary, tmp_path):
    truth, log = "fix,x,y\n1,1,1\n2,0,0\n", "fix,x,y,r\n1,0,0,-1\n2,0,0,3\n"
    assert "and 2.415 for all inner margin needed 3 " in summary(truth, *BY_NAME, log=log)
    options = [*BY_NAME, "--margin", "2.415", "--output", tmp_path / "out.csv", "--resume"]
    assert all("hold it 2 of 2" in summary(truth, *options, log=log) for _ in range(2))


def test_the_truth_on_the_globe_and_what_is_refused(summary):
    log = "fix,lat,lon,r\n1,0,0,100\n"
    assert "hold it 0 of 1 (0%) median error 111.4 " in summary("fix,lat,lon\n1,0,0.001\n", *BY_NAME, log=log)
    assert "but those of the log are lat, lon" in summary("fix,x,y\n1,0,0\n", *BY_NAME, log=log)
    assert "1 error" in summary("fix,lat,lon,alt\n1,0,0,0\n", *BY_NAME, log="fix,lat,lon,alt,r\n1,0,0,1e400,1\n")
    assert "it needs 'fix' or 'group'" in summary("x,y\n0,0\n", *BY_NAME)
    assert "a header such as fix,true_x,true_y" in summary("1,0,0\n", *BY_NAME)


def test_geojson_has_a_point_for_each_fix_and_resumes(tmp_path):
    log, path = "fix,lat,lon,alt,r\n007,50,8,100,10\n=1+1,50,8,0,-1\nc,-33,151,0,1\n", tmp_path / "out.geojson"
    arguments = ["solve", "-", "--by", "fix", "--jobs", 1]
    chebball(*arguments, "--output", path, stdin=log)
    whole = path.read_text()
    features = json.loads(whole)["features"]
    assert [each["properties"] for each in features] == chebball(*arguments, "--json", stdin=log).json_lines
    assert [each["geometry"] for each in features[:2]] == [{"type": "Point", "coordinates": [8, 50, 100]}, None]
    for cut in (10, whole.index("\n") + 1, len(whole) // 2, len(whole) - 1, len(whole)):
        path.write_text(whole[:cut])
        chebball(*arguments, "--output", path, "--resume", stdin=log)
        assert path.read_text() == whole
    flat = chebball(*arguments, "--output", path, stdin="fix,x,r\n1,0,1\n")  # as in the releases, but for the warning
    assert flat.status == 0 and "its usual rows" in flat.err and path.read_text().startswith("group,status")
