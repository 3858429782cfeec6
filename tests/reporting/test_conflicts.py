from fractions import Fraction

import pytest
from flint import fmpq
from hypothesis import assume, given
from hypothesis import strategies as st

from chebball import Balls, solve
from chebball._numbers.arithmetic.rounding import last_place, round_down, round_up
from chebball._questions.least_margin import least_margin
from tests.support.commands import chebball

TRIANGLE = "anchor,x,y,r\ndoor,0,0,4.2\nwide,1,1,90\ndesk,8,0,4.2\nhall,4,7,4.3\n"


def test_a_conflict_is_named_by_its_labels_and_its_margin_works():
    done = chebball("solve", "-", "--json", stdin=TRIANGLE)
    answer = done.json
    assert (done.status, answer["status"], answer["conflict"]) == (0, "empty", [1, 3, 4])
    assert (answer["conflict_labels"], answer["conflict_lines"]) == (["door", "desk", "hall"], [2, 4, 5])
    report = chebball("solve", "-", stdin=TRIANGLE).out
    assert "door (line 2), desk (line 4), hall (line 5)" in report
    assert f"--margin {answer['least_margin']}\n" in report
    again = chebball("solve", "-", "--json", "--margin", answer["least_margin"], stdin=TRIANGLE).json
    assert (again["status"], again["least_margin"]) == ("optimal", None)


@pytest.mark.parametrize("applied", ["-4.2", "-1", "0.1", "1/3"])
def test_the_least_margin_replaces_the_given_one(applied):
    margins = [
        chebball("solve", "-", "--json", "--margin", m, stdin=TRIANGLE).json["least_margin"] for m in (0, applied)
    ]
    assert margins[0] == margins[1] is not None


@pytest.mark.parametrize(
    ("table", "margin", "expected"),
    [
        ("x,r\n0,1\n5,1\n", 0, "1.5"),
        ("x,r\n0,0\n2/3,0\n", 0, "0.33333333333333333334"),
        ("x,y,r\n0,0,0\n2,2,0\n", 0, "1.4142135623730950489"),
        ("x,y,r\n3,4,5\n-13,0,13\n0,-2,2\n", -1, "0"),
        ("x,r\n0,3\n4,3\n", -2, "-1"),
        ("x,r\n0,1\n2.000000000000000000000000000000000002,1\n", 0, "1e-36"),
        ("x,r2\n0,1\n5,1\n", None, None),
    ],
)
def test_known_least_margins(table, margin, expected):
    options = [] if margin is None else ["--margin", margin]
    answer = chebball("solve", "-", "--json", *options, stdin=table).json
    assert (answer["status"], answer["least_margin"]) == ("empty", expected)


@given(
    st.integers(1, 4).flatmap(
        lambda n: st.lists(st.tuples(st.tuples(*[st.integers(-9, 9)] * n), st.integers(0, 4)), min_size=2, max_size=7)
    ),
    st.sampled_from([1, 3, 20]),
)
def test_the_margin_is_the_least_decimal_that_works(rows, digits):
    centers, radii = zip(*rows)
    assume(solve(Balls(centers, radii)).status == "empty")
    margin = least_margin(Balls(centers, radii), fmpq(0), digits)
    below = round_down(margin - last_place(margin, digits + 3), digits)
    assert margin == round_up(margin, digits)
    statuses = [solve(Balls(centers, radii, margin=Fraction(str(value)))).status for value in (below, margin)]
    assert statuses[0] == "empty" != statuses[1]


def test_balls_without_labels_are_named_by_their_place():
    assert "ball 1, ball 2" in chebball("solve", "-", stdin='{"centers": [[0], [5]], "radii": [1, 1]}').out


def test_labels_cannot_act_on_a_terminal(tmp_path):
    path = tmp_path / "\x1b[2J.csv"
    path.write_text('\x1b[1mname,x,r\n\x1b[31m[bold]red,0,1\n"a\nb\u202e\x9b",5,1\n', encoding="utf-8")
    report = chebball("solve", path).out
    assert r"\x1b[31m[bold]red (line 2), a\nb\u202e\x9b (line 3)" in report
    refusal = chebball("solve", path, "--margin", -2).err
    assert (report + refusal).replace("\n", "").isprintable()
