"""The answers of `relax`: first as a JSON object, and from that as lines for a person."""

from collections.abc import Sequence
from typing import Any

from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.real import Real, lazy
from chebball._numbers.text.decimals import bounds_json, exact_text, printed_ball, printed_point, real_json
from chebball._paper.matrices import Matrix
from chebball._paper.relaxation_result import RelaxationResult, Rounding
from chebball._paper.sqp_bounds import SqpResult
from chebball._reporting.answers import status_text
from chebball._reporting.conflicts import conflict_fields
from chebball._reporting.text import Fields, abridged, number_text

_CASES = {
    "a": "(a) y = |x|^2 at this optimum of the LP, so the LP and the SDP are exact",
    "b": "(b) y < |x|^2 at this optimum of the LP, so the SDP is exact",
    "c": "(c) y > |x|^2 at this optimum of the LP, so the SDP equals the LP",
    None: "none, since the LP is unbounded, so the SDP is exact",
}
_RATIOS = ("gamma", "achieved", "ratio", "tseng_ratio", "hsia_ratio")


def _number(value: Real | None, digits: int) -> dict[str, str | None] | None:
    return None if value is None else real_json(value, digits)


def _bounds(bounds: tuple[Real, Real] | None, digits: int) -> dict[str, str | None] | None:
    if bounds is None:
        return None
    return real_json(bounds[1], digits) if bounds[0] is bounds[1] else bounds_json(*bounds, digits)


def _point(point: Sequence[Real] | None, digits: int) -> list[str] | None:
    return None if point is None else printed_point(point, digits)


def _exact(point: Sequence[Real] | None) -> list[str] | None:
    """A rational vector, with all its digits."""
    return None if point is None else [exact_text(to_rational(entry)) for entry in point]


def _weights(weights: Sequence[Real] | None, digits: int) -> dict[str, Any] | None:
    """The nonzero ones, with their balls counted from 1."""
    if weights is None:
        return None
    balls = [ball for ball, weight in enumerate(weights) if lazy(weight).expand()]
    return {"balls": [ball + 1 for ball in balls], "values": [real_json(weights[ball], digits) for ball in balls]}


def _matrix(matrix: Matrix | None) -> list[list[str | None]] | None:
    return None if matrix is None else [[entry.closed_form() for entry in row] for row in matrix]


def _listed(entries: Sequence[str] | None) -> str | None:
    return None if entries is None else ", ".join(entries)


def _weights_text(weights: dict[str, Any] | None) -> str | None:
    if weights is None:
        return None
    values = (value["exact"] if len(value["exact"]) <= 24 else value["lower"] + "..." for value in weights["values"])
    return abridged(f"{value} on ball {ball}" for ball, value in zip(weights["balls"], values))


def _status_text(status: str) -> str:
    return "the relaxation is solved" if status == "optimal" else status_text(status, None)


def products_json(result: SqpResult | RelaxationResult, digits: int) -> dict[str, Any]:
    center = {"products_center": _exact(result.products_center)} if isinstance(result, SqpResult) else {}
    return {"products": _number(result.products, digits), **center}


def _products_fields(record: dict[str, Any]) -> Fields:
    bound, center = record.get("products"), record.get("products_center")
    return [("by products", bound and f"at most {bound['upper']}"), ("with the center", _listed(center))]


def sqp_json(result: SqpResult, digits: int) -> dict[str, Any]:
    empty = result.status == "empty"
    center, radius = (_point(result.center, digits), None) if empty else printed_ball(result.center, result.sqp, digits)
    return {
        "status": result.status,
        "sqp": _number(result.sqp, digits),
        "center": center,
        "radius": radius,
        "weights": _weights(result.weights, digits),
        "gamma": _number(result.gamma, digits),
        "gamma_point": _point(result.gamma_point, digits),
        "ratio": _number(result.ratio, digits),
        "simple_gamma": _number(result.simple_gamma, digits),
        "simple_ratio": _number(result.simple_ratio, digits),
        "bounds": _bounds(result.bounds, digits),
        "dcc_y": _number(result.dcc_y, digits),
        "note": result.note,
    }


def sqp_fields(record: dict[str, Any]) -> Fields:
    return [
        ("status", _status_text(record["status"])),
        ("SQP", number_text(record["sqp"])),
        ("center", _listed(record["center"])),
        ("radius", record["radius"]),
        ("weights", _weights_text(record["weights"])),
        ("DCC", record["dcc_y"] and f"these weights and this center, with y = {number_text(record['dcc_y'])}"),
        ("gamma", number_text(record["gamma"])),
        ("ratio", number_text(record["ratio"])),
        ("simple gamma", number_text(record["simple_gamma"])),
        ("simple ratio", number_text(record["simple_ratio"])),
        ("least squared radius", number_text(record["bounds"])),
        *_products_fields(record),
        ("note", record["note"]),
        *conflict_fields(record),
    ]


def _rounding_json(rounding: Rounding | None, digits: int) -> dict[str, Any] | None:
    if rounding is None:
        return None
    return {"about": _exact(rounding.about), **{name: real_json(getattr(rounding, name), digits) for name in _RATIOS}}


def relaxation_json(result: RelaxationResult, digits: int, *, matrices: bool) -> dict[str, Any]:
    return {
        "status": result.status,
        "lp": _number(result.lp, digits),
        "sdp": _number(result.sdp, digits),
        "case": result.case,
        "conditions": result.conditions,
        "rounded": _exact(result.rounded),
        "rounding": _rounding_json(result.rounding, digits),
        "distance_squared": _bounds(result.bounds, digits),
        "lp_point": _exact(result.lp_point),
        "lp_weights": _weights(result.lp_weights, digits),
        "ray": _exact(result.ray),
        "socp_point": _point(result.socp_point, digits),
        "multipliers": _weights(result.multipliers, digits),
        "direction": _exact(result.direction),
        "surrounding_weights": _weights(result.surrounding_weights, digits),
        "sdp_matrix": _matrix(result.sdp_matrix) if matrices else None,
        "dsdp_matrix": _matrix(result.dsdp_matrix) if matrices else None,
    }


def _rounding_fields(record: dict[str, Any]) -> Fields:
    if (rounding := record["rounding"]) is None:
        return []
    names = ("gamma there", "achieved ratio", "promised ratio", "Tseng's ratio", "Hsia et al.'s ratio")
    return [
        ("rounded point", _listed(record["rounded"])),
        ("rounded about", _listed(rounding["about"])),
        *((name, number_text({**rounding[key], "exact": None})) for name, key in zip(names, _RATIOS)),
    ]


def _matrix_fields(name: str, matrix: list[list[str]] | None) -> Fields:
    return [("" if index else name, _listed(row)) for index, row in enumerate(matrix or [])]


def relaxation_fields(record: dict[str, Any]) -> Fields:
    first, second = record["conditions"]["i"], record["conditions"]["ii"]
    surrounding = f"fails: the centers surround the point, with {_weights_text(record['surrounding_weights'])}"
    return [
        ("status", _status_text(record["status"])),
        ("LP", number_text(record["lp"]) or f"unbounded along (dx, dy) = ({_listed(record['ray'])})"),
        ("LP point (x, y)", _listed(record["lp_point"])),
        ("LP weights", _weights_text(record["lp_weights"])),
        ("SDP = SOCP", number_text(record["sdp"]) or "infeasible"),
        ("SOCP point (x, y)", _listed(record["socp_point"])),
        ("multipliers", _weights_text(record["multipliers"])),
        *_matrix_fields("SDP matrix", record["sdp_matrix"]),
        *_matrix_fields("D-SDP matrix", record["dsdp_matrix"]),
        ("case", None if record["status"] == "empty" else _CASES[record["case"]]),
        ("condition (i)", "holds: dx parts the point from the centers" if first else "fails: see the LP weights"),
        ("condition (ii)", f"holds in the direction {_listed(record['direction'])}" if second else surrounding),
        *_rounding_fields(record),
        ("greatest squared distance", number_text(record["distance_squared"])),
        *_products_fields(record),
        *conflict_fields(record),
    ]
