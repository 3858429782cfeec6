"""`chebball extent`."""

from pathlib import Path

import click

from chebball._cli.conflicts import conflict_record
from chebball._cli.options import (
    LogOptions,
    grouping_options,
    limit_options,
    log_options,
    output_options,
    reading_options,
)
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, POINT
from chebball._cli.pictures import draw, plot_option, require_room_to_draw
from chebball._cli.running import Run
from chebball._cli.terminal import warn
from chebball._globe.balls import ONLY_FOR_SOLVE
from chebball._numbers.arithmetic.rationals import Vector
from chebball._questions.extent import find_extent, read_directions
from chebball._questions.methods import require_balls
from chebball._reading.files import open_log_or_problem
from chebball._reading.options import Grouping, ReadOptions
from chebball._reading.problem import Problem, axis_letters, fault
from chebball._reporting.extents import extent_fields, extent_json
from chebball._reporting.origin import axis_names


@click.command("extent")
@click.argument("files", type=INPUT_FILE, nargs=-1, required=True, metavar="FILE...")
@click.option("--direction", "given", type=POINT, multiple=True, help="In place of the axes. It may repeat.")
@plot_option
@output_options
@limit_options
@grouping_options
@log_options
@reading_options
def command(
    files: tuple[str, ...],
    given: tuple[Vector, ...],
    plot: Path | None,
    output: Output,
    run: Run,
    grouping: Grouping,
    for_log: LogOptions,
    reading: ReadOptions,
) -> int:
    """Find the bounding box of the region, or how far it reaches in given directions.

    FILE is a table with one ball a row, or JSON, or - for standard input. It may be a log, as for solve.
    """
    with open_log_or_problem(files, reading, grouping, on_wait=warn) as problem:
        if not isinstance(problem, Problem):
            from chebball._batch.tasks import ExtentTask
            from chebball._cli.logs import answer_log, settings_for

            if plot is not None:
                raise click.UsageError("--plot draws the extent of one problem; for the track of a log, use solve")
            origin = problem.layout.origin
            if origin.on_globe:
                raise fault(origin.name, None, ONLY_FOR_SOLVE)
            axes = axis_letters(len(origin.center_columns))
            directions = read_directions(given or None, len(axes), "--direction number {}", first=1)
            columns = tuple(f"d{number + 1}" for number in range(len(given))) or axes
            task = ExtentTask(settings_for(output, run, for_log), tuple(directions), columns)
            return answer_log(problem, task, for_log, output.as_json)

    for_log.refuse(jobs=for_log.jobs, scheduler=for_log.scheduler)
    balls = require_balls(problem.balls)
    require_room_to_draw(plot, problem)
    directions = read_directions(given or None, balls.dimension, "--direction number {}", first=1)
    result, check = run.checked(
        lambda budget: find_extent(balls, directions, budget), skip=output.no_check, digits=output.digits
    )
    record = extent_json(result, output.digits) | conflict_record(run, problem, result.conflict, output.digits)
    names = None if given else axis_names(problem)
    status = output.deliver(result, check, record, extent_fields(record, names), problem)
    draw(plot, result, problem)
    return status
