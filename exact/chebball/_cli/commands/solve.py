"""`chebball solve`."""

from pathlib import Path

import click

from chebball._cli import exits
from chebball._cli.conflicts import conflict_record
from chebball._cli.options import (
    LogOptions,
    goal_options,
    grouping_options,
    limit_options,
    log_options,
    method_option,
    output_options,
    reading_options,
    wrong_option,
)
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE
from chebball._cli.pictures import draw, plot_option, require_room_to_draw
from chebball._cli.running import Run
from chebball._cli.terminal import warn
from chebball._corners.goal import Goal
from chebball._errors import UndecidedError
from chebball._questions.results import CenterResult
from chebball._questions.solve import find_position, read_wrong
from chebball._reading.files import open_log_or_problem
from chebball._reading.options import Grouping, ReadOptions
from chebball._reading.problem import Problem
from chebball._reporting.answers import center_fields, center_json, polynomial_json


@click.command("solve")
@click.argument("files", type=INPUT_FILE, nargs=-1, required=True, metavar="FILE...")
@method_option
@goal_options
@wrong_option
@click.option("--minimal-polynomial", is_flag=True, help="Give that of the squared radius, up to degree 64.")
@plot_option
@output_options
@limit_options
@grouping_options
@log_options
@click.option("--truth", type=INPUT_FILE, help="For a log: compare with this table of true positions.")
@reading_options
def command(
    files: tuple[str, ...],
    method: str,
    goal: Goal,
    wrong: int,
    minimal_polynomial: bool,
    plot: Path | None,
    output: Output,
    run: Run,
    grouping: Grouping,
    for_log: LogOptions,
    truth: str | None,
    reading: ReadOptions,
) -> int:
    """Find the smallest ball around the intersection of the balls in FILE.

    FILE is a table with one ball a row, as text or .xlsx, or JSON, or - for standard input. It is a log, with one
    answer for each fix, under --by or --window, or if each of its rows, records or lines has ranges to several
    anchors. Several FILEs are one log, merged by --time.
    """
    wrong = read_wrong(wrong, goal)
    with open_log_or_problem(files, reading, grouping, on_wait=warn) as found:
        if not isinstance(found, Problem):
            from chebball._batch.tasks import SolveTask
            from chebball._cli.logs import answer_log, settings_for
            from chebball._reading.logs.truth import read_truth

            if minimal_polynomial:
                raise click.UsageError("--minimal-polynomial is for one problem, not for a log")
            task = SolveTask(settings_for(output, run, for_log), method, goal, wrong)
            survey = None if truth is None else read_truth(truth, found, reading)
            return answer_log(found, task, for_log, output.as_json, plot, survey)

    for_log.refuse(truth=truth)
    run.may_use(for_log.jobs, for_log.scheduler)
    if minimal_polynomial and found.origin.on_globe:
        raise click.UsageError("on the globe the radius is a rounded bound, and has no minimal polynomial worth giving")
    require_room_to_draw(plot, found)
    result, check = run.checked(
        lambda budget: find_position(found.balls, method, budget, output.digits, goal, wrong),
        skip=output.no_check,
        digits=output.digits,
    )
    record = center_json(result, output.digits) | conflict_record(run, found, result.conflict, output.digits)
    minimal_polynomial &= result.status in ("optimal", "point")
    record["minimal_polynomial"] = _minimal_polynomial(run, result) if minimal_polynomial else None
    status = output.deliver(result, check, record, center_fields(record), found)
    draw(plot, result, found)
    return exits.LIMIT if minimal_polynomial and record["minimal_polynomial"] is None else status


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
