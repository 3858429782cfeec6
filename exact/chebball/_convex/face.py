"""The optimal face F of an LP over P, and the simplex method within it. The proof is in proofs/walk.md."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from flint import fmpz

from chebball._budget import Budget
from chebball._convex.lift import Lift, Lifted, crossing, lifted, moved, scaled_gap
from chebball._convex.relaxations import Optimum
from chebball._convex.vertex import Vertex, first_basis
from chebball._numbers.arithmetic.algebraic import Entry, Whole
from chebball._numbers.arithmetic.linear import distance_squared, dot, null_vectors, primitive, quotient
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.geometry.point import Point


def _null_direction(rows: Sequence[Sequence[Entry]]) -> Lifted | None:
    """A direction along which no row's slack changes."""
    dimension = len(rows[0]) - 2
    used = min(dimension, len(rows))  # more columns than rows always have a null vector
    vectors = null_vectors([[row[-2], *row[:used]] for row in rows])
    if not vectors:
        return None
    dy, *dx = primitive(vectors[0])
    return [*dx, *[fmpz(0)] * (dimension - used), dy, fmpz(0)]


def _ends(lift: Lift, point: Lifted, direction: Lifted) -> Iterator[tuple[Lifted, int]]:
    """Where a line through a point of P leaves it, forwards and then backwards, each with the row that ends it."""
    slacks = lift.slacks(point)
    for heading in (direction, [-entry for entry in direction]):
        rates = lift.slacks(heading)
        if falling := [row for row, rate in enumerate(rates) if rate < 0]:
            row = max(falling, key=lambda row: quotient(slacks[row], rates[row]))
            yield primitive(moved(point, heading, slacks[row], rates[row])), row


def chord_or_vertex(lift: Lift, point: Lifted, support: Sequence[int], budget: Budget) -> list[Point] | Vertex:
    """From an inside point at which `support` is tight: two points of Ω, or else an inside vertex."""
    tight = list(support)
    while direction := _null_direction([lift.rows[row] for row in tight]):
        budget.check()
        inside = next((end for end in _ends(lift, point, direction) if scaled_gap(end[0]) > 0), None)
        if inside is None:  # so the line is not vertical, and it meets the paraboloid twice within P
            end = crossing(point, direction)
            return [end, end.conjugate()]
        point = inside[0]
        tight.append(inside[1])
    return Vertex(lift, first_basis(lift, point))


class Face:
    """The points of P at which the independent rows of `support` are tight.

    `anchor` is one of them, and is inside.
    """

    def __init__(self, lift: Lift, anchor: Lifted, support: Sequence[int], budget: Budget) -> None:
        self.lift, self.anchor, self._support, self._budget = lift, anchor, support, budget
        self.dimension = lift.dimension + 1 - len(support)
        """An upper bound on the dimension of F. The first so many edges of each of its vertices stay in it."""

    @cached_property
    def _reordered(self) -> Lift:
        """With the support last, it is perturbed least, and so it is in the first basis at every vertex of F."""
        support = set(self._support)
        return self.lift.among([*(row for row in range(len(self.lift)) if row not in support), *self._support])

    def line(self) -> Lifted | None:
        """The direction of a line in F. For balls there is one exactly when the centers lie in a hyperplane."""
        return _null_direction(self.lift.rows) if self.dimension else None

    def over(self, x: Vector) -> Lifted:
        """The lifted point over x at which the first ball of the support is tight."""
        ball = next(row for row in self._support if self.lift.sign(row) == 1)
        return lifted(x, self.lift.radius_squared(ball) - distance_squared(x, self.lift.center(ball)))

    def contains(self, point: Lifted) -> bool:
        slacks = self.lift.slacks(point)
        return min(slacks) >= 0 and not any(slacks[ball] for ball in self._support)

    def some_vertex(self) -> Vertex:
        """Move from the anchor until n + 1 independent rows are tight. F must hold no line."""
        point, tight = self.anchor, list(self._support)
        while direction := _null_direction([self.lift.rows[row] for row in tight]):
            self._budget.check()
            point, row = next(_ends(self.lift, point, direction))
            tight.append(row)
        return Vertex(self._reordered, first_basis(self._reordered, point))

    def minimise(self, objective: Sequence[Whole], vertex: Vertex) -> tuple[Vertex, Lifted | None]:
        """Minimise objective·x over F. Gives the last vertex, and an extreme ray from it if there is no minimum."""
        while True:
            self._budget.check()
            directions = map(vertex.direction, range(self.dimension))
            slopes = [(dot(objective, direction), direction[:-2]) for direction in directions]
            falling = {
                edge: quotient(slope * slope, dot(dx, dx)) for edge, (slope, dx) in enumerate(slopes) if slope < 0
            }
            if not falling:
                return vertex, None
            steepest = max(falling, key=falling.__getitem__)
            if (following := vertex.follow(steepest)) is None:
                return vertex, vertex.direction(steepest)
            vertex = Vertex(vertex.lift, following[0])


def leave_the_optimum(lift: Lift, optimum: Optimum, budget: Budget) -> Point | Lifted:
    """A point of Ω that attains the SOCP, if one turns up in its optimal face, and otherwise an inside vertex of it."""
    if not optimum.gap:
        return optimum.point
    face = Face(lift, optimum.anchor, optimum.support, budget)
    if line := face.line():
        return crossing(face.anchor, line)
    vertex = face.some_vertex().point if face.dimension else face.anchor
    if scaled_gap(vertex) > 0:
        return list(vertex)
    return crossing(face.anchor, [b * face.anchor[-1] - a * vertex[-1] for a, b in zip(face.anchor, vertex)])
