"""Logs: a table that holds many problems."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice

from flint import fmpq

from chebball._errors import InputError
from chebball._reading.columns.doubts import LogDoubts, doubt_about_units
from chebball._reading.columns.labels import join_labels
from chebball._reading.columns.tables import Table
from chebball._reading.columns.totals import without_totals
from chebball._reading.formats.cells import looks_like_number
from chebball._reading.formats.rows import Anchor, Row
from chebball._reading.formats.source import Source
from chebball._reading.limits import MAX_LOG_BYTES
from chebball._reading.logs import fixes
from chebball._reading.logs.fixes import Group
from chebball._reading.logs.times import Clock
from chebball._reading.opening import Readable, open_balls
from chebball._reading.options import Grouping, ReadOptions
from chebball._reading.problem import fault, quoted

_SAMPLE_GROUPS = 9


class Log:
    """An open log. It holds one group at a time."""

    def __init__(self, table: Table, window: fmpq | None) -> None:
        self._table, self._window = table, window
        self._layout = layout = table.layout
        self._totals: tuple[int, Row] | None = None
        if window is not None:
            places = layout.columns.time
            times = (" ".join(row.at(places)) for row in table.rows())
            self._clock = Clock(layout.columns.headings[places[-1]], layout.notation, times)

        # This first pass also meets any fault of the whole file, before the work starts.
        doubts, sample = LogDoubts(layout), []
        self.group_count = self.skipped = 0
        for group in self.groups():
            self.group_count += 1
            self.skipped += layout.skipped(group.rows)
            doubts.add(group.rows)
            if self.group_count <= _SAMPLE_GROUPS and layout.scales.assumption:
                with suppress(InputError):
                    sample.append(doubt_about_units(group.problem(), layout))
        if not self.group_count:
            raise fault(layout.origin.name, None, "there are no balls: the table has a header but no rows")
        units = list(filter(None, sample))
        notes = *(units[:1] if 2 * len(units) > len(sample) else ()), *doubts.notes(), *self._notes_on_rows()
        self.origin = replace(layout.origin, notes=(*layout.origin.notes, *notes))

    def groups(self, passed_over: Callable[[str], None] = lambda name: None) -> Iterator[Group]:
        """`passed_over` gets the name of each row of totals, before the group below it is given."""
        layout, self._totals = self._layout, None

        def leave_out(row: Row) -> None:
            count, first = self._totals or (0, row)
            self._totals = count + 1, first
            passed_over(" ".join(row.at(layout.columns.by)))

        rows = without_totals(self._table.rows(), layout.columns, leave_out)
        if self._window is not None:
            return fixes.by_window(rows, layout, self._clock, self._window)
        return (fixes.by_row if layout.columns.wide else fixes.by_name)(rows, layout)

    def anchors(self, most: int) -> list[Anchor]:
        """The first so many different centers in the log, each with its name or label."""
        layout, columns = self._layout, self._layout.columns
        if columns.wide:
            return list(islice(columns.wide.values(), most))
        rows: dict[object, Row] = {}
        for row in without_totals(self._table.rows(), columns, lambda row: None):
            if not row.defect and len(rows) < most:
                rows.setdefault(layout.center_cells(row), row)
        headings = [columns.headings[place] for place in columns.labels]
        labels = join_labels(headings, [row.at(columns.labels) for row in rows.values()]) or [""] * len(rows)
        anchors = []
        for row, label in zip(rows.values(), labels):
            with suppress(InputError):
                anchors.append(row.anchor or Anchor(label, layout.center(row)))
        return anchors

    def _notes_on_rows(self) -> Iterator[str]:
        if self._totals is not None:
            count, first = self._totals
            more = f", and so are {count - 1:,} more" if count > 1 else ""
            name = quoted(next(filter(None, first.cells)))
            yield f"line {first.line}, {name}, is taken for a summary of other rows and is left out{more}"
        if self._window is not None and self.group_count > 1 and self._stands_still(self._window):
            yield "the times hardly advance; if they are a spreadsheet's days, end their heading with (days)"

    def _stands_still(self, window: fmpq) -> bool:
        """Whether the whole log lies in one window, or has times like days since 1900 and hundreds of fixes in each."""
        places, start = self._layout.columns.time, None
        for row in self._table.rows():
            with suppress(InputError):
                time = self._clock.read(written := " ".join(row.at(places)))
                if not looks_like_number(written):
                    return False
                start = start or time
                is_like_days = 30_000 < start.seconds[0] < 70_000
                if not time.is_within(max(window, fmpq(self.group_count * is_like_days, 200)), start):
                    return False
        return start is not None


@contextmanager
def open_log(path: Readable, by: str | Grouping, options: ReadOptions) -> Iterator[Log]:
    grouping = Grouping(by) if isinstance(by, str) else by
    with open_balls(path, options, MAX_LOG_BYTES, grouping) as opened:
        if isinstance(opened, Source):
            raise fault(opened.name, None, "the file is JSON that holds one problem; a log is a table or has records")
        yield Log(opened, grouping.window)
