"""Logs: a table that holds many problems, one for each run of rows with the same value in one column."""

import os
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from chebball._balls import MAX_BALLS
from chebball._reading.json_problems import is_json
from chebball._reading.limits import MAX_LOG_BYTES
from chebball._reading.options import ReadOptions
from chebball._reading.problem import Problem, fault, quoted
from chebball._reading.rows import Row
from chebball._reading.source import open_source
from chebball._reading.tables import Layout, Table


@dataclass(frozen=True)
class Group:
    """The rows of one problem, still as text, so that the worker that solves it also does the parsing."""

    name: str
    rows: list[Row]
    layout: Layout

    def problem(self) -> Problem:
        return self.layout.problem(self.rows)


def _composed(name: str) -> str:
    """Unicode has two spellings of é, and they look the same."""
    return unicodedata.normalize("NFC", name)


class Log:
    """An open log. It holds one group at a time, and the names of those before it."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.origin = table.layout.origin
        # This first pass also meets any fault of the whole file, before the work starts.
        self.group_count = sum(1 for _ in self.groups())
        if not self.group_count:
            raise fault(self.origin.name, None, "there are no balls: the table has a header but no rows")

    def groups(self) -> Iterator[Group]:
        layout = self._table.layout
        place = layout.columns.group
        assert place is not None
        column = quoted(layout.columns.headings[place].text)
        first_lines: dict[str, int] = {}
        group: Group | None = None
        for row in self._table.rows():
            name = row.cells[place] if place < len(row.cells) and not row.commented else ""
            if not name:
                # The row may belong to the group above, which therefore cannot be answered without it.
                name = group.name if group else ""
                row = row._replace(defect=row.defect or f"column {column} is empty, so the row is in no group")
            if group is None or (name != group.name and _composed(name) != _composed(group.name)):
                if group is not None:
                    yield group
                group = Group(name, [], layout)
                if (first_line := first_lines.setdefault(_composed(name), row.line)) != row.line:
                    row = row._replace(
                        defect=f"the group {quoted(name)} comes back after other rows, so its answer from line "
                        f"{first_line} lacks these; sort the file by {column}"
                    )
            if len(group.rows) < MAX_BALLS:
                group.rows.append(row)
            else:
                group.rows[0] = group.rows[0]._replace(defect=f"the group has more than {MAX_BALLS:,} balls")
        if group is not None:
            yield group


@contextmanager
def open_log(path: str | os.PathLike[str], by: str, options: ReadOptions) -> Iterator[Log]:
    with open_source(path, options.encoding, MAX_LOG_BYTES) as source:
        if is_json(source):
            raise fault(source.name, None, "the file is JSON, which holds one problem; --by needs a table")
        yield Log(Table(source, options, by))
