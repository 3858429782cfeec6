"""Tables: the header, what its columns mean, and the rows below it."""

import re
from collections.abc import Iterator
from itertools import dropwhile, islice

from chebball._balls import MAX_BALLS
from chebball._errors import InputError
from chebball._numbers.text.expressions import has_function_or_power
from chebball._reading.columns.header import Header, find_header, header_cells
from chebball._reading.columns.headings import Heading
from chebball._reading.columns.layout import Layout
from chebball._reading.columns.roles import Columns, Request, assign_columns, note_on_columns
from chebball._reading.columns.scales import Scales, find_scales
from chebball._reading.formats.cells import MARGIN_NEEDS_RADII, Missing, Notation, looks_like_number
from chebball._reading.formats.rows import Row, split_line, split_rows
from chebball._reading.formats.source import Lines
from chebball._reading.problem import Origin, fault, quoted
from chebball._reading.units import is_unit

# What a spreadsheet shows in place of a value. It starts like a comment, but the row is not one.
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|NAME\?|(?:DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL)!)")
_RULE = re.compile(r"[-=:]*")
_SAMPLE_ROWS = 1_000


class Table:
    """A table in an open source. `rows` may be called again, after the last pass has ended."""

    def __init__(self, source: Lines, request: Request) -> None:
        self.source, self._request = source, request
        self._options = options = request.options
        self._header = header = find_header(source, request)
        self._start = header.line
        sample = self._sample()
        try:
            self._columns = columns = self._assign_columns(sample)
            if columns.squared and options.margin is not None:
                raise InputError(MARGIN_NEEDS_RADII)
            anchors = request.anchors
            self._on_globe = columns.center.on_globe if anchors is None else anchors.origin.on_globe
            if columns.squared and self._on_globe:
                raise InputError("on the globe, give the ranges themselves, and not their squares")
            scales = find_scales(columns, request, next((row.cells for row in sample if row.line > self._start), None))
        except InputError as error:
            raise fault(source.name, None if options.columns else header.line or None, error) from None
        # Trailing columns without a name may be left out of a row.
        named = (place for place, cell in enumerate(header.cells) if cell)
        self._least_width = 1 + max(*columns.numbers, *named)
        self._refuse_rows_above(header)

        # Degrees may have either mark, so they count only where nothing else shows it.
        kinds = [(*columns.center.lengths, *columns.radii, *columns.time)]
        kinds += [columns.center.places[:2]] if columns.center.on_globe else []
        cells = (row.cells[place] for places in kinds for row in self.rows() if not row.defect for place in places)
        # Semicolons are the separator where the comma is the decimal mark, so there 1.234 may be over a thousand.
        notation = Notation.of(cells, options.decimal, usual=None if header.separator == ";" else ".")
        is_log = bool(columns.by or columns.time or columns.wide)
        missing = Missing.of(options.missing, blanks=is_log)
        self.layout = Layout(self._origin(notation, scales), columns, notation, scales, missing)

    def rows(self) -> Iterator[Row]:
        """The rows of balls, each as wide as the header unless it has a defect."""
        header, columns, first_width = self._header, self._columns, None
        anchors = self._request.anchors
        names = None if anchors is None or columns.names is None else anchors.names[columns.names]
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
            if names is not None and columns.anchor is not None and not row.defect:
                row = Row(row.line, row.cells, None, row.commented, names.find(row.cells[columns.anchor]))
            yield row

    def counted_rows(self) -> Iterator[Row]:
        """The rows of one problem. Counting first costs little memory, and only a very long file needs it."""
        if self.source.line_count >= MAX_BALLS and next(islice(self.rows(), MAX_BALLS, None), None):
            raise fault(self.source.name, None, f"there are more than {MAX_BALLS:,} balls")
        return self.rows()

    def _rows_after(self, line: int) -> Iterator[Row]:
        lines = dropwhile(lambda numbered: numbered[0] <= line, self.source.lines())
        return split_rows(lines, self._header.separator, self._options.comment_markers)

    def _sample(self) -> list[Row]:
        """The first rows that have a cell for every column. Only a table with an anchors file needs many."""
        rows = (row for row in self._rows_after(self._start) if not row.commented)
        count = 2 if self._request.anchors is None else _SAMPLE_ROWS
        width = len(self._header.cells)
        least = len("".join("+" if cell else " " for cell in self._header.cells).rstrip())
        rows = (row for row in islice(rows, count) if len(row.cells) >= least and not any(row.cells[width:]))
        return [row._replace(cells=(row.cells + [""] * width)[:width]) for row in rows]

    def _assign_columns(self, sample: list[Row]) -> Columns:
        headings = [Heading.of(cell) for cell in self._header.cells]
        cells = [row.cells for row in sample]
        columns = assign_columns(headings, self._request, cells)
        first = next((row for row in self._rows_after(self._start) if not row.commented), None)
        if not sample or first is None or first.line != sample[0].line:
            return columns
        if all(map(_RULE.fullmatch, cells[0])):  # the names are underlined
            self._start = first.line
        elif (units := list(filter(None, first.at(columns.numbers)))) and all(map(is_unit, units)):  # a row of units
            self._start = first.line
            for place in (*columns.numbers, *columns.time):
                headings[place] = headings[place]._replace(unit=cells[0][place] or headings[place].unit)
            return assign_columns(headings, self._request, cells)
        return columns

    def _origin(self, notation: Notation, scales: Scales) -> Origin:
        source, columns, anchors = self.source, self._columns, self._request.anchors
        return Origin(
            name=source.name,
            format=source.format,
            encoding=source.encoding,
            center_columns=columns.texts(columns.center.places) if anchors is None else anchors.origin.center_columns,
            radius_columns=columns.texts(columns.radii),
            label_columns=columns.texts(columns.labels),
            decimal=notation.mark,
            separator=self._header.separator if source.format == "table" else None,
            unit=scales.unit,
            range_unit=scales.range_unit,
            margin=self._options.margin,
            on_globe=self._on_globe,
            anchors=None if anchors is None else anchors.origin.name,
            sheet=source.sheet,
            notes=tuple(filter(None, (scales.assumption, scales.remark, note_on_columns(columns, self._options)))),
        )

    def _refuse_rows_above(self, header: Header) -> None:
        for number, text in header.title:
            cells = split_line(text, header.separator)
            if all(place < len(cells) and looks_like_number(cells[place]) for place in self._columns.numbers):
                cause = f"this looks like a ball, but is above the header in line {header.line}"
                raise fault(self.source.name, number, f"{cause}; move it, or pass over it with --skip-lines")

    def _is_comment(self, row: Row) -> bool:
        """Whether a row that starts with a comment marker cannot be meant as a ball, such as one labelled #1."""
        first, *rest = row.cells
        if _SPREADSHEET_ERROR.fullmatch(first):
            return False
        if not any(map(looks_like_number, rest)) and not all(map(has_function_or_power, row.at(self._columns.numbers))):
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
