"""Verdicts as JSON objects."""

from collections.abc import Iterable
from typing import Any

from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.real import Real, sqrt
from chebball._numbers.text.decimals import bounds_json, exact_text, real_json
from chebball._questions.certify import CertifyResult
from chebball._questions.certify_miniball import CertifyMiniballResult
from chebball._questions.claims import Standard
from chebball._questions.results import CenterResult, FarthestResult
from chebball._reporting.answers import rows_json
from chebball._reporting.conflicts import sides_json


def exact_texts(numbers: Iterable[object]) -> list[str]:
    """A witness is irrational only where the region has no interior."""
    return [(x.closed_form() or str(x)) if isinstance(x, Real) else exact_text(to_rational(x)) for x in numbers]


def _number_json(number: Real | None, digits: int) -> dict[str, str | None] | None:
    try:
        return None if number is None else real_json(number, digits)
    except UndecidedError:  # a distance that cannot be told from zero
        return None


def _radius_bounds_json(result: CenterResult | FarthestResult, digits: int) -> dict[str, str | None] | None:
    if result.limit is None or result.bounds is None:
        return None
    return bounds_json(sqrt(result.bounds[0]), sqrt(result.bounds[1]), digits)


def verdict_json(result: CertifyResult | CertifyMiniballResult, digits: int) -> dict[str, Any]:
    """Only a verdict about points has the key `farthest`."""
    record: dict[str, Any] = {
        "accepted": result.accepted,
        "encloses": result.encloses,
        "within_tolerance": result.within_tolerance,
        "near_optimal": result.near_optimal,
        "empty": result.empty,
        "witness": result.witness and exact_texts(result.witness),
        "needed_radius": _number_json(result.needed_radius, digits),
        "optimal_radius": _number_json(result.optimal_radius, digits),
        "center_distance": _number_json(result.center_distance, digits),
        "needed_radius_bounds": None,
        "optimal_radius_bounds": None,
        **Standard.read(result.tolerance, result.optimal_within).to_json(),
        "limit": result.limit,
    }
    if isinstance(result, CertifyMiniballResult):
        return record | {"farthest": result.farthest + 1}
    return record | {
        "needed_radius_bounds": _radius_bounds_json(result.farthest, digits),
        "optimal_radius_bounds": _radius_bounds_json(result.optimum, digits),
        **sides_json(result.farthest if result.farthest.status == "empty" else result.optimum),
        **rows_json(result.balls),
    }
