"""Lines that are no table: each match of a regular expression is a row, and its named groups are the columns."""

import re
from collections.abc import Iterator, Sequence
from typing import IO

from chebball._errors import InputError
from chebball._reading.formats.rows import PAUSE, Row, is_comment
from chebball._reading.formats.source import Source
from chebball._reading.formats.transcript import Transcript
from chebball._reading.options import DEVICES, ReadOptions
from chebball._reading.problem import fault

_COLOURS = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")  # the capture of a terminal has its escape codes


def compile_patterns(options: ReadOptions) -> list[re.Pattern[str]]:
    """Those of a device all have the same groups."""
    if options.device is not None:
        return list(map(re.compile, DEVICES[options.device]))
    try:
        # Most other languages name a group without the P.
        return [re.compile(re.sub(r"(?<!\\)\(\?<(?=\w)", "(?P<", str(options.pattern)))]
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError(f"the pattern is no regular expression: {error}") from None


class Matches(Transcript):
    """`passed_over` counts the lines that gave no range in the latest pass over the text, other than blank ones.

    A match in which no group of `ranges` takes part is no row. It gives its cells to the matches after it in its line,
    as a time at the start of the line should.
    """

    def __init__(
        self, source: Source, file: IO[bytes], max_bytes: int, options: ReadOptions, ranges: Sequence[int]
    ) -> None:
        super().__init__(source.name, file, max_bytes, "pattern")
        self._source, self._options, self._ranges = source, options, ranges
        self._patterns = compile_patterns(options)
        self.header = list(self._patterns[0].groupindex)
        self.passed_over = self._first_passed_over = 0
        self.copy(source, self._matching)
        if not self.line_count:
            what = "the pattern" if options.device is None else f"the output of a {options.device}"
            raise fault(source.name, None, f"no line matches {what}; lines that were tried: {self.passed_over:,}")

    def notes(self) -> list[str]:
        count, first = self.passed_over, self._first_passed_over
        return [f"lines without a match are passed over: {count:,}, the first of them line {first}"] if count else []

    def _matching(self, live: bool) -> Iterator[Row]:
        self.passed_over = self._first_passed_over = record = 0
        for line, text in self._source.lines(live):
            if not line:
                yield PAUSE
            elif line > self._options.skip_lines and text.strip():
                rows = list(self._cells_in(_COLOURS.sub("", text).rstrip()))
                record += bool(rows)
                yield from (Row(line, cells, record=record) for cells in rows)
                if not rows:
                    self.passed_over, self._first_passed_over = self.passed_over + 1, self._first_passed_over or line

    def _cells_in(self, text: str) -> Iterator[list[str]]:
        matches = [match for pattern in self._patterns for match in pattern.finditer(text)]
        if matches and is_comment(text, self._options.comment_markers) and text[: matches[0].start()].strip():
            return  # a comment, unless the pattern takes its marker in
        shared = [""] * len(self.header or ())
        for match in matches:
            groups = list(match.groupdict().values())
            cells = [before if group is None else group.strip() for group, before in zip(groups, shared)]
            if any(groups[place] is not None for place in self._ranges):
                yield cells
            else:
                shared = cells
