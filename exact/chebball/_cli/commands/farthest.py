"""`chebball farthest`."""

from pathlib import Path

import click

from chebball._cli.conflicts import conflict_record
from chebball._cli.options import (
    goal_options,
    jobs_option,
    limit_options,
    method_option,
    output_options,
    reading_options,
    scheduler_option,
)
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, POINT
from chebball._cli.pictures import draw, plot_option, require_room_to_draw
from chebball._cli.running import Run
from chebball._corners.goal import Goal
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.text.inputs import to_numbers
from chebball._questions.farthest import find_farthest
from chebball._reading.files import read_problem
from chebball._reading.options import ReadOptions
from chebball._reporting.answers import farthest_fields, farthest_json


@click.command("farthest")
@click.argument("file", type=INPUT_FILE)
@click.option("--from", "origin", type=POINT, required=True, help="The point to measure from.")
@method_option
@goal_options
@plot_option
@output_options
@limit_options
@jobs_option
@scheduler_option
@reading_options
def command(
    file: str,
    origin: Vector,
    method: str,
    goal: Goal,
    plot: Path | None,
    output: Output,
    run: Run,
    jobs: int | None,
    scheduler: str | None,
    reading: ReadOptions,
) -> int:
    """Find the point of the intersection that is farthest from a given point.

    FILE is a table with one ball a row, or JSON, or - for standard input.
    """
    problem = read_problem(file, reading)
    run.may_use(jobs, scheduler)
    require_room_to_draw(plot, problem)
    point = to_numbers(origin, "--from", problem.balls.dimension)
    result, check = run.checked(
        lambda budget: find_farthest(problem.balls, point, method, budget, goal),
        skip=output.no_check,
        digits=output.digits,
    )
    record = farthest_json(result, output.digits) | conflict_record(run, problem, result.conflict, output.digits)
    status = output.deliver(result, check, record, farthest_fields(record), problem)
    draw(plot, result, problem)
    return status
