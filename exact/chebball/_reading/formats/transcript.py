"""A sheet, JSON records or a DataFrame, copied out as lines of CSV, so that one reader serves every kind of table."""

from collections.abc import Iterator, Sequence
from typing import IO

from chebball._reading.problem import fault


class Transcript:
    """Each line keeps the number that it has in the original. The copy is in a temporary file."""

    def __init__(self, name: str, file: IO[bytes], max_bytes: int, format: str, sheet: str | None = None) -> None:
        self.name, self.format, self.sheet = name, format, sheet
        self.encoding = "utf-8"
        self.header: list[str] | None = None
        self.line_count = self.width = 0
        self._file, self._max_bytes, self._size = file, max_bytes, 0

    def add(self, line: int, cells: Sequence[str]) -> None:
        """A row may be shorter than others."""
        # A sheet has comments as its export would. Elsewhere a quote keeps a label such as #1 from starting one.
        first_is_text = self.sheet is None and not cells[0][:1].isalnum()
        text = ",".join(_written(cell, quote=first_is_text and not place) for place, cell in enumerate(cells))
        self._size += self._file.write(f"{line} {len(cells)} {text}\n".encode(errors="replace"))
        if self._size > self._max_bytes:
            raise fault(self.name, line, f"as a table, it is larger than {self._max_bytes // 2**20:,} MiB")
        self.line_count += 1
        self.width = max(self.width, len(cells))

    def lines(self) -> Iterator[tuple[int, str]]:
        width = max(self.width, len(self.header or ()))
        self._file.seek(0)
        for stored in self._file:
            line, count, text = stored[:-1].decode().split(" ", 2)
            yield int(line), text + "," * (width - int(count))


def _written(cell: str, *, quote: bool) -> str:
    if not cell.isprintable():
        cell = " ".join(cell.replace("\0", " ").splitlines())
    return '"' + cell.replace('"', '""') + '"' if quote or "," in cell or '"' in cell else cell
