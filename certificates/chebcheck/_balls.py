"""The ball B(z, ρ) of a claim, stated or given by its support, and the signs that depend on it."""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from math import lcm
from typing import Any, NamedTuple

from . import _limits
from ._integers import are_plain
from ._intervals import Imprecise, precisions
from ._surds import Roots, Surd, square_root
from ._vectors import Vector, dot

Number = Any  # all Surd, or all Interval: the same formulas serve both
Convert = Callable[[Surd], Number]


class Shape(NamedTuple):
    """A ball's numbers, each multiplied by `scale`. That is 1 in intervals, and 0 only if there is no circumball."""

    scale: Number
    gauge: list[Number]  # gauge·(x, y, 1) = y − 2z·x + |z|² − ρ
    radius_squared: Number
    weights: list[Number]
    convert: Convert


class Ball:
    """Answers by intervals of growing precision, and then by algebra: at once if that is cheap or already done."""

    def __init__(self, bits: int, support: list[Vector]) -> None:
        self.support = support
        self.last_precision = 4 * bits + 512
        self._shapes: dict[int | None, Shape | None] = {}

    def stated(self) -> tuple[Vector, Surd]:
        """z and ρ. By S9, no rule asks this of a ball that is known only by its support."""
        raise NotImplementedError

    def shape(self, precision: int | None) -> Shape:
        """In intervals of this precision, or exact for None."""
        if precision not in self._shapes:
            self._shapes[precision] = None
            convert: Convert = (lambda x: x) if precision is None else (lambda x: x.enclosure(precision))
            self._shapes[precision] = self._build(convert, exact=precision is None)
        shape = self._shapes[precision]
        if shape is None:
            raise Imprecise
        return shape

    def _build(self, convert: Convert, exact: bool) -> Shape:
        raise NotImplementedError

    def sign(self, number: Callable[[Shape], Number]) -> int:
        for precision in precisions():
            with suppress(Imprecise):
                return int(number(self.shape(precision)).sign())
            if None in self._shapes or len(self.roots) <= 2 or precision > self.last_precision:
                break
        return int(number(self.shape(None)).sign())

    @cached_property
    def roots(self) -> Roots:
        """Independent roots of the support: all of them, or one more than the limit."""
        roots: Roots = ()
        for point in self.support:
            if len(roots) <= _limits.ROOTS:
                roots = square_root(point.radicand, roots).roots
        return roots

    @cached_property
    def rough(self) -> Shape:
        """Intervals that are narrow beside ρ, if there are such. Their width affects speed only."""
        for precision in precisions():
            with suppress(Imprecise):
                shape = self.shape(precision)
                width = shape.gauge[-1].high - shape.gauge[-1].low
                if width << 80 < shape.radius_squared.low or precision > self.last_precision:
                    break
        return shape

    def exceeds(self, radius_squared: Surd) -> int:
        """The sign of ρ − radius_squared."""
        return self.sign(lambda shape: shape.radius_squared - shape.scale * shape.convert(radius_squared))


class StatedBall(Ball):
    def __init__(self, center: Vector, radius_squared: Surd) -> None:
        super().__init__(max(center.size(), radius_squared.bits), [])
        self.center, self.radius_squared = center, radius_squared

    def stated(self) -> tuple[Vector, Surd]:
        return self.center, self.radius_squared

    def exceeds(self, radius_squared: Surd) -> int:
        return (self.radius_squared - radius_squared).sign()

    def _build(self, convert: Convert, exact: bool) -> Shape:
        center, one = self.center, Surd({0: 1})
        gauge = [*(z * -2 for z in center.entries()), one, center.inner(center) - self.radius_squared]
        return Shape(convert(one), list(map(convert, gauge)), convert(self.radius_squared), [], convert)


class Circumball(Ball):
    """With uₖ = xₖ − x₀, the center is x₀ + Σwₖuₖ, where 2Σⱼ(uₖ·uⱼ)wⱼ = |uₖ|² for each k."""

    def _may_divide(self) -> bool:
        """A quotient of surds is slow with many roots, and needs independent ones."""
        return len(self.roots) <= 2 and all(are_plain((*x.base, *x.step, x.radicand)) for x in self.support)

    def _build(self, convert: Convert, exact: bool) -> Shape:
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
        one = convert(Surd({0: 1}))
        scale, solution = (_adjugate if exact and matrix and not self._may_divide() else _eliminate)(matrix, right, one)
        weights = [w * stretch for w, stretch in zip(solution, stretches)]
        slope = [(x * scale + dot(solution, (u[j] for u in spans))) * -2 for j, x in enumerate(first)]
        constant = (dot(slope, first) + dot(first, first) * scale) * -1  # the gauge is 0 at x₀
        radius_squared = convert(Surd({0: 1}, 2)) * dot(solution, right)
        return Shape(scale, [*slope, scale, constant], radius_squared, [scale - sum(weights), *weights], convert)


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
