"""However the system ends a command, the exit status says what happened."""

import os
import signal
import subprocess
import sys

import pytest

from chebball._cli.dispatch import _COMMANDS, run
from tests.support.commands import chebball, start_chebball
from tests.support.problem_files import write_ranging

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and a limit on address space")


@pytest.mark.parametrize("megabytes", [20, 30, 70, 110, 150])
def test_no_lack_of_memory_looks_like_a_refutation_or_a_bug(tmp_path, megabytes):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)

    with start_chebball("solve", write_ranging(tmp_path / "easy.json", 5, 20), preexec_fn=limit) as process:
        error = process.communicate(timeout=120)[1]
    assert process.returncode == 3 and "Traceback" not in error


def test_a_library_that_ends_the_process_does_not_choose_the_status():
    script = (
        "import ctypes; from chebball._cli import dispatch, main\n"
        "dispatch.run = lambda: ctypes.CDLL(None).exit(1)\n"
        "main.main()"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 3


def test_sigterm_ends_generate_with_a_word():
    with start_chebball("generate", "--count", 10**6) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGTERM)
        error = process.communicate(timeout=120)[1]
    assert process.returncode == 3 and "interrupted after" in error


def test_sigterm_ends_verify_with_a_word(anchors, tmp_path):
    os.mkfifo(proof := tmp_path / "proof.json")
    with start_chebball("verify", anchors, proof) as process, open(proof, "w"):  # opens once verify reads it
        process.send_signal(signal.SIGTERM)
        error = process.communicate(timeout=120)[1]
    assert process.returncode == 3 and "interrupted" in error


@pytest.mark.parametrize("command", [*_COMMANDS, "--help"])
def test_a_full_disk_is_said_to_be_one(command, anchors, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "points.csv").write_text("x,y\n0,0\n1,1\n")
    (tmp_path / "case.jsonl").write_text('{"id": 1, "centers": [[0]], "radii": [1]}')
    (tmp_path / "answer.jsonl").write_text('{"id": 1, "center": [0], "radius": 0.5}')
    chebball("solve", anchors, "--certificate", "proof.json")
    arguments = {
        "farthest": [anchors, "--from", "0,0"],
        "certify": [anchors, "--center", "0,0", "--radius", 1],
        "verify": [anchors, "proof.json"],
        "ellipsoid": [anchors, "--epsilon", 1],
        "partition": [1, 2, 3],
        "miniball": ["points.csv"],
        "generate": ["--count", 1],
        "judge": ["case.jsonl", "answer.jsonl"],
    }.get(command, [anchors])
    with open("/dev/full", "w") as full, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", full)
        status = run([command, *map(str, arguments)])
    assert status == 2 and "No space left" in capsys.readouterr().err
