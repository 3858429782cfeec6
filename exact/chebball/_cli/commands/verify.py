"""`chebball verify`."""

import json
from pathlib import Path

import click
from flint import fmpq

import chebcheck
from chebball._balls import exact
from chebball._cli.options import by_option, digits_option, jobs_option, json_option, reading_options
from chebball._cli.parameters import INPUT_FILE, RATIONAL
from chebball._cli.terminal import say
from chebball._reading.files import read_problem
from chebball._reading.options import ReadOptions
from chebball._reporting.origin import origin_json, problem_fields
from chebball._reporting.text import aligned


@click.command("verify")
@click.argument("file", type=INPUT_FILE)
@click.argument("certificate", type=INPUT_FILE)
@json_option
@digits_option
@click.option("--time-limit", type=RATIONAL, metavar="S", help="Give up on a certificate after S seconds.")
@by_option
@jobs_option
@reading_options
def command(
    file: str,
    certificate: str,
    as_json: bool,
    digits: int,
    time_limit: fmpq | None,
    by: str | None,
    jobs: int | None,
    reading: ReadOptions,
) -> int:
    """Check that CERTIFICATE is a valid proof about the balls in FILE.

    Give the same --margin as when solving. With --by, CERTIFICATE is the folder that `solve --certificates` wrote.
    """
    if time_limit is not None and time_limit < 0:
        raise click.UsageError("the time limit is negative")
    seconds = None if time_limit is None else float(min(time_limit, fmpq(10**9)))
    if by is not None:
        from chebball._batch.tasks import VerifyTask
        from chebball._cli.logs import verify_log

        return verify_log(file, by, reading, VerifyTask(Path(certificate), digits, seconds), as_json, jobs)
    if jobs is not None:
        raise click.UsageError("--jobs is for a log, and needs --by")
    problem = read_problem(file, reading)
    report = chebcheck.check_file(certificate, exact(problem.balls).to_json(), digits, time_limit=seconds)
    if as_json:
        say(json.dumps(report.as_json() | {"input": origin_json(problem.origin)}))
    else:
        say(aligned([(report.verdict, report.message), *problem_fields(problem)]))
    return report.exit_status
