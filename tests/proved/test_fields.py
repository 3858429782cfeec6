"""The proved checker on certificates with a field: chebcheck's verdicts, and the same numbers."""

import json
import random
from fractions import Fraction

import pytest
import sympy

import chebball
import chebcheck
from tests.checker.support import load, places
from tests.checker.test_mutated_certificates import SEEDS, mutants
from tests.paper.test_corpus import variants
from tests.proved.support import checked, compare, needs_the_program, run

pytestmark = needs_the_program
X = sympy.Symbol("x")


def polygon(corners, radius):
    centers = [(f"cos({2 * k}*pi/{corners})", f"sin({2 * k}*pi/{corners})") for k in range(corners)]
    return chebball.Balls(centers, radius)


PROBLEMS = {
    "pentagon": lambda: polygon(5, "2*cos(pi/10)"),
    "heptagon": lambda: polygon(7, 2),
    "one point": lambda: polygon(3, 1),
    "empty": lambda: polygon(3, "0.999"),
    "no symmetry": lambda: chebball.Balls([(0, 0), ("2^(1/3)", 0), ("1/2", "sqrt(2)")], [1, "1.1", "1.2"]),
    "tetrahedron": lambda: chebball.Balls(
        [(0, 0, 0), (1, 0, 0), ("1/2", "sqrt(3)/2", 0), ("1/2", "sqrt(3)/6", "sqrt(6)/3")], 1
    ),
    "tiny": lambda: chebball.Balls([(0, 0), ("1e-90", 0), ("5e-91", "sqrt(2)*1e-90")], "1.2e-90"),
    "rows": lambda: chebball.Balls(
        [(0, 0), ("sqrt(2)", 0)], [2, 2], inner_radii=[1, 0], halfspaces=([["sqrt(3)", 1]], ["sqrt(2)"])
    ),
}


def with_reports(certificates):
    return ((each, chebcheck.check(each)) for each in certificates)


def coefficients(polynomial):
    return [int(c) for c in sympy.Poly(polynomial, X).all_coeffs()[::-1]]


@pytest.mark.parametrize("name", PROBLEMS)
def test_fresh_certificates_and_their_mutants(name, tmp_path):
    balls = PROBLEMS[name]()
    center, origin = chebball.solve(balls), ["sqrt(2)/4"] * len(balls.centers[0])
    results = [center, chebball.solve(balls, time_limit=0), chebball.extent(balls), chebball.farthest(balls, origin)]
    results += [chebball.certify(balls, origin, radius) for radius in ("1/2", 9)]
    if center.center is not None:
        results += [chebball.certify(balls, center.center, radius_squared=center.radius_squared)]
    cases = checked(results)
    assert all("field" in certificate and report for certificate, report in cases)
    compare([*cases, *mutants(name, 12, [certificate for certificate, _ in cases])], tmp_path)


def test_mutated_certificates(tmp_path):
    verdicts = compare(mutants("fields", 800, [seed for seed in SEEDS if "field" in seed]), tmp_path)
    assert min(verdicts[verdict] for verdict in ("verified", "rejected", "malformed")) > 50


def test_the_rational_corpus_with_a_field_that_it_does_not_use(tmp_path):
    """The field's own edge rule meets every tie, vertical edge and fault that the corpus has for the rational one."""
    field = {"polynomial": [-2, 0, 1], "interval": [1, 2]}
    seeds = [seed | {"format": 3, "field": field} for seed in SEEDS if "field" not in seed]
    cases = list(with_reports(seeds))
    compare(cases, tmp_path)
    assert [proved["condition"] for proved in run(tmp_path)[1]] == [report.condition for _, report in cases]
    by_edges = [seed for seed, report in cases if report.verdict != "malformed" and '"edges"' in json.dumps(seed)]
    assert min(compare(mutants("unused", 800, by_edges), tmp_path).values()) > 50


def test_values_of_the_wrong_type_and_missing_keys(tmp_path):
    names = "field-tight-lens", "field-encloses-with-nothing-to-spare"
    damaged = [variant for name in names for variant in variants(load(name))]
    assert compare(with_reports(damaged), tmp_path)["malformed"] > 300


def test_the_roots_in_an_interval_are_counted_alike(tmp_path):
    """Factors repeat, roots are rational or close together, and some fall on an end or on a point of bisection."""
    rng, lens = random.Random(0), load("tight-lens") | {"format": 2}
    factors = [X, X - 1, 2 * X + 1, X**2 - 2, X**2 + 1, X**3 - 2, 10**30 * (X**2 - 2) - 1, X**5 - 2 * (9 * X - 1) ** 2]
    ends = [-3, -1, "-1/2", 0, "1/9", "1/3", 1, "7/5", 2]
    fields = [
        {"polynomial": coefficients(sympy.prod(rng.choices(factors, k=3))), "interval": rng.sample(ends, 2)}
        for _ in range(300)
    ]
    cases = list(with_reports(lens | {"field": field} for field in fields))
    assert compare(cases, tmp_path)["verified"] > 10
    conditions = [report.condition for _, report in cases]
    assert [proved["condition"] for proved in run(tmp_path)[1]] == conditions
    assert set(conditions) == {None, "Z1", "Z2", "Z3"}


def test_a_reducible_polynomial_with_numbers_that_are_written_in_many_ways(tmp_path):
    rng, certificates = random.Random(0), []
    for other in (X - 3, X**2 + 1, X**3 + 5):
        certificate = load("field-reuleaux-triangle")
        certificate["field"]["polynomial"] = coefficients((X**2 - 3) * other)
        for key, array in (("problem", "centers"), ("lower", "points")):
            for parent, place, name in list(places(certificate[key][array])):
                if isinstance(parent[place], int) and name != "alpha":
                    parent[place] = {"alpha": coefficients(parent[place] + rng.randint(1, 5) * (X**2 - 3))}
        certificates.append(certificate)
    assert compare(with_reports(certificates), tmp_path) == {"verified": 3}


@pytest.mark.parametrize(
    ("polynomial", "interval", "height", "status"),
    [
        ([-3, 0, 4], [0, 1], [0, 1], 0),
        ([-3, 0, 4], [-1, 0], [0, -1], 0),
        ([-3, 0, 4], [-1, 0], [0, 1], 1),
        ([1, 0, -10, 0, 1], [3, 4], [0, "11/4", 0, "-1/4"], 0),  # alpha = sqrt(2) + sqrt(3)
        ([1, 0, -10, 0, 1], [3, 4], [f"1/{10**200}", "11/4", 0, "-1/4"], 1),
        ([-2, 0, 0, 1], [1, 2], [str(Fraction(3**0.5 / 2))], 1),
    ],
)
def test_a_given_problem_may_have_another_field(polynomial, interval, height, status, tmp_path):
    problem = {"centers": [[0, 0], [1, 0], [0.5, {"alpha": height}]], "radii": [1, 1, 1]}
    (tmp_path / "problem").write_text(json.dumps(problem | {"field": {"polynomial": polynomial, "interval": interval}}))
    certificate = json.dumps(load("field-reuleaux-triangle")).encode()
    assert run("-", "--problem", tmp_path / "problem", data=certificate)[0] == status
