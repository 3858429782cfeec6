"""Open a file of any kind as a table, unless it is a JSON problem."""

import csv
import io
import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from typing import IO, Any, Protocol, TypeAlias

from chebball._errors import InputError
from chebball._numbers.real import Real
from chebball._numbers.text.inputs import to_number, to_public
from chebball._reading.columns import Request
from chebball._reading.header import has_whole_header
from chebball._reading.json_problems import is_json
from chebball._reading.problem import fault
from chebball._reading.source import Source, open_bytes
from chebball._reading.tables import Table
from chebball._reading.transcript import Transcript


class DataFrame(Protocol):
    """A pandas DataFrame."""

    @property
    def index(self) -> Any: ...

    def to_csv(self, *arguments: Any, **options: Any) -> Any: ...


Readable: TypeAlias = str | os.PathLike[str] | DataFrame

_ZIP = b"PK\x03\x04", b"PK\x05\x06"


@contextmanager
def open_table(path: Readable, request: Request, max_bytes: int) -> Iterator[Table | Source]:
    """A source stands for a JSON problem."""
    options = request.options
    if not isinstance(path, str | bytes | os.PathLike):
        if not hasattr(path, "to_csv"):
            raise InputError(f"a file is given by its path, or as a pandas DataFrame, not as {type(path).__name__}")
        yield Table(_copy_frame(path, options.decimal or ".", max_bytes), request)
        return
    with open_bytes(path, max_bytes) as (name, file):
        if file.read(4) in _ZIP:
            from chebball._reading.spreadsheets import read_sheets

            with closing(read_sheets(name, file, options)) as sheets:
                yield _first_table(name, sheets, request)
            return
        source = Source(name, file, options.encoding)
        if options.sheet is not None:
            raise fault(name, None, "the file is no .xlsx workbook, so it has no sheet to choose")
        is_named_json = name.lower().endswith(".json") and source.opening().strip() and not request.grouping
        if is_json(source) or is_named_json:
            from chebball._reading.records import copy_records, has_records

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


def _has_more_digits(cell: object) -> bool:
    """Than its text shows."""
    return isinstance(cell, Real) or hasattr(cell, "_mpf_") or hasattr(cell, "free_symbols")


def _exact_text(cell: object, decimal: str) -> object:
    if not _has_more_digits(cell):
        return repr(float(cell)).replace(".", decimal) if isinstance(cell, float) else cell
    number = to_public(to_number(cell))
    text = number.closed_form() if isinstance(number, Real) else str(number)
    if text is None or "Root" in text:
        raise InputError(f"the DataFrame holds {cell}, which a table cannot write; give such numbers to chebball.Balls")
    return text


def _copy_frame(frame: Any, decimal: str, max_bytes: int) -> Transcript:
    """The table that the frame would save. An index that only counts the rows is left out."""
    for place, (_, cells) in enumerate(list(frame.items())):
        if cells.dtype == object and any(map(_has_more_digits, cells)):
            frame = frame.copy()
            frame.isetitem(place, [_exact_text(cell, decimal) for cell in cells])
    has_index = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    header, *rows = csv.reader(io.StringIO(frame.to_csv(index=has_index, decimal=decimal), newline=""))
    transcript = Transcript("the DataFrame", io.BytesIO(), max_bytes, "frame")
    transcript.header = [name.strip() for name in header]
    for line, cells in enumerate(filter(None, rows), 2):
        transcript.add(line, cells)
    return transcript
