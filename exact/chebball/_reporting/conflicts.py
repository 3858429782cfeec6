"""Help when the balls have no common point: which rows conflict, and how much wider they would have to be."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from flint import fmpq

from chebball._balls import Balls, exact, labels_as_read
from chebball._budget import Budget, Stopped
from chebball._errors import InputError
from chebball._numbers.text.decimals import exact_text
from chebball._questions.changes import change_of
from chebball._questions.least_margin import least_margin
from chebball._reading.columns.labels import short_label
from chebball._reading.problem import Problem
from chebball._reporting.text import Fields

if TYPE_CHECKING:
    from chebball._questions.extent import ExtentResult
    from chebball._questions.results import CenterResult, FarthestResult

ONLY_A_FLOOR = "that is a floor, and not a margin to use: near it the radii are tiny and mean nothing"
_MOST_DIGITS = 1_000  # a margin must be short enough to be read again


def least_margin_text(problem: Problem, digits: int, budget: Budget | None = None) -> str | None:
    """For an empty problem, the value to give to --margin. None for squared radii, at a limit, and across the earth."""
    if exact(problem.balls).radii is None or not change_of(problem.balls).keeps_margins():
        return None
    try:
        margin = least_margin(problem.balls, problem.origin.margin or fmpq(0), min(digits, _MOST_DIGITS), budget)
    except (Stopped, InputError):  # irrational radii may not fit in one field
        return None
    return None if margin is None else exact_text(margin)


def caveat(balls: Balls, record: dict[str, Any]) -> str | None:
    """Where a report says that ranges cannot hold, what else may be the cause."""
    blames_ranges = record.get("status") == "empty" or record.get("wrong_balls")
    return change_of(balls).conflict_caveat if blames_ranges else None


def with_caveat(problem: Problem, record: dict[str, Any]) -> Problem:
    note = caveat(problem.balls, record)
    return replace(problem, origin=replace(problem.origin, notes=(*problem.origin.notes, note))) if note else problem


def conflict_json(problem: Problem, conflict: Sequence[int] | None, margin: str | None) -> dict[str, Any]:
    labels, lines = labels_as_read(problem.balls), problem.lines
    return {
        "conflict": conflict and [ball + 1 for ball in conflict],
        "conflict_labels": conflict and labels and [labels[ball] for ball in conflict],
        "conflict_lines": conflict and lines and [lines[ball] for ball in conflict],
        "least_margin": margin,
    }


def sides_json(result: "CenterResult | FarthestResult | ExtentResult") -> dict[str, list[int] | None]:
    """The half-spaces of a conflict, counted from 1 as its balls are."""
    sides = result.conflict_halfspaces
    return {"conflict_halfspaces": None if sides is None else [side + 1 for side in sides]}


def conflict_names(record: dict[str, Any]) -> list[str]:
    """Each ball in conflict by its label and its line, or by its place where it has neither."""
    names = []
    for index, ball in enumerate(record["conflict"]):
        label = record["conflict_labels"] and record["conflict_labels"][index]
        place = f"line {record['conflict_lines'][index]}" if record["conflict_lines"] else f"ball {ball}"
        names.append(f"{short_label(label)} ({place})" if label else place)
    return [*names, *(f"half-space {side}" for side in record.get("conflict_halfspaces") or ())]


def conflict_fields(record: dict[str, Any]) -> Fields:
    if record["conflict"] is None:
        return []
    margin = record["least_margin"]
    met = "the region has a point" if "holes" in record else "all the balls meet"
    return [
        ("conflict", f"{', '.join(conflict_names(record))} cannot all hold"),
        ("least margin", margin and f"{met} with --margin {margin}"),
        ("", margin and ONLY_A_FLOOR),
    ]
