"""The balls that answers consist of, and the exact test of a point against one."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, NamedTuple

from flint import arb, arb_mat, ctx

from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.algebraic import Whole, enclose
from chebball._numbers.arithmetic.extensions import MAX_DEGREE, refuse_degree
from chebball._numbers.arithmetic.lazy import Lazy, decide_sign
from chebball._numbers.arithmetic.linear import dot, quotient, quotients
from chebball._numbers.arithmetic.rationals import Vector, quotients_to_json
from chebball._numbers.arithmetic.surd import Operand, Surd
from chebball._numbers.arithmetic.tower import Tower
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import Real, lazy, real

_CHEAP_ROOTS = 4
_CHEAP_BITS = 48
_COSTLY_BITS = 1 << 15  # of a point, times the products that its roots and its field take: about a tenth of a second


class Enclosed(NamedTuple):
    """Intervals around a ball's numbers."""

    center: list[arb]
    radius_squared: arb
    weights: list[arb]


def _distance_squared(left: Sequence[arb], right: Sequence[arb]) -> arb:
    return sum(((a - b) * (a - b) for a, b in zip(left, right)), arb(0))


class Ball(ABC):
    """A ball B(z, R). Its power at a lifted point (x, y) is y − 2z·x + |z|² − R²."""

    radius_squared: Real

    @property
    @abstractmethod
    def center(self) -> tuple[Real, ...]: ...

    @abstractmethod
    def enclose(self) -> Enclosed:
        """Intervals at the working precision."""

    @abstractmethod
    def _power(self, lifted: Sequence[Whole]) -> Surd:
        """The power at (x, y, 1), extended linearly, times a positive constant."""

    @abstractmethod
    def distance_squared(self, origin: Vector) -> Real:
        """From the center to a rational point."""

    def _exact_side(self, point: Point) -> int:
        rational, irrational = point.lifted()
        return (self._power(rational) + self._power(irrational) * Surd.sqrt(quotient(point.radicand, 1))).sign()

    def side(self, point: Point) -> int:
        """−1 within the ball, 0 on its sphere, and 1 outside."""

        def power() -> arb:
            center, radius_squared, _ = self.enclose()
            return _distance_squared(point.enclose(), center) - radius_squared

        return decide_sign(power, lambda: self._exact_side(point), point.bit_size)

    def is_below(self, vertex: Sequence[Whole]) -> bool:
        """Whether a positive multiple of (x, y, 1) is above the ball."""

        def power() -> arb:
            center, radius_squared, _ = self.enclose()
            *x, y, scale = vertex
            gap = enclose(quotient(y * scale - dot(x, x), scale * scale))
            return _distance_squared([enclose(entry) / enclose(scale) for entry in x], center) + gap - radius_squared

        return decide_sign(power, lambda: self._power(vertex).sign()) > 0


class RationalBall(Ball):
    """A ball with a rational center."""

    def __init__(self, center: Point, radius_squared: Operand) -> None:
        self._center = center
        self.size = Surd.of(radius_squared)
        self.radius_squared = real(radius_squared)

    @cached_property
    def rational_center(self) -> Vector:
        return self._center.parts()[0]

    @cached_property
    def center(self) -> tuple[Real, ...]:
        return tuple(map(real, self.rational_center))

    def to_json(self) -> dict[str, object]:
        center = quotients_to_json(self._center.base, self._center.denominator)
        return {"center": center, "radius_squared": self.size.to_json()}

    def enclose(self) -> Enclosed:
        return Enclosed(list(map(enclose, self.rational_center)), self.size.enclose(), [])

    def _power(self, lifted: Sequence[Whole]) -> Surd:
        *x, y, scale = quotients(lifted, 1)
        center = self.rational_center
        return self.size * -scale + (y - 2 * dot(center, x) + scale * dot(center, center))

    def distance_squared(self, origin: Vector) -> Real:
        return real(self._center.distance_squared(origin))


class Circumball(Ball):
    """The smallest ball with affinely independent points on its sphere.

    With k independent roots among the points, its numbers have degree up to 2ᵏ. They stay unexpanded, as intervals,
    until a tie or a closed form needs them.
    """

    def __init__(self, points: Sequence[Point], are_reduced: bool = False) -> None:
        self.points = list(points) if are_reduced else [point.reduced() for point in points]
        self.radius_squared = real(_BallNumber(self, "radius"))
        self._intervals: dict[int, Enclosed] = {}

    @cached_property
    def center(self) -> tuple[Real, ...]:
        return tuple(real(_BallNumber(self, axis)) for axis in range(len(self.points[0].base)))

    def __reduce__(self) -> tuple[object, ...]:
        return Circumball, (self.points,)  # intervals do not pickle

    def distance_squared(self, origin: Vector) -> Real:
        return real(_BallNumber(self, origin))

    def enclose(self) -> Enclosed:
        if ctx.prec not in self._intervals:
            self._intervals[ctx.prec] = self._solve_in_intervals()
        return self._intervals[ctx.prec]

    def _solve_in_intervals(self) -> Enclosed:
        """With vₖ = xₖ − x₀, the center is x₀ + Σwₖvₖ, where Σₖ (vⱼ·vₖ) wₖ = |vⱼ|²/2."""
        first, *others = (point.enclose() for point in self.points)
        if not others:
            return Enclosed(first, arb(0), [arb(1)])
        sides = arb_mat([[a - b for a, b in zip(point, first)] for point in others])
        gram = sides * sides.transpose()
        squares: list[Any] = [gram[k, k] for k in range(len(others))]  # python-flint leaves these entries untyped
        solution = gram.solve(arb_mat([[square / 2] for square in squares]), nonstop=True)
        weights: list[Any] = solution.entries()
        offset: list[Any] = (solution.transpose() * sides).entries()
        center = [a + b for a, b in zip(first, offset)]
        return Enclosed(center, sum((entry * entry for entry in offset), arb(0)), [1 - sum(weights, arb(0)), *weights])

    @cached_property
    def identities(self) -> frozenset[Hashable]:
        return frozenset(point.identity() for point in self.points)

    @cached_property
    def tower(self) -> Tower:
        return Tower(point.radicand for point in self.points)

    @cached_property
    def bit_size(self) -> int:
        return max(point.bit_size() for point in self.points)

    @cached_property
    def is_costly(self) -> bool:
        """Whether `expansion` is, if it is possible at all."""
        field = self.points[0].field
        try:
            return self.bit_size * (field.degree**2 if field else 1) << 2 * self.tower.roots > _COSTLY_BITS
        except UndecidedError:
            return True

    def conjugate(self, roots: int) -> "Circumball":
        """What results from changing the signs of the independent roots whose bits are set."""
        flips = ((self.tower.place(point.radicand)[0] & roots).bit_count() % 2 for point in self.points)
        return Circumball([x.conjugate() if flip else x for x, flip in zip(self.points, flips)], are_reduced=True)

    @cached_property
    def conjugates(self) -> list["Circumball"]:
        """Those for one independent root each."""
        return [self.conjugate(1 << root) for root in range(self.tower.roots)]

    @cached_property
    def expansion(self) -> tuple[list[Surd], Surd, Surd]:
        """Numerators of z and of κ = |z|² − R², and their positive denominator.

        z = Σwₖxₖ, where Σwₖ = 1 and 2xⱼ·z − κ = |xⱼ|² for each point.
        """
        tower, points = self.tower, self.points
        roots = [Surd.sqrt(quotient(point.radicand, 1)) for point in points]
        gram = [
            [(a.dot(b.base) + a.dot(b.step) * root) * quotient(1, b.denominator) for b, root in zip(points, roots)]
            for a in points
        ]
        one = Surd.of(1)
        system = [*([*(2 * entry for entry in row), -one] for row in gram), [*(one for _ in points), Surd()]]
        solution, denominator = tower.solve(system, [*(row[k] for k, row in enumerate(gram)), one])
        sign = denominator.sign()
        *weights, constant = (numerator * sign for numerator in solution)
        axes = zip(*(point.coordinates() for point in points))
        return [sum(map(tower.multiply, weights, axis), Surd()) for axis in axes], constant, denominator * sign

    def _power(self, lifted: Sequence[Whole]) -> Surd:
        center, constant, denominator = self.expansion
        *x, y, scale = lifted
        return sum((z * (-2 * entry) for z, entry in zip(center, x)), denominator * y + constant * scale)

    def _exact_side(self, point: Point) -> int:
        return 0 if point.identity() in self.identities else super()._exact_side(point)


class _BallNumber(Lazy):
    """A number of a circumball: a coordinate of its center, its squared radius, or a point's squared distance."""

    def __init__(self, ball: Circumball, of: int | Literal["radius"] | Vector) -> None:
        self._ball = ball
        self._subject = of

    def definition(self) -> Hashable:
        return self._ball.identities, self._subject

    def enclose(self) -> arb:
        center, radius_squared, _ = self._ball.enclose()
        if isinstance(self._subject, int):
            return center[self._subject]
        if isinstance(self._subject, str):
            return radius_squared
        return _distance_squared(center, list(map(enclose, self._subject)))

    def expand(self) -> Surd:
        return self._expansion

    @cached_property
    def _expansion(self) -> Surd:
        return self._ball.tower.divide(*self.quotient())

    def quotient(self) -> tuple[Surd, Surd]:
        center, _, denominator = self._ball.expansion
        tower = self._ball.tower
        if isinstance(self._subject, int):
            return center[self._subject], denominator
        point = self._ball.points[0] if isinstance(self._subject, str) else Point.of(self._subject)
        offsets = [z - tower.multiply(denominator, x) for z, x in zip(center, point.coordinates())]
        numerator = sum((tower.multiply(offset, offset) for offset in offsets), Surd())
        return numerator, tower.multiply(denominator, denominator)

    def expand_if_simple(self) -> Surd | None:
        return self.expand() if self._is_simple else None

    @property
    def is_costly(self) -> bool:
        return self._ball.is_costly and not self._is_simple

    @cached_property
    def _is_simple(self) -> bool:
        try:
            roots = self._ball.tower.roots
        except UndecidedError:
            return False
        size = self._ball.bit_size
        if roots <= 1 or (roots <= _CHEAP_ROOTS and size * roots <= _CHEAP_BITS):
            return True
        # Three different conjugates prove a degree above two, at far less cost than expanding.
        return self._count_different(self._ball.conjugates, 3) < 3

    def _count_different(self, conjugates: Iterable[Circumball], most: int) -> int:
        """How many of this number and its conjugates in those balls provably differ, up to `most`."""
        with ctx.workprec(128 + self._ball.bit_size):
            different = [self.enclose()]
            for conjugate in conjugates:
                value = _BallNumber(conjugate, self._subject).enclose()
                if all(value < other or value > other for other in different):
                    different.append(value)
                if len(different) == most:
                    break
        return len(different)

    def require_a_field(self) -> None:
        """The number of different conjugates is its degree over the problem's field. Symmetry can keep that low."""
        if self._is_simple:
            return
        ball, count = self._ball, 1 << self._ball.tower.roots
        degree, field = self._count_different(map(ball.conjugate, range(1, count)), count), ball.points[0].field
        if degree == count > 2:
            ball.tower.roots_in_one_field(field)
        elif degree > 2 and degree * (field.degree if field else 1) > MAX_DEGREE:
            refuse_degree()

    def ball_about(self, axis: int) -> Circumball | None:
        return self._ball if isinstance(self._subject, int) and self._subject == axis else None


def circumball_about(coordinates: Sequence[object]) -> Circumball | None:
    """The circumball whose center is given by these very numbers, as a result gave them or as a pickle kept them."""
    numbers = (lazy(entry) if isinstance(entry, Real) else None for entry in coordinates)
    balls = [x.ball_about(axis) if isinstance(x, _BallNumber) else None for axis, x in enumerate(numbers)]
    first = balls[0] if balls else None
    if first is None or len(balls) != len(first.center):
        return None
    return first if all(ball is not None and ball.identities == first.identities for ball in balls) else None
