"""Every file of the corpus gets its verdict, for its reason.

reports.json pins each message and value. After a deliberate change, `python -m tests.checker.test_corpus` rewrites it.
"""

import json
import re
from pathlib import Path

import pytest

import chebcheck
from tests.checker.support import CERTIFICATES, conditions, corpus, functions_of, given_problem, switch_off
from tests.checker.truth import is_true

REPORTS = Path(__file__).with_name("reports.json")
VERDICTS = {
    "valid": ("verified", 0),
    "invalid": ("rejected", 1),
    "mismatched": ("rejected", 1),
    "malformed": ("malformed", 2),
    "undecided": ("undecided", 3),
}
FILES = [path for folder in VERDICTS for path in corpus(folder)]
PAPER_FILES = sorted(CERTIFICATES.glob("corpus-paper/*/*.json"))
# Without L4 there is no circumball for the other conditions to speak of. And W5 fails wherever q < 0.
NOT_ALONE = ("L4", "W4-empty")


def name(path):
    return path.relative_to(CERTIFICATES).with_suffix("").as_posix().removeprefix("corpus/")


def check(path):
    return chebcheck.check_file(path, given_problem(path))


def pinned(report):
    """The report without its nulls, and without what varies: the JSON parser's words and the list of claims."""
    message = re.sub(r"(not a JSON text|one of center, farthest, enclosure).*", r"\1", report.message)
    return {key: value for key, value in (report.as_json() | {"message": message}).items() if value is not None}


@pytest.fixture(scope="module")
def reports():
    return json.loads(REPORTS.read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", FILES, ids=name)
def test_verdict_and_reason(path, reports):
    report = check(path)
    assert (report.verdict, report.exit_status) == VERDICTS[path.parent.name]
    assert report.condition == (path.stem[:2] if report.exit_status in (1, 2) else None)
    assert bool(report) == (path.parent.name == "valid")
    assert pinned(report) == reports[name(path)]


@pytest.mark.parametrize("path", PAPER_FILES, ids=name)
def test_the_report_on_a_claim_of_the_paper(path, reports):
    assert pinned(check(path)) == reports[name(path)]


@pytest.mark.parametrize("path", corpus("valid"), ids=name)
def test_brute_force_agrees_with_each_valid_file(path):
    assert is_true(json.loads(path.read_text(encoding="utf-8")), check(path).as_json())


def test_each_condition_has_a_function_and_a_file():
    assert len(conditions()) == 62
    assert {path.stem[:2] for path in FILES if path.parent.name not in ("valid", "undecided")} == set(conditions())
    assert all(functions_of(condition) for condition in conditions())


@pytest.mark.parametrize(
    "path",
    [path for path in corpus("invalid") + corpus("mismatched") if not path.stem.startswith(NOT_ALONE)],
    ids=name,
)
def test_a_rejected_file_violates_only_its_condition(path, monkeypatch):
    switch_off(monkeypatch, path.stem[:2])
    assert check(path)


@pytest.mark.parametrize(
    "stem",
    [
        "S1-repeated-key",
        "S2-unknown-version",
        "S3-unknown-key",
        "S6-negative-squared-radius",
        "S7-weight-without-a-point",
        "S8-negative-index",
        "S9-radius-not-written-as-a-rational",
    ],
)
def test_a_malformed_file_violates_only_its_condition(stem, monkeypatch):
    switch_off(monkeypatch, stem[:2])
    assert check(next(path for path in FILES if path.stem == stem))


@pytest.mark.parametrize(
    "stem",
    [
        "E3-no-vertex-above",
        "E4-neighbour-without-positive-slack",
        "W1-negative-weight",
        "W2-zero-weights-prove-anything",
        "M1-negative-multiplier",
        "M2-zero-multipliers-prove-anything",
        "L2-negative-weight",
        "L5-obtuse-support",
        "L8-zero-weights-prove-anything",
        "C2-equidistant-center-off-the-support",
        "N1-reach-beyond-the-ball",
        "N2-witness-on-the-sphere",
        "K1-sentinel-outside-a-ball",
        "K2-sentinel-below-the-ball",
        "K3-apex-outside-the-root",
        "K4-root-cancelled-behind-a-zero-wall",
        "K5-no-witnesses-prove-anything",
        "K6-witness-inside-its-balls",
        "K7-witness-outside-the-ball",
        "K8-witness-far-from-the-apex",
        "D1-negative-weight",
        "D2-negative-alpha",
        "D2-negative-gamma",
        "D3-cofactor-changes-sign",
        "D4-large-factor-proves-anything",
        "D4-positive-diagonal-alone",
        "J1-inner-ball-too-large",
        "J1-inner-ball-sticks-out",
        "J2-negative-weight",
        "J3-large-factor-proves-anything",
        "J3-hole-taken-for-a-ball",
        "J3-plane-on-the-other-side",
        "E4-leaf-of-a-split-reaches-out",
        "B1-point-outside-two-balls",
        "B2-last-child-missing",
        "B2-tree-of-a-smaller-depth",
        "B3-child-holds-its-own-ball",
        "B3-leaf-holds-the-ball-of-the-root",
        "V1-ball-taken-for-a-point",
        "V2-last-point-outside",
        "V3-last-point-is-farther",
        "V4-encloses-with-a-point-outside",
        "W2-hole-counted-as-a-ball",
        "M2-hole-alone-bounds-nothing",
        "M2-no-ball-for-a-half-space-target",
        "E4-upward-edge-leads-nowhere",
        "E4-downward-exit-beyond-the-target",
        "E4-segment-called-a-point",
        "E4-corners-called-empty",
        "L1-support-point-in-a-hole",
        "B1-point-outside-a-half-space",
        "B2-hole-without-a-child",
        "N1-through-a-nearer-point",
    ],
)
def test_without_the_condition_a_false_claim_passes_and_brute_force_sees_it(stem, monkeypatch):
    switch_off(monkeypatch, stem[:2])
    path = next(path for path in FILES if path.stem == stem)
    report = check(path)
    assert report
    assert not is_true(json.loads(path.read_text(encoding="utf-8")), report.as_json())


if __name__ == "__main__":
    lines = [f" {json.dumps(name(path))}: {json.dumps(pinned(check(path)))}" for path in FILES + PAPER_FILES]
    REPORTS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
