"""What is done to one group. A task runs unchanged in this process, in a local worker or on a cluster."""

import hashlib
import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from flint import fmpq

from chebball._balls import Balls, exact
from chebball._budget import LIMITS
from chebball._corners.goal import Goal
from chebball._errors import CheckError, InputError
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.text.inputs import to_public
from chebball._questions.changes import change_of
from chebball._questions.extent import ExtentResult, find_extent
from chebball._questions.results import CenterResult
from chebball._questions.solve import find_position
from chebball._reading.logs.fixes import Group
from chebball._reading.problem import Origin, Problem
from chebball._reporting.answers import center_json
from chebball._reporting.checking import Allowance, Check, uncovered_keys
from chebball._reporting.conflicts import conflict_json, least_margin_text
from chebball._reporting.extents import extent_json
from chebball._reporting.files import certificate_text
from chebball._reporting.log_rows import Record, ball_columns, extent_columns
from chebball._reporting.positions import status_detail, verified_position, verify_file

# Lower case only, since some file systems ignore case; and none of the device names of Windows.
_PLAIN_NAME = re.compile(r"(?!(?:con|prn|aux|nul|com[0-9]|lpt[0-9])\Z)[a-z0-9][a-z0-9_-]{0,63}")
_LAST_KEYS = (
    *("skipped", "conflict", "conflict_labels", "conflict_halfspaces", "least_margin"),
    *("check", "uncovered", "certificate", "message", "fingerprint"),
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


class Settings(NamedTuple):
    """What holds for each group, whatever the question."""

    digits: int
    time_limit: fmpq | None
    memory_limit: fmpq | None
    check: bool
    keep_certificate: bool


@dataclass(frozen=True)
class AnswerTask(ABC):
    """Put one question to a group, and check the answer."""

    settings: Settings

    @abstractmethod
    def columns(self, origin: Origin) -> tuple[str, ...]:
        """Those of the answer in CSV."""

    @abstractmethod
    def _blank(self) -> Record:
        """The keys of the answer, for a group that has none."""

    @abstractmethod
    def _question(self) -> tuple[str, dict[str, object]]:
        """Its name and its options, for the fingerprint."""

    @abstractmethod
    def _ask(self, balls: Balls, allowance: Allowance) -> tuple[CenterResult | ExtentResult, Check, Record]: ...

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
        layout, origin = group.layout, group.layout.origin
        return self._fingerprint(
            group,
            [(row.cells, row.defect) for row in group.rows],
            anchors=[str(to_public(value)) for anchor in layout.known_anchors(group.rows) for value in anchor.center],
            missing=layout.missing.given,
            skip=sorted(layout.skip),
            rings=[
                str(each)
                for each in (origin.inner_column, origin.inner_margin, origin.margin_column)
                if each is not None
            ],
            walls=origin.walls,
            factors=list(map(str, layout.scales.factors.values())),
        )

    def _fingerprint(self, group: Group, contents: object, **later: object) -> str:
        """What came after the first release counts only where it is used, so that the logs of that release resume."""
        question, options = self._question()
        first = question, *self.settings, group.layout.origin.margin or 0
        later |= options | {"namesakes": group.namesakes}
        settings = [*map(str, first), *(f"{name}={value}" for name, value in later.items() if value)]
        return _digest((settings, group.name, contents))

    def _error_record(self, group: Group, problem: Problem | InputError) -> Record:
        record = {"group": group.name, "status": "error"} | self._blank() | dict.fromkeys(_LAST_KEYS)
        skipped = problem.skipped if isinstance(problem, Problem) else group.layout.skipped(group.rows)
        return record | {"skipped": skipped, "fingerprint": self.fingerprint(group, problem)}

    def _answer(self, group: Group, problem: Problem, blank: Record) -> Outcome:
        settings = self.settings
        allowance = Allowance(settings.time_limit, settings.memory_limit)
        result, check, answer = self._ask(problem.balls, allowance)
        margin = None if result.conflict is None else least_margin_text(problem, settings.digits, allowance.budget)
        record = blank | answer | conflict_json(problem, result.conflict, margin)
        del record["conflict_lines"]  # they would go stale in a resumed run, if lines were added above
        record |= {"check": check.verdict, "uncovered": uncovered_keys(result, check, record)}
        record["message"] = check.reason or record["message"] or (result.limit and LIMITS[result.limit])
        if not settings.keep_certificate:
            return Outcome(record)
        record["certificate"] = certificate_name(group.name, group.namesakes)
        return Outcome(record, certificate_text(result.certificate))


@dataclass(frozen=True)
class SolveTask(AnswerTask):
    method: str
    goal: Goal
    wrong: int

    def columns(self, origin: Origin) -> tuple[str, ...]:
        return ball_columns(origin, self.wrong)

    def _blank(self) -> Record:
        ball = dict.fromkeys(("center", "radius", "radius_squared", "tight", "method", "limit"))
        return (
            ball
            | {"wrong": self.wrong}
            | dict.fromkeys(("wrong_balls", "wrong_labels", "latitude", "longitude", "height"))
        )

    def _question(self) -> tuple[str, dict[str, object]]:
        return self.method, {
            "gap": self.goal.gap,
            "certificate_format": self.goal.certificate_format,
            "wrong": self.wrong,
        }

    def _ask(self, balls: Balls, allowance: Allowance) -> tuple[CenterResult, Check, Record]:
        digits = self.settings.digits
        result, check = allowance.checked(
            lambda budget: find_position(balls, self.method, budget, digits, self.goal, self.wrong),
            skip=not self.settings.check,
            digits=digits,
        )
        record = center_json(result, digits)
        return result, check, record | {"message": status_detail(record)}


@dataclass(frozen=True)
class ExtentTask(AnswerTask):
    directions: tuple[Vector, ...]
    names: tuple[str, ...]

    def columns(self, origin: Origin) -> tuple[str, ...]:
        return extent_columns(self.names)

    def _blank(self) -> Record:
        return dict.fromkeys(("extents", "limit"))

    def _question(self) -> tuple[str, dict[str, object]]:
        return "extent", {"directions": [[str(to_public(value)) for value in each] for each in self.directions]}

    def _ask(self, balls: Balls, allowance: Allowance) -> tuple[ExtentResult, Check, Record]:
        result, check = allowance.checked(
            lambda budget: find_extent(balls, self.directions, budget),
            skip=not self.settings.check,
            digits=self.settings.digits,
        )
        return result, check, extent_json(result, self.settings.digits)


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
