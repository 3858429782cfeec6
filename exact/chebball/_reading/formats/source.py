"""Bytes to text: open a file or standard input, find its encoding, and read it as often as needed."""

import codecs
import os
import re
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import chain, dropwhile
from typing import IO, TYPE_CHECKING, Protocol

from chebball._errors import InputError
from chebball._reading.formats.rows import Row, split_rows
from chebball._reading.limits import MAX_LINE_LENGTH
from chebball._reading.problem import fault

if TYPE_CHECKING:
    from chebball._reading.formats.feed import Feed

_CHUNK = 2**18
_BOM = "\ufeff"
# The UTF-32 mark begins with the UTF-16 one, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_MATLAB = "MATLAB data (.mat); save the table as CSV, for example with writetable"
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or a zip archive; save the table as CSV",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook (.xls), or one with a password; save the table as .xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it, or pipe it to standard input through zcat",
    **dict.fromkeys(
        (b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf", b"Rar!\x1a", b"BZh91AY"), "compressed; unpack it"
    ),
    **dict.fromkeys((b"MATLAB 5.0 MAT-file", b"MATLAB 7.3 MAT-file"), _MATLAB),
    b"\x93NUMPY": "a NumPy array (.npy); save it with numpy.savetxt, or give it to chebball.Balls",
    b"\x89HDF": "HDF5 data; save the table as CSV",
    b"PAR1\x15": "a Parquet table; save it as CSV, or give its DataFrame to chebball.read",
    b"SQLite format 3\0": "an SQLite database; save the table as CSV",
    **dict.fromkeys((b"#ROSBAG V", b"\x89MCAP"), "a ROS bag; export the topic as CSV"),
    **dict.fromkeys((b"\x80\x04\x95", b"\x80\x05\x95"), "a Python pickle; save the table as CSV"),
    b"%PDF-": "a PDF document; copy the table into a text file",
}
FENCE = r"(?:```|~~~)[`~]*+ ?[A-Za-z]*+"  # around a table that was pasted from Markdown
_FENCE_LINE = re.compile(rf"^[ \t]*+{FENCE}[ \t]*+$", re.MULTILINE)
_AS_CP1252 = "chebball-cp1252"


def _as_cp1252(error: UnicodeError) -> tuple[str, int]:
    """The head of a pipe may be all ASCII, and so pass for UTF-8."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_AS_CP1252, _as_cp1252)


class Lines(Protocol):
    """The numbered lines of a table. `header` is there if the format sets it apart, and is then in no line.

    Of an open pipe they are those of its head. One pass that is `live` may go on from there.
    """

    name: str
    format: str
    encoding: str
    sheet: str | None
    header: list[str] | None
    line_count: int
    size: int
    is_live: bool
    has_lists: bool

    def lines(self) -> Iterator[tuple[int, str]]: ...

    def rows(self, after: int, separator: str, markers: tuple[str, ...], live: bool = False) -> Iterator[Row]: ...

    def notes(self) -> list[str]:
        """What was left out or assumed on the way to the lines."""


class Source:
    """A text that can be read more than once, one pass at a time, in little memory. `feed` is what follows it."""

    format, has_lists = "table", False
    sheet: str | None = None
    header: list[str] | None = None

    def __init__(self, name: str, file: IO[bytes], encoding: str | None, feed: "Feed | None" = None) -> None:
        self.name, self.is_live = name, feed is not None
        self._file, self._feed, self.size = file, feed, file.seek(0, os.SEEK_END)
        self.encoding, self.line_count = self._find_encoding(encoding)

    def lines(self, live: bool = False) -> Iterator[tuple[int, str]]:
        """Each line with its number, from 1, and without its end."""
        number = length = 0
        pieces: list[str] = []
        for chunk in self.chunks(live):
            if not chunk:
                yield 0, ""
            *ends, rest = chunk.split("\n")
            if length + len(ends[0] if ends else rest) > MAX_LINE_LENGTH:
                raise fault(self.name, number + 1, f"the line has more than {MAX_LINE_LENGTH:,} characters")
            for end in ends:
                number += 1
                # Files that were joined end to end have a byte-order mark at each joint.
                yield number, _unfenced("".join([*pieces, end]).lstrip(_BOM))
                pieces, length = [], 0
            pieces.append(rest)
            length += len(rest)
        last = "".join(pieces).lstrip(_BOM).rstrip("\x1a")  # DOS ends a file with Ctrl-Z
        if last and (live or not self.is_live):  # a head may end within a line
            yield number + 1, _unfenced(last)

    def rows(self, after: int, separator: str, markers: tuple[str, ...], live: bool = False) -> Iterator[Row]:
        return split_rows(dropwhile(lambda line: line[0] <= after, self.lines(live)), separator, markers)

    def notes(self) -> list[str]:
        return []

    def opening(self) -> str:
        return _unfenced(next(self.chunks(), "").lstrip(_BOM))

    def text(self) -> str:
        return _unfenced("".join(self.chunks()).lstrip(_BOM).rstrip("\x1a"))

    def chunks(self, live: bool = False) -> Iterator[str]:
        """The text in pieces, with every kind of line end turned into a line feed. An empty one is a pause."""
        late_errors = _AS_CP1252 if self.encoding == "utf-8" else "replace"
        return self._chunks(self.encoding, late_errors if live and self.is_live else "strict", live)

    def _chunks(self, encoding: str, errors: str = "strict", live: bool = False) -> Iterator[str]:
        decoder = codecs.getincrementaldecoder(encoding)(errors)
        self._file.seek(0)
        rest = self._feed.rest() if live and self._feed is not None else ()
        after_return = False  # a line ends at its carriage return, since a line feed may never follow
        for data in chain(iter(partial(self._file.read, _CHUNK), b""), rest):
            text = decoder.decode(data)
            if text:
                text, after_return = text.removeprefix("\n") if after_return else text, text.endswith("\r")
            if text or not data:
                yield text.replace("\r\n", "\n").replace("\r", "\n")
        if (live or not self.is_live) and (text := decoder.decode(b"", final=True)):
            yield text

    def _find_encoding(self, named: str | None) -> tuple[str, int]:
        """The first plausible encoding in which the whole file is text, and the number of lines."""
        self._file.seek(0)
        head = self._file.read(4096)
        for magic, kind in _NOT_TEXT.items():
            if head.startswith(magic):
                raise fault(self.name, None, f"the file is {kind}")
        if self.name.lower().endswith(".mat") and b"\0" in head:  # its oldest version has no mark
            raise fault(self.name, None, f"the file is {_MATLAB}")
        candidates = _plausible_encodings(head, named)
        for encoding in candidates:
            try:
                return encoding, self._count_lines(encoding)
            except UnicodeError:
                continue
        cause = f"the text is not {' or '.join(candidates)}; name its encoding with --encoding"
        raise fault(self.name, self._first_undecodable_line(candidates[-1]), cause)

    def _count_lines(self, encoding: str) -> int:
        count = 0
        for chunk in self._chunks(encoding):
            if "\0" in chunk:
                line = count + chunk.count("\n", 0, chunk.index("\0")) + 1
                raise fault(self.name, line, "a zero byte: the file is damaged, or is not text")
            count += chunk.count("\n")
        return count

    def _first_undecodable_line(self, encoding: str) -> int | None:
        line = 1
        try:
            for chunk in self._chunks(encoding, "replace"):
                before, found, _ = chunk.partition("\N{REPLACEMENT CHARACTER}")
                line += before.count("\n")
                if found:
                    return line
        except UnicodeError:  # some codecs cannot replace
            pass
        return None


def _unfenced(text: str) -> str:
    return _FENCE_LINE.sub("", text) if "```" in text or "~~~" in text else text


def _plausible_encodings(head: bytes, named: str | None) -> list[str]:
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return [encoding]
    if named is not None:
        try:
            "".encode(named)  # also refuses the codecs that are not for text, such as hex
        except (LookupError, ValueError):
            raise InputError(f"{named!r} is not a text encoding") from None
        if codecs.lookup(named).name not in ("utf-16", "utf-32"):  # these leave the byte order open
            return [codecs.lookup(named).name]
    # Digits and separators are ASCII, so in a wide encoding the zero bytes show the width and the byte order.
    mostly_zero = tuple(2 * head[offset::4].count(0) > len(head[offset::4]) for offset in range(4))
    wide = {
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
    }
    if mostly_zero in wide:
        return [wide[mostly_zero]]
    return ["utf-8", "cp1252"] if named is None else [named]


@contextmanager
def open_source(path: str | os.PathLike[str], encoding: str | None, max_bytes: int) -> Iterator[Source]:
    with open_bytes(path) as (name, stream), rereadable(name, stream, max_bytes) as file:
        yield Source(name, file, encoding)


@contextmanager
def open_bytes(path: str | os.PathLike[str]) -> Iterator[tuple[str, IO[bytes]]]:
    """A file with its name, or standard input for `-`."""
    name = "standard input" if path == "-" else os.fsdecode(path)
    if path == "-" and sys.stdin is None:
        raise fault(name, None, "it is closed")
    with ExitStack() as stack:
        with _failure_reported(name):
            stream = sys.stdin.buffer if path == "-" else stack.enter_context(open(path, "rb"))
        yield name, stream


def is_pipe(stream: IO[bytes]) -> bool:
    """Or a terminal or a serial port: whatever may make its reader wait."""
    try:
        return not stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except OSError:  # it is in memory
        return False


@contextmanager
def rereadable(name: str, stream: IO[bytes], max_bytes: int, feed: "Feed | None" = None) -> Iterator[IO[bytes]]:
    """The stream itself, or where it cannot be read twice from its start, a temporary copy of it or of its feed."""
    with ExitStack() as stack:
        with _failure_reported(name):
            file = stream
            if is_pipe(stream) or not stream.seekable() or stream.tell():
                import tempfile

                file = stack.enter_context(tempfile.SpooledTemporaryFile(max_size=4 * _CHUNK))
                while file.tell() <= max_bytes and (data := (feed or stream).read(_CHUNK)):
                    file.write(data)
            if file.seek(0, os.SEEK_END) > max_bytes:
                raise fault(name, None, f"the file is larger than {max_bytes // 2**30} GiB")
            file.seek(0)
        yield file


@contextmanager
def _failure_reported(name: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise fault(name, None, f"cannot be read: {error.strerror or error}") from None
