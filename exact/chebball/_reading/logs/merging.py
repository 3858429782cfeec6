"""Several files as one log, in the order of their times."""

import heapq
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from flint import fmpq

from chebball._errors import InputError
from chebball._reading.columns.headings import listed
from chebball._reading.columns.layout import Layout
from chebball._reading.columns.tables import Table
from chebball._reading.formats.cells import plain_value
from chebball._reading.formats.rows import Row
from chebball._reading.logs.times import DAY, Clock, joined_time
from chebball._reading.problem import fault

_OTHER_MARKS = str.maketrans(".,", ",.")


def merged_layout(tables: Sequence[Table]) -> Layout:
    """That of the first file. The others must have the same columns in use, in any order."""
    first, *others = layouts = [table.layout for table in tables]
    for layout in others:
        if _meanings(layout) != _meanings(first):
            own, expected = (
                listed([each.columns.headings[at] for at in each.columns.in_use]) for each in (layout, first)
            )
            cause = f"it has the columns {own}, but {first.origin.name} has {expected}; merged files need the same"
            raise fault(layout.origin.name, None, f"{cause} names and units, which --skip-lines and --columns can give")
    notation = next((layout.notation for layout in layouts if layout.notation.is_shown), first.notation)
    notes = dict.fromkeys(note for layout in layouts for note in layout.origin.notes)
    name = ", ".join(layout.origin.name for layout in layouts)
    origin = replace(first.origin, name=name, decimal=notation.mark, notes=tuple(notes))
    return replace(first, origin=origin, notation=notation)


def _meanings(layout: Layout) -> set[tuple[str, str | None]]:
    return {(layout.columns.headings[at].name, layout.columns.headings[at].unit) for at in layout.columns.in_use}


def rows_like(table: Table, layout: Layout) -> Iterator[Row]:
    """A file's rows, with their cells where this layout has them, and with its decimal mark."""
    own = table.layout.columns
    places = {heading.name: place for place, heading in enumerate(own.headings)}
    # Of two columns with one name, the one in use counts.
    places |= {own.headings[place].name: place for place in own.in_use}
    absent = len(own.headings)
    order = [places.get(heading.name, absent) for heading in layout.columns.headings]
    if layout.columns.anchor is not None:
        order[layout.columns.anchor] = absent if own.anchor is None else own.anchor
    notation = table.layout.notation
    respelled = (*layout.columns.lengths, *layout.columns.time) if notation.mark != layout.notation.mark else ()
    for row in table.rows():
        cells = list(row.at(order))
        for place in respelled:
            if notation.is_shown and plain_value(cells[place], notation) is not None:
                cells[place] = cells[place].translate(_OTHER_MARKS)
        yield row._replace(cells=cells, file=table.source.name)


def merged_rows(tables: Sequence[Table], layout: Layout, clock: Clock) -> Iterator[Row]:
    def timed(table: Table) -> Iterator[tuple[fmpq, Row]]:
        """A row whose time cannot be read keeps its place in its file."""
        seconds, days = fmpq(0), 0
        for row in rows_like(table, layout):
            with suppress(InputError):
                time = clock.read(joined_time(row.at(layout.columns.time)))
                days += not time.has_date and time.seconds[0] + days * DAY < seconds - DAY // 2  # past midnight
                seconds = time.seconds[0] + days * DAY
            yield seconds, row

    return (row for _, row in heapq.merge(*map(timed, tables), key=lambda entry: entry[0]))
