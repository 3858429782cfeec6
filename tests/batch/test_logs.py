import csv
import io
import json
import os
from fractions import Fraction

import pytest

import chebcheck
from chebball import Balls, CenterResult, CheckError, solve
from chebball._batch.tasks import Outcome, certificate_name
from chebball._workers import crew as workers
from tests.support.commands import chebball, start_chebball
from tests.support.families import ranging
from tests.support.problem_files import log_text, write_log

MIXED = """fix,anchor,x,y,range
lens,a,-3,0,5
lens,b,3,0,5
bad,a,0,0,oops
bad,b,1,0,1
apart,a,0,0,1
apart,wide,2,0,50
apart,b,5,0,1
touch,a,0,0,1
touch,b,2,0,1
"""


def solve_log(text, *options):
    return chebball("solve", "-", "--by", "fix", "--jobs", 1, *options, stdin=text)


def table(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_each_group_gets_its_row_and_a_bad_one_stops_nothing():
    done = solve_log(MIXED, "--json")
    lens, bad, apart, touch = done.json_lines
    assert done.status == 2
    assert (lens["group"], lens["center"], lens["radius"], lens["check"]) == ("lens", ["0", "0"], "4", "verified")
    assert (bad["status"], bad["center"]) == ("error", None)
    assert "line 4: column 'range': 'oops'" in bad["message"]
    assert (apart["conflict"], apart["conflict_labels"], apart["least_margin"]) == ([1, 3], ["a", "b"], "1.5")
    assert (touch["status"], touch["center"], touch["radius"]) == ("point", ["1", "0"], "0")
    assert "least_margin" in apart["uncovered"] and "radius" not in lens["uncovered"]
    assert list(lens) == list(bad) == list(apart)
    for expected in ("1 optimal, 1 point, 1 empty, 1 error", "--margin 1.5", "utf-8", "radius range", "line 4"):
        assert expected in done.err


def test_csv_says_what_json_does():
    lens, bad, apart, _ = table(solve_log(MIXED).out)
    assert [lens[name] for name in ("group", "x", "y", "radius", "radius_squared")] == ["lens", "0", "0", "4", "16"]
    assert (bad["status"], bad["x"]) == ("error", "")
    assert [apart[name] for name in ("conflict", "conflict_labels", "least_margin")] == ["1 3", "a | b", "1.5"]


@pytest.mark.parametrize(
    ("rows", "expected", "message"),
    [
        ("1,0,1\n2,0,1\n1,0,2\n3,0,1\n", "1 2 1! 3", "sort the file"),
        ("1,0,1\n,0,2\n2,0,1\n", "1! 2", "'fix' is empty"),
        ("1,0,1\n#1,0,2\n1,0,1\n2,0,1\n", "1! 2", "may start a comment"),
        ("1,0,1\n2,0\n3,0,1\n", "1 2! 3", "2 cells"),
        ('1,0,1\n2,"0,1\n3,0,1\n"4",0,1\n', "1 2! 3 4", "quote"),
        ("1,0,-1\n2,0,1\n", "1! 2", "negative"),
        ("1,1e999999999,1\n2,0,1\n", "1! 2", "exponent"),
    ],
)
def test_a_bad_row_spoils_only_its_group(rows, expected, message):
    done = solve_log("fix,x,r\n" + rows, "--json")
    assert " ".join(row["group"] + "!" * (row["status"] == "error") for row in done.json_lines) == expected
    assert done.status == 2
    assert message in done.out


def test_group_names_are_text():
    done = solve_log("fix,x,r\n01,0,1\n1,0,1\n1.0,0,1\n\u00e9,0,1\ne\u0301,0,2\n", "--json")
    assert [row["group"] for row in done.json_lines] == ["01", "1", "1.0", "\u00e9"]


def test_processes_give_the_rows_and_certificates_of_one_process(tmp_path):
    log = write_log(tmp_path / "log.csv", 30)
    outputs = []
    for jobs in (1, 2):
        folder = tmp_path / f"proofs{jobs}"
        done = chebball("solve", log, "--by", "fix", "--jobs", jobs, "--certificates", folder)
        assert done.status == 0
        outputs.append((done.out, {path.name: path.read_text() for path in folder.iterdir()}))
    assert outputs[0] == outputs[1]
    for fix, row in enumerate(table(done.out), 1):
        assert row["group"] == str(fix)
        expected = solve(Balls(*ranging(2, 5, fix))).radius_squared
        assert Fraction(row["radius_squared_lower"]) <= expected <= Fraction(row["radius_squared"])
        assert chebcheck.check_file(folder / row["certificate"])


def test_the_time_limit_is_for_each_group():
    text = log_text({"hard": ranging(24, 96, 1), "easy": ranging(24, 2, 1)})
    done = solve_log(text, "--json", "--time-limit", "0.3")
    assert [(row["status"], row["check"]) for row in done.json_lines] == [
        ("bounded", "verified"),
        ("optimal", "verified"),
    ]
    assert done.status == 3


@pytest.mark.parametrize(
    ("error", "status", "row"),
    [
        (CheckError("E4"), 4, ("error", "failed")),
        (ZeroDivisionError(), 4, ("error", "failed")),
        (CheckError("limit", "undecided"), 3, ("optimal", "undecided")),
    ],
)
def test_a_check_that_does_not_verify(monkeypatch, error, status, row):
    def fail(self, **options):
        raise error

    monkeypatch.setattr(CenterResult, "check", fail)
    done = solve_log("fix,x,r\n1,0,1\n2,0,1\n", "--json")
    assert (done.status, [(line["status"], line["check"]) for line in done.json_lines]) == (status, [row, row])
    assert all(line["center"] is None for line in done.json_lines if line["status"] == "error")


def test_verify_takes_a_folder(tmp_path):
    log, folder = write_log(tmp_path / "log.csv", 3), tmp_path / "proofs"
    chebball("solve", log, "--by", "fix", "--jobs", 1, "--certificates", folder)

    def verdicts(*options):
        done = chebball("verify", log, folder, "--by", "fix", "--jobs", 1, "--json", *options)
        return done.status, [row["verdict"] for row in done.json_lines]

    assert verdicts() == (0, ["verified"] * 3)
    assert verdicts("--margin", 1) == (1, ["rejected"] * 3)
    (folder / "2.json").rename(tmp_path / "2.json")
    assert verdicts() == (2, ["verified", "malformed", "verified"])
    (tmp_path / "2.json").rename(folder / "3.json")
    assert verdicts() == (1, ["verified", "malformed", "rejected"])
    assert chebball("verify", log, folder / "1.json", "--by", "fix").status == 2


NAMES = ["../up", "/root", "a/b", "a\\b", "a_b", "A_b", "..", ".", "con", "-rf", "é", "x" * 300, "x" * 301, "1.json"]


def test_certificate_names_are_no_paths_and_do_not_collide(tmp_path):
    folder = tmp_path / "deep" / "proofs"
    done = solve_log("fix,x,r\n" + "".join(f"{name},0,1\n" for name in NAMES), "--certificates", folder, "--json")
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert {path.parent for path in files} == {folder}
    assert len({path.name.lower() for path in files}) == len(NAMES)
    assert {row["certificate"] for row in done.json_lines} == {path.name for path in files}
    assert not any(path.name.startswith(("-", ".", "con.")) for path in files)
    assert certificate_name("17") == "17.json"


def test_labels_cannot_act_in_a_spreadsheet_or_on_a_terminal():
    names = ["=1+1", "+a", "-a", "@a", "a;=1", "\x1b[31mred", "two\nlines", "-5"]
    text = "fix,anchor,x,r\n" + "".join(f'"{name}","{name}",{x},1\n' for name in names for x in (0, 9))
    out = solve_log(text).out
    rows = table(out)
    assert [row["group"] for row in rows] == [
        "'=1+1",
        "'+a",
        "'-a",
        "'@a",
        "a;'=1",
        r"\x1b[31mred",
        r"two\nlines",
        "-5",
    ]
    assert not any(row["conflict_labels"].startswith(("=", "+", "-", "@")) for row in rows)
    assert out.replace("\n", "").isprintable()
    assert [json.loads(line)["group"] for line in solve_log(text, "--json").out.splitlines()] == names


class NewestFirst:
    """Workers on which the oldest group is always the slowest."""

    capacity = 4

    def __init__(self):
        self.running = []

    def submit(self, index, group):
        self.running.append(index)
        assert len(self.running) <= self.capacity
        assert index - self.running[0] <= 10

    def take(self):
        return self.running.pop(), Outcome({})


def test_few_groups_are_held_at_a_time(monkeypatch):
    monkeypatch.setattr(workers, "_FARTHEST_AHEAD", 10)
    finished = [index for index, _ in workers.outcomes(NewestFirst(), enumerate([None] * 100))]
    assert sorted(finished) == list(range(100)) != finished


def test_a_progress_bar_on_a_terminal(tmp_path):
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    log, environment = write_log(tmp_path / "log.csv", 3), os.environ | {"TERM": "xterm", "NO_COLOR": "1"}
    with start_chebball("solve", log, "--by", "fix", "--jobs", 1, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        while b"columns" not in shown:
            shown += os.read(screen, 4096)
        assert len(table(process.communicate()[0])) == 3
    os.close(screen)
    assert b"3/3" in shown
