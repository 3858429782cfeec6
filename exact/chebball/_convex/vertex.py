"""A basis of P with its vertex and its edges, under the lexicographic perturbation.

The perturbation adds εᵏ⁺¹ to the slack of ball k. It splits each degenerate vertex into simple ones, so that every
edge has one end.
"""

from collections.abc import Sequence
from functools import cache, cached_property
from typing import TypeAlias

from flint import fmpz

from chebball._convex.lift import Lift, Lifted, crossing, moved
from chebball._numbers.arithmetic.algebraic import Whole
from chebball._numbers.arithmetic.linear import absolute, dot
from chebball._numbers.arithmetic.matrices import matrix
from chebball._numbers.geometry.point import Point

Basis: TypeAlias = tuple[int, ...]
"""n + 1 balls, in increasing order."""

_ZERO: Whole = fmpz(0)


@cache
def _identity(size: int) -> list[list[Whole]]:
    return [[fmpz(int(i == j)) for j in range(size)] for i in range(size)]


def exchanged(basis: Basis, edge: int, entering: int) -> Basis:
    return tuple(sorted((*basis[:edge], entering, *basis[edge + 1 :])))


def _soonest(slacks: Sequence[Whole], rates: Sequence[Whole], falling: list[int]) -> list[int]:
    """Those of the balls, whose rates are negative, with the least slack / −rate."""
    tied: list[int] = []
    least_slack, its_rate = _ZERO + 1, _ZERO
    for ball in falling:
        order = slacks[ball] * its_rate - least_slack * rates[ball]
        if order > _ZERO:
            tied, least_slack, its_rate = [ball], slacks[ball], rates[ball]
        elif not order:
            tied.append(ball)
    return tied


class Vertex:
    """Edge k loosens ball basis[k]. Raises ZeroDivisionError if the centers are affinely dependent."""

    def __init__(self, lift: Lift, basis: Basis) -> None:
        self.lift, self.basis = lift, basis
        size = len(basis)
        # One fraction-free elimination takes [M | c | I] to d·[I | M⁻¹c | M⁻¹].
        reduced, scale, _ = matrix([[*lift.rows[ball], *unit] for ball, unit in zip(basis, _identity(size))]).rref()
        if not reduced[size - 1, size - 1]:
            raise ZeroDivisionError("the centers of this basis are affinely dependent")
        self._reduced = reduced if scale > 0 else -reduced
        self.point: Lifted = [*[-self._reduced[row, size] for row in range(size)], absolute(scale)]
        self._directions: dict[int, Lifted] = {}

    def direction(self, edge: int) -> Lifted:
        if edge not in self._directions:
            size = len(self.basis)
            self._directions[edge] = [*[self._reduced[row, size + 1 + edge] for row in range(size)], _ZERO]
        return self._directions[edge]

    def exit(self, edge: int) -> Point:
        """Where the edge of an inside vertex meets the paraboloid, whether or not it is still in P there."""
        return crossing(self.point, self.direction(edge))

    @cached_property
    def _slacks(self) -> Sequence[Whole]:
        return self.lift.slacks(self.point)

    def _has_room(self, ball: int) -> bool:
        """Whether the perturbed slack of a ball outside the basis is positive.

        That is slack + ε^(ball + 1) − Σ rateₖ · ε^(basis[k] + 1), where rateₖ is its rate of change along edge k.
        """
        row = self.lift.rows[ball]
        if slack := dot(row, self.point):
            return slack > 0
        rates = (dot(row, self.direction(edge)) for edge, member in enumerate(self.basis) if member < ball)
        return next((rate < 0 for rate in rates if rate), True)

    @cached_property
    def is_feasible(self) -> bool:
        """Whether the perturbed vertex lies in the perturbed P."""
        doubtful = [ball for ball, slack in enumerate(self._slacks) if slack <= 0]
        return all(ball in self.basis or self._has_room(ball) for ball in reversed(doubtful))

    def leads(self, edge: int, entering: int) -> bool:
        """Whether the edge reaches the half-space of another ball after a positive perturbed distance."""
        rate = dot(self.lift.rows[entering], self.direction(edge))
        return bool(rate) and self._has_room(entering) == (rate < 0)

    def follow(self, edge: int) -> tuple[Basis, Lifted] | None:
        """The ratio test, from a feasible vertex: the next basis and its vertex, or None along a ray."""
        direction = self.direction(edge)
        slacks, rates = self._slacks, self.lift.slacks(direction)
        tied = _soonest(slacks, rates, [ball for ball, rate in enumerate(rates) if rate < _ZERO])
        if not tied:
            return None
        ball = tied[0] if len(tied) == 1 else self._break_tie(tied, rates)
        return exchanged(self.basis, edge, ball), moved(self.point, direction, slacks[ball], rates[ball])

    def _break_tie(self, tied: list[int], rates: Sequence[Whole]) -> int:
        """The ball with the least perturbed slack / −rate, compared power by power of ε."""
        for edge, member in enumerate(self.basis):
            # A ball's own power of ε adds to its slack alone, so it loses there to any ball that comes later.
            tied = [ball for ball in tied if ball > member] or tied[-1:]
            if len(tied) == 1:
                break
            tied = _soonest(self.lift.slacks([-entry for entry in self.direction(edge)]), rates, tied)
        return tied[-1]


def first_basis(lift: Lift, point: Lifted) -> Basis:
    """A feasible basis at a vertex of P: the tight balls from last to first, each kept if its center is independent."""
    tight = [ball for ball, slack in enumerate(lift.slacks(point)) if not slack][::-1]
    reduced, _, rank = matrix([lift.rows[ball][:-1] for ball in tight]).transpose().rref()
    pivots = [next(column for column in range(len(tight)) if reduced[row, column]) for row in range(rank)]
    return tuple(sorted(tight[column] for column in pivots))
