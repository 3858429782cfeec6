"""The conflict in a command's answer."""

from collections.abc import Sequence
from typing import Any

from chebball._cli.running import Run
from chebball._reading.problem import Problem
from chebball._reporting.conflicts import conflict_json, least_margin_text


def conflict_record(run: Run, problem: Problem, conflict: Sequence[int] | None, digits: int) -> dict[str, Any]:
    """The JSON keys that describe a conflict. The least margin is null if the run's limits leave no time for it."""
    margin = None
    if conflict is not None:
        margin = run.attempt(lambda: least_margin_text(problem, digits), "finding the least margin")
    return conflict_json(problem, conflict, margin)
