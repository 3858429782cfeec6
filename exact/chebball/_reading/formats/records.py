"""JSON as a table: a list of records, or one record a line. It is read as a stream."""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from chebball._errors import InputError
from chebball._reading.formats.json_problems import COMMENT, invalid_json, parse_json
from chebball._reading.formats.rows import PAUSE, Row
from chebball._reading.formats.source import FENCE, Source
from chebball._reading.formats.transcript import Transcript
from chebball._reading.limits import MAX_KEYS, MAX_LINE_LENGTH
from chebball._reading.problem import fault, quoted

_BETWEEN = re.compile(rf"(?:\s++|{COMMENT}|{FENCE})*+")
_TOKEN = re.compile(rf'"(?:[^"\\\n]++|\\.)*+"?|{COMMENT}|[{{}}]')
_OPENING = re.compile(rf"{_BETWEEN.pattern}(\[{_BETWEEN.pattern})?\{{")
_KEY_OF_A_PROBLEM = re.compile(r'"\s*(?:centers|radii|radii_squared)\s*"|"\s*points\s*"\s*:\s*\[', re.IGNORECASE)
_POINTS = ("center", "centre", "position", "pos", "point", "coordinates", "coords")


def has_records(source: Source) -> bool:
    """Whether the file starts a list of objects, or with an object that has none of the keys of a problem."""
    opening = source.opening()
    match = _OPENING.match(opening)
    if match is not None and match[1] is not None:
        return True
    if _KEY_OF_A_PROBLEM.search(opening):
        return False
    try:
        return not _KEY_OF_A_PROBLEM.search(next(_record_texts(source))[1])
    except (InputError, StopIteration):
        return False


def copy_records(source: Source, transcript: Transcript, decimal: str, is_range: Callable[[str], bool]) -> None:
    """A record is a row, and a key is a column. A key that a record lacks is an empty cell."""
    places: dict[str, int] = {}
    header = transcript.header = []

    def cells_of(row: dict[str, str], line: int) -> list[str]:
        cells = [""] * len(places)
        for key, cell in row.items():
            place = places.setdefault(key.strip().casefold(), len(places))
            if place == len(cells):
                header.append(key.strip().encode(errors="replace").decode())
                cells.append("")
            cells[place] = cell
        if len(places) > MAX_KEYS:
            raise fault(source.name, line, f"the records have more than {MAX_KEYS:,} different keys")
        return cells

    def original(live: bool) -> Iterator[Row]:
        record, is_nested = 0, False
        for line, text in _record_texts(source, live):
            if not line:
                yield PAUSE
                continue
            try:
                outermost = parse_json(text, fold_keys=False, decimal=decimal)
                listed = _unwrapped(outermost, is_range)
                is_nested = is_nested or bool(listed)
                if is_nested and record:  # a fix may then be an outer object or an inner one
                    raise InputError("the ranges are two lists deep in one of several records; write one record a fix")
                tables = list(map(_rows, listed or [outermost]))
            except json.JSONDecodeError as error:
                raise invalid_json(source.name, error, line) from None
            except InputError as error:
                raise fault(source.name, line, error) from None
            for rows in tables:
                record += 1
                for row in rows:
                    if any(cells := cells_of(row, line)):
                        yield Row(line, cells, record=record)

    transcript.copy(source, original)


def _unwrapped(record: dict[str, Any], is_range: Callable[[str], bool]) -> list[dict[str, Any]]:
    """The records that it lists, as under `{"fixes": [...]}`, if the ranges are only in their own lists."""
    lists = _lists_in(record)
    items = record[lists[0]] if len(lists) == 1 else []
    inner = (entry for item in items for key in _lists_in(item) for entry in item[key])
    if not any(is_range(key) for entry in inner for key in entry):
        return []
    shared = {key: value for key, value in record.items() if key not in lists}
    records = [shared | item for item in items]
    has_own_range = any(is_range(key) for each in records for key, value in each.items() if isinstance(value, str))
    return [] if has_own_range else records


def _rows(record: dict[str, Any]) -> list[dict[str, str]]:
    """One row, or one for each item of a list of records in it, such as the ranges of a fix."""
    lists = _lists_in(record)
    if len(lists) > 1:
        raise InputError(f"a record may hold one list of records, but there are {' and '.join(map(quoted, lists[:2]))}")
    shared = {key: value for key, value in record.items() if key not in lists and value != []}
    rows = []
    for item in record[lists[0]] if lists else [{}]:
        row: dict[str, str] = {}
        for key, cell in (*_cells("", shared), *_cells("", item)):
            if key in row:
                raise InputError(f"the key {quoted(key)} appears twice")
            row[key] = cell
        rows.append(row)
    return rows


def _lists_in(record: dict[str, Any]) -> list[str]:
    """The keys of its lists of records."""
    lists = ((key, value) for key, value in record.items() if isinstance(value, list) and value)
    return [key for key, value in lists if all(isinstance(item, dict) for item in value)]


def _cells(key: str, value: object) -> Iterator[tuple[str, str]]:
    """`{"anchor": {"x": 1}}` is the column anchor_x, and `{"center": [1, 2]}` the columns x1 and x2."""
    if isinstance(value, dict):
        for inner, item in value.items():
            yield from _cells(f"{key}_{inner}" if key else inner, item)
    elif isinstance(value, list):
        stem = "x" if key.strip().casefold() in _POINTS else f"{key} item "  # a place, which names no anchor
        for number, item in enumerate(value, 1):
            yield from _cells(f"{stem}{number}", item)
    else:
        yield key, value.strip() if isinstance(value, str) else "" if value is None else json.dumps(value)


def _record_texts(source: Source, live: bool = False) -> Iterator[tuple[int, str]]:
    """The text of each outermost object, with its first line. Between them may be the marks of a list."""
    chunks = source.chunks(live)
    text, start, line = next(chunks, "").lstrip("\ufeff"), 0, 1
    is_whole = in_list = is_paused = False
    while True:
        gap = _BETWEEN.match(text, start)
        assert gap is not None
        first = gap.end()
        mark = text[first : first + 1]
        end = _end_of_object(text, first) if mark == "{" else first + 1
        # A comment or a fence may have been cut at its first characters.
        if not is_whole and (end is None or len(text) - first < 3):
            if len(text) - start > MAX_LINE_LENGTH:
                raise fault(source.name, line, f"a record has more than {MAX_LINE_LENGTH:,} characters")
            if is_paused:
                yield 0, ""
            is_paused = False
            pieces, wanted = [text[start:]], len(text) - start  # doubling keeps the time linear
            while wanted >= 0 and not is_whole:
                chunk = next(chunks, None)
                is_whole = chunk is None
                pieces.append(chunk or "")
                wanted -= len(pieces[-1])
                if chunk == "":  # the pipe pauses, and what it gave may have ended a record
                    is_paused = True
                    break
            text, start = "".join(pieces), 0
            continue
        line += text.count("\n", start, first)
        if source.is_live and not live and (end is None or not mark):
            return  # a head may end anywhere
        if end is None or (not mark and in_list):
            raise fault(source.name, line, f"not valid JSON: the file ends inside {'a record' if mark else 'the list'}")
        if not mark:
            return
        if mark == "{":
            yield line, text[first:end]
        elif mark == ("]" if in_list else "["):
            in_list = not in_list
        elif mark not in ",\ufeff\x1a":
            raise fault(source.name, line, f"not valid JSON: {quoted(text[first : first + 20])} is not a record")
        line += text.count("\n", first, end)
        start = end


def _end_of_object(text: str, first: int) -> int | None:
    depth = 0
    for token in _TOKEN.finditer(text, first):
        depth += (token[0] == "{") - (token[0] == "}")
        if not depth:
            return token.end()
    return None
