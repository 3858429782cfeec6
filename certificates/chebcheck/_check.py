"""From a certificate to its report."""

import os
import sys
from collections.abc import Callable
from contextlib import nullcontext
from itertools import chain
from typing import Any

from . import _limits
from ._problem import Problem, p1_same_allowance, p1_same_balls
from ._report import Report
from ._syntax import dialect, read_kind, s1_json, s2_version, s3_type
from ._verdicts import Finding, Refusal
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
CLAIMS_IN_A_FIELD = {name: CLAIMS[name] for name in ("center", "farthest", "enclosure")}
MAX_DIGITS_SHOWN = 100_000


def check(
    certificate: object, problem: object = None, digits: int = 20, *, time_limit: Any = None, wrong: int | None = None
) -> Report:
    """Check a certificate that is already parsed. A bad certificate gets a report, never an exception.

    `problem` holds the balls that it must be about, written as in a certificate, with `field` beside them if they have
    one. `wrong` is how many of them it must allow to be wrong. `digits` is the precision of the reported numbers. A
    `time_limit` in seconds replaces the limit on work.
    """
    return report(lambda: certificate, problem, wrong, digits, time_limit)


def check_file(
    path: str | os.PathLike[str],
    problem: object = None,
    digits: int = 20,
    *,
    time_limit: Any = None,
    wrong: int | None = None,
) -> Report:
    """As `check`, for a file. The path `-` is standard input."""
    return report(lambda: s1_json(read_bytes(path)), problem, wrong, digits, time_limit)


def read_field(value: dict[str, Any], where: str) -> Any:
    if "field" not in value:
        return None
    from ._field import Field

    return Field(value["field"], f"{where}.field")


def read_given(value: Any, where: str) -> Problem:
    """A problem from elsewhere, which brings its own field."""
    s3_type(isinstance(value, dict), where, "an object")
    with dialect(1, read_field(value, where)):
        return Problem({key: entry for key, entry in value.items() if key != "field"}, where)


def _is_a_copy(given: Any, stated: Any) -> bool:
    """Whether two rational problems are written alike. For Python, 1.0 and True are equal to 1 too."""
    try:
        return bool(given == stated) and set(map(type, chain(given["radii_squared"], *given["centers"]))) <= {int, str}
    except ValueError:  # from comparing an array that is no list
        return False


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


def report(load: Callable[[], Any], given: Any, wrong: int | None, digits: int, seconds: Any) -> Report:
    """`given` is None, a Problem, or the JSON of one."""
    if not 1 <= digits <= MAX_DIGITS_SHOWN:
        raise ValueError(f"digits must be from 1 to {MAX_DIGITS_SHOWN:,}")
    name = None
    try:
        with _limits.budget(seconds):
            certificate = load()
            s3_type(isinstance(certificate, dict), "certificate", "an object")
            s2_version(version := certificate.get("format"))
            has_field = version == 2 and "field" in certificate
            with dialect(version):
                kind = read_kind(certificate, "certificate", "claim", CLAIMS_IN_A_FIELD if has_field else CLAIMS)
            name, field = certificate["claim"], read_field(certificate, "certificate") if has_field else None
            shared = ("format", "problem", "claim", *(["field"] if has_field else []))
            keys = {key: value for key, value in certificate.items() if key not in shared}
            with dialect(1 if has_field else version, field):
                problem = Problem(certificate.get("problem"), "problem")
                claim = kind(keys, "certificate", problem)
            other = given
            if given is not None and not isinstance(given, Problem):
                other = None if _is_a_copy(given, certificate["problem"]) else read_given(given, "the given problem")
            if wrong is not None:
                p1_same_allowance(getattr(claim, "wrong", 0), wrong)
            if other is not None:
                p1_same_balls(problem, other)
            words, values = claim.prove(digits)
            values |= {"claim": name, "field": field and field.said_back()}
            finding = Finding(f"{words} {_about(problem, given is not None, field)}", values)
            return Report("verified", name, None, finding, digits)
    except Refusal as refusal:
        return Report(refusal.verdict, name, refusal.condition, Finding(str(refusal), {}))
    except MemoryError:
        return Report("undecided", name, None, Finding("out of memory", {}))


def _about(problem: Problem, given: bool, field: Any) -> str:
    source = "given problem" if given else "problem that the certificate states"
    first = f"center near {place(problem.center(0))}, squared radius {approximately(problem.radius_squared(0))}"
    balls = f"{problem.count} ball{'s' * (problem.count > 1)} in dimension {problem.dimension}"
    if field is not None:
        source += f", with alpha near {approximately(field.alpha())}, a root of a polynomial of degree {field.degree}"
    return f"This is about the {source}: {balls} (the first: {first})."
