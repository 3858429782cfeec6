import json
from fractions import Fraction
from pathlib import Path

import pytest

from chebball.testing import KINDS
from tests.support.commands import chebball

SAMPLES = Path(__file__).parent / "samples"
LENS = '{"id": "a", "kind": "lens", "centers": [[-3, 0], [3, 0]], "radii": [5, 5]}\n'
APART = '{"id": "a", "centers": [[0], [5]], "radii": [1, 1]}\n'
RIGHT = '{"id": "a", "center": [0, 0], "radius": 4}\n'


@pytest.fixture
def judge(tmp_path):
    def run(problems, answers, *options):
        path = tmp_path / "problems.jsonl"
        path.write_text(problems)
        return chebball("judge", path, "-", *options, stdin=answers)

    return run


def reasons(done):
    return [failure["reason"] for failure in done.json["failures"]]


def test_a_seed_gives_the_frozen_problems():
    lines = chebball("generate", "--count", 9, "--seed", 1, "--dimension", 2, "--balls", "3-4").out.splitlines()
    frozen = (SAMPLES / "problems.jsonl").read_text().splitlines()
    # A closed form may be written in another way, and stay the same number.
    assert [line.partition('"exact"')[0] for line in lines] == [line.partition('"exact"')[0] for line in frozen]
    assert [json.loads(line)["kind"] for line in lines] == list(KINDS)


def test_the_frozen_answers_get_the_frozen_report():
    files = SAMPLES / "problems.jsonl", SAMPLES / "answers.jsonl"
    done = chebball("judge", *files, "--tolerance", "1e-9", "--optimal-within", "1e-3", "--json")
    record, frozen = done.json, json.loads((SAMPLES / "report.json").read_text())
    for failure in record["failures"] + frozen["failures"]:
        for key in ("needed_radius", "optimal_radius"):
            failure[key] = failure[key] and failure[key]["upper"]
        failure["witness"] = failure["witness"] and len(failure["witness"])
        del failure["message"]
    assert done.status == 1 and {key: record[key] for key in frozen} == frozen


def test_every_reader_gets_the_same_doubles():
    for line in chebball("generate", "--count", 45, "--no-check").out.splitlines():
        exact, rounded = json.loads(line, parse_float=Fraction), json.loads(line)
        assert exact == rounded
        assert all(type(x) is float for row in [*rounded["centers"], rounded["radii"]] for x in row)


def test_a_case_depends_on_its_seed_and_not_on_the_other_kinds():
    alone = chebball("generate", "--kind", "far", "--count", 2).out.splitlines()
    assert chebball("generate", "--kind", "flat,far", "--count", 4).out.splitlines()[1::2] == alone
    assert (
        chebball("generate", "--kind", "far", "--count", 1, "--seed", 5).json["radii"] != json.loads(alone[0])["radii"]
    )


def test_the_generated_answers_pass_and_shortened_ones_do_not(judge, tmp_path):
    path = tmp_path / "generated.jsonl"
    assert chebball("generate", "--count", 18, "--seed", 2, "--output", path)[:2] == (0, "")
    problems = path.read_text()
    answers = [{"id": line["id"], **line["answer"]} for line in map(json.loads, problems.splitlines())]
    done = judge(problems, "\n".join(map(json.dumps, answers[::-1])), "--optimal-within", "1e-19", "--json")
    assert (done.status, done.json["passed"], list(done.json["kinds"])) == (0, 18, list(KINDS))

    positive = [answer for answer in answers if answer["status"] == "optimal"]
    for answer in positive:
        answer["radius"] = str(Fraction(answer["radius"]) * (1 - Fraction(1, 10**12)))
    done = judge(problems, "\n".join(map(json.dumps, answers)), "--json")
    assert done.status == 1 and reasons(done) == ["too-small"] * len(positive)


def test_a_limit_leaves_generated_answers_bounded():
    done = chebball("generate", "--kind", "generic", "--count", 1, "--dimension", 3, "--balls", 12, "--time-limit", 0)
    assert (done.status, done.json["answer"]["status"]) == (3, "bounded")


@pytest.mark.parametrize(
    "options", ["--kind round", "--dimension 0", "--dimension 3-2", "--balls x", "--kind empty --balls 1", "--count 0"]
)
def test_generate_refuses_bad_options(options):
    assert chebball("generate", *options.split())[:2] == (2, "")


@pytest.mark.parametrize(
    "answer",
    [
        '{"id": "a", "center": [0, 0], "radius": NaN}',
        '{"id": "a", "center": [0, 0], "radius": -nan}',
        '{"id": "a", "center": [0, 0], "radius": Infinity}',
        '{"id": "a", "center": [0, "nan"], "radius": 9}',
        '{"id": "a", "center": [null, null], "radius": null}',
        '{"id": "a", "center": [0, 0], "radius": -9}',
        '{"id": "a", "center": [0, 0], "radius": true}',
        '{"id": "a", "center": [0, 0], "radius": [9]}',
        '{"id": "a", "center": [0, 0], "radius": 1e99999}',
        '{"id": "a", "center": [0, 0], "radius": 9, "radius": 9}',
        '{"id": "a", "center": [0, 0, 0], "radius": 9}',
        '{"id": "a", "center": "00", "radius": 9}',
        '{"id": "a", "center": [0, 0]}',
        '{"id": "a", "center": null}',
        '{"id": "a"}',
        '{"id": "a", "center": [0, 0], "radius": 9',
        '{"id": "a", "center": ' + "[" * 5000,
        RIGHT * 2,
    ],
    ids=lambda answer: answer[10:60],
)
@pytest.mark.parametrize(
    "problem", [LENS, '{"id": "a", "centers": [[0, 0], [5, 0]], "radii": [1, 1]}'], ids=["lens", "empty"]
)
def test_a_malformed_answer_fails_its_case_and_no_other(judge, problem, answer):
    other = LENS.replace('"a"', "7")
    done = judge(other + problem, answer + "\n" + RIGHT.replace('"a"', '"7"'), "--json")
    assert (done.status, done.json["passed"], reasons(done)) == (1, 1, ["malformed"])


@pytest.mark.parametrize("answers", ["", "Segmentation fault\n", "[]\n", RIGHT.replace('"a"', '"b"')])
def test_a_missing_answer_fails(judge, answers):
    done = judge(LENS, answers, "--json")
    assert (done.status, reasons(done), done.json["passed_over"]) == (1, ["missing"], [1] if answers else [])


def test_other_lines_are_passed_over_with_a_warning(judge):
    done = judge(LENS, "starting up\n" * 7 + RIGHT)
    assert done.status == 0 and "line 1: passed over" in done.err and "2 more lines" in done.err


@pytest.mark.parametrize("answer", ['{"id": "a", "center": null, "radius": null}', '{"id": "a", "status": "Empty"}'])
def test_an_answer_of_empty(judge, answer):
    assert judge(APART, answer, "--optimal-within", 0).status == 0
    (failure,) = judge(LENS, answer, "--json").json["failures"]
    assert (failure["reason"], failure["witness"]) == ("not-empty", ["0", "0"])


def test_a_ball_around_nothing_is_pointed_out(judge):
    answer = '{"id": "a", "center": [9], "radius": 1}'
    assert "1 ball passed only because the intersection is empty" in judge(APART, answer).out
    assert reasons(judge(APART, answer, "--optimal-within", 1, "--json")) == ["too-large"]


def test_the_answer_in_the_file_is_not_trusted(judge):
    forged = LENS.replace("}", ', "answer": {"status": "optimal", "center": ["0", "0"], "radius": "3"}}')
    assert reasons(judge(forged, RIGHT.replace("4", "3"), "--json")) == ["too-small"]


def test_a_squared_radius_is_an_answer_too(judge):
    assert judge(LENS, '{"id": "a", "center": [0, 0], "radius_squared": 16}', "--optimal-within", 0).status == 0


def test_an_undecided_case_is_neither_a_pass_nor_a_failure(judge):
    problem = '{"id": 1, "centers": [[0, 0], [8, 0], [4, 7]], "radii": [6, 6, 6]}'
    done = judge(problem, '{"id": 1, "center": [4, 2.34], "radius": 2.14}', "--time-limit", 0, "--json")
    assert (done.status, done.json["undecided"], done.json["passed"], done.json["failed"]) == (3, 1, 0, 0)


def test_an_interruption_leaves_the_rest_undecided(judge, monkeypatch):
    def interrupted(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr("chebball._cli.commands.judge.judge_answer", interrupted)
    done = judge(LENS, RIGHT, "--json")
    assert (done.status, reasons(done)) == (3, ["undecided"])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_answers_as_windows_saves_them(judge, encoding):
    assert judge(LENS, ("\n" + RIGHT).replace("\n", "\r\n").encode(encoding)).status == 0


def test_an_id_cannot_act_on_the_terminal(judge):
    done = judge(LENS.replace('"a"', '"\\u001b[2J"').replace("lens", "\\u001b[2J"), "")
    assert done.status == 1 and "\x1b" not in done.out


@pytest.mark.parametrize(
    ("problems", "message"),
    [
        ("", "there are no problems"),
        (LENS * 2, "line 2: the id 'a' is on line 1 too"),
        (RIGHT, "the problems come first"),
        (f"[\n{LENS}]", "one JSON array; write one object a line"),
        (LENS[:40], "line 1: not one JSON object"),
        (LENS.replace("[5, 5]", "[5, NaN]"), "line 1: radii[1]"),
    ],
)
def test_a_fault_in_the_problems_is_bad_input(judge, problems, message):
    done = judge(problems, RIGHT)
    assert (done.status, done.out) == (2, "") and message in done.err
