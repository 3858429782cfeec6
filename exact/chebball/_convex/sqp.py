"""(SQP), exactly: q = min of Σλᵢcᵢ + |Σλᵢaᵢ|² over λ ≥ 0 with Σλᵢκᵢ = 1, which is the max of y − |x|² over P.

The proof is in proofs/convex.md.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.active_set import NoPolyhedron, minimise
from chebball._convex.flat import Flat
from chebball._convex.lift import Lift, Lifted, as_point, gap, lifted, position
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import absolute, dot, log2, quotient
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.geometry.spheres import RationalBall
from chebball._rules.weights import Weights

_ZERO = fmpq(0)


@dataclass(frozen=True, eq=False, repr=False)
class Sqp:
    """Positive weights, in the order of the rows. Unless P is empty, their rows are independent."""

    support: tuple[int, ...]
    weights: Vector
    anchor: Lifted
    """(z̄, |z̄|² + q). For optimal weights it is the point of P that is farthest inside."""

    @cached_property
    def center(self) -> Vector:
        """z̄ = Σλᵢaᵢ."""
        return position(self.anchor)

    @cached_property
    def value(self) -> Number:
        """q."""
        return gap(self.anchor)

    @cached_property
    def ball(self) -> RationalBall:
        """B(z̄, √q), which contains the intersection."""
        return RationalBall(as_point(self.anchor), self.value)

    @property
    def rule(self) -> Weights:
        return Weights(self.support, self.weights)


class _ExactProgram:
    def __init__(self, lift: Lift, budget: Budget | None, tolerance: Number) -> None:
        self._lift, self._budget, self._tolerance = lift, budget, tolerance
        self._latest: tuple[list[int], Flat] | None = None
        self.sign = lift.sign

    def _flat(self, support: list[int]) -> Flat:
        if self._budget is not None:
            self._budget.check(grace=True)
        if self._latest is None or self._latest[0] != support:
            self._latest = support, Flat(self._lift, support)
        return self._latest[1]

    def start(self, support: list[int]) -> tuple[list[int], list[Number]]:
        """Cut a proposed support down to one on which positive weights are optimal."""
        while True:
            support = support or [self._lift.with_sign(1)[0]]
            try:
                weights = self._flat(support).radical_weights()
            except ZeroDivisionError:
                support = support[:-1]
                continue
            if min(weights) > 0:
                return support, weights
            support = [ball for ball, weight in zip(support, weights) if weight > 0]

    def most_violated(self, support: list[int], weights: list[Number]) -> tuple[int, Number] | None:
        self.point = self._flat(support).point(weights)
        if len(support) == len(self._lift):
            return None
        slacks, scale = self._lift.slacks(self.point), self._lift.scale
        violated = [ball for ball, slack in enumerate(slacks) if slack < 0]
        if not violated:
            return None
        ball = max(violated, key=lambda ball: -slacks[ball] // scale(ball))
        violation = quotient(-slacks[ball], scale(ball) * self.point[-1])
        return (ball, violation) if violation > self._tolerance else None

    def project(self, support: list[int], ball: int) -> tuple[list[Number], Number]:
        return self._flat(support).project(ball)


def _floats_pay(lift: Lift) -> bool:
    return lift.is_rational and (min(lift.dimension, len(lift)) >= 5 or len(lift) >= 100)


def _propose_support(lift: Lift, budget: Budget | None) -> list[int]:
    # Small problems never import NumPy, which would take a quarter of their start-up.
    from chebball._convex.float_sqp import propose_weights
    from chebball._convex.frame import Frame

    balls = lift.with_sign(1)
    center = lift.center(balls[0])
    first = lifted(center, _ZERO)
    # The unit of length comes from two slacks at the first center. Floats have room for a poor guess.
    slacks = (quotient(dot(row, first), row[-2] * first[-1]) for row in (lift.rows[balls[0]], lift.rows[balls[-1]]))
    frame = Frame(lift, center, log2(min(filter(None, map(absolute, slacks)), default=_ZERO)) // 2)
    return propose_weights(frame.centers, frame.offsets, budget, frame.signs)[0]


def solve_sqp(
    lift: Lift, budget: Budget | None = None, *, proposal: Sequence[int] = (), tolerance: Number = _ZERO
) -> Sqp:
    """Any `proposal` for the support gives the same center and value.

    With a `tolerance`, violations up to it are left alone, and the answer is itself only a proposal.
    """
    program = _ExactProgram(lift, budget, tolerance)
    if not proposal and _floats_pay(lift):
        proposal = _propose_support(lift, budget)
    try:
        support, weights = minimise(program, *program.start(list(proposal)))
    except NoPolyhedron as found:
        return _contradiction(lift, found.support, found.row)
    return _in_order(dict(zip(support, weights)), program.point)


def _in_order(weights: Mapping[int, Number], anchor: Lifted) -> Sqp:
    rows = tuple(sorted(weights))
    return Sqp(rows, tuple(weights[row] for row in rows), anchor)


def _contradiction(lift: Lift, support: list[int], row: int) -> Sqp:
    """Farkas's weights add up to a negative constant. Enough of them beside any one ball give q = −1."""
    coordinates = Flat(lift, support).project(row)[0]
    farkas: dict[int, Number] = {other: -share for other, share in zip(support, coordinates) if share}
    farkas[row] = fmpq(1)
    ball = next((other for other in farkas if lift.sign(other) == 1), lift.with_sign(1)[0])
    factor = (lift.radius_squared(ball) + 1) / -dot(list(farkas.values()), list(map(lift.offset, farkas)))
    weights = {other: factor * weight for other, weight in farkas.items()}
    weights[ball] = weights.get(ball, _ZERO) + 1
    return _in_order(weights, lifted(lift.center(ball), fmpq(-1)))


def smallest_given_ball(lift: Lift) -> Sqp:
    """Weights that take no search. They are not optimal, but their ball contains Ω."""

    def size(ball: int) -> Number:
        *normal, minus_scale, constant = lift.rows[ball]
        return quotient(dot(normal, normal) - 4 * minus_scale * constant, 4 * minus_scale * minus_scale)

    ball = min(lift.with_sign(1), key=size)
    return Sqp((ball,), (fmpq(1),), lifted(lift.center(ball), size(ball)))


def nearest_in_hull(points: Sequence[Vector], budget: Budget | None = None, proposal: Sequence[int] = ()) -> Sqp:
    """The point of a convex hull that is nearest to the origin: (SQP) for spheres through the origin."""
    return solve_sqp(Lift.of(points, [dot(point, point) for point in points]), budget, proposal=proposal)
