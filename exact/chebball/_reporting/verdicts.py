"""The verdicts of `certify` and `judge`, from their JSON objects to lines for a person."""

from typing import Any

from chebball._budget import LIMITS
from chebball._reporting.text import Fields, aligned, counted, number_text, printable

_WORDS = {True: "yes", False: "no", None: "undecided"}


def verdict_reason(record: dict[str, Any]) -> str:
    """Why a ball is accepted or not, in one clause."""
    if record["accepted"] is None:
        return LIMITS[record["limit"]]
    whole, part = (
        ("the points", "a point") if "farthest" in record else ("the intersection", "part of the intersection")
    )
    if record["within_tolerance"] is False:
        despite = "" if record["tolerance"] == "0" else ", even with the tolerance"
        return f"the ball misses {part}{despite}"
    if record["empty"]:
        if record["accepted"]:
            return "the intersection is empty, so every ball contains it"
        return "the intersection is empty, so the least radius is 0"
    if record["near_optimal"] is False:
        return "the radius exceeds the optimum by more than is allowed"
    contains = f"the ball contains {whole}{'' if record['encloses'] else ' within the tolerance'}"
    return f"{contains}, and its radius is near enough to the optimum" if record["near_optimal"] else contains


def evidence_fields(record: dict[str, Any]) -> Fields:
    where = "is in every ball, and outside the claimed one"
    if "holes" in record:
        where = "is in the region, and outside the claimed ball"
    if "farthest" in record:
        where = f"is point {record['farthest']}, and outside the claimed ball"
    witness = record["witness"] and f"{', '.join(record['witness'])} {where}"
    return [
        ("witness", witness),
        ("needed radius", number_text(record["needed_radius"] or record["needed_radius_bounds"])),
        ("optimal radius", number_text(record["optimal_radius"] or record["optimal_radius_bounds"])),
        ("distance to center", number_text(record["center_distance"])),
    ]


def verdict_fields(record: dict[str, Any], are_radii_zero: bool = False) -> Fields:
    answer = f"{_WORDS[record['accepted']]}: {verdict_reason(record)}"
    if record["accepted"] and record["empty"]:
        answer = "yes, but only because the intersection is empty"
    advice = "every radius is 0; to judge a ball around these points, use --points"
    is_cut_short_later = record["limit"] is not None and record["accepted"] is not None
    return [
        ("accepted", answer),
        ("note", advice if record["empty"] and are_radii_zero else None),
        ("encloses", _WORDS[record["encloses"]] + (", but only because there is no point" if record["empty"] else "")),
        *evidence_fields(record),
        ("limit", f"{LIMITS[record['limit']]}, but the verdict is proved" if is_cut_short_later else None),
    ]


def failure_text(record: dict[str, Any]) -> str:
    """One case that did not pass."""
    heading = printable(f"{record['id']}: {record['reason']}: {record['message']}")
    witness = record["witness"] and ", ".join(record["witness"])
    fields = [("  witness", witness)] + [
        (f"  {key.replace('_', ' ')}", record[key] and record[key]["upper"])
        for key in ("needed_radius", "optimal_radius")
    ]
    return f"{heading}\n{aligned(fields)}" if any(value for _, value in fields) else heading


def summary_text(record: dict[str, Any]) -> str:
    columns = ("cases", "passed", "failed", "undecided")
    rows: list[tuple[str, ...]] = [("kind", *columns)]
    for kind, counts in [*record["kinds"].items(), ("all", record)]:
        rows.append((printable(kind), *(f"{counts[column]:,}" for column in columns)))
    first, *others = (max(map(len, column)) for column in zip(*rows))
    lines = ["  ".join([kind.ljust(first), *map(str.rjust, counts, others)]) for kind, *counts in rows]
    if record["vacuous"]:
        lines.append(f"{counted(record['vacuous'], 'ball')} passed only because the intersection is empty.")
    if record["optimal_within"] is None:
        lines.append("No radius was judged too large: that takes --optimal-within.")
    return "\n".join(lines)
