"""Open a file of any kind as a table, together with the file of its anchors."""

import os
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from dataclasses import replace
from typing import IO, TypeAlias

from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector
from chebball._reading.columns.anchors import Anchors, Names
from chebball._reading.columns.header import has_whole_header
from chebball._reading.columns.roles import Request
from chebball._reading.columns.scales import unit_of_row
from chebball._reading.columns.tables import Table
from chebball._reading.formats.frames import DataFrame, copy_frame
from chebball._reading.formats.json_problems import is_json
from chebball._reading.formats.rows import Anchor, Row
from chebball._reading.formats.source import Source, open_bytes
from chebball._reading.formats.transcript import Transcript
from chebball._reading.limits import MAX_PROBLEM_BYTES
from chebball._reading.options import UNGROUPED, Grouping, ReadOptions
from chebball._reading.problem import fault, quoted

Readable: TypeAlias = str | os.PathLike[str] | DataFrame

_ZIP = b"PK\x03\x04", b"PK\x05\x06"


@contextmanager
def open_table(path: Readable, request: Request, max_bytes: int) -> Iterator[Table | Source]:
    """A source stands for a JSON problem."""
    options = request.options
    if not isinstance(path, str | bytes | os.PathLike):
        if not hasattr(path, "to_csv"):
            raise InputError(f"a file is given by its path, or as a pandas DataFrame, not as {type(path).__name__}")
        yield Table(copy_frame(path, options.decimal or ".", max_bytes), request)
        return
    with open_bytes(path, max_bytes) as (name, file):
        if file.read(4) in _ZIP:
            from chebball._reading.formats.spreadsheets import read_sheets

            with closing(read_sheets(name, file, options)) as sheets:
                yield _first_table(name, sheets, request)
            return
        source = Source(name, file, options.encoding)
        if options.sheet is not None:
            raise fault(name, None, "the file is no .xlsx workbook, so it has no sheet to choose")
        is_named_json = name.lower().endswith(".json") and source.opening().strip() and not request.grouping
        if is_json(source) or is_named_json:
            from chebball._reading.formats.records import copy_records, has_records

            if not has_records(source):
                yield source
                return
            with _temporary_file() as copy:
                transcript = Transcript(name, copy, max_bytes, "records")
                copy_records(source, transcript, options.decimal or ".")
                yield Table(transcript, request)
        else:
            yield Table(source, request)


def _temporary_file() -> AbstractContextManager[IO[bytes]]:
    import tempfile

    return tempfile.TemporaryFile()


def _first_table(name: str, sheets: Iterator[Transcript], request: Request) -> Table:
    """The first sheet with a whole header and a row. If there is none, the fault of the longest says why."""
    refusal, longest = fault(name, None, "there are no balls: no sheet has a header and rows"), 0
    for sheet in sheets:
        try:
            table = Table(sheet, request)
        except InputError as error:
            # A table that is merely unclear must not give way to another in silence.
            if has_whole_header(sheet, request):
                raise
            if sheet.line_count > longest:
                refusal, longest = error, sheet.line_count
            continue
        if next(table.rows(), None):
            return table
    raise refusal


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
