"""`chebball solve`."""

from pathlib import Path

import click

from chebball._cli import exits
from chebball._cli.conflicts import conflict_record
from chebball._cli.options import (
    by_option,
    goal_options,
    jobs_option,
    limit_options,
    method_option,
    output_options,
    reading_options,
)
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, OUTPUT_FILE
from chebball._cli.running import Run
from chebball._cli.terminal import warn
from chebball._errors import UndecidedError
from chebball._questions.center import find_center
from chebball._questions.goal import Goal
from chebball._questions.results import CenterResult
from chebball._reading.files import read_problem
from chebball._reading.options import ReadOptions
from chebball._reporting.answers import center_fields, center_json, polynomial_json
from chebball._reporting.pictures import require_drawable, require_picture, save_picture


@click.command("solve")
@click.argument("file", type=INPUT_FILE)
@method_option
@goal_options
@click.option("--minimal-polynomial", is_flag=True, help="Give that of the squared radius, up to degree 64.")
@click.option("--plot", type=OUTPUT_FILE, metavar="OUT", help="Draw a picture, as .png, .svg or .pdf.")
@output_options
@limit_options
@by_option
@jobs_option
@click.option("--scheduler", metavar="ADDRESS", help="With --by: run on this Dask cluster.")
@click.option("--output", "table", metavar="OUT", help="With --by: write the rows here, not to standard output.")
@click.option("--resume", is_flag=True, help="With --output: keep the rows of an interrupted run.")
@click.option("--certificates", type=click.Path(path_type=Path), metavar="DIR", help="With --by: save each proof.")
@reading_options
def command(
    file: str,
    method: str,
    goal: Goal,
    minimal_polynomial: bool,
    plot: Path | None,
    output: Output,
    run: Run,
    by: str | None,
    jobs: int | None,
    scheduler: str | None,
    table: str | None,
    resume: bool,
    certificates: Path | None,
    reading: ReadOptions,
) -> int:
    """Find the smallest ball around the intersection of the balls in FILE.

    FILE is a table with one ball a row, or JSON, or - for standard input.
    """
    if plot is not None:
        require_picture(plot)
    if by is None:
        for_logs = {"jobs": jobs, "scheduler": scheduler, "output": table, "certificates": certificates}
        for name, value in {**for_logs, "resume": resume or None}.items():
            if value is not None:
                raise click.UsageError(f"--{name} is for a log, and needs --by")
        return _solve_one(file, method, goal, minimal_polynomial, plot, output, run, reading)

    from chebball._batch.tasks import SolveTask
    from chebball._cli.logs import LogFiles, solve_log

    if output.certificate is not None:
        raise click.UsageError("a log has one certificate for each group: use --certificates DIR")
    if minimal_polynomial:
        raise click.UsageError("--minimal-polynomial is for one problem, not for a log")
    task = SolveTask(
        method, output.digits, run.time_limit, run.memory_limit, not output.no_check, certificates is not None, goal
    )
    files = LogFiles(
        file, None if table in (None, "-") else Path(str(table)), output.as_json, resume, certificates, plot
    )
    return solve_log(files, by, reading, task, jobs, scheduler)


def _solve_one(
    file: str,
    method: str,
    goal: Goal,
    wants_polynomial: bool,
    plot: Path | None,
    output: Output,
    run: Run,
    reading: ReadOptions,
) -> int:
    problem = read_problem(file, reading)
    if plot is not None:
        require_drawable(problem.balls.dimension)
    result, check = run.checked(
        lambda budget: find_center(problem.balls, method, budget, output.digits, goal), skip=output.no_check
    )
    record = center_json(result, output.digits) | conflict_record(run, problem, result.conflict, output.digits)
    wants_polynomial &= result.status in ("optimal", "point")
    record["minimal_polynomial"] = _minimal_polynomial(run, result) if wants_polynomial else None
    status = output.deliver(result, check, record, center_fields(record), problem)
    if plot is not None:
        from chebball._reporting.plots import draw_result

        origin = problem.origin
        axes = origin.center_columns if origin.format == "table" else "xyz"[: problem.balls.dimension]
        save_picture(draw_result(result, axes), plot)
    return exits.LIMIT if wants_polynomial and record["minimal_polynomial"] is None else status


def _minimal_polynomial(run: Run, result: CenterResult) -> list[str] | None:
    assert result.radius_squared is not None
    try:
        coefficients = run.attempt(result.radius_squared.minimal_polynomial, "finding the minimal polynomial")
    except UndecidedError as error:
        warn(f"the minimal polynomial is refused, since its degree may be above 64: {error}")
        return None
    if coefficients is None:
        warn("there was no time to find the minimal polynomial")
        return None
    return polynomial_json(coefficients)
