"""Rows of cells to balls, in each of the three ways in which a table says where its anchors are."""

from bisect import bisect_left
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import ClassVar, NamedTuple

from flint import fmpq

from chebball._balls import Balls
from chebball._constraints import require_rings
from chebball._errors import InputError
from chebball._globe.balls import GlobeBalls
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.rationals import Vector
from chebball._reading.columns.hemispheres import with_hemisphere
from chebball._reading.columns.labels import join_labels
from chebball._reading.columns.roles import Columns
from chebball._reading.columns.scales import Scales, length_in, unit_of_row
from chebball._reading.columns.totals import TOTALS
from chebball._reading.formats.cells import BLANKS, Missing, Notation, inner_radius, plain_value, widened
from chebball._reading.formats.degrees import read_degrees
from chebball._reading.formats.rows import Anchor, Row
from chebball._reading.problem import Origin, Problem, fault, quoted
from chebball._reading.units import factor
from chebball._reading.walls import Walls

_SHORT = 32
_recent = lru_cache(maxsize=1_024)(Notation.evaluate)  # a log repeats the coordinates of its anchors in every fix


class Reading(NamedTuple):
    """One range as it was measured, in the unit of the answer. A point has no `place`, and the length 0.

    `margin` is that of its own row. The inner margin is taken from `inner`, which is 0 for no hole.
    """

    row: Row
    place: int | None
    center: Vector
    length: Number
    margin: fmpq | None
    inner: Number


@dataclass(frozen=True)
class Layout:
    """All that it takes to turn rows into balls. It is small, so that it can travel with them to a worker.

    In this one a row is a range, and has the coordinates of its anchor. `skip` holds the kinds of range to leave out.
    """

    origin: Origin
    columns: Columns
    notation: Notation
    scales: Scales
    missing: Missing
    skip: tuple[str, ...]
    walls: Walls

    row_is_fix: ClassVar[bool] = False

    def problem(self, rows: Iterable[Row]) -> Problem:
        columns = self.columns
        has_rings = columns.inner is not None or self.origin.inner_margin is not None
        centers, sizes, holes, label_cells, lines = [], [], [], [], []
        row_count = 0
        for row, scale in self.sound_rows(rows):
            row_count += 1
            for reading in self.readings(row, scale):
                centers.append(reading.center)
                sizes.append(self._radius(reading))
                if has_rings:
                    holes.append(self._inner_radius(reading, sizes[-1]))
                label_cells.append(self.label_cells(reading))
                lines.append(row.line)
        if not row_count:
            raise fault(self.origin.name, None, "there are no balls: the table has a header but no rows")
        if not centers:
            raise self.fault(row, f"there are no balls: every range is missing{' or skipped' if self.skip else ''}")
        labels = join_labels([columns.headings[place] for place in columns.labels], label_cells)
        if labels and labels[-1].casefold().strip(":") in TOTALS and _is_sum(centers[-1], centers[:-1]):
            raise fault(self.origin.name, lines[-1], "this row is the sum of those above, and not a ball; delete it")

        def first(count: int) -> Balls | InputError:
            try:
                return self._balls(centers[:count], sizes[:count], holes[:count] or None, labels and labels[:count])
            except InputError as error:
                return error

        if isinstance(balls := first(len(centers)), InputError):  # at some row, the numbers outgrow their field
            counts = range(1, 1 if self.origin.on_globe else len(centers))
            at_fault = bisect_left(counts, True, key=lambda count: isinstance(first(count), InputError))
            raise fault(self.origin.name, lines[at_fault], balls)
        return Problem(balls, self.origin, tuple(lines), self._room(row_count) - len(centers))

    def _balls(
        self, centers: list[Vector], sizes: list[Number], holes: list[Number] | None, labels: list[str] | None
    ) -> Balls:
        if self.origin.on_globe:
            return GlobeBalls(centers, sizes, labels=labels, inner_ranges=holes, heights=self.walls.heights)
        radii, squares = (None, sizes) if self.columns.squared else (sizes, None)
        sides = tuple(zip(*self.walls.sides)) or None
        return Balls(centers, radii, radii_squared=squares, labels=labels, inner_radii=holes, halfspaces=sides)

    def sound_rows(self, rows: Iterable[Row]) -> Iterator[tuple[Row, fmpq | None]]:
        """Each row, with the factor for its ranges if its own unit calls for one. Raises at a row that is not sound."""
        unit = self.scales.unit
        for row in rows:
            if row.defect:
                raise self.fault(row, row.defect)
            stated = unit_of_row(self.columns, row.cells)
            unit = unit or stated
            if stated in (None, unit, self.scales.range_unit):
                yield row, None
            elif self.scales.center_unit and not self.scales.range_unit and self.columns.radii:
                try:
                    scale = factor(stated, unit)
                except InputError as error:
                    raise self.fault(row, error) from None
                yield row, scale * scale if self.columns.squared else scale
            else:
                cause = f"the units are mixed: {quoted(str(stated))} after {quoted(str(unit))}"
                may_convert = self.scales.center_unit is None and (self.origin.anchors or not self.scales.range_unit)
                advice = "give the unit of the coordinates with --unit" if may_convert else "use one unit"
                raise self.fault(row, f"{cause}; {advice}")

    def readings(self, row: Row, scale: fmpq | None) -> list[Reading]:
        columns, readings = self.columns, []
        if not columns.radii:
            return [Reading(row, None, self.center(row), fmpq(0), None, fmpq(0))]
        for place in self.measured(row):
            center, length = self.center(row, place), self._length(row, place, scale)
            margin = None if columns.margin is None else self._margin(row, columns.margin)
            inner = length if columns.inner is None else self._given_inner(row, columns.inner, scale)
            readings.append(Reading(row, place, center, length, margin, inner))
        return readings

    def measured(self, row: Row) -> list[int]:
        """The places of the row's ranges that are neither missing nor skipped."""
        places = [place for place in self.columns.radii if not self.missing.covers(row.cells[place], self.notation)]
        return [place for place in places if not self._skipped_as(row, place)] if self.skip else places

    def skipped(self, rows: Iterable[Row]) -> int:
        """How many ranges of one fix are missing or skipped."""
        counts = [len(self.measured(row)) for row in rows if not row.defect]
        return self._room(len(counts)) - sum(counts)

    def kinds_skipped(self, row: Row) -> list[str]:
        """For each range of a row that `skip` leaves out, its kind."""
        places = self.columns.radii if self.skip and not row.defect else ()
        present = (place for place in places if not self.missing.covers(row.cells[place], self.notation))
        return [kind for place in present if (kind := self._skipped_as(row, place))]

    def _skipped_as(self, row: Row, place: int) -> str | None:
        if "unknown" in self.skip and self._is_unknown(row, place):
            return "unknown"
        if "negative" in self.skip and (plain_value(row.cells[place], self.notation) or 0) < 0:
            return "negative"
        return None

    def center(self, row: Row, place: int | None = None) -> Vector:
        """That of the range in this place."""
        return tuple(self._coordinate(row, place) for place in self.columns.center.places)

    def anchor_keys(self, row: Row) -> Sequence[Hashable]:
        """What tells the row's anchors from others. One fix has each of them once."""
        name = None if self.columns.anchor is None else row.cells[self.columns.anchor]
        return [name or row.at(self.columns.center.places)]

    def known_anchors(self, rows: Iterable[Row]) -> list[Anchor]:
        """Those that these rows take from a file of anchors."""
        return []

    def _is_unknown(self, row: Row, place: int) -> bool:
        return False

    def _room(self, row_count: int) -> int:
        """How many ranges a fix of so many rows would have, if none were left out."""
        return row_count

    def label_cells(self, reading: Reading) -> list[str]:
        return [reading.row.cells[place] for place in self.columns.labels]

    def _coordinate(self, row: Row, place: int) -> Number:
        center = self.columns.center
        if not center.on_globe or place in center.lengths:
            return self._length(row, place)
        try:
            axis = center.places.index(place)
            cell = with_hemisphere(row.cells[place], center.hemispheres[axis], row.cells)
            return read_degrees(cell, "longitude" if axis else "latitude")
        except InputError as error:
            raise self.fault(row, error, place) from None

    def _radius(self, reading: Reading) -> Number:
        row, place, margin = reading.row, reading.place, self.origin.margin
        if reading.margin is not None:
            margin = reading.margin + (margin or 0)
        try:
            return reading.length if place is None else widened(reading.length, row.cells[place], margin)
        except InputError as error:
            raise self.fault(row, error, place) from None

    def _inner_radius(self, reading: Reading, outer: Number) -> Number:
        try:
            inner = inner_radius(reading.inner, self.origin.inner_margin)
            require_rings((inner,), (outer,), "the inner radius")
        except InputError as error:
            place = reading.place if self.columns.inner is None else self.columns.inner
            raise self.fault(reading.row, error, place) from None
        return inner

    def _given_inner(self, row: Row, place: int, scale: fmpq | None) -> Number:
        if BLANKS.covers(row.cells[place], self.notation) or self.missing.covers(row.cells[place], self.notation):
            return fmpq(0)
        if (length := self._length(row, place, scale)) < 0:
            raise self.fault(row, f"{quoted(row.cells[place])} is negative; for no hole, leave it empty", place)
        return length

    def _margin(self, row: Row, place: int) -> fmpq:
        if not isinstance(margin := self._length(row, place), fmpq):
            raise self.fault(row, "a margin must be rational", place)
        return margin

    def _length(self, row: Row, place: int, scale: fmpq | None = None) -> Number:
        scales = self.scales
        number, unit = row.cells[place], None
        if self.columns.range_unit is not None or not number[-1:].isdigit():
            number, unit = length_in(self.columns, row.cells, place)
        try:
            value = _recent(self.notation, number) if len(number) < _SHORT else self.notation.evaluate(number)
            if unit is not None and scales.unit is not None:
                return value * factor(unit, scales.unit) ** (
                    2 if self.columns.squared and place in self.columns.radii else 1
                )
            if unit is not None or place in scales.in_cells:
                option = "--unit" if place in self.columns.center.places else "--range-unit"
                raise InputError(f"some cells state a unit and some do not; give that of the others with {option}")
        except InputError as error:
            raise self.fault(row, error, place) from None
        value = value * scales.factors[place] if place in scales.factors else value
        return value if scale is None else value * scale

    def fault(self, row: Row, cause: object, place: int | None = None) -> InputError:
        column = "" if place is None else f"column {quoted(self.columns.headings[place].text)}: "
        return fault(row.file or self.origin.name, row.line, f"{column}{cause}")


class NamedLayout(Layout):
    """A row is a range, and names its anchor, which is in a file of anchors."""

    def center(self, row: Row, place: int | None = None) -> Vector:
        if row.anchor is None:
            assert self.columns.anchor is not None
            name = row.cells[self.columns.anchor]
            cause = f"the anchor {quoted(name)} is not in {self.origin.anchors}" if name else "it names no anchor"
            raise self.fault(row, f"{cause}; give --skip unknown to leave out such ranges", self.columns.anchor)
        return row.anchor.center

    def anchor_keys(self, row: Row) -> Sequence[Hashable]:
        if row.anchor is not None:
            return [row.anchor.name]
        return [] if "unknown" in self.skip else super().anchor_keys(row)

    def known_anchors(self, rows: Iterable[Row]) -> list[Anchor]:
        return [row.anchor for row in rows if row.anchor is not None]

    def _is_unknown(self, row: Row, place: int) -> bool:
        return row.anchor is None


class WideLayout(Layout):
    """A row is a fix, and the header names the anchors, which are in a file of anchors."""

    row_is_fix = True

    def center(self, row: Row, place: int | None = None) -> Vector:
        assert place is not None
        return self.columns.in_header[place].center

    def anchor_keys(self, row: Row) -> Sequence[Hashable]:
        return self.measured(row)

    def known_anchors(self, rows: Iterable[Row]) -> list[Anchor]:
        return list(self.columns.in_header.values())

    def _is_unknown(self, row: Row, place: int) -> bool:
        return place not in self.columns.in_header

    def _room(self, row_count: int) -> int:
        return len(self.columns.radii) if row_count else 0

    def label_cells(self, reading: Reading) -> list[str]:
        assert reading.place is not None
        return [self.columns.in_header[reading.place].name]


def layout_for(columns: Columns) -> type[Layout]:
    return WideLayout if columns.in_header else Layout if columns.names is None else NamedLayout


def _is_sum(center: Vector, others: Sequence[Vector]) -> bool:
    is_rational = all(isinstance(value, fmpq) for value in chain(center, *others))
    return is_rational and list(center) == list(map(sum, zip(*others)))
