"""A result's own center and radius go into the next question as the circumball of their support."""

import pickle
from fractions import Fraction

import numpy as np
import pytest

import chebball
from chebball import _budget
from chebball._numbers.arithmetic.tower import Tower
from tests.support.instances import ranging

CENTERS = np.random.default_rng(0).normal(size=(15, 5))
THREE = chebball.Balls([(0, 0), (8, 0), (4, 7)], [6, 5, "6.5"])
PROBLEMS = {
    "six roots of doubles": chebball.Balls(CENTERS, np.linalg.norm(CENTERS, axis=1) + 0.5),
    "roots over a field": chebball.Balls([(0, 0), ("4*sqrt(2)", 0), (3, "3*sqrt(3)")], [4, 5, "4.5"]),
    "heptagon": chebball.Balls([(f"cos({2 * k}*pi/7)", f"sin({2 * k}*pi/7)") for k in range(7)], 2),
    "a chain with too many roots to expand": ranging(10, 22),
    "three discs": THREE,
}


@pytest.fixture(scope="module", params=PROBLEMS)
def solved(request):
    return chebball.solve(PROBLEMS[request.param])


@pytest.fixture
def no_new_field(monkeypatch):
    def as_number(tower, surd):
        assert not tower.roots, "a number was expanded into a field"
        return original(tower, surd)

    original = Tower.as_number
    monkeypatch.setattr(Tower, "as_number", as_number)


def checked(result):
    result.check()
    return result


def test_the_farthest_point_from_the_center_is_at_the_radius(solved, no_new_field):
    far = checked(chebball.farthest(solved.balls, solved.center))
    assert (far.status, far.distance, far.origin) == ("optimal", solved.radius, solved.center)
    assert far.certificate.get("field") == solved.certificate.get("field")
    claim = checked(chebball.certify_farthest(solved.balls, solved.center, far.point))
    assert claim.optimal and claim.gap == (0, 0) and claim.violation == 0


def test_a_results_own_ball_is_accepted_as_optimal(solved, no_new_field):
    verdict = checked(chebball.certify(solved.balls, solved.center, solved.radius, optimal_within=0))
    assert verdict.accepted and verdict.encloses and verdict.center_distance == 0
    assert verdict.needed_radius == verdict.optimal_radius == solved.radius


@pytest.mark.parametrize("name", ["six roots of doubles", "roots over a field"])
def test_another_radius_about_the_center_is_judged_to_the_last_digit(name, no_new_field):
    solved = pickle.loads(pickle.dumps(chebball.solve(balls := PROBLEMS[name])))
    short, long = solved.radius.enclosure(40)
    assert checked(chebball.certify(balls, solved.center, long, optimal_within=0)).near_optimal is False
    refuted = checked(chebball.certify(balls, solved.center, short, tolerance=1e-30))
    assert refuted.accepted and not refuted.encloses
    assert sum((x - z) ** 2 for x, z in zip(refuted.witness, solved.center)) > short**2


def test_the_support_of_another_method_gives_the_same_answer():
    square = chebball.Balls([(1, 0), (-1, 0), (0, 1), (0, -1)], radii=2)
    for method in ("planar", "enumerate"):
        solved = chebball.solve(square, method=method)
        verdict = checked(
            chebball.certify(square, solved.center, radius_squared=solved.radius_squared, optimal_within=0)
        )
        assert verdict.accepted and verdict.certificate["format"] == 3


def test_a_limit_leaves_bounds_about_the_same_center(no_new_field):
    solved = chebball.solve(balls := PROBLEMS["six roots of doubles"])
    far = checked(chebball.farthest(balls, solved.center, time_limit=0))
    assert (far.status, far.limit) == ("bounded", "time") and far.bounds[0] == solved.radius_squared < far.bounds[1]
    assert checked(chebball.certify(balls, solved.center, solved.radius, time_limit=0)).accepted is None
    assert checked(chebball.certify(balls, solved.center, 2 * float(solved.radius), time_limit=0)).accepted
    assert checked(chebball.certify(balls, solved.center, 0.9, time_limit=0)).accepted is False


def test_the_center_of_other_balls_is_not_taken_for_the_own():
    solved = chebball.solve(THREE)
    for balls in chebball.Balls(THREE.centers[:2], THREE.radii[:2]), chebball.Balls(THREE.centers, [6, 5, 6]):
        verdict = checked(chebball.certify(balls, solved.center, solved.radius))
        assert verdict.encloses == (len(balls) == 3) and verdict.center_distance > 0
        assert checked(chebball.farthest(balls, solved.center)).distance == verdict.needed_radius
    swapped = checked(chebball.farthest(THREE, solved.center[::-1]))
    assert swapped.distance > solved.radius


def test_format_2_is_still_written_on_request():
    solved = chebball.solve(THREE)
    far = checked(chebball.farthest(THREE, solved.center, certificate_format=2))
    assert far.certificate["format"] == 2 and far.distance == solved.radius


@pytest.mark.parametrize("name", ["six roots of doubles", "a chain with too many roots to expand"])
def test_what_needs_too_large_a_field_is_refused_before_it_is_expanded(name, monkeypatch):
    solved = chebball.solve(balls := PROBLEMS[name])
    monkeypatch.setattr(Tower, "solve", lambda *_: pytest.fail("the circumball was expanded"))
    fewer = chebball.Balls(balls.centers[1:], balls.radii[1:], margin=1)
    for question in (
        lambda: chebball.farthest(fewer, solved.center),
        lambda: chebball.certify(balls, solved.center, solved.radius * Fraction(101, 100)),
        lambda: chebball.farthest(balls, solved.center, certificate_format=2),
    ):
        with pytest.raises(chebball.InputError, match="as_floats"):
            question()


def test_a_time_limit_ends_algebra(monkeypatch):
    monkeypatch.setattr(_budget, "GRACE_SECONDS", 0)
    solved = chebball.solve(THREE)
    with pytest.raises(chebball.UndecidedError, match="the time limit ended the run before"):
        chebball.farthest(chebball.Balls(THREE.centers, [6, 5, 6]), solved.center, time_limit=0)


@pytest.mark.parametrize("name", ["six roots of doubles", "roots over a field"])
def test_the_point_that_farthest_gave_is_optimal(name):
    balls = PROBLEMS[name]
    origin = [Fraction(1, 7)] * balls.dimension
    point = chebball.farthest(balls, origin).point
    assert checked(chebball.certify_farthest(balls, origin, point)).optimal
    beyond = checked(chebball.certify_farthest(balls, origin, [x + (x - z) / 10**30 for x, z in zip(point, origin)]))
    assert not beyond.feasible and 0 < beyond.violation < 1e-29 and beyond.gap[1] < 0
