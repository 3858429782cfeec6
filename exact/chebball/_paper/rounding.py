"""The rounding of §3.3, from an optimum of the LP in case (c) to a rational point of the intersection.

The proof is in proofs/paper.md.
"""

from dataclasses import dataclass

from flint import arb, ctx, fmpq

from chebball._balls import Balls, exact
from chebball._budget import Budget
from chebball._convex.lift import Lift
from chebball._convex.relaxations import Optimum
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.intervals import precisions
from chebball._numbers.arithmetic.linear import clear_denominators, distance_squared, dot, subtract
from chebball._numbers.arithmetic.rationals import Rationals, Vector, rationals, to_json, to_rational
from chebball._numbers.arithmetic.rounding import TEN, last_place, on_grid
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import Real, bounds, sqrt
from chebball._paper.gamma import Gamma, gamma_squared_at
from chebball._paper.ratio import approximation_ratio

_FIRST_DIGITS = 8


@dataclass(frozen=True)
class Rounded:
    """A point of Ω. With `about` as the origin, its f₀ is `gain`, and the LP's value is `possible`."""

    about: Vector
    gamma_squared: Number
    point: Vector
    gain: Number
    possible: Number

    @property
    def gamma(self) -> Real:
        return sqrt(self.gamma_squared)

    def to_json(self) -> dict[str, object]:
        about, point = list(map(to_json, self.about)), list(map(to_json, self.point))
        return {"about": about, "gamma_squared": to_json(self.gamma_squared), "point": point}


def _approximately(point: Point, bits: int) -> Rationals:
    return tuple(bounds(coordinate, bits)[0] for coordinate in point.coordinates())


def deep_point(balls: Balls, gamma: Gamma) -> Vector:
    """Decimals near the point of γ, at which 1 − γ² is within a millionth of its best."""
    size = bounds(sqrt(min(exact(balls).radii_squared)), 8)[0]
    for digits in precisions(first=_FIRST_DIGITS):
        point = tuple(on_grid(x, last_place(size, digits)) for x in _approximately(gamma.point, 8 * digits))
        if (1 - gamma.squared) * (1 - TEN**-6) <= 1 - gamma_squared_at(balls, point):
            break
    return point


def _heading(lp: Optimum, origin: Vector, about: Vector) -> Point:
    """The paper's x̄, with t along the first axis.

    Its points x* + βt and x* − t/β are where that axis through x* meets the sphere on which f₀ is the LP's value.
    The nearer one lies in every ball scaled by √2. It is reflected if it points towards z.
    """
    x, _ = lp.point.parts()
    height = x[0] - origin[0]
    axis = [fmpq(1 if height >= 0 else -1), *[fmpq(0)] * (len(x) - 1)]
    heading = Point.along(subtract((origin[0], *x[1:]), about), axis, height * height + lp.gap)
    if heading.dot(clear_denominators(subtract(origin, about))[0]) <= 0:
        return heading
    return heading._replace(base=[-entry for entry in heading.base]).conjugate()


def _longest_step(balls: Balls, about: Vector, heading: Rationals, bits: int) -> fmpq:
    """About the paper's τ̄: the largest τ ≤ 1 that keeps about + τ·heading in every ball."""
    step, speed = fmpq(1), dot(heading, heading)
    with ctx.workprec(bits):
        for center, size in zip(exact(balls).centers, exact(balls).radii_squared):
            offset = rationals(subtract(center, about))
            along, slack = dot(offset, heading), to_rational(size) - dot(offset, offset)
            root = arb(along * along + speed * slack).sqrt().mid().fmpq()
            step = min(step, (along + root) / speed if along >= 0 else slack / (root - along))
    return step


def round_lp(balls: Balls, lift: Lift, origin: Vector, lp: Optimum, about: Vector, budget: Budget) -> Rounded:
    """`about` must be an interior point.

    The paper's point τ̄x̄ is irrational, and beats the ratio strictly. So decimals just short of it, if they are long
    enough, are feasible and meet the ratio too. Both facts are tested exactly.
    """
    start, gamma_squared = distance_squared(about, origin), gamma_squared_at(balls, about)
    possible, exact_heading = lp.value.rational_part - start, _heading(lp, origin, about)
    promised = approximation_ratio(sqrt(gamma_squared), factor=possible)
    for digits in precisions(first=_FIRST_DIGITS):
        budget.check()
        heading = _approximately(exact_heading, 8 * digits)
        step = _longest_step(balls, about, heading, 8 * digits)
        unit = last_place(step * max(map(abs, heading)), 2 * digits)
        for share in (step, step * (1 - TEN**-digits)):
            point = tuple(on_grid(x + share * entry, unit) for x, entry in zip(about, heading))
            gain = distance_squared(point, origin) - start
            if lift.contains(Point.of(point)) and promised <= gain:
                return Rounded(about, gamma_squared, point, gain, possible)
    raise AssertionError("the precisions have no end")
