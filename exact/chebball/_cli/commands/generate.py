"""`chebball generate`."""

import re
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path

import click
from flint import fmpq

from chebball._budget import Budget
from chebball._cli import exits
from chebball._cli.options import digits_option
from chebball._cli.parameters import OUTPUT_FILE, RATIONAL
from chebball._cli.progress import progress_bar
from chebball._cli.terminal import say, warn
from chebball._errors import InputError
from chebball._oracle.kinds import KINDS, REGION_KINDS
from chebball._oracle.lines import problem_line
from chebball._oracle.point_kinds import POINT_KINDS
from chebball._oracle.seeded import Case, seeded_cases
from chebball._oracle.shapes import DEFAULT_COUNT, DEFAULT_DIMENSION, read_shapes
from chebball._outcome import Outcome
from chebball._questions.center import find_center
from chebball._questions.miniball import MiniballResult, find_miniball
from chebball._questions.results import CenterResult
from chebball._reporting.checking import Allowance
from chebball._reporting.files import write_whole
from chebball._reporting.text import counted

_KINDS_HELP = f"By default {', '.join(KINDS)}. Only by name: {', '.join(REGION_KINDS)}."


def _read_span(text: str | None, option: str, default: tuple[int, int]) -> tuple[int, int]:
    if text is None:
        return default
    if (match := re.fullmatch(r"([0-9]{1,9})(?:(?:-|\.\.)([0-9]{1,9}))?", text.strip())) is None:
        raise InputError(f"{option} must be a number such as 3, or a range such as 2-4")
    return int(match[1]), int(match[2] or match[1])


def _solve(case: Case, digits: int, budget: Budget) -> Outcome[CenterResult | MiniballResult]:
    return find_miniball(case.balls, budget) if case.is_points else find_center(case.balls, "auto", budget, digits)


@click.command("generate")
@click.option("--count", type=click.IntRange(1), default=90, metavar="N", help="How many problems; 90 by default.")
@click.option("--seed", type=click.IntRange(0), default=0, metavar="N", help="0 by default.")
@click.option("--kind", "kinds", multiple=True, metavar="A,B,...", help=_KINDS_HELP)
@click.option("--points", is_flag=True, help=f"Sets of points, for miniball. Their kinds: {', '.join(POINT_KINDS)}.")
@click.option("--dimension", metavar="N[-M]", help="By default {}-{}.".format(*DEFAULT_DIMENSION))
@click.option("--balls", metavar="N[-M]", help="How many balls or points; by default {}-{}.".format(*DEFAULT_COUNT))
@click.option("--output", type=OUTPUT_FILE, metavar="OUT", help="Write here, and not to standard output.")
@digits_option
@click.option("--no-check", is_flag=True, help="Do not run the checker on the answers.")
@click.option("--time-limit", type=RATIONAL, metavar="S", help="For each problem; its answer is then `bounded`.")
def command(
    count: int,
    seed: int,
    kinds: tuple[str, ...],
    points: bool,
    dimension: str | None,
    balls: str | None,
    output: Path | None,
    digits: int,
    no_check: bool,
    time_limit: fmpq | None,
) -> int:
    """Write seeded test problems with their answers, as JSON Lines.

    Every coordinate and radius is a double, written with all its digits. Run your solver on the problems, and give
    its answers to `chebball judge`.
    """
    shapes = read_shapes(
        [name.strip() for names in kinds for name in names.split(",")] or None,
        _read_span(dimension, "--dimension", DEFAULT_DIMENSION),
        _read_span(balls, "--balls", DEFAULT_COUNT),
        points=points,
    )
    lines: list[str] = []
    unfinished = done = 0
    has_bar = output is not None or not sys.stdout.isatty()
    with suppress(KeyboardInterrupt), progress_bar(count, "problems", wanted=has_bar) as advance:
        for case in seeded_cases(shapes, seed, count):
            question = partial(_solve, case, digits)
            result, check = Allowance(time_limit).checked(question, skip=no_check, digits=digits)
            unfinished += check.verdict == "undecided" or result.status == "bounded"
            (say if output is None else lines.append)(problem_line(case, result, digits))
            done += 1
            advance()
    if done < count:
        unwritten = f"; {output} is not written" if output else ""
        warn(f"interrupted after {done:,} of {counted(count, 'problem')}{unwritten}")
        return exits.LIMIT
    if output is not None:
        write_whole(output, "".join(f"{line}\n" for line in lines))
    if unfinished:
        warn(f"a limit left {counted(unfinished, 'answer')} bounded or unchecked")
    return exits.LIMIT if unfinished else exits.PROVED
