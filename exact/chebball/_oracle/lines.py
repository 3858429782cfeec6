"""The JSON Lines that `generate` writes and `judge` reads."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from chebball._balls import Balls, exact, require_rational
from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector, rationals
from chebball._numbers.arithmetic.rounding import decimal_text
from chebball._oracle.seeded import Case
from chebball._questions.claims import Claim
from chebball._questions.miniball import MiniballResult, read_points
from chebball._questions.results import CenterResult
from chebball._reading.formats.json_problems import LIKE_A_CONSTRAINT, parse_json
from chebball._reading.formats.source import Source
from chebball._reading.problem import fault, quoted
from chebball._reporting.answers import center_json
from chebball._reporting.miniball import miniball_json

_SIZES = "radii", "radii_squared", "inner_radii", "inner_radii_squared"
_ARRAY = re.compile(r"\s*\[\s*\{")
_ID = re.compile(r"""["']id["']\s*:\s*(?:["']([^"'\\]*)["']|([0-9]+)\s*[,}])""", re.IGNORECASE)


def _double_text(value: fmpq) -> str:
    """Every digit, and a point or an exponent, so that no reader takes it for an integer of limited size."""
    text = decimal_text(value)
    return text if "." in text or "e" in text else f"{text}.0"


def _doubles_text(values: Vector) -> str:
    return f"[{', '.join(map(_double_text, rationals(values)))}]"


def _matrix_text(rows: Iterable[Vector]) -> str:
    return f"[{', '.join(map(_doubles_text, rows))}]"


def _problem_texts(case: Case) -> dict[str, str]:
    balls = exact(case.balls)
    if case.is_points:
        return {"points": _matrix_text(balls.centers)}
    assert balls.radii is not None
    texts = {"centers": _matrix_text(balls.centers), "radii": _doubles_text(balls.radii)}
    if balls.inner_radii is not None:
        texts["inner_radii"] = _doubles_text(balls.inner_radii)
    if balls.halfspaces:
        normals, bounds = zip(*balls.halfspaces)
        texts["halfspaces"] = f'{{"A": {_matrix_text(normals)}, "b": {_doubles_text(bounds)}}}'
    return texts


def problem_line(case: Case, result: CenterResult | MiniballResult, digits: int) -> str:
    solved = miniball_json(result, digits) if isinstance(result, MiniballResult) else center_json(result, digits)
    answer = {key: solved[key] for key in ("status", "center", "radius", "radius_squared")}
    texts = {"id": json.dumps(case.id), "kind": json.dumps(case.kind), **_problem_texts(case)}
    return "{" + "".join(f'"{key}": {text}, ' for key, text in texts.items()) + f'"answer": {json.dumps(answer)}}}'


def _content(source: Source) -> Iterator[tuple[int, str]]:
    if _ARRAY.match(source.opening()):
        raise fault(source.name, None, "the file is one JSON array; write one object a line, as `jq -c '.[]'` does")
    for number, line in source.lines():
        if (text := line.strip()) and not text.startswith(("#", "//")):
            yield number, text


def _read_object(text: str) -> tuple[str, dict[str, Any]]:
    """The id of a line, and all its keys. Numbers stay text, so the ids 7 and "7" are one."""
    try:
        entry = parse_json(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"not one JSON object: {error.msg.removesuffix(' at').lower()} at character {error.colno}"
        ) from None
    if not isinstance(entry, dict) or not isinstance(entry.get("id"), str):
        raise InputError('a line must be one JSON object with an "id"')
    return entry["id"].strip(), entry


def _read_problem(entry: dict[str, Any]) -> Balls:
    if "centers" in entry:
        sides = entry.get("halfspaces")
        if sides is not None and not (isinstance(sides, dict) and sides.keys() == {"a", "b"}):
            raise InputError('"halfspaces" must be an object with "A" and "b", for Ax <= b')
        sizes = {key: entry.get(key) for key in _SIZES}
        balls = Balls(
            entry["centers"], **sizes, halfspaces=sides and (sides["a"], sides["b"])
        )  # keys are in lower case
        return require_rational(balls, "judge")
    if "points" in entry:
        return read_points(entry["points"], "judge", "centers")
    raise InputError('a problem needs "centers" and "radii", or "points"; the problems come first, then the answers')


def read_cases(source: Source, warn: Callable[[str], None]) -> Iterator[Case]:
    """A fault here is bad input, since no solver is to blame. `answer` is not read: the judge works it out again."""
    first_lines: dict[str, int] = {}
    noted: set[str] = set()
    for number, text in _content(source):
        try:
            name, entry = _read_object(text)
            if first_lines.setdefault(name, number) != number:
                raise InputError(f"the id {quoted(name)} is on line {first_lines[name]} too")
            is_points = "centers" not in entry
            balls = _read_problem(entry)
            kind = entry.get("kind") or "unnamed"
            if not isinstance(kind, str):
                raise InputError('"kind" must be a string')
        except InputError as error:
            raise fault(source.name, number, error) from None
        unused = entry.keys() - noted - (set() if is_points else {*_SIZES, "halfspaces"})
        for key in sorted(key for key in unused if entry[key] is not None and LIKE_A_CONSTRAINT.search(key)):
            noted.add(key)
            warn(str(fault(source.name, number, f"the key {quoted(key)} is passed over, here and below")))
        yield Case(name, kind.strip(), balls, is_points)
    if not first_lines:
        raise fault(source.name, None, "there are no problems")


@dataclass(frozen=True)
class Answer:
    """A line of a solver's output. `defect` says why it cannot be an answer to any problem."""

    line: int
    entry: dict[str, Any]
    defect: str | None = None

    def claim(self, dimension: int) -> Claim | None:
        """None says that the intersection is empty. Raises InputError if the answer is malformed."""
        if self.defect is not None:
            raise InputError(self.defect)
        center, radius = self.entry.get("center"), self.entry.get("radius")
        square = self.entry.get("radius_squared") if radius is None else None
        if center is None and radius is None and square is None:
            is_called_empty = str(self.entry.get("status")).strip().casefold() == "empty"
            if is_called_empty or {"center", "radius"} <= self.entry.keys():
                return None
        elif center is not None and (radius is not None or square is not None):
            return Claim.read(dimension, center, radius, square)
        raise InputError('an answer needs "center" and "radius", which are both null for an empty intersection')


def read_answers(source: Source) -> tuple[dict[str, Answer], list[tuple[int, str]]]:
    """The answers by their ids, and the lines that have no id, each with what is wrong with it."""
    answers: dict[str, Answer] = {}
    strays = []
    for number, text in _content(source):
        try:
            name, entry = _read_object(text)
            answer = Answer(number, entry)
        except InputError as error:
            # C prints nan, which is not JSON, and a crash cuts a line short. The id is still there to see.
            if (match := _ID.search(text)) is None:
                strays.append((number, str(error)))
                continue
            name, answer = (match[2] or match[1]).strip(), Answer(number, {}, str(error))
        if name in answers:
            answer = Answer(number, {}, f"there is another answer on line {answers[name].line}")
        answers[name] = answer
    return answers, strays
