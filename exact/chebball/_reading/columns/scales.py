"""Bring the lengths of a table to one unit, that of the answer, and say what had to be assumed for it."""

from collections.abc import Sequence
from typing import NamedTuple

from flint import fmpq

from chebball._errors import InputError
from chebball._reading.columns.headings import listed
from chebball._reading.columns.roles import Columns, Request
from chebball._reading.formats.cells import looks_like_number, split_unit
from chebball._reading.problem import quoted
from chebball._reading.units import factor, is_unit, plain_unit

_FIRST_ROWS = 10


class Scales(NamedTuple):
    """`factors` is by column, and leaves out those that are 1. A unit is None where nothing states it.

    `assumption` is about the coordinates against the ranges, and `remark` about single columns. The columns
    `in_cells` have their unit from their first cells, so that each of their cells must state one.
    """

    center_unit: str | None
    range_unit: str | None
    factors: dict[int, fmpq]
    assumption: str | None
    remark: str | None
    in_cells: frozenset[int]

    @property
    def unstated(self) -> str:
        """The options that would say what the file does not."""
        units = {"--unit": self.center_unit, "--range-unit": self.range_unit}
        return " and ".join(option for option, unit in units.items() if unit is None)

    @property
    def unit(self) -> str | None:
        return self.center_unit or self.range_unit


def find_scales(columns: Columns, request: Request, sample: Sequence[Sequence[str]]) -> Scales:
    options, anchors = request.options, request.anchors
    on_globe = columns.center.on_globe if anchors is None else anchors.origin.on_globe
    lengths = _units(columns, columns.center.lengths, options.unit, "--unit")
    ranges = _units(columns, columns.ranges, options.range_unit, "--range-unit")
    in_cells = set()
    for places, units in ((columns.center.lengths, lengths), (columns.ranges, ranges)):
        for place in (place for place in places if place not in units):
            if unit := _unit_in_cells(columns, sample[:_FIRST_ROWS], place):
                units[place] = unit
                in_cells.add(place)
    center_unit = next(iter(lengths.values()), options.unit) if anchors is None else anchors.origin.unit
    range_unit = next(iter(ranges.values()), None)
    in_rows = unit_of_row(columns, sample[0]) if sample else None
    if anchors is not None and center_unit is None:
        range_unit = range_unit or in_rows  # the unit of a row cannot be that of coordinates in another file

    assumption = None
    if on_globe:
        has_heights = len(columns.center.places if anchors is None else anchors.origin.center_columns) > 2
        range_unit = range_unit or (None if in_rows else options.unit)
        sides = {center_unit, range_unit or in_rows}
        if has_heights and columns.radii and (None in sides or anchors is not None) and not sides <= {None, "m"}:
            assumption = "heights and ranges that state no unit are taken to be in m"
        center_unit = "m"
    elif center_unit and not range_unit and not in_rows and columns.radii:
        assumption = one_sided("ranges", center_unit)
    elif range_unit and not center_unit and (anchors is not None or not in_rows):
        assumption = one_sided("coordinates", range_unit)
    elif in_rows and not center_unit and not range_unit and columns.radii:
        assumption = "a row's unit is taken for its coordinates and its range; if it is only the range's, give --unit"

    remark = None
    for places, stated in ((columns.center.lengths, lengths), (columns.ranges, ranges)):
        if stated and (silent := [columns.headings[place] for place in places if place not in stated]):
            remark = f"no unit is stated for {listed(silent)}, so it is taken to be {next(iter(stated.values()))}"
    if in_rows and center_unit and not range_unit and columns.radii and in_rows != center_unit:
        remark = f"each range is converted to {center_unit} from the unit in its row"

    margins = {} if columns.margin is None else _units(columns, [columns.margin], None, "")
    if margins and not (center_unit or range_unit):
        raise InputError("the margins state a unit, and the other lengths do not; give theirs with --unit")
    if (
        columns.margin is not None
        and not margins
        and center_unit
        and (range_unit or in_rows or center_unit) != center_unit
    ):
        on_margins = f"the column of margins states no unit, so like --margin it is taken to be in {center_unit}"
        remark = f"{remark}; {on_margins}" if remark else on_margins

    factors = {}
    for place, unit in (dict.fromkeys(columns.ranges, range_unit) | ranges | lengths | margins).items():
        try:
            scale = factor(unit, center_unit or range_unit)
        except InputError as error:
            raise InputError(f"column {quoted(columns.headings[place].text)}: {error}") from None
        if scale != 1:
            factors[place] = scale * scale if columns.squared and place in columns.radii else scale
    return Scales(center_unit, range_unit, factors, assumption, remark, frozenset(in_cells))


def one_sided(silent: str, unit: str) -> str:
    other, option = ("coordinates", "--range-unit") if silent == "ranges" else ("ranges", "--unit")
    return f"the {silent} state no unit, and are taken to be in {unit} like the {other}; if they are not, give {option}"


def length_in(columns: Columns, cells: Sequence[str], place: int) -> tuple[str, str | None]:
    """The number in a cell, and the unit that the cell or its row states for it alone."""
    number, unit = split_unit(cells[place])
    if unit is None and columns.range_unit is not None and place in columns.ranges:
        stated = cells[columns.range_unit]
        return number, plain_unit(stated, columns.squared) if stated else None
    return number, unit


def unit_of_row(columns: Columns, cells: Sequence[str]) -> str | None:
    # A column named "unit" may as well name a device.
    if columns.unit is None or not is_unit(cells[columns.unit]):
        return None
    return plain_unit(cells[columns.unit], columns.squared)


def _unit_in_cells(columns: Columns, rows: Sequence[Sequence[str]], place: int) -> str | None:
    """The first that is stated, unless most numbers state none: a stray unit must not spoil every fix of a log."""
    lengths = [length_in(columns, cells, place) for cells in rows]
    stated = [unit for _, unit in lengths if unit]
    bare = sum(unit is None and looks_like_number(number) for number, unit in lengths)
    return stated[0] if stated and len(stated) >= bare else None


def _units(columns: Columns, places: Sequence[int], given: str | None, option: str) -> dict[int, str]:
    """The unit of each of these columns that has one, from its heading or from the option."""
    units = {}
    for place in places:
        heading = columns.headings[place]
        unit = heading.unit and plain_unit(heading.unit, columns.squared and place in columns.radii)
        if unit and given and unit != given and is_unit(unit):
            raise InputError(f"{quoted(heading.text)} is in {unit}, but {option} says {given}")
        if unit := given or unit:
            units[place] = unit
    return units
