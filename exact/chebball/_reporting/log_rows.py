"""The row of one group, as CSV, JSON or GeoJSON, and the way back that resuming needs."""

import csv
import io
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, TypeAlias

from chebball._budget import LIMITS
from chebball._reading.problem import Origin
from chebball._reporting.text import printable

Record: TypeAlias = dict[str, Any]
"""A group's JSON object."""
Form: TypeAlias = Literal["csv", "json", "geojson"]

_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
_SITE = ("latitude", "longitude", "height")
_WRONG = ("wrong_balls", "wrong_labels")
_AFTER_CENTER = (
    "radius",
    "radius_squared",
    "radius_squared_lower",
    *_WRONG,
    "conflict",
    "conflict_labels",
    "least_margin",
    "check",
    "certificate",
    "message",
    "fingerprint",
)
_RESUMED = (
    *("group", "status", "center", "radius", "limit", "least_margin"),
    *("check", "certificate", "message", "fingerprint"),
)
_FREE_TEXT = ("group", "wrong_labels", "conflict_labels", "message")


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula and no terminal for a command."""
    # A spreadsheet that splits at semicolons starts a new cell after each.
    text = re.sub(r";(?=[ \"]*[=+@-])", ";'", printable(text))
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not _NEGATIVE_NUMBER.fullmatch(text)
    return "'" + text if is_formula else text


def position_in(record: Record) -> list[str]:
    """The center, or on the globe the site. Empty if the row has neither."""
    return record["center"] or [record[name] for name in _SITE if record.get(name)]


def csv_line(cells: Sequence[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()


def answer_axes(origin: Origin) -> tuple[str, ...]:
    dimension = len(origin.center_columns)
    if origin.on_globe:
        return _SITE
    return tuple("xyz"[:dimension]) if dimension <= 3 else tuple(f"x{k + 1}" for k in range(dimension))


@dataclass(frozen=True)
class RowFormat:
    """Each row is one line. All but the first start with `between`."""

    form: Form
    axes: tuple[str, ...]
    allows_wrong: bool = False

    @cached_property
    def _names(self) -> list[str]:
        after = (name for name in _AFTER_CENTER if self.allows_wrong or name not in _WRONG)
        return ["group", "status", *self.axes, *after]

    @property
    def header(self) -> str:
        return {"csv": csv_line(self._names), "geojson": '{"type": "FeatureCollection", "features": [\n'}.get(
            self.form, ""
        )

    @property
    def between(self) -> str:
        return "," if self.form == "geojson" else ""

    @property
    def footer(self) -> str:
        return "]}\n" if self.form == "geojson" else ""

    def line(self, record: Record) -> str:
        if self.form != "csv":
            return json.dumps(_feature(record) if self.form == "geojson" else record) + "\n"
        bounds = record["radius_squared"] or {}
        cells = record | dict(zip(self.axes, record["center"] or ()))
        cells["radius_squared"], cells["radius_squared_lower"] = bounds.get("upper"), bounds.get("lower")
        for places, labels in (_WRONG, ("conflict", "conflict_labels")):
            cells[places] = " ".join(map(str, record[places] or ()))
            cells[labels] = " | ".join(record[labels] or ())
        for name in _FREE_TEXT:
            cells[name] = inert(cells[name] or "")
        return csv_line([cells.get(name) or "" for name in self._names])

    def parse(self, line: str) -> Record:
        """The keys of a row that a run's summary and picture need. Raises ValueError if the line is not a row."""
        try:
            if self.form == "csv":
                csv.field_size_limit(max(csv.field_size_limit(), len(line)))
                row: Record = dict(zip(self._names, next(csv.reader([line])), strict=True))
                row["center"] = [row[axis] for axis in self.axes if row[axis]]
                row["limit"] = next((limit for limit, text in LIMITS.items() if row["message"].startswith(text)), None)
            else:
                row = json.loads(line.removeprefix(self.between))
                row = row["properties"] if self.form == "geojson" else row
                row["center"] = position_in(row)
            return {key: row[key] or None for key in _RESUMED}
        except (csv.Error, KeyError, TypeError, RecursionError) as error:
            raise ValueError(line) from error


def _feature(record: Record) -> dict[str, object]:
    """A double keeps every digit of a printed position. GeoJSON has the longitude first."""
    site = [float(record[name]) for name in ("longitude", "latitude", "height") if record[name] is not None]
    return {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": site} if site else None,
        "properties": record,
    }
