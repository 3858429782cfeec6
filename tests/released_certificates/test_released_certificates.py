import json
from decimal import Decimal
from pathlib import Path

import pytest

import chebcheck

FOLDER = Path(__file__).parent
REPORTS = {row["name"]: row["report"] for row in map(json.loads, (FOLDER / "reports.jsonl").read_text().splitlines())}
ENDS = "lower", "upper"


def says_the_same(now, then):
    """A later report may have more keys, and may round an end of an enclosure to a neighbouring decimal."""
    if isinstance(then, dict) and "lower" in then:
        close = (abs(Decimal(now[end]) - Decimal(then[end])) * 10**19 <= abs(Decimal(then[end])) for end in ENDS)
        return all(close) and then["exact"] in (None, now["exact"])
    if isinstance(then, dict):
        return all(says_the_same(now[key], value) for key, value in then.items())
    return now == then


@pytest.mark.parametrize("name", REPORTS)
def test_a_released_certificate_proves_what_it_did(name):
    report = chebcheck.check_file(FOLDER / f"{name}.json")
    assert report.verdict == "verified"
    assert says_the_same(report.as_json(), REPORTS[name]), report.as_json()


def test_there_is_one_of_every_claim_status_and_rule():
    certificates = [json.loads(path.read_text()) for path in FOLDER.glob("*.json")]
    assert len(certificates) == len(REPORTS)
    statuses = ["empty", "point", "optimal", "bounded"]
    assert {(each["claim"], each.get("status")) for each in certificates} == {
        *((claim, status) for claim in ("center", "farthest") for status in statuses),
        *((claim, status) for claim in ("sqp", "relaxations") for status in statuses[:3]),
        ("enclosure", None),
        ("partition", None),
    }
    rules = {each[side]["rule"] for each in certificates for side in ENDS if each.get(side)}
    assert rules == {"multipliers", "edges", "spread", "support", "directions"}
    for key in ("encloses", "partition"):
        assert {each[key] for each in certificates if key in each} == {True, False, None}
