"""The ways in which a log's rows make up its fixes: by a name, by windows of time, or one to a row or a record.

Where the rows of a pipe pause, so do the fixes, with None. All that have ended come before that.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from itertools import count, groupby

from flint import fmpq

from chebball._constraints import MAX_BALLS
from chebball._errors import InputError
from chebball._reading.columns.layout import Layout
from chebball._reading.formats.rows import PAUSE, Row
from chebball._reading.logs.shelf import Shelf, composed
from chebball._reading.logs.times import Clock, Time, joined_time
from chebball._reading.problem import Problem, quoted

_MOST_WAITING = 1_000  # fixes of a pipe that have ended, behind one that is still open


@dataclass(frozen=True)
class Group:
    """The rows of one problem, still as text, so that the worker that solves it also does the parsing.

    Two fixes may start at the same time, and so have one name. `namesakes` counts the earlier ones.
    """

    name: str
    rows: list[Row]
    layout: Layout
    namesakes: int = 0

    def problem(self) -> Problem:
        return self.layout.problem(self.rows)


def _titles(layout: Layout, places: tuple[int, ...]) -> str:
    return " and ".join(map(quoted, layout.columns.texts(places)))


def _unnamed(row: Row, layout: Layout) -> Row | None:
    """The row with its defect, if a cell that should name its group does not."""
    by = layout.columns.by
    empty = [place for place, cell in zip(by, row.at(by)) if not cell or row.commented]
    if not empty:
        return None
    return row._replace(
        defect=row.defect or f"column {_titles(layout, (empty[0],))} is empty, so the row is in no group"
    )


def _append(rows: list[Row], row: Row) -> None:
    if len(rows) < MAX_BALLS:
        rows.append(row)
    else:
        rows[0] = rows[0]._replace(defect=f"the group has more than {MAX_BALLS:,} balls")


def by_name(rows: Iterable[Row], layout: Layout) -> Iterator[Group | None]:
    """A group is a run of rows with the same cells in the naming columns."""
    by = layout.columns.by
    group: Group | None = None
    key: tuple[str, ...] = ()
    with closing(Shelf()) as shelf:
        for row in rows:
            if row is PAUSE:
                yield None
                continue
            cells = row.at(by)
            if spoiled := _unnamed(row, layout):
                # The row may belong to the group above, which therefore cannot be answered without it.
                row, cells = spoiled, key or ("",)
            if group is None or (cells != key and list(map(composed, cells)) != list(map(composed, key))):
                if group is not None:
                    yield group
                key, name = cells, " ".join(cells)
                first_line, returns = shelf.use(list(map(composed, cells)), row.line)
                namesakes = shelf.use(name, row.line)[1] if len(by) > 1 else 0  # "a b" and "c", or "a" and "b c"
                group = Group(name, [], layout, namesakes)
                if returns:
                    row = row._replace(
                        defect=f"the group {quoted(name)} comes back after other rows, so its answer from line "
                        f"{first_line} lacks these; sort the file by {_titles(layout, by)}"
                    )
            _append(group.rows, row)
    if group is not None:
        yield group


def by_row(rows: Iterable[Row], layout: Layout) -> Iterator[Group | None]:
    """Each row of a wide log is a fix."""
    by, numbers = layout.columns.by, count(1)
    if not by:
        return (None if row is PAUSE else Group(str(next(numbers)), [row], layout) for row in rows)
    fixes = (None if row is PAUSE else (" ".join(row.at(by)), [_unnamed(row, layout) or row]) for row in rows)
    return _told_apart(fixes, layout)


def by_record(rows: Iterable[Row], layout: Layout) -> Iterator[Group | None]:
    """Each JSON record, or each line that matches a pattern, is a fix."""
    for record, its_rows in groupby(rows, lambda row: row.record):
        if record:
            yield Group(str(record), list(its_rows), layout)
        else:
            yield from (None for _ in its_rows)


def _told_apart(fixes: Iterable[tuple[str, list[Row]] | None], layout: Layout) -> Iterator[Group | None]:
    with closing(Shelf()) as shelf:
        for fix in fixes:
            yield fix and Group(*fix, layout, shelf.use(fix[0], fix[1][0].line)[1])


@dataclass
class _Fix:
    number: int
    name: str
    rows: list[Row] = field(default_factory=list)
    anchors: set[Hashable] = field(default_factory=set)


@dataclass
class Windows:
    """A fix ends before an anchor repeats, or before a range that is more than `seconds` from its first.

    `left_out` gets each row that is skipped and falls into no fix.
    """

    layout: Callable[[], Layout]
    clock: Clock
    seconds: fmpq
    left_out: Callable[[Row], None]
    is_live: bool

    def groups(self, rows: Iterable[Row]) -> Iterator[Group | None]:
        """In the order in which they start, as far as a pipe can wait for that."""
        ended = self._ended(rows)
        return _told_apart(_soon_in_order(ended) if self.is_live else _in_order(ended), self.layout())

    def _ended(self, rows: Iterable[Row]) -> Iterator[_Fix | None]:
        open_fixes: dict[tuple[str, ...], tuple[Time, _Fix]] = {}  # the oldest first
        started, latest, in_step = 0, None, self.is_live
        for row in rows:
            # A tag that falls silent would keep its fix open. While all times are in order, the others' times end it.
            while in_step and open_fixes and latest is not None:
                key, (start, fix) = next(iter(open_fixes.items()))
                if (row is not PAUSE and 2 * (started - fix.number) < _MOST_WAITING) or self._is_near(
                    latest, start, row
                ):
                    break
                yield open_fixes.pop(key)[1]
            if row is PAUSE:
                yield None
                continue
            row, name, time = self._timed(row)
            if time is None:  # nothing says which fix it belongs to, so it is an error of its own
                yield _Fix(started, name, [row])
                started += 1
                continue
            if in_step and latest is not None and time.seconds < latest.seconds:
                in_step = self._is_near(time, latest, row)
            latest, layout = time, self.layout()
            key, anchors = tuple([composed(cell) for cell in row.at(layout.columns.by)]), layout.anchor_keys(row)
            if key in open_fixes:
                start, fix = open_fixes[key]
                if not (fix.anchors.isdisjoint(anchors) and self._is_near(time, start, row)):
                    yield open_fixes.pop(key)[1]
            if key not in open_fixes:
                if not anchors and layout.kinds_skipped(row):
                    self.left_out(row)
                    continue
                open_fixes[key] = time, _Fix(started, name)
                started += 1
            fix = open_fixes[key][1]
            _append(fix.rows, row)
            fix.anchors.update(anchors)
        yield from (fix for _, fix in open_fixes.values())

    def _timed(self, row: Row) -> tuple[Row, str, Time | None]:
        """The row with any defect, the name of a fix that starts with it, and its time."""
        layout = self.layout()
        row = _unnamed(row, layout) or row
        written = joined_time(row.at(layout.columns.time))
        name = " ".join([*row.at(layout.columns.by), written]).strip()
        try:
            return row, name, None if row.defect else self.clock.read(written)
        except InputError as error:
            return row._replace(defect=f"column {_titles(layout, layout.columns.time)}: {error}"), name, None

    def _is_near(self, time: Time, start: Time, row: Row) -> bool:
        try:
            return time.is_within(self.seconds, start)
        except InputError as error:
            if self.is_live:  # the date that would show the order is yet to come, and a shorter fix is always true
                return False
            layout = self.layout()
            raise layout.fault(row, f"{quoted(' '.join(row.at(layout.columns.time)))}: {error}") from None


def _in_order(fixes: Iterable[_Fix | None]) -> Iterator[tuple[str, list[Row]]]:
    """A fix may stay open to the end of the log, so the others wait on disk."""
    with closing(Shelf()) as shelf:
        for fix in filter(None, fixes):
            shelf.put(fix.number, (fix.name, fix.rows))
        yield from shelf.in_order()


def _soon_in_order(fixes: Iterable[_Fix | None]) -> Iterator[tuple[str, list[Row]] | None]:
    """No fix waits for an earlier one beyond a pause."""
    waiting: dict[int, _Fix] = {}
    turn = 0
    for fix in fixes:
        if fix is not None:
            waiting[fix.number] = fix
        while waiting and (fix is None or len(waiting) > _MOST_WAITING or min(waiting) <= turn):
            first = waiting.pop(min(waiting))
            turn = max(turn, first.number + 1)
            yield first.name, first.rows
        if fix is None:
            yield None
    yield from ((fix.name, fix.rows) for _, fix in sorted(waiting.items()))
