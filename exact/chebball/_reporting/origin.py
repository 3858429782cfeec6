"""Say how a file was read, so that a wrong column or encoding does not pass unseen."""

from collections.abc import Sequence
from typing import Any

from chebball._balls import exact
from chebball._numbers.text.decimals import exact_text
from chebball._reading.columns.headings import in_unit
from chebball._reading.options import DECIMAL_MARKS, SEPARATORS
from chebball._reading.problem import Origin, Problem, axis_letters
from chebball._reporting.text import Fields, abridged, counted

_FORMATS = {"json": "JSON", "records": "JSON records", "pattern": "by a pattern"}
_NAMES = {
    "separator": {character: name for name, character in SEPARATORS.items()},
    "decimal": {character: name for name, character in DECIMAL_MARKS.items()},
}


def axis_names(problem: Problem) -> Sequence[str]:
    """Those of the answer's coordinates: the file's own, where it has one for each."""
    origin = problem.origin
    return (
        axis_letters(problem.balls.dimension)
        if origin.format == "json"
        else in_unit(origin.center_columns, origin.unit)
    )


def origin_json(origin: Origin) -> dict[str, Any]:
    return {
        "format": origin.format,
        "encoding": origin.encoding,
        "separator": origin.separator and _NAMES["separator"].get(origin.separator, origin.separator),
        "decimal": origin.decimal and _NAMES["decimal"][origin.decimal],
        "center_columns": list(origin.center_columns),
        "radius_column": ", ".join(origin.radius_columns) or None,
        "label_columns": list(origin.label_columns),
        "unit": origin.unit,
        "margin": None if origin.margin is None else exact_text(origin.margin),
        "range_unit": origin.range_unit,
        "anchors": origin.anchors,
        "sheet": origin.sheet,
        "inner_radius_column": origin.inner_column,
        "inner_margin": None if origin.inner_margin is None else exact_text(origin.inner_margin),
        "margin_column": origin.margin_column,
        "halfspaces": list(origin.walls),
        "notes": list(origin.notes),
    }


def origin_fields(origin: Origin, contents: str) -> Fields:
    described = origin_json(origin)
    spelling = ["spreadsheet" if origin.format == "xlsx" else origin.encoding]
    if origin.format in _FORMATS:
        spelling.append(_FORMATS[origin.format])
    if origin.separator not in (None, ","):
        spelling.append(f"separated by {described['separator']}")
    if origin.decimal == ",":
        spelling.append("decimal comma")
    columns = [f"center {abridged(origin.center_columns)}" + (f" from {origin.anchors}" if origin.anchors else "")]
    if origin.radius_columns:
        margins = " + ".join(filter(None, (origin.margin_column, described["margin"] if origin.margin else None)))
        columns.append(f"radius {abridged(origin.radius_columns)}" + (f" with the margin {margins}" if margins else ""))
    if origin.inner_column or origin.inner_margin is not None:
        less = f" less {described['inner_margin']}" if origin.inner_margin else ""
        columns.append(f"inner radius {origin.inner_column or abridged(origin.radius_columns)}{less}")
    if origin.label_columns:
        columns.append(f"labels {abridged(name or '(unnamed)' for name in origin.label_columns)}")
    is_converted = origin.range_unit not in (None, origin.unit)
    return [
        ("read", f"{contents} from {origin.name} ({', '.join(spelling)})"),
        ("keys" if origin.format == "json" else "columns", "; ".join(columns)),
        ("half-spaces", abridged(f"({number}) {wall}" for number, wall in enumerate(origin.walls, 1)) or None),
        ("unit", f"{origin.unit}, with the ranges converted from {origin.range_unit}" if is_converted else None),
        *(("note", note) for note in origin.notes),
    ]


def problem_fields(problem: Problem) -> Fields:
    balls, origin = problem.balls, problem.origin
    where = "on the globe" if origin.on_globe else f"in {counted(balls.dimension, 'dimension')}"
    counts = {"hole": len(exact(balls).holes), "half-space": len(exact(balls).halfspaces)}
    parts = [counted(len(balls), "ball" if origin.radius_columns else "point")]
    *first, last = parts + [counted(count, name) for name, count in counts.items() if count]
    contents = f"{', '.join(first)} and {last}" if first else last
    return origin_fields(origin, f"{contents} {where}")
