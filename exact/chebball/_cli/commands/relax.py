"""`chebball relax`."""

import click

from chebball._cli import exits
from chebball._cli.conflicts import conflict_record
from chebball._cli.options import limit_options, output_options, reading_options
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, POINT
from chebball._cli.running import Run
from chebball._cli.terminal import warn
from chebball._numbers.arithmetic.rationals import Vector, to_vector
from chebball._paper.relax import find_relaxation
from chebball._paper.sqp_bounds import SqpResult
from chebball._reading.files import read_problem
from chebball._reading.options import ReadOptions
from chebball._reporting.checking import SKIPPED
from chebball._reporting.relaxations import products_json, relaxation_fields, relaxation_json, sqp_fields, sqp_json


@click.command("relax")
@click.argument("file", type=INPUT_FILE)
@click.option("--from", "origin", type=POINT, help="Relax the farthest point from here, not the smallest ball.")
@click.option("--about", type=POINT, help="With --from: the interior point that the rounding takes as its origin.")
@click.option("--matrices", is_flag=True, help="With --from: give the matrices of (SDP) and (D-SDP).")
@click.option("--products", is_flag=True, help="Add the tighter bound of the product rule.")
@output_options
@limit_options
@reading_options
def command(
    file: str,
    origin: Vector | None,
    about: Vector | None,
    matrices: bool,
    products: bool,
    output: Output,
    run: Run,
    reading: ReadOptions,
) -> int:
    """Solve the convex relaxations: (SQP), or with --from (LP), (SOCP) and (SDP).

    FILE is a table with one ball a row, or JSON, or - for standard input.
    """
    if origin is None and (about is not None or matrices):
        raise click.UsageError(f"--{'matrices' if matrices else 'about'} is for the farthest point, and needs --from")
    problem = read_problem(file, reading)
    start = None if origin is None else to_vector(origin, "--from", problem.balls.dimension)
    interior = None if about is None else to_vector(about, "--about", problem.balls.dimension)
    result = run.search(lambda budget: find_relaxation(problem.balls, start, interior, budget, products))
    check = SKIPPED if output.no_check else run.check(result, output.digits)
    record = conflict_record(run, problem, result.conflict, output.digits)
    if products:
        record |= products_json(result, output.digits)
    if isinstance(result, SqpResult):
        fields = sqp_fields(record := sqp_json(result, output.digits) | record)
    else:
        fields = relaxation_fields(record := relaxation_json(result, output.digits, matrices=matrices) | record)
    status = output.deliver(result, check, record, fields, problem)
    if products and result.status == "optimal" and result.products is None:
        warn("there is no bound from products: a limit left no room for it, or the conic solver failed")
        return exits.LIMIT
    if run.budget.has_skimped:
        warn("a limit cut the products short: their bound holds, but a longer run could lower it")
        return exits.LIMIT
    return status
