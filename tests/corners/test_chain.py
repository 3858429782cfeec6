"""Floats only propose: on inputs that defeat them, and with drafts that are wrong, the answer stays exact."""

import math
import random
import sys
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chebball
from chebball import Balls
from chebball._budget import Budget, Stopped
from chebball._convex import float_sqp
from chebball._corners import search
from chebball._corners.chain import conclusion, hull, stages
from chebball._corners.chain.polyhedron import Polyhedron
from chebball._corners.chain.sharing import SharedVectors
from tests.support import families
from tests.support.instances import mirrored, points_for, ranging, small_problems


@contextmanager
def path(name):
    """Use one way to the proof, whatever the size."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(search, "_EXACT_WORK", 10**12 if name == "exact" else 0)
        patch.setattr(hull, "_LEAST_BALLS", 0 if name == "hull" else 10**12)
        if name == "stages":
            patch.setattr(stages, "_FIRST_STAGE", 1)
            patch.setattr(stages, "_STAGE_GROWTH", 1.5)
        yield patch


def rule(result):
    return result.certificate["upper"]["rule"]


def answers(balls, origin):
    center, farthest = chebball.solve(balls), chebball.farthest(balls, origin)
    assert center.check() and farthest.check()
    return center.status, center.center, center.radius_squared, farthest.distance_squared


def assert_paths_agree(balls, origin):
    with path("exact"):
        expected = answers(balls, origin)
    for name in ("floats", "stages", "hull"):
        with path(name):
            assert answers(balls, origin) == expected


@settings(max_examples=30)
@given(small_problems(), st.data())
def test_every_path_gives_the_exact_answer_on_nasty_problems(balls, data):
    assert_paths_agree(balls, data.draw(points_for(balls)))


@pytest.mark.parametrize(("family", "dimension", "count"), [("shell", 2, 120), ("shell", 3, 50), ("ring", 2, 120)])
@pytest.mark.parametrize("name", ["floats", "hull"])
def test_the_families_get_a_chain_for_the_exact_answer(family, dimension, count, name):
    balls = Balls(*getattr(families, family)(dimension, count, 1))
    with path(name):
        result = chebball.solve(balls)
    assert rule(result) == "chain" and result.certificate["format"] == 2 and result.check()
    assert result.radius_squared == chebball.solve(balls, certificate_format=1).radius_squared


def test_a_chain_from_qhull_leaves_out_the_vertices_below_the_ball():
    balls = Balls(*families.shell(2, 500, 1))
    chain, edges = (chebball.solve(balls, certificate_format=format) for format in (None, 1))
    assert rule(chain) == "chain" and chain.check()
    assert len(chain.certificate["upper"]["bases"]) <= 1.05 * len(edges.certificate["upper"]["bases"])


def test_near_ties_below_the_precision_of_a_double():
    rng = random.Random(1)
    centers = [(x, y, z) for x in (-1, 0, 1) for y in (-1, 0, 1) for z in (-1, 0, 1) if (x, y, z).count(0) == 1]
    assert_paths_agree(Balls(centers, [2 + Fraction(rng.randint(-9, 9), 10**25) for _ in centers]), [0, 0, 0])


@pytest.mark.parametrize("exponent", [-400, 400])
def test_numbers_beyond_the_range_of_a_double(exponent):
    centers, radii = families.ranging(3, 14, 1)
    scale, far = Fraction(10) ** exponent, Fraction(10) ** (exponent + 400)
    balls = Balls([[x * scale + far for x in center] for center in centers], [radius * scale for radius in radii])
    assert_paths_agree(balls, [far] * 3)
    with path("floats"):
        assert rule(chebball.solve(balls)) == "chain"


def test_one_ball_beyond_the_range_of_the_others():
    centers, radii = families.ranging(3, 14, 1)
    for radius in (10**400, 2 * 10**400):  # one cuts the intersection, and one does not
        assert_paths_agree(Balls([*centers, [10**400, 0, 0]], [*radii, radius]), [0] * 3)


def nudged(values, rng, size):
    return values + size * rng.normal(size=values.shape)


FAULTS = {
    "a basis missing": lambda d, rng: d._replace(bases=d.bases[:-1], behind=d.behind[:-1], marks=d.marks[:-1]),
    "the root twice": lambda d, rng: d._replace(
        bases=d.bases[[0, 0]], behind=d.behind[:1], marks=np.full_like(d.marks[:2], -1)
    ),
    "another root": lambda d, rng: d._replace(bases=d.bases[::-1], marks=d.marks[::-1]),
    "invented bases": lambda d, rng: d._replace(bases=rng.permutation(18)[d.bases]),
    "walls turned": lambda d, rng: d._replace(walls=-d.walls),
    "no walls": lambda d, rng: d._replace(behind=np.full_like(d.behind, -1)),
    "marks shuffled": lambda d, rng: d._replace(marks=rng.permuted(d.marks)),
    "no marks": lambda d, rng: d._replace(marks=np.full_like(d.marks, -1)),
    "witnesses too near": lambda d, rng: d._replace(witnesses=0.99 * d.witnesses),
    "witnesses too far": lambda d, rng: d._replace(witnesses=1.01 * d.witnesses),
    "witnesses of NaN": lambda d, rng: d._replace(witnesses=np.nan * d.witnesses),
    "the apex moved": lambda d, rng: d._replace(root=d.root._replace(apex=nudged(d.root.apex, rng, 0.3))),
    "a high sentinel": lambda d, rng: d._replace(root=d.root._replace(sentinel=d.root.sentinel + np.eye(5)[4])),
    "a low sentinel": lambda d, rng: d._replace(root=d.root._replace(sentinel=d.root.sentinel - 99 * np.eye(5)[4])),
}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("seed", [1, 2])
def test_a_wrong_draft_costs_only_time(fault, seed):
    balls, honest, rng = ranging(4, 18, seed), conclusion.Confirmation, np.random.default_rng(seed)
    origin, spoilt = [sum(axis) / len(balls) for axis in zip(*balls.centers)], []

    def confirmation(lift, polyhedron, draft, *others):
        spoilt.append(FAULTS[fault](draft, rng) if len(draft.bases) > 1 else draft)
        return honest(lift, polyhedron, spoilt[-1], *others)

    with path("exact"):
        expected = answers(balls, origin)
    with path("floats") as patch:
        patch.setattr(conclusion, "Confirmation", confirmation)
        assert answers(balls, origin) == expected and spoilt


def test_a_wrong_support_for_sqp_is_repaired(monkeypatch):
    balls = ranging(5, 12)
    expected = answers(balls, [0] * 5)
    monkeypatch.setattr(float_sqp, "propose_weights", lambda centers, *_: (list(range(len(centers)))[:9], []))
    assert answers(balls, [0] * 5) == expected


def test_colliding_hashes_prove_nothing():
    balls, honest = ranging(3, 14), Polyhedron.unpaired

    def unpaired(polyhedron, bases):
        polyhedron.hashes %= 3
        return honest(polyhedron, bases)

    expected = answers(balls, [0] * 3)
    with path("floats") as patch:
        patch.setattr(Polyhedron, "unpaired", unpaired)
        assert answers(balls, [0] * 3) == expected


def test_small_problems_keep_format_1_and_the_option_forces_it():
    assert chebball.solve(ranging(3, 8)).certificate["format"] == 1
    chain, edges = (chebball.solve(ranging(8, 32), certificate_format=version) for version in (None, 1))
    assert (rule(chain), rule(edges), edges.certificate["format"]) == ("chain", "edges", 1)
    assert chain.center == edges.center and chain.check() and edges.check()
    assert 4 * len(chain.certificate["upper"]["bases"]) < len(edges.certificate["upper"]["bases"])


def test_the_same_problem_gets_the_same_proof():
    assert chebball.solve(ranging(9, 36)).certificate == chebball.solve(ranging(9, 36)).certificate


@pytest.mark.parametrize(
    ("centers", "radius", "squared"),
    [
        (families.lattice_sphere(26), 7, "197/3 - 16*sqrt(133)/3"),
        (families.lattice_sphere(74), 12, "198 - 16*sqrt(134)"),
        (list(product((-1, 1), repeat=7)), 4, "11 - 2*sqrt(10)"),
    ],
)
def test_exact_ties_get_a_chain(centers, radius, squared):
    result = chebball.solve(Balls(centers, [radius] * len(centers)))
    assert (rule(result), result.radius_squared.closed_form()) == ("chain", squared) and result.check()


@pytest.mark.parametrize("centers", [families.buckyball(), families.globe_grid(6, 12), families.globe_grid(9, 18)])
def test_ties_that_doubles_break_are_decided(centers):
    result = chebball.solve(Balls(centers, [2] * len(centers)))
    assert result.status == "optimal" and result.check()


def test_a_tie_with_too_many_roots_gets_a_chain_for_its_bounds():
    with path("floats"):
        result = chebball.solve(mirrored(7))
    assert (result.limit, rule(result)) == ("roots", "chain") and result.check()


def test_qhull_in_its_own_process_gives_the_same_proof_and_ends_with_the_run(monkeypatch):
    balls = Balls(*families.shell(2, 500, 1))
    expected = chebball.solve(balls).certificate
    monkeypatch.setattr(hull, "_BRIEF_WORK", 0)
    assert chebball.solve(balls).certificate == expected

    started, popen = [], hull.subprocess.Popen
    monkeypatch.setattr(hull.subprocess, "Popen", lambda *a, **k: started.append(popen(*a, **k)) or started[-1])
    with pytest.raises(Stopped):
        hull._lower_facets_elsewhere(np.random.default_rng(0).normal(size=(9, 3)), Budget(time_limit=0))
    assert started[0].returncode not in (None, 0)

    monkeypatch.setattr(sys, "executable", "no such program")
    assert chebball.solve(balls).check()


@pytest.mark.parametrize("whole", [False, True])
def test_a_shared_vector_serves_what_it_is_found_for(whole):
    rng, shared = np.random.default_rng(0), SharedVectors(12, 12, 2, whole=whole)
    hits = 0
    for _ in range(30):  # far more than the table holds
        sets, bases = rng.random((40, 12)) < 0.5, rng.permuted(np.tile(np.arange(12), (50, 1)), axis=1)[:, :4]
        added = shared.add(sets.astype(float), sets, bases, np.ones((50, 1 if whole else 4), dtype=bool))
        vectors = shared.vectors()
        for numbers in (added, shared.find(bases)):
            for (row, place), number in np.ndenumerate(numbers):
                balls = bases[row] if whole else np.delete(bases[row], place)
                assert number < 0 or vectors[number, balls].all()
                assert numbers is not added or (number >= 0) == sets[:, balls].all(axis=1).any()
                hits += number >= 0
    assert hits > math.prod(added.shape)


@pytest.mark.parametrize("seed", [1, 2])
def test_balls_that_are_listed_twice_get_an_answer(seed):
    assert chebball.solve(Balls(*families.twice(families.gaussian(4, 200, seed)))).check()


def test_centers_on_a_cylinder_get_an_answer():
    result = chebball.solve(chebball.read(Path(__file__).with_name("cylinder.csv")))
    assert result.status == "optimal" and result.check()


@pytest.mark.parametrize("error", [ValueError, IndexError, FloatingPointError, np.linalg.LinAlgError])
@pytest.mark.parametrize("name", ["floats", "hull"])
def test_no_failure_of_floats_ends_a_run(name, error):
    def fail(*_):
        raise error

    balls = ranging(4, 16)
    expected = answers(balls, [0] * 4)
    with path(name) as patch:
        patch.setattr(Polyhedron, "cones", fail)
        assert answers(balls, [0] * 4) == expected
