"""`chebball certify`."""

from functools import partial
from pathlib import Path

import click
from flint import fmpq

from chebball._balls import exact
from chebball._cli import exits
from chebball._cli.conflicts import conflict_record
from chebball._cli.options import (
    certificate_format_option,
    jobs_option,
    limit_options,
    output_options,
    reading_options,
    scheduler_option,
)
from chebball._cli.output import Output
from chebball._cli.parameters import INPUT_FILE, NUMBER, POINT
from chebball._cli.pictures import draw, plot_option, require_room_to_draw
from chebball._cli.running import Run
from chebball._cli.standard import optimal_within_option, tolerance_option
from chebball._corners.goal import Goal
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.rationals import Vector
from chebball._oracle.records import verdict_json
from chebball._oracle.verdicts import checked_verdict
from chebball._questions.certify import CertifyResult
from chebball._questions.certify_miniball import CertifyMiniballResult, find_miniball_verdict
from chebball._questions.claims import Claim, Standard
from chebball._reading.files import read_points, read_problem
from chebball._reading.options import ReadOptions
from chebball._reporting.conflicts import conflict_fields
from chebball._reporting.verdicts import verdict_fields

_STATUSES = {True: exits.PROVED, False: exits.REFUTED, None: exits.LIMIT}


@click.command("certify")
@click.argument("file", type=INPUT_FILE)
@click.option("--center", type=POINT, required=True, help="The center of the claimed ball.")
@click.option("--radius", type=NUMBER, metavar="R", help="Its radius.")
@click.option("--radius-squared", type=NUMBER, metavar="R2", help="Its squared radius, in place of --radius.")
@click.option("--points", is_flag=True, help="FILE has points, as for miniball, and the ball is to contain them.")
@tolerance_option
@optimal_within_option
@certificate_format_option
@plot_option
@output_options
@limit_options
@jobs_option
@scheduler_option
@reading_options
def command(
    file: str,
    center: Vector,
    radius: Number | None,
    radius_squared: Number | None,
    points: bool,
    tolerance: fmpq,
    optimal_within: fmpq | None,
    certificate_format: int | None,
    plot: Path | None,
    output: Output,
    run: Run,
    jobs: int | None,
    scheduler: str | None,
    reading: ReadOptions,
) -> int:
    """Decide whether a ball that came from elsewhere contains the intersection.

    FILE is a table with one ball a row, or JSON, or - for standard input. The exit status is 0 if the ball is accepted,
    1 if it is not, and 3 if a limit left that open.
    """
    if (radius is None) == (radius_squared is None):
        raise click.UsageError("give either --radius or --radius-squared")
    standard = Standard.read(tolerance, optimal_within)
    problem = read_points(file, reading) if points else read_problem(file, reading)
    run.may_use(jobs, scheduler)
    require_room_to_draw(plot, problem)
    claim = Claim.read(problem.balls.dimension, center, radius, radius_squared)
    goal = Goal.read(None, certificate_format)
    result: CertifyResult | CertifyMiniballResult
    if points:
        if certificate_format in (1, 2):
            raise click.UsageError("a verdict about points needs format 3 of the certificate")
        question = partial(find_miniball_verdict, problem.balls, claim, standard)
        result, check = run.checked(question, skip=output.no_check, digits=output.digits)
        conflict = None
    else:
        result, check = checked_verdict(
            run, problem.balls, claim, standard, skip=output.no_check, digits=output.digits, goal=goal
        )
        conflict = result.farthest.conflict or result.optimum.conflict
    record = verdict_json(result, output.digits) | conflict_record(run, problem, conflict, output.digits)
    fields = verdict_fields(record, are_radii_zero=not any(exact(problem.balls).radii_squared))
    status = output.deliver(result, check, record, fields + conflict_fields(record), problem)
    draw(plot, result, problem)
    return _STATUSES[result.accepted] if status == exits.PROVED else status
