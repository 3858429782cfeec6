"""Whatever is no text table, copied out as lines of CSV, so that one reader serves every kind of table."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import IO

from chebball._reading.formats.rows import PAUSE, Row, is_comment, split_line
from chebball._reading.formats.source import Source
from chebball._reading.problem import fault

UNSAVED = "a formula with no saved value"


class Transcript:
    """Each line keeps the number that it has in the original. The copy is in a temporary file.

    `has_lists` says that some record gave several rows. `durations` are the places of columns that hold seconds.
    """

    def __init__(self, name: str, file: IO[bytes], max_bytes: int, format: str, sheet: str | None = None) -> None:
        self.name, self.format, self.sheet = name, format, sheet
        self.encoding = "utf-8"
        self.header: list[str] | None = None
        self.line_count = self.width = self.size = 0
        self.is_live = self.has_lists = False
        self.durations: set[int] = set()
        self._file, self._max_bytes = file, max_bytes
        self._original: Callable[[bool], Iterable[Row]] = lambda live: ()

    def copy(self, source: Source, original: Callable[[bool], Iterable[Row]]) -> None:
        """`original` gives the rows that are in a text, and is told whether to follow its pipe."""
        self.encoding, self.is_live, self._original = source.encoding, source.is_live, original
        record = 0
        for row in original(False):
            self.add(row.line, row.cells, row.record)
            self.has_lists, record = self.has_lists or row.record == record, row.record

    def add(self, line: int, cells: Sequence[str], record: int = 0) -> None:
        """A row may be shorter than others."""
        self.size += self._file.write(f"{line} {record} {len(cells)} {self._text(cells)}\n".encode(errors="replace"))
        if self.size > self._max_bytes:
            raise fault(self.name, line, f"as a table, it is larger than {self._max_bytes // 2**20:,} MiB")
        self.line_count += 1
        self.width = max(self.width, len(cells))

    def notes(self) -> list[str]:
        return []

    def clear(self) -> None:
        self._file.truncate(self._file.seek(0))
        self.line_count = self.width = self.size = 0

    def lines(self) -> Iterator[tuple[int, str]]:
        return ((line, text) for line, _, text in self._stored())

    def rows(self, after: int, separator: str, markers: tuple[str, ...], live: bool = False) -> Iterator[Row]:
        for line, record, text in self._arriving() if live and self.is_live else self._stored():
            if not line:
                yield PAUSE
            elif line > after and any(cells := split_line(text, ",")):
                yield Row(line, cells, None, is_comment(text, markers), None, record)

    def _stored(self) -> Iterator[tuple[int, int, str]]:
        width = max(self.width, len(self.header or ()))
        self._file.seek(0)
        for stored in self._file:
            line, record, count, text = stored[:-1].decode().split(" ", 3)
            yield int(line), int(record), text + "," * (width - int(count))

    def _arriving(self) -> Iterator[tuple[int, int, str]]:
        for row in self._original(True):
            yield row.line, row.record, self._text(row.cells or [""]).encode(errors="replace").decode()

    def _text(self, cells: Sequence[str]) -> str:
        # A sheet has comments as its export would. Elsewhere a quote keeps a label such as #1 from starting one.
        first_is_text = self.sheet is None and not cells[0][:1].isalnum()
        return ",".join(_written(cell, quote=first_is_text and not place) for place, cell in enumerate(cells))


def _written(cell: str, *, quote: bool) -> str:
    if not cell.isprintable():
        cell = " ".join(cell.replace("\0", " ").splitlines())
    return '"' + cell.replace('"', '""') + '"' if quote or "," in cell or '"' in cell else cell
