"""The sheets of an .xlsx file. It is a zip archive, and so may hold far more than its size suggests."""

import datetime
import os
import re
import tempfile
import warnings
import zipfile
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import IO, Any

from chebball._errors import InputError
from chebball._reading import limits
from chebball._reading.formats.transcript import UNSAVED, Transcript
from chebball._reading.options import ReadOptions
from chebball._reading.problem import fault, quoted

_OTHER_ARCHIVES = {
    "content.xml": "an OpenDocument file (.ods); save the table as .xlsx or CSV",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb); save the table as .xlsx or CSV",
    ".npy": "a NumPy archive (.npz); save the table with numpy.savetxt",
}


def read_sheets(name: str, file: IO[bytes], options: ReadOptions) -> Generator["Sheet", None, None]:
    """The sheet that the options name, or else each in turn, the visible ones first. Each lasts until the next."""
    allowance = _require_workbook(name, file)
    with _damage_reported(name):
        workbook, has_placeholders = _load(file, data_only=True), _has_placeholders(file)
    with closing(workbook):
        sheets = sorted(workbook.worksheets, key=lambda sheet: sheet.sheet_state != "visible")
        if options.sheet is not None:
            titles = ", ".join(quoted(sheet.title) for sheet in sheets[:12])
            sheets = [sheet for sheet in sheets if sheet.title.casefold().strip() == options.sheet.casefold().strip()]
            if not sheets:
                raise fault(name, None, f"no sheet is named {quoted(options.sheet)}; the sheets are {titles}")
        for sheet in sheets:
            with tempfile.TemporaryFile() as copy:
                yield Sheet(name, file, sheet, copy, allowance, options.decimal or ".", has_placeholders)


def _load(file: IO[bytes], *, data_only: bool) -> Any:
    import openpyxl

    return openpyxl.load_workbook(file, read_only=True, data_only=data_only, keep_links=False)


def _has_placeholders(file: IO[bytes]) -> bool:
    """A program that cannot calculate stores 0 for each formula, and asks the next one to calculate them all."""
    with zipfile.ZipFile(file) as archive:
        if not re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", archive.read("xl/workbook.xml")):
            return False
        for part in (part for part in archive.namelist() if "/worksheets/" in part):
            with archive.open(part) as text:
                before = b""
                while piece := text.read(2**20):
                    if re.search(rb"[<:]f[ >/]", before + piece):
                        return True
                    before = piece[-2:]
    return False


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


class Sheet(Transcript):
    """A cell that is shown as a date, a time or a duration is copied so, until its column is known to hold lengths."""

    def __init__(
        self, name: str, book: IO[bytes], cells: Any, copy: IO[bytes], max_bytes: int, decimal: str, doubt_zero: bool
    ) -> None:
        super().__init__(f"{name}, sheet {quoted(cells.title)}", copy, max_bytes, "xlsx", cells.title)
        self._book, self._cells, self._decimal = book, cells, decimal
        self._placeholders = (None, 0, datetime.time(), datetime.timedelta()) if doubt_zero else (None,)
        self._timed: set[int] = set()
        self._lengths: set[int] = set()
        with _damage_reported(name):
            self._copy()

    def store_numbers(self, places: Iterable[int]) -> bool:
        """Give these columns their stored values. Says whether that has changed any."""
        self._lengths = self._timed.intersection(places)
        if self._lengths:
            self.clear()
            self.durations -= self._lengths
            with _damage_reported(self.name):
                self._copy()
        return bool(self._lengths)

    def notes(self) -> list[str]:
        shown = "some lengths are shown as dates or times; their stored numbers are read, so check that they are meant"
        return [shown] if self._lengths else []

    def _undated(self, *, data_only: bool) -> Iterator[tuple[int, Sequence[object]]]:
        """The numbered rows once more, with stored numbers in place of dates, and perhaps formulas of values."""
        workbook = _load(self._book, data_only=data_only)
        workbook._date_formats = set()  # openpyxl has no other way to give the number behind a date
        workbook[self.sheet].reset_dimensions()
        yield from enumerate(workbook[self.sheet].iter_rows(values_only=True), 1)

    def _copy(self) -> None:
        from openpyxl.cell.read_only import EMPTY_CELL

        self._cells.reset_dimensions()  # some programs state them wrongly, and rows would be lost
        formulas, stored = self._undated(data_only=False), self._undated(data_only=True)
        visited = 0
        for number, row in enumerate(self._cells.iter_rows(), 1):
            if number > limits.MAX_SHEET_ROWS:
                raise fault(self.name, None, f"there are more than {limits.MAX_SHEET_ROWS:,} rows")
            values = [cell.value for cell in row]
            numbers = next(stored)[1] if self._lengths else ()
            doubtful = []
            for place, cell in enumerate(row):
                if cell.data_type in "de":  # a number beyond all dates is given as an error
                    values[place] = numbers[place] if place in self._lengths else self._as_time(place, cell)
                if cell is not EMPTY_CELL and cell.data_type in "nd" and cell.value in self._placeholders:
                    doubtful.append(place)
            written = next(cells for line, cells in formulas if line == number) if doubtful else ()
            for place in doubtful:
                if not isinstance(written[place], int | float | None):
                    values[place] = UNSAVED
            if values.count(None) < len(values):
                cells = ["" if value is None else _text(value, self._decimal) for value in values]
                while len(cells) > 1 and not cells[-1]:
                    cells.pop()
                self.add(number, cells)
            visited += len(values)
            if max(visited, self.line_count * self.width) > limits.MAX_SHEET_CELLS:
                cause = f"there are more than {limits.MAX_SHEET_CELLS:,} cells, with the empty ones between them"
                raise fault(self.name, None, cause)

    def _as_time(self, place: int, cell: Any) -> object:
        from openpyxl.styles.numbers import is_date_format

        if place not in self._timed and is_date_format(cell.number_format):
            self._timed.add(place)
        if isinstance(cell.value, datetime.timedelta):
            self.durations.add(place)
        return cell.value


def _text(value: object, decimal: str) -> str:
    """A number is the shortest decimal that gives the stored double, and so the one that was typed."""
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if isinstance(value, float):
        return repr(value).removesuffix(".0").replace(".", decimal)
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="milliseconds" if value.microsecond else "seconds").replace("T", " ")
    return str(value)
