"""LP(z) and SOCP(z), exactly. Both maximise ℓ(x, y) = y − 2z·x + |z|² over P; the SOCP also asks for y ≥ |x|².

Maximise ℓ − |x − z|²/t over P. Its support is that of (SQP) with every slack at z divided by t. As t grows from 1, the
maximiser moves from z̄ along a path of straight pieces, one for each support. The SOCP's optimum is where the path
meets the paraboloid, and the LP's is where it comes to rest. Each piece is solved in closed form and accepted only if
it meets the optimality conditions, so the search for the right t decides nothing (proofs/convex.md).

The centers are never moved, so that an irrational z enters only the right sides of the systems.
"""

from dataclasses import dataclass

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.flat import Flat
from chebball._convex.lift import Lift, Lifted, is_nonnegative, lifted, position
from chebball._convex.sqp import nearest_in_hull, solve_sqp
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import dot, log2, subtract
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._rules.weights import Multipliers


@dataclass(frozen=True)
class Optimum:
    """An optimal point (x, y = |x|² + gap), its value of ℓ, and positive multipliers on affinely independent centers.

    Where the gap is not zero, all of these are rational and the multipliers sum to 1.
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


@dataclass(frozen=True)
class Ray:
    """A direction (dx, dy) in which P is unbounded and ℓ grows."""

    dx: Vector
    dy: Number


class _Piece:
    """On one support the maximiser is x(t) = rest + t·drift, with weights λ(t) = limit + (at_one − limit)/t."""

    def __init__(self, lift: Lift, origin: Vector, support: tuple[int, ...]) -> None:
        self.lift, self.origin, self.support = lift, origin, support
        flat = Flat(lift, support)
        self.limit, self.at_one = flat.nearest_weights(lifted(origin, fmpq(0))), flat.radical_weights()
        self.drift = subtract(position(flat.point(self.limit)), origin)
        self.radical = position(flat.point(self.at_one))
        rest = subtract(self.radical, self.drift)
        self.speed = dot(self.drift, self.drift)
        self._gap_at_rest = lift.offset(support[0]) + 2 * dot(lift.center(support[0]), rest) - dot(rest, rest)

    def gap(self, t: Number) -> Number:
        """y − |x|² at x(t)."""
        return self._gap_at_rest + t * (2 - t) * self.speed

    def _optimum(self, point: Point, gap: Number, multipliers: Point) -> Optimum | None:
        base, step, radicand, denominator = multipliers.reduced()
        if not all(is_nonnegative(a, b, radicand) for a, b in zip(base, step)):
            return None
        kept = [k for k in range(len(base)) if base[k] or step[k]]
        point = point.reduced()
        positive = Point([base[k] for k in kept], [step[k] for k in kept], radicand, denominator)
        value = point.distance_squared(self.origin) + gap
        return Optimum(point, gap, value, tuple(self.support[k] for k in kept), positive)

    def lp_optimum(self) -> Optimum | None:
        """The end of the path, if this piece is at rest for all larger t."""
        if self.speed:
            return None
        return self._optimum(Point.of(self.radical), self._gap_at_rest, Point.of(self.limit))

    def socp_optimum(self, t: Number) -> Optimum | None:
        """The SOCP's optimum, if it is on this piece. The multipliers there are λ(t) · t/(t − 1)."""
        if not self.speed:
            if self._gap_at_rest > 0:
                return self.lp_optimum()
            if self._gap_at_rest < 0:
                return None
            multipliers = [a + b / (t - 1) for a, b in zip(self.limit, self.at_one)]
            return self._optimum(Point.of(self.radical), fmpq(0), Point.of(multipliers))
        radicand = 1 + self._gap_at_rest / self.speed  # the gap is zero at t = 1 + √radicand
        if radicand <= 0:
            return None
        pole = Point.along(self.radical, self.drift, radicand)
        if not self.lift.contains(pole):
            return None
        return self._optimum(pole, fmpq(0), Point.along(self.limit, self.at_one, 1 / radicand))


class _Path:
    def __init__(self, centers: tuple[Vector, ...], radii_squared: Vector, origin: Vector, budget: Budget) -> None:
        self._lift = Lift.of(centers, radii_squared)
        self._origin, self._budget = origin, budget
        self._support: tuple[int, ...] = ()

    def piece_at(self, t: Number) -> _Piece:
        # The last support is a good start while exact steps are cheap; in many dimensions floats propose a better one.
        proposal = self._support if self._lift.dimension < 8 else ()
        lift = self._lift.with_slacks_times(1 / t, lifted(self._origin, fmpq(0)))
        self._support = solve_sqp(lift, self._budget, proposal=proposal).support
        return _Piece(self._lift, self._origin, self._support)


def solve_lp(centers: tuple[Vector, ...], radii_squared: Vector, origin: Vector, budget: Budget) -> Optimum | Ray:
    """The point of the optimal face that is nearest to z, or a ray when z is outside the hull of the centers."""
    path = _Path(centers, radii_squared, origin, budget)
    nearest = nearest_in_hull([subtract(center, origin) for center in centers], budget)
    if nearest.value:  # every center has (aᵢ − z)·u ≥ |u|² > 0
        return Ray(nearest.center, 2 * (nearest.value + dot(nearest.center, origin)))
    t = fmpq(16)
    while (optimum := path.piece_at(t).lp_optimum()) is None:
        t *= t
    return optimum


def solve_socp(centers: tuple[Vector, ...], radii_squared: Vector, origin: Vector, budget: Budget) -> Optimum:
    """The intersection must have an interior. If the gap is positive, the optimum is also that of the LP."""
    path = _Path(centers, radii_squared, origin, budget)
    # Bisect on t − 1, first by its exponent. Near the right t, every support's piece reaches it.
    below, above, excess = fmpq(0), None, fmpq(1)
    while (optimum := (piece := path.piece_at(1 + excess)).socp_optimum(1 + excess)) is None:
        if piece.gap(1 + excess) > 0:
            below = excess
        else:
            above = excess
        if above is None:
            excess = 4 * below * below
        elif not below:
            excess = above * above / 4
        elif above > 8 * below:
            excess = fmpq(2) ** ((log2(below) + log2(above)) // 2)
        else:
            excess = (below + above) / 2
    return optimum
