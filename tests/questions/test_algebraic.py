"""The methods over a number field."""

import json
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import chebball
from chebball import Balls, InputError
from chebball._convex import flat
from chebball._numbers.arithmetic.algebraic import exact_sqrt
from chebball._numbers.arithmetic.extensions import lowered
from chebball._numbers.text.inputs import parse_number
from tests.support import peers
from tests.support.instances import in_floats, lattice_problems, methods_for, ranging

CASES = {case["name"]: case for case in json.loads((Path(__file__).parents[1] / "support/algebraic.json").read_text())}
ANGLES = "pi/3", "pi/4", "pi/5", "2*pi/7"


def case(name):
    return Balls(CASES[name]["centers"], CASES[name]["radii"])


def turned(point, angle):
    """Around the origin in the plane of the first two axes, and then moved by a root."""
    if len(point) == 1:
        return [f"{point[0]} + cos({angle})"]
    x, y, *others = point
    return [
        f"({x})*cos({angle}) - ({y})*sin({angle}) + cos({angle})",
        f"({x})*sin({angle}) + ({y})*cos({angle})",
        *others,
    ]


def turned_balls(balls, angle):
    return Balls([turned(center, angle) for center in balls.centers], radii_squared=balls.radii_squared)


@pytest.mark.parametrize("name", CASES)
def test_each_known_case_is_solved_and_verified(name):
    balls, known = case(name), CASES[name]
    for method in methods_for(balls):
        result = chebball.solve(balls, method=method)
        assert result.check() and result.status == known["status"]
        if known["radius_squared"]:
            assert abs(result.radius_squared - Fraction(known["radius_squared"])) < Fraction(1, 10**28)
        if known["closed_form"]:
            assert result.radius_squared.closed_form() == known["closed_form"]


@settings(max_examples=12)
@given(lattice_problems(largest_dimension=3), st.sampled_from(ANGLES), st.data())
def test_turning_a_problem_keeps_its_radius_and_its_distances_by_every_method(balls, angle, data):
    origin = data.draw(st.lists(st.integers(-1, 1), min_size=balls.dimension, max_size=balls.dimension))
    plain, plain_farthest, moved = chebball.solve(balls), chebball.farthest(balls, origin), turned_balls(balls, angle)
    for method in methods_for(balls):
        result = chebball.solve(moved, method=method)
        farthest = chebball.farthest(moved, turned(origin, angle), method=method)
        assert (result.status, result.tight, result.radius) == (plain.status, plain.tight, plain.radius)
        assert farthest.distance_squared == plain_farthest.distance_squared
    assert result.check() and farthest.check()


roots = st.builds("{}/4 + {}*sqrt({})/4".format, st.integers(-4, 4), st.integers(-2, 2), st.sampled_from([2, 3]))


@settings(max_examples=10)
@given(st.lists(st.tuples(roots, roots), min_size=2, max_size=5), st.sampled_from(["3", "1 + sqrt(3)", "sqrt(7)"]))
def test_the_methods_and_a_float_solver_agree_on_irrational_discs(centers, radius):
    balls = Balls(centers, radius)
    first, *others = (chebball.solve(balls, method=method) for method in methods_for(balls))
    assert first.check() and all((other.center, other.radius) == (first.center, first.radius) for other in others)
    assert peers.shapely_center(*in_floats(balls))[1] == pytest.approx(float(first.radius_squared), rel=1e-3)


def test_input_that_only_looks_irrational_gives_the_certificate_of_its_value():
    plain = chebball.solve(Balls([(-3, 0), (3, 0)], 5)).certificate
    assert chebball.solve(case("roots that cancel")).certificate == plain
    assert chebball.solve(Balls([(-3, 0), (3, 0)], ["sqrt(26)", "sqrt(27)"])).certificate["format"] == 1


def test_answers_have_closed_forms_and_minimal_polynomials():
    triangle = chebball.solve(case("Reuleaux triangle"))
    assert [x.closed_form() for x in (*triangle.center, triangle.radius)] == ["1/2", "sqrt(3)/6", "sqrt(3)/3"]
    assert triangle.radius.minimal_polynomial() == (3, 0, -1) and triangle.certificate["format"] == 2
    radius = chebball.solve(case("icosahedron")).radius
    assert Balls([[radius.closed_form()]], 1).centers == ((radius,),)
    polynomial = sympy.minimal_polynomial(sympy.sympify(radius), polys=True)
    assert radius.minimal_polynomial() == tuple(polynomial.all_coeffs())


def test_balls_and_results_survive_pickling_and_repr():
    balls = case("Reuleaux pentagon")
    result = pickle.loads(pickle.dumps(chebball.solve(balls)))
    assert result.check() and result.balls == balls == eval(repr(balls)) and hash(result.balls) == hash(balls)


@pytest.mark.parametrize(
    "balls",
    [case("Reuleaux tetrahedron"), case("icosahedron"), Balls([(0, 0), (8, 0), (4, 7)], [6, 5, "6.5"])],
    ids=["the same field", "a larger field", "rational balls"],
)
def test_an_answer_can_be_asked_about(balls):
    result = chebball.solve(balls)
    farthest = chebball.farthest(balls, result.center)
    assert farthest.distance == result.radius and farthest.check() and farthest.balls == balls
    verdict = chebball.certify(balls, result.center, result.radius, optimal_within=0)
    assert verdict.accepted and verdict.center_distance == 0 and verdict.check()
    smaller = chebball.certify(balls, result.center, radius_squared=result.radius_squared - Fraction(1, 10**40))
    assert smaller.accepted is False and smaller.check() and all(type(x) is Fraction for x in smaller.witness)


def test_the_picture_has_the_center_where_it_is():
    (axes,) = chebball.plot(chebball.solve(case("Reuleaux triangle"))).axes
    (center,) = (line.get_xydata()[0] for line in axes.lines if line.get_marker() == "+")
    assert center == pytest.approx([1 / 2, 3**0.5 / 6])


def test_a_center_of_too_high_a_degree_is_refused():
    balls = case("no symmetry, and a cube root")
    with pytest.raises(InputError, match="degree above 32"):
        chebball.farthest(balls, chebball.solve(balls).center, certificate_format=2)


def test_a_run_that_is_cut_short_ends_with_verified_bounds():
    plain = ranging(6, 14)
    balls, origin = turned_balls(plain, "pi/3"), np.mean(plain.centers, axis=0)
    result, farthest = (
        chebball.solve(balls, time_limit=0),
        chebball.farthest(balls, turned(origin, "pi/3"), time_limit=0),
    )
    assert result.status == farthest.status == "bounded" and result.check() and farthest.check()
    assert result.bounds[0] <= chebball.solve(plain).radius_squared <= result.bounds[1]
    assert farthest.bounds[0] <= chebball.farthest(plain, origin).distance_squared <= farthest.bounds[1]


@pytest.mark.parametrize(
    "question",
    [
        chebball.relax,
        lambda balls: chebball.ellipsoid(balls, 1),
        lambda balls: chebball.relax(balls, [0, 0]),
        lambda balls: chebball.certify_weights(balls, [1, 0, 0]),
        lambda balls: chebball.miniball(balls.centers),
        lambda balls: chebball.solve(balls, wrong=1),
        lambda balls: chebball.solve(balls, certificate_format=1),
        lambda balls: chebball.farthest(Balls([(0, 0)], 1), balls.centers[2], certificate_format=1),
    ],
)
def test_a_question_that_needs_rational_input_says_so(question):
    with pytest.raises(InputError, match="rational"):
        question(case("Reuleaux triangle"))


def test_a_long_square_in_a_large_field_has_its_root():
    root = parse_number("(10^40 + sqrt(2) - 3*sqrt(15) + sqrt(7)/10^9 - 2^(1/4))/7")
    assert exact_sqrt(root * root) == root and exact_sqrt(root * root * 11) is None


def test_an_irrational_origin_enters_only_the_right_sides(monkeypatch):
    balls, pivots, honest = ranging(3, 12, 1), [], flat.solve
    monkeypatch.setattr(flat, "solve", lambda system, *right: pivots.extend(system.entries()) or honest(system, *right))
    assert chebball.farthest(balls, ("2^(1/3)", "sqrt(5)", 0)).check()
    assert pivots and all(isinstance(lowered(entry), fmpq) for entry in pivots)


def test_the_row_at_which_the_field_grows_too_large_is_named(tmp_path):
    (path := tmp_path / "p.csv").write_text(
        "x,y,r\n0,0,9\nsqrt(2),sqrt(3),9\nsqrt(5),sqrt(7),9\nsqrt(11),sqrt(13),9\n1,1,9\n"
    )
    with pytest.raises(InputError, match="line 5: the numbers cannot be taken together"):
        chebball.read(path)


def test_an_irrational_witness_is_drawn():
    verdict = chebball.certify(Balls([(0, 0), ("2*sqrt(2)", 0)], "sqrt(2)"), (0, 0), 1)
    assert "witness" in [line.get_label() for line in chebball.plot(verdict).axes[0].lines]
