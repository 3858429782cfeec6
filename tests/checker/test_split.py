"""The split rule beside the format's own words, and on trees that are deep or costly."""

import json
import math
import random
from collections import Counter
from fractions import Fraction

import pytest

import chebcheck
from chebcheck import _limits
from chebcheck._regions.circumballs import Circumball
from chebcheck._rules import split_pairs
from tests.checker import rows
from tests.checker.support import CORPUS, load


def short_rows(problem, rule):
    center, radius = list(map(Fraction, rule["center"])), Fraction(rule["radius"])
    for *twice_a, minus_kappa, constant in rows.slacks(problem):
        level = sum(c * c for c in center) + radius**2
        t = [constant + sum(a * c for a, c in zip(twice_a, center)) + minus_kappa * level]
        t += [radius * (a + 2 * minus_kappa * c) for a, c in zip(twice_a, center)]
        first, *others = (math.floor(rule["grid"] * entry / (max(map(abs, t)) or 1)) for entry in t)
        yield [0] * len(t) if minus_kappa > 0 else [first + len(center) * rule["reach"] + 1, *others]


def remainder(cell, leaf):
    (s, w), order = leaf["scales"], len(leaf["factor"])
    pairs = [(cell[i], cell[j], weight) for i, others, weights in leaf["pairs"] for j, weight in zip(others, weights)]

    def entry(k, m):
        ball = 0 if k != m else -s * s if k else s * s
        products = sum(weight * (left[k] * right[m] + left[m] * right[k]) for left, right, weight in pairs)
        return ball - products - w * w * sum(a * b for a, b in zip(leaf["factor"][k], leaf["factor"][m]))

    return [[entry(k, m) for m in range(order)] for k in range(order)]


def random_split(rng):
    """A certificate whose other conditions hold, and the matrix D of each leaf."""
    n, count, top = rng.randint(1, 3), rng.randint(1, 3), 2 ** rng.choice((2, 7, 8, 31, 70)) - 1

    def integers(length):
        return [rng.choice((top, -top, rng.randint(-top, top))) for _ in range(length)]

    def rationals():
        return [str(Fraction(rng.randint(-9, 9), rng.randint(1, 4))) for _ in range(n)]

    problem = {"centers": [rationals() for _ in range(count)], "radii_squared": [rng.randint(4, 9)] * count}
    problem["inner_radii_squared"] = [rng.randint(0, 1) for _ in range(count)]
    problem["halfspaces"] = {"A": [["7/2", *rationals()[1:]]], "b": rationals()[:1]}
    rule = {"rule": "split", "center": rng.choice((rationals(), problem["centers"][0])), "grid": top, "nodes": []}
    rule |= {"radius": rng.choice((2, 3, "5/3")), "reach": rng.choice((40, 40 * top, max(40, top // n)))}
    rule["outer"] = {"rule": "multipliers", "balls": [0], "values": [2]}
    matrices = []

    def grow(cell, depth):
        if depth and rng.random() < 0.7:
            rule["nodes"].append(plane := integers(n + 1))
            grow([*cell, plane], depth - 1)
            return grow([*cell, [-entry for entry in plane]], depth - 1)
        leaf = {"rule": "pairs", "scales": [rng.randint(1, top), rng.randint(1, 5)], "pairs": []}
        for length in rng.choices((1, 2, 7), k=rng.randint(0, 3)):
            first, *others = rng.choices(rng.choice((range(len(cell)), [len(cell) - 1])), k=length + 1)
            leaf["pairs"].append([first, others, list(map(abs, integers(length)))])
        rule["nodes"].append(leaf | {"factor": [integers(k + 1) for k in range(n + 1)]})
        return matrices.append(remainder(cell, rule["nodes"][-1]))

    grow(list(short_rows(problem, rule)), 3)
    claim = {"claim": "farthest", "status": "bounded", "from": [0] * n, "point": None, "distance_squared": 1000}
    return {"format": 3, "problem": problem, **claim, "upper": rule}, matrices


@pytest.mark.parametrize("seed", range(15))
def test_each_leaf_has_the_matrix_that_the_format_words(seed, monkeypatch):
    rng, seen = random.Random(seed), []
    monkeypatch.setattr(split_pairs, "j3_dominant", seen.append)
    for _ in range(15):
        certificate, matrices = random_split(rng)
        assert chebcheck.check(certificate)
        assert seen == matrices
        seen.clear()


def test_the_inner_ball_must_lie_in_the_ball():
    rng, verdicts, certificate = random.Random(0), Counter(), load("split-with-no-plane")
    for _ in range(200):
        origin = Fraction(rng.randint(-20, 20), 3)
        needed = (abs(origin) + Fraction(5, 2)) ** 2
        size = rng.choice((needed, needed - Fraction(1, 10**30), Fraction(rng.randint(0, 300), 3)))
        report = chebcheck.check(certificate | {"from": [str(origin)], "point": None, "distance_squared": str(size)})
        assert report.condition == (None if size >= needed else "J1")
        verdicts[report.verdict] += 1
    assert min(verdicts["verified"], verdicts["rejected"]) > 50


@pytest.mark.parametrize(("change", "condition"), [(0, None), (-1, None), (1, "J1")])
def test_the_inner_ball_beside_an_irrational_ball(change, condition, monkeypatch):
    monkeypatch.setattr(split_pairs, "j3_dominant", lambda matrix: None)
    certificate = load("split-around-three-discs")
    rule = certificate["upper"]
    rule["radius"] = str(Fraction(rule["radius"]) * (1 + Fraction(change, 10**6)))
    assert chebcheck.check(certificate).condition == condition


@pytest.mark.parametrize(("radius", "condition"), [("3/2", None), (f"{3 * 10**400 + 1}/{2 * 10**400}", "J1")])
def test_the_inner_ball_touches_a_circumball(radius, condition, monkeypatch):
    monkeypatch.setattr(split_pairs, "j3_dominant", lambda matrix: None)
    given = load("split-with-no-plane")
    claim = {"claim": "center", "status": "optimal", "lower": {"rule": "support", "points": [[-2], [2]]}}
    rule = given["upper"] | {"center": ["1/2"], "radius": radius, "reach": 9}
    rule["outer"]["values"] = [1, 1]
    assert chebcheck.check({"format": 3, "problem": given["problem"], **claim, "upper": rule}).condition == condition


@pytest.mark.parametrize(("radius", "condition"), [(1, None), (f"{10**400 + 1}/{10**400}", "J1")])
def test_the_inner_ball_touches_an_irrational_circumball(radius, condition, monkeypatch):
    """Ω is the segment from −1 to 1 + √8. The ball's numbers are scaled, as they are with many roots."""
    monkeypatch.setattr(Circumball, "_may_divide", lambda self: False)
    monkeypatch.setattr(split_pairs, "j3_dominant", lambda matrix: None)
    lower = {"rule": "support", "points": [[-1], {"base": [1], "step": [1], "radicand": 8}]}
    rule = load("split-with-no-plane")["upper"] | {"radius": radius, "reach": 9}
    rule["outer"]["values"] = [2, 0]
    claim = {"claim": "center", "status": "optimal", "lower": lower, "upper": rule}
    problem = {"centers": [[1], [10]], "radii_squared": [8, 121]}
    assert chebcheck.check({"format": 3, "problem": problem, **claim}).condition == condition


@pytest.mark.parametrize("weight_bits", range(8))
def test_lanes_hold_the_largest_entries_of_either_sign(weight_bits):
    top = 2 ** (2 * 5 + weight_bits) - 1
    with _limits.budget():
        lanes, row = split_pairs.Lanes(6, 5, weight_bits), [-top, top, top, -top, -top, 0]
        assert lanes.unpacked(lanes.packed(row)) == row


def test_lanes_are_wide_enough_for_the_largest_short_row(monkeypatch):
    widths, products = [], split_pairs.Pairs._products

    def spy(self, short_row, lanes):
        widths.append((short_row(0).entries[0].bit_length(), lanes.row_bits))
        return products(self, short_row, lanes)

    monkeypatch.setattr(split_pairs.Pairs, "_products", spy)
    certificate = load("split-with-no-plane") | {"problem": {"centers": [[0], [0]], "radii_squared": [25, 25]}}
    certificate["upper"]["grid"] = 125  # so that T₀ = 125 + 2 + 1 is a power of two
    assert chebcheck.check(certificate).condition == "J3" and widths == [(8, 8)]


def test_python_may_give_a_tuple_for_an_array():
    certificate = load("split-with-no-plane")
    certificate["upper"]["nodes"][0]["factor"] = [[0], (0, 0)]
    assert chebcheck.check(certificate)


def lopsided(depth, leaf, *, first):
    certificate = load("split-with-no-plane")
    last = certificate["upper"]["nodes"]
    planes = [[0, 1]] * depth
    certificate["upper"]["nodes"] = planes + [leaf] * depth + last if first else [[0, 1], leaf] * depth + last
    return certificate


@pytest.mark.parametrize("first", [True, False])
def test_a_lopsided_tree_overflows_no_stack(first, tmp_path):
    certificate = lopsided(3000, load("split-with-no-plane")["upper"]["nodes"][0], first=first)
    (tmp_path / "deep.json").write_text(json.dumps(certificate), encoding="utf-8")
    assert chebcheck.check_file(tmp_path / "deep.json")


def test_a_long_proof_is_not_taken_for_an_expensive_one(monkeypatch):
    monkeypatch.setattr(_limits, "WORK", 10**6)
    assert chebcheck.check(lopsided(300, load("split-with-no-plane")["upper"]["nodes"][0], first=True))


def test_the_cells_of_deep_edge_leaves_are_paid_for(monkeypatch):
    monkeypatch.setattr(_limits, "WORK", 10**7)
    monkeypatch.setattr(_limits, "WORK_PER_EDGE", 0)
    leaf = {"rule": "edges", "bases": [[0, 2]]}
    assert chebcheck.check(lopsided(3, leaf, first=True)).verdict == "verified"
    assert chebcheck.check(lopsided(20_000, leaf, first=True)).limit == "work"


@pytest.mark.parametrize("where", ["grid", "radius", "plane", "weight", "factor", "scale"])
def test_long_numbers_are_paid_for(where, monkeypatch):
    monkeypatch.setattr(_limits, "WORK", 10**7)
    certificate, long = load("split-with-no-plane"), 1 << 500_000
    rule = certificate["upper"]
    [leaf] = rule["nodes"]
    assert chebcheck.check(certificate)
    if where in ("grid", "radius"):
        rule[where] = long
    elif where == "plane":
        rule["nodes"] = [[long, 1], leaf, leaf]
    else:
        {"weight": leaf["pairs"][0][2], "factor": leaf["factor"][1], "scale": leaf["scales"]}[where][0] = long
    assert chebcheck.check(certificate).limit == "work"


def test_a_refusal_names_its_node():
    assert "in node 3 of a split" in chebcheck.check_file(CORPUS / "invalid/J3-plane-on-the-other-side.json").message
