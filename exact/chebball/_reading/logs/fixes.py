"""The three ways in which a log's rows make up its fixes: by a name, by windows of time, or one to a row."""

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field

from flint import fmpq

from chebball._balls import MAX_BALLS
from chebball._errors import InputError
from chebball._reading.columns.layout import Layout
from chebball._reading.formats.rows import Row
from chebball._reading.logs.shelf import Shelf, composed
from chebball._reading.logs.times import Clock, Time
from chebball._reading.problem import Problem, fault, quoted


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


def by_name(rows: Iterable[Row], layout: Layout) -> Iterator[Group]:
    """A group is a run of rows with the same cells in the naming columns."""
    by = layout.columns.by
    group: Group | None = None
    key: tuple[str, ...] = ()
    with closing(Shelf()) as shelf:
        for row in rows:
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


def by_row(rows: Iterable[Row], layout: Layout) -> Iterator[Group]:
    """Each row of a wide log is a fix."""
    by = layout.columns.by
    if not by:
        return (Group(str(number), [row], layout) for number, row in enumerate(rows, 1))
    return _told_apart(((" ".join(row.at(by)), [_unnamed(row, layout) or row]) for row in rows), layout)


def by_window(rows: Iterable[Row], layout: Layout, clock: Clock, window: fmpq) -> Iterator[Group]:
    """A fix ends before an anchor repeats, or before a range that is more than `window` seconds from its first."""
    # A tag that falls silent keeps its fix open to the end of the log, so the fixes are put in order on disk.
    with closing(Shelf()) as shelf:
        for fix in _windows(rows, layout, clock, window):
            shelf.put(fix.position, (fix.name, fix.rows))
        yield from _told_apart(shelf.in_order(), layout)


def _told_apart(fixes: Iterable[tuple[str, list[Row]]], layout: Layout) -> Iterator[Group]:
    with closing(Shelf()) as shelf:
        for name, rows in fixes:
            yield Group(name, rows, layout, shelf.use(name, rows[0].line)[1])


@dataclass
class _Fix:
    position: int
    name: str
    rows: list[Row] = field(default_factory=list)
    anchors: set[object] = field(default_factory=set)


def _windows(rows: Iterable[Row], layout: Layout, clock: Clock, window: fmpq) -> Iterator[_Fix]:
    """The fixes, in the order in which they end."""
    columns = layout.columns
    open_fixes: dict[tuple[str, ...], tuple[Time, _Fix]] = {}
    for position, row in enumerate(rows):
        row = _unnamed(row, layout) or row
        written = " ".join(row.at(columns.time))
        name = " ".join([*row.at(columns.by), written]).strip()
        try:
            time = None if row.defect else clock.read(written)
        except InputError as error:
            time, row = None, row._replace(defect=f"column {_titles(layout, columns.time)}: {error}")
        if time is None:  # nothing says which fix it belongs to, so it is an error of its own
            yield _Fix(position, name, [row])
            continue
        key, anchors = tuple([composed(cell) for cell in row.at(columns.by)]), _anchors_in(row, layout)
        if key in open_fixes:
            start, fix = open_fixes[key]
            try:
                if not (fix.anchors.isdisjoint(anchors) and time.is_within(window, start)):
                    yield open_fixes.pop(key)[1]
            except InputError as error:
                raise fault(layout.origin.name, row.line, f"{quoted(written)}: {error}") from None
        _, fix = open_fixes.setdefault(key, (time, _Fix(position, name)))
        _append(fix.rows, row)
        fix.anchors.update(anchors)
    yield from (fix for _, fix in open_fixes.values())


def _anchors_in(row: Row, layout: Layout) -> Iterable[object]:
    columns = layout.columns
    if columns.wide:
        return layout.measured(row)
    if row.anchor is not None:
        return [row.anchor.name]
    name = None if columns.anchor is None else row.cells[columns.anchor]
    return [name or row.at(columns.center.places)]
