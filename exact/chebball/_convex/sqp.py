"""(SQP), exactly: q = min over weights λ of Σλᵢcᵢ + |Σλᵢaᵢ|² = max over x of minᵢ (rᵢ² − |x − aᵢ|²).

The proof is in proofs/convex.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from flint import fmpq

from chebball._budget import Budget
from chebball._convex.active_set import minimise
from chebball._convex.flat import Flat
from chebball._convex.lift import Lift, Lifted, as_point, gap, lifted, position
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import absolute, dot, log2, quotient
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.geometry.spheres import RationalBall
from chebball._rules.weights import Weights

_ZERO = fmpq(0)


@dataclass(frozen=True)
class Sqp:
    """Positive weights on affinely independent centers, in the order of the balls."""

    support: tuple[int, ...]
    weights: Vector
    anchor: Lifted
    """The point of P that is farthest inside."""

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

    def _flat(self, support: list[int]) -> Flat:
        if self._budget is not None:
            self._budget.check(grace=True)
        if self._latest is None or self._latest[0] != support:
            self._latest = support, Flat(self._lift, support)
        return self._latest[1]

    def start(self, support: list[int]) -> tuple[list[int], list[Number]]:
        """Cut a proposed support down to one on which positive weights are optimal."""
        while True:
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
        slacks, rows = self._lift.slacks(self.point), self._lift.rows
        violated = [ball for ball, slack in enumerate(slacks) if slack < 0]
        if not violated:
            return None
        ball = max(violated, key=lambda ball: slacks[ball] // rows[ball][-2])
        violation = quotient(slacks[ball], rows[ball][-2] * self.point[-1])
        return (ball, violation) if violation > self._tolerance else None

    def project(self, support: list[int], ball: int) -> tuple[list[Number], Number]:
        return self._flat(support).project(ball)


def _floats_pay(lift: Lift) -> bool:
    return lift.is_rational and (min(lift.dimension, len(lift)) >= 5 or len(lift) >= 100)


def _propose_support(lift: Lift, budget: Budget | None) -> list[int]:
    # Small problems never import NumPy, which would take a quarter of their start-up.
    from chebball._convex.float_sqp import propose_weights
    from chebball._convex.frame import Frame

    first = lifted(center := lift.center(0), _ZERO)
    # The unit of length comes from two slacks at the first center. Floats have room for a poor guess.
    slacks = (quotient(dot(row, first), row[-2] * first[-1]) for row in (lift.rows[0], lift.rows[-1]))
    frame = Frame(lift, center, log2(min(filter(None, map(absolute, slacks)), default=_ZERO)) // 2)
    return propose_weights(frame.centers, frame.offsets, budget)[0]


def solve_sqp(
    lift: Lift, budget: Budget | None = None, *, proposal: Sequence[int] = (), tolerance: Number = _ZERO
) -> Sqp:
    """Any `proposal` for the support gives the same center and value.

    With a `tolerance`, violations up to it are left alone, and the answer is itself only a proposal.
    """
    program = _ExactProgram(lift, budget, tolerance)
    if not proposal:
        proposal = _propose_support(lift, budget) if _floats_pay(lift) else [0]
    support, weights = minimise(program, *program.start(list(proposal)))
    ordered = sorted(zip(support, weights))
    return Sqp(tuple(ball for ball, _ in ordered), tuple(weight for _, weight in ordered), program.point)


def nearest_in_hull(points: Sequence[Vector], budget: Budget | None = None, proposal: Sequence[int] = ()) -> Sqp:
    """The point of a convex hull that is nearest to the origin: (SQP) for spheres through the origin."""
    return solve_sqp(Lift.of(points, [dot(point, point) for point in points]), budget, proposal=proposal)
