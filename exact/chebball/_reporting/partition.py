"""The answer of `partition`, and its balls as a file."""

from typing import Any

from flint import fmpz

from chebball._balls import Balls, exact
from chebball._numbers.arithmetic.rationals import rationals
from chebball._numbers.text.decimals import exact_text
from chebball._paper.partition import PartitionResult
from chebball._reporting.answers import center_json, status_text
from chebball._reporting.text import Fields, counted, number_text


def partition_json(result: PartitionResult, digits: int) -> dict[str, Any]:
    return {
        "partition": result.partition,
        "signs": result.signs and list(result.signs),
        "radius_squared": center_json(result.optimum, digits)["radius_squared"],
        "status": result.status,
        "limit": result.limit,
    }


def partition_fields(result: PartitionResult, record: dict[str, Any]) -> Fields:
    n, signs = len(result.integers), result.signs or ()
    answers = {True: f"yes: the optimum is n = {n}", False: f"no: the optimum is below n = {n}", None: "not decided"}
    parts = [[str(fmpz(value)) for value, sign in zip(result.integers, signs) if sign == side] for side in (1, -1)]
    return [
        ("partition", answers[result.partition]),
        ("signs", " ".join(f"{sign:+}" for sign in signs) or None),
        ("parts", " = ".join(" + ".join(part) or "(nothing)" for part in parts) if signs else None),
        ("status", status_text(result.status, result.limit) if result.limit else None),
        ("least squared radius", number_text(record["radius_squared"])),
        ("problem", f"{counted(len(result.balls), 'ball')} in {counted(n, 'dimension')}"),
    ]


def problem_text(balls: Balls, *, as_table: bool) -> str:
    """The numbers are multiples of 1/4, so they are written as exact decimals that any program reads."""
    centers = [list(map(exact_text, rationals(center))) for center in exact(balls).centers]
    sizes = list(map(exact_text, rationals(exact(balls).radii_squared)))
    if as_table:
        header = [*(f"x{axis + 1}" for axis in range(balls.dimension)), "r2"]
        return "".join(",".join(row) + "\n" for row in [header, *([*c, size] for c, size in zip(centers, sizes))])
    rows = ",\n".join(f"  [{', '.join(center)}]" for center in centers)
    return f'{{"centers": [\n{rows}],\n "radii_squared": [{", ".join(sizes)}]}}\n'
