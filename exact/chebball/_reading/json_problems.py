"""JSON problems: `centers`, and either `radii` or `radii_squared`."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from flint import fmpq

from chebball._balls import MAX_BALLS, MAX_DIMENSION, Balls
from chebball._errors import InputError
from chebball._reading.cells import MARGIN_NEEDS_RADII, Notation, widened
from chebball._reading.limits import MAX_NESTING
from chebball._reading.options import ReadOptions
from chebball._reading.problem import Origin, Problem, fault, quoted
from chebball._reading.source import Source

_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
_STRUCTURE = re.compile(rf"{_STRING}|[\[\]{{}}]")
_COMMENT = r"(?:#|//)[^\n]*+"
_UNTIDY = re.compile(rf"{_STRING}|{_COMMENT}|[\N{{MINUS SIGN}}\N{{NO-BREAK SPACE}}]")
_OPENING = re.compile(rf'(?:\s|{_COMMENT})*+(?:\{{\s*+(?:["\'}}#/]|$)|\[\s*+[\[{{])')


def is_json(source: Source) -> bool:
    return _OPENING.match(source.opening()) is not None


def read_json(source: Source, options: ReadOptions) -> Problem:
    if options.names_columns:
        raise fault(source.name, None, "the file is JSON, so it has no columns to name")
    try:
        document = parse_json(source.text())
        balls, size_key, notation = _read_balls(document, options)
    except json.JSONDecodeError as error:
        cause = "more follows the problem" if error.msg == "Extra data" else error.msg.removesuffix(" at").lower()
        raise fault(source.name, error.lineno, f"not valid JSON at character {error.colno}: {cause}") from None
    except InputError as error:
        raise fault(source.name, None, error) from None
    label_keys = () if balls.labels is None else ("labels",)
    origin = Origin(
        source.name, "json", source.encoding, ("centers",), size_key, label_keys, notation.mark, margin=options.margin
    )
    return Problem(balls, origin)


def parse_json(text: str) -> Any:
    """Parse JSON with every number left as its text, and every key in lower case. Comments are passed over."""
    text = _UNTIDY.sub(_tidied, text)
    depth = arrays = 0
    for match in _STRUCTURE.finditer(text):
        token = match[0]
        depth += (token in "[{") - (token in "]}")
        arrays += token == "["
        if depth > MAX_NESTING:
            raise json.JSONDecodeError(f"it is nested more than {MAX_NESTING} deep", text, match.start())
        if arrays > MAX_BALLS + MAX_NESTING:
            raise InputError(f"there are more than {MAX_BALLS:,} balls")
    return json.loads(text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=_unique_keys)


def _tidied(match: re.Match[str]) -> str:
    token = match[0]
    return token if token[0] == '"' else "-" if token == "\N{MINUS SIGN}" else " "


def _unique_keys(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result: dict[str, object] = {}
    for key, value in pairs:
        if key.strip().casefold() in result:
            raise InputError(f"the key {quoted(key)} appears twice")
        result[key.strip().casefold()] = value
    return result


def _read_balls(document: object, options: ReadOptions) -> tuple[Balls, str, Notation]:
    if not isinstance(document, dict) or "centers" not in document:
        raise InputError('a problem is an object with "centers", and either "radii" or "radii_squared"')
    size_keys = [key for key in ("radii", "radii_squared") if document.get(key) is not None]
    if len(size_keys) != 1:
        raise InputError(f'there must be either "radii" or "radii_squared"{", not both" if size_keys else ""}')
    (size_key,) = size_keys
    if size_key == "radii_squared" and options.margin is not None:
        raise InputError(MARGIN_NEEDS_RADII)

    centers = _array(document["centers"], '"centers"')
    if not centers:
        raise InputError("there are no balls")
    sizes = _array(document[size_key], f'"{size_key}"', len(centers))
    for ball, center in enumerate(centers, 1):
        count = len(_array(center, f"the center of ball {ball}"))
        if not 1 <= count <= MAX_DIMENSION:
            raise InputError(f"ball {ball} has {count:,} coordinates; the dimension must be 1 to {MAX_DIMENSION:,}")
        if count != len(centers[0]):
            raise InputError(f"the dimensions are mixed: ball {ball} has {count} coordinates, ball 1 {len(centers[0])}")

    cells = (value.strip() for value in chain(*centers, sizes) if isinstance(value, str))
    notation = Notation.of(cells, options.decimal, usual=".")
    rows = list(_read_numbers(centers, sizes, size_key, notation, options.margin))
    values = [row.pop() for row in rows]
    radii, squares = (values, None) if size_key == "radii" else (None, values)
    return Balls(rows, radii, radii_squared=squares, labels=_read_labels(document, len(rows))), size_key, notation


def _array(value: object, name: str, count: int | None = None) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{name} must be an array")
    if count is not None and len(value) != count:
        raise InputError(f'{name} has {len(value)} entries, but "centers" has {count}')
    return value


def _read_numbers(
    centers: list[list[object]], sizes: list[object], size_key: str, notation: Notation, margin: fmpq | None
) -> Iterator[list[fmpq]]:
    """For each ball, its coordinates and then its size."""

    def number(value: object) -> fmpq:
        if not isinstance(value, str):
            shown = "a nested value" if isinstance(value, list | dict) else json.dumps(value)
            raise InputError(f"{shown} is not a number")
        return notation.read(value.strip())

    for ball, (center, size) in enumerate(zip(centers, sizes), 1):
        key = "centers"
        try:
            coordinates = [number(value) for value in center]
            key = size_key
            yield [*coordinates, widened(number(size), str(size), margin)]
        except InputError as error:
            raise InputError(f'ball {ball}, in "{key}": {error}') from None


def _read_labels(document: dict[str, Any], count: int) -> list[str] | None:
    if document.get("labels") is None:
        return None
    labels = _array(document["labels"], '"labels"', count)
    if not all(isinstance(label, str | None) for label in labels):
        raise InputError('"labels" must hold strings or numbers')
    # JSON can spell half of a surrogate pair, which no output could encode.
    return [(label or "").strip().encode(errors="replace").decode() for label in labels]
