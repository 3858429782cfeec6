"""Run the `chebball` command, in this process where that will do."""

import json
import subprocess
import sys
import time
from typing import NamedTuple

import click
from click.testing import CliRunner

from chebball._cli.dispatch import run


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def json_lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


def chebball(*arguments, stdin=None):
    @click.command()
    def captured():
        sys.exit(run([str(argument) for argument in arguments]))

    result = CliRunner().invoke(captured, input=stdin, catch_exceptions=False)
    return Done(result.exit_code, result.stdout, result.stderr)


def start_chebball(*arguments, **options):
    """A real process, in a process group of its own, for what needs signals, pipes or a terminal."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    command = [sys.executable, "-m", "chebball", *map(str, arguments)]
    return subprocess.Popen(command, start_new_session=True, **options)


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)
