"""The tables in proofs/ agree with the specification, the checker, the Coq source and the corpus."""

import json
import re
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

import chebcheck

ROOT = Path(__file__).parents[2]
PROOFS, CERTIFICATES = ROOT / "proofs", ROOT / "certificates"
CONDITION = r"[A-Z]\d+"
BINDER = r"\([^():]*:[^()]*\)"


def read(path):
    return path.read_text(encoding="utf-8")


def table_rows(page, first_cell):
    lines = (line for line in read(PROOFS / page).splitlines() if re.match(rf"\| {first_cell} \|", line))
    return [[cell.strip() for cell in line.strip("|").split("|")] for line in lines]


def links(text):
    """The label, the file and the anchor of each link."""
    found = re.findall(r"\[([^\]]+)\]\(([^)#]*)#?([^)]*)\)", text)
    return [(label, (PROOFS / target).resolve() if target else None, anchor) for label, target, anchor in found]


class Row(NamedTuple):
    condition: str
    says: str
    checker: str
    proof: str
    corpus: str


ROWS = [Row(*cells) for cells in table_rows("conditions.md", CONDITION)]
COQ = re.sub(
    r"\(\*.*?\*\)",
    "",
    "".join(map(read, sorted([*PROOFS.glob("coq/*.v"), *PROOFS.glob("coq/Paper/*.v"), PROOFS / "coq/Checker/Runs.v"]))),
    flags=re.DOTALL,
)
each_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: row.condition)


def specified(page):
    return re.findall(rf"^- \*\*({CONDITION})\*\*", read(page), re.MULTILINE)


def premises(theorem):
    """The head of everything that stands before an arrow in the theorem's statement."""
    (statement,) = re.findall(rf"^Theorem {theorem}\b(.*?)\.\nProof", COQ, re.DOTALL | re.MULTILINE)
    *before_arrows, _ = re.split(r"(?<!<)->", re.sub(BINDER, "", statement).split(":", 1)[1])
    return [re.search(r"(?:forall [\w ]+, )?(\w+)", part.split("/\\")[-1])[1] for part in before_arrows]


def test_the_table_has_each_condition_once_and_no_empty_cell():
    conditions = [condition for page in CERTIFICATES.glob("FORMAT*.md") for condition in specified(page)]
    assert sorted(row.condition for row in ROWS) == sorted(conditions) == sorted(set(conditions))
    assert all(cell for row in ROWS for cell in row)


@each_row
def test_the_row_lists_exactly_the_functions_of_its_condition(row):
    pattern = re.compile(rf"^def ({row.condition.lower()}_\w+)", re.MULTILINE)
    sources = (CERTIFICATES / "chebcheck").rglob("*.py")
    functions = {(name, path.resolve()) for path in sources for name in pattern.findall(read(path))}
    assert functions
    assert {(name, path) for name, path, _ in links(row.checker)} == functions


@each_row
def test_the_row_cites_a_proof_that_uses_its_condition(row):
    cited = links(row.proof)
    if row.condition not in specified(CERTIFICATES / "FORMAT-paper.md"):
        assert row.proof.startswith("syntax") == (row.condition[0] in "SPZ")
        assert all(path.suffix == ".v" for _, path, _ in cited)
    assert cited or row.proof.startswith("syntax")
    for label, path, anchor in cited:
        if path.suffix == ".v":
            assert label == row.condition
            assert re.search(rf"^Definition {row.condition}\b", read(path), re.MULTILINE)
            assert row.condition in premises(re.search(r"`(\w+)`", row.proof)[1])
        else:
            assert re.search(rf"\b{row.condition}\b", sections(path)[anchor])


@each_row
def test_the_corpus_file_violates_that_condition_alone(row, monkeypatch):
    ((stem, path, _),) = links(row.corpus)
    assert stem == path.stem
    problem = json.loads(read(path.parents[1] / "problems" / path.name)) if row.condition == "P1" else None
    assert chebcheck.check_file(path, problem).condition == row.condition
    if row.condition[0] == "S" or row.condition == "L4":
        return
    modules = [module for name, module in sys.modules.items() if name.startswith("chebcheck.")]
    for function, _, _ in links(row.checker):
        for module in modules:
            if function in vars(module):
                monkeypatch.setattr(module, function, lambda *arguments: None)
    assert chebcheck.check_file(path, problem).verdict == "verified"


@pytest.mark.parametrize("cells", table_rows("README.md", r"`\w+`"), ids=lambda cells: cells[0].strip("`"))
def test_a_theorem_has_the_listed_premises_and_no_others(cells):
    theorem, listed, _, instances = cells
    assert (premises(theorem.strip("`")) or ["none"]) == listed.split()
    for instance in instances.split(", "):
        assert re.search(rf"^Example {instance.strip('`')}\b", COQ, re.MULTILINE)


def test_the_compound_premises_consist_of_conditions():
    def heads(inductive):
        (body,) = re.findall(rf"^Inductive {inductive} .*?:=(.*?)\.\n", COQ, re.DOTALL | re.MULTILINE)
        return [
            re.findall(r"(?:^|->)\s*(\w+)", re.sub(BINDER, "", case).split(":", 1)[1])[:-1]
            for case in body.split("\n|")[1:]
        ]

    assert heads("row_rule") == [["M1", "M2", "M3", "M4"], ["S7", "E1", "E2", "E3", "E4"]]
    assert heads("upper_rule") == [
        ["row_rule"],
        ["among_rows", "S7", "K1", "K2", "K3", "K4", "K5", "K6", "K7", "K8"],
        ["among_rows", "S3", "D1", "D2", "D3", "D4"],
        ["within_reach", "J1", "settled"],
    ]
    assert heads("farthest_claim") == [["W1", "W2", "W3"], ["W1", "W2", "W4", "W5"], ["upper_rule"]]


def sections(page):
    """The text under each heading, by its anchor."""
    _, *parts = re.split(r"^#+ (.*)$", read(page), flags=re.MULTILINE)
    anchors = (re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in parts[::2])
    return dict(zip(anchors, parts[1::2]))


@pytest.mark.parametrize("page", sorted(PROOFS.glob("*.md")), ids=lambda page: page.name)
def test_links_and_named_sources_exist(page):
    for label, path, anchor in links(read(page)):
        assert (path or page).exists(), label
        assert not anchor or anchor in sections(path or page), label
    packages = (ROOT / "exact" / "chebball", CERTIFICATES / "chebcheck", ROOT)
    for source in re.findall(r"`([\w/]+\.py)`", read(page)):
        assert any((package / source).exists() for package in packages) or (PROOFS / source).exists(), source
