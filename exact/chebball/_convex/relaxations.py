"""The LP and the SOCP of a level ℓ, exactly. Both maximise ℓ over P; the SOCP also asks for y ≥ |x|².

Maximise y − |x|² + sℓ over P. Its support is that of (SQP) with other offsets. As s grows from 0, the maximiser moves
from z̄ along a path of straight pieces, one for each support. The SOCP's optimum is where the path meets the paraboloid,
and the LP's is where it comes to rest. Each piece is solved in closed form and accepted only if it meets the optimality
conditions, so the search for the right s decides nothing (proofs/convex.md).

The centers are never moved, so that an irrational level enters only the right sides of the systems.
"""

from dataclasses import dataclass

from flint import fmpq, fmpz

from chebball._budget import Budget
from chebball._convex.flat import Flat
from chebball._convex.lift import Lift, Lifted, gap, is_nonnegative, lifted, position
from chebball._convex.sqp import nearest_in_hull, solve_sqp
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import clear_denominators, dot, log2, subtract
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._rules.weights import Multipliers

_ZERO = fmpq(0)


@dataclass(frozen=True, eq=False, repr=False)
class Level:
    """ℓ(x, y) = κ(y + |a|²) − 2a·x, with the `pull` a and the `sign` κ. A target's slack is a constant less ℓ."""

    pull: Vector
    sign: int

    @classmethod
    def from_point(cls, origin: Vector) -> "Level":
        """On the paraboloid it is the squared distance."""
        return cls(origin, 1)

    @classmethod
    def along(cls, direction: Vector) -> "Level":
        return cls(tuple(-entry / 2 for entry in direction), 0)

    def at(self, point: Point, gap: Number = _ZERO) -> Surd:
        """Where y = |x|² + gap."""
        if self.sign:
            return point.distance_squared(self.pull) + gap if gap else point.distance_squared(self.pull)
        entries, denominator = clear_denominators(self.pull)
        return point.dot(entries) * fmpq(-2, denominator)


@dataclass(frozen=True, eq=False, repr=False)
class Optimum:
    """An optimal point (x, y = |x|² + gap), its value of ℓ, and positive multipliers on independent rows.

    Where the gap is not zero, all of these are rational and Σλᵢκᵢ is the sign of the level.
    """

    point: Point
    gap: Number
    value: Surd
    support: tuple[int, ...]
    multipliers: Point

    @property
    def anchor(self) -> Lifted:
        """The optimal point, lifted. It must be rational."""
        return lifted(self.point.parts()[0], self.gap)

    @property
    def rule(self) -> Multipliers:
        return Multipliers(self.support, self.multipliers)


@dataclass(frozen=True, eq=False, repr=False)
class Ray:
    """A direction (dx, dy) in which P is unbounded and ℓ grows."""

    dx: Vector
    dy: Number


class _Piece:
    """On one support the maximiser is radical + s·drift. Its weights are at_start + s·limit."""

    def __init__(self, lift: Lift, level: Level, support: tuple[int, ...]) -> None:
        self.lift, self.level, self.support = lift, level, support
        flat = Flat(lift, support)
        self.limit, self.at_start = flat.nearest_weights(level.pull, level.sign), flat.radical_weights()
        self.drift = subtract(position(flat.point(self.limit)), level.pull)
        start = flat.point(self.at_start)
        self.radical, self._first_gap = position(start), gap(start)
        self.speed = dot(self.drift, self.drift)

    def gap(self, s: Number) -> Number:
        """y − |x|² at the maximiser."""
        return self._first_gap - s * s * self.speed

    def _optimum(self, point: Point, gap: Number, multipliers: Point) -> Optimum | None:
        base, step, radicand, denominator = multipliers.reduced()
        if not all(is_nonnegative(a, b, radicand) for a, b in zip(base, step)):
            return None
        kept = [k for k in range(len(base)) if base[k] or step[k]]
        point = point.reduced()
        positive = Point([base[k] for k in kept], [step[k] for k in kept], radicand, denominator)
        return Optimum(point, gap, self.level.at(point, gap), tuple(self.support[k] for k in kept), positive)

    def lp_optimum(self) -> Optimum | None:
        """The end of the path, if this piece is at rest for all larger s."""
        if self.speed:
            return None
        return self._optimum(Point.of(self.radical), self._first_gap, Point.of(self.limit))

    def socp_optimum(self, s: Number) -> Optimum | None:
        """The SOCP's optimum, if it is on this piece. The multipliers there are the weights divided by s."""
        if not self.speed:
            if self._first_gap:
                return self.lp_optimum() if self._first_gap > 0 else None
            multipliers = [a + b / s for a, b in zip(self.limit, self.at_start)]
            return self._optimum(Point.of(self.radical), _ZERO, Point.of(multipliers))
        radicand = self._first_gap / self.speed  # the gap is zero at s = √radicand
        if radicand <= 0:
            return None
        pole = Point.along(self.radical, self.drift, radicand)
        if not self.lift.contains(pole):
            return None
        return self._optimum(pole, _ZERO, Point.along(self.limit, self.at_start, 1 / radicand))


class _Path:
    def __init__(self, lift: Lift, level: Level, budget: Budget) -> None:
        self._lift, self._level, self._budget = lift, level, budget
        self._support: tuple[int, ...] = ()

    def piece_at(self, s: Number) -> _Piece:
        if self._level.sign:  # scale x and y down by 1 + s, about the origin of the level
            lift = self._lift.with_offsets_less(s / (1 + s), lifted(self._level.pull, _ZERO))
        else:  # move x by s times the pull
            entries, denominator = clear_denominators(self._level.pull)
            lift = self._lift.with_offsets_less(s / denominator, [*entries, fmpz(0), fmpz(0)])
        # The last support is a good start while exact steps are cheap; in many dimensions floats propose a better one.
        proposal = self._support if self._lift.dimension < 8 else ()
        self._support = solve_sqp(lift, self._budget, proposal=proposal).support
        return _Piece(self._lift, self._level, self._support)


def solve_lp(lift: Lift, origin: Vector, budget: Budget) -> Optimum | Ray:
    """For balls: the point of the optimal face nearest to z, or a ray when z is outside the hull of the centers."""
    path = _Path(lift, Level.from_point(origin), budget)
    nearest = nearest_in_hull([subtract(lift.center(ball), origin) for ball in range(len(lift))], budget)
    if nearest.value:  # every center has (aᵢ − z)·u ≥ |u|² > 0
        return Ray(nearest.center, 2 * (nearest.value + dot(nearest.center, origin)))
    s = fmpq(15)
    while (optimum := path.piece_at(s).lp_optimum()) is None:
        s *= s + 2  # squares 1 + s
    return optimum


def solve_socp(lift: Lift, level: Level, budget: Budget) -> Optimum:
    """q must be positive. If the gap is positive, the optimum is also that of the LP."""
    path = _Path(lift, level, budget)
    # Bisect on s, first by its exponent. Near the right s, every support's piece reaches it.
    below, above, s = _ZERO, None, fmpq(1)
    while (optimum := (piece := path.piece_at(s)).socp_optimum(s)) is None:
        if piece.gap(s) > 0:
            below = s
        else:
            above = s
        if above is None:
            s = 4 * below * below
        elif not below:
            s = above * above / 4
        elif above > 8 * below:
            s = fmpq(2) ** ((log2(below) + log2(above)) // 2)
        else:
            s = (below + above) / 2
    return optimum
