"""`chebball ellipsoid`."""

import click
from flint import fmpq

from chebball._cli import exits
from chebball._cli.conflicts import conflict_record
from chebball._cli.options import certificate_format_option, limit_options, output_options, reading_options
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, RATIONAL
from chebball._cli.running import Run
from chebball._corners.goal import Goal
from chebball._paper.ellipsoid import find_by_ellipsoids, read_epsilon
from chebball._reading.files import read_problem
from chebball._reading.options import ReadOptions
from chebball._reporting.ellipsoid import ellipsoid_fields, ellipsoid_json


@click.command("ellipsoid")
@click.argument("file", type=INPUT_FILE)
@click.option("--epsilon", type=RATIONAL, required=True, metavar="E", help="The gap to reach, in the squared radius.")
@certificate_format_option
@output_options
@limit_options
@reading_options
def command(
    file: str, epsilon: fmpq, certificate_format: int | None, output: Output, run: Run, reading: ReadOptions
) -> int:
    """Approach the smallest ball by the ellipsoid method, with proved bounds.

    FILE is a table with one ball a row, or JSON, or - for standard input.
    """
    gap, goal = read_epsilon(epsilon), Goal.read(None, certificate_format)
    problem = read_problem(file, reading)
    result, check = run.checked(
        lambda budget: find_by_ellipsoids(problem.balls, gap, budget, goal), skip=output.no_check, digits=output.digits
    )
    record = ellipsoid_json(result, gap, output.digits) | conflict_record(run, problem, result.conflict, output.digits)
    output.deliver(result, check, record, ellipsoid_fields(record), problem)
    return exits.LIMIT if result.limit or check.verdict == "undecided" else exits.PROVED
