"""Every file of the paper's corpus gets its verdict, for its reason."""

import json
import re
from fractions import Fraction

import jsonschema
import mpmath
import pytest

import chebball
import chebcheck
from tests.checker.support import CERTIFICATES, conditions, functions_of

CORPUS = CERTIFICATES / "corpus-paper"
VERDICTS = {"valid": "verified", "invalid": "rejected", "malformed": "malformed"}
FILES = sorted(CORPUS.glob("*/*.json"))
CONDITIONS = re.findall(r"^- \*\*([A-Z]\d)\*\*", (CERTIFICATES / "FORMAT-paper.md").read_text("utf-8"), re.MULTILINE)
# The schema cannot compare a length with the problem, nor see whether a fraction is whole.
BEYOND_THE_SCHEMA = ("S7", "S3-fraction")


def name(path):
    return f"{path.parent.name}/{path.stem}"


def load(stem):
    return json.loads((CORPUS / "valid" / f"{stem}.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def schema():
    return jsonschema.Draft202012Validator(json.loads((CERTIFICATES / "certificate.schema.json").read_text("utf-8")))


@pytest.mark.parametrize("path", FILES, ids=name)
def test_verdict_and_reason(path, schema):
    report = chebcheck.check_file(path)
    assert report.verdict == VERDICTS[path.parent.name]
    assert report.condition == (None if report else path.stem[:2])
    well_formed = report.verdict != "malformed" or path.stem.startswith(BEYOND_THE_SCHEMA)
    assert schema.is_valid(json.loads(path.read_text("utf-8"))) == well_formed


def test_each_condition_has_a_function_a_file_and_a_letter_of_its_own():
    assert len(CONDITIONS) == len(set(CONDITIONS)) == 27
    assert set(CONDITIONS) <= {path.stem[:2] for path in FILES if path.parent.name == "invalid"}
    assert all(map(functions_of, CONDITIONS))
    assert not {condition[0] for condition in CONDITIONS} & {condition[0] for condition in conditions()}


@pytest.mark.parametrize("path", [path for path in FILES if path.parent.name == "invalid"], ids=name)
def test_a_rejected_file_violates_only_its_condition(path, monkeypatch):
    for module, function in functions_of(path.stem[:2]):
        monkeypatch.setattr(module, function, lambda *arguments: None)
    assert chebcheck.check_file(path)


@pytest.mark.parametrize("digits", [3, 40])
@pytest.mark.parametrize("stem", ["sqp-irrational-gamma", "sqp-three-equal-discs", "sqp-one-ball"])
def test_the_checker_reports_tight_bounds_on_what_the_solver_found(stem, digits):
    certificate = load(stem)
    result = chebball.relax(chebball.Balls(**certificate["problem"]))
    report = chebcheck.check(certificate, digits=digits).as_json()
    for key in ("sqp", "gamma", "ratio"):
        lower, upper = Fraction(report[key]["lower"]), Fraction(report[key]["upper"])
        assert lower <= getattr(result, key) <= upper
        assert (upper - lower) * 10 ** (digits - 1) <= lower
    assert Fraction(report["bounds"]["lower"]) <= result.bounds[0] <= Fraction(report["bounds"]["upper"])


def test_the_checker_says_what_it_proved():
    report = chebcheck.check(load("relaxations-case-b")).as_json()
    assert [report[key]["exact"] for key in ("lp", "sdp", "distance_squared")] == ["2", "1", "1"]
    assert (report["case"], report["conditions"]) == ("b", {"i": False, "ii": False})
    rounded = chebcheck.check(load("relaxations-ratio-met-by-a-hair")).as_json()
    assert rounded["distance_squared"] == {"lower": "0.6310078096", "upper": "16", "exact": None}
    assert float(rounded["ratio"]["lower"]) == pytest.approx((0.4 / (mpmath.sqrt(2) + 0.6)) ** 2)
    answers = [chebcheck.check(load(f"partition-{stem}")).as_json()["partition"] for stem in ("yes", "no", "left-open")]
    assert answers == [True, False, None]


def variants(value):
    """The value with one part replaced by something of another kind, for each part."""
    yield from (None, True, 0, -1, "1/0", [], [[0]], {}, {"ray": 0})
    if isinstance(value, dict):
        for key, part in value.items():
            yield {other: entry for other, entry in value.items() if other != key}
            yield from ({**value, key: variant} for variant in variants(part))
    elif isinstance(value, list):
        yield from ([variant, *value[1:]] for variant in variants(value[0]))


@pytest.mark.parametrize(
    "stem", ["sqp-irrational-gamma", "relaxations-case-c", "relaxations-unbounded-lp", "partition-yes"]
)
def test_a_damaged_certificate_gets_a_verdict_and_never_another_answer(stem):
    certificate = load(stem)
    truth = chebcheck.check(certificate).as_json()
    for variant in variants(certificate):
        report = chebcheck.check(variant, certificate["problem"])
        if report and variant.get("from") == certificate.get("from"):
            for key in ("sqp", "gamma", "lp", "sdp", "conditions", "partition"):
                assert report.as_json().get(key) == truth.get(key)
