"""The command line: chebcheck CERTIFICATE... [--problem FILE.json]."""

import argparse
import json
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn, TextIO

from . import _limits
from ._check import MAX_DIGITS_SHOWN, check_file
from ._regions.given import read_decimal, read_problem_file
from ._verdicts import EXIT_STATUSES, Refusal

_STATUSES = """exit status: 0 every certificate is verified, 1 one is rejected, 2 one is malformed or unreadable,
3 one is undecided or the run was interrupted, 4 a crash. Of 1, 2 and 3, the least that applies."""


def _plain(text: str) -> str:
    """The text with nothing in it that a terminal would obey."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


class _CannotWrite(Exception):
    """The report was not written, for the reason that is the cause of this exception."""


def _say(text: str, stream: TextIO | None) -> None:
    if stream is None:  # the caller closed it, and so wants none of it
        return
    encoding = stream.encoding or "ascii"
    try:
        print(_plain(text).encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or Python fails again as it exits
        if stream is not sys.stderr:
            raise _CannotWrite from error


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(_plain(message))

    def print_help(self, file: object = None) -> None:
        for line in self.format_help().splitlines():
            _say(line, sys.stdout)


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(prog="chebcheck", description="Check chebball certificates exactly.", epilog=_STATUSES)
    parser.add_argument("paths", nargs="+", metavar="CERTIFICATE", help="a file, a folder of .json files, or -")
    parser.add_argument("--problem", metavar="FILE.json", help="the problem that each certificate must be about")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each certificate")
    parser.add_argument("--digits", type=int, default=20, metavar="N", help="significant digits (default: 20)")
    parser.add_argument("--time-limit", metavar="S", help="seconds for each certificate, in place of the work limit")
    arguments = parser.parse_args(argv)
    if not 1 <= arguments.digits <= MAX_DIGITS_SHOWN:
        parser.error(f"--digits must be from 1 to {MAX_DIGITS_SHOWN:,}")
    if arguments.time_limit is not None:
        try:
            with _limits.budget():
                arguments.time_limit = read_decimal(arguments.time_limit, "--time-limit")
        except Refusal as refusal:
            parser.error(str(refusal))
        if arguments.time_limit < 0:
            parser.error("--time-limit must not be negative")
    return arguments


def _files(path: str) -> list[str]:
    """A folder that cannot be listed, or has no certificates, stands for itself and so is reported as unreadable.

    Links are followed, and each folder is searched once.
    """
    files: list[str] = []
    seen: set[str] = set()
    tree = () if path == "-" else os.walk(path, onerror=lambda error: files.append(error.filename), followlinks=True)
    for folder, below, names in tree:
        if os.path.realpath(folder) in seen:
            below.clear()
            continue
        seen.add(os.path.realpath(folder))
        below.sort()
        entries = (os.path.join(folder, name) for name in names)
        # A broken link may have led to certificates.
        files.extend(entry for entry in entries if entry.lower().endswith(".json") or not os.path.exists(entry))
    return sorted(files) or [path]


def _check_all(arguments: argparse.Namespace) -> int:
    try:
        given = None if arguments.problem is None else read_problem_file(arguments.problem)
    except Refusal as refusal:
        _say(f"chebcheck: {arguments.problem}: {refusal}", sys.stderr)
        return EXIT_STATUSES["malformed"]
    counts = dict.fromkeys(EXIT_STATUSES, 0)
    files = [file for path in arguments.paths for file in _files(path)]
    for file in files:
        outcome = check_file(file, given, arguments.digits, time_limit=arguments.time_limit)
        counts[outcome.verdict] += 1
        _say(json.dumps({"file": file} | outcome.as_json()) if arguments.json else f"{file}: {outcome}", sys.stdout)
    if len(files) > 1 and not arguments.json:
        _say(", ".join(f"{count} {verdict}" for verdict, count in counts.items() if count), sys.stdout)
    return min((EXIT_STATUSES[v] for v, count in counts.items() if count and v != "verified"), default=0)


def run(argv: Sequence[str] | None) -> int:
    if argv is None:  # the process is ours
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # it ends the check as Ctrl-C does
    try:
        return _check_all(_arguments(argv))
    except _CannotWrite as failure:
        if isinstance(failure.__cause__, BrokenPipeError):
            return EXIT_STATUSES["undecided"]
        _say(f"chebcheck: the report cannot be written: {failure.__cause__}", sys.stderr)
        return EXIT_STATUSES["malformed"]
