from pathlib import Path

import pytest

import chebball
from tests.support import commands

SAMPLES = Path(__file__).parents[1] / "samples"
BALLS = chebball.Balls([(0, 0), ("8.5", "-0.25"), (4, 7)], radii=[6, "6.5", "6.25"])


@pytest.mark.parametrize(
    "path", [*sorted(SAMPLES.glob("table*")), *sorted(SAMPLES.glob("problem*"))], ids=lambda path: path.name
)
def test_a_frozen_problem_still_reads(path):
    assert chebball.read(path) == BALLS


@pytest.mark.parametrize(("name", "options"), [("rows.csv", []), ("rows.jsonl", ["--json"])])
def test_a_frozen_output_still_resumes(tmp_path, name, options):
    output = tmp_path / name
    output.write_bytes((SAMPLES / name).read_bytes())
    done = commands.chebball("solve", SAMPLES / "log.csv", "--by", "fix", "--output", output, "--resume", *options)
    assert done.status == 0
    assert "2 rows kept" in done.err
    assert output.read_bytes() == (SAMPLES / name).read_bytes()


@pytest.mark.parametrize(("name", "options"), [("rows.csv", []), ("rows.jsonl", ["--json"])])
def test_a_log_that_the_first_release_began_is_finished(tmp_path, name, options):
    begun, output = (SAMPLES / "unfinished" / name).read_text(), tmp_path / name
    output.write_text(begun)
    arguments = ["solve", SAMPLES / "unfinished" / "log.csv", "--by", "fix", "--margin", "0.25", "--jobs", 1, *options]
    done = commands.chebball(*arguments, "--output", output, "--resume")
    assert "5 rows kept, with 2 errors that a run from the start would answer" in done.err
    assert done.status == 2  # its errors are kept too
    unbroken = commands.chebball(*arguments).out.splitlines(keepends=True)
    assert output.read_text() == begun + "".join(unbroken[-2:])


@pytest.mark.parametrize("written", range(1, 7))
def test_the_first_releases_rows_for_totals_are_kept(tmp_path, written):
    begun = (SAMPLES / "totals" / "rows.csv").read_text().splitlines(keepends=True)[: 1 + written]
    (output := tmp_path / "rows.csv").write_text("".join(begun))
    arguments = ["solve", SAMPLES / "totals" / "log.csv", "--by", "fix", "--jobs", 1]
    done = commands.chebball(*arguments, "--output", output, "--resume")
    assert (done.status, "for a total" in done.err) == (0, written > 1)
    unbroken = commands.chebball(*arguments).out.splitlines(keepends=True)
    assert output.read_text() == "".join(begun + unbroken[1 + (written + 1) // 2 :])


def test_the_first_releases_row_for_a_fence_is_kept(tmp_path):
    (output := tmp_path / "rows.csv").write_bytes(rows := (SAMPLES / "fenced" / "rows.csv").read_bytes())
    done = commands.chebball("solve", SAMPLES / "fenced" / "log.csv", "--by", "fix", "--output", output, "--resume")
    assert (done.status, output.read_bytes()) == (0, rows)


SECOND_RELEASE = {
    "wide": "--anchors anchors.csv --by time --missing -1 --margin 0.1",
    "windows": "--anchors anchors.csv --by tag --time time --window 1",
    "globe": "--by fix --margin 5",
    "heights": "--by fix",
    "wrong": "--anchors anchors.csv --by fix --wrong 1 --gap 0.01",
}


@pytest.mark.parametrize(("ending", "form"), [("csv", []), ("jsonl", ["--json"])])
@pytest.mark.parametrize("kind", SECOND_RELEASE)
def test_a_log_that_the_second_release_began_is_finished(tmp_path, monkeypatch, kind, ending, form):
    monkeypatch.chdir(SAMPLES / "unfinished-0.2")
    begun, output = Path(f"{kind}.rows.{ending}").read_text("utf-8"), tmp_path / "rows"
    output.write_text(begun, "utf-8")
    arguments = ["solve", f"{kind}.csv", *SECOND_RELEASE[kind].split(), "--jobs", 1, *form]
    done = commands.chebball(*arguments, "--output", output, "--resume")
    assert " rows kept\n" in done.err
    unbroken = commands.chebball(*arguments).out.splitlines(keepends=True)
    assert output.read_text("utf-8") == begun + "".join(unbroken[-2:])
