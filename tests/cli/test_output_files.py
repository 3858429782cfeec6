import errno
import json
import os
import subprocess
from pathlib import Path
from types import SimpleNamespace

import pytest

from chebball._cli.commands import solve as solve_command
from tests.support.commands import chebball, start_chebball
from tests.support.problem_files import write_log

TABLE = "fix,x,r\na,0,1\n"


@pytest.mark.parametrize("name", ["missing/proof.json", ".", "x" * 300])
def test_an_unwritable_output_is_found_before_the_run(anchors, tmp_path, monkeypatch, name):
    monkeypatch.delattr(solve_command, "find_position")
    done = chebball("solve", anchors, "--certificate", tmp_path / name)
    assert (done.status, done.out) == (2, "")
    assert "cannot be written" in done.err


@pytest.mark.parametrize(
    "arguments",
    [
        ["a.json", "--certificate", "a.json"],
        ["--certificate", "./a.json", "a.json"],
        ["a.json", "--certificate", "symbolic"],
        ["a.json", "--certificate", "hard"],
        ["a.json", "--certificate", "same.png", "--plot", "same.png"],
        ["a.json", "--by", "fix", "--output", "a.json"],
        ["a.json", "--by", "fix", "--certificates", "."],
        ["rows.partial", "--by", "fix", "--output", "rows"],
    ],
)
def test_no_output_overwrites_the_input_or_another(tmp_path, monkeypatch, arguments):
    monkeypatch.chdir(tmp_path)
    Path("a.json").write_text(TABLE)
    Path("symbolic").symlink_to("a.json")
    Path("hard").hardlink_to("a.json")
    Path("rows.partial").write_text(TABLE)
    done = chebball("solve", *arguments)
    assert done.status == 2
    assert "would overwrite" in done.err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == dict.fromkeys(
        ["a.json", "symbolic", "hard", "rows.partial"], TABLE
    )


def test_a_full_disk_leaves_the_old_file_and_still_gives_the_answer(anchors, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    saved = tmp_path / "proof.json"
    saved.write_text("the old proof")
    monkeypatch.setattr(os, "fsync", full)
    done = chebball("solve", anchors, "--certificate", saved, "--json")
    assert (done.status, done.json["status"], saved.read_text()) == (2, "optimal", "the old proof")
    assert "No space left" in done.err
    assert list(tmp_path.iterdir()) == [saved]


def test_a_link_is_followed_and_permissions_are_kept(anchors, tmp_path):
    target, link = tmp_path / "target.json", tmp_path / "link.json"
    target.touch(0o600)
    link.symlink_to(target)
    assert chebball("solve", anchors, "--certificate", link).status == 0
    assert link.is_symlink()
    assert (json.loads(target.read_text())["claim"], target.stat().st_mode & 0o777) == ("center", 0o600)


def test_a_named_pipe_is_written_to_and_not_replaced(anchors, tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)) as reader:
        assert chebball("solve", anchors, "--certificate", pipe).status == 0
        assert json.load(reader)["claim"] == "center"
    assert pipe.is_fifo()


@pytest.mark.parametrize("options", [[], ["--by", "fix"]])
def test_a_closed_pipe_ends_the_command_quietly(tmp_path, options):
    reader, writer = os.pipe()
    os.close(reader)
    with start_chebball("solve", write_log(tmp_path / "log.csv", 3), *options, stdout=writer) as process:
        os.close(writer)
        assert (process.communicate()[1], process.returncode) == ("", 141)


def test_a_closed_pipe_on_windows_is_an_invalid_argument(anchors, monkeypatch):
    def write(*_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("chebball._cli.output.say", write)
    monkeypatch.setattr("chebball._reporting.files.sys", SimpleNamespace(platform="win32"))
    assert chebball("solve", anchors) == (141, "", "")


def test_a_terminal_that_knows_only_ascii():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    with start_chebball("solve", "-", env=environment, stdin=subprocess.PIPE, encoding="utf-8") as process:
        out, _ = process.communicate("name,x,r\nTür,0,1\nb,5,1\n")
    assert process.returncode == 0
    assert r"T\xfcr" in out


@pytest.mark.skipif(os.name != "posix", reason="closes a descriptor in the child")
def test_a_closed_standard_stream_is_no_crash(anchors):
    def without(descriptor, *arguments):
        with start_chebball(*arguments, preexec_fn=lambda: os.close(descriptor)) as process:
            out, err = process.communicate()
        return process.returncode, out, err

    assert without(0, "verify", anchors, "-") == (2, "", "chebball: standard input: it is closed\n")
    assert without(1, "solve", anchors) == (0, "", "")
    status, rows, _ = without(2, "solve", anchors, "--by", "anchor", "--jobs", 1)
    assert (status, len(rows.splitlines())) == (0, 4)  # the summary must not end up in the table
