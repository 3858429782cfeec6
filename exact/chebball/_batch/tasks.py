"""What is done to one group. A task runs unchanged in this process, in a local worker or on a cluster."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from flint import fmpq

import chebcheck
from chebball._balls import exact
from chebball._errors import CheckError, InputError
from chebball._questions.center import find_center
from chebball._questions.goal import EXACT, Goal
from chebball._reading.logs import Group
from chebball._reading.problem import Problem
from chebball._reporting.answers import LIMITS, center_json
from chebball._reporting.checking import Allowance
from chebball._reporting.conflicts import conflict_json, least_margin_text
from chebball._reporting.files import certificate_text

# Lower case only, since some file systems ignore case; and none of the device names of Windows.
_PLAIN_NAME = re.compile(r"(?!(?:con|prn|aux|nul|com[0-9]|lpt[0-9])\Z)[a-z0-9][a-z0-9_-]{0,63}")
_SOLVE_KEYS = (
    *("group", "status", "center", "radius", "radius_squared", "tight", "method", "limit"),
    *("conflict", "conflict_labels", "least_margin", "check", "certificate", "message", "fingerprint"),
)


class Outcome(NamedTuple):
    """A group's JSON object, and the text of the certificate that it names."""

    record: dict[str, Any]
    certificate: str | None = None


class Task(Protocol):
    def __call__(self, group: Group) -> Outcome: ...

    def crashed(self, group: Group, message: str) -> Outcome:
        """The row of a group on which the program failed."""


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:16]


def certificate_name(group: str) -> str:
    """A file name that is no path, and that differs for different groups."""
    if _PLAIN_NAME.fullmatch(group):
        return f"{group}.json"
    readable = re.sub(r"[^A-Za-z0-9]+", "_", group)[:40]
    return f"{readable}+{_digest(group)}.json"


def _read(group: Group) -> Problem | InputError:
    try:
        return group.problem()
    except InputError as error:
        return error


@dataclass(frozen=True)
class SolveTask:
    method: str
    digits: int
    time_limit: fmpq | None
    memory_limit: fmpq | None
    check: bool
    keep_certificate: bool
    goal: Goal = EXACT

    def __call__(self, group: Group) -> Outcome:
        problem = _read(group)
        record = self._error_record(group, problem)
        if isinstance(problem, InputError):
            return Outcome(record | {"message": str(problem)})
        try:
            return self._answer(problem, record)
        except InputError as error:
            return Outcome(record | {"message": str(error)})
        except CheckError as error:
            return self.crashed(group, f"the answer failed its own check and is withheld: {error}")
        except Exception as error:  # one group must not end a run of days
            return self.crashed(group, f"a crash: {error!r}")

    def crashed(self, group: Group, message: str) -> Outcome:
        return Outcome(self._error_record(group, _read(group)) | {"check": "failed", "message": message})

    def fingerprint(self, group: Group, problem: Problem | InputError | None = None) -> str:
        """A digest of all that a row depends on. It is the same however the file spells the balls."""
        problem = problem or _read(group)
        if isinstance(problem, InputError):
            contents: object = [(row.cells, row.defect) for row in group.rows]
        else:
            contents = exact(problem.balls).to_json(), problem.balls.labels
        return _digest((self._settings(group), group.name, contents))

    def _settings(self, group: Group) -> list[str]:
        """Options that came after the first release count only when they are used, so that its logs still resume."""
        limits, margin = (self.time_limit, self.memory_limit), group.layout.origin.margin or 0
        first = self.method, self.digits, *limits, self.check, self.keep_certificate, margin
        later = {"gap": self.goal.gap, "certificate_format": self.goal.certificate_format}
        return [*map(str, first), *(f"{name}={value}" for name, value in later.items() if value)]

    def _error_record(self, group: Group, problem: Problem | InputError) -> dict[str, Any]:
        known = {"group": group.name, "status": "error", "fingerprint": self.fingerprint(group, problem)}
        return dict.fromkeys(_SOLVE_KEYS) | known

    def _answer(self, problem: Problem, blank: dict[str, Any]) -> Outcome:
        allowance = Allowance(self.time_limit, self.memory_limit)
        result, check = allowance.checked(
            lambda budget: find_center(problem.balls, self.method, budget, self.digits, self.goal), skip=not self.check
        )
        margin = None if result.conflict is None else least_margin_text(problem, self.digits, allowance.budget)
        record = blank | center_json(result, self.digits) | conflict_json(problem, result.conflict, margin)
        del record["conflict_lines"]  # they would go stale in a resumed run, if lines were added above
        record["check"] = check.verdict
        record["message"] = check.reason or (result.limit and LIMITS[result.limit])
        if not self.keep_certificate:
            return Outcome(record)
        record["certificate"] = certificate_name(record["group"])
        return Outcome(record, certificate_text(result.certificate))


@dataclass(frozen=True)
class VerifyTask:
    folder: Path
    digits: int
    seconds: float | None

    def __call__(self, group: Group) -> Outcome:
        problem = _read(group)
        if isinstance(problem, InputError):
            return self._outcome(group, {"verdict": "malformed", "message": str(problem)})
        path = self.folder.absolute() / certificate_name(group.name)
        report = chebcheck.check_file(path, exact(problem.balls).to_json(), self.digits, time_limit=self.seconds)
        return self._outcome(group, report.as_json())

    def crashed(self, group: Group, message: str) -> Outcome:
        return self._outcome(group, {"verdict": "undecided", "message": message})

    def _outcome(self, group: Group, report: dict[str, Any]) -> Outcome:
        return Outcome({"group": group.name, "certificate": certificate_name(group.name), **report})
