"""What is done to one group. A task runs unchanged in this process, in a local worker or on a cluster."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from flint import fmpq

from chebball._balls import exact
from chebball._budget import LIMITS
from chebball._corners.goal import EXACT, Goal
from chebball._errors import CheckError, InputError
from chebball._numbers.text.inputs import to_public
from chebball._questions.changes import change_of
from chebball._questions.solve import find_position
from chebball._reading.logs.fixes import Group
from chebball._reading.problem import Problem
from chebball._reporting.answers import center_json
from chebball._reporting.checking import Allowance, uncovered_keys
from chebball._reporting.conflicts import conflict_json, least_margin_text
from chebball._reporting.files import certificate_text
from chebball._reporting.log_rows import Record
from chebball._reporting.positions import status_detail, verified_position, verify_file

# Lower case only, since some file systems ignore case; and none of the device names of Windows.
_PLAIN_NAME = re.compile(r"(?!(?:con|prn|aux|nul|com[0-9]|lpt[0-9])\Z)[a-z0-9][a-z0-9_-]{0,63}")
_SOLVE_KEYS = (
    *("group", "status", "center", "radius", "radius_squared", "tight", "method", "limit"),
    *("wrong", "wrong_balls", "wrong_labels", "latitude", "longitude", "height", "skipped"),
    *("conflict", "conflict_labels", "least_margin", "check", "uncovered", "certificate", "message", "fingerprint"),
)


class Outcome(NamedTuple):
    """A group's JSON object, and the text of the certificate that it names."""

    record: Record
    certificate: str | None = None


def _digest(value: object) -> str:
    return hashlib.sha256(ascii(value).encode()).hexdigest()[:16]


def certificate_name(group: str, namesakes: int = 0) -> str:
    """A file name that is no path, and that differs for different groups, even if they have one name."""
    if namesakes:
        return f"{certificate_name(group).removesuffix('.json')}.{namesakes + 1}.json"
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
    wrong: int = 0

    def __call__(self, group: Group) -> Outcome:
        problem = _read(group)
        record = self._error_record(group, problem)
        if isinstance(problem, InputError):
            return Outcome(record | {"message": str(problem)})
        try:
            return self._answer(group, problem, record)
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
            return self.fingerprint_of_cells(group)
        balls = problem.balls
        sites = change_of(balls).source
        return self._fingerprint(group, (exact(balls).to_json(), balls.labels), sites=sites, skipped=problem.skipped)

    def fingerprint_of_cells(self, group: Group) -> str:
        """That of a group that cannot be read."""
        layout = group.layout
        return self._fingerprint(
            group,
            [(row.cells, row.defect) for row in group.rows],
            anchors=[str(to_public(value)) for anchor in layout.known_anchors(group.rows) for value in anchor.center],
            missing=layout.missing.given,
            skip=sorted(layout.skip),
            factors=list(map(str, layout.scales.factors.values())),
        )

    def _fingerprint(self, group: Group, contents: object, **later: object) -> str:
        """What came after the first release counts only where it is used, so that the logs of that release resume."""
        limits, margin = (self.time_limit, self.memory_limit), group.layout.origin.margin or 0
        first = self.method, self.digits, *limits, self.check, self.keep_certificate, margin
        later |= {"gap": self.goal.gap, "certificate_format": self.goal.certificate_format}
        later |= {"wrong": self.wrong, "namesakes": group.namesakes}
        settings = [*map(str, first), *(f"{name}={value}" for name, value in later.items() if value)]
        return _digest((settings, group.name, contents))

    def _error_record(self, group: Group, problem: Problem | InputError) -> Record:
        known = {"group": group.name, "status": "error", "fingerprint": self.fingerprint(group, problem)}
        return dict.fromkeys(_SOLVE_KEYS) | known | {"wrong": self.wrong, "skipped": group.layout.skipped(group.rows)}

    def _answer(self, group: Group, problem: Problem, blank: Record) -> Outcome:
        allowance = Allowance(self.time_limit, self.memory_limit)
        result, check = allowance.checked(
            lambda budget: find_position(problem.balls, self.method, budget, self.digits, self.goal, self.wrong),
            skip=not self.check,
            digits=self.digits,
        )
        margin = None if result.conflict is None else least_margin_text(problem, self.digits, allowance.budget)
        record = blank | center_json(result, self.digits) | conflict_json(problem, result.conflict, margin)
        del record["conflict_lines"]  # they would go stale in a resumed run, if lines were added above
        record |= {"check": check.verdict, "uncovered": uncovered_keys(result, check, record)}
        record["message"] = check.reason or status_detail(record) or (result.limit and LIMITS[result.limit])
        if not self.keep_certificate:
            return Outcome(record)
        record["certificate"] = certificate_name(group.name, group.namesakes)
        return Outcome(record, certificate_text(result.certificate))


@dataclass(frozen=True)
class VerifyTask:
    folder: Path
    digits: int
    seconds: float | None
    wrong: int = 0

    def __call__(self, group: Group) -> Outcome:
        problem = _read(group)
        if isinstance(problem, InputError):
            return self._outcome(group, {"verdict": "malformed", "message": str(problem)})
        path = self.folder.absolute() / certificate_name(group.name, group.namesakes)
        try:
            report = verify_file(path, problem.balls, self.wrong, self.digits, self.seconds)
        except InputError as error:
            return self._outcome(group, {"verdict": "malformed", "message": str(error)})
        return self._outcome(group, report.as_json() | verified_position(report, problem.balls, self.wrong))

    def crashed(self, group: Group, message: str) -> Outcome:
        return self._outcome(group, {"verdict": "undecided", "message": message})

    def _outcome(self, group: Group, report: Record) -> Outcome:
        return Outcome({"group": group.name, "certificate": certificate_name(group.name, group.namesakes), **report})
