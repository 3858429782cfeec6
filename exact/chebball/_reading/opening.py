"""Open a table of balls, together with the file of its anchors."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector
from chebball._reading.anchors import Anchors, Names
from chebball._reading.columns import Request
from chebball._reading.formats import Readable, open_table
from chebball._reading.limits import MAX_PROBLEM_BYTES
from chebball._reading.options import UNGROUPED, Grouping, ReadOptions
from chebball._reading.problem import fault, quoted
from chebball._reading.rows import Anchor, Row
from chebball._reading.scales import unit_of_row
from chebball._reading.source import Source
from chebball._reading.tables import Table


@contextmanager
def open_balls(
    path: Readable, options: ReadOptions, max_bytes: int, grouping: Grouping = UNGROUPED
) -> Iterator[Table | Source]:
    """Open a table of balls, with its anchors if they have a file of their own. A source stands for a JSON problem."""
    anchors = None
    if options.anchors is not None:
        # The options about the coordinates go with them. The sheet is the log's, if the log can have one.
        has_sheet = _is_workbook(options.anchors) and not _is_workbook(path)
        shared = ReadOptions(encoding=options.encoding, decimal=options.decimal, comment=options.comment)
        own = replace(shared, center_columns=options.center_columns, unit=options.unit)
        anchors = _read_anchors(options.anchors, replace(own, sheet=options.sheet if has_sheet else None))
        options = replace(options, sheet=None if has_sheet else options.sheet)
    with open_table(path, Request(options, anchors, grouping), max_bytes) as opened:
        yield opened


def _is_workbook(path: object) -> bool:
    return isinstance(path, str | os.PathLike) and os.fsdecode(path).lower().endswith((".xlsx", ".xlsm"))


def _read_anchors(path: Readable, options: ReadOptions) -> Anchors:
    with open_table(path, Request(options, radii=False, of_anchors=True), MAX_PROBLEM_BYTES) as table:
        if isinstance(table, Source):
            raise fault(table.name, None, "anchors are a table or a list of records, with names and coordinates")
        layout = table.layout
        rows = [row for row, _ in layout.sound_rows(table.counted_rows())]
    origin, columns = layout.origin, layout.columns
    if not rows:
        raise fault(origin.name, None, "there are no anchors: the table has a header but no rows")
    centers = list(map(layout.center, rows))
    names, refusal = [], fault(origin.name, None, "no column holds the names of the anchors")
    # Row numbers are names only where there are no others.
    places = [place for place in columns.labels if not columns.headings[place].is_unnamed] or columns.labels
    for place in reversed(places):
        try:
            names.append(Names(columns.headings[place], _by_name(origin.name, zip(rows, centers), place)))
        except InputError as error:
            if columns.headings[place].names_anchors:
                raise
            refusal = error
    if not names:
        raise refusal
    unit = origin.unit or unit_of_row(columns, rows[0].cells)
    return Anchors(replace(origin, unit=unit), tuple(reversed(names)))


def _by_name(file: str, rows: Iterable[tuple[Row, Vector]], place: int) -> dict[str, Anchor]:
    anchors: dict[str, Anchor] = {}
    for row, center in rows:
        anchor = Anchor(row.cells[place], center)
        if anchor.name and anchors.setdefault(anchor.name, anchor) != anchor:
            raise fault(file, row.line, f"the anchor {quoted(anchor.name)} is there twice, at different places")
    return anchors
