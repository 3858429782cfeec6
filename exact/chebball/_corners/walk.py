"""The exact walk over the inside vertices of P. The proof is in proofs/walk.md."""

from collections.abc import Callable, Iterator

from chebball._budget import Budget
from chebball._convex.lift import Lifted, scaled_gap
from chebball._convex.vertex import Basis, Vertex
from chebball._numbers.geometry.point import Point


def walk(
    start: Vertex, budget: Budget, wanted: Callable[[Lifted], bool] | None = None, edges: int | None = None
) -> Iterator[tuple[Vertex, list[Point]]]:
    """Each vertex of the component of a feasible inside basis, with those of its exits that are corners.

    The walk goes on only to vertices that are `wanted`, and only along the first so many `edges` of each.
    """
    # For each basis, the balls whose edges are known to lead back to a basis that is done.
    waiting: dict[Basis, set[int]] = {start.basis: set()}
    done: set[Basis] = set()
    while waiting:
        budget.check()
        budget.progress.steps += 1
        basis, returning = waiting.popitem()
        done.add(basis)
        vertex = start if basis == start.basis else Vertex(start.lift, basis)
        corners = []
        for edge, ball in enumerate(basis[:edges]):
            if ball in returning:
                continue
            following = vertex.follow(edge)
            if following is None or scaled_gap(following[1]) <= 0:
                corners.append(vertex.exit(edge))
            elif following[0] not in done and (wanted is None or wanted(following[1])):
                waiting.setdefault(following[0], set()).update(set(following[0]).difference(basis))
        yield vertex, corners
