"""From a certificate to its report."""

import os
import sys
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any

from . import _limits
from ._problem import Problem, p1_same_balls
from ._syntax import dialect, read_kind, s1_json, s2_version, s3_type
from ._verdicts import Finding, Refusal, Report
from ._wording import approximately, place

# claim ↦ the lowest format that has it, its module and its class.
# Class(keys, where, problem) reads the claim, and its prove(digits) returns a Finding.
CLAIMS = {
    "center": (1, "._claims", "Center"),
    "farthest": (1, "._claims", "Farthest"),
    "enclosure": (1, "._claims", "Enclosure"),
    "sqp": (1, "._paper.sqp", "Sqp"),
    "relaxations": (1, "._paper.relaxations", "Relaxations"),
    "partition": (1, "._paper.partition", "Partition"),
    "robust_center": (2, "._parts", "RobustCenter"),
    "miniball": (2, "._miniball", "Miniball"),
}
MAX_DIGITS_SHOWN = 100_000


def check(certificate: object, problem: object = None, digits: int = 20, *, time_limit: Any = None) -> Report:
    """Check a certificate that is already parsed. A bad certificate gets a report, never an exception.

    `problem`, written as in a certificate, holds the balls that it must be about. `digits` is the precision of the
    reported numbers. A `time_limit` in seconds replaces the limit on work.
    """
    return report(lambda: certificate, _given(problem), digits, time_limit)


def check_file(
    path: str | os.PathLike[str], problem: object = None, digits: int = 20, *, time_limit: Any = None
) -> Report:
    """As `check`, for a file. The path `-` is standard input."""
    return report(lambda: s1_json(read_bytes(path)), _given(problem), digits, time_limit)


def _given(problem: object) -> Callable[[], Problem | None]:
    return lambda: None if problem is None else Problem(problem, "the given problem")


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    data, limit = bytearray(), f"{_limits.FILE_BYTES:,} bytes in a file"
    if path == "-" and sys.stdin is None:
        raise Refusal("malformed", None, "cannot be read: standard input is closed")
    try:
        _limits.within(path == "-" or os.path.getsize(path) <= _limits.FILE_BYTES, limit)
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            while chunk := file.read(2**20):  # a pipe has no size until it ends
                data += chunk
                _limits.within(len(data) <= _limits.FILE_BYTES, limit)
    except OSError as error:
        raise Refusal("malformed", None, f"cannot be read: {error.strerror}") from None
    return bytes(data)


def report(load: Callable[[], Any], load_given: Callable[[], Problem | None], digits: int, seconds: Any) -> Report:
    if not 1 <= digits <= MAX_DIGITS_SHOWN:
        raise ValueError(f"digits must be from 1 to {MAX_DIGITS_SHOWN:,}")
    name = None
    try:
        with _limits.budget(seconds):
            certificate = load()
            s3_type(isinstance(certificate, dict), "certificate", "an object")
            s2_version(certificate.get("format"))
            with dialect(certificate["format"]):
                kind, name = read_kind(certificate, "certificate", "claim", CLAIMS), certificate["claim"]
                problem, given = Problem(certificate.get("problem"), "problem"), load_given()
                keys = {key: value for key, value in certificate.items() if key not in ("format", "problem", "claim")}
                claim = kind(keys, "certificate", problem)
            if given is not None:
                p1_same_balls(problem, given)
            words, values = claim.prove(digits)
            return Report("verified", name, None, Finding(f"{words} {_about(problem, given is not None)}", values))
    except Refusal as refusal:
        return Report(refusal.verdict, name, refusal.condition, Finding(str(refusal), {}))
    except MemoryError:
        return Report("undecided", name, None, Finding("out of memory", {}))


def _about(problem: Problem, given: bool) -> str:
    source = "given problem" if given else "problem that the certificate states"
    first = (
        f"center near {place(problem.center(0).entries())}, squared radius {approximately(problem.radius_squared(0))}"
    )
    balls = f"{problem.count} ball{'s' * (problem.count > 1)} in dimension {problem.dimension}"
    return f"This is about the {source}: {balls} (the first: {first})."
