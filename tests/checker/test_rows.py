"""Holes and half-spaces on small problems that are rich in ties, beside the format's own words and brute force."""

import json
import random
import re
from collections import Counter
from decimal import localcontext
from fractions import Fraction

import pytest

import chebcheck
from chebcheck import _limits
from chebcheck._reading.nodes import Node, plain_ratios
from chebcheck._regions.problem import Problem
from tests.checker import brute_force, rows
from tests.checker.support import CORPUS, load
from tests.checker.truth import is_true


def random_problem(rng):
    n, count = rng.randint(1, 2), rng.randint(1, 3)

    def point():
        return [rng.randint(-2, 2) for _ in range(n)]

    outer = [rng.choice((4, 8, 9, 13, 25, 50)) for _ in range(count)]
    problem = {"centers": [point() for _ in outer], "radii_squared": outer}
    problem["inner_radii_squared"] = [rng.choice((0, 1, 2, 4, 4, size)) for size in outer]
    if normals := list(filter(any, (point() for _ in range(rng.randint(0, 4))))):
        problem["halfspaces"] = {
            "A": normals,
            "b": [str(Fraction(rng.randint(-1, 4), rng.randint(1, 2))) for _ in normals],
        }
    return problem, point


def nearly(value, rng):
    """A rational just below or above a true value, or equal to it if that is a short one."""
    return Fraction(round(value * 840) + rng.choice((-840, -1, 0, 0, 1, 840)), 840)


def random_claim(rng):
    """A certificate without its rule, the object in it that takes the rule, and the slack of the target."""
    problem, point = random_problem(rng)
    with localcontext(prec=brute_force.PRECISION):
        omega, z = brute_force.Intersection(problem), point()
        farthest, highest = omega.farthest(z), omega.highest(z)
    head = {"format": 3, "problem": problem}
    if farthest is None or rng.random() < 0.1:
        claim = head | {"claim": "center", "status": "empty"}
        return claim, claim, rows.ball([0] * len(z), -1)
    if not any(z) or rng.random() < 0.5:
        claim = head | {"claim": "farthest", "status": "bounded", "from": z, "point": None}
        claim["distance_squared"] = nearly(farthest[0], rng)
        return claim, claim, rows.ball(z, claim["distance_squared"])
    side, bound = rng.choice((1, -1)), nearly(highest[0], rng)
    end = {"point": None, "bound": side * bound}
    idle = {"point": None, "bound": -side * 1000, "upper": {"rule": "multipliers", "balls": [0], "values": [1]}}
    claim = head | {"claim": "extent", "status": "bounded", "directions": [[side * x for x in z]]}
    return claim | dict(zip(("greatest", "least")[::side], ([end], [idle]))), end, rows.halfspace(z, bound)


def test_the_edge_rule_is_as_the_format_words_it_and_proves_nothing_false():
    rng, seen = random.Random(0), Counter()
    for _ in range(500):
        certificate, holder, target = random_claim(rng)
        slacks = rows.slacks(certificate["problem"])
        bases = rows.bases_beyond(slacks, target)
        if rng.random() < 0.3:
            inside = [basis for basis in rows.all_bases(slacks) if basis.depth > 0]
            bases = rng.sample(bases, max(0, len(bases) - rng.randint(0, 1))) + rng.sample(inside, min(1, len(inside)))
        if not bases:
            continue
        holder["upper"] = rows.edges(bases)
        report = chebcheck.check(certificate)
        assert bool(report) == rows.edge_rule_holds(bases, target), certificate
        assert not report or is_true(certificate, report.as_json()), certificate
        seen[certificate["claim"], report.verdict] += 1
    assert len(seen) == 6 and min(seen.values()) > 8, seen


def test_the_multiplier_rule_is_as_the_format_words_it_and_proves_nothing_false():
    rng, seen = random.Random(1), Counter()
    for _ in range(400):
        certificate, holder, target = random_claim(rng)
        if certificate["claim"] == "center":
            continue
        slacks = rows.slacks(certificate["problem"])
        values = [Fraction(rng.randint(0, 6), 4 if slack[-2] >= 0 else 2) for slack in slacks]
        holder["upper"] = {"rule": "multipliers", "balls": list(range(len(slacks))), "values": values}
        *linear, minus_sigma, t = (rows.dot(values, column) - entry for entry, column in zip(target, zip(*slacks)))
        sigma, t = -minus_sigma, -t
        # Move the target, so that the difference has a least value near 0.
        least = t - Fraction(rows.dot(linear, linear), 4) / sigma if sigma > 0 else t
        room = rng.choice((0, Fraction(1, 10**9), Fraction(-1, 10**9)))
        key = "bound" if "bound" in holder else "distance_squared"
        holder[key] += (room - least) * (-1 if key == "bound" and holder is certificate["least"][0] else 1)
        report = chebcheck.check(certificate)
        if key == "bound" and abs(holder[key]) > 500:
            continue
        assert bool(report) == (room >= 0 and (sigma > 0 or (sigma == 0 and not any(linear)))), certificate
        assert not report or is_true(certificate, report.as_json()), certificate
        seen[certificate["claim"], report.verdict] += 1
    assert len(seen) == 4 and min(seen.values()) > 20, seen


WITH_ROWS = [
    path
    for path in sorted(CORPUS.glob("valid/*.json"))
    if b'"inner_radii_squared"' in path.read_bytes() or b'"halfspaces"' in path.read_bytes()
]


@pytest.mark.parametrize("path", WITH_ROWS, ids=lambda path: path.stem)
def test_a_certificate_about_rows_is_not_about_the_plain_balls(path):
    certificate = json.loads(path.read_bytes())
    problem = certificate["problem"] | {key: certificate[key] for key in certificate.keys() & {"field"}}
    report = chebcheck.check(certificate, problem)
    assert report and chebcheck.check(
        certificate, certificate["problem"] | problem | {"centers": tuple(problem["centers"])}
    )
    for key, said in (("inner_radii_squared", "holes"), ("halfspaces", "halfspaces")):
        plainer = chebcheck.check(certificate, {name: value for name, value in problem.items() if name != key})
        assert plainer.condition == ("P1" if report.statement.get(said) else None)


@pytest.mark.parametrize("place", ["inner_radii_squared", "A", "b"])
def test_a_float_in_a_given_problem_is_no_copy_of_an_integer(place):
    given = load("extent-of-a-wedge")["problem"]
    numbers = {"A": given["halfspaces"]["A"][1], "b": given["halfspaces"]["b"]}.get(place) or given[place]
    numbers[-1] = float(numbers[-1])
    assert chebcheck.check(load("extent-of-a-wedge"), given).condition == "S3"


@pytest.mark.parametrize(
    "values",
    [[3, "-6/4", "007/8"], ["1/3", "1/2", 1], [f"1/{2**130}", 1, "5/08"], [Fraction(1, 2), 0, "1" * 700]],
    ids=["one denominator", "no largest", "a long one", "no plain values"],
)
@pytest.mark.parametrize("radius", [7, "22/3"])
def test_every_way_to_read_the_balls_gives_their_slacks(values, radius):
    problem = {"centers": [values, values[::-1]], "radii_squared": ["9/32", 7], "inner_radii_squared": ["1/64", "7/2"]}
    problem["halfspaces"] = {"A": [values, [0, 0, "1/5"]], "b": ["-2/7", 0]}
    problem["radii_squared"][1] = radius
    with _limits.budget():
        read = Problem(Node(problem, "problem", 3))
    assert [[Fraction(entry, scale) for entry in row] for row, scale in zip(read.rows, read.scales)] == rows.slacks(
        problem
    )


def test_doubles_are_read_over_one_denominator():
    doubles = {"centers": [["-1/8", 1], [2, "3/4"]], "radii_squared": ["1/2", 1]}
    with _limits.budget():
        read = Problem(Node(doubles, "problem"))
    assert read.scales == [64, 64] and type(read.kappa(0)) is int
    assert plain_ratios(["-1/8", 1, "07"]) == ([-1, 1, 7], [8, 1, 1])


def test_a_ring_is_provably_wrong_exactly_when_it_misses_the_ball():
    """Many rings on a line. Two half-spaces leave no point, so every ball is a bound."""
    rings = [(center, inner, 8) for center in range(-11, 12) for inner in range(0, 9)]
    centers, inner, outer = ([[a] for a, _, _ in rings], [s * s for _, s, _ in rings], [r * r for _, _, r in rings])
    problem = {"centers": centers, "radii_squared": outer, "inner_radii_squared": inner}
    problem["halfspaces"] = {"A": [[1], [-1]], "b": [-1, -1]}
    last = len(rows.slacks(problem)) - 1
    parts = [
        {"balls": [k, last - 1, last], "proof": {"rule": "weights", "balls": [0, 1, 2], "values": [1, 99, 99]}}
        for k in (0, 1)
    ]
    certificate = load("rings-with-a-wrong-hole") | {
        "problem": problem,
        "center": [0],
        "radius_squared": 4,
        "lower": None,
    }
    report = chebcheck.check(certificate | {"upper": {"rule": "parts", "parts": parts, "tree": [0, 1]}})
    assert report.as_json()["wrong_balls"] == [
        k for k, (a, s, r) in enumerate(rings) if abs(a) > r + 2 or abs(a) + 2 < s
    ]


def test_the_half_space_that_a_point_of_a_spread_misses_is_named():
    certificate = load("rings-with-a-wrong-hole")
    certificate["lower"]["points"][1] = [-30]
    assert chebcheck.check(certificate).message == "certificate.lower.points[1] lies outside half-space 0"


@pytest.mark.parametrize("text", ["1,2", "1/0", "1/", "", " 1", "1_0", "+1", "\u0661", "1\n"])
def test_reading_many_values_at_once_lets_no_bad_one_through(text):
    problem = {"centers": [["1/2", text]], "radii_squared": [1]}
    report = chebcheck.check(load("empty") | {"problem": problem})
    assert report.condition == "S4" and report.message.startswith("problem.centers[0] holds")


def test_a_spread_may_have_a_root_for_each_point():
    n = 40
    primes = [k for k in range(2, 200) if all(k % d for d in range(2, k))][:n]
    points = [{"base": [0] * n, "step": [int(j == k) for j in range(n)], "radicand": primes[k]} for k in range(n)]
    certificate = load("rows-spread-with-two-roots") | {
        "problem": {"centers": [[0] * n], "radii_squared": [200]},
        "center": [0] * n,
        "radius_squared": 200,
        "upper": {"rule": "multipliers", "balls": [0], "values": [1]},
        "lower": {"rule": "spread", "points": points, "weights": [f"1/{n}"] * n},
    }
    low, high = chebcheck.check(certificate).statement["radius_squared"][0].enclosure(30)
    assert low <= Fraction(sum(primes) * (n - 1), n * n) <= high < low + Fraction(1, 10**28)


@pytest.mark.parametrize("name", ["circumcenter-of-the-support", "circumcenter-with-its-own-ball"])
def test_the_own_points_of_a_circumcenter_need_no_algebra(name, monkeypatch):
    monkeypatch.setattr(_limits, "ROOTS", 0)
    said, smallest = (chebcheck.check(load(stem)).as_json() for stem in (name, "loose-three-discs"))
    assert (said["from"], said["distance_squared"]) == (smallest["center"], smallest["radius_squared"])


def test_a_distance_of_zero_from_a_circumcenter_is_said_to_be_exact():
    assert chebcheck.check(load("circumcenter-at-the-one-point")).statement["distance_squared"][1].exact == 0


def test_multipliers_around_a_circumcenter_decide_as_around_its_list():
    """The least bound that the multipliers give is worked out for the stated center, and tried on both."""
    rng, seen = random.Random(2), Counter()
    problem = {"centers": [[1, 2, 3], [0, -1, 2]], "radii_squared": [30, 40], "inner_radii_squared": [0, 1]}
    for _ in range(40):
        z, values = [rng.randint(-3, 3) for _ in range(3)], [rng.randint(0, 2), 1, rng.randint(0, 1)]
        steps = [{"base": z, "step": step, "radicand": 2} for step in ([1, 2, 2], [-2, 1, 2], [0, 0, -3], [0, 3, 0])]
        *linear, minus_sigma, t = (rows.dot(values, c) - x for x, c in zip(rows.ball(z, 0), zip(*rows.slacks(problem))))
        least = t + (Fraction(rows.dot(linear, linear), -4 * minus_sigma) if minus_sigma else 0)
        claim = {"format": 3, "problem": problem, "claim": "farthest", "status": "bounded", "point": None}
        claim["distance_squared"] = least - rng.choice((0, 0, Fraction(1, 10**60), 20, 1000))
        claim["upper"] = {"rule": "multipliers", "balls": [0, 1, 2], "values": values}
        [condition] = {chebcheck.check(claim | {"from": origin}).condition for origin in (z, {"circumcenter": steps})}
        seen[condition] += 1
    assert seen.keys() == {None, "M2", "M3", "M4"}


@pytest.mark.parametrize("rule", ["chain", "split"])
def test_each_upper_rule_takes_a_circumcenter(rule):
    """The optimal ball of a certificate, as a claim about the circumcenter of its support."""
    optimal = [json.loads(path.read_bytes()) for path in sorted(CORPUS.glob(f"valid/{rule}-*.json"))]
    optimal = [each for each in optimal if (each.get("lower") or {}).get("rule") == "support"]
    assert optimal
    for certificate in optimal:
        points = certificate["lower"]["points"]
        ends = chebcheck.check(certificate).statement["radius_squared"][0].enclosure(30)
        claim = {"format": 3, "problem": certificate["problem"], "claim": "farthest", "from": {"circumcenter": points}}
        claim |= {"status": "optimal", "point": points[-1], "upper": certificate["upper"]}
        assert chebcheck.check(claim)
        for bound, verdict in (
            (ends[0] - Fraction(1, 10**40), "rejected"),
            (ends[1] + Fraction(1, 10**40), "verified"),
        ):
            assert chebcheck.check(claim | {"status": "bounded", "distance_squared": bound}).verdict == verdict


LENGTHS = {"centers", "A", "from", "center", "point", "points", "witness", "directions", "through"}
SQUARES = {"radii_squared", "inner_radii_squared", "b", "radius_squared", "distance_squared", "bound"}


def stretched(value, power=0):
    """With each x at (1 + √2)·x. Every slack grows by one factor, so weights and multipliers stay."""
    if isinstance(value, list):
        return [stretched(entry, power) for entry in value]
    if isinstance(value, dict):
        powers = (
            dict.fromkeys(LENGTHS, 1)
            | dict.fromkeys(SQUARES, 2)
            | dict.fromkeys(("base", "step", "circumcenter"), power)
        )
        return {key: stretched(entry, powers.get(key, 0)) for key, entry in value.items()}
    if not power or value is None:
        return value
    return {"alpha": [str(Fraction(value) * factor) for factor in ((1, 1), (3, 2))[power - 1]]}


def assert_the_same_in_a_field(certificate):
    report = chebcheck.check(stretched(certificate) | {"field": {"polynomial": [-2, 0, 1], "interval": [1, 2]}})
    expected = chebcheck.check(certificate)
    assert (report.verdict, report.condition) == (expected.verdict, expected.condition), certificate
    assert report.as_json()["status"] == expected.as_json()["status"]


def test_the_corpus_gets_the_same_verdicts_in_a_field():
    texts = (path.read_text() for path in sorted(CORPUS.glob("*valid/*.json")))
    chosen = [
        text
        for text in texts
        if '"format": 3' in text and not re.search("field|chain|products|split|parts|miniball", text)
    ]
    assert len(chosen) > 60
    for text in chosen:
        assert_the_same_in_a_field(json.loads(text))


def test_random_edges_get_the_same_verdicts_in_a_field():
    rng = random.Random(3)
    for _ in range(60):
        certificate, holder, target = random_claim(rng)
        if bases := rows.bases_beyond(rows.slacks(certificate["problem"]), target):
            holder["upper"] = rows.edges(bases)
            assert_the_same_in_a_field(certificate)
