"""The point z that a claim measures from: a list, or the circumcenter of some points."""

from .._numbers.surds import ZERO, Surd
from .._numbers.vectors import Vector
from .._reading.nodes import Node
from .._regions.circumballs import Circumball, Concentric, Reach, l4_independent
from .._regions.problem import Problem
from .._regions.targets import Ball, StatedBall
from .._rules.upper import Written
from .._saying.statement import Implicit, center_of, radius_squared_of


class Origin:
    """A z that is written as a list."""

    def __init__(self, point: Vector) -> None:
        self.point = point

    def written(self, reach_is_rational: bool) -> Written:
        return Written.RATIONAL if reach_is_rational else Written.WITH_A_ROOT

    def prove(self) -> Vector:
        """z, to say back."""
        return self.point

    def value(self, reach: Reach) -> Surd:
        return reach.distance_squared(self.point) if isinstance(reach, Vector) else reach

    def compare(self, first: Reach, second: Reach) -> int:
        """The sign of first − second."""
        return (self.value(first) - self.value(second)).sign()

    def ball(self, reach: Reach) -> Ball:
        return StatedBall(self.point, self.value(reach))


class Circumcenter:
    """The same for a z that is known only through its circumball. Nothing may be asked of it before `prove`."""

    def __init__(self, points: list[Vector], problem: Problem) -> None:
        self.circumball = Circumball(max(problem.bits, *(point.size() for point in points)), points)
        self.dimension = problem.dimension

    def written(self, reach_is_rational: bool) -> Written:
        return Written.AROUND_A_CIRCUMCENTER

    def prove(self) -> Vector | list[Implicit]:
        l4_independent(self.circumball, self.dimension)
        first, *others = self.circumball.support
        return center_of(self.circumball, self.dimension) if others else first

    def value(self, reach: Reach) -> Surd | Implicit:
        if isinstance(reach, Surd):
            return reach
        return radius_squared_of(self.ball(reach)) if self.compare(reach, ZERO) else ZERO

    def compare(self, first: Reach, second: Reach) -> int:
        if isinstance(first, Surd) and isinstance(second, Surd):
            return (first - second).sign()
        if isinstance(first, Vector) and isinstance(second, Vector) and first.equals(second):
            return 0
        mine, theirs = self.circumball.excess(first), self.circumball.excess(second)
        return self.circumball.sign(lambda shape: mine(shape) - theirs(shape))

    def ball(self, reach: Reach) -> Ball:
        return self.circumball if self.circumball.passes_through(reach) else Concentric(self.circumball, reach)


def read_origin(node: Node, problem: Problem) -> Origin | Circumcenter:
    if node.version < 3 or not isinstance(node.value, dict):
        return Origin(node.rationals(problem.dimension))
    node.keys(("circumcenter",))
    return Circumcenter([point.vector(problem.dimension) for point in node["circumcenter"].array()], problem)
