"""The ratio ((1 − γ)/(√2 + γ))², and rationals around an irrational γ for the report."""

from functools import partial
from math import isqrt

from ..._numbers.intervals import precisions
from ..._numbers.surds import Surd, square_root
from ..._saying.statement import Implicit, squeezed


def rational_root(square: Surd) -> Surd:
    """The square root of a rational."""
    return square_root(square.terms.get(0, 0) * square.denominator) * Surd({0: 1}, square.denominator)


def ratio(gamma: Surd) -> Surd:
    """For a γ that is the root of a rational. It falls as γ grows from 0 to 1."""
    root = (gamma - 1) / (gamma + square_root(2))
    return root * root


def around_root(square: Surd, digits: int) -> tuple[Surd, Surd]:
    """Bounds on γ = √square, for 0 < square < 1, that are close beside both γ and 1 − γ."""
    for precision in precisions():
        near, one = square.enclosure(2 * precision), 1 << precision
        low, high = isqrt(max(near.low, 0)), isqrt(near.high) + 1
        if (high - low) * 10 ** (digits + 3) <= min(low, one - high):
            break
    return Surd({0: low}, one), Surd({0: high}, one)


def gamma_and_ratio(square: Surd, factor: Surd) -> tuple[Surd | Implicit, ...]:
    """γ = √square, its ratio, and that ratio times a positive factor."""
    if not any(square.terms):
        gamma = rational_root(square)
        return gamma, (promised := ratio(gamma)), promised * factor

    def times(scale: Surd, digits: int) -> tuple[Surd, Surd]:
        low, high = around_root(square, digits)
        return ratio(high) * scale, ratio(low) * scale

    return squeezed(partial(around_root, square)), *(squeezed(partial(times, s)) for s in (Surd({0: 1}), factor))
