"""The target of an upper rule, such as the ball B(z, ρ) of a claim, and the signs that depend on it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from .. import _limits
from .._numbers.intervals import Imprecise, precisions
from .._numbers.surds import ONE, ZERO, Roots, Surd, square_root
from .._numbers.vectors import Vector, rational_vector

Number = Any  # all Surd, or all Interval: the same formulas serve both
Convert = Callable[[Surd], Number]


class Shape(NamedTuple):
    """A target's numbers, each multiplied by `scale`. That is 1 in intervals, and 0 only if there is no circumball."""

    scale: Number
    gauge: list[Number]  # gauge·(x, y, 1) is minus the slack: for a ball, y − 2z·x + |z|² − ρ
    radius_squared: Number  # 0 for a half-space
    weights: list[Number]
    convert: Convert


class Target:
    """A row that is to hold all of Ω. `support` are points that are known to lie on its boundary.

    It answers by intervals of growing precision, and then by algebra: at once if that is cheap or already done.
    """

    def __init__(self, bits: int, support: list[Vector]) -> None:
        self.support = support
        self.last_precision = 4 * bits + 512  # a number that is still in doubt there is likely to be 0
        self._shapes: dict[int | None, Shape | None] = {}

    def shape(self, precision: int | None) -> Shape:
        """In intervals of this precision, or exact for None."""
        if precision not in self._shapes:
            self._shapes[precision] = None
            convert: Convert = (lambda x: x) if precision is None else (lambda x: x.enclosure(precision))
            self._shapes[precision] = self._build(convert, precision)
        shape = self._shapes[precision]
        if shape is None:
            raise Imprecise
        return shape

    def _build(self, convert: Convert, precision: int | None) -> Shape:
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
        """Intervals that are narrow beside the target, if there are such. Their width affects speed only."""
        for precision in precisions():
            with suppress(Imprecise):
                shape = self.shape(precision)
                if self._is_sharp(shape) or precision > self.last_precision:
                    break
        return shape

    def _is_sharp(self, shape: Shape) -> bool:
        return True


class HalfSpace(Target):
    """normal·x ≤ bound, for a rational normal."""

    def __init__(self, normal: Vector, bound: Surd, support: list[Vector]) -> None:
        super().__init__(max(normal.size(), bound.bits), support)
        self.normal, self.bound = normal, bound

    def _build(self, convert: Convert, precision: int | None) -> Shape:
        gauge = [*self.normal.entries(), ZERO, self.bound * -1]
        return Shape(convert(ONE), list(map(convert, gauge)), convert(ZERO), [], convert)


class Ball(Target):
    def stated(self) -> tuple[Vector, Surd]:
        """z and ρ. By S9, no rule asks this of a ball that is known only by its support."""
        raise NotImplementedError

    def _is_sharp(self, shape: Shape) -> bool:
        width: int = shape.gauge[-1].high - shape.gauge[-1].low
        return bool(width << 80 < shape.radius_squared.low)

    def exceeds(self, radius_squared: Surd) -> int:
        """The sign of ρ − radius_squared."""
        return self.sign(lambda shape: shape.radius_squared - shape.scale * shape.convert(radius_squared))


class StatedBall(Ball):
    def __init__(self, center: Vector, radius_squared: Surd, support: Sequence[Vector] = ()) -> None:
        super().__init__(max(center.size(), radius_squared.bits), list(support))
        self.center, self.radius_squared = center, radius_squared

    def stated(self) -> tuple[Vector, Surd]:
        return self.center, self.radius_squared

    def exceeds(self, radius_squared: Surd) -> int:
        return (self.radius_squared - radius_squared).sign()

    def _is_sharp(self, shape: Shape) -> bool:
        return super()._is_sharp(shape) or self.radius_squared.sign() <= 0

    def _build(self, convert: Convert, precision: int | None) -> Shape:
        center = self.center
        gauge = [*(z * -2 for z in center.entries()), ONE, center.inner(center) - self.radius_squared]
        return Shape(convert(ONE), list(map(convert, gauge)), convert(self.radius_squared), [], convert)


def empty_ball(dimension: int) -> StatedBall:
    """B(0, −1), which has no point."""
    return StatedBall(rational_vector([0] * dimension, 1), Surd({0: -1}))
