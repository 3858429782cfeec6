"""The claim `extent`: the least and the greatest d·x over Ω, for some directions d."""

from typing import NamedTuple, cast

from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.problem import Problem
from .._regions.rows import l1_in_every_row
from .._regions.targets import HalfSpace
from .._rules.edges import Edges
from .._rules.multipliers import Multipliers
from .._saying.statement import Range
from .._saying.wording import Sides, between_sides, in_words, place
from .._verdicts import Finding, located
from .outcomes import STATUSES, AtMostOnePoint

LEAST, GREATEST = -1, 1
DIRECTIONS_IN_WORDS = 8


class End:
    """A point, and an upper rule for the half-space side·d·x ≤ side·bound. An exact end has its point's own bound."""

    def __init__(self, node: Node, problem: Problem, may_be_loose: bool) -> None:
        node.keys(("point", "upper"), ("bound",) if may_be_loose else ())
        self.problem, self.where = problem, node.where
        self.bound = node["bound"].number() if "bound" in node else None
        self.point = None if "bound" in node and node["point"].is_null else node["point"].vector(problem.dimension)
        by_edges = node["upper"].choice("rule", ("multipliers", "edges")) == "edges"
        self.upper = (Edges if by_edges else Multipliers)(node["upper"], problem)

    def prove(self, direction: Vector, side: int) -> Sides:
        if self.point is not None:
            l1_in_every_row(self.problem, self.point, f"{self.where}.point")
        attained = None if self.point is None else self.point.inner(direction)
        bound, on_the_plane = (self.bound, []) if self.bound else (cast(Surd, attained), [cast(Vector, self.point)])
        with located(f"in {self.where}"):
            self.upper.prove(
                HalfSpace(direction if side == GREATEST else direction.negated(), bound * side, on_the_plane)
            )
        if self.bound is None:
            return Range(bound, bound)
        return (attained, bound) if side == GREATEST else (bound, attained)


class Extent:
    def __init__(self, node: Node, problem: Problem) -> None:
        self.status = node.choice("status", STATUSES)
        self.small = AtMostOnePoint(node, problem, ("directions",)) if self.status in ("empty", "point") else None
        if self.small is None:
            node.keys(("status", "directions", "least", "greatest"))
        self.directions = [_read_direction(entry, problem.dimension) for entry in node["directions"].array()]
        if self.small is None:
            self.least, self.greatest = (
                [End(end, problem, self.status == "bounded") for end in node[key].array(len(self.directions))]
                for key in ("least", "greatest")
            )

    def prove(self, digits: int) -> Finding:
        values: dict[str, object] = {"status": self.status, "directions": self.directions}
        if self.small is None:
            extents = [
                _Extent(d, least.prove(d, LEAST), greatest.prove(d, GREATEST), least.point, greatest.point)
                for d, least, greatest in zip(self.directions, self.least, self.greatest)
            ]
            has_a_point = any(end.point for end in (*self.least, *self.greatest))
            opening = "Over the intersection," if has_a_point else "Unless the intersection is empty,"
        elif self.small.is_empty:
            words, conflict = self.small.prove_empty()
            return Finding(words, values | conflict)
        else:
            values["point"] = point = self.small.prove_point()
            exact = [Range(value, value) for value in map(point.inner, self.directions)]
            extents = [_Extent(d, value, value, point, point) for d, value in zip(self.directions, exact)]
            opening = f"The intersection is one point, near {place(point)}. So"
        listed = [extent.in_words(digits) for extent in extents[:DIRECTIONS_IN_WORDS]]
        words = "; ".join(listed + ["and so on"] * (len(extents) > len(listed)))
        return Finding(f"{opening} {words}.", values | {"extents": [extent._asdict() for extent in extents]})


class _Extent(NamedTuple):
    direction: Vector
    least: Sides
    greatest: Sides
    least_point: Vector | None
    greatest_point: Vector | None

    def in_words(self, digits: int) -> str:
        least, greatest = (in_words(between_sides(sides, digits)) for sides in (self.least, self.greatest))
        return f"the product with {place(self.direction)} has its least value {least} and its greatest {greatest}"


def _read_direction(node: Node, dimension: int) -> Vector:
    direction = node.rationals(dimension)
    node.expect(any(direction.base), "a direction other than zero")
    return direction
