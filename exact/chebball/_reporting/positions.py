"""What wrong ranges and the globe add to the reports of `solve` and `verify`."""

import os
from typing import TYPE_CHECKING, Any

from flint import fmpq

from chebball._balls import Balls, exact, labels_as_read
from chebball._globe.result import GlobeResult
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.arithmetic.rounding import decimal_text
from chebball._numbers.real import bounds, real, sqrt
from chebball._questions.changes import change_of
from chebball._questions.results import CenterResult
from chebball._questions.solve import posed
from chebball._reading.columns.labels import short_label
from chebball._reporting.text import Fields, counted

if TYPE_CHECKING:
    from chebcheck import Report

_SITE = ("latitude", "longitude", "height")
_STATED_DIGITS = 40


def _in_decimals(position: dict[str, fmpq | None]) -> dict[str, str | None]:
    return {name: None if value is None else decimal_text(value) for name, value in position.items()}


def position_json(result: CenterResult) -> dict[str, Any]:
    """On the globe, a position and its radius take the place of the converted problem's center and radius."""
    record: dict[str, Any] = dict.fromkeys(("wrong", "wrong_balls", "wrong_labels", *_SITE)) | {"wrong": result.wrong}
    if result.status != "empty":
        labels = labels_as_read(result.balls)
        record["wrong_balls"] = [ball + 1 for ball in result.wrong_balls]
        record["wrong_labels"] = labels and [labels[ball] for ball in result.wrong_balls]
    if isinstance(result, GlobeResult) and result.position is not None:
        record |= {"center": None, **_in_decimals(result.position._asdict())}
    return record


def status_detail(record: dict[str, Any]) -> str | None:
    """What the status `empty` means where ranges may be wrong."""
    if record["wrong"] and record["status"] == "empty":
        return f"more than {counted(record['wrong'], 'range')} must be wrong"
    return None


def position_fields(record: dict[str, Any]) -> Fields:
    return [(name, record[name]) for name in _SITE]


def wrong_fields(record: dict[str, Any]) -> Fields:
    if not record["wrong"] or record["wrong_balls"] is None:
        return []
    labelled = zip(record["wrong_balls"], record["wrong_labels"] or [""] * len(record["wrong_balls"]))
    names = [f"{short_label(label)} (ball {ball})" if label else f"ball {ball}" for ball, label in labelled]
    return [
        ("assumed", f"at most {counted(record['wrong'], 'wrong range')}"),
        ("provably wrong", ", ".join(names) or "none"),
    ]


def verify_file(path: str | os.PathLike[str], balls: Balls, wrong: int, digits: int, seconds: float | None) -> "Report":
    """The checker's report, if the certificate is about these balls and allows just so many of them to be wrong."""
    import chebcheck

    return chebcheck.check_file(path, exact(posed(balls, wrong)).to_json(), digits, time_limit=seconds, wrong=wrong)


def verified_position(report: "Report", balls: Balls, wrong: int) -> dict[str, str | None]:
    """On the globe, the position and the radius that follow from the ball which the checker says back.

    The converted problem alone names no place: it is the same for anchors that are all moved east.
    """
    change = change_of(balls)
    nowhere = _in_decimals(change.position(None, None))
    if not nowhere:
        return nowhere
    if not report or report.claim not in ("center", "robust_center") or report.statement.get("radius_squared") is None:
        return nowhere
    numbers = *report.statement["center"], report.statement["radius_squared"][1]
    *center, (_, size) = [tuple(map(to_rational, number.enclosure(_STATED_DIGITS))) for number in numbers]
    radius = sum((upper - lower for lower, upper in center), bounds(sqrt(size), 64)[1])
    return _in_decimals(change_of(change.there(balls, wrong)).position([real(lower) for lower, _ in center], radius))
