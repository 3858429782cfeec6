"""The answer of `extent`: first as a JSON object, and from that as lines for a person."""

from collections.abc import Sequence
from typing import Any

from chebball._numbers.real import Real
from chebball._numbers.text.decimals import bounds_json, printed_point, real_json
from chebball._questions.extent import End, ExtentResult, exact_ends
from chebball._questions.results import to_reals
from chebball._reporting.answers import region_detail, rows_json, status_text
from chebball._reporting.conflicts import conflict_fields, sides_json
from chebball._reporting.text import Fields, number_text


def _end_json(end: End, side: int, digits: int) -> dict[str, str | None]:
    """Without a point of the region, the inner side of an end is unknown."""
    if end.attained is None:
        return {**real_json(end.bound, digits), "exact": None, "upper" if side < 0 else "lower": None}
    if end.attained is end.bound:
        return real_json(end.bound, digits)
    lower, upper = (end.bound, end.attained) if side < 0 else (end.attained, end.bound)
    return bounds_json(lower, upper, digits)


def _direction_json(direction: Sequence[Real], digits: int) -> list[str]:
    return [entry.closed_form() or printed_point([entry], digits)[0] for entry in direction]


def extent_json(result: ExtentResult, digits: int) -> dict[str, Any]:
    extents = [
        {
            "direction": _direction_json(direction, digits),
            "least": _end_json(least, -1, digits),
            "greatest": _end_json(greatest, 1, digits),
            "least_point": least.point and printed_point(to_reals(least.point), digits),
            "greatest_point": greatest.point and printed_point(to_reals(greatest.point), digits),
        }
        for direction, (least, greatest) in zip(result.directions, exact_ends(result))
    ]
    answer = {"status": result.status, "extents": extents or None, "limit": result.limit}
    return {**answer, **sides_json(result), **rows_json(result.balls)}


def _end_text(end: dict[str, str | None]) -> str | None:
    if end["lower"] is None or end["upper"] is None:
        return f"at most {end['upper']}" if end["lower"] is None else f"at least {end['lower']}"
    return number_text(end)


def extent_fields(record: dict[str, Any], names: Sequence[str] | None) -> Fields:
    """With their `names`, the directions are the axes."""
    fields: Fields = [("status", status_text(record["status"], record["limit"], region_detail(record)))]
    for place, extent in enumerate(record["extents"] or ()):
        name = names[place] if names else f"along {', '.join(extent['direction'])}"
        fields += [(f"{side} {name}", _end_text(extent[side])) for side in ("least", "greatest")]
    return [*fields, *conflict_fields(record)]
