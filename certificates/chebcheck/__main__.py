"""The command line: chebcheck CERTIFICATE... [--problem FILE.json]."""

import argparse
import json
import os
import sys
from collections.abc import Sequence
from fractions import Fraction
from typing import NoReturn

from . import _limits
from ._check import MAX_DIGITS_SHOWN, read_bytes, report
from ._given import read_number, read_problem
from ._problem import Problem
from ._report import Report
from ._syntax import s1_json
from ._verdicts import EXIT_STATUSES, Refusal

_STATUSES = """exit status: 0 every certificate is verified, 1 one is rejected, 2 one is malformed or unreadable,
3 one is undecided or the run was interrupted, 4 a crash. Of 1, 2 and 3, the least that applies."""


def _plain(text: str) -> str:
    """The text with nothing in it that a terminal would obey."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _say(text: str, *, error: bool = False) -> None:
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "ascii"
    print(_plain(text).encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(_plain(message))


def _arguments(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = _Parser(prog="chebcheck", description="Check chebball certificates exactly.", epilog=_STATUSES)
    parser.add_argument("paths", nargs="+", metavar="CERTIFICATE", help="a file, a folder of .json files, or -")
    parser.add_argument("--problem", metavar="FILE.json", help="the balls that each certificate must be about")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each certificate")
    parser.add_argument("--digits", type=int, default=20, metavar="N", help="significant digits (default: 20)")
    parser.add_argument("--time-limit", metavar="S", help="seconds for each certificate, in place of the work limit")
    arguments = parser.parse_args(argv)
    if not 1 <= arguments.digits <= MAX_DIGITS_SHOWN:
        parser.error(f"--digits must be from 1 to {MAX_DIGITS_SHOWN:,}")
    if arguments.time_limit is not None:
        try:
            with _limits.budget():
                arguments.time_limit = read_number(arguments.time_limit, "--time-limit")
        except Refusal as refusal:
            parser.error(str(refusal))
        if arguments.time_limit < 0:
            parser.error("--time-limit must not be negative")
    return arguments


def _files(path: str) -> list[str]:
    """A folder that cannot be listed, or has no certificates, stands for itself and so is reported as unreadable."""
    files: list[str] = []
    if path != "-":
        for folder, _, names in os.walk(path, onerror=lambda error: files.append(error.filename)):
            files.extend(os.path.join(folder, name) for name in names if name.lower().endswith(".json"))
    return sorted(files) or [path]


def _check_one(path: str, given: Problem | None, digits: int, seconds: Fraction | int | None) -> Report:
    return report(lambda: s1_json(read_bytes(path)), given, None, digits, seconds)


def _run(arguments: argparse.Namespace) -> int:
    try:
        given = None if arguments.problem is None else read_problem(arguments.problem)
    except Refusal as refusal:
        _say(f"chebcheck: {arguments.problem}: {refusal}", error=True)
        return EXIT_STATUSES["malformed"]
    counts = dict.fromkeys(EXIT_STATUSES, 0)
    files = [file for path in arguments.paths for file in _files(path)]
    for file in files:
        outcome = _check_one(file, given, arguments.digits, arguments.time_limit)
        counts[outcome.verdict] += 1
        _say(json.dumps({"file": file} | outcome.as_json()) if arguments.json else f"{file}: {outcome}")
    if len(files) > 1 and not arguments.json:
        _say(", ".join(f"{count} {verdict}" for verdict, count in counts.items() if count))
    return min((EXIT_STATUSES[v] for v, count in counts.items() if count and v != "verified"), default=0)


def main(argv: Sequence[str] | None = None) -> int:
    try:
        return _run(_arguments(argv))
    except KeyboardInterrupt:
        _say("chebcheck: interrupted, so the check is not complete", error=True)
        return EXIT_STATUSES["undecided"]
    except MemoryError:
        _say("chebcheck: out of memory, so the report is not complete", error=True)
        return EXIT_STATUSES["undecided"]
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python fails again as it exits
        return EXIT_STATUSES["undecided"]
    except Exception as error:
        _say(f"chebcheck: crashed, which is a bug: {type(error).__name__}: {error}", error=True)
        return 4


if __name__ == "__main__":
    sys.exit(main())
