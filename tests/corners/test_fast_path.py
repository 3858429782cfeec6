"""Floats only propose: on inputs that defeat them, and with proposals that are wrong, the answer stays exact."""

import random
from contextlib import contextmanager
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import chebball
from chebball import Balls
from chebball._convex import sqp
from chebball._corners import cover
from chebball._corners.floats import proposal, screen, survey
from tests.support import families
from tests.support.instances import points_for, ranging, small_problems


@contextmanager
def path(name):
    """Use one way to list the vertices, whatever the size."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cover, "_EXACT_WORK", 10**12 if name == "exact" else 0)
        patch.setattr(proposal, "_HULL_BALLS", 0 if name == "hull" else 10**12)
        patch.setattr(proposal, "_MANY_BASES", 0 if name == "many" else 10**12)
        patch.setattr(screen, "_MANY_BALLS", 0 if name in ("many", "hull") else 10**12)
        yield patch


def answers(balls, origin):
    center, farthest = chebball.solve(balls), chebball.farthest(balls, origin)
    assert center.check() and farthest.check()
    return center.status, center.center, center.radius_squared, farthest.distance_squared


def assert_paths_agree(balls, origin):
    with path("exact"):
        expected = answers(balls, origin)
    for name in ("floats", "many", "hull"):
        with path(name):
            assert answers(balls, origin) == expected


@settings(max_examples=30)
@given(small_problems(), st.data())
def test_every_path_gives_the_exact_answer_on_nasty_problems(balls, data):
    assert_paths_agree(balls, data.draw(points_for(balls)))


@pytest.mark.parametrize(("family", "dimension", "count"), [("shell", 2, 120), ("shell", 3, 50), ("ring", 2, 120)])
def test_every_path_gives_the_exact_answer_on_the_families(family, dimension, count):
    assert_paths_agree(Balls(*getattr(families, family)(dimension, count, 1)), [0] * dimension)


def test_near_ties_below_the_precision_of_a_double():
    rng = random.Random(1)
    centers = [(x, y, z) for x in (-1, 0, 1) for y in (-1, 0, 1) for z in (-1, 0, 1) if (x, y, z).count(0) == 1]
    assert_paths_agree(Balls(centers, [2 + Fraction(rng.randint(-9, 9), 10**25) for _ in centers]), [0, 0, 0])


@pytest.mark.parametrize("exponent", [-400, 400])
def test_numbers_beyond_the_range_of_a_double(exponent):
    centers, radii = families.ranging(3, 14, 1)
    scale, far = Fraction(10) ** exponent, Fraction(10) ** (exponent + 400)
    moved = [[x * scale + far for x in center] for center in centers]
    assert_paths_agree(Balls(moved, [radius * scale for radius in radii]), [far] * 3)


def test_one_ball_beyond_the_range_of_the_others():
    centers, radii = families.ranging(3, 14, 1)
    for radius in (10**400, 2 * 10**400):  # one cuts the intersection, and one does not
        assert_paths_agree(Balls([*centers, [10**400, 0, 0]], [*radii, radius]), [0] * 3)


def spoil(name, bases, rng, count):
    invented = np.sort([rng.choice(count, bases.shape[1], replace=False) for _ in range(40)])
    spoilt = {
        "nothing": bases[:0],
        "one basis": bases[-1:],
        "half missing": bases[rng.random(len(bases)) < 0.5],
        "invented only": invented,
        "invented too": np.vstack([bases, invented]),
    }[name]
    return np.unique(spoilt, axis=0)


@pytest.mark.parametrize("fault", ["nothing", "one basis", "half missing", "invented only", "invented too"])
@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("name", ["floats", "many"])
def test_a_wrong_list_of_bases_is_repaired(name, fault, seed):
    balls, honest, rng = ranging(4, 18, seed), proposal._not_far_below, np.random.default_rng(seed)
    origin = [sum(axis) / len(balls) for axis in zip(*balls.centers)]
    with path("exact"):
        expected = answers(balls, origin)
    with path(name) as patch:
        patch.setattr(proposal, "_not_far_below", lambda *given: spoil(fault, honest(*given), rng, len(balls)))
        assert answers(balls, origin) == expected


@pytest.mark.parametrize("factor", [0.2, 0.99, 1.01, 1.5])
@pytest.mark.parametrize("name", ["floats", "many"])
def test_a_wrong_guess_at_the_ball_is_repaired(name, factor):
    balls, honest = ranging(4, 18), proposal._guess_ball

    def wrong(*arguments):
        guess = honest(*arguments)
        return proposal.Guess(guess.frame, guess.center * factor, guess.radius_squared * factor)

    expected = answers(balls, [0] * 4)
    with path(name) as patch:
        patch.setattr(proposal, "_guess_ball", wrong)
        assert answers(balls, [0] * 4) == expected


def test_a_proposal_that_ties_make_wholly_wrong_is_given_up_early(monkeypatch):
    slopes = [Fraction(k, 15) for k in range(-30, 30)]
    balls = Balls([((1 - t * t) / (1 + t * t), 2 * t / (1 + t * t)) for t in slopes], [2] * len(slopes))
    outcomes, run = [], cover.Repair.run
    monkeypatch.setattr(cover.Repair, "run", lambda *arguments: outcomes.append(run(*arguments)) or outcomes[-1])
    assert chebball.solve(balls).check() and outcomes == [None]


def test_a_wrong_support_for_sqp_is_repaired(monkeypatch):
    balls = ranging(5, 12)
    expected = answers(balls, [0] * 5)
    monkeypatch.setattr(sqp, "propose_weights", lambda centers, *_: (list(range(len(centers)))[:9], []))
    assert answers(balls, [0] * 5) == expected


def test_colliding_hashes_prove_nothing():
    balls = ranging(3, 14)
    expected = answers(balls, [0] * 3)
    with path("floats") as patch:
        patch.setattr(survey, "ball_hashes", lambda count: np.arange(count, dtype=np.uint64) % np.uint64(3))
        assert answers(balls, [0] * 3) == expected


def test_on_ordinary_input_floats_spare_nearly_all_exact_work(monkeypatch):
    exact_vertices = []
    original = cover.Vertex.__init__
    monkeypatch.setattr(cover.Vertex, "__init__", lambda *a: exact_vertices.append(a[2]) or original(*a))
    result = chebball.solve(ranging(9, 36))
    assert len(exact_vertices) * 10 < len(result.certificate["upper"]["bases"])


def test_many_bases_are_surveyed_once_and_without_those_below_the_ball(monkeypatch):
    sizes, walk, survey_class = [], proposal.float_walk, proposal.Survey
    monkeypatch.setattr(proposal, "float_walk", lambda *a: sizes.append(len((walked := walk(*a)).bases)) or walked)
    monkeypatch.setattr(proposal, "Survey", lambda *a: sizes.append(len(a[1])) or survey_class(*a))
    assert chebball.solve(ranging(9, 36)).check()
    walked, surveyed = sizes
    assert surveyed < walked
