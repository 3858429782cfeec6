"""Each way through the tight-or-loose loop."""

import pytest
from hypothesis import given

import chebball
from chebball import Balls
from chebball._convex.face import Face
from chebball._corners import tightness
from tests.support.instances import case, lattice_problems, ranging


@pytest.fixture
def steps(monkeypatch):
    """What the loop finds at each turn."""
    seen = []
    minimise, search = Face.minimise, tightness._corner_in_face

    def watched_minimise(*arguments):
        vertex, ray = minimise(*arguments)
        if ray or tightness.scaled_gap(vertex.point) <= 0:
            seen.append("ray" if ray else "vertex")
        return vertex, ray

    def watched_search(*arguments):
        found = search(*arguments)
        seen.append("no exit" if found is None else "exit")
        return found

    monkeypatch.setattr(Face, "minimise", watched_minimise)
    monkeypatch.setattr(tightness, "_corner_in_face", watched_search)
    return seen


def solved(balls):
    result = chebball.solve(balls)
    assert result.check()
    return result


def test_a_face_that_is_one_point_is_loose_at_once(steps):
    assert not solved(case("three equal discs")).tight and steps == []


def test_a_line_in_the_face_gives_two_antipodal_points(steps):
    result = solved(case("centers in a plane"))
    assert result.tight and steps == []
    assert sorted(result.certificate["lower"]["directions"]) == [[0, 0, -1], [0, 0, 1]]


def test_rays_and_outside_vertices_make_it_tight_without_a_walk(steps):
    assert solved(Balls([(0, 0), (1, 0), (0, 1)], [1, 9, 9])).tight
    assert set(steps) == {"ray", "vertex"}


def test_an_exit_in_the_face_joins_the_witness(steps):
    assert solved(case("tight, with two inside components")).tight and "exit" in steps


def test_a_witness_on_the_separating_plane_counts():
    assert solved(case("tight, with a witness on the separating plane")).tight


def test_without_an_exit_behind_the_plane_it_is_loose(steps):
    assert not solved(case("loose, though the SQP ball touches")).tight and steps[-1] == "no exit"


def test_exits_serve_as_they_are_when_they_have_no_stand_in(monkeypatch):
    monkeypatch.setattr(tightness, "_stand_in", lambda *_: None)
    result = solved(case("tight, with two inside components"))
    assert result.tight and result.certificate["lower"]["rule"] == "support"


@given(lattice_problems(largest_dimension=3))
def test_stand_ins_change_no_answer(balls):
    expected = chebball.solve(balls)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tightness, "_stand_in", lambda *_: None)
        result = solved(balls)
    assert (result.tight, result.radius_squared) == (expected.tight, expected.radius_squared)


def test_a_witness_of_many_points_needs_no_arithmetic_in_roots(monkeypatch):
    monkeypatch.setattr("chebball._corners.diameter.propose_diameter", lambda *_: None)
    result = solved(ranging(30, 32))
    assert result.tight and len(result.certificate["lower"]["directions"]) > 7
