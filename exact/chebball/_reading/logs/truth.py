"""A survey: where the target truly was at each fix of a log."""

from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from flint import fmpq

from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Rationals, to_vector
from chebball._reading.columns.anchors import loosely
from chebball._reading.columns.headings import Heading, find_named, find_times, listed
from chebball._reading.columns.roles import Request
from chebball._reading.columns.scales import unit_of_row
from chebball._reading.columns.tables import Table
from chebball._reading.formats.cells import BLANKS
from chebball._reading.formats.rows import Row
from chebball._reading.formats.source import Source
from chebball._reading.limits import MAX_PROBLEM_BYTES
from chebball._reading.logs.fixes import Group
from chebball._reading.logs.log import Log
from chebball._reading.logs.times import Clock, joined_time
from chebball._reading.opening import advice_replaced, open_table
from chebball._reading.options import Readable, ReadOptions
from chebball._reading.problem import fault
from chebball._reading.units import factor

_LONGEST_GAP = 3  # times the usual step of a survey. Across a longer one the target may have gone anywhere.


class TruePosition(NamedTuple):
    """In the coordinates and the unit of the log's answers."""

    point: Rationals
    is_interpolated: bool = False


class _Path:
    """The positions of one target in time."""

    def __init__(self, points: dict[fmpq, Rationals]) -> None:
        self._points, self._times = points, sorted(points)
        self._longest_gap = _LONGEST_GAP * median_low([b - a for a, b in pairwise(self._times)] or [fmpq(0)])

    def at(self, time: fmpq, window: fmpq | None, *, in_degrees: bool) -> TruePosition | None:
        if time in self._points:
            return TruePosition(self._points[time])
        place = bisect_left(self._times, time)
        around = self._times[max(0, place - 1) : place + 1]
        if len(around) == 2 and around[1] - around[0] <= self._longest_gap:
            share, (start, end) = (time - around[0]) / (around[1] - around[0]), (self._points[each] for each in around)
            if not in_degrees or abs(end[1] - start[1]) < 180:  # else the longitude jumps between them
                return TruePosition(tuple(a + share * (b - a) for a, b in zip(start, end)), is_interpolated=True)
        nearest = min(around, key=lambda each: abs(each - time))
        return TruePosition(self._points[nearest]) if abs(nearest - time) <= (window or 0) else None


class Truth:
    """A fix is found by its name, or else by its time, between two rows if need be."""

    def __init__(self, table: Table, log: Log) -> None:
        self._log, self.origin = log, table.layout.origin
        headings, own = table.layout.columns.headings, log.layout.columns

        def alike(places: Sequence[int]) -> tuple[int, ...] | None:
            return _named(headings, [own.headings[place].text for place in places])

        whole = _named(headings, ["group"]) or (None if own.time else alike(own.by) or _named(headings, ["fix"]))
        times = log.time_places and (alike(log.time_places) or find_times(headings))
        targets = alike(log.target_places)
        if not whole and (not times or targets is None):
            wanted = listed([own.headings[place] for place in (*own.by, *own.time)]) or "'fix'"
            cause = f"no column among {listed(headings)} says which fix a position is of; it needs {wanted} or 'group'"
            raise fault(self.origin.name, None, cause)
        points = _points(table, log)
        self._by_name = {" ".join(row.at(whole)): point for row, point in reversed(points)} if whole else {}
        self._by_loose_name = {loosely(name): point for name, point in self._by_name.items()}
        paths: dict[tuple[str, ...], dict[fmpq, Rationals]] = {}
        if times and targets is not None:
            written = [joined_time(row.at(times)) for row, _ in points]
            clock = Clock(headings[times[-1]], table.layout.notation.read, written)
            for cell, (row, point) in zip(written, points):
                try:
                    paths.setdefault(row.at(targets), {}).setdefault(clock.read(cell).seconds[0], point)
                except InputError as error:
                    if not whole:
                        raise table.layout.fault(row, error, times[-1]) from None
        # Names that are no times say all: a fix that they leave out has no true position.
        is_timed = not whole or not set(own.by).isdisjoint(log.time_places)
        self._paths = {target: _Path(path) for target, path in paths.items() if path and is_timed}

    def at(self, group: Group) -> TruePosition | None:
        if point := self._by_name.get(group.name) or self._by_loose_name.get(loosely(group.name)):
            return TruePosition(point)
        path = self._paths.get(group.rows[0].at(self._log.target_places))
        if path is None or (seconds := self._log.seconds(group)) is None:
            return None
        return path.at(seconds, self._log.window, in_degrees=self.origin.on_globe)


def read_truth(path: Readable, log: Log, options: ReadOptions) -> Truth:
    advice = "give the file a header such as fix,true_x,true_y"
    with (
        advice_replaced(advice, "--columns", "--center-columns", "--skip-lines", "--unit"),
        open_table(path, Request(options.spelling, purpose="truth"), MAX_PROBLEM_BYTES) as table,
    ):
        if isinstance(table, Source):
            raise fault(table.name, None, "true positions are a table or a list of records")
        return Truth(table, log)


def _named(headings: Sequence[Heading], names: Sequence[str]) -> tuple[int, ...] | None:
    with suppress(InputError):
        return tuple(find_named(headings, names))
    return None


def _points(table: Table, log: Log) -> list[tuple[Row, Rationals]]:
    """A log in the plane has no use for a true height. A row without coordinates is passed over."""
    layout, origin = table.layout, log.layout.origin
    dimension, places = len(origin.center_columns), layout.columns.center.places
    if layout.origin.on_globe != origin.on_globe or len(places) < dimension:
        given, wanted = (", ".join(each.center_columns) for each in (layout.origin, origin))
        raise fault(layout.origin.name, None, f"its coordinates are {given}, but those of the log are {wanted}")
    points = []
    for row, _ in layout.sound_rows(table.counted_rows()):
        if not any(BLANKS.covers(cell, layout.notation) for cell in row.at(places)):
            scale = factor(layout.origin.unit or unit_of_row(layout.columns, row.cells), origin.unit)
            points.append(
                (row, tuple(scale * value for value in to_vector(layout.center(row)[:dimension], "a position")))
            )
    return points
