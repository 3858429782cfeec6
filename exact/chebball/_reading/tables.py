"""Tables: one ball a row."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from flint import fmpq

from chebball._balls import MAX_BALLS, Balls
from chebball._errors import InputError
from chebball._reading.cells import MARGIN_NEEDS_RADII, Notation, looks_like_number, widened
from chebball._reading.columns import Columns, Heading, assign_columns, is_unit, plain_unit
from chebball._reading.header import Header, find_header, header_cells
from chebball._reading.options import ReadOptions
from chebball._reading.problem import Origin, Problem, fault, quoted
from chebball._reading.rows import Row, split_line, split_rows
from chebball._reading.source import Source

# What a spreadsheet shows in place of a value. It starts like a comment, but the row is not one.
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|NAME\?|(?:DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL)!)")
_TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal")
_RULE = re.compile(r"[-=:]*")


@dataclass(frozen=True)
class Layout:
    """All that it takes to turn rows into balls. It is small, so that it can travel with them to a worker."""

    origin: Origin
    columns: Columns
    notation: Notation

    def problem(self, rows: Iterable[Row]) -> Problem:
        centers, sizes, labels, lines = [], [], [], []
        unit = self.columns.unit
        for row in rows:
            if row.defect:
                raise fault(self.origin.name, row.line, row.defect)
            *center, size = (self._number(row, place) for place in self.columns.numbers)
            unit = self._same_unit(row, unit)
            centers.append(center)
            sizes.append(size)
            labels.append(self._label(row))
            lines.append(row.line)
        if not centers:
            raise fault(self.origin.name, None, "there are no balls: the table has a header but no rows")
        if labels[-1].casefold().strip(":") in _TOTALS and centers[-1] == list(map(sum, zip(*centers[:-1]))):
            raise fault(self.origin.name, lines[-1], "this row is the sum of those above, and not a ball; delete it")
        radii, squares = (None, sizes) if self.columns.squared else (sizes, None)
        balls = Balls(centers, radii, radii_squared=squares, labels=labels if any(labels) else None)
        return Problem(balls, self.origin, tuple(lines))

    def _number(self, row: Row, place: int) -> fmpq:
        cell = row.cells[place]
        try:
            value = self.notation.read(cell)
            return widened(value, cell, self.origin.margin) if place == self.columns.radius else value
        except InputError as error:
            column = quoted(self.columns.headings[place].text)
            raise fault(self.origin.name, row.line, f"column {column}: {error}") from None

    def _same_unit(self, row: Row, unit: str | None) -> str | None:
        place = self.columns.unit_column
        # A column named "unit" may as well name a device.
        if place is None or not is_unit(row.cells[place]):
            return unit
        stated = plain_unit(row.cells[place], self.columns.squared)
        if unit not in (None, stated):
            cause = f"the units are mixed: {quoted(stated)} after {quoted(str(unit))}; convert them to one unit"
            raise fault(self.origin.name, row.line, cause)
        return stated

    def _label(self, row: Row) -> str:
        """The row's labels, joined. The number in an unnamed index column serves only when there is no other."""
        cells = [(row.cells[place], self.columns.headings[place].name) for place in self.columns.labels]
        telling = [cell for cell, name in cells if cell and not (cell.isdigit() and _is_unnamed(name))]
        return " ".join(telling or [cell for cell, _ in cells if cell])


def _is_unnamed(name: str) -> bool:
    return not name or name.startswith("unnamed: ")  # pandas writes the second after reading the first


class Table:
    """A table in an open source. `rows` may be called again, after the last pass has ended."""

    def __init__(self, source: Source, options: ReadOptions, by: str | None = None) -> None:
        self._source, self._options = source, options
        self._header = header = find_header(source, options)
        self._start = header.line
        try:
            self._columns = columns = self._assign_columns(header, by)
            if columns.squared and options.margin is not None:
                raise InputError(MARGIN_NEEDS_RADII)
        except InputError as error:
            raise fault(source.name, None if options.columns else header.line, error) from None
        # Trailing columns without a name may be left out of a row.
        self._least_width = 1 + max(*columns.numbers, *(place for place, cell in enumerate(header.cells) if cell))
        self._refuse_rows_above(header)

        cells = (row.cells[place] for row in self.rows() if not row.defect for place in columns.numbers)
        # Semicolons are the separator where the comma is the decimal mark, so there 1.234 may be over a thousand.
        notation = Notation.of(cells, options.decimal, usual=None if header.separator == ";" else ".")
        origin = Origin(
            name=source.name,
            format="table",
            encoding=source.encoding,
            center_columns=tuple(header.cells[place] for place in columns.center),
            radius_column=header.cells[columns.radius],
            label_columns=tuple(header.cells[place] for place in columns.labels),
            decimal=notation.mark,
            separator=header.separator,
            unit=columns.unit,
            margin=options.margin,
        )
        self.layout = Layout(origin, columns, notation)

    def rows(self) -> Iterator[Row]:
        """The rows of balls, each as wide as the header unless it has a defect."""
        header, first_width = self._header, None
        for row in self._rows_after(self._start):
            if row.commented:
                if self._is_comment(row):
                    continue
                if not _SPREADSHEET_ERROR.fullmatch(row.cells[0]):
                    cause = f"{quoted(row.cells[0])} may start a comment or be a label"
                    mark = "//" if row.cells[0].startswith("//") else row.cells[0][0]
                    row = row._replace(defect=f"{cause}; say which with --comment {mark!r} or --comment none")
            if self._repeats_header(row):
                continue
            first_width = first_width or len(row.cells)
            if len(row.cells) != len(header.cells) and not row.defect:
                row = self._fitted(row, first_width)
            yield row

    def _rows_after(self, line: int) -> Iterator[Row]:
        lines = islice(self._source.lines(), line, None)
        return split_rows(lines, self._header.separator, self._options.comment_markers)

    def _assign_columns(self, header: Header, by: str | None) -> Columns:
        headings = [Heading.of(cell) for cell in header.cells]
        columns = assign_columns(headings, self._options, by)
        first = next((row for row in self._rows_after(header.line) if not row.commented), None)
        if first is None or len(first.cells) != len(headings):
            return columns
        if all(map(_RULE.fullmatch, first.cells)):  # the names are underlined
            self._start = first.line
        elif all(is_unit(first.cells[place]) for place in columns.numbers):  # a row of units under the names
            self._start = first.line
            for place in columns.numbers:
                headings[place] = headings[place]._replace(unit=first.cells[place])
            return assign_columns(headings, self._options, by)
        return columns

    def _refuse_rows_above(self, header: Header) -> None:
        for number, text in header.title:
            cells = split_line(text, header.separator)
            if all(place < len(cells) and looks_like_number(cells[place]) for place in self._columns.numbers):
                cause = f"this looks like a ball, but is above the header in line {header.line}"
                raise fault(self._source.name, number, f"{cause}; move it, or pass over it with --skip-lines")

    def _is_comment(self, row: Row) -> bool:
        """Whether a row that starts with a comment marker cannot be meant as a ball, such as one labelled #1."""
        first, *rest = row.cells
        if _SPREADSHEET_ERROR.fullmatch(first):
            return False
        if not any(map(looks_like_number, rest)):
            return True
        if self._options.comment is not None or 0 in self._columns.numbers:
            return True
        return first.lstrip("#/%")[:1] in (" ", "\t") or (not first.strip("#/%") and self._header.separator == " ")

    def _repeats_header(self, row: Row) -> bool:
        """Logs that were joined end to end repeat their header."""
        header = self._header
        if row.cells[0] != header.cells[0] and not header.cells[0].startswith(row.cells[0] + " "):
            return False
        cells = header_cells(" ".join(row.cells), " ", ()) if header.separator == " " else row.cells
        return cells == header.cells

    def _fitted(self, row: Row, first_width: int) -> Row:
        """A row without its trailing separators, or marked as ragged."""
        width = len(self._header.cells)
        # An empty last cell may be a label that one cell too many has pushed out, unless the first row has it too.
        may_trail = self._least_width - 1 in self._columns.numbers or len(row.cells) == first_width
        is_padded = len(row.cells) > width and may_trail and not any(row.cells[width:])
        if is_padded or self._least_width <= len(row.cells) < width:
            return row._replace(cells=(row.cells + [""] * width)[:width])
        count = f"{len(row.cells)} cell{'' if len(row.cells) == 1 else 's'}"
        expected = "--columns names" if self._options.columns else "the header has"
        return row._replace(defect=f"the row has {count}, but {expected} {width}")


def read_table(source: Source, options: ReadOptions) -> Problem:
    table = Table(source, options)
    # Counting first costs little memory, and only a file with that many lines needs it.
    if source.line_count >= MAX_BALLS and next(islice(table.rows(), MAX_BALLS, None), None):
        raise fault(source.name, None, f"there are more than {MAX_BALLS:,} balls")
    return table.layout.problem(table.rows())
