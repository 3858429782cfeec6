"""Time limits, memory limits, Ctrl-C and progress."""

import json
import os
import signal
import time
from fractions import Fraction

import pytest

import chebcheck
from chebball import CenterResult
from chebball._cli import running
from chebball._cli.commands import solve as solve_command
from tests.support.commands import chebball, start_chebball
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
    monkeypatch.setattr("chebball._budget._resident_bytes", lambda: next(readings))
    done = chebball("solve", hard, "--memory-limit", "1.5MiB", "--time-limit", 60, "--json")
    assert_bounded(done.status, done.json, "memory")


def signal_before(monkeypatch, name, number=signal.SIGINT):
    original = getattr(solve_command, name)

    def interrupted(*arguments):
        signal.raise_signal(number)
        return original(*arguments)

    monkeypatch.setattr(solve_command, name, interrupted)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_an_interruption_gives_checked_bounds(hard, monkeypatch, number):
    signal_before(monkeypatch, "find_center", number)
    handler = signal.getsignal(number)
    done = chebball("solve", hard, "--json")
    assert_bounded(done.status, done.json, "interrupt")
    assert signal.getsignal(number) == handler


def test_a_second_interruption_ends_the_run_at_once(hard, monkeypatch):
    monkeypatch.setattr(running, "_ECHO_SECONDS", -1)
    signal_before(monkeypatch, "find_center")
    signal_before(monkeypatch, "find_center")
    done = chebball("solve", hard)
    assert (done.status, done.out) == (3, "")


def test_an_interruption_while_reading_writes_nothing(anchors, tmp_path, monkeypatch):
    signal_before(monkeypatch, "read_problem")
    done = chebball("solve", anchors, "--certificate", tmp_path / "proof.json")
    assert (done.status, done.out, list(tmp_path.iterdir())) == (3, "", [])
    assert "interrupted" in done.err


def stall_check(monkeypatch, stall, statuses=("optimal",)):
    honest = CenterResult.check

    def check(result):
        if result.status in statuses:
            stall()
            for _ in range(6000):
                time.sleep(0.01)
        return honest(result)

    monkeypatch.setattr(CenterResult, "check", check)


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
    assert done.json["radius_squared"] == chebball("solve", path, "--json", "--time-limit", 0).json["radius_squared"]


def test_bounds_whose_check_is_interrupted_are_not_called_verified(hard, monkeypatch):
    stall_check(monkeypatch, lambda: signal.raise_signal(signal.SIGINT), ["bounded"])
    done = chebball("solve", hard, "--json", "--time-limit", 0)
    assert (done.status, done.json["status"], done.json["check"]) == (3, "bounded", "undecided")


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
