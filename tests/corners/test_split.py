"""The search for a split tree, and the race between it and the chain."""

import json
import multiprocessing
import random
from contextlib import closing

import numpy as np
import pytest

import chebball
from chebball import Balls, InputError
from chebball._budget import Budget
from chebball._convex.frame import FloatsFail
from chebball._corners import floats, search
from chebball._corners.best import Best
from chebball._corners.race import race
from chebball._corners.split import cells, cuts, dispatch, lower, stages
from chebball._corners.split.sealing import is_dominant
from chebball._numbers.real import real
from chebball._questions.center import find_center
from chebball._workers.base import ClusterLost
from chebball._workers.crew import Crew
from tests.checker.test_split import remainder
from tests.support import families
from tests.support.instances import ranging

BALLS = ranging(9, 36)


@pytest.fixture
def only_split(monkeypatch):
    """No chain, and no short walk first."""
    monkeypatch.setattr(floats, "chain_attempts", lambda course: iter(()))
    monkeypatch.setattr(search, "_EXACT_WORK", 0)


@pytest.fixture(scope="module")
def exact():
    return chebball.solve(BALLS, certificate_format=2).radius_squared


def rule(result):
    return result.certificate["upper"]["rule"]


def leaves(result, kind):
    return [node for node in result.certificate["upper"]["nodes"] if isinstance(node, dict) and node["rule"] == kind]


def squeezed(instance, factor):
    """Between two huge balls, which leave a thin slab around the target."""
    centers, radii = instance
    far = [[side * 10**9] + [0] * (len(centers[0]) - 1) for side in (1, -1)]
    return centers + far, radii + [10**9 + factor] * 2


INSTANCES = {
    "ranging": families.ranging(7, 28, 2),
    "on a plane": families.ranging(2, 30, 1),
    "doubles": families.gaussian(7, 28, 1),
    "listed twice": families.twice(families.gaussian(6, 24, 1)),
    "shell": families.shell(6, 24, 1),
    "equal balls on a sphere": (families.unit_vectors(6, 24, 1), [2] * 24),
    "thin": squeezed(families.gaussian(6, 24, 2), 1e-6),
}


@pytest.mark.parametrize("name", INSTANCES)
def test_a_split_gives_the_answer_of_the_walk(name, only_split):
    balls = Balls(*INSTANCES[name])
    result = chebball.solve(balls)
    assert (result.status, rule(result), result.tight) == ("optimal", "split", False) and result.check()
    assert result.radius_squared == chebball.solve(balls, certificate_format=1).radius_squared


def test_climbs_that_start_in_an_unbounded_slice_still_end_in_the_region(only_split):
    """With so few balls, the first centers are outside the hull of theirs."""
    result = find_center(ranging(30, 42), "auto", Interrupted(500), 20).result
    assert (result.status, rule(result)) == ("optimal", "split") and result.check()


def test_the_farthest_point_and_a_verdict(monkeypatch):
    monkeypatch.setattr(floats, "_LEAST_SPLIT_PRICE", -1)
    monkeypatch.setattr(search, "_EXACT_WORK", 0)
    monkeypatch.setattr(stages.SplitSearch, "price", 0)
    result = chebball.farthest(BALLS, ["1/3"] * 9)
    assert rule(result) == "split" and result.check()
    assert result.distance_squared == chebball.farthest(BALLS, ["1/3"] * 9, certificate_format=2).distance_squared
    verdicts = [
        chebball.certify(BALLS, ["1/3"] * 9, radius_squared=float(result.distance_squared) * factor)
        for factor in (1 - 1e-9, 1 + 1e-9, 1.01)
    ]
    assert [verdict.encloses for verdict in verdicts] == [False, True, True]
    assert all(verdict.check() for verdict in verdicts)


def test_every_claim_that_holds_a_split_is_verified(only_split):
    balls = ranging(4, 16)
    best = chebball.solve(balls)
    results = [
        chebball.farthest(balls, best.center),
        chebball.certify(balls, best.center, radius_squared=best.radius_squared, optimal_within=0),
        chebball.certify(balls, [round(float(x)) for x in best.center], 1000, optimal_within=1),
        chebball.ellipsoid(ranging(2, 8), epsilon="1/100"),
        chebball.partition([3, 5, 9]),
    ]
    assert all(result.check() for result in results)
    assert all('"split"' in json.dumps(result.certificate) for result in results[:3])


@pytest.mark.parametrize("width", [(40, 40), (25, 12), (0, 0)])
def test_half_spaces_even_where_they_leave_no_interior(width, only_split):
    middles = [(low + high) // 2 for low, high in families.tight_box(5, 20, 1)]
    box = [(middles[0] - width[0], middles[0] + width[1])] + [(x - 30, x + 30) for x in middles[1:]]
    balls = Balls(*families.ranging(5, 20, 1), box=box)
    result = chebball.solve(balls)
    assert (result.status, rule(result)) == ("optimal", "split") and result.check()


def test_a_corner_of_half_spaces_alone_gets_a_ball_as_its_roof(only_split):
    sides = [[-1, 0, 0], [0, -1, 0], [0, 0, -1], [3, 4, 5]], [0, 0, 0, 30]
    result = chebball.solve(Balls([[1, 2, 3], [-2, 1, 0]], [40, 50], halfspaces=sides))
    assert result.check() and [len(leaf["bases"]) for leaf in leaves(result, "edges")] == [4, 4, 4]


class Interrupted(Budget):
    """Ctrl-C comes after so many steps."""

    def __init__(self, steps, crew=None):
        super().__init__(crew=crew or Crew())
        self.steps = steps

    def check(self, *, grace=False):
        if self.progress.steps >= self.steps:
            self.interrupt()
        super().check(grace=grace)


def test_bounds_tighten_until_an_interruption(only_split, monkeypatch):
    offered, offer = [], Best.offer
    monkeypatch.setattr(Best, "offer", lambda self, upper: offered.append(upper.size) or offer(self, upper))
    result = find_center(ranging(14, 56), "auto", Interrupted(30), 20).result
    assert (result.limit, rule(result)) == ("interrupt", "split") and result.check()
    assert len(offered) > 3 and offered == sorted(offered, reverse=True) and result.bounds[1] == real(offered[-1])


def test_with_holes_the_other_rows_give_a_bound(monkeypatch):
    centers, radii, inner = families.rings(14, 56, 1)
    balls = Balls(centers, radii, inner_radii=[radius - 200 for radius in inner])
    result = chebball.solve(balls, gap=0.3, time_limit=20)
    assert (result.limit, rule(result)) == ("gap", "split") and result.check()


def test_the_tree_is_kept_when_the_ball_moves(only_split, monkeypatch, exact):
    monkeypatch.setattr(lower.LowerBall, "explore", lambda *_: None)
    monkeypatch.setattr(lower, "_MOST_ENTRIES", 0)
    monkeypatch.setattr(stages, "_GROWTH", 10**6)
    monkeypatch.setattr(dispatch, "_WORK_SECONDS", 0.01)
    sizes, aim = [], stages.SplitSearch._aim

    def counting(self, factor):
        sizes.append(len(self._tree.closed) + self._tree.waiting)
        aim(self, factor)

    monkeypatch.setattr(stages.SplitSearch, "_aim", counting)
    result = chebball.solve(BALLS)
    assert result.radius_squared == exact and rule(result) == "split" and result.check()
    assert len(sizes) > 2 and sizes == sorted(sizes) and len(leaves(result, "pairs")) >= sizes[-1] > 1


@pytest.mark.parametrize("instance", [families.cube(4), families.turned(families.cube(4), 1)], ids=["cube", "turned"])
def test_corners_that_no_simplex_cuts_off_are_left_to_the_walk(instance, only_split):
    result = chebball.solve(Balls(*instance))
    assert (result.status, rule(result)) == ("optimal", "edges") and result.check()


@pytest.mark.parametrize(
    ("module", "name", "fault"),
    [
        (cells, "seek", lambda *_: np.linalg.cholesky(-np.eye(2))),
        (cells, "seal", lambda *_: None),
        (cuts, "_plane", lambda *_: None),
        (cuts, "_DEPTH", 1.5),
        (lower, "some_points", lambda *_: [(None, np.full(9, np.nan))]),
    ],
)
def test_no_failure_of_floats_ends_the_run(module, name, fault, monkeypatch, exact):
    monkeypatch.setattr(floats, "_LEAST_SPLIT_PRICE", 0)
    monkeypatch.setattr(module, name, fault)
    result = chebball.solve(BALLS)
    assert result.radius_squared == exact and rule(result) == "chain" and result.check()


def test_a_leaf_is_sealed_only_if_it_holds_in_integers():
    rng, verdicts = random.Random(0), set()
    for _ in range(300):
        # With t = (a, ±b), D is diag(s² − 2μa², 2μb² − s²). Its first entry is within rounding of 0.
        a, weight = rng.randint(2**30, 2**31), rng.randint(2**30, 2**31)
        rows, scale = [[a, 2 * a], [a, -2 * a]], int((2 * weight * a * a) ** 0.5) + rng.choice((-1, 0, 1, 2**12))
        leaf = {"scales": [scale, 1], "pairs": [[0, [1], [weight]]], "factor": [[0], [0, 0]]}
        holds = remainder(rows, leaf)[0][0] >= 0
        sealed = is_dominant(np.array(rows, float), np.array([[0, weight], [0, 0.0]]), (scale, 1), np.zeros((2, 2)))
        verdicts.add((sealed, holds))
    assert verdicts == {(True, True), (False, True), (False, False)}


def test_the_choice_of_rule():
    assert [rule(chebball.solve(ranging(n, 4 * n))) for n in (2, 10, 13)] == ["edges", "chain", "split"]


def test_a_search_that_does_not_end_gives_way():
    turns = []

    def attempt(name, prices, end):
        for price in prices:
            yield price
            turns.append(name)
        if end is None:
            raise FloatsFail
        return end

    endless, failing, slow = attempt("a", range(1, 10**6), "a"), attempt("b", [2], None), attempt("c", [5] * 5, "c")
    assert race(iter([endless]), iter([failing, slow])) == "c"
    assert "".join(turns) == "aabaaaccccc"


@pytest.fixture
def hires_at_once(only_split, monkeypatch):
    monkeypatch.setattr(dispatch, "_SECONDS_BEFORE_HIRING", 0)
    monkeypatch.setattr(dispatch, "_WORK_SECONDS", 0.005)


def test_a_worker_that_dies_costs_only_its_subtree(hires_at_once, monkeypatch, exact):
    killed, gather = [], stages.SplitSearch._gather

    def killing(self):
        gather(self)
        if self.dispatch.out and not killed:
            killed.extend(multiprocessing.active_children())
            for worker in killed:
                worker.kill()

    others = set(multiprocessing.active_children())
    monkeypatch.setattr(
        multiprocessing, "active_children", lambda known=multiprocessing.active_children: set(known()) - others
    )
    monkeypatch.setattr(stages.SplitSearch, "_gather", killing)
    result = chebball.solve(BALLS, jobs=2)
    assert len(killed) == 2 and not multiprocessing.active_children()
    assert result.radius_squared == exact and rule(result) == "split" and result.check()


class Unreliable:
    """A crew in this process that gives the newest work first, and after so many goes wrong."""

    is_alone, capacity = False, 3

    def __init__(self, count, fault):
        self.count, self.fault, self.work, self.warnings, self.is_closed = count, fault, [], [], False
        self.warn = self.warnings.append

    def hire(self, task):
        self.task = task
        return closing(self)

    def start(self):
        return self.capacity

    def submit(self, index, work):
        self.work.append((index, work))

    def has_news(self, seconds):
        if not self.count and self.fault == "silent":
            self.budget.interrupt()
        return bool(self.count) or self.fault != "silent"

    def take(self):
        index, work = self.work.pop()
        if not self.count and self.fault == "lost":
            raise ClusterLost
        self.count -= 1
        return index, self.task(work) if self.count >= 0 else self.task.crashed(work, "killed")

    def close(self):
        self.is_closed = True


@pytest.mark.parametrize("fault", ["lost", "crashed"])
def test_without_its_crew_the_search_goes_on_alone(fault, hires_at_once, exact):
    crew = Unreliable(6, fault)
    result = find_center(BALLS, "auto", Budget(crew=crew), 20).result
    assert result.radius_squared == exact and rule(result) == "split" and result.check()
    assert len(crew.warnings) == 1 and crew.is_closed


def test_an_interruption_does_not_wait_for_the_crew(hires_at_once):
    crew = Unreliable(4, "silent")
    crew.budget = Budget(crew=crew)
    result = find_center(BALLS, "auto", crew.budget, 20).result
    assert (result.limit, rule(result)) == ("interrupt", "split") and result.check() and crew.is_closed


@pytest.mark.parametrize("jobs", [0, -1, 1.5, True, "2", None])
def test_a_number_of_jobs_that_makes_no_sense_is_refused(jobs):
    with pytest.raises(InputError, match="jobs"):
        chebball.solve(BALLS, jobs=jobs)
