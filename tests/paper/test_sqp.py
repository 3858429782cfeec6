"""§4: (SQP), (DCC), γ and the approximation bound."""

import random
from fractions import Fraction
from itertools import combinations

import pytest

import chebball
from chebball._numbers.real import lazy
from chebball._paper import gamma as gamma_module
from tests.paper import support
from tests.paper.support import apart, centers, exact, inner, is_convex, mean, minus, queries, slacks, some
from tests.support.instances import CASES, case


def fractions(point):
    return [entry.as_fraction() for entry in point]


def test_the_example_has_its_center_at_one_half():
    assert chebball.relax(support.EXAMPLE).center == (Fraction(1, 2),)
    for z in (Fraction(k, 6) for k in range(-9, 10)):
        relaxed = chebball.relax(support.EXAMPLE, [z])
        assert (relaxed.lp is None or relaxed.sdp < relaxed.lp) == (z != Fraction(1, 2))


@pytest.mark.parametrize("name", CASES)
def test_known_values(name):
    result, known = chebball.relax(case(name)), CASES[name]
    assert result.check() and result.status == known["status"]
    assert "sqp" not in known or result.sqp == Fraction(known["sqp"])


def test_the_weights_solve_sqp_and_dcc():
    for balls, result, _ in centers():
        assert result.check() and is_convex(result.weights) and apart(mean(result.weights, balls), result.center) == 0
        costs = slacks(balls, [0] * balls.dimension)  # rᵢ² − |aᵢ|²
        assert exact(result.sqp) == inner(result.weights, costs) + inner(result.center, result.center)
        assert exact(result.sqp) == min(slacks(balls, result.center))
        # With Σλᵢ = 1 and z = Σλᵢaᵢ, the corner is the only entry of (DCC)'s matrix that is not plainly zero.
        assert exact(result.dcc_y) - inner(result.weights, costs) == 0


def test_no_point_gives_the_sdp_or_the_lp_a_value_below_sqp():
    for query in queries():
        assert chebball.relax(query.balls).sqp <= query.relaxed.sdp


def test_at_the_center_of_sqp_the_sdp_equals_the_lp():
    for balls, result, _ in centers():
        relaxed = chebball.relax(balls, fractions(result.center))
        assert relaxed.sdp == relaxed.lp == result.sqp


def test_with_at_most_n_balls_sqp_is_exact():
    for _, result, solved in some(entry for entry in centers() if len(entry[0]) <= entry[0].dimension):
        assert (solved.center, solved.radius_squared) == (result.center, result.sqp)


def test_the_approximation_bound():
    for balls, result, solved in centers():
        reach = chebball.farthest(balls, fractions(result.center)).distance_squared
        assert result.bounds[1] == result.sqp >= reach >= solved.radius_squared >= result.bounds[0] > 0
        assert float(result.bounds[0]) == pytest.approx(float(result.ratio) * float(result.sqp))
    some(entry for entry in centers() if not entry[2].tight)


def test_gamma_is_the_factor_at_which_the_balls_part():
    for balls, result, _ in centers():
        squared = lazy(result.gamma).signed_square()
        excess = [apart(a, result.gamma_point) - squared * exact(r) for a, r in zip(balls.centers, balls.radii_squared)]
        assert max(excess) == 0 <= result.gamma < 1
        lower, upper = result.gamma.enclosure(30)
        for factor, status in ((lower * (1 - Fraction(1, 10**30)), "empty"), (upper + Fraction(1, 10**30), "optimal")):
            scaled = chebball.Balls(balls.centers, radii_squared=[factor**2 * size for size in balls.radii_squared])
            assert not factor or chebball.relax(scaled).status == status


def test_the_simple_gamma_is_never_below_gamma():
    applying = 0
    for balls, result, _ in centers():
        d_max_squared = max((apart(a, b) for a, b in combinations(balls.centers, 2)), default=exact(0))
        squared = d_max_squared * exact(1 / (2 * min(balls.radii_squared)))
        assert (result.simple_gamma is not None) == (squared < 1)
        # Jung's theorem, as the paper uses it.
        assert lazy(result.gamma).signed_square() <= squared * exact(Fraction(balls.dimension, balls.dimension + 1))
        if result.simple_gamma is not None:
            assert lazy(result.simple_gamma).signed_square() == squared and result.simple_ratio <= result.ratio
            applying += 1
    assert applying > 20


def test_the_farthest_pair_is_found_where_two_sweeps_miss_it():
    balls = chebball.Balls([(0, 0), (10, 0), (5, 6), (5, -6)], radii=[20] * 4)
    result = chebball.relax(balls)
    assert result.check() and result.certificate["simple_gamma"] == {"applies": True, "balls": [2, 3]}


def test_with_too_many_pairs_the_simple_gamma_is_left_open(monkeypatch):
    monkeypatch.setattr(gamma_module, "MAX_PAIR_WORK", 1)
    result = chebball.relax(support.THREE)
    assert result.check() and result.simple_gamma is None and "too many pairs" in result.note
    assert "does not apply" in chebball.relax(support.EXAMPLE).note


def test_moving_the_origin_changes_no_value():
    rng = random.Random("translations")
    for balls, z, relaxed, _ in queries()[:60]:
        shift = [Fraction(rng.randint(-(10**20), 10**20), 7) for _ in z]
        moved = [[x + s for x, s in zip(center, shift)] for center in balls.centers]
        there = chebball.Balls(moved, radii_squared=balls.radii_squared)
        again = chebball.relax(there, [x + s for x, s in zip(z, shift)])
        assert again.check() and (again.lp, again.sdp, again.case) == (relaxed.lp, relaxed.sdp, relaxed.case)
        first, second = chebball.relax(balls), chebball.relax(there)
        assert (first.sqp, first.gamma) == (second.sqp, second.gamma)
        assert apart(minus(second.center, shift), first.center) == 0


def test_gamma_of_an_empty_intersection_says_why_there_is_none():
    result = chebball.relax(support.APART)
    assert result.check() and result.sqp < 0 and result.conflict == (0, 1)
    assert result.gamma is result.ratio is result.bounds is result.dcc_y is None
    assert "the intersection is empty" in result.note


def test_a_single_point_has_gamma_one_unless_a_radius_is_zero():
    touching, zero = chebball.relax(support.TOUCHING), chebball.relax(case("a ball of radius zero"))
    assert (touching.gamma, touching.ratio, touching.center, touching.bounds) == (1, 0, (2, 0), (0, 0))
    assert zero.gamma is None and zero.bounds == (0, 0) and "a radius is zero" in zero.note


def test_the_bound_holds_without_its_denominator():
    for _, result, solved in centers():
        gamma = result.gamma.enclosure(30)[1]
        assert solved.radius_squared >= (1 - gamma) ** 2 * result.sqp.as_fraction()
