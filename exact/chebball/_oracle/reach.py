"""How far the intersection reaches from a claimed center, over several tries at the question."""

from dataclasses import replace

from chebball._balls import Balls
from chebball._budget import Budget
from chebball._numbers.rationals import Vector
from chebball._numbers.real import Real
from chebball._questions.farthest import find_farthest
from chebball._questions.results import FarthestResult


def _bounds(result: FarthestResult) -> tuple[Real, Real]:
    assert result.bounds is not None
    return result.bounds


def _has_short_proof(result: FarthestResult) -> bool:
    return "bases" not in result.certificate.get("upper", {})


class Reach:
    """A try that a limit ends still knows what the earlier ones proved, so that no verdict is lost."""

    def __init__(self, balls: Balls, center: Vector) -> None:
        self._balls, self._center = balls, center
        self._tries: list[FarthestResult] = []

    def find(self, budget: Budget) -> FarthestResult:
        if settled := [result for result in self._tries if result.limit is None and _has_short_proof(result)]:
            return settled[0]
        latest = find_farthest(self._balls, self._center, "auto", budget)
        self._tries.append(latest)
        if latest.limit is None:
            return latest
        # Edges are left out: a search that found them is asked again only when they took too long to check.
        lower = max(self._tries, key=lambda result: _bounds(result)[0])
        upper = min(filter(_has_short_proof, self._tries), key=lambda result: _bounds(result)[1])
        proof = {
            "point": lower.certificate["point"],
            "distance_squared": upper.certificate["distance_squared"],
            "upper": upper.certificate["upper"],
        }
        return replace(
            latest,
            certificate=latest.certificate | proof,
            bounds=(_bounds(lower)[0], _bounds(upper)[1]),
            distance_squared=lower.distance_squared,
            _point=lower._point,
        )
