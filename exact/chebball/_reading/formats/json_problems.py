"""JSON problems: `centers`, and either `radii` or `radii_squared`; or `points`."""

import json
import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import replace
from itertools import chain
from typing import Any

from flint import fmpq

from chebball._balls import Balls
from chebball._constraints import MAX_BALLS, MAX_DIMENSION, Side, require_rings
from chebball._errors import InputError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._reading.columns.scales import one_sided
from chebball._reading.formats.cells import MARGIN_NEEDS_RADII, Missing, Notation, inner_radius, widened
from chebball._reading.formats.source import Source
from chebball._reading.limits import MAX_NESTING
from chebball._reading.options import ReadOptions
from chebball._reading.problem import Origin, Problem, axis_letters, fault, quoted
from chebball._reading.units import factor
from chebball._reading.walls import find_walls

_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
_STRUCTURE = re.compile(rf"{_STRING}|[\[\]{{}}]")
COMMENT = r"(?:#|//)[^\n]*+"
_UNTIDY = re.compile(rf"{_STRING}|{COMMENT}|[\N{{MINUS SIGN}}\N{{NO-BREAK SPACE}}]")
_OPENING = re.compile(rf'(?:\s|{COMMENT})*+(?:\{{\s*+(?:["\'}}#/]|$)|\[(?:\s|{COMMENT})*+[\[{{])')
_KEYS_OF_BALLS = ("centers", "radii", "radii_squared", "inner_radii", "inner_radii_squared", "halfspaces", "labels")
LIKE_A_CONSTRAINT = re.compile(r"inner|half|box|margin|_min|min_|bound|constraint|hole|unit|^[ab](?:_ub|_eq)?$")


def is_json(source: Source) -> bool:
    return _OPENING.match(source.opening()) is not None


def read_json(source: Source, options: ReadOptions) -> Problem:
    return _read(source, options, _read_balls)


def read_json_points(source: Source, options: ReadOptions) -> Problem:
    return _read(source, options, _read_points)


def _read(source: Source, options: ReadOptions, read: Callable[[object, ReadOptions, Origin], Problem]) -> Problem:
    if options.names_columns:
        raise fault(source.name, None, "the file is JSON that holds one problem, so it has no columns to name")
    origin = Origin(source.name, "json", source.encoding, (), (), (), None, unit=options.unit or options.range_unit)
    try:
        return read(parse_json(source.text()), options, origin)
    except json.JSONDecodeError as error:
        raise invalid_json(source.name, error) from None
    except InputError as error:
        raise fault(source.name, None, error) from None


def invalid_json(name: str, error: json.JSONDecodeError, first_line: int = 1) -> InputError:
    cause = "more follows the problem" if error.msg == "Extra data" else error.msg.removesuffix(" at").lower()
    return fault(name, first_line + error.lineno - 1, f"not valid JSON at character {error.colno}: {cause}")


def parse_json(text: str, *, fold_keys: bool = True, decimal: str = ".") -> Any:
    """Parse JSON with each number left as its text, and by default each key in lower case. Comments are skipped."""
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
    return json.loads(
        text,
        parse_int=str,
        parse_float=str if decimal == "." else lambda number: number.replace(".", decimal),
        parse_constant=str,
        object_pairs_hook=lambda pairs: _unique_keys(pairs, fold_keys),
    )


def _tidied(match: re.Match[str]) -> str:
    token = match[0]
    return token if token[0] == '"' else "-" if token == "\N{MINUS SIGN}" else " "


def _unique_keys(pairs: list[tuple[str, object]], fold: bool) -> dict[str, object]:
    result: dict[str, object] = {}
    for key, value in pairs:
        if key.strip().casefold() in result:
            raise InputError(f"the key {quoted(key)} appears twice")
        result[key.strip().casefold()] = value
    return result if fold else dict(pairs)


def _read_balls(document: object, options: ReadOptions, origin: Origin) -> Problem:
    if not isinstance(document, dict) or "centers" not in document:
        raise InputError('a problem is an object with "centers", and either "radii" or "radii_squared"')
    size_keys = [key for key in ("radii", "radii_squared") if document.get(key) is not None]
    if len(size_keys) != 1:
        raise InputError(f'there must be either "radii" or "radii_squared"{", not both" if size_keys else ""}')
    (size_key,) = size_keys
    squared = size_key == "radii_squared"
    if squared and options.margin is not None:
        raise InputError(MARGIN_NEEDS_RADII)

    centers = _centers(document["centers"], "centers", "ball")
    sizes = _array(document[size_key], f'"{size_key}"', len(centers))
    inner_key, inner_sizes = _inner_sizes(document, len(centers))
    if options.inner_margin is not None and (inner_key or size_key).endswith("squared"):
        raise InputError(MARGIN_NEEDS_RADII)
    normals, bounds = _halfspaces(document.get("halfspaces"), len(centers[0]))
    notation = _notation(chain(*centers, sizes, inner_sizes, *normals, bounds), options)
    missing = Missing.of(options.missing, blanks=False)
    if options.skips("negative"):
        missing = missing._replace(bounds=(*missing.bounds, ("<", fmpq(0))))
    kept = [ball for ball, size in enumerate(sizes) if not missing.covers(str(size).strip(), notation)]
    if not kept:
        raise InputError("there are no balls: every range is missing")
    scale = factor(options.range_unit, options.unit)
    rows, values, holes = [], [], []
    for ball in kept:
        key = "centers"
        try:
            rows.append([_number(value, notation) for value in centers[ball]])
            key = size_key
            measured = _number(sizes[ball], notation) * scale ** (1 + squared)
            values.append(widened(measured, str(sizes[ball]), options.margin))
            if inner_key is not None or options.inner_margin is not None:
                key = inner_key or size_key
                inner = measured if inner_key is None else _inner(inner_sizes[ball], notation, scale, inner_key)
                holes.append(inner_radius(inner, options.inner_margin))
                inner_square = holes[-1] if key.endswith("squared") else holes[-1] * holes[-1]
                require_rings(
                    (inner_square,), (values[-1] if squared else values[-1] * values[-1],), "the inner radius"
                )
        except InputError as error:
            raise InputError(f'ball {ball + 1}, in "{key}": {error}') from None
    labels = _read_labels(document, len(centers))
    names = axis_letters(len(centers[0]))
    own = _sides(normals, bounds, notation)
    walls = find_walls(options.halfspace, options.box, names, origin.unit, on_globe=False)
    has_squared_holes = inner_key == "inner_radii_squared"
    balls = Balls(
        rows,
        None if squared else values,
        radii_squared=values if squared else None,
        labels=labels and [labels[ball] for ball in kept],
        inner_radii=None if has_squared_holes else holes or None,
        inner_radii_squared=holes if has_squared_holes else None,
        halfspaces=tuple(zip(*own, *walls.sides)) or None,
    )
    notes = []
    if origin.unit and not (options.unit and options.range_unit):
        notes.append(one_sided("ranges" if options.unit else "coordinates", origin.unit))
    origin = replace(origin, radius_columns=(size_key,), range_unit=options.range_unit, margin=options.margin)
    origin = replace(origin, inner_column=inner_key, inner_margin=options.inner_margin, notes=tuple(notes))
    origin = replace(origin, walls=(*(f"row {row + 1} of A" for row in range(len(own))), *walls.texts))
    origin = _noting_unused(origin, document, _KEYS_OF_BALLS)
    return _problem(balls, origin, "centers", notation, len(centers) - len(kept))


def _inner_sizes(document: dict[str, object], count: int) -> tuple[str | None, list[object]]:
    """The key of the inner radii or their squares, and one of those for each ball."""
    keys = [key for key in ("inner_radii", "inner_radii_squared") if document.get(key) is not None]
    if len(keys) > 1:
        raise InputError('there may be "inner_radii" or "inner_radii_squared", not both')
    if not keys:
        return None, []
    given = document[keys[0]]
    return keys[0], [given] * count if isinstance(given, str) else _array(given, f'"{keys[0]}"', count)


def _inner(value: object, notation: Notation, scale: fmpq, key: str) -> Number:
    size = fmpq(0) if value is None else _number(value, notation)
    if size < 0:
        raise InputError(f"{quoted(str(value))} is negative")
    return size * scale ** (1 + key.endswith("squared"))


def _halfspaces(value: object, dimension: int) -> tuple[list[list[object]], list[object]]:
    if value is None:
        return [], []
    if not isinstance(value, dict) or set(value) != {"a", "b"}:
        raise InputError('"halfspaces" must be an object with just "A" and "b", for Ax <= b')
    normals, bounds = _array(value["a"], '"A" of "halfspaces"'), _array(value["b"], '"b" of "halfspaces"')
    if len(normals) != len(bounds):
        raise InputError(f'in "halfspaces", "A" has {len(normals)} rows, but "b" has {len(bounds)} entries')
    for number, normal in enumerate(normals, 1):
        if len(_array(normal, f'row {number} of "A"')) != dimension:
            raise InputError(
                f"half-space {number} has {len(normal)} factors, but the centers have {dimension} coordinates"
            )
    return normals, bounds


def _sides(normals: list[list[object]], bounds: list[object], notation: Notation) -> list[Side]:
    sides = []
    for number, (normal, bound) in enumerate(zip(normals, bounds), 1):
        try:
            sides.append(Side(tuple(_number(value, notation) for value in normal), _number(bound, notation)))
            if not any(sides[-1].normal):
                raise InputError("its normal is zero")
        except InputError as error:
            raise InputError(f'half-space {number}, in "halfspaces": {error}') from None
    return sides


def _noting_unused(origin: Origin, document: dict[str, object], known: Collection[str]) -> Origin:
    keys = [key for key, value in document.items() if key not in known and value is not None]
    if not keys:
        return origin
    shown = ", ".join(map(quoted, keys[:12])) + (", ..." if len(keys) > 12 else "")
    note = f"these keys are passed over: {shown}; those that count are {', '.join(known)}"
    is_suspect = any(map(LIKE_A_CONSTRAINT.search, keys))
    return replace(origin, notes=(*origin.notes, note), unused=(note,) if is_suspect else ())


def _read_points(document: object, options: ReadOptions, origin: Origin) -> Problem:
    document = {"points": document} if isinstance(document, list) else document
    if not isinstance(document, dict) or "points" not in document:
        raise InputError('a set of points is an object with "points"')
    points = _centers(document["points"], "points", "point")
    notation = _notation(chain(*points), options)
    rows = []
    for number, point in enumerate(points, 1):
        try:
            rows.append([_number(value, notation) for value in point])
        except InputError as error:
            raise InputError(f"point {number}: {error}") from None
    origin = _noting_unused(origin, document, ("points", "labels"))
    return _problem(Balls(rows, [0] * len(rows), labels=_read_labels(document, len(rows))), origin, "points", notation)


def _problem(balls: Balls, origin: Origin, key: str, notation: Notation, skipped: int = 0) -> Problem:
    label_keys = () if balls.labels is None else ("labels",)
    origin = replace(origin, center_columns=(key,), label_columns=label_keys, decimal=notation.mark)
    return Problem(balls, origin, skipped=skipped)


def _centers(value: object, key: str, noun: str) -> list[list[object]]:
    centers = _array(value, f'"{key}"')
    if not centers:
        raise InputError(f"there are no {noun}s")
    for number, center in enumerate(centers, 1):
        name = f"{noun} {number}"
        count = len(_array(center, f"the center of {name}" if noun == "ball" else name))
        if not 1 <= count <= MAX_DIMENSION:
            raise InputError(f"{name} has {count:,} coordinates; the dimension must be 1 to {MAX_DIMENSION:,}")
        if count != len(centers[0]):
            raise InputError(f"the dimensions are mixed: {name} has {count} coordinates, {noun} 1 {len(centers[0])}")
    return centers


def _array(value: object, name: str, count: int | None = None) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{name} must be an array")
    if count is not None and len(value) != count:
        raise InputError(f"{name} has {len(value)} entries, but there are {count} centers")
    return value


def _notation(values: Iterable[object], options: ReadOptions) -> Notation:
    return Notation.of((value.strip() for value in values if isinstance(value, str)), options.decimal, usual=".")


def _number(value: object, notation: Notation) -> Number:
    if not isinstance(value, str):
        shown = "a nested value" if isinstance(value, list | dict) else json.dumps(value)
        raise InputError(f"{shown} is not a number")
    return notation.evaluate(value.strip())


def _read_labels(document: dict[str, object], count: int) -> list[str] | None:
    if document.get("labels") is None:
        return None
    labels = _array(document["labels"], '"labels"', count)
    if not all(isinstance(label, str | None) for label in labels):
        raise InputError('"labels" must hold strings or numbers')
    # JSON can spell half of a surrogate pair, which no output could encode.
    return [(label or "").strip().encode(errors="replace").decode() for label in labels]
