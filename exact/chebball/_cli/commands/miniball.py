"""`chebball miniball`."""

import click

from chebball._cli.options import limit_options, output_options, reading_options
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE
from chebball._cli.running import Run
from chebball._questions.miniball import find_miniball
from chebball._reading.files import read_points
from chebball._reading.options import ReadOptions
from chebball._reporting.miniball import miniball_fields, miniball_json


@click.command("miniball")
@click.argument("file", type=INPUT_FILE)
@output_options
@limit_options
@reading_options
def command(file: str, output: Output, run: Run, reading: ReadOptions) -> int:
    """Find the smallest ball around points.

    FILE is a table with one point a row, or JSON with `points`, or - for standard input.
    """
    problem = read_points(file, reading)
    result, check = run.checked(
        lambda budget: find_miniball(problem.balls, budget), skip=output.no_check, digits=output.digits
    )
    record = miniball_json(result, output.digits)
    return output.deliver(result, check, record, miniball_fields(record), problem)
