"""The statuses `empty` and `point`, which every question about a region may end with."""

from typing import NamedTuple

from chebball._balls import Balls, exact
from chebball._corners.findings import Empty, OnePoint
from chebball._rules.edges import Edges
from chebball._rules.weights import Weights


class Conflict(NamedTuple):
    """The places of the balls and of the half-spaces that have no common point. A ring counts by either of its rows."""

    balls: tuple[int, ...]
    halfspaces: tuple[int, ...] | None


def status_keys(finding: Empty | OnePoint) -> dict[str, object]:
    """The keys of the claim."""
    status = "empty" if isinstance(finding, Empty) else "point"
    if isinstance(finding.rule, Weights):
        return {"status": status, "weights": finding.rule.fields()}
    point = {"point": finding.point.to_json()} if isinstance(finding, OnePoint) else {}
    return {"status": status, **point, "upper": finding.rule}


def conflict_of(balls: Balls, finding: Empty) -> Conflict:
    rule, given = finding.rule, exact(balls)
    assert isinstance(rule, Weights | Edges)
    rows = rule.balls if isinstance(rule, Weights) else sorted({row for basis in rule.bases for row in basis})
    owners = [*range(len(balls)), *given.holes]
    halfspaces = tuple(row - len(owners) for row in rows if row >= len(owners))
    named = tuple(dict.fromkeys(owners[row] for row in rows if row < len(owners)))
    return Conflict(named, halfspaces if given.halfspaces else None)
