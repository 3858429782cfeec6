"""`chebball judge`."""

import json
from contextlib import suppress

import click
from flint import fmpq

from chebball._budget import LIMITS
from chebball._cli import exits
from chebball._cli.options import digits_option, json_option
from chebball._cli.parameters import INPUT_FILE, RATIONAL
from chebball._cli.progress import progress_bar
from chebball._cli.standard import optimal_within_option, tolerance_option
from chebball._cli.terminal import say, warn
from chebball._oracle.judging import Judge, Judgement
from chebball._oracle.lines import read_answers, read_cases
from chebball._oracle.tally import judge_answer, tally_json
from chebball._questions.claims import Standard
from chebball._reading.formats.source import open_source
from chebball._reading.limits import MAX_PROBLEM_BYTES
from chebball._reading.problem import fault, quoted
from chebball._reporting.text import counted
from chebball._reporting.verdicts import failure_text, summary_text

_MOST_WARNINGS = 5


def _warn_of_strays(name: str, strays: list[tuple[int, str]]) -> None:
    for line, cause in strays[:_MOST_WARNINGS]:
        warn(str(fault(name, line, f"passed over: {cause}")))
    if len(strays) > _MOST_WARNINGS:
        warn(f"{name}: passed over {counted(len(strays) - _MOST_WARNINGS, 'more line')}")


@click.command("judge")
@click.argument("problems", type=INPUT_FILE)
@click.argument("answers", type=INPUT_FILE)
@tolerance_option
@optimal_within_option
@json_option
@digits_option
@click.option("--no-check", is_flag=True, help="Do not run the checker on the verdicts.")
@click.option("--time-limit", type=RATIONAL, metavar="S", help="For each case; one that it leaves open is undecided.")
@click.option("--encoding", metavar="NAME", help="By default UTF-8, UTF-16 or UTF-32, and otherwise cp1252.")
def command(
    problems: str,
    answers: str,
    tolerance: fmpq,
    optimal_within: fmpq | None,
    as_json: bool,
    digits: int,
    no_check: bool,
    time_limit: fmpq | None,
    encoding: str | None,
) -> int:
    """Judge a solver's ANSWERS to the PROBLEMS that `chebball generate` wrote.

    ANSWERS has one JSON object a line, with id, center and radius. Both are null for an empty intersection. The exit
    status is 0 if every case passes, 1 if any fails, and otherwise 3.
    """
    standard = Standard.read(tolerance, optimal_within)
    judge = Judge(standard, time_limit, digits=digits, checks=not no_check)
    with open_source(problems, encoding, MAX_PROBLEM_BYTES) as source:
        cases = list(read_cases(source, warn))
    with open_source(answers, encoding, MAX_PROBLEM_BYTES) as source:
        given, strays = read_answers(source)
    known = {case.id for case in cases}
    strays += [
        (answer.line, f"no problem has the id {quoted(name)}") for name, answer in given.items() if name not in known
    ]
    _warn_of_strays(source.name, sorted(strays))

    judgements: list[Judgement] = []
    with progress_bar(len(cases), "cases") as advance, suppress(KeyboardInterrupt):
        for case in cases:
            judgements.append(judge_answer(judge, case, given.get(case.id)))
            advance()
    judgements += [Judgement("undecided", LIMITS["interrupt"])] * (len(cases) - len(judgements))

    record = tally_json(cases, judgements)
    record |= standard.to_json()
    record |= {"passed_over": sorted(line for line, _ in strays), "checked": not no_check}
    if as_json:
        say(json.dumps(record))
    else:
        failures = "\n".join(map(failure_text, record["failures"]))
        say(f"{failures}\n\n{summary_text(record)}".lstrip())
    return exits.REFUTED if record["failed"] else exits.LIMIT if record["undecided"] else exits.PROVED
