"""Tables: the header, what its columns mean, and the rows below it."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import groupby, islice
from operator import attrgetter

from chebball._constraints import MAX_BALLS
from chebball._errors import InputError
from chebball._globe.balls import NEEDS_HEIGHTS
from chebball._numbers.text.expressions import has_function_or_power
from chebball._reading.columns.anchors import NoAnchorColumn
from chebball._reading.columns.header import Header, find_header, header_cells
from chebball._reading.columns.headings import ROS_PREFIX, Heading
from chebball._reading.columns.layout import Layout, layout_for
from chebball._reading.columns.roles import Columns, Request, assign_columns, note_on_columns, notes_on_unused
from chebball._reading.columns.scales import Scales, find_scales
from chebball._reading.formats.cells import MARGIN_NEEDS_RADII, Missing, Notation, looks_like_number
from chebball._reading.formats.rows import PAUSE, Row, split_line
from chebball._reading.formats.source import Lines
from chebball._reading.formats.transcript import UNSAVED
from chebball._reading.problem import Origin, fault, quoted
from chebball._reading.units import is_unit
from chebball._reading.walls import find_walls

# What a spreadsheet shows in place of a value. It starts like a comment, but the row is not one.
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|NAME\?|(?:DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC|WERT|BEZUG|ZAHL)!)")
_ROS_TIME = re.compile(r"%?time|field\.(?:.*[._])?stamp", re.IGNORECASE)
_RULE = re.compile(r"[-=:]*")
_FEW_ROWS, _SAMPLE_ROWS = 20, 1_000


class Table:
    """A table in an open source. `rows` may be called again, after the last pass has ended.

    The `layout` of a pipe rests on its head, and is replaced when later rows bring a decimal mark or a new key.
    """

    def __init__(self, source: Lines, request: Request, durations: Collection[int] = ()) -> None:
        self.source, self._request, self._durations = source, request, durations
        self._options = request.options
        self._header = find_header(source, request)
        self._start = self._header.line
        self._own_anchor: str | None = None  # a cell that the file's name adds to each row
        self.layout = self._find_layout()
        self.record_is_fix = not request.grouping and not self.layout.row_is_fix and self._has_fixes_in_records()
        self.is_log = bool(request.grouping) or self.layout.row_is_fix or self.record_is_fix
        self.layout = replace(self.layout, missing=Missing.of(self._options.missing, blanks=self.is_log))

    def _find_layout(self) -> Layout:
        options, header, anchors = self._options, self._header, self._request.anchors
        sample = self._sample()
        try:
            self._columns = columns = self._assign_columns(sample)
            if columns.squared and (options.margin, options.inner_margin) != (None, None):
                raise InputError(MARGIN_NEEDS_RADII)
            on_globe = columns.center.on_globe if anchors is None else anchors.origin.on_globe
            if columns.squared and on_globe:
                raise InputError("on the globe, give the ranges themselves, and not their squares")
            cells = [row.cells for row in sample if row.line > self._start]
            scales = find_scales(columns, self._request, cells)
            names = columns.texts(columns.center.places) if anchors is None else anchors.origin.center_columns
            if on_globe and len(names) < 3 and (columns.inner is not None or options.inner_margin is not None):
                raise InputError(f"an inner radius does not survive the projection onto a plane, {NEEDS_HEIGHTS}")
            walls = find_walls(options.halfspace, options.box, names, scales.unit, on_globe)
        except InputError as error:
            raise fault(self.source.name, None if options.columns else header.line or None, error) from None
        # Trailing columns without a name may be left out of a row.
        named = (place for place, cell in enumerate(header.cells) if cell)
        self._least_width = 1 + max(*columns.numbers, *named)
        self._refuse_rows_above(header)
        notation = self._notation(self.rows)
        origin = self._origin(notation, scales, names, on_globe)
        unused = *notes_on_unused(columns, self._request, cells), *(anchors.origin.unused if anchors else ())
        origin = replace(origin, walls=walls.texts, unused=unused, notes=(*origin.notes, *unused))
        missing = Missing.of(options.missing, blanks=True)
        return layout_for(columns)(origin, columns, notation, scales, missing, options.skip or (), walls)

    def _notation(self, rows: Callable[[], Iterable[Row]]) -> Notation:
        columns = self._columns
        # Degrees may have either mark, so they count only where nothing else shows it.
        kinds = [(*columns.lengths, *columns.time)]
        kinds += [columns.center.places[:2]] if columns.center.on_globe else []
        cells = (row.cells[place] for places in kinds for row in rows() if not row.defect for place in places)
        # Semicolons are the separator where the comma is the decimal mark, so there 1.234 may be over a thousand.
        return Notation.of(cells, self._options.decimal, usual=None if self._header.separator == ";" else ".")

    def _has_fixes_in_records(self) -> bool:
        """A line with several matches is a fix. So is each record, if two of them each have several anchors."""
        if self._options.has_pattern:
            return self._request.radii and (self.source.has_lists or self._options.device is not None)
        return self._records_with_several_anchors() == 2

    def doubt_about_records(self) -> str | None:
        """For a table that is one problem: its records may have been fixes, of which most had a single range."""
        if not self._records_with_several_anchors() or len({row.record for row in self.rows()}) < 2:
            return None
        return (
            "several records are taken for one fix, since only one lists several anchors; if this is a log, give --by"
        )

    def _records_with_several_anchors(self) -> int:
        """Counted up to 2."""
        if not self.source.has_lists or not self._request.radii:
            return 0
        records = groupby((row for row in self.rows() if not row.defect), lambda row: row.record)
        anchors = ({key for row in rows for key in self.layout.anchor_keys(row)} for _, rows in records)
        return len(list(islice((keys for keys in anchors if len(keys) > 1), 2)))

    def rows(self, live: bool = False) -> Iterator[Row]:
        """The rows of balls, each as wide as the header unless it has a defect. If `live`, with pauses among them."""
        header, first_width = self._header, None
        anchors, columns = self._request.anchors, self._columns
        names = None if anchors is None or columns.names is None else anchors.names[columns.names]
        is_sheet = self.source.sheet is not None
        for row in self._rows_after(self._start, live):
            if row is PAUSE:
                yield row
                continue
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
            if is_sheet and UNSAVED in row.cells:
                row = self._without_value(row)
            if self._own_anchor is not None:
                row = row._replace(cells=[*row.cells, self._own_anchor])
            if names is not None and columns.anchor is not None and not row.defect:
                anchor = names.find(row.cells[columns.anchor])
                row = Row(row.line, row.cells, None, row.commented, anchor, row.record)
            if live and not row.defect:
                self._learn_from(row)
            yield row

    def _learn_from(self, row: Row) -> None:
        former = self.layout
        if len(row.cells) > len(former.columns.headings):  # a record has brought a new key
            self.layout = replace(self._find_layout(), notation=former.notation)
            kept = attrgetter("columns.center", "columns.anchor", "scales.unit", "row_is_fix")
            if kept(self.layout) != kept(former):
                raise former.fault(row, "a new key changes what the earlier records meant; give it in the first too")
        if not former.notation.is_shown and (notation := self._notation(lambda: [row])).is_shown:
            origin = replace(self.layout.origin, decimal=notation.mark)
            self.layout = replace(self.layout, notation=notation, origin=origin)

    def _without_value(self, row: Row) -> Row:
        columns = self._columns
        for place in (place for place in (*columns.in_use, columns.anchor) if place is not None):
            if row.at([place]) == (UNSAVED,):
                cause = f"it is {UNSAVED}; open the file in a spreadsheet program, recalculate it and save it"
                return row._replace(defect=f"column {quoted(columns.headings[place].text)}: {cause}")
        return row

    def counted_rows(self) -> Iterator[Row]:
        """The rows of one problem. Counting first costs little memory, and only a very long file needs it."""
        if self.source.line_count >= MAX_BALLS and next(islice(self.rows(), MAX_BALLS, None), None):
            raise fault(self.source.name, None, f"there are more than {MAX_BALLS:,} balls")
        return self.rows()

    def _rows_after(self, line: int, live: bool = False) -> Iterator[Row]:
        return self.source.rows(line, self._header.separator, self._options.comment_markers, live)

    def _sample(self) -> list[Row]:
        """The first rows that have a cell for every column. Only a table with an anchors file needs many."""
        rows = (row for row in self._rows_after(self._start) if not row.commented)
        count = _FEW_ROWS if self._request.anchors is None else _SAMPLE_ROWS
        width = len(self._header.cells)
        least = len("".join("+" if cell else " " for cell in self._header.cells).rstrip())
        rows = (row for row in islice(rows, count) if len(row.cells) >= least and not any(row.cells[width:]))
        return [row._replace(cells=(row.cells + [""] * width)[:width]) for row in rows]

    def _assign_columns(self, sample: list[Row]) -> Columns:
        headings = self._headings()
        cells = [row.cells for row in sample]
        columns = self._with_own_anchor(headings, cells) or assign_columns(headings, self._request, cells)
        first = next((row for row in self._rows_after(self._start) if not row.commented), None)
        if not sample or first is None or first.line != sample[0].line:
            return columns
        if all(map(_RULE.fullmatch, cells[0])):  # the names are underlined
            self._start = first.line
        elif (units := [cell for cell in first.at(columns.numbers) if cell.strip("-")]) and all(
            map(is_unit, units)
        ):  # a row of units
            self._start = first.line
            for place in (*columns.numbers, *columns.lengths, *columns.time):
                headings[place] = headings[place]._replace(unit=cells[0][place].strip("-") or headings[place].unit)
            return self._with_own_anchor(headings, cells[1:]) or assign_columns(headings, self._request, cells)
        return columns

    def _headings(self) -> list[Heading]:
        """With the units that the format implies."""
        cells = self._header.cells
        headings = [Heading.of(cell) for cell in cells]
        units = dict.fromkeys(self._durations, "s")
        if self._options.device is not None:
            units |= {place: "m" for place, heading in enumerate(headings) if heading.axis or heading.is_range}
        if any(map(ROS_PREFIX.match, cells)):
            units |= {place: "ns" for place, cell in enumerate(cells) if _ROS_TIME.fullmatch(cell)}
        return [each._replace(unit=units[place]) if place in units else each for place, each in enumerate(headings)]

    def _with_own_anchor(self, headings: list[Heading], sample: list[list[str]]) -> Columns | None:
        """The columns, with one more for the file's name, if that has to say what the anchor is."""
        request, name, anchors = self._request, self._request.own_name, self._request.anchors
        if name is None or self._options.anchor_column is not None or any(each.names_anchors for each in headings):
            return None
        known = None if anchors is None else anchors.named_by_file(name)
        with suppress(NoAnchorColumn):
            columns = assign_columns(headings, request, sample)
            places = columns.center.places if columns.anchor is None else (columns.anchor,)
            varies = len({tuple(cells[place] for place in places) for cells in sample}) > 1
            if anchors is None or columns.anchor is None:
                tells_anchors = varies or bool(columns.in_header)
            else:  # a column that never changes may as well number the tag, so a known name outweighs it
                tells_anchors = anchors.holds(sample, columns.anchor) and (varies or known is None)
            if tells_anchors:
                return None
        self._own_anchor = own = name if known is None else known.name
        return assign_columns([*headings, Heading.of("anchor")], request, [[*cells, own] for cells in sample])

    def _origin(self, notation: Notation, scales: Scales, names: tuple[str, ...], on_globe: bool) -> Origin:
        source, columns, anchors = self.source, self._columns, self._request.anchors
        return Origin(
            name=source.name,
            format=source.format,
            encoding=source.encoding,
            center_columns=names,
            radius_columns=columns.texts(columns.radii),
            label_columns=columns.texts(columns.labels),
            decimal=notation.mark,
            separator=self._header.separator if source.format == "table" else None,
            unit=scales.unit,
            range_unit=scales.range_unit,
            margin=self._options.margin,
            on_globe=on_globe,
            anchors=None if anchors is None else anchors.origin.name,
            sheet=source.sheet,
            inner_column=None if columns.inner is None else columns.headings[columns.inner].text,
            inner_margin=self._options.inner_margin,
            margin_column=None if columns.margin is None else columns.headings[columns.margin].text,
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
