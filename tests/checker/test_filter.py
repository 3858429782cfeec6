"""The integer filter of the edge rule is right at any width, and settles what it is meant to settle."""

import random
from fractions import Fraction

import mpmath
import pytest

import chebcheck
from chebcheck import _limits
from chebcheck._numbers.intervals import Interval
from chebcheck._numbers.surds import Surd
from chebcheck._numbers.vectors import rational_vector
from chebcheck._reading.nodes import Node
from chebcheck._regions import targets as _balls
from chebcheck._regions.problem import Problem
from chebcheck._rules import bases as _bases
from chebcheck._rules import edges as _edges
from tests.checker.support import load, moved


def exit_of(vertex, edge):
    """By Newton's method from far along the edge, where |x|² − y is convex and rising."""
    (x, y, height), (u, v, rise) = ([mpmath.mpf(entry) / vertex[-1] for entry in end[:3]] for end in (vertex, edge))
    step = mpmath.mpf(10**4)
    for _ in range(24):
        here = x + step * u, y + step * v
        step -= (here[0] ** 2 + here[1] ** 2 - height - step * rise) / (2 * (here[0] * u + here[1] * v) - rise)
    return x + step * u, y + step * v


def test_exits_just_inside_and_just_outside():
    rng = random.Random(0)
    with _limits.budget(), mpmath.workdps(90):
        problem = Problem(Node(load("loose-three-discs")["problem"], "problem"))
        [(_, tableau, _)] = _bases.tableaus([(0, 1, 2)], problem)
        x, y, height, scale = vertex = tableau.vertex
        for edge in tableau.edges.values():
            point = exit_of(vertex, edge)
            for _ in range(12):
                z, hair = [rng.randint(-9, 15), rng.randint(-9, 15)], rng.choice((10**3, 10**60))
                floor = int(((point[0] - z[0]) ** 2 + (point[1] - z[1]) ** 2) * hair)
                for step in (-1, 2):
                    gauge = _edges.Gauge(_balls.StatedBall(rational_vector(z, 1), Surd({0: floor + step}, hair)))
                    depth = scale * height - x * x - y * y
                    assert gauge.holds_exit(vertex, depth, gauge.at_most(vertex), edge) == (step > 0)


@pytest.mark.parametrize(("below", "above"), [(0, 1), (1, 1), (1, 0), (99, 99)])
def test_a_wide_filter_changes_no_verdict(monkeypatch, below, above):
    def rough(ball):
        exact = [Fraction(entry.terms.get(0, 0), entry.denominator) for entry in ball.shape(None).gauge]
        gauge = [Interval(entry // 1 - below, -(-entry // 1) + above, 0) for entry in exact]
        return ball.shape(128)._replace(gauge=gauge)

    monkeypatch.setattr(_balls.Ball, "rough", property(rough))
    for name in ("vertex-above-by-a-hair", "exit-inside-by-a-hair", "bounded-by-edges"):
        assert chebcheck.check(load(name))
    for name in ("E3-vertex-on-the-plane-of-the-ball", "E3-vertex-below-by-a-hair", "E4-exit-outside-by-a-hair"):
        assert chebcheck.check(load(name, "invalid")).condition == name[:2]


@pytest.mark.parametrize("shift", [0, 10**100], ids=["near", "far"])
@pytest.mark.parametrize("name", ["several-bases", "four-roots-in-the-center", "loose-on-the-line"])
def test_without_ties_the_filter_and_equality_settle_every_edge(monkeypatch, name, shift):
    prove = _edges.Edges.prove

    def prove_without_signs(edges, ball):
        ball.sign = None
        prove(edges, ball)
        assert ball.rough.scale.precision == (1024 if shift else 128)

    monkeypatch.setattr(_edges.Edges, "prove", prove_without_signs)
    assert chebcheck.check(moved(load(name), 1, shift))


@pytest.mark.parametrize(("room", "starts"), [(2**32, 1), (0, 3)])
def test_neighbours_are_one_pivot_away_while_there_is_room(monkeypatch, room, starts):
    afresh, built = _bases._afresh, []
    monkeypatch.setattr(_bases, "_WAITING_BITS", room)
    monkeypatch.setattr(_bases, "_afresh", lambda basis, *rest: built.append(basis) or afresh(basis, *rest))
    assert chebcheck.check(load("several-bases"))
    assert len(built) == starts


def test_the_unit_of_length_does_not_pile_up_in_a_tableau():
    certificate = moved(load("cross-polytope"), 2**1000, 0)
    with _limits.budget():
        bases = list(map(tuple, certificate["upper"]["bases"]))
        assert (
            max(tableau.bits for _, tableau, _ in _bases.tableaus(bases, Problem(Node(certificate["problem"], ""))))
            < 2050
        )


@pytest.mark.parametrize("axis", [None, 0, 1, 2])
def test_an_exit_is_a_support_point_only_if_every_coordinate_agrees(axis):
    certificate = load("four-roots-in-the-center")
    with _limits.budget():
        ball = _balls.StatedBall(rational_vector([0, 0, 0], 1), Surd({}))
        ball.support = [Node(point, "point").vector(3) for point in certificate["lower"]["points"]]
        for point in ball.support if axis is not None else ():
            point.base[axis] += 1
        [(_, tableau, _)] = _bases.tableaus([(0, 1, 2, 3)], Problem(Node(certificate["problem"], "problem")))
        *x, y, scale = vertex = tableau.vertex
        gauge, depth = _edges.Gauge(ball), scale * y - sum(entry**2 for entry in x)
        held = {gauge.holds_exit(vertex, depth, gauge.at_most(vertex), edge) for edge in tableau.edges.values()}
    assert held == {axis is None}
