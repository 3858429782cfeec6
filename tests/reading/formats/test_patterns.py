"""Lines that are no table, and records that list the ranges of a fix."""

import json

import pytest

from chebball import Balls, InputError
from tests.support.commands import chebball

RANGE = r"\((?P<x>\S+) (?P<y>\S+)\)=(?<range>\S+)"
LENS = Balls([(-3, 0), (3, 0)], [5, 5])


def answers(text, *options):
    done = chebball("solve", "-", "--json", "--jobs", 1, *options, stdin=text)
    return [(row["group"], row["radius"]) for row in done.json_lines], done.err


def test_a_line_with_several_matches_is_a_fix_and_other_lines_are_counted():
    rows, summary = answers("boot\n\n(-3 0)=5 (3 0)=5\n# (0 0)=1\n(0 0)=2\n", "--pattern", RANGE)
    assert rows == [("1", "4"), ("2", "2")]
    assert "passed over: 2, the first of them line 1" in summary


def test_one_match_a_line_is_one_problem(read):
    assert read("a (-3 0)=5\nb (3 0)=5\n", pattern=RANGE) == read("(-3 0)=5 (3 0)=5", pattern=RANGE) == LENS
    with pytest.raises(InputError, match="line 2: a second fix starts here"):
        read("(-3 0)=5 (3 0)=5\n(0 0)=1\n", pattern=RANGE)


def test_a_match_without_a_range_gives_its_cells_to_the_rest_of_its_line():
    text, pattern = "1.0 (-3 0)=5\n1.1 (3 0)=5 (0 0)=9\n7 (0 0)=2\n", rf"^(?P<t>\S+)|{RANGE}"
    assert answers(text, "--pattern", pattern, "--time", "t", "--window", 1)[0] == [("1.0", "4"), ("7", "2")]


def test_a_line_that_was_cut_off_shortens_no_range(read):
    line = "1A01[-3.00,0.00,0.00]=5.00 1A02[3.00,0.00,0.00]=12.35"
    assert [len(read(line[: len(line) - cut], device="dwm1001")) for cut in range(5)] == [2, 1, 1, 1, 1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"pattern": "(?P<r>"}, "no regular expression"),
        ({"pattern": "(?P<x>.) (.)"}, "names no range"),
        ({"pattern": "(?P<x>a)(?P<r>b)"}, "no line matches the pattern; lines that were tried: 1"),
        ({"pattern": "(?P<r>.)"}, "no column is a coordinate"),
        ({"device": "other"}, "must be dwm1001"),
        ({"device": "dwm1001", "pattern": "."}, "not both"),
        ({"skip": "short"}, "takes unknown and negative"),
        ({"skip": ["unknown"]}, "needs a file of anchors"),
    ],
)
def test_refusals(read, options, cause):
    with pytest.raises(InputError, match=cause):
        read("1 2\n", **options)


def test_records_are_fixes_only_if_they_list_several_anchors(read):
    ends = [{"x": x, "y": 0, "r": 5} for x in (-3, 3)]
    assert answers(json.dumps([{"links": ends}, {"links": ends[:1]}, {"links": ends}]))[0] == [
        ("1", "4"),
        ("2", "5"),
        ("3", "4"),
    ]
    assert read(json.dumps({"links": ends})) == LENS
    assert len(read(json.dumps([{"x": x, "y": 0, "samples": [{"r": 5}, {"r": 6}]} for x in (-3, 3)]))) == 4
