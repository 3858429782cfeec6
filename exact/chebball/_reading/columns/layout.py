"""Rows of cells to balls."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from flint import fmpq

from chebball._balls import Balls
from chebball._errors import InputError
from chebball._globe.balls import GlobeBalls
from chebball._numbers.arithmetic.rationals import Vector
from chebball._reading.columns.hemispheres import with_hemisphere
from chebball._reading.columns.labels import join_labels
from chebball._reading.columns.roles import Columns
from chebball._reading.columns.scales import Scales, unit_of_row
from chebball._reading.columns.totals import TOTALS
from chebball._reading.formats.cells import Missing, Notation, widened
from chebball._reading.formats.degrees import read_degrees
from chebball._reading.formats.rows import Row
from chebball._reading.problem import Origin, Problem, fault, quoted
from chebball._reading.units import factor


class Layout(NamedTuple):
    """All that it takes to turn rows into balls. It is small, so that it can travel with them to a worker."""

    origin: Origin
    columns: Columns
    notation: Notation
    scales: Scales
    missing: Missing

    def problem(self, rows: Iterable[Row]) -> Problem:
        columns = self.columns
        centers, sizes, label_cells, lines = [], [], [], []
        row_count = 0
        for row, scale in self.sound_rows(rows):
            row_count += 1
            for place in self.measured(row) if columns.radii else (None,):
                anchor = None if place is None else columns.wide.get(place)
                centers.append(self.center(row) if anchor is None else anchor.center)
                sizes.append(fmpq(0) if place is None else self._radius(row, place, scale))
                label_cells.append([row.cells[place] for place in columns.labels] if anchor is None else [anchor.name])
                lines.append(row.line)
        if not row_count:
            raise fault(self.origin.name, None, "there are no balls: the table has a header but no rows")
        if not centers:
            raise fault(self.origin.name, row.line, "there are no balls: every range is missing")
        labels = join_labels([columns.headings[place] for place in columns.labels], label_cells)
        if labels and labels[-1].casefold().strip(":") in TOTALS and _is_sum(centers[-1], centers[:-1]):
            raise fault(self.origin.name, lines[-1], "this row is the sum of those above, and not a ball; delete it")
        skipped = len(columns.wide) - len(centers) if columns.wide else row_count - len(centers)

        def first(count: int) -> Balls | InputError:
            try:
                return self._balls(centers[:count], sizes[:count], labels and labels[:count])
            except InputError as error:
                return error

        if isinstance(balls := first(len(centers)), InputError):  # at some row, the numbers outgrow their field
            counts = range(1, 1 if self.origin.on_globe else len(centers))
            at_fault = bisect_left(counts, True, key=lambda count: isinstance(first(count), InputError))
            raise fault(self.origin.name, lines[at_fault], balls)
        return Problem(balls, self.origin, tuple(lines), skipped)

    def _balls(self, centers: list[Vector], sizes: list[fmpq], labels: list[str] | None) -> Balls:
        if self.origin.on_globe:
            return GlobeBalls(centers, sizes, labels=labels)
        if self.columns.squared:
            return Balls(centers, radii_squared=sizes, labels=labels)
        return Balls(centers, sizes, labels=labels)

    def sound_rows(self, rows: Iterable[Row]) -> Iterator[tuple[Row, fmpq | None]]:
        """Each row, with the factor for its ranges if its own unit calls for one. Raises at a row that is not sound."""
        unit = self.scales.unit
        for row in rows:
            if row.defect:
                raise fault(self.origin.name, row.line, row.defect)
            stated = unit_of_row(self.columns, row.cells)
            unit = unit or stated
            if stated in (None, unit, self.scales.range_unit):
                yield row, None
            elif self.scales.center_unit and not self.scales.range_unit and self.columns.radii:
                try:
                    scale = factor(stated, unit)
                except InputError as error:
                    raise fault(self.origin.name, row.line, error) from None
                yield row, scale * scale if self.columns.squared else scale
            else:
                cause = f"the units are mixed: {quoted(str(stated))} after {quoted(str(unit))}"
                advice = "give the unit of the coordinates with --unit" if self.scales.unit is None else "use one unit"
                raise fault(self.origin.name, row.line, f"{cause}; {advice}")

    def measured(self, row: Row) -> list[int]:
        """The places of the row's ranges that are not missing."""
        return [place for place in self.columns.radii if not self.missing.covers(row.cells[place], self.notation)]

    def skipped(self, rows: Iterable[Row]) -> int:
        """How many ranges of one fix are missing."""
        counts = [len(self.measured(row)) for row in rows if not row.defect]
        return (len(self.columns.wide) if self.columns.wide and counts else len(counts)) - sum(counts)

    def center_cells(self, row: Row) -> tuple[str, ...]:
        """The cells that say where the row's center is."""
        columns = self.columns
        return row.at(columns.center.places or (() if columns.anchor is None else (columns.anchor,)))

    def center(self, row: Row) -> Vector:
        columns = self.columns
        if self.origin.anchors is None:
            return tuple(self._coordinate(row, place) for place in columns.center.places)
        if row.anchor is None:
            assert columns.anchor is not None
            name = row.cells[columns.anchor]
            cause = f"the anchor {quoted(name)} is not in {self.origin.anchors}" if name else "it names no anchor"
            raise self._fault(row, columns.anchor, cause)
        return row.anchor.center

    def _coordinate(self, row: Row, place: int) -> fmpq:
        center = self.columns.center
        try:
            if center.on_globe and place not in center.lengths:
                axis = center.places.index(place)
                cell = with_hemisphere(row.cells[place], center.hemispheres[axis], row.cells)
                return read_degrees(cell, "longitude" if axis else "latitude")
            return self._length(row, place)
        except InputError as error:
            raise self._fault(row, place, error) from None

    def _radius(self, row: Row, place: int, scale: fmpq | None) -> fmpq:
        try:
            length = self._length(row, place)
            return widened(length if scale is None else length * scale, row.cells[place], self.origin.margin)
        except InputError as error:
            raise self._fault(row, place, error) from None

    def _length(self, row: Row, place: int) -> fmpq:
        value = self.notation.evaluate(row.cells[place])
        return value * self.scales.factors[place] if place in self.scales.factors else value

    def _fault(self, row: Row, place: int, cause: object) -> InputError:
        return fault(self.origin.name, row.line, f"column {quoted(self.columns.headings[place].text)}: {cause}")


def _is_sum(center: Vector, others: Sequence[Vector]) -> bool:
    is_rational = all(isinstance(value, fmpq) for value in chain(center, *others))
    return is_rational and list(center) == list(map(sum, zip(*others)))
