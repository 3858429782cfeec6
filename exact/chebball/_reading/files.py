"""Read one problem, a set of points or a log."""

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from chebball._balls import Balls
from chebball._errors import InputError
from chebball._globe.balls import ONLY_FOR_SOLVE
from chebball._numbers.arithmetic.rationals import to_vector
from chebball._numbers.text.inputs import to_numbers
from chebball._reading.columns.doubts import doubts_about
from chebball._reading.columns.roles import Request, require_no_radii
from chebball._reading.columns.tables import Table
from chebball._reading.formats.json_problems import read_json, read_json_points
from chebball._reading.formats.source import Source
from chebball._reading.limits import MAX_LOG_BYTES, MAX_PROBLEM_BYTES
from chebball._reading.opening import Readable, open_balls, open_table
from chebball._reading.options import Grouping, ReadOptions
from chebball._reading.problem import Problem, fault

if TYPE_CHECKING:
    from chebball._reading.logs.log import Log


def read(
    path: Readable,
    *,
    margin: object = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    skip_lines: int = 0,
    columns: Sequence[str] | None = None,
    center_columns: Sequence[str] | None = None,
    radius_column: str | None = None,
    radius_squared_column: str | None = None,
    label_columns: Sequence[str] | None = None,
    anchors: Readable | None = None,
    anchor_column: str | None = None,
    unit: str | None = None,
    range_unit: str | None = None,
    missing: object = None,
    sheet: str | None = None,
) -> Balls:
    """Read balls from a table, an .xlsx or JSON file, a pandas DataFrame, or standard input if `path` is "-".

    Every number means exactly what is written. `margin` is added to each radius. The other arguments say what the
    file leaves open, like the command-line options of the same names. A file that cannot be read, or that can be
    read in two ways, raises `InputError` with the line and the cause. Balls that suggest a wrong unit or a wrong
    column give a `UserWarning`.
    """
    options = ReadOptions(
        margin=None if margin is None else to_vector(to_numbers([margin], "margin"), "margin")[0],
        encoding=encoding,
        separator=separator,
        decimal=decimal,
        comment=comment,
        skip_lines=skip_lines,
        columns=columns,
        center_columns=center_columns,
        radius_column=radius_column,
        radius_squared_column=radius_squared_column,
        label_columns=label_columns,
        anchors=anchors,
        anchor_column=anchor_column,
        unit=unit,
        range_unit=range_unit,
        missing=missing,
        sheet=sheet,
    )
    problem = read_problem(path, options, globe=True)
    for doubt in problem.doubts:
        warnings.warn(f"{problem.origin.name}: {doubt}", stacklevel=2)
    return problem.balls


def read_problem(path: Readable, options: ReadOptions, *, globe: bool = False) -> Problem:
    """Latitude and longitude are refused unless `globe` is set, so that no degree is ever taken for a length."""
    with open_balls(path, options, MAX_PROBLEM_BYTES) as opened:
        if isinstance(opened, Table) and opened.layout.origin.on_globe and not globe:
            raise fault(opened.source.name, None, ONLY_FOR_SOLVE)
        return _one_problem(opened, options)


def read_points(path: Readable, options: ReadOptions) -> Problem:
    """The points of a table without radii, or of JSON with `points`, as balls of the radius 0."""
    for_radii = ("margin", "radius_column", "radius_squared_column", "anchors", "range_unit", "missing")
    for name in for_radii:
        if getattr(options, name) is not None:
            raise InputError(f"--{name.replace('_', '-')} is for balls, and points have no radius")
    with open_table(path, Request(options, radii=False), MAX_PROBLEM_BYTES) as opened:
        if isinstance(opened, Source):
            return read_json_points(opened, options)
        try:
            if opened.layout.origin.on_globe:
                raise InputError(ONLY_FOR_SOLVE)
            if options.center_columns is None:
                require_no_radii(opened.layout.columns)
        except InputError as error:
            raise fault(opened.source.name, None, error) from None
        return opened.layout.problem(opened.counted_rows())


@contextmanager
def open_log_or_problem(path: Readable, options: ReadOptions, grouping: Grouping) -> Iterator["Log | Problem"]:
    """A file is a log if its rows are grouped, or if its header names anchors."""
    if not grouping and options.anchors is None:
        yield read_problem(path, options, globe=True)
        return
    from chebball._reading.logs.log import Log, open_log

    if grouping:
        with open_log(path, grouping, options) as log:
            yield log
        return
    with open_balls(path, options, MAX_LOG_BYTES) as opened:
        if isinstance(opened, Table) and opened.layout.columns.wide:
            yield Log(opened, None)
        else:
            yield _one_problem(opened, options)


def _one_problem(opened: Table | Source, options: ReadOptions) -> Problem:
    if isinstance(opened, Source):
        problem = read_json(opened, options)
    else:
        layout = opened.layout
        if layout.columns.wide and (second := next(islice(opened.rows(), 1, None), None)):
            raise fault(layout.origin.name, second.line, "each row is a problem, so this is a log, which is for solve")
        problem = layout.problem(opened.counted_rows())
        problem = replace(problem, doubts=doubts_about(problem, layout))
    notes = [*problem.origin.notes, *problem.doubts]
    if problem.skipped:
        notes.append(f"missing ranges are left out: {problem.skipped:,}")
    return replace(problem, origin=replace(problem.origin, notes=tuple(notes)))
