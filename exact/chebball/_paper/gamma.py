"""γ of §4.2: the least factor on all radii at which the balls still meet, and its simple upper bound."""

from dataclasses import dataclass

from flint import fmpq

from chebball._balls import Balls, exact
from chebball._budget import Budget
from chebball._convex.flat import Flat
from chebball._convex.lift import Lift, is_nonnegative, position
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import distance_squared, dot, quotient, subtract
from chebball._numbers.arithmetic.rationals import Vector, to_rational
from chebball._numbers.arithmetic.rounding import round_down
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point

MAX_PAIR_WORK = 20_000_000  # p²(n + 2): the checker must compare every pair of centers to confirm d_max
_STEP_DIGITS = 12


@dataclass(frozen=True)
class Gamma:
    """γ², the one point of the balls scaled by γ, and that point's weights on some centers."""

    squared: Surd
    point: Point
    support: tuple[int, ...]
    weights: Point

    def to_json(self) -> dict[str, object]:
        squared = self.squared.simplified().to_json()
        return {"squared": squared, "balls": list(self.support), "values": self.weights.to_json()}


def _on_support(lift: Lift, support: tuple[int, ...]) -> tuple[Vector, Vector, Vector]:
    """Where the slacks of the support are equal: the weights, their center, and each slack's excess over those."""
    flat = Flat(lift, support)
    weights = flat.radical_weights()
    point = flat.point(weights)
    excess = (quotient(slack, -row[-2] * point[-1]) for slack, row in zip(lift.slacks(point), lift.rows))
    return tuple(weights), position(point), tuple(excess)


def _root_on(balls: Balls, lifts: list[Lift], support: tuple[int, ...]) -> Gamma | None:
    """γ, if this is its support. With squared radii t·rᵢ² all is affine in t, and `lifts` are those of t = 0 and 1."""
    (weights_0, x_0, excess_0), (weights_1, x_1, excess_1) = (_on_support(lift, support) for lift in lifts)
    # On this support q(t) = −a·t² + 2b·t − c, and it rises through its smaller root, base + step·√radicand.
    offset, drift = subtract(x_0, exact(balls).centers[support[0]]), subtract(x_1, x_0)
    a, b, c = dot(drift, drift), exact(balls).radii_squared[support[0]] / 2 - dot(offset, drift), dot(offset, offset)
    base, step, radicand = (b / a, -1 / a, b * b - a * c) if a else (c / (2 * b), fmpq(0), fmpq(1))
    if radicand <= 0:
        return None

    def at_root(at_0: Vector, at_1: Vector) -> tuple[list[Number], list[Number]]:
        slopes = subtract(at_1, at_0)
        return [value + base * slope for value, slope in zip(at_0, slopes)], [step * slope for slope in slopes]

    signed = zip(*at_root(weights_0 + excess_0, weights_1 + excess_1))
    if not all(is_nonnegative(u.p * v.q * radicand.q, v.p * u.q, radicand.p * radicand.q) for u, v in signed):
        return None
    point, weights = (Point.along(*at_root(*ends), radicand).reduced() for ends in ((x_0, x_1), (weights_0, weights_1)))
    return Gamma(Surd.sqrt(radicand) * step + base, point, support, weights)


def find_gamma(balls: Balls, sqp: Sqp, budget: Budget) -> Gamma:
    """The intersection must have an interior.

    The value q(t) of (SQP) with squared radii t·rᵢ² is concave and rises, with the slope Σλᵢrᵢ². So Newton's method,
    with its steps rounded down, approaches the root γ² from below, and reaches the support that holds there.
    """

    def scaled(t: Number) -> Lift:
        return Lift.of(exact(balls).coordinates, [t * size for size in exact(balls).radii_squared])

    t, lifts = fmpq(1), [scaled(fmpq(0)), scaled(fmpq(1))]
    while (gamma := _root_on(balls, lifts, sqp.support)) is None:
        slope = dot(sqp.weights, [exact(balls).radii_squared[ball] for ball in sqp.support])
        t = max(fmpq(0), t + round_down(to_rational(-sqp.value / slope), _STEP_DIGITS))
        sqp = solve_sqp(scaled(t), budget)
    return gamma


def gamma_squared_at(balls: Balls, point: Vector) -> Number:
    """The largest |x − aᵢ|²/rᵢ², for positive radii. It is below 1 exactly at interior points."""
    return max(
        distance_squared(center, point) / size for center, size in zip(exact(balls).centers, exact(balls).radii_squared)
    )


@dataclass(frozen=True)
class SimpleGamma:
    """d²/(2r_min²) for two centers. Below 1, they are a farthest pair. Otherwise they show that it does not apply."""

    squared: Number
    pair: tuple[int, int]

    def to_json(self) -> dict[str, object]:
        return {"applies": self.squared < 1, "balls": sorted(set(self.pair))}


def find_simple_gamma(balls: Balls, budget: Budget) -> SimpleGamma | None:
    """None if there are too many pairs, and no pair met on the way is far enough apart to settle the matter."""
    centers, bound = exact(balls).centers, 2 * min(exact(balls).radii_squared)

    def farthest_from(ball: int) -> SimpleGamma:
        others = [other for other in range(len(centers)) if other != ball] or [ball]
        squared, far = max((distance_squared(centers[ball], centers[other]), other) for other in others)
        return SimpleGamma(squared / bound, (ball, far))

    best = farthest_from(farthest_from(0).pair[1])
    if best.squared < 1 and len(centers) ** 2 * (balls.dimension + 2) > MAX_PAIR_WORK:
        return None
    around = None  # balls of radius d about the centers, which must hold every center
    for ball, center in enumerate(centers):
        if best.squared >= 1:
            break
        budget.check()
        around = around or Lift.of(centers, [best.squared * bound] * len(centers))
        if not around.contains(Point.of(center)):
            best, around = farthest_from(ball), None
    return best
