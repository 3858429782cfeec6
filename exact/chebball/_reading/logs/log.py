"""Logs: a table that holds many problems."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain

from flint import fmpq

from chebball._errors import InputError
from chebball._reading.columns.doubts import LogDoubts
from chebball._reading.columns.headings import find_times
from chebball._reading.columns.layout import Layout
from chebball._reading.columns.tables import Table
from chebball._reading.columns.totals import without_totals
from chebball._reading.formats.cells import looks_like_number
from chebball._reading.formats.rows import Row
from chebball._reading.formats.source import Source
from chebball._reading.limits import MAX_LOG_BYTES
from chebball._reading.logs import fixes
from chebball._reading.logs.fixes import Group
from chebball._reading.logs.merging import merged_layout, merged_rows, rows_like
from chebball._reading.logs.times import Clock, joined_time
from chebball._reading.opening import open_all
from chebball._reading.options import Grouping, Readable, ReadOptions
from chebball._reading.problem import Origin, fault, quoted

_NO_ROWS = "there are no balls: the table has a header but no rows"


class Log:
    """An open log. It holds one group at a time.

    A file is read once for its counts and notes, and then as often as its groups are wanted. A log that `is_live` is a
    pipe that is still open: it has one pass, and its counts and notes are those so far.
    """

    def __init__(self, tables: Sequence[Table], window: fmpq | None) -> None:
        self._tables, self.window = tables, window
        self._merged = merged_layout(tables) if len(tables) > 1 else None
        self.is_live = tables[0].source.is_live
        self.group_count = 0
        self.skipped: Counter[str] = Counter()  # by kind: missing, unknown or negative
        self._doubts = LogDoubts(self.layout)
        self._totals: tuple[int, Row] | None = None
        columns = self.layout.columns
        self.time_places = columns.time or find_times(columns.headings)
        self._clock = self._find_clock() if self.time_places else None
        # Without windows, the last of the naming columns counts the fixes, unless a time among them does.
        targets = tuple(place for place in columns.by if place not in self.time_places)
        self.target_places = targets[:-1] if window is None and targets == columns.by else targets
        if not self.is_live:  # this pass also meets any fault of the whole file, before the work starts
            for _ in self._counted(lambda name: None):
                pass

    @property
    def layout(self) -> Layout:
        return self._merged or self._tables[0].layout

    @property
    def origin(self) -> Origin:
        """With all the notes, some of which take a look at the rows."""
        passed = (note for table in self._tables for note in table.source.notes())
        origin = self.layout.origin
        return replace(origin, notes=(*origin.notes, *passed, *self._doubts.notes(), *self._notes_on_rows()))

    @property
    def conflict_caveat(self) -> str | None:
        return self._doubts.conflict_caveat()

    def groups(self) -> Iterator[Group]:
        return filter(None, self.arrivals())

    def arrivals(self, passed_over: Callable[[str], None] = lambda name: None) -> Iterator[Group | None]:
        """The groups, with None wherever a pipe pauses.

        `passed_over` gets the name of each row of totals, before the group below it is given.
        """
        return self._counted(passed_over) if self.is_live else self._grouped(passed_over, lambda row: None)

    def seconds(self, group: Group) -> fmpq | None:
        """When a fix starts, if the log says so."""
        with suppress(InputError):
            written = joined_time(group.rows[0].at(self.time_places))
            return None if self._clock is None else self._clock.read(written).seconds[0]
        return None

    def _counted(self, passed_over: Callable[[str], None]) -> Iterator[Group | None]:
        for group in self._grouped(passed_over, lambda row: self.skipped.update(self.layout.kinds_skipped(row))):
            if group is not None:
                layout = self.layout
                if group.layout is not layout:  # later rows of a pipe have shown more
                    places = range(len(layout.columns.headings))
                    rows = [row if row.defect else row._replace(cells=list(row.at(places))) for row in group.rows]
                    group = replace(group, rows=rows, layout=layout)
                kinds = [kind for row in group.rows for kind in layout.kinds_skipped(row)] if layout.skip else ()
                for kind in kinds:
                    self.skipped[kind] += 1
                self.skipped["missing"] += max(0, layout.skipped(group.rows) - len(kinds))
                self._doubts.add(group.rows, layout)
                self.group_count += 1
            yield group
        if not self.group_count:
            cause = "there are no balls: every range is skipped" if self.skipped else _NO_ROWS
            raise fault(self.layout.origin.name, None, cause)

    def _grouped(self, passed_over: Callable[[str], None], left_out: Callable[[Row], None]) -> Iterator[Group | None]:
        layout, self._totals = self.layout, None

        def leave_out_total(row: Row) -> None:
            count, first = self._totals or (0, row)
            self._totals = count + 1, first
            passed_over(" ".join(row.at(layout.columns.by)))

        rows = self._rows(self.is_live)
        if self._tables[0].record_is_fix:
            return fixes.by_record(rows, layout)
        rows = without_totals(rows, layout.columns, leave_out_total)
        if self._clock is not None and self.window is not None:
            return fixes.Windows(lambda: self.layout, self._clock, self.window, left_out, self.is_live).groups(rows)
        return (fixes.by_row if layout.row_is_fix else fixes.by_name)(rows, layout)

    def _rows(self, live: bool = False) -> Iterator[Row]:
        if self._merged is not None and self._clock is not None:
            return merged_rows(self._tables, self._merged, self._clock)
        return self._tables[0].rows(live)

    def _find_clock(self) -> Clock:
        columns, tables = self.layout.columns, self._tables
        rows = chain(tables[0].rows(), *(rows_like(table, self.layout) for table in tables[1:]))
        times = (joined_time(row.at(self.time_places)) for row in rows)
        return Clock(columns.headings[self.time_places[-1]], lambda cell: self.layout.notation.read(cell), times)

    def _notes_on_rows(self) -> Iterator[str]:
        if self._totals is not None:
            count, first = self._totals
            more = f", and so are {count - 1:,} more" if count > 1 else ""
            name = quoted(next(filter(None, first.cells)))
            yield f"line {first.line}, {name}, is taken for a summary of other rows and is left out{more}"
        if self.group_count > 1 and not self.is_live and self._stands_still():
            yield "the times hardly advance; if they are a spreadsheet's days, end their heading with (days)"

    def _stands_still(self) -> bool:
        """Whether the whole log lies in one window, or has times like days since 1900 and hundreds of fixes in each."""
        if self._clock is None or self.window is None or not self._clock.counts_seconds:
            return False
        places, start = self.layout.columns.time, None
        for row in self._rows():
            with suppress(InputError):
                time = self._clock.read(written := joined_time(row.at(places)))
                if not looks_like_number(written):
                    return False
                start = start or time
                is_like_days = 30_000 < start.seconds[0] < 70_000
                if not time.is_within(max(self.window, fmpq(self.group_count * is_like_days, 200)), start):
                    return False
        return start is not None


def as_log(opened: Sequence[Table | Source], grouping: Grouping) -> Log:
    for source in (each for each in opened if isinstance(each, Source)):
        raise fault(source.name, None, "the file is JSON that holds one problem; a log is a table or has records")
    return Log([each for each in opened if isinstance(each, Table)], grouping.window)


@contextmanager
def open_log(path: Readable, by: str | Grouping, options: ReadOptions) -> Iterator[Log]:
    grouping = Grouping(by) if isinstance(by, str) else by
    with open_all([path], options, MAX_LOG_BYTES, grouping) as opened:
        yield as_log(opened, grouping)
