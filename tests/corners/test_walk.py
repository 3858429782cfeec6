from flint import fmpq
from hypothesis import assume, given

import chebball
from chebball._balls import exact
from chebball._budget import Budget
from chebball._convex.lift import scaled_gap
from chebball._convex.vertex import Vertex, first_basis
from chebball._corners.walk import walk
from tests.support.instances import case, lattice_problems, lift_of, vertices_of


def components(lift):
    inside = [vertex for vertex in vertices_of(lift) if vertex.is_feasible and scaled_gap(vertex.point) > 0]
    return {frozenset(vertex.basis for vertex, _ in walk(start, Budget())) for start in inside}


@given(lattice_problems(largest_dimension=3))
def test_the_tie_break_is_that_of_a_real_perturbation(balls):
    """With ε far below every nonzero slack, the perturbed problem has no ties, and must have the same bases."""
    assume(len(balls) <= 7)
    sizes = [size + fmpq(1, 10**40) ** (k + 1) for k, size in enumerate(exact(balls).radii_squared)]
    lift, perturbed = lift_of(balls), lift_of(chebball.Balls(balls.centers, radii_squared=sizes))
    for vertex, twin in zip(vertices_of(lift), vertices_of(perturbed)):
        assert vertex.is_feasible == (min(perturbed.slacks(twin.point)) >= 0)
        if vertex.is_feasible:
            assert Vertex(lift, first_basis(lift, vertex.point)).is_feasible
            for edge in range(len(vertex.basis)):
                following, expected = vertex.follow(edge), twin.follow(edge)
                assert (following and following[0]) == (expected and expected[0])


def test_a_lexicographic_tie_splits_one_vertex_into_many_bases():
    balls = case("twelve centers on one circle")
    (component,) = components(lift_of(balls))
    assert len(component) == 10  # a triangulation of the twelve centers
    assert {tuple(basis) for basis in chebball.solve(balls).certificate["upper"]["bases"]} == component


def test_with_several_inside_components_one_decides():
    balls = case("loose, with two inside components")
    found = components(lift_of(balls))
    result = chebball.solve(balls)
    assert len(found) == 2 and frozenset(map(tuple, result.certificate["upper"]["bases"])) in found
    assert result.check()


def test_only_exits_in_the_intersection_count():
    lift = lift_of(case("exits that are not corners"))
    (component,) = components(lift)
    vertices = [Vertex(lift, basis) for basis in component]
    assert not all(lift.contains(vertex.exit(edge)) for vertex in vertices for edge in range(3))
    assert all(lift.contains(corner) for _, corners in walk(vertices[0], Budget()) for corner in corners)
