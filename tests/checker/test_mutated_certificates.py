"""Damage the certificates of the corpus at random. Whatever is still verified must be true by brute force."""

import copy
import json
import random
from collections import Counter
from fractions import Fraction

import pytest

import chebcheck
from tests.checker.support import CORPUS, corpus, places, switch_off
from tests.checker.truth import is_true

# Rejected files are one step from a false claim, so they are good places to start too. Brute force needs small
# problems, and cannot see the smallest hairs.
SEEDS = [
    certificate
    for path in corpus("valid") + corpus("invalid")
    for certificate in [json.loads(path.read_bytes())]
    if "hair" not in path.stem and len(certificate["problem"]["centers"]) <= 6
    if len(certificate["problem"]["centers"][0]) <= 3
]
INDICES = ("balls", "bases", "pairs", "behind", "marks", "tree", "wrong", "farthest")


def is_rational(value, name):
    return name not in ("format", *INDICES) and str(value).lstrip("-")[:1].isdigit()


def change_a_number(certificate, rng):
    parent, place = rng.choice([(p, k) for p, k, name in places(certificate) if is_rational(p[k], name)])
    old, step = Fraction(parent[place]), Fraction(rng.choice((-1, 1)), rng.choice((1, 1, 3, 1000, 10**9)))
    new = Fraction(rng.choice((old + step, old + step, -old, old * 2, old / 2, 0)))
    parent[place] = int(new) if new.denominator == 1 else str(new)


def change_the_problem(certificate, rng):
    problem = certificate["problem"]
    first, second = (rng.randrange(len(problem["centers"])) for _ in range(2))
    kind = rng.choice(("number", "number", "swap", "add", "drop"))
    if kind == "add":
        problem["centers"].append([rng.randint(-5, 5) for _ in problem["centers"][0]])
        problem["radii_squared"].append(rng.randint(0, 60))
        problem.get("inner_radii_squared", []).append(rng.randint(0, 9))
    for column in (problem[key] for key in problem if key != "halfspaces"):
        if kind == "swap":
            column[first], column[second] = column[second], column[first]
        elif kind == "drop" and len(column) > 1:
            del column[first]
    if kind == "number":
        change_a_number(problem, rng)


def change_an_index(certificate, rng):
    indices = [(p, k) for p, k, name in places(certificate) if name in INDICES and not isinstance(p[k], list | dict)]
    if indices:
        parent, place = rng.choice(indices)
        parent[place] = rng.choice((None, *range(-1, len(certificate["problem"]["centers"]) + 3)))


def rearrange_an_array(certificate, rng):
    """Drop, repeat or reorder a basis, a point, a node or the like, or the entries within one."""
    names = (
        *INDICES,
        "points",
        "directions",
        "walls",
        "witnesses",
        "cofactors",
        "factor",
        "parts",
        "nodes",
        "least",
        "circumcenter",
    )
    arrays = [p[k] for p, k, name in places(certificate) if name in names and isinstance(p[k], list) and p[k]]
    if arrays:
        array, kind = rng.choice(arrays), rng.choice(("drop", "repeat", "reorder"))
        if kind == "drop":
            array.pop(rng.randrange(len(array)))
        elif kind == "repeat":
            array.append(copy.deepcopy(rng.choice(array)))
        rng.shuffle(array)


def swap_in_a_part(certificate, rng):
    parent, key = rng.choice([(p, k) for p, k, _ in places(certificate) if isinstance(k, str) and k != "format"])
    if parent is not certificate["problem"]:
        parent[key] = copy.deepcopy(rng.choice([p[k] for other in SEEDS for p, k, _ in PLACES[id(other)] if k == key]))


PLACES = {id(certificate): list(places(certificate)) for certificate in SEEDS}
MUTATIONS = (change_a_number, change_a_number, change_the_problem, change_an_index, rearrange_an_array, swap_in_a_part)


def mutants(seed, count, seeds=SEEDS):
    rng = random.Random(seed)
    for _ in range(count):
        certificate = copy.deepcopy(rng.choice(seeds))
        for mutate in rng.choices(MUTATIONS, k=rng.choice((1, 1, 2, 3))):
            mutate(certificate, rng)
        yield certificate, chebcheck.check(certificate)


@pytest.mark.parametrize("seed", range(4))
def test_what_is_still_verified_is_true(seed):
    verdicts = Counter()
    for certificate, report in mutants(seed, 1000):
        verdicts[report.verdict] += 1
        assert not report or is_true(certificate, report.as_json()), certificate
    assert min(verdicts[verdict] for verdict in ("verified", "rejected", "malformed")) > 40
    assert not verdicts["undecided"]


@pytest.mark.parametrize("condition", ["E3", "E4", "L1", "M3", "W3"])
def test_these_mutations_would_expose_a_missing_condition(condition, monkeypatch):
    switch_off(monkeypatch, condition)
    assert any(report and not is_true(certificate, report.as_json()) for certificate, report in mutants(0, 2000))


@pytest.mark.parametrize(
    ("condition", "word"), [("K5", "chain"), ("K7", "chain"), ("D4", "products"), ("B2", "parts"), ("V2", "miniball")]
)
def test_so_they_would_in_version_2(condition, word, monkeypatch):
    switch_off(monkeypatch, condition)
    seeds = [seed for seed in SEEDS if f'"{word}"' in json.dumps(seed)]
    assert any(report and not is_true(mutant, report.as_json()) for mutant, report in mutants(0, 2000, seeds))


@pytest.mark.parametrize("condition", [None, "J1", "J2", "J3"])
def test_damaged_splits_are_true_unless_a_condition_is_missing(condition, monkeypatch):
    if condition:
        switch_off(monkeypatch, condition)
    damaged = mutants(0, 800, [seed for seed in SEEDS if '"split"' in json.dumps(seed)])
    assert any(report and not is_true(mutant, report.as_json()) for mutant, report in damaged) == bool(condition)


def test_what_is_still_verified_in_version_3_is_true():
    verdicts = Counter()
    for certificate, report in mutants(0, 1200, [seed for seed in SEEDS if seed["format"] == 3]):
        verdicts[report.verdict] += 1
        assert not report or is_true(certificate, report.as_json()), certificate
    assert min(verdicts[verdict] for verdict in ("verified", "rejected", "malformed")) > 50


@pytest.mark.parametrize(
    "name",
    [
        "chain-of-two-bases",
        "products-around-three-discs",
        "parts-with-a-chain",
        "miniball-of-a-square",
        "split-of-a-segment",
        "extent-of-a-wedge",
        "rows-one-irrational-point",
        "rings-empty-by-void-parts",
        "circumcenter-of-the-support",
    ],
)
def test_no_value_of_the_wrong_type_gets_past_a_later_version(name):
    certificate = json.loads((CORPUS / f"valid/{name}.json").read_bytes())
    for parent, place, key in list(places(certificate)):
        original = parent[place]
        for stranger in (None, True, 0.5, "x", [], {}, [[None]], {"base": None}):
            parent[place] = stranger
            may_be = stranger == original or (key, stranger) in (("marks", None), ("factor", []))
            if name.startswith("split"):  # its factor has a fixed shape, and no pairs are well formed
                if (place, stranger) in (("pairs", []), ("point", None)):
                    continue
                may_be = stranger == original
            assert (may_be and stranger is not True) or chebcheck.check(certificate).verdict == "malformed"
        parent[place] = original


def test_no_value_of_the_wrong_type_gets_past_or_raises():
    strangers = (None, True, 0.5, "x", [], {}, [[None]], {"base": None})
    for name in ("encloses-with-nothing-to-spare", "farthest-by-edges", "farthest-bounded-in-three-fields", "empty"):
        certificate = json.loads((CORPUS / f"valid/{name}.json").read_bytes())
        for parent, place, _ in list(places(certificate)):
            original = parent[place]
            for stranger in strangers:
                parent[place] = stranger
                may_be = (place, stranger) in (
                    ("encloses", True),
                    ("encloses", None),
                    ("optimum", None),
                    ("witness", None),
                )
                may_be |= (place, stranger) == ("point", None) and parent["status"] == "bounded"
                assert chebcheck.check(certificate).verdict == ("verified" if may_be else "malformed")
            parent[place] = original
    assert all(chebcheck.check(stranger).verdict == "malformed" for stranger in strangers)


def test_every_cut_of_a_file_is_malformed(tmp_path):
    data = (CORPUS / "valid/tight-lens.json").read_bytes().rstrip()
    for length in range(len(data)):
        (tmp_path / "cut.json").write_bytes(data[:length])
        assert chebcheck.check_file(tmp_path / "cut.json").condition == "S1"
