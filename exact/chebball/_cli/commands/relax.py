"""`chebball relax`."""

import click

from chebball._balls import Balls
from chebball._budget import Budget, Stopped
from chebball._cli.conflicts import conflict_record
from chebball._cli.options import limit_options, output_options, reading_options
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, POINT
from chebball._cli.running import Run
from chebball._errors import UndecidedError
from chebball._numbers.rationals import Vector, to_vector
from chebball._paper.relax import relax_farthest
from chebball._paper.relaxation_result import RelaxationResult
from chebball._paper.sqp_bounds import SqpResult, relax_center
from chebball._reading.files import read_problem
from chebball._reading.options import ReadOptions
from chebball._reporting.answers import LIMITS
from chebball._reporting.checking import SKIPPED, Check, check_answer
from chebball._reporting.relaxations import relaxation_fields, relaxation_json, sqp_fields, sqp_json


@click.command("relax")
@click.argument("file", type=INPUT_FILE)
@click.option("--from", "origin", type=POINT, help="Relax the farthest point from here, not the smallest ball.")
@click.option("--about", type=POINT, help="With --from: the interior point that the rounding takes as its origin.")
@click.option("--matrices", is_flag=True, help="With --from: give the matrices of (SDP) and (D-SDP).")
@output_options
@limit_options
@reading_options
def command(
    file: str,
    origin: Vector | None,
    about: Vector | None,
    matrices: bool,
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
    result = run.search(lambda budget: _relax(problem.balls, origin, about, budget))
    check = SKIPPED if output.no_check else run.attempt(lambda: check_answer(result), "checking")
    record = conflict_record(run, problem, result.conflict, output.digits)
    if isinstance(result, SqpResult):
        fields = sqp_fields(record := sqp_json(result, output.digits) | record)
    else:
        fields = relaxation_fields(record := relaxation_json(result, output.digits, matrices=matrices) | record)
    return output.deliver(result, check or Check("undecided", "the check was cut short"), record, fields, problem)


def _relax(balls: Balls, origin: Vector | None, about: Vector | None, budget: Budget) -> SqpResult | RelaxationResult:
    try:
        if origin is None:
            return relax_center(balls, budget)
        interior = None if about is None else to_vector(about, "--about", balls.dimension)
        return relax_farthest(balls, to_vector(origin, "--from", balls.dimension), interior, budget)
    except Stopped as stop:
        raise UndecidedError(f"{LIMITS[stop.limit]} before the relaxation was solved") from None
