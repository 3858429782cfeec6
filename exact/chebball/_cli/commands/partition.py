"""`chebball partition`."""

from pathlib import Path

import click

from chebball._cli import exits
from chebball._cli.options import certificate_format_option, limit_options, output_options
from chebball._cli.output import Output
from chebball._cli.parameters import OUTPUT_FILE
from chebball._cli.running import Run
from chebball._corners.goal import Goal
from chebball._paper.partition import find_partition, partition_balls, read_integers
from chebball._reporting.files import write_whole
from chebball._reporting.partition import partition_fields, partition_json, problem_text


# A negative integer looks like an option, so unknown options are passed on as arguments.
@click.command("partition", context_settings={"ignore_unknown_options": True})
@click.argument("numbers", nargs=-1, required=True, metavar="N...")
@click.option("--write-problem", type=OUTPUT_FILE, metavar="OUT", help="Save the balls: JSON, or a table if *.csv.")
@certificate_format_option
@output_options
@limit_options
def command(
    numbers: tuple[str, ...], write_problem: Path | None, certificate_format: int | None, output: Output, run: Run
) -> int:
    """Decide whether integers split into two parts of equal sum, by way of a smallest ball."""
    for text in numbers:
        if text.startswith("--"):
            raise click.NoSuchOption(text)
    integers, goal = read_integers(numbers), Goal.read(None, certificate_format)
    if write_problem is not None:
        as_table = write_problem.suffix.lower() == ".csv"
        write_whole(write_problem, problem_text(partition_balls(integers), as_table=as_table))
    result, check = run.checked(
        lambda budget: find_partition(integers, budget, output.digits, goal), skip=output.no_check, digits=output.digits
    )
    record = partition_json(result, output.digits)
    output.deliver(result, check, record, partition_fields(result, record))
    return exits.LIMIT if result.partition is None or check.verdict == "undecided" else exits.PROVED
