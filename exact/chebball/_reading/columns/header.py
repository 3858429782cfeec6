"""Find the header of a table below its title and comments, and the separator that it uses."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from chebball._errors import InputError
from chebball._numbers.text.expressions import has_function_or_power
from chebball._reading.columns.roles import Request, count_roles, has_plain_names
from chebball._reading.formats.cells import looks_like_number
from chebball._reading.formats.degrees import looks_like_degrees
from chebball._reading.formats.rows import split_line
from chebball._reading.formats.source import Lines
from chebball._reading.limits import MAX_TITLE_LINES
from chebball._reading.options import SEPARATORS
from chebball._reading.problem import fault

_EXCEL_SEPARATOR = re.compile(r' *"?sep=([^\w"])"?[,;\s]*', re.IGNORECASE)
_WIDE_GAP = "  "  # over numbers that spaces set apart, names may have single spaces within them
_SAMPLE_ROWS = 20
_LONGEST_TITLE = 1_000

_Line = tuple[int, str]


class Header(NamedTuple):
    """The rows start after `line`. `title` holds the lines above the header, other than comments."""

    line: int
    cells: list[str]
    separator: str
    title: list[_Line]


def find_header(source: Lines, request: Request) -> Header:
    options = request.options
    if source.header is not None:
        if not source.line_count:
            raise fault(source.name, None, "there are no balls: the table has no rows")
        return Header(0, source.header if options.columns is None else _named(options.columns), ",", [])
    lines = ((number, text) for number, text in source.lines() if number > options.skip_lines and text.strip())
    first = next(lines, None)
    if first is None:
        raise fault(source.name, None, "there are no balls: the file is empty")
    separators = list(SEPARATORS.values())
    start, opening = options.skip_lines, [first]
    if declared := _EXCEL_SEPARATOR.fullmatch(first[1]):
        start, opening, separators = first[0], [], [declared[1]]
    if options.separator is not None:
        separators = [options.separator]
    if source.format != "table":
        separators = [","]
    remaining = (line for part in (opening, lines) for line in part)
    if options.columns is not None:
        readings = {separator: _named(options.columns) for separator in separators}
        if request.purpose == "anchors":  # no option passes over its title and its own header
            top = list(islice(remaining, MAX_TITLE_LINES))
            start = max([start, *(number for number, _ in takewhile(lambda line: _is_wordy(line[1]), top))])
            remaining = (line for line in top if line[0] > start)
        separator = _best_fit(readings, remaining, request)
        return Header(start, readings[separator], separator, [])
    return _search(source.name, remaining, separators, request)


def has_whole_header(source: Lines, request: Request) -> bool:
    try:
        return count_roles(find_header(source, request).cells, request) == 2
    except InputError:
        return False


def _named(columns: Iterable[str]) -> list[str]:
    return [name.strip() for name in columns]


def _is_wordy(text: str) -> bool:
    return not any(map(looks_like_number, re.split(r'[\s,;|"]+', text)))


def _count_numbers(cells: Iterable[str]) -> int:
    return sum(looks_like_number(cell) or looks_like_degrees(cell) or has_function_or_power(cell) for cell in cells)


def header_cells(text: str, separator: str, markers: tuple[str, ...]) -> list[str]:
    """The cells of a header, which may be written as a comment, as NumPy does."""
    for marker in markers:
        if text.lstrip().startswith(marker):
            text = text.lstrip().lstrip(marker)
    if separator == _WIDE_GAP:
        return re.split(r"\s*\t\s*|\s{2,}", text.strip())
    cells: list[str] = []
    for cell in split_line(text, separator):
        if separator == " " and cells and cell.startswith(("(", "[")) and not cells[-1].endswith((")", "]")):
            cells[-1] += " " + cell  # the unit in "range (m)"
        else:
            cells.append(cell)
    return cells


def _search(name: str, lines: Iterator[_Line], separators: list[str], request: Request) -> Header:
    """The header is the line above the numbers that names the most roles; among equals, the last.

    A comment comes after any other line, and one that has only words such as `dist` after one with the plain names.
    """
    markers, enough = request.options.comment_markers, request.numbers_in_a_row
    seen: list[_Line] = []
    best: tuple[int, dict[str, list[str]]] | None = None
    best_rank = (0, False, False)
    widths_of_words: set[tuple[str, int]] = set()
    for number, text in islice(lines, MAX_TITLE_LINES):
        seen.append((number, text))
        commented = text.lstrip().startswith(markers)
        readings = {separator: header_cells(text, separator, markers) for separator in separators}
        try:
            roles = {separator: count_roles(cells, request) for separator, cells in readings.items()}
        except InputError as error:
            raise fault(name, number, error) from None
        numbers = max(sum(map(looks_like_number, cells)) for cells in readings.values())
        widths = {(separator, sum(map(bool, cells))) for separator, cells in readings.items()}
        if not numbers and not commented:
            widths_of_words |= widths
        elif (
            numbers and request.anchors is not None
        ):  # numbers may name anchors, but not under a line that names their columns
            roles |= {separator: 0 for separator, _ in widths & widths_of_words}
        most = max(roles.values())
        # A row of numbers may have a label such as "x" or "range", which does not make it a header.
        is_row = not commented and numbers >= (2 if most == 2 else enough)
        if is_row and (best_rank[0] == 2 or (most < 2 and len(text) > _LONGEST_TITLE)):
            break
        rank = most, not commented, commented and any(map(has_plain_names, readings.values()))
        if (most == 2 or (most == 1 and not numbers)) and rank >= best_rank:
            best_rank = rank
            best = len(seen), {separator: readings[separator] for separator in separators if roles[separator] == most}
    if best is None or best_rank[:2] == (1, False):
        raise _no_header(name, seen, request)
    position, readings = best
    if not best_rank[1]:  # NumPy writes the comment as it is given, whatever separates the numbers
        readings |= {separator: next(iter(readings.values())) for separator in separators if separator not in readings}
    if (
        " " in readings
        and count_roles(aligned := header_cells(seen[position - 1][1], _WIDE_GAP, markers), request) == 2
    ):
        readings[_WIDE_GAP] = aligned
    separator = _best_fit(readings, (line for part in (seen[position:], lines) for line in part), request)
    title = [line for line in seen[: position - 1] if not line[1].lstrip().startswith(markers)]
    return Header(seen[position - 1][0], readings[separator], separator[0], title)


def _best_fit(readings: dict[str, list[str]], below: Iterable[_Line], request: Request) -> str:
    """The first separator with which the most rows are as wide as the header."""
    markers, enough = request.options.comment_markers, request.numbers_in_a_row
    rows = list(islice((text for _, text in below if not text.startswith(markers)), _SAMPLE_ROWS))

    def fit(separator: str) -> tuple[int, bool, int]:
        split = [split_line(text, separator[0]) for text in rows]
        width = len(readings[separator])
        # In "0,5;1,5" the comma and the semicolon may give equally many cells, but only one of them gives numbers.
        numbers = [_count_numbers(cells) for cells in split if len(cells) == width]
        return sum(count >= enough for count in numbers), any(len(cells) > 1 for cells in split), sum(numbers)

    return max(readings, key=fit)


def _no_header(name: str, seen: list[_Line], request: Request) -> InputError:
    markers = request.options.comment_markers
    line = next((number for number, text in seen if not text.lstrip().startswith(markers)), None)
    if line is None:
        return fault(name, None, "there are no balls: the file holds only comments")
    return fault(name, line, request.missing_header)
