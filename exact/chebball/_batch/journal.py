"""Where a log's rows go: in the file's order, a whole row at a time, so that an interrupted run can resume."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from chebball._errors import InputError
from chebball._reporting.files import move_whole, unwritable, write_whole
from chebball._reporting.log_rows import Record, RowFormat


def side_files(path: Path) -> tuple[Path, Path]:
    """The rows of a run that has not yet replaced an older table, and the rows that finished ahead of their turn."""
    return path.with_name(path.name + ".partial"), path.with_name(path.name + ".ahead")


class InOrder:
    """Takes numbered lines in any order, and writes each when all before it have come."""

    def __init__(self, write: Callable[[str], None], first: int = 0, between: str = "") -> None:
        self._write, self._between = write, between
        self.written = first
        self.waiting: dict[int, str] = {}

    def add(self, index: int, line: str) -> None:
        self.waiting[index] = line
        while self.written in self.waiting:
            self._write((self._between if self.written else "") + self.waiting.pop(self.written))
            self.written += 1


class Journal:
    """An output file that grows as the run goes on. A table that was there is replaced only by a complete one."""

    def __init__(self, path: Path, row_format: RowFormat, *, resume: bool) -> None:
        self._final, self._format, self._resume = path, row_format, resume
        self._partial, self._ahead = side_files(path)
        is_beside = self._partial.exists() if resume else path.exists() and path.stat().st_size > 0
        self.path = self._partial if is_beside else path
        self._length = 0  # of the whole rows in the file, in bytes
        self._file: IO[bytes] | None = None

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self.path}: cannot resume: {cause}; to start again, leave out --resume")

    def kept_rows(self) -> Iterator[Record]:
        """The rows of the earlier run. A last line that was cut off is dropped."""
        if not self._resume or not self.path.exists():
            return
        header = self._format.header.encode()
        with open(self.path, "rb") as file:
            for number, line in enumerate(file, 1):
                is_header = number == 1 and bool(header)
                if number == 1 and not (
                    header.startswith(line) if is_header else line.startswith(b'{"group"'[: len(line)])
                ):
                    raise self.refusal("it is not a table of this kind")
                if not line.endswith(b"\n") or line == self._format.footer.encode():
                    return
                if not is_header:
                    try:
                        row = self._format.parse(line.decode())
                    except ValueError:
                        raise self.refusal(f"line {number} is damaged") from None
                    yield row
                self._length += len(line)

    def rows_ahead(self) -> dict[str, str]:
        """The lines that the earlier run finished ahead of their turn, by fingerprint."""
        if not self._resume:
            return {}
        try:
            lines = self._ahead.read_text("utf-8").splitlines(keepends=True)
            return {self._format.parse(line)["fingerprint"]: line for line in lines}
        except (OSError, ValueError):  # they only save time
            return {}

    def open(self) -> None:
        try:
            if not self._resume:
                self._partial.unlink(missing_ok=True)
                self._ahead.unlink(missing_ok=True)
            self._file = open(self.path, "ab", buffering=0)  # noqa: SIM115 (`close` ends it)
            self._file.truncate(self._length)
            if self.path != self._final and self._final.exists():
                shutil.copymode(self._final, self.path)
        except OSError as error:
            raise unwritable(self.path, error) from None
        if not self._length:
            self.write(self._format.header)

    def write(self, line: str) -> None:
        assert self._file is not None
        data = line.encode()
        try:
            done = 0
            while done < len(data):
                done += self._file.write(data[done:])
        except OSError as error:
            raise unwritable(self.path, error) from None
        self._length += len(data)

    def close(self, *, complete: bool, ahead: list[str]) -> None:
        assert self._file is not None
        with self._file as file:
            file.truncate(self._length)  # a full disk may have left half a row
            self.write(self._format.footer)
            os.fsync(file.fileno())
        if complete:
            self._ahead.unlink(missing_ok=True)
            if self.path != self._final:
                move_whole(self.path, self._final)
                self.path = self._final
        elif ahead:
            with suppress(InputError):
                write_whole(self._ahead, "".join(ahead))
