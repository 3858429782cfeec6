"""Time limits, memory limits, Ctrl-C and progress."""

import json
import os
import signal
import time
from dataclasses import replace
from fractions import Fraction

import pytest

import chebcheck
from chebball._balls import exact
from chebball._budget import Budget
from chebball._cli import running
from chebball._cli.commands import solve as solve_command
from chebball._outcome import Outcome
from chebball._questions.farthest import find_farthest
from chebball._questions.results import Certified
from tests.support.commands import chebball, start_chebball
from tests.support.instances import mirrored
from tests.support.problem_files import write_ranging


def assert_bounded(status, answer, limit, key="radius_squared"):
    assert (status, answer["status"], answer["limit"], answer["check"]) == (3, "bounded", limit, "verified")
    assert 0 < Fraction(answer[key]["lower"]) < Fraction(answer[key]["upper"])
    assert answer[key]["exact"] is None


def test_a_time_limit_gives_checked_bounds(hard, tmp_path):
    proof = tmp_path / "proof.json"
    done = chebball("solve", hard, "--time-limit", "0.2", "--json", "--certificate", proof)
    assert_bounded(done.status, done.json, "time")
    assert chebcheck.check_file(proof).as_json()["status"] == "bounded"


def test_a_time_limit_on_farthest(hard):
    done = chebball("farthest", hard, "--from", ",".join("0" * 24), "--time-limit", "0", "--json")
    assert_bounded(done.status, done.json, "time", "distance_squared")


def test_the_memory_limit_reaches_the_solver(hard, monkeypatch):
    readings = iter(range(0, 2**60, 2**20))
    monkeypatch.setattr("chebball._memory.resident_bytes", lambda: next(readings))
    done = chebball("solve", hard, "--memory-limit", "1.5MiB", "--time-limit", 60, "--json")
    assert_bounded(done.status, done.json, "memory")


def signal_before(monkeypatch, name, number=signal.SIGINT):
    original = getattr(solve_command, name)

    def interrupted(*arguments, **options):
        signal.raise_signal(number)
        return original(*arguments, **options)

    monkeypatch.setattr(solve_command, name, interrupted)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_gives_checked_bounds(hard, monkeypatch, number):
    signal_before(monkeypatch, "find_position", number)
    handler = signal.getsignal(number)
    done = chebball("solve", hard, "--json")
    assert_bounded(done.status, done.json, "interrupt")
    assert signal.getsignal(number) == handler


def test_a_second_interruption_ends_the_run_at_once(hard, monkeypatch):
    monkeypatch.setattr(running, "_ECHO_SECONDS", -1)
    signal_before(monkeypatch, "find_position")
    signal_before(monkeypatch, "find_position")
    done = chebball("solve", hard)
    assert (done.status, done.out) == (3, "")


def test_an_interruption_while_reading_writes_nothing(anchors, tmp_path, monkeypatch):
    signal_before(monkeypatch, "open_log_or_problem")
    done = chebball("solve", anchors, "--certificate", tmp_path / "proof.json")
    assert (done.status, done.out, list(tmp_path.iterdir())) == (3, "", [])
    assert "interrupted" in done.err


def stall_check(monkeypatch, stall, statuses=("optimal",)):
    honest = Certified.check

    def check(result, **options):
        if result.status in statuses:
            stall()
            for _ in range(6000):
                time.sleep(0.01)
        return honest(result, **options)

    monkeypatch.setattr(Certified, "check", check)


def test_an_interrupted_check_falls_back_on_checked_bounds(tmp_path, monkeypatch):
    stall_check(monkeypatch, lambda: signal.raise_signal(signal.SIGINT))
    done = chebball("solve", write_ranging(tmp_path / "easy.json", 3, 8), "--json")
    assert_bounded(done.status, done.json, "interrupt")
    assert "--no-check" in done.err


def test_the_time_limit_covers_the_check(tmp_path, monkeypatch):
    stall_check(monkeypatch, lambda: None)
    path = write_ranging(tmp_path / "easy.json", 3, 8)
    done = chebball("solve", path, "--json", "--time-limit", "0.5")
    assert_bounded(done.status, done.json, "time")
    late, at_once = (
        done.json["radius_squared"],
        chebball("solve", path, "--json", "--time-limit", 0).json["radius_squared"],
    )
    assert late["upper"] == at_once["upper"] and float(late["lower"]) > float(at_once["lower"])


def test_bounds_whose_check_is_interrupted_are_not_called_verified(hard, monkeypatch):
    stall_check(monkeypatch, lambda: signal.raise_signal(signal.SIGINT), ["bounded"])
    done = chebball("solve", hard, "--json", "--time-limit", 0)
    assert (done.status, done.json["status"], done.json["check"]) == (3, "bounded", "undecided")


def test_an_interrupted_check_falls_back_on_the_bounds_that_the_search_kept(anchors, monkeypatch):
    def find(balls, point, method, budget, goal):
        found = find_farthest(balls, point, method, Budget())
        return Outcome(found.result, lambda limit: replace(found.retreat(limit), method="kept"))

    monkeypatch.setattr("chebball._cli.commands.farthest.find_farthest", find)
    stall_check(monkeypatch, lambda: signal.raise_signal(signal.SIGINT))
    done = chebball("farthest", anchors, "--from", "4,2", "--json")
    assert_bounded(done.status, done.json, "interrupt", "distance_squared")
    assert done.json["method"] == "kept"


def run_out_of_memory(*_):
    raise MemoryError


def test_a_check_without_memory_falls_back_on_bounds(anchors, monkeypatch):
    stall_check(monkeypatch, run_out_of_memory)
    done = chebball("solve", anchors, "--json")
    assert_bounded(done.status, done.json, "memory")


def test_a_search_without_memory_falls_back_on_bounds(anchors, monkeypatch):
    honest = solve_command.find_position

    def find(balls, method, budget, *others):
        return run_out_of_memory() if budget.seconds_left > 0 else honest(balls, method, budget, *others)

    monkeypatch.setattr(solve_command, "find_position", find)
    done = chebball("solve", anchors, "--json")
    assert_bounded(done.status, done.json, "memory")


@pytest.fixture
def slow_checker(monkeypatch):
    """It runs out of time on a proof by edges. Gives the time limits that such proofs came with."""
    honest, limits = chebcheck.check, []

    def check(certificate, problem, digits, *, time_limit=None):
        if '"edges"' not in json.dumps(certificate):
            return honest(certificate, problem, digits, time_limit=time_limit)
        limits.append(time_limit)
        return honest(certificate, problem, digits, time_limit=0)

    monkeypatch.setattr(chebcheck, "check", check)
    return limits


def test_the_time_limit_covers_the_check_of_each_group(slow_checker):
    log = "fix,x,y,r\n1,0,0,6\n1,8,0,6\n1,4,7,6\n"
    done = chebball("solve", "-", "--by", "fix", "--json", "--time-limit", 50, stdin=log)
    assert_bounded(done.status, done.json, "time")
    assert len(slow_checker) == 1 and slow_checker[0] <= 52


def test_the_time_limit_covers_the_least_margin_of_each_group(monkeypatch):
    honest = chebcheck.check

    def use_up_the_grace(*arguments, **options):
        monkeypatch.setattr("chebball._budget.GRACE_SECONDS", 0)
        return honest(*arguments, **options)

    monkeypatch.setattr(chebcheck, "check", use_up_the_grace)
    done = chebball("solve", "-", "--by", "fix", "--json", "--time-limit", 0, stdin="fix,x,r\n1,0,1\n1,5,1\n")
    assert (done.status, done.json["conflict"], done.json["least_margin"]) == (0, [1, 2], None)


def test_the_time_limit_covers_the_checks_of_generate_and_judge(slow_checker, tmp_path):
    done = chebball("generate", "--kind", "generic", "--dimension", 2, "--balls", 8, "--count", 4, "--time-limit", 50)
    statuses = [line["answer"]["status"] for line in done.json_lines]
    assert done.status == 3 and statuses.count("bounded") == len(slow_checker) > 0

    problems = tmp_path / "problems.jsonl"
    problems.write_text('{"id": 1, "centers": [[0, 0], [8, 0], [4, 7]], "radii": [6, 6, 6]}')
    answer = '{"id": 1, "center": [4, 2.34], "radius": 9}'
    assert chebball("judge", problems, "-", "--time-limit", 50, stdin=answer).status == 0  # the bounds settle it
    assert len(slow_checker) > statuses.count("bounded")
    assert all(seconds <= 52 for seconds in slow_checker)


@pytest.fixture
def tied(tmp_path):
    """A tie among more square roots than the algebra takes."""
    path = tmp_path / "tied.json"
    path.write_text(json.dumps(exact(mirrored(7)).to_json()))
    return path


def test_a_tie_with_too_many_roots_gives_bounds_that_agree_to_the_digits(tied):
    done = chebball("solve", tied, "--json", "--digits", 30)
    assert_bounded(done.status, done.json, "roots")
    lower, upper = (Fraction(done.json["radius_squared"][end]) for end in ("lower", "upper"))
    assert (upper - lower) * 10**29 <= lower


def test_a_tie_with_too_many_roots_leaves_a_verdict(tied):
    ball = chebball("solve", tied, "--json").json
    claim = "--center", ",".join(ball["center"]), "--radius", ball["radius"]
    for within, status in (("1e-15", 0), ("0", 1)):
        done = chebball("certify", tied, *claim, "--optimal-within", within, "--json")
        verdict = done.json
        assert (done.status, verdict["encloses"], verdict["limit"], verdict["check"]) == (
            status,
            True,
            "roots",
            "verified",
        )
        assert verdict["optimal_radius"] is None
        assert Fraction(verdict["optimal_radius_bounds"]["lower"]) < Fraction(ball["radius"])


def test_a_long_run_shows_progress_on_a_terminal_and_ends_on_ctrl_c(hard):
    pty = pytest.importorskip("pty")
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with start_chebball("solve", hard, "--json", "--time-limit", 100, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        while b"at most" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate()
    os.close(screen)
    assert b"vertices seen" in shown
    assert_bounded(process.returncode, json.loads(out), "interrupt")
