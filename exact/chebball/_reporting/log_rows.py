"""The row of one group, as CSV, JSON or GeoJSON, and the way back that resuming needs."""

import csv
import io
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any, Literal, TypeAlias

from chebball._budget import LIMITS
from chebball._reading.problem import Origin, axis_letters
from chebball._reporting.text import printable

Record: TypeAlias = dict[str, Any]
"""A group's JSON object."""
Form: TypeAlias = Literal["csv", "json", "geojson"]

_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
_SITE = ("latitude", "longitude", "height")
_WRONG = ("wrong_balls", "wrong_labels")
_BALL = ("radius", "radius_squared", "radius_squared_lower")
_LAST = ("least_margin", "check", "certificate", "message", "fingerprint")
_RESUMED = ("group", "status", "limit", *_LAST)
_FREE_TEXT = ("group", "wrong_labels", "conflict_labels", "message")


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula and no terminal for a command."""
    # A spreadsheet that splits at semicolons starts a new cell after each.
    text = re.sub(r";(?=[ \"]*[=+@-])", ";'", printable(text))
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not _NEGATIVE_NUMBER.fullmatch(text)
    return "'" + text if is_formula else text


def position_in(record: Record) -> list[str]:
    """The center, or on the globe the site. Empty if the row has neither."""
    return record.get("center") or [record[name] for name in _SITE if record.get(name)]


def csv_line(cells: Sequence[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()


def ball_columns(origin: Origin, wrong: int) -> tuple[str, ...]:
    axes = _SITE if origin.on_globe else axis_letters(len(origin.center_columns))
    return (*axes, *_BALL, *(_WRONG if wrong else ()))


def extent_columns(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(f"{name}_{end}" for name in names for end in ("min", "max"))


@dataclass(frozen=True)
class RowFormat:
    """Each row is one line. All but the first start with `between`.

    `answer` names the CSV columns of a ball or of an extent. Only a log with half-spaces has a column for them.
    """

    form: Form
    answer: tuple[str, ...]
    has_halfspaces: bool

    @cached_property
    def _axes(self) -> tuple[str, ...]:
        return self.answer[: self.answer.index("radius")] if "radius" in self.answer else ()

    @cached_property
    def _names(self) -> list[str]:
        conflict = "conflict", "conflict_labels", *(["conflict_halfspaces"] if self.has_halfspaces else [])
        return ["group", "status", *self.answer, *conflict, *_LAST]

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
        bounds = record.get("radius_squared") or {}
        cells = record | dict(zip(self._axes, record.get("center") or ()))
        cells["radius_squared"], cells["radius_squared_lower"] = bounds.get("upper"), bounds.get("lower")
        outer_ends = ((each["least"]["lower"], each["greatest"]["upper"]) for each in record.get("extents") or ())
        cells |= zip(self.answer, chain.from_iterable(outer_ends))
        for name in ("wrong_balls", "conflict", "conflict_halfspaces"):
            cells[name] = " ".join(map(str, record.get(name) or ()))
        for name in ("wrong_labels", "conflict_labels"):
            cells[name] = " | ".join(record.get(name) or ())
        for name in _FREE_TEXT:
            cells[name] = inert(cells[name] or "")
        return csv_line([cells.get(name) or "" for name in self._names])

    def parse(self, line: str) -> Record:
        """The keys of a row that a run's summary and picture need. Raises ValueError if the line is not a row."""
        try:
            if self.form == "csv":
                csv.field_size_limit(max(csv.field_size_limit(), len(line)))
                row: Record = dict(zip(self._names, next(csv.reader([line])), strict=True))
                row["center"] = [row[axis] for axis in self._axes if row[axis]]
                row["limit"] = next((limit for limit, text in LIMITS.items() if row["message"].startswith(text)), None)
            else:
                row = json.loads(line.removeprefix(self.between))
                row = row["properties"] if self.form == "geojson" else row
                row["center"] = position_in(row)
            kept = (*_RESUMED, "center", "radius") if self._axes else _RESUMED
            return {key: row[key] or None for key in kept}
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
