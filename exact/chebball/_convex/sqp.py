"""(SQP), exactly: q = min over weights λ of Σλᵢcᵢ + |Σλᵢaᵢ|² = max over x of minᵢ (rᵢ² − |x − aᵢ|²)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from flint import fmpq, fmpq_mat

from chebball._budget import Budget
from chebball._convex.active_set import minimise
from chebball._convex.flat import Flat
from chebball._convex.float_sqp import propose_weights
from chebball._convex.frame import Frame
from chebball._convex.lift import Lift, Lifted, lifted
from chebball._numbers.linear import distance_squared, dot, log2
from chebball._numbers.rationals import Vector, to_json

_ZERO = fmpq(0)


@dataclass(frozen=True)
class Sqp:
    """Positive weights on affinely independent centers, in the order of the balls; z̄ = Σλᵢaᵢ; and q."""

    support: tuple[int, ...]
    weights: Vector
    center: Vector
    value: fmpq

    @property
    def anchor(self) -> Lifted:
        """The point of P over z̄ that is farthest inside."""
        return lifted(self.center, self.value)

    def weights_json(self) -> dict[str, object]:
        return {"balls": list(self.support), "values": list(map(to_json, self.weights))}


class _ExactProgram:
    def __init__(self, lift: Lift, budget: Budget | None, tolerance: fmpq) -> None:
        self._lift, self._budget, self._tolerance = lift, budget, tolerance
        self._center = cache(lift.center)

    def _flat(self, support: list[int]) -> Flat:
        if self._budget is not None:
            self._budget.check(grace=True)
        return Flat([self._center(ball) for ball in support])

    def _slack(self, ball: int, x: Vector) -> fmpq:
        """rᵢ² − |x − aᵢ|²."""
        point, row = lifted(x, _ZERO), self._lift.rows[ball]
        return fmpq(dot(row, point), -row[-2] * point[-1])

    def evaluate(self, support: list[int], weights: list[fmpq]) -> tuple[Vector, fmpq]:
        x = tuple((fmpq_mat([weights]) * fmpq_mat([self._center(ball) for ball in support])).entries())
        return x, self._slack(support[0], x)

    def start(self, support: list[int]) -> tuple[list[int], list[fmpq]]:
        """Cut a proposed support down to one on which positive weights are optimal."""
        while True:
            try:
                weights, _ = self._flat(support).radical_point([self._lift.offset(ball) for ball in support])
            except ZeroDivisionError:
                support = support[:-1]
                continue
            if min(weights) > 0:
                return support, weights
            support = [ball for ball, weight in zip(support, weights) if weight > 0]

    def most_violated(self, support: list[int], weights: list[fmpq]) -> tuple[int, fmpq] | None:
        x, value = self.latest = self.evaluate(support, weights)
        point = lifted(x, value)
        slacks, rows = self._lift.slacks(point), self._lift.rows
        violated = [ball for ball, slack in enumerate(slacks) if slack < 0]
        if not violated:
            return None
        ball = max(violated, key=lambda ball: slacks[ball] // rows[ball][-2])
        violation = fmpq(slacks[ball], rows[ball][-2] * point[-1])
        return (ball, violation) if violation > self._tolerance else None

    def project(self, support: list[int], ball: int) -> tuple[list[fmpq], fmpq]:
        coordinates, nearest = self._flat(support).nearest(self._center(ball))
        return coordinates, distance_squared(nearest, self._center(ball))


def _floats_pay(lift: Lift) -> bool:
    return min(lift.dimension, len(lift)) >= 5 or len(lift) >= 100


def _propose_support(lift: Lift, budget: Budget | None) -> list[int]:
    first = lift.center(0)
    spread = distance_squared(first, lift.center(len(lift) - 1)) + abs(lift.offset(0) + dot(first, first))
    try:
        frame = Frame(lift, lifted(first, _ZERO), log2(spread) // 2)
    except OverflowError:
        return [0]
    return propose_weights(frame.centers, frame.offsets, budget)[0]


def solve_sqp(
    lift: Lift, budget: Budget | None = None, *, proposal: Sequence[int] = (), tolerance: fmpq = _ZERO
) -> Sqp:
    """Any `proposal` for the support gives the same center and value.

    With a `tolerance`, violations up to it are left alone, and the answer is itself only a proposal.
    """
    program = _ExactProgram(lift, budget, tolerance)
    if not proposal:
        proposal = _propose_support(lift, budget) if _floats_pay(lift) else [0]
    support, weights = minimise(program, *program.start(list(proposal)))
    ordered = sorted(zip(support, weights))
    return Sqp(tuple(ball for ball, _ in ordered), tuple(weight for _, weight in ordered), *program.latest)


def nearest_in_hull(points: Sequence[Vector], budget: Budget | None = None) -> Sqp:
    """The point of a convex hull that is nearest to the origin: (SQP) for spheres through the origin."""
    return solve_sqp(Lift.of(points, [dot(point, point) for point in points]), budget)
