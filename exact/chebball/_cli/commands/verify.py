"""`chebball verify`."""

import json
import mmap
import re
from contextlib import suppress
from pathlib import Path

import click
from flint import fmpq

from chebball._cli.options import (
    NEEDS_A_LOG,
    digits_option,
    grouping_options,
    jobs_option,
    json_option,
    reading_options,
    wrong_option,
)
from chebball._cli.parameters import INPUT_FILE, RATIONAL
from chebball._cli.terminal import say
from chebball._errors import InputError
from chebball._questions.solve import read_wrong
from chebball._reading.files import open_log_or_problem, read_points, read_problem
from chebball._reading.options import Grouping, ReadOptions
from chebball._reading.problem import Problem
from chebball._reporting.origin import origin_json, problem_fields
from chebball._reporting.positions import verified_position, verify_file
from chebball._reporting.text import aligned


@click.command("verify")
@click.argument("files", type=INPUT_FILE, nargs=-1, required=True, metavar="FILE...")
@click.argument("certificate", type=INPUT_FILE)
@json_option
@digits_option
@click.option("--time-limit", type=RATIONAL, metavar="S", help="Give up on a certificate after S seconds.")
@wrong_option
@grouping_options
@jobs_option
@reading_options
def command(
    files: tuple[str, ...],
    certificate: str,
    as_json: bool,
    digits: int,
    time_limit: fmpq | None,
    wrong: int,
    grouping: Grouping,
    jobs: int | None,
    reading: ReadOptions,
) -> int:
    """Check that CERTIFICATE is a valid proof about the balls in FILE.

    Give the same --margin, --wrong and options for reading as when solving. For a log, CERTIFICATE is the folder that
    `solve --certificates` wrote.
    """
    if time_limit is not None and time_limit < 0:
        raise click.UsageError("the time limit is negative")
    seconds = None if time_limit is None else float(min(time_limit, fmpq(10**9)))
    wrong = read_wrong(wrong)
    file, is_one = files[0], len(files) == 1 and not grouping
    if is_one and Path(certificate).is_file():  # one row under a header of anchors is then one problem
        problem = (
            read_points(file, reading) if _is_about_points(certificate) else read_problem(file, reading, globe=True)
        )
    elif is_one and file != "-" and reading.anchors is None and (points := _only_points(file, reading)):
        problem = points  # a pipe cannot be looked into first
    else:
        with open_log_or_problem(files, reading, grouping) as found:
            if not isinstance(found, Problem):
                from chebball._batch.tasks import VerifyTask
                from chebball._cli.logs import verify_log

                return verify_log(found, VerifyTask(Path(certificate), digits, seconds, wrong), as_json, jobs)
        problem = found
    if jobs is not None:
        raise click.UsageError(f"--jobs {NEEDS_A_LOG}")
    report = verify_file(certificate, problem.balls, wrong, digits, seconds)
    position = verified_position(report, problem.balls, wrong)
    if as_json:
        say(json.dumps(report.as_json() | position | {"input": origin_json(problem.origin)}))
    else:
        say(aligned([(report.verdict, report.message), *position.items(), *problem_fields(problem)]))
    return report.exit_status


def _only_points(file: str, reading: ReadOptions) -> Problem | None:
    """The points of a file that has no radii."""
    if Path(file).is_file():
        try:
            read_problem(file, reading, globe=True)
        except InputError:
            with suppress(InputError):
                return read_points(file, reading)
    return None


def _is_about_points(certificate: str) -> bool:
    """This only says how to read FILE. The checker reads the certificate itself, and reports whatever is wrong."""
    with (
        suppress(OSError, ValueError),
        open(certificate, "rb") as file,
        mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as text,
    ):
        return re.search(rb'"claim"\s*:\s*"miniball"', text) is not None
    return False
