"""The row of one group, as CSV or as JSON, and the way back that resuming needs."""

import csv
import io
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from chebball._budget import LIMITS
from chebball._reporting.text import printable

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


def position_in(record: dict[str, Any]) -> list[str]:
    """The center, or on the globe the site. Empty if the row has neither."""
    return record["center"] or [record[name] for name in _SITE if record.get(name)]


def csv_line(cells: Sequence[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()


@dataclass(frozen=True)
class RowFormat:
    """Each row is one line."""

    as_json: bool
    dimension: int
    on_globe: bool = False
    allows_wrong: bool = False

    @property
    def _axes(self) -> list[str]:
        if self.on_globe:
            return list(_SITE)
        return list("xyz"[: self.dimension]) if self.dimension <= 3 else [f"x{k + 1}" for k in range(self.dimension)]

    @property
    def _names(self) -> list[str]:
        return [
            "group",
            "status",
            *self._axes,
            *(name for name in _AFTER_CENTER if self.allows_wrong or name not in _WRONG),
        ]

    @property
    def header(self) -> str:
        return "" if self.as_json else csv_line(self._names)

    def line(self, record: dict[str, Any]) -> str:
        if self.as_json:
            return json.dumps(record) + "\n"
        bounds = record["radius_squared"] or {}
        cells = record | dict(zip(self._axes, record["center"] or ()))
        cells["radius_squared"], cells["radius_squared_lower"] = bounds.get("upper"), bounds.get("lower")
        for places, labels in (_WRONG, ("conflict", "conflict_labels")):
            cells[places] = " ".join(map(str, record[places] or ()))
            cells[labels] = " | ".join(record[labels] or ())
        for name in _FREE_TEXT:
            cells[name] = inert(cells[name] or "")
        return csv_line([cells.get(name) or "" for name in self._names])

    def parse(self, line: str) -> dict[str, Any]:
        """The keys of a row that a run's summary and picture need. Raises ValueError if the line is not a row."""
        try:
            if self.as_json:
                row = json.loads(line)
            else:
                csv.field_size_limit(max(csv.field_size_limit(), len(line)))
                row = dict(zip(self._names, next(csv.reader([line])), strict=True))
                row["center"] = [row[axis] for axis in self._axes] if row["radius"] and not self.on_globe else None
                row["limit"] = next((limit for limit, text in LIMITS.items() if row["message"].startswith(text)), None)
            return {key: row[key] or None for key in (*_RESUMED, *(_SITE if self.on_globe else ()))}
        except (csv.Error, KeyError, TypeError, RecursionError) as error:
            raise ValueError(line) from error
