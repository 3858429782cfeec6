"""The answer of `miniball`."""

from typing import Any

from chebball._numbers.text.decimals import printed_ball, real_json
from chebball._questions.miniball import MiniballResult
from chebball._reporting.text import Fields, abridged, number_text


def miniball_json(result: MiniballResult, digits: int) -> dict[str, Any]:
    center, radius = printed_ball(result.center, result.radius_squared, digits)
    return {
        "status": result.status,
        "center": center,
        "radius": radius,
        "radius_squared": real_json(result.radius_squared, digits),
        "support": [place + 1 for place in result.support],
    }


def miniball_fields(record: dict[str, Any]) -> Fields:
    return [
        ("status", record["status"]),
        ("center", ", ".join(record["center"])),
        ("radius", record["radius"]),
        ("squared radius", number_text(record["radius_squared"])),
        ("held by the points", abridged(map(str, record["support"]))),
    ]
