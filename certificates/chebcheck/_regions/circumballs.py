"""The ball through the points of a support, whose center is never expanded into coordinates with roots."""

from collections.abc import Callable
from math import lcm

from .. import _limits
from .._numbers.integers import are_plain
from .._numbers.intervals import Imprecise
from .._numbers.surds import ONE, Surd
from .._numbers.vectors import Vector, dot
from .._verdicts import require
from .targets import Ball, Convert, Number, Shape

Reach = Surd | Vector  # a squared distance from a center: stated, or that of a point


class Circumball(Ball):
    """With uₖ = xₖ − x₀, the center is x₀ + Σwₖuₖ, where 2Σⱼ(uₖ·uⱼ)wⱼ = |uₖ|² for each k."""

    def passes_through(self, reach: Reach) -> bool:
        """Whether the reach is that of one of the support's own points, which takes no algebra to see."""
        return isinstance(reach, Vector) and any(map(reach.equals, self.support))

    def excess(self, reach: Reach) -> Callable[[Shape], Number]:
        """reach − ρ, in the scale of a shape."""
        if self.passes_through(reach):
            return lambda shape: shape.scale * 0
        if isinstance(reach, Surd):
            return lambda shape: shape.scale * shape.convert(reach) - shape.radius_squared
        lifted = reach.lifted().entries()
        return lambda shape: dot(shape.gauge, map(shape.convert, lifted))

    def _may_divide(self) -> bool:
        """A quotient of surds is slow with many roots, and needs independent ones."""
        return len(self.roots) <= 2 and all(are_plain((*x.base, *x.step, x.radicand)) for x in self.support)

    def _build(self, convert: Convert, precision: int | None) -> Shape:
        exact = precision is None
        if exact:
            _limits.within(len(self.roots) <= _limits.ROOTS, f"{_limits.ROOTS} independent square roots in a tie")
        first, *others = (list(map(convert, x.entries(self.roots if exact else ()))) for x in self.support)
        differences = [[x - origin for x, origin in zip(point, first)] for point in others]
        # Algebra runs faster without denominators, so it solves for the wₖ/stretchₖ.
        stretches = [lcm(*(x.denominator for x in u)) if exact else 1 for u in differences]
        spans = [[(x * stretch).reduced() for x in u] for u, stretch in zip(differences, stretches)]
        right = list(map(dot, spans, differences))
        if not exact and not all(length.low > 0 for length in right):
            raise Imprecise  # before the costly part
        matrix = _symmetric([[dot(u, v) * 2 for v in spans[: k + 1]] for k, u in enumerate(spans)])
        one = convert(ONE)
        scale, solution = (_adjugate if exact and matrix and not self._may_divide() else _eliminate)(matrix, right, one)
        weights = [w * stretch for w, stretch in zip(solution, stretches)]
        slope = [(x * scale + dot(solution, (u[j] for u in spans))) * -2 for j, x in enumerate(first)]
        constant = (dot(slope, first) + dot(first, first) * scale) * -1  # the gauge is 0 at x₀
        radius_squared = convert(Surd({0: 1}, 2)) * dot(solution, right)
        return Shape(scale, [*slope, scale, constant], radius_squared, [scale - sum(weights), *weights], convert)


class Concentric(Ball):
    """Another ball around the center of a circumball."""

    def __init__(self, circumball: Circumball, reach: Reach) -> None:
        size, support = (reach.size(), [reach]) if isinstance(reach, Vector) else (reach.bits, [])
        super().__init__(size, support)
        self.last_precision += circumball.last_precision
        self._circumball, self._excess, self.roots = circumball, circumball.excess(reach), circumball.roots

    def _build(self, convert: Convert, precision: int | None) -> Shape:
        shape = self._circumball.shape(precision)
        excess, (*slopes, constant) = self._excess(shape), shape.gauge
        return Shape(shape.scale, [*slopes, constant - excess], shape.radius_squared + excess, [], convert)


def l4_independent(ball: Circumball, dimension: int) -> None:
    independent = len(ball.support) <= dimension + 1 and ball.sign(lambda shape: shape.scale) > 0
    require(independent, "L4", "the support points are affinely dependent")


def _symmetric(lower: list[list[Number]]) -> list[list[Number]]:
    return [row + [later[k] for later in lower[k + 1 :]] for k, row in enumerate(lower)]


def _eliminate(matrix: list[list[Number]], right: list[Number], one: Number) -> tuple[Number, list[Number]]:
    """(1, solution) by Gauss's method. A Gram matrix has only positive pivots unless it is singular: then (0, any)."""
    rows = [[*row, value] for row, value in zip(matrix, right)]
    for k, row in enumerate(rows):
        if row[k].sign() == 0:
            return one * 0, right
        row[k + 1 :] = [entry / row[k] for entry in row[k + 1 :]]
        for lower in rows[k + 1 :]:
            lower[k + 1 :] = [(a - lower[k] * b).reduced() for a, b in zip(lower[k + 1 :], row[k + 1 :])]
    solution: list[Number] = []
    for k, row in reversed(list(enumerate(rows))):
        solution.insert(0, (row[-1] - dot(row[k + 1 :], solution)).reduced())
    return one, solution


def _adjugate(matrix: list[list[Number]], right: list[Number], one: Number) -> tuple[Number, list[Number]]:
    """(determinant, determinant × solution) by Faddeev and LeVerrier, who divide by integers only."""
    size = len(matrix)
    adjugate = [[one * int(i == j) for j in range(size)] for i in range(size)]
    for k in range(1, size):  # B ← (tr(AB)/k)·I − AB, where every B is symmetric
        product = [[dot(matrix[i], adjugate[j]) for j in range(i + 1)] for i in range(size)]
        trace = sum((row[-1] for row in product), one * 0) / Surd({0: k})
        adjugate = _symmetric([[trace * int(i == j) - product[i][j] for j in range(i + 1)] for i in range(size)])
    return dot(matrix[0], adjugate[0]), [dot(row, right) for row in adjugate]
