"""`chebball miniball`."""

from pathlib import Path

import click

from chebball._cli.options import limit_options, output_options, reading_options
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE
from chebball._cli.pictures import draw, plot_option, require_room_to_draw
from chebball._cli.running import Run
from chebball._questions.miniball import find_miniball
from chebball._reading.files import read_points
from chebball._reading.options import ReadOptions
from chebball._reporting.miniball import miniball_fields, miniball_json


@click.command("miniball")
@click.argument("file", type=INPUT_FILE)
@plot_option
@output_options
@limit_options
@reading_options
def command(file: str, plot: Path | None, output: Output, run: Run, reading: ReadOptions) -> int:
    """Find the smallest ball around points.

    FILE is a table with one point a row, or JSON with `points`, or - for standard input.
    """
    problem = read_points(file, reading)
    require_room_to_draw(plot, problem)
    result, check = run.checked(
        lambda budget: find_miniball(problem.balls, budget), skip=output.no_check, digits=output.digits
    )
    record = miniball_json(result, output.digits)
    status = output.deliver(result, check, record, miniball_fields(record), problem)
    draw(plot, result, problem)
    return status
