"""The active-set method for (SQP), in whichever arithmetic a program supplies.

The weights λ give the point x = Σλᵢaᵢ. They stay on affinely independent centers, whose balls have equal slack at x.
A ball with less slack enters, and weight flows to it until its slack equals theirs; a ball whose weight runs out
leaves. The objective falls with each ball that enters, so no support returns and the method ends.

The proof is in proofs/convex.md.
"""

from typing import Protocol, TypeVar

from chebball._numbers.arithmetic.algebraic import Number

Weight = TypeVar("Weight", float, Number)


class Program(Protocol[Weight]):
    def most_violated(self, support: list[int], weights: list[Weight]) -> tuple[int, Weight] | None:
        """A ball whose slack at x is less than that of the support, and by how much."""

    def project(self, support: list[int], ball: int) -> tuple[list[Weight], Weight]:
        """The affine coordinates of the point nearest to a ball's center in the support's hull, and the distance²."""


def minimise(program: Program[Weight], support: list[int], weights: list[Weight]) -> tuple[list[int], list[Weight]]:
    """Start from positive weights that are optimal on their own support."""
    while entering := program.most_violated(support, weights):
        ball, violation = entering
        gained = violation * 0
        while support and violation > 0:
            coordinates, height = program.project(support, ball)
            limits = {k: weights[k] / coordinate for k, coordinate in enumerate(coordinates) if coordinate > 0}
            step = min(limits.values())
            if 2 * step * height >= violation:
                step, violation = violation / (2 * height), violation * 0
            else:
                violation -= 2 * step * height
            gained += step
            staying = [k for k in range(len(support)) if k not in limits or limits[k] > step]
            support, weights = [support[k] for k in staying], [weights[k] - step * coordinates[k] for k in staying]
        support, weights = [*support, ball], weights + [gained]  # noqa: RUF005 (mypy loses the type in a starred list)
    return support, weights
