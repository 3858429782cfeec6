"""Open a file of any kind as a table, together with the file of its anchors."""

import io
import os
import re
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from pathlib import PurePath
from typing import IO, TYPE_CHECKING

from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector
from chebball._reading.columns.anchors import Anchors, Names
from chebball._reading.columns.header import has_whole_header
from chebball._reading.columns.headings import Heading
from chebball._reading.columns.roles import Request, find_radius, is_radius
from chebball._reading.columns.scales import unit_of_row
from chebball._reading.columns.tables import Table
from chebball._reading.formats.frames import copy_frame
from chebball._reading.formats.json_problems import is_json
from chebball._reading.formats.rows import Anchor, Row
from chebball._reading.formats.source import Source, is_pipe, open_bytes, rereadable
from chebball._reading.formats.transcript import Transcript
from chebball._reading.limits import MAX_PROBLEM_BYTES, MAX_TITLE_LINES
from chebball._reading.options import UNGROUPED, Grouping, Readable, ReadOptions
from chebball._reading.problem import fault, quoted

if TYPE_CHECKING:
    from chebball._reading.formats.feed import Feed
    from chebball._reading.formats.spreadsheets import Sheet

_ZIP = b"PK\x03\x04", b"PK\x05\x06"
_PATIENT_SECONDS = 2  # before a pipe that makes no log yet is mentioned


@contextmanager
def open_table(path: Readable, request: Request, max_bytes: int) -> Iterator[Table | Source]:
    """A source stands for a JSON problem."""
    options = request.options
    if not isinstance(path, str | bytes | os.PathLike):
        if not hasattr(path, "to_csv"):
            raise InputError(f"a file is given by its path, or as a pandas DataFrame, not as {type(path).__name__}")
        _require_no_pattern("the DataFrame", options)
        yield Table(copy_frame(path, options.decimal or ".", max_bytes), request)
        return
    with ExitStack() as stack:
        name, stream = stack.enter_context(open_bytes(path))
        feed = None
        if request.on_wait is not None and is_pipe(stream):
            from chebball._reading.formats.feed import Feed

            feed = Feed(name, stream.fileno())
            if (table := _live_log(name, feed, request, request.on_wait)) is not None:
                yield table
                return
        file = stack.enter_context(rereadable(name, stream, max_bytes, feed))
        if file.read(4) in _ZIP:
            from chebball._reading.formats.spreadsheets import read_sheets

            _require_no_pattern(name, options)
            yield _first_table(name, stack.enter_context(closing(read_sheets(name, file, options))), request)
        else:
            source = Source(name, file, options.encoding)
            yield _from_text(source, request, lambda: stack.enter_context(_temporary_file()), max_bytes)


def _require_no_pattern(name: str, options: ReadOptions) -> None:
    if options.has_pattern:
        raise fault(name, None, "it is a table already, and a pattern is for lines of text")


def _temporary_file() -> IO[bytes]:
    import tempfile

    return tempfile.TemporaryFile()


def _from_text(source: Source, request: Request, new_file: Callable[[], IO[bytes]], max_bytes: int) -> Table | Source:
    options = request.options
    if options.sheet is not None:
        raise fault(source.name, None, "the file is no .xlsx workbook, so it has no sheet to choose")
    if options.has_pattern:
        from chebball._reading.formats.patterns import Matches

        return Table(Matches(source, new_file(), max_bytes, options, _range_groups(request)), request)
    is_named_json = source.name.lower().endswith(".json") and source.opening().strip() and not request.grouping
    if not is_json(source) and not is_named_json:
        return Table(source, request)
    from chebball._reading.formats.records import copy_records, has_records

    if not has_records(source):
        return source
    transcript = Transcript(source.name, new_file(), max_bytes, "records")
    named = options.radius_column or options.radius_squared_column

    def is_range(key: str) -> bool:
        return request.radii and (is_radius(Heading.of(key)) if named is None else key.casefold() == named.casefold())

    copy_records(source, transcript, options.decimal or ".", is_range)
    return Table(transcript, request)


def _range_groups(request: Request) -> Sequence[int]:
    """The places of the groups of a pattern that make a match a row."""
    from chebball._reading.formats.patterns import compile_patterns

    headings = [Heading.of(name) for name in compile_patterns(request.options)[0].groupindex]
    if request.radii:
        with suppress(InputError):
            return find_radius(headings, request.options, set())[0]
    places = [place for place, heading in enumerate(headings) if heading.is_range or not request.radii]
    if request.anchors is not None:
        places += request.anchors.in_header(dict(enumerate(headings)))
    if not places:
        raise InputError("the pattern names no range; give it a group such as (?P<range>[0-9.]+)")
    return places


def _live_log(name: str, feed: "Feed", request: Request, on_wait: Callable[[str], None]) -> Table | None:
    """The table of a pipe, once its head shows a log with a row. None for a pipe that is to be read as a whole."""
    must_be_log = bool(request.grouping) or request.options.has_pattern
    if request.options.has_pattern:
        _range_groups(request)  # no line can mend its faults
    impatient_at, said = time.monotonic() + _PATIENT_SECONDS, None
    while not feed.is_full:
        feed.gather()
        if not feed.is_open or feed.head.startswith(b"PK\x03"):
            break
        try:
            source = Source(name, io.BytesIO(feed.head), request.options.encoding, feed)
            opened = _from_text(source, request, io.BytesIO, MAX_PROBLEM_BYTES)
        except InputError as error:
            if must_be_log and feed.head.count(b"\n") > MAX_TITLE_LINES:
                raise
            cause = str(error).partition(";")[0]
            if (must_be_log or request.anchors) and time.monotonic() > impatient_at and cause != said:
                on_wait(f"waiting for more lines, since so far: {error}")
                said = cause
            continue
        if isinstance(opened, Table) and opened.is_log and any(not row.defect for row in opened.rows()):
            return opened
        if isinstance(opened, Table) and not opened.is_log and opened.source is source and source.line_count > 2:
            break
    return None


def _first_table(name: str, sheets: Iterator["Sheet"], request: Request) -> Table:
    """The first sheet with a whole header and a row. If there is none, the fault of the longest says why."""
    refusal, longest = fault(name, None, "there are no balls: no sheet has a header and rows"), 0
    for sheet in sheets:
        try:
            table = Table(sheet, request, sheet.durations)
            if sheet.store_numbers((*table.layout.columns.numbers, *table.layout.columns.lengths)):
                table = Table(sheet, request, sheet.durations)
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
def open_all(
    paths: Sequence[Readable],
    options: ReadOptions,
    max_bytes: int,
    grouping: Grouping = UNGROUPED,
    on_wait: Callable[[str], None] | None = None,
) -> Iterator[list[Table | Source]]:
    """Open tables of balls, with their anchors if those have a file of their own."""
    anchors = None
    if options.anchors is not None:
        # The options about the coordinates go with them. The sheet is the log's, if the log can have one.
        has_sheet = _is_workbook(options.anchors) and not _is_workbook(paths[0])
        own = replace(options.spelling, center_columns=options.center_columns, unit=options.unit)
        own = replace(own, sheet=options.sheet if has_sheet else None, columns=options.anchors_columns)
        with advice_replaced("name its columns with --anchors-columns", "--columns", "--skip-lines"):
            anchors = _read_anchors(options.anchors, own)
        options = replace(options, sheet=None if has_sheet else options.sheet)
    request = Request(options, anchors, grouping, on_wait=on_wait)
    with ExitStack() as stack:
        opened = []
        for path in paths:
            its = request if len(paths) == 1 else request._replace(own_name=PurePath(str(path)).stem, on_wait=None)
            opened.append(stack.enter_context(open_table(path, its, max_bytes)))
        yield opened


@contextmanager
def advice_replaced(advice: str, *options: str) -> Iterator[None]:
    """For a second file, which these options do not reach. Advice is what follows the last semicolon."""
    try:
        yield
    except InputError as error:
        cause, _, given = str(error).rpartition("; ")
        if cause and not set(re.findall(r"--[a-z-]+", given)).isdisjoint(options):
            raise InputError(f"{cause}; {advice}") from None
        raise


def _is_workbook(path: object) -> bool:
    return isinstance(path, str | os.PathLike) and os.fsdecode(path).lower().endswith((".xlsx", ".xlsm"))


def _read_anchors(path: Readable, options: ReadOptions) -> Anchors:
    with open_table(path, Request(options, purpose="anchors"), MAX_PROBLEM_BYTES) as table:
        if isinstance(table, Source):
            raise fault(table.name, None, "anchors are a table or a list of records, with names and coordinates")
        layout = table.layout
        rows = [row for row, _ in layout.sound_rows(table.counted_rows())]
    origin, columns = layout.origin, layout.columns
    if not rows:
        raise fault(origin.name, None, "there are no anchors: the table has a header but no rows")
    centers = list(map(layout.center, rows))
    names, refusal = [], fault(origin.name, None, "no column holds the names of the anchors; add one, such as anchor")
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
