"""Certificates that are large in some way: many roots, extreme scales, long numbers, many ties."""

import itertools
import random
from decimal import Decimal
from fractions import Fraction

import pytest

import chebball
import chebcheck
from chebcheck import _limits
from chebcheck._reading.nodes import Node
from chebcheck._regions import targets as _balls
from chebcheck._regions.problem import Problem
from chebcheck._rules import bases as _bases
from chebcheck._rules.edges import leads
from tests.checker.support import CORPUS, load, moved
from tests.support.families import ranging, ring, shell


def uneven_simplex(n):
    """n + 1 balls whose n + 1 corners all support the answer, each with a root of its own."""
    rng = random.Random(n)
    centers = [[10_000 * (i == j) + rng.randint(-9, 9) for j in range(n)] for i in range(n)]
    centers.append([round(10_000 * (1 - (n + 1) ** 0.5) / n)] * n)
    return chebball.Balls(centers, radii_squared=[150_000_000] * (n + 1))


@pytest.fixture(scope="module")
def eleven_roots():
    certificate = chebball.solve(uneven_simplex(10)).certificate
    assert len({point["radicand"] for point in certificate["lower"]["points"]}) == 11
    return certificate


def lower_bound(report):
    return Fraction(Decimal(report.as_json()["radius_squared"]["lower"]))


@pytest.mark.parametrize(("scale", "shift"), [(1, 10**300), (10**400, 0), (Fraction(1, 10**400), 1)], ids=range(3))
def test_many_roots_need_no_algebra_at_any_scale(eleven_roots, scale, shift):
    assert _limits.ROOTS < 11
    report = chebcheck.check(moved(eleven_roots, scale, shift))
    assert report
    assert lower_bound(report) == lower_bound(chebcheck.check(eleven_roots)) * scale**2


@pytest.mark.parametrize("name", ["ties-with-three-roots", "cube-of-ties", "near-ties-on-the-optimal-circle"])
@pytest.mark.parametrize("scale", [Fraction(1, 10**60), Fraction(10**60, 7)], ids=["tiny", "huge"])
def test_ties_at_any_scale(name, scale):
    assert chebcheck.check(moved(load(name), scale, Fraction(1, 3)))


@pytest.mark.parametrize("name", ["ties-with-three-roots", "ties-on-the-optimal-circle"])
def test_an_exit_that_misses_a_tie_by_a_hair(name):
    """Widening one ball moves its corners out, and leaves the stated support inside."""
    certificate = load(name)
    radii = certificate["problem"]["radii_squared"]
    radii[-1] = str(Fraction(radii[-1]) + Fraction(1, 10**400))
    assert chebcheck.check(certificate).condition == "E4"


@pytest.mark.parametrize("name", ["four-roots-in-the-center", "several-bases", "cube-of-ties", "loose-on-the-line"])
def test_algebra_alone_gives_the_same_verdicts(name, monkeypatch):
    monkeypatch.setattr(_balls.Ball, "sign", lambda ball, number: number(ball.shape(None)).sign())
    monkeypatch.setattr("chebcheck._rules.edges.root_sign", lambda *arguments: 1)
    monkeypatch.setattr("chebcheck._numbers.vectors.Vector.equals", lambda *vectors: False)
    assert chebcheck.check(load(name))
    assert chebcheck.check(load("E4-basis-missing", "invalid")).condition == "E4"


def test_a_stated_center_spares_the_algebra():
    """Seven points with seven roots on the unit sphere, around its center."""
    directions = [[(i == j) * (i + 2) for j in range(6)] for i in range(6)]
    points = []
    for direction, prime in zip([*directions, [-1] * 6], (2, 3, 5, 7, 11, 13, 17)):
        direction = [100 * entry + (j == 0) * prime for j, entry in enumerate(direction)]
        points.append({"base": [0] * 6, "step": direction, "radicand": f"1/{sum(d * d for d in direction)}"})
    certificate = load("support-with-multipliers") | {
        "problem": {"centers": [[0] * 6], "radii_squared": [1]},
        "center": [0] * 6,
        "radius_squared": 1,
        "upper": {"rule": "multipliers", "balls": [0], "values": [1]},
        "lower": {"rule": "support", "points": points},
    }
    assert chebcheck.check(certificate).as_json()["radius_squared"]["exact"] == "1"


def test_numbers_far_past_pythons_limit_on_digits(tmp_path):
    nines = "9" * 20_000
    text = (CORPUS / "valid/bounded-with-a-spread.json").read_text().replace(": 17", f": {nines}")
    (tmp_path / "long.json").write_text(text)
    assert chebcheck.check_file(tmp_path / "long.json").as_json()["radius_squared"]["upper"] == "1e+20000"
    report = chebcheck.check(load("farthest-of-one-point") | {"from": [f"1/{nines}", 1]})
    assert len(report.as_json()["distance_squared"]["exact"]) == 80_001
    assert len(report.message) < 400
    assert chebcheck.check(load("tight-lens") | {"format": 10**20_000}).condition == "S2"
    assert chebcheck.check(load("empty") | {"weights": {"balls": [10**20_000], "values": [1]}}).condition == "S8"


@pytest.mark.parametrize("instance", [ranging(4, 16, 1), shell(3, 40, 1), ring(2, 30, 1)], ids=range(3))
def test_every_basis_above_the_ball_is_needed(instance):
    certificate = chebball.solve(chebball.Balls(instance[0], radii=instance[1])).certificate
    bases = certificate["upper"]["bases"]
    reports = [
        chebcheck.check(certificate | {"upper": {"rule": "edges", "bases": bases[:k] + bases[k + 1 :]}})
        for k in range(0, len(bases), len(bases) // 5)
    ]
    assert chebcheck.check(certificate)
    assert {report.condition for report in reports} - {None} == {"E4"}


def test_bases_built_afresh_when_memory_is_short(monkeypatch):
    monkeypatch.setattr(_bases, "_WAITING_BITS", 0)
    assert chebcheck.check(load("twelve-spheres-through-one-vertex"))
    assert chebcheck.check(load("E4-basis-missing", "invalid")).condition == "E4"


def test_leading_agrees_with_a_real_perturbation():
    """On points of a small grid, so with ties of every kind, against ε = 1/1000 in fractions."""
    rng = random.Random(0)
    for _ in range(25):
        centers = [[rng.randint(-1, 1), rng.randint(-1, 1)] for _ in range(6)]
        constants = [rng.choice((5, 5, 5, 6)) for _ in centers]
        radii = [c + x * x + y * y for c, (x, y) in zip(constants, centers)]
        perturbed = [c + Fraction(1, 1000 ** (k + 1)) for k, c in enumerate(constants)]

        def area(*balls, centers=centers):
            (ax, ay), (bx, by), (cx, cy) = (centers[ball] for ball in balls)
            return (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)

        bases = [basis for basis in itertools.combinations(range(6), 3) if area(*basis)]
        with _limits.budget():
            problem = Problem(Node({"centers": centers, "radii_squared": radii}, "problem"))
            for basis, tableau, replacements in _bases.tableaus(bases, problem):
                for i, j in ((i, j) for i, others in replacements.items() for j in others):
                    k, m = set(basis) - {i}
                    shares = {j: area(i, k, m), k: area(j, i, m), m: area(j, k, i)}
                    slack = perturbed[i] - sum(perturbed[b] * share for b, share in shares.items()) / area(j, k, m)
                    assert leads(tableau, i, j, problem.rows[j]) == (slack > 0)
