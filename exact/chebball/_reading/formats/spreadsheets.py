"""The sheets of an .xlsx file. It is a zip archive, and so may hold far more than its size suggests."""

import datetime
import os
import tempfile
import warnings
import zipfile
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import IO, Any

from chebball._errors import InputError
from chebball._reading import limits
from chebball._reading.formats.transcript import Transcript
from chebball._reading.options import ReadOptions
from chebball._reading.problem import fault, quoted

_OTHER_ARCHIVES = {
    "content.xml": "an OpenDocument file (.ods); save the table as .xlsx or CSV",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb); save the table as .xlsx or CSV",
    ".npy": "a NumPy archive (.npz); save the table with numpy.savetxt",
}


def read_sheets(name: str, file: IO[bytes], options: ReadOptions) -> Generator[Transcript, None, None]:
    """The sheet that the options name, or else each in turn, the visible ones first. Each lasts until the next."""
    allowance = _require_workbook(name, file)
    import openpyxl

    with _damage_reported(name):
        workbook = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)

    def formulas(title: str) -> Iterator[tuple[int, Sequence[object]]]:
        sheet = openpyxl.load_workbook(file, read_only=True, keep_links=False)[title]
        sheet.reset_dimensions()
        yield from enumerate(sheet.iter_rows(values_only=True), 1)

    with closing(workbook):
        sheets = sorted(workbook.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        if options.sheet is not None:
            titles = ", ".join(quoted(sheet.title) for sheet in sheets[:12])
            sheets = [sheet for sheet in sheets if sheet.title.casefold().strip() == options.sheet.casefold().strip()]
            if not sheets:
                raise fault(name, None, f"no sheet is named {quoted(options.sheet)}; the sheets are {titles}")
        for sheet in sheets:
            with tempfile.TemporaryFile() as copy:
                transcript = Transcript(f"{name}, sheet {quoted(sheet.title)}", copy, allowance, "xlsx", sheet.title)
                with _damage_reported(name):
                    _copy_sheet(sheet, formulas(sheet.title), transcript, options.decimal or ".")
                yield transcript


def _require_workbook(name: str, file: IO[bytes]) -> int:
    """Judge the archive by its directory, past whose sizes nothing is unpacked. Gives what it may unpack to."""
    allowance = max(limits.ALWAYS_UNPACKED_BYTES, limits.MAX_UNPACKING_RATIO * file.seek(0, os.SEEK_END))
    allowance = min(allowance, limits.MAX_UNPACKED_BYTES)
    with _damage_reported(name), zipfile.ZipFile(file) as archive:
        sizes = [(member.filename, member.file_size) for member in archive.infolist()]
    if "xl/workbook.xml" not in dict(sizes):
        kinds = (kind for end, kind in _OTHER_ARCHIVES.items() if any(part.endswith(end) for part, _ in sizes))
        raise fault(name, None, f"the file is {next(kinds, 'a zip archive; unpack it, and give the table in it')}")
    held = sum(size for part, size in sizes if part.endswith((".xml", ".rels")) and "/worksheets/" not in part)
    for what, size, most in (
        ("the spreadsheet unpacks", sum(size for _, size in sizes), allowance),
        ("its texts and styles unpack", held, limits.MAX_SHEET_TEXT_BYTES),
    ):
        if size > most:
            cause = f"{what} to {size // 2**20:,} MiB, and the limit for this file is {most // 2**20:,} MiB"
            raise fault(name, None, f"{cause}; save the table as CSV")
    return allowance


@contextmanager
def _damage_reported(name: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # they are about styles and extensions, which are not read
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl each have many kinds
        cause = f"the file is a damaged spreadsheet or zip archive ({quoted(str(error))}); save the table as CSV"
        raise fault(name, None, cause) from None


def _copy_sheet(
    sheet: Any, formulas: Iterator[tuple[int, Sequence[object]]], transcript: Transcript, decimal: str
) -> None:
    """A formula that was saved without its value says so, and does not pass for an empty cell."""
    from openpyxl.cell.read_only import EMPTY_CELL

    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    visited = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        values = [cell.value for cell in row]
        unsaved = [
            k for k, cell in enumerate(row) if cell is not EMPTY_CELL and (cell.value, cell.data_type) == (None, "n")
        ]
        if unsaved:
            written = next(cells for line, cells in formulas if line == number)
            for place in (place for place in unsaved if written[place] is not None):
                values[place] = "a formula with no saved value"
        if number > limits.MAX_SHEET_ROWS:
            raise fault(transcript.name, None, f"there are more than {limits.MAX_SHEET_ROWS:,} rows")
        if values.count(None) < len(values):
            cells = ["" if value is None else _text(value, decimal) for value in values]
            while len(cells) > 1 and not cells[-1]:
                cells.pop()
            transcript.add(number, cells)
        visited += len(values)
        if max(visited, transcript.line_count * transcript.width) > limits.MAX_SHEET_CELLS:
            cause = f"there are more than {limits.MAX_SHEET_CELLS:,} cells, with the empty ones between them"
            raise fault(transcript.name, None, cause)


def _text(value: object, decimal: str) -> str:
    """A number is the shortest decimal that gives the stored double, and so the one that was typed."""
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(".", decimal)
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="milliseconds" if value.microsecond else "seconds").replace("T", " ")
    return str(value)
