"""Lines to rows of cells: separators, quotes and padding."""

import csv
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from chebball._numbers.arithmetic.rationals import Vector

_PADDING = " \t\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{IDEOGRAPHIC SPACE}\N{ZERO WIDTH SPACE}\f\v"
_SPACES = re.compile(r"[ \t]+")


class Anchor(NamedTuple):
    """A row of an anchors file."""

    name: str
    center: Vector


class Row(NamedTuple):
    """`defect` says why the cells cannot be trusted. `commented` rows start with a comment marker.

    `anchor` is the one that the row names, if an anchors file has it. `record` counts the JSON records or the matching
    lines, each of which may give several rows. `file` is set where several files are merged.
    """

    line: int
    cells: list[str]
    defect: str | None = None
    commented: bool = False
    anchor: Anchor | None = None
    record: int = 0
    file: str | None = None

    def at(self, places: Iterable[int]) -> tuple[str, ...]:
        """These cells. Those that a short row lacks are empty."""
        return tuple([self.cells[place] if place < len(self.cells) else "" for place in places])


PAUSE = Row(0, [])
"""Stands among the rows of an open pipe wherever nothing more has come so far. Among lines, it has the number 0."""


def is_comment(text: str, markers: tuple[str, ...]) -> bool:
    return text.lstrip(_PADDING).startswith(markers)


def split_line(text: str, separator: str) -> list[str]:
    """The cells of one line alone, whatever its quotes."""
    if '"' in text:
        try:
            return _split_quoted(iter([text]), separator)
        except csv.Error:
            text = text.replace('"', "")
    if separator == " ":
        return _SPACES.split(text.strip(_PADDING))
    return [cell.strip(_PADDING) for cell in text.split(separator)]


def split_rows(lines: Iterator[tuple[int, str]], separator: str, markers: tuple[str, ...]) -> Iterator[Row]:
    """The rows that are not blank. A quoted cell may run over several lines."""
    put_back: list[tuple[int, str]] = []

    def continued(first: str, taken: list[tuple[int, str]]) -> Iterator[str]:
        yield first
        while following := (put_back.pop() if put_back else next(lines, None)):
            taken.append(following)
            if not following[0]:  # a stray quote must not hold up a pipe
                return
            yield following[1]

    while current := (put_back.pop() if put_back else next(lines, None)):
        number, text = current
        if not number:
            yield PAUSE
            continue
        commented = is_comment(text, markers)
        if commented or '"' not in text:
            row = Row(number, split_line(text, separator), commented=commented)
        else:
            taken: list[tuple[int, str]] = []
            try:
                row = Row(number, _split_quoted(continued(text, taken), separator))
            except csv.Error:
                # A stray quote spoils its own row only.
                put_back.extend(reversed(taken))
                row = Row(number, split_line(text, separator), "a quoted cell does not end with a quote")
        if row.defect or any(row.cells):
            yield row


def _split_quoted(lines: Iterator[str], separator: str) -> list[str]:
    def unpadded(line: str) -> str:
        if separator == " ":
            return line.replace("\t", " ").strip(" ") + "\n"
        # The strict reader, which alone notices a lost quote, allows nothing between a quote and the separator.
        return re.sub(rf'"[^\S{re.escape(separator)}]++(?={re.escape(separator)}|$)', '"', line) + "\n"

    reader = csv.reader(map(unpadded, lines), delimiter=separator, skipinitialspace=True, strict=True)
    return [cell.strip(_PADDING) for cell in next(reader)]
