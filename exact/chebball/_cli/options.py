"""Options that several commands share. Each decorator hands the command one object in place of its options."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any, TypeAlias

import click

from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, OUTPUT_FILE, RATIONAL, SIZE
from chebball._cli.running import Run
from chebball._corners.goal import Goal
from chebball._numbers.arithmetic.rounding import MAX_PRINTED_DIGITS
from chebball._reading.options import Grouping, ReadOptions
from chebball._reporting.files import is_special

_Command: TypeAlias = Callable[..., Any]

NEEDS_A_LOG = "is for a log, and needs --by, or --time and --window"

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON in place of the report.")
digits_option = click.option(
    "--digits",
    type=click.IntRange(1, MAX_PRINTED_DIGITS),
    default=20,
    metavar="N",
    help="Significant digits; 20 by default.",
)
method_option = click.option(
    "--method",
    type=click.Choice(["auto", "planar", "enumerate", "walk"]),
    default="auto",
    help="All give the same answer; auto picks the fastest.",
)
certificate_format_option = click.option(
    "--certificate-format",
    type=int,
    metavar="N",
    help="1 or 2 gives a proof that version 0.1 or 0.2 can check.",
)
wrong_option = click.option("--wrong", type=int, default=0, metavar="K", help="Allow K of the ranges to be wrong.")
jobs_option = click.option(
    "--jobs", type=click.IntRange(1), metavar="N", help="Processes to use; one for each core by default."
)
scheduler_option = click.option("--scheduler", metavar="ADDRESS", help="Hand the work to this Dask cluster.")


def _with_options(command: _Command, *options: Callable[[_Command], _Command]) -> _Command:
    for option in reversed(options):
        command = option(command)
    return command


def _bundling(command: _Command, name: str, bundle: type[Any]) -> _Command:
    """Replace the values that are named like the fields of a dataclass with one instance of it."""

    @functools.wraps(command)
    def bundled(**values: Any) -> Any:
        values[name] = bundle(**{field.name: values.pop(field.name) for field in fields(bundle)})
        return command(**values)

    return bundled


def reading_options(command: _Command) -> _Command:
    """Passes `reading`, a ReadOptions."""
    return _with_options(
        _bundling(command, "reading", ReadOptions),
        click.option("--margin", type=RATIONAL, metavar="M", help="Add M to every radius."),
        click.option(
            "--inner-margin", type=RATIONAL, metavar="M", help="A range is too long by at most M: take rings."
        ),
        click.option("--box", multiple=True, metavar="z=LOW,HIGH", help="Bounds on a coordinate. It may repeat."),
        click.option("--halfspace", multiple=True, metavar="A,B,...", help="5,3,7 is 5x + 3y <= 7. It may repeat."),
        click.option("--anchors", type=INPUT_FILE, help="A table of names and coordinates, for a FILE that has names."),
        click.option("--unit", metavar="U", help="The unit of the coordinates and of the answer, such as m or ft."),
        click.option("--range-unit", metavar="U", help="The unit of the radii, such as mm."),
        click.option("--missing", metavar="V,...", help="Values that stand for no measurement, such as -1."),
        click.option("--skip", metavar="KIND,...", help="Leave out ranges that are negative, or to an unknown anchor."),
        click.option("--pattern", metavar="REGEX", help="For lines that are no table: its named groups are columns."),
        click.option("--device", metavar="NAME", help="The patterns for the output of a device: dwm1001."),
        click.option("--sheet", metavar="NAME", help="The sheet of an .xlsx file; by default the first with a table."),
        click.option("--center-columns", metavar="A,B,...", help="The columns that hold the coordinates."),
        click.option("--radius-column", metavar="NAME", help="The column that holds the radius."),
        click.option("--radius-squared-column", metavar="NAME", help="The column that holds the squared radius."),
        click.option("--inner-radius-column", metavar="NAME", help="The column that holds the inner radius."),
        click.option("--margin-column", metavar="NAME", help="The column that adds to --margin for each range."),
        click.option("--anchor-column", metavar="NAME", help="The column that names the anchor of each range."),
        click.option("--label-columns", metavar="A,B,...", help="The columns that name a ball; by default all others."),
        click.option("--columns", metavar="A,B,...", help="Names for all the columns of a file without a header."),
        click.option("--anchors-columns", metavar="A,B,...", help="Likewise for the file of anchors."),
        click.option("--skip-lines", type=click.IntRange(0), default=0, metavar="N", help="Pass over N lines first."),
        click.option("--encoding", metavar="NAME", help="By default UTF-8, UTF-16 or UTF-32, and otherwise cp1252."),
        click.option("--separator", metavar="NAME", help="comma, semicolon, tab, bar or space."),
        click.option("--decimal", metavar="NAME", help="The decimal mark, point or comma; the other groups thousands."),
        click.option("--comment", metavar="MARK", help="What starts a comment line, or none; by default #, // or %."),
    )


def grouping_options(command: _Command) -> _Command:
    """Passes `grouping`, a Grouping."""
    return _with_options(
        _bundling(command, "grouping", Grouping),
        click.option("--by", metavar="A,B,...", help="The file is a log: one problem for each value of these columns."),
        click.option("--time", metavar="COLUMN", help="The file is a log: cut it into fixes by these times."),
        click.option("--window", type=RATIONAL, metavar="S", help="With --time: a fix lasts at most S seconds."),
    )


@dataclass(frozen=True)
class LogOptions:
    """Who works on a log, and where its rows and certificates go."""

    jobs: int | None
    scheduler: str | None
    rows: str | None
    resume: bool
    certificates: Path | None

    @property
    def table(self) -> Path | None:
        """None for standard output."""
        return None if self.rows is None or self.rows == "-" else Path(self.rows)

    @property
    def has_journal(self) -> bool:
        return self.table is not None and not is_special(self.table)

    def refuse(self, **others: object) -> None:
        """For a single problem."""
        given = {"output": self.rows, "resume": self.resume or None, "certificates": self.certificates}
        for name, value in (others | given).items():
            if value is not None:
                raise click.UsageError(f"--{name} {NEEDS_A_LOG}")


def log_options(command: _Command) -> _Command:
    """Passes `for_log`, a LogOptions."""
    return _with_options(
        _bundling(command, "for_log", LogOptions),
        jobs_option,
        scheduler_option,
        click.option("--output", "rows", metavar="OUT", help="For a log: write the rows here, not to standard output."),
        click.option("--resume", is_flag=True, help="With --output: keep the rows of an interrupted run."),
        click.option(
            "--certificates", type=click.Path(path_type=Path), metavar="DIR", help="For a log: save each proof."
        ),
    )


def output_options(command: _Command) -> _Command:
    """Passes `output`, an Output."""
    return _with_options(
        _bundling(command, "output", Output),
        json_option,
        digits_option,
        click.option("--certificate", type=OUTPUT_FILE, metavar="OUT", help="Save the proof."),
        click.option("--no-check", is_flag=True, help="Do not run the checker on the answer."),
    )


def goal_options(command: _Command) -> _Command:
    """Passes `goal`, a Goal."""

    @functools.wraps(command)
    def bundled(**values: Any) -> Any:
        return command(goal=Goal.read(values.pop("gap"), values.pop("certificate_format")), **values)

    return _with_options(
        bundled,
        click.option("--gap", type=RATIONAL, metavar="G", help="Stop once within 1 + G times the optimum."),
        certificate_format_option,
    )


def limit_options(command: _Command) -> _Command:
    """Passes `run`, a Run whose clock has started."""

    @functools.wraps(command)
    def bundled(**values: Any) -> Any:
        with Run(values.pop("time_limit"), values.pop("memory_limit")) as run:
            return command(run=run, **values)

    return _with_options(
        bundled,
        click.option("--time-limit", type=RATIONAL, metavar="S", help="Stop after S seconds, with any proved bounds."),
        click.option("--memory-limit", type=SIZE, help="Likewise at this much memory, such as 500M; 4G by default."),
    )
