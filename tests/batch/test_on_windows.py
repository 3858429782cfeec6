"""What Python's documentation says of Windows, acted out here."""

import errno
import multiprocessing
import os
import sys
import threading

from chebball._reporting.files import is_closed_pipe, move_whole
from chebball._workers import processes
from tests.support.commands import chebball
from tests.support.problem_files import write_log


def test_no_wait_is_on_more_than_63_handles(monkeypatch):
    def wait(handles, timeout=None):
        assert len(handles) <= 63
        return multiprocessing.connection.wait(handles, timeout)

    monkeypatch.setattr(processes, "wait", wait)
    pipes = [multiprocessing.Pipe() for _ in range(130)]
    threading.Timer(0.02, pipes[-1][1].send, ["done"]).start()
    assert processes._first_ready([near for near, _ in pipes]) is pipes[-1][0]


def test_an_older_table_is_replaced_and_never_written_over(tmp_path, monkeypatch):
    def rename(source, target):
        raise FileExistsError

    monkeypatch.setattr(os, "rename", rename)
    output, older = tmp_path / "out.csv", tmp_path / "older.csv"
    output.write_text("older")
    os.link(output, older)
    assert chebball("solve", write_log(tmp_path / "log.csv", 1), "--by", "fix", "--output", output).status == 0
    assert (output.read_text()[:5], older.read_text()) == ("group", "older")


def test_a_table_moves_to_another_disk_in_one_step(tmp_path, monkeypatch):
    def replace(source, target, replace=os.replace):
        if source.parent != target.parent:
            raise OSError(errno.EXDEV, "another disk")
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace)
    (tmp_path / "disk").mkdir()
    source, target = tmp_path / "new", tmp_path / "disk" / "old"
    source.write_text("new")
    target.write_text("old")
    move_whole(source, target)
    assert [(path, path.read_text()) for path in tmp_path.rglob("*") if path.is_file()] == [(target, "new")]


def test_an_invalid_argument_is_a_closed_pipe_only_on_windows(monkeypatch):
    error = OSError(errno.EINVAL, "Invalid argument")
    monkeypatch.setattr(sys, "platform", "linux")
    assert not is_closed_pipe(error)
    monkeypatch.setattr(sys, "platform", "win32")
    assert is_closed_pipe(error)
    assert not is_closed_pipe(OSError(errno.EINVAL, "Invalid argument", "a?.csv"))
