"""The public logs, each through one command."""

import csv
from fractions import Fraction

import pytest

from chebball import Balls, solve
from tests.support.commands import chebball

LOGS = ["wifi", "wifi-plane", "uwb"]


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", LOGS)
def test_a_log_gives_the_expected_answers(data_folder, tmp_path, name):
    expected = rows_of(data_folder / f"{name}.expected.csv")
    (margin,) = {row["margin"] for row in expected}
    options = ["--by", "fix", "--margin", margin, "--json"]
    done = chebball("solve", data_folder / f"{name}.csv", *options, "--digits", 22, "--certificates", tmp_path)
    assert done.status == 0
    for row, known in zip(done.json_lines, expected, strict=True):
        assert (row["group"], row["status"], row["check"]) == (known["fix"], known["status"], "verified")
        if row["status"] != "empty":
            value = Fraction(known["radius_squared"])
            assert all(
                abs(Fraction(row["radius_squared"][end]) - value) <= value / 10**20 for end in ("lower", "upper")
            )
    checked = chebball("verify", data_folder / f"{name}.csv", tmp_path, *options)
    assert (checked.status, len(checked.json_lines)) == (0, len(expected))


@pytest.mark.parametrize("name", LOGS)
def test_without_a_margin_every_fix_has_an_answer_or_a_named_conflict(data_folder, name):
    fixes = {}
    for row in rows_of(data_folder / f"{name}.csv"):
        fixes.setdefault(row["fix"], []).append(row)
    done = chebball("solve", data_folder / f"{name}.csv", "--by", "fix", "--margin", 0, "--json")
    assert (done.status, [row["group"] for row in done.json_lines]) == (0, list(fixes))
    for row in done.json_lines:
        assert row["check"] == "verified"
        if row["status"] != "empty":
            assert row["status"] in ("optimal", "point")
            continue
        fix = fixes[row["group"]]
        centers = [[reading[axis] for axis in "xyz" if axis in reading] for reading in fix]
        assert row["conflict_labels"] == [fix[ball - 1]["anchor"] for ball in row["conflict"]]
        assert len(row["conflict"]) <= len(centers[0]) + 1
        widened = Balls(centers, [reading["range"] for reading in fix], margin=row["least_margin"])
        assert solve(widened).status in ("optimal", "point")


@pytest.mark.parametrize(
    ("name", "options", "skipped"),
    [("hall", ["--by", "time", "--margin", "0.4"], 2), ("plaza", ["--time", "time", "--window", 1], 0)],
)
def test_a_log_as_its_device_wrote_it(data_folder, tmp_path, name, options, skipped):
    log, options = data_folder / f"{name}.csv", ["--anchors", data_folder / f"{name}-anchors.csv", *options, "--json"]
    done = chebball("solve", log, *options, "--digits", 22, "--certificates", tmp_path)
    expected = rows_of(data_folder / f"{name}.expected.csv")
    assert (done.status, sum(row["skipped"] for row in done.json_lines)) == (0, skipped)
    for row, known in zip(done.json_lines, expected, strict=True):
        assert (row["group"], row["status"], row["check"]) == (known["time"], known["status"], "verified")
        for end in ("lower", "upper") if row["status"] != "empty" else ():
            assert abs(Fraction(row["radius_squared"][end]) / Fraction(known["radius_squared"]) - 1) <= 1e-20
    checked = chebball("verify", log, tmp_path, *options)
    assert (checked.status, len(checked.json_lines)) == (0, len(expected))
