"""A basis of P with its vertex and its edges, under the lexicographic perturbation.

The perturbation adds εᵏ⁺¹ to the slack of ball k. It splits each degenerate vertex into simple ones, so that every
edge has one end.
"""

from functools import cache, cached_property
from typing import TypeAlias

from flint import fmpq, fmpz, fmpz_mat

from chebball._convex.lift import Lift, Lifted, crossing, moved
from chebball._numbers.linear import dot
from chebball._numbers.point import Point

Basis: TypeAlias = tuple[int, ...]
"""n + 1 balls, in increasing order."""

_ZERO = fmpz(0)


@cache
def _identity(size: int) -> list[list[fmpz]]:
    return [[fmpz(int(i == j)) for j in range(size)] for i in range(size)]


def exchanged(basis: Basis, edge: int, entering: int) -> Basis:
    return tuple(sorted((*basis[:edge], entering, *basis[edge + 1 :])))


class Vertex:
    """Edge k loosens ball basis[k]. Raises ZeroDivisionError if the centers are affinely dependent."""

    def __init__(self, lift: Lift, basis: Basis) -> None:
        self.lift, self.basis = lift, basis
        size = len(basis)
        # One fraction-free elimination takes [M | c | I] to d·[I | M⁻¹c | M⁻¹].
        reduced, scale, _ = fmpz_mat([[*lift.rows[ball], *unit] for ball, unit in zip(basis, _identity(size))]).rref()
        if not reduced[size - 1, size - 1]:
            raise ZeroDivisionError("the centers of this basis are affinely dependent")
        self._reduced = reduced if scale > 0 else -reduced
        self.point: Lifted = [*[-self._reduced[row, size] for row in range(size)], abs(scale)]

    def direction(self, edge: int) -> Lifted:
        size = len(self.basis)
        return [*[self._reduced[row, size + 1 + edge] for row in range(size)], _ZERO]

    def exit(self, edge: int) -> Point:
        """Where the edge of an inside vertex meets the paraboloid, whether or not it is still in P there."""
        return crossing(self.point, self.direction(edge))

    @cached_property
    def _slacks(self) -> list[fmpz]:
        return self.lift.slacks(self.point)

    def _perturbed_slack(self, ball: int) -> dict[int, fmpz]:
        """The scaled coefficient of εᵏ⁺¹ for each k, where the slack itself is zero."""
        row = self.lift.rows[ball]
        terms = {member: -dot(row, self.direction(edge)) for edge, member in enumerate(self.basis)}
        return {ball: self.point[-1], **terms}

    def _has_room(self, ball: int) -> bool:
        """Whether the perturbed slack of a ball outside the basis is positive."""
        if slack := dot(self.lift.rows[ball], self.point):
            return slack > 0
        return next(term > 0 for _, term in sorted(self._perturbed_slack(ball).items()) if term)

    def is_feasible(self) -> bool:
        """Whether the perturbed vertex lies in the perturbed P."""
        doubtful = [ball for ball, slack in enumerate(self._slacks) if slack <= 0]
        return all(ball in self.basis or self._has_room(ball) for ball in doubtful)

    def leads(self, edge: int, entering: int) -> bool:
        """Whether the edge reaches the half-space of another ball after a positive perturbed distance."""
        rate = dot(self.lift.rows[entering], self.direction(edge))
        return bool(rate) and self._has_room(entering) == (rate < 0)

    def follow(self, edge: int) -> tuple[Basis, Lifted] | None:
        """The ratio test, from a feasible vertex: the next basis and its vertex, or None along a ray."""
        direction = self.direction(edge)
        slacks, rates = self._slacks, self.lift.slacks(direction)
        tied: list[int] = []
        least_slack, its_rate = fmpz(1), _ZERO
        for ball, rate in enumerate(rates):
            if rate < 0:
                order = slacks[ball] * its_rate - least_slack * rate
                if order > 0:
                    tied, least_slack, its_rate = [ball], slacks[ball], rate
                elif not order:
                    tied.append(ball)
        if not tied:
            return None
        entering = tied[0] if len(tied) == 1 else self._break_tie(tied, rates)
        return exchanged(self.basis, edge, entering), moved(self.point, direction, least_slack, its_rate)

    def _break_tie(self, tied: list[int], rates: list[fmpz]) -> int:
        """The ball with the least perturbed slack / −rate, compared power by power of ε."""
        for edge, member in enumerate(self.basis):
            # A ball's own power of ε adds to its slack alone, so it loses there to any ball that comes later.
            tied = [ball for ball in tied if ball > member] or tied[-1:]
            if len(tied) == 1:
                break
            direction = self.direction(edge)
            ratios = [fmpq(dot(self.lift.rows[ball], direction), rates[ball]) for ball in tied]
            least = min(ratios)
            tied = [ball for ball, ratio in zip(tied, ratios) if ratio == least]
        return tied[-1]


def first_basis(lift: Lift, point: Lifted) -> Basis:
    """A feasible basis at a vertex of P: the tight balls from last to first, each kept if its center is independent."""
    tight = [ball for ball, slack in enumerate(lift.slacks(point)) if not slack][::-1]
    reduced, _, rank = fmpz_mat([lift.rows[ball][:-1] for ball in tight]).transpose().rref()
    pivots = [next(column for column in range(len(tight)) if reduced[row, column]) for row in range(rank)]
    return tuple(sorted(tight[column] for column in pivots))
