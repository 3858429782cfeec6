import json
import re
from decimal import Decimal
from pathlib import Path

import pytest

import chebcheck

FOLDER = Path(__file__).parent
REPORTS = {
    (path.parent / row["name"]).relative_to(FOLDER).as_posix(): row["report"]
    for path in sorted(FOLDER.rglob("reports.jsonl"))
    for row in map(json.loads, path.read_text().splitlines())
}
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


def test_each_certificate_has_its_report():
    assert {FOLDER / f"{name}.json" for name in REPORTS} == set(FOLDER.rglob("*.json"))


def test_there_is_one_of_every_addition_of_format_2():
    found = set()
    for text in map(Path.read_text, (FOLDER / "0.2").glob("*.json")):
        certificate = json.loads(text)
        assert certificate["format"] == 2
        marks = [certificate.get("status"), *re.findall(r'"rule": ?"(\w+)"', text), *certificate.keys() & {"field"}]
        found |= {(certificate["claim"], mark) for mark in marks}
    assert found >= {
        *((claim, mark) for claim in ("center", "farthest", "enclosure") for mark in ("chain", "field")),
        *(("robust_center", mark) for mark in ("empty", "bounded", "parts", "weights", "edges", "multipliers")),
        *((claim, "products") for claim in ("sqp", "relaxations")),
        ("partition", "chain"),
        ("miniball", None),
    }


def test_there_is_one_of_every_claim_status_and_rule_of_format_1():
    certificates = [json.loads(path.read_text()) for path in FOLDER.glob("*.json")]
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
