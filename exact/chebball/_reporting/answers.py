"""The answers of `solve` and `farthest`: first as a JSON object, and from that as lines for a person."""

from collections.abc import Sequence
from typing import Any

from flint import fmpz

from chebball._balls import Balls, exact
from chebball._budget import LIMITS
from chebball._numbers.real import Real
from chebball._numbers.text.decimals import bounds_json, printed_ball, printed_point, real_json
from chebball._questions.results import CenterResult, FarthestResult
from chebball._reporting.conflicts import conflict_fields, sides_json
from chebball._reporting.positions import position_fields, position_json, status_detail, wrong_fields
from chebball._reporting.text import Fields, number_text

_STATUSES = {"point": "the balls share exactly one point", "empty": "the balls have no common point"}
_REGION_STATUSES = {"point": "the region is exactly one point", "empty": "no point meets all the constraints"}


def rows_json(balls: Balls) -> dict[str, int]:
    """Only a problem that is more than balls has these keys."""
    given = exact(balls)
    return {} if given.has_only_balls else {"holes": len(given.holes), "halfspaces": len(given.halfspaces)}


def region_detail(record: dict[str, Any]) -> str | None:
    """What a status means for such a problem."""
    return _REGION_STATUSES.get(record["status"]) if "holes" in record else None


def _optimum_json(status: str, bounds: tuple[Real, Real] | None, digits: int) -> dict[str, str | None] | None:
    if bounds is None:
        return None
    return bounds_json(*bounds, digits) if status == "bounded" else real_json(bounds[1], digits)


def center_json(result: CenterResult, digits: int) -> dict[str, Any]:
    center = radius = None
    if result.center is not None and result.radius_squared is not None:
        center, radius = printed_ball(result.center, result.radius_squared, digits)
    return {
        "status": result.status,
        "center": center,
        "radius": radius,
        "radius_squared": _optimum_json(result.status, result.bounds, digits),
        "tight": result.tight,
        "method": result.method,
        "limit": result.limit,
        **position_json(result),
        **sides_json(result),
        **rows_json(result.balls),
    }


def farthest_json(result: FarthestResult, digits: int) -> dict[str, Any]:
    return {
        "status": result.status,
        "point": None if result.point is None else printed_point(result.point, digits),
        "distance_squared": _optimum_json(result.status, result.bounds, digits),
        "method": result.method,
        "limit": result.limit,
        **sides_json(result),
        **rows_json(result.balls),
    }


def polynomial_json(coefficients: Sequence[int]) -> list[str]:
    return [str(fmpz(coefficient)) for coefficient in coefficients]


def _polynomial_text(coefficients: Sequence[str]) -> str:
    powers = [*(f"*x**{power}" for power in range(len(coefficients) - 1, 1, -1)), "*x", ""]
    terms = (coefficient + power for coefficient, power in zip(coefficients, powers) if coefficient != "0")
    return " + ".join(terms).replace("+ -", "- ")


def status_text(status: str, limit: str | None, detail: str | None = None) -> str:
    detail = detail or (LIMITS[limit] if limit else _STATUSES.get(status))
    return f"{status}: {detail}" if detail else status


def _optimal_for(record: dict[str, Any]) -> str | None:
    if record["latitude"] and record["status"] == "optimal":
        return "for the converted problem; the radius is a bound that follows from it"
    return None


def center_fields(record: dict[str, Any]) -> Fields:
    polynomial = record["minimal_polynomial"] and _polynomial_text(record["minimal_polynomial"])
    bounded = record["status"] == "bounded"
    # On the globe it is that of the converted problem, and would not fit the radius.
    square = None if record["latitude"] else number_text(record["radius_squared"])
    detail = status_detail(record) or _optimal_for(record) or region_detail(record)
    return [
        ("status", status_text(record["status"], record["limit"], detail)),
        ("center", record["center"] and ", ".join(record["center"])),
        *position_fields(record),
        ("radius", record["radius"]),
        ("least squared radius" if bounded else "squared radius", square),
        ("minimal polynomial", polynomial),
        *wrong_fields(record),
        *conflict_fields(record),
    ]


def farthest_fields(record: dict[str, Any]) -> Fields:
    bounded = record["status"] == "bounded"
    return [
        ("status", status_text(record["status"], record["limit"], region_detail(record))),
        ("farthest so far" if bounded else "point", record["point"] and ", ".join(record["point"])),
        ("greatest squared distance" if bounded else "squared distance", number_text(record["distance_squared"])),
        *conflict_fields(record),
    ]
