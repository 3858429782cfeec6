"""Say how a file was read, so that a wrong column or encoding does not pass unseen."""

from typing import Any

from chebball._numbers.decimals import exact_text
from chebball._reading.options import DECIMAL_MARKS, SEPARATORS
from chebball._reading.problem import Origin, Problem
from chebball._reporting.text import Fields, abridged, counted

_NAMES = {
    "separator": {character: name for name, character in SEPARATORS.items()},
    "decimal": {character: name for name, character in DECIMAL_MARKS.items()},
}


def origin_json(origin: Origin) -> dict[str, Any]:
    return {
        "format": origin.format,
        "encoding": origin.encoding,
        "separator": origin.separator and _NAMES["separator"].get(origin.separator, origin.separator),
        "decimal": origin.decimal and _NAMES["decimal"][origin.decimal],
        "center_columns": list(origin.center_columns),
        "radius_column": origin.radius_column,
        "label_columns": list(origin.label_columns),
        "unit": origin.unit,
        "margin": None if origin.margin is None else exact_text(origin.margin),
    }


def origin_fields(origin: Origin, contents: str) -> Fields:
    described = origin_json(origin)
    spelling = [origin.encoding]
    if origin.format == "json":
        spelling.append("JSON")
    elif origin.separator != ",":
        spelling.append(f"separated by {described['separator']}")
    if origin.decimal == ",":
        spelling.append("decimal comma")
    radius = origin.radius_column + (f" with the margin {described['margin']}" if origin.margin else "")
    columns = f"center {abridged(origin.center_columns)}; radius {radius}"
    if origin.label_columns:
        columns += f"; labels {abridged(name or '(unnamed)' for name in origin.label_columns)}"
    return [
        ("read", f"{contents} from {origin.name} ({', '.join(spelling)})"),
        ("keys" if origin.format == "json" else "columns", columns),
    ]


def problem_fields(problem: Problem) -> Fields:
    balls = problem.balls
    return origin_fields(problem.origin, f"{counted(len(balls), 'ball')} in {counted(balls.dimension, 'dimension')}")
