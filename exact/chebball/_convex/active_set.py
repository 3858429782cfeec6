"""The active-set method for (SQP), in whichever arithmetic a program supplies.

The weights λ, with Σλᵢκᵢ = 1, give the point x = Σλᵢaᵢ. They stay on independent rows that are all tight over x, at one
y. A row with a negative slack there enters, and weight flows to it until it is tight too; a row whose weight runs out
leaves. The objective falls with each row that enters, so no support returns and the method ends.

The proof is in proofs/convex.md.
"""

from typing import Protocol, TypeVar

from chebball._numbers.arithmetic.algebraic import Number

Weight = TypeVar("Weight", float, Number)


class NoPolyhedron(Exception):
    """P is empty, because a `row` and a nonnegative combination of the `support` contradict each other."""

    def __init__(self, support: list[int], row: int) -> None:
        self.support, self.row = support, row


class Program(Protocol[Weight]):
    def sign(self, row: int) -> int:
        """κ."""

    def most_violated(self, support: list[int], weights: list[Weight]) -> tuple[int, Weight] | None:
        """A row whose slack is negative where the support is tight, and by how much."""

    def project(self, support: list[int], row: int) -> tuple[list[Weight], Weight]:
        """The combination of the support that has a row's κ and is nearest to its a, and the squared distance."""


def minimise(program: Program[Weight], support: list[int], weights: list[Weight]) -> tuple[list[int], list[Weight]]:
    """Start from positive weights that are optimal on their own support."""
    while entering := program.most_violated(support, weights):
        row, violation = entering
        gained = zero = violation * 0
        # Half-spaces alone leave y free, so a ball that has taken all the other weight is tight at once.
        while violation > 0 and any(map(program.sign, support)):
            coordinates, height = program.project(support, row)
            limits = {k: weights[k] / coordinate for k, coordinate in enumerate(coordinates) if coordinate > 0}
            if limits and 2 * min(limits.values()) * height < violation:
                step = min(limits.values())
                violation -= 2 * step * height
            elif height > 0:
                step, violation = violation / (2 * height), zero
            else:
                raise NoPolyhedron(support, row)
            gained += step
            staying = [k for k in range(len(support)) if k not in limits or limits[k] > step]
            support, weights = [support[k] for k in staying], [weights[k] - step * coordinates[k] for k in staying]
        support, weights = [*support, row], weights + [gained]  # noqa: RUF005 (mypy loses the type in a starred list)
    return support, weights
