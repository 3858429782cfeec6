import pytest

from tests.support.commands import chebball

WINDOW = ["--time", "t", "--window", 1, "--json", "--jobs", 1]


@pytest.fixture
def solve(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "site.csv").write_text("anchor,x,y\n1,-3,0\n2,3,0\n")

    def run(files, *options, command="solve"):
        for name, text in files.items():
            (tmp_path / name).write_text(text)
        return chebball(command, *files, *options)

    return run


@pytest.mark.parametrize(
    ("files", "has_site"),
    [
        ({"1.csv": "t,range\n0,5\n5,2\n", "range_2.txt": "range;rssi;t\n5;-60;0.5\n"}, True),
        ({"1.csv": "t,rssi,range\n0,-60,5\n5,-61,2\n", "2.csv": "t,node,range\n0.5,1,5\n"}, True),
        ({"2.csv": "t,node,range\n0,1,5\n0.5,2,5\n", "later.csv": "t,beacon,range\n5,1,2\n"}, True),
        ({"1.csv": "t,range\n0.0,5\n5,2\n", "2.csv": "t;range\n0,5;5,0\n"}, True),
        ({"a.csv": "t,x,y,r\n0,-3,0,5\n5,-3,0,2\n", "b.csv": "t,y,x,r\n0.5,0,3,5\n"}, False),
        ({"monday.csv": "t,x,y,r\n0,-3,0,5\n0.5,3,0,5\n", "tuesday.csv": "t,x,y,r\n5,0,0,2\n"}, False),
        ({"1.csv": "t,r\n23:59:59.9,5\n00:00:05,2\n", "2.csv": "t,r\n23:59:59.95,5\n"}, True),
    ],
)
def test_files_are_merged_by_time(solve, files, has_site):
    options = [*WINDOW, *(["--anchors", "site.csv"] if has_site else [])]
    done = solve(files, *options, "--certificates", "proofs")
    assert (done.status, [row["radius"] for row in done.json_lines]) == (0, ["4", "2"])
    assert solve(files, "proofs", *options, command="verify").status == 0


@pytest.mark.parametrize(
    ("second", "cause"),
    [
        ({"2.csv": "t,range_mm\n0,5000\n"}, "merged files need the same names and units"),
        ({"2.csv": "t,range,unit\n0,5000,mm\n"}, "merged files need the same names and units"),
        ({"2.csv": "t,range\n0,5\n9,oops\n"}, "2.csv, line 3: column 'range'"),
        ({"7.csv": "t,range\n0,5\n"}, "7.csv, line 2: column 'anchor': the anchor '7' is not in"),
    ],
)
def test_an_error_names_its_file(solve, second, cause):
    files = {"1.csv": "t,range\n0,5\n"} | second
    done = solve(files, *WINDOW, "--anchors", "site.csv")
    assert done.status == 2 and cause in done.err
    assert "need --time" in solve(files, "--by", "t").err
