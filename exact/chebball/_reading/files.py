"""Read one problem, a set of points or a log."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from flint import fmpq

from chebball._balls import Balls
from chebball._constraints import read_halfspaces
from chebball._errors import InputError
from chebball._globe.balls import ONLY_FOR_SOLVE
from chebball._numbers.arithmetic.rationals import Vector, to_vector
from chebball._numbers.text.inputs import to_numbers
from chebball._reading.columns.doubts import doubt_about_units, doubts_about
from chebball._reading.columns.roles import Request, require_no_radii
from chebball._reading.columns.tables import Table
from chebball._reading.formats.json_problems import read_json, read_json_points
from chebball._reading.formats.source import Source
from chebball._reading.limits import MAX_LOG_BYTES, MAX_PROBLEM_BYTES
from chebball._reading.opening import open_all, open_table
from chebball._reading.options import Grouping, Readable, ReadOptions, as_texts
from chebball._reading.problem import Problem, fault
from chebball._reading.walls import to_bounds, to_halfspaces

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
    anchors_columns: Sequence[str] | None = None,
    pattern: str | None = None,
    device: str | None = None,
    skip: str | Sequence[str] | None = None,
    inner_margin: object = None,
    inner_radius_column: str | None = None,
    margin_column: str | None = None,
    box: object = None,
    halfspace: object = None,
    halfspaces: object = None,
) -> Balls:
    """Read balls from a table, an .xlsx or JSON file, a pandas DataFrame, or standard input if `path` is "-".

    Every number means exactly what is written. `margin` is added to each radius. The other arguments say what the
    file leaves open, like the command-line options of the same names. A file that cannot be read, or that can be
    read in two ways, raises `InputError` with the line and the cause. Balls that suggest a wrong unit or a wrong
    column give a `UserWarning`.

    `box` is a text such as "z=0.5,1.5", a list of those, a dict such as {"z": (0.5, 1.5)}, or a pair for each axis.
    `halfspace` is a text such as "5,3,7" or a list of those, and `halfspaces` is the pair (A, b) of `Balls`.
    """
    options = ReadOptions(
        margin=_rational(margin, "margin"),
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
        missing=as_texts(missing),
        sheet=sheet,
        anchors_columns=anchors_columns,
        pattern=pattern,
        device=device,
        skip=as_texts(skip),
        inner_margin=_rational(inner_margin, "inner_margin"),
        inner_radius_column=inner_radius_column,
        margin_column=margin_column,
        box=to_bounds(box),
        halfspace=to_halfspaces(halfspace) + to_halfspaces(_as_rows(halfspaces)),
    )
    problem = read_problem(path, options, globe=True)
    for doubt in (*problem.origin.unused, *problem.doubts):
        warnings.warn(f"{problem.origin.name}: {doubt}", stacklevel=2)
    return problem.balls


def _rational(value: object, name: str) -> fmpq | None:
    return None if value is None else to_vector(to_numbers([value], name), name)[0]


def _as_rows(halfspaces: object) -> list[Vector]:
    """The pair (A, b), with each bound after its normal."""
    return [] if halfspaces is None else [(*normal, bound) for normal, bound in read_halfspaces(halfspaces, None)]


def read_problem(path: Readable, options: ReadOptions, *, globe: bool = False) -> Problem:
    """Latitude and longitude are refused unless `globe` is set, so that no degree is ever taken for a length."""
    with open_all([path], options, MAX_PROBLEM_BYTES) as (opened,):
        if isinstance(opened, Table) and opened.layout.origin.on_globe and not globe:
            raise fault(opened.source.name, None, ONLY_FOR_SOLVE)
        return _one_problem(opened, options)


def read_points(path: Readable, options: ReadOptions) -> Problem:
    """The points of a table without radii, or of JSON with `points`, as balls of the radius 0."""
    for_radii = (
        "margin",
        "radius_column",
        "radius_squared_column",
        "anchors",
        "range_unit",
        "missing",
        "device",
        "skip",
    )
    for name in (*for_radii, "inner_margin", "inner_radius_column", "margin_column", "box", "halfspace"):
        value = getattr(options, name)
        if value is not None and not (isinstance(value, tuple) and not value):
            raise InputError(f"--{name.replace('_', '-')} is for balls, and points have no radius")
    with open_table(path, Request(options, purpose="points"), MAX_PROBLEM_BYTES) as opened:
        if isinstance(opened, Source):
            return read_json_points(opened, options)
        try:
            if opened.layout.origin.on_globe:
                raise InputError(ONLY_FOR_SOLVE)
            if options.center_columns is None:
                require_no_radii(opened.layout.columns)
        except InputError as error:
            raise fault(opened.source.name, None, error) from None
        problem = opened.layout.problem(opened.counted_rows())
        return replace(problem, origin=replace(problem.origin, notes=(*problem.origin.notes, *opened.source.notes())))


@contextmanager
def open_log_or_problem(
    paths: Sequence[Readable], options: ReadOptions, grouping: Grouping, on_wait: Callable[[str], None] | None = None
) -> Iterator["Log | Problem"]:
    """A file is a log if its rows are grouped, or if each of its rows, records or lines is a fix.

    With `on_wait`, a log in a pipe is live, and that function is told if the pipe's first lines make none.
    """
    if len(paths) > 1 and grouping.time is None:
        raise InputError("several files are merged by time, and need --time COLUMN and --window SECONDS")
    with open_all(paths, options, MAX_LOG_BYTES, grouping, on_wait) as opened:
        first = opened[0]
        if grouping or (isinstance(first, Table) and first.is_log):
            from chebball._reading.logs.log import as_log

            yield as_log(opened, grouping)
        else:
            yield _one_problem(first, options)


def _one_problem(opened: Table | Source, options: ReadOptions) -> Problem:
    source = opened if isinstance(opened, Source) else opened.source
    if source.size > MAX_PROBLEM_BYTES:
        raise fault(source.name, None, f"the file is larger than {MAX_PROBLEM_BYTES // 2**30} GiB")
    if isinstance(opened, Source):
        problem = read_json(opened, options)
        unstated = problem.origin.unit and (
            "--unit" if not options.unit else "" if options.range_unit else "--range-unit"
        )
        problem = replace(problem, doubts=tuple(filter(None, [doubt_about_units(problem.balls, unstated or "")])))
    else:
        _require_one_fix(opened)
        problem = opened.layout.problem(opened.counted_rows())
        doubts = *doubts_about(problem, opened.layout), opened.doubt_about_records()
        problem = replace(problem, doubts=tuple(filter(None, doubts)))
    notes = [*problem.origin.notes, *source.notes(), *problem.doubts]
    if problem.skipped:
        notes.append(f"{'missing and skipped' if options.skip else 'missing'} ranges are left out: {problem.skipped:,}")
    return replace(problem, origin=replace(problem.origin, notes=tuple(notes)))


def _require_one_fix(table: Table) -> None:
    rows = table.rows()
    if table.is_log and (first := next(rows, None)):
        for row in rows:
            if not table.record_is_fix or row.record != first.record:
                raise table.layout.fault(
                    row, "a second fix starts here, so this is a log, which is for solve and extent"
                )
