"""The product rule's matrix and the parts rule's tree, beside the format's own words."""

import json
import random
from collections import Counter
from fractions import Fraction

import pytest
import sympy

import chebcheck
from chebcheck import _limits
from chebcheck._rules import products as _products
from tests.checker.support import CERTIFICATES, load, switch_off


def random_products(rng):
    def numbers(count):
        return [Fraction(rng.randint(-9, 9), rng.choice((1, 1, 2, 3, 7))) for _ in range(count)]

    n = rng.randint(1, 3)
    problem = {"centers": [numbers(n) for _ in range(3)], "radii_squared": list(map(abs, numbers(3)))}
    pairs, balls = [rng.sample(range(3), 2) for _ in range(rng.randint(0, 4))], rng.sample(range(3), rng.randint(0, 3))
    unit, t, rho = numbers(3)
    upper = {"rule": "products", "unit": abs(unit) or 1, "t": t, "pairs": pairs, "weights": numbers(len(pairs))}
    upper |= {"balls": balls, "cofactors": [numbers(n + 2) for _ in balls]}
    upper["factor"] = [numbers(n + 2) for _ in range(rng.randint(0, 2))]
    claim = {"claim": "center", "status": "bounded", "center": numbers(n), "radius_squared": rho, "lower": None}
    return {"format": 2, "problem": problem, **claim, "upper": upper}


def worded_form(certificate, point):
    """The quadratic form of D at (1, x, y)."""
    (_, *x, y), problem, rule = point, certificate["problem"], certificate["upper"]
    u = Fraction(rule["unit"])

    def dot(left, right):
        return sum(a * b for a, b in zip(left, right))

    moved = [[(a - z) / u for a, z in zip(center, certificate["center"])] for center in problem["centers"]]
    s = [radius / u**2 - dot(b, b) + 2 * dot(b, x) - y for b, radius in zip(moved, problem["radii_squared"])]
    form = certificate["radius_squared"] / u**2 - y - rule["t"] * (y - dot(x, x))
    form -= sum(weight * s[i] * s[j] for (i, j), weight in zip(rule["pairs"], rule["weights"]))
    form -= sum(s[i] * dot(cofactor, point) for i, cofactor in zip(rule["balls"], rule["cofactors"]))
    return form - sum(dot(column, point) ** 2 for column in rule["factor"])


def test_the_matrix_is_a_positive_multiple_of_the_one_in_the_format(monkeypatch):
    rng, matrices = random.Random(0), []
    for condition in ("D1", "D2", "D3"):
        switch_off(monkeypatch, condition)
    monkeypatch.setattr(_products, "d4_dominant", matrices.append)
    for _ in range(40):
        certificate = random_products(rng)
        assert chebcheck.check(certificate)
        matrix = sympy.Matrix(matrices.pop())
        points = [[1, *(rng.randrange(10**9) for _ in range(matrix.rows - 1))] for _ in range(3)]
        (ratio,) = {(matrix * sympy.Matrix(w)).dot(w) / worded_form(certificate, w) for w in points}
        assert ratio > 0 and matrix.is_symmetric()


@pytest.mark.parametrize(("name", "key"), [("sqp", "radius_squared"), ("relaxations", "distance_squared")])
def test_the_key_products_is_proved_and_said_back(name, key):
    certificate = json.loads((CERTIFICATES / f"corpus-paper/valid/{name}-with-products.json").read_bytes())
    bound = certificate["products"]
    assert chebcheck.check(certificate).statement["products"].exact == Fraction(bound[key])
    bound[key] = 4
    assert chebcheck.check(certificate).condition == "D4"
    for wrong in (key, "upper", *(["center"] if name == "sqp" else [])):
        report = chebcheck.check(certificate | {"products": bound | {wrong: None}})
        assert report.condition == "S3" and report.message.startswith(f"certificate.products.{wrong} is not")


def worded_nodes(parts, tree, wrong, way=()):
    """Take one subtree off the front of `tree`, and give each of its nodes as (part, balls on the way)."""
    part = parts[tree.pop(0)]
    children = (worded_nodes(parts, tree, wrong, (*way, ball)) for ball in part if len(way) < wrong)
    return [(part, way), *(node for nodes in children for node in nodes)]


def is_a_tree(parts, tree, wrong):
    try:
        nodes = worded_nodes(parts, rest := list(tree), wrong)
    except IndexError:
        return False
    return not rest and not any(set(part) & set(way) for part, way in nodes)


def grown(parts, wrong, rng, way=()):
    allowed = [k for k, part in enumerate(parts) if not set(part) & set(way)]
    k = rng.choice(allowed or [0])
    return [k, *(node for ball in parts[k] if len(way) < wrong for node in grown(parts, wrong, rng, (*way, ball)))]


def equal_balls(count, parts, tree, wrong):
    proof = {"rule": "multipliers", "balls": [0], "values": [1]}
    upper = {"rule": "parts", "parts": [{"balls": part, "proof": proof} for part in parts], "tree": tree}
    head = {"format": 2, "problem": {"centers": [[0]] * count, "radii_squared": [1] * count}, "claim": "robust_center"}
    ball = {"center": [0], "radius_squared": 1}
    return head | {"status": "bounded", "wrong": wrong, **ball, "lower": None, "upper": upper}


def test_a_tree_passes_exactly_when_it_is_one():
    rng, seen = random.Random(0), Counter()
    for _ in range(400):
        parts, wrong = [rng.sample(range(6), rng.randint(1, 3)) for _ in range(5)], rng.randint(1, 3)
        tree = grown(parts, wrong, rng)
        if rng.random() < 0.5:
            place = rng.randrange(len(tree) + 1)
            tree[place : place + rng.randint(0, 1)] = [rng.randrange(5)] * rng.randint(0, 1)
        report = chebcheck.check(equal_balls(6, parts, tree, wrong))
        assert bool(report) == is_a_tree(parts, tree, wrong)
        seen[report.condition] += 1
    assert seen.keys() == {None, "B2", "B3"} and min(seen.values()) > 20


def test_a_short_rule_in_many_dimensions_is_refused_before_it_takes_memory(monkeypatch):
    n = 12_000
    upper = {"rule": "products", "unit": 1, "t": 0, "pairs": [], "weights": [], "balls": [], "cofactors": []}
    claim = {"claim": "center", "status": "bounded", "center": [0] * n, "radius_squared": 1, "lower": None}
    certificate = {"format": 2, "problem": {"centers": [[0] * n], "radii_squared": [1]}, **claim}
    monkeypatch.setattr(_products, "rational_vector", None)
    assert chebcheck.check(certificate | {"upper": upper | {"factor": []}}).verdict == "undecided"


def test_a_deep_tree_overflows_no_stack():
    count = 1500
    assert chebcheck.check(equal_balls(count, [[k] for k in range(count)], list(range(count)), count - 1))


def test_a_huge_tree_that_is_cut_short_is_refused_at_once():
    parts = [[2 * k, 2 * k + 1] for k in range(500)]
    assert chebcheck.check(equal_balls(1000, parts, list(range(500)), 499)).condition == "B2"


def test_many_nodes_of_a_large_part_reach_the_limit_on_work(monkeypatch):
    monkeypatch.setattr(_limits, "WORK", 2 * 10**7)
    parts = [list(range(1000)), list(range(1000, 2000))]
    assert chebcheck.check(equal_balls(2000, parts, [0] + [1] * 1000, 1)).verdict == "undecided"


@pytest.mark.parametrize(
    "name", ["parts-with-a-wrong-ball", "parts-empty-with-two-wrong", "parts-in-a-negative-radius"]
)
def test_the_words_never_read_as_a_claim_about_the_intersection(name):
    report = chebcheck.check(certificate := load(name))
    assert report.as_json()["wrong"] == certificate["wrong"]
    assert f"all but at most {certificate['wrong']} of the balls" in report.message
    assert "intersection" not in report.message


def test_all_that_is_proved_is_said_back():
    def exact(point):
        return [number.exact for number in point]

    robust = chebcheck.check(load("parts-with-a-wrong-ball")).statement
    assert (exact(robust["center"]), list(map(exact, robust["support"]))) == ([Fraction(1, 2)], [[-1], [2]])
    assert chebcheck.check(load("parts-with-a-chain")).statement["support"] == ()
    weights = chebcheck.check(load("miniball-of-a-square")).statement["weights"]
    assert (weights["balls"], exact(weights["values"])) == ((0, 3, 1), [Fraction(1, 2), Fraction(1, 2), 0])


def test_a_ball_that_touches_is_not_provably_wrong():
    assert chebcheck.check(load("parts-with-a-ball-that-touches")).as_json()["wrong_balls"] == [3]


def test_a_miniball_of_radius_zero_holds_no_other_point():
    problem = {"centers": [[0], ["1/3"], ["1/7"]], "radii_squared": [0, 0, 0]}
    certificate = {"format": 2, "problem": problem, "claim": "miniball", "weights": {"balls": [0], "values": [1]}}
    assert chebcheck.check(certificate).condition == "V2"
