"""`chebball extent`."""

from pathlib import Path

import click

from chebball._cli.conflicts import conflict_record
from chebball._cli.options import limit_options, output_options, reading_options
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, POINT
from chebball._cli.pictures import draw, plot_option, require_room_to_draw
from chebball._cli.running import Run
from chebball._numbers.arithmetic.rationals import Vector
from chebball._questions.extent import find_extent, read_directions
from chebball._questions.methods import require_balls
from chebball._reading.files import read_problem
from chebball._reading.options import ReadOptions
from chebball._reporting.extents import axis_names, extent_fields, extent_json


@click.command("extent")
@click.argument("file", type=INPUT_FILE)
@click.option("--direction", "given", type=POINT, multiple=True, help="In place of the axes. It may repeat.")
@plot_option
@output_options
@limit_options
@reading_options
def command(
    file: str, given: tuple[Vector, ...], plot: Path | None, output: Output, run: Run, reading: ReadOptions
) -> int:
    """Find the bounding box of the region, or how far it reaches in given directions.

    FILE is a table with one ball a row, or JSON, or - for standard input.
    """
    problem = read_problem(file, reading)
    balls = require_balls(problem.balls)
    require_room_to_draw(plot, problem)
    directions = read_directions(given or None, balls.dimension, "--direction number {}", first=1)
    result, check = run.checked(
        lambda budget: find_extent(balls, directions, budget), skip=output.no_check, digits=output.digits
    )
    record = extent_json(result, output.digits) | conflict_record(run, problem, result.conflict, output.digits)
    names = None if given else axis_names(problem.origin.center_columns, balls.dimension)
    status = output.deliver(result, check, record, extent_fields(record, names), problem)
    draw(plot, result, problem)
    return status
