"""Integer polynomials: the power sums of their roots, and telling one real root from the others."""

from collections.abc import Callable, Sequence
from itertools import chain
from operator import mul

from flint import arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly

from chebball._numbers.arithmetic.intervals import ends, precisions

Enclose = Callable[[], arb]
"""Gives an interval around one number, at the working precision."""


def power_sums(monic: fmpz_poly, count: int) -> list[fmpz]:
    """Σ rootᵐ for each m below `count`, by Newton's identities."""
    degree, coefficients = monic.degree(), monic.coeffs()[-2::-1]
    sums: list[fmpz] = []
    for m in range(1, count):
        own = m * coefficients[m - 1] if m <= degree else fmpz(0)
        sums.append(-sum(map(mul, coefficients, reversed(sums)), own))
    return [fmpz(degree), *sums]


def from_power_sums(sums: Sequence[fmpq] | Sequence[fmpz]) -> fmpq_poly:
    """The monic polynomial of degree d whose roots have these sums of their 0th to dth powers."""
    coefficients = [fmpq(1)]
    for m in range(1, len(sums)):
        coefficients.append(-sum(map(mul, reversed(coefficients), sums[1:]), fmpq(0)) / m)
    return fmpq_poly(coefficients[::-1])


def radical(power: fmpq_poly) -> fmpz_poly:
    """The irreducible polynomial of which this is a power, in coprime integers."""
    ((polynomial, _),) = power.numer().factor_squarefree()[1]
    return polynomial


def vanishing_factor(polynomial: fmpz_poly, root: Enclose) -> fmpz_poly:
    """The irreducible factor that has the given root of the polynomial."""
    factors = [factor for factor, _ in polynomial.factor()[1]]
    attempts = precisions()
    while len(factors) > 1:
        with ctx.workprec(next(attempts)):
            value = root()
            factors = [factor for factor in factors if not abs(factor(value)) > 0]
    return factors[0]


def isolate(polynomial: fmpz_poly, root: Enclose) -> tuple[fmpq, fmpq]:
    """Short rationals around a simple root, between which the slope keeps its sign and hardly changes.

    So two such intervals overlap exactly when they hold the same root.
    """
    slope = polynomial.derivative()
    for bits in chain([0], precisions(first=1)):
        with ctx.workprec(128 + 2 * bits):
            value, scale = root(), fmpq(2) ** bits
            if value.is_finite():
                lower, upper = ends(value)
                lower, upper = (lower * scale).floor() / scale, (upper * scale).ceil() / scale
                if slope(arb(lower).union(arb(upper))).rel_accuracy_bits() >= 2:
                    return lower, upper
    raise AssertionError("the precisions have no end")


def overlap(first: tuple[fmpq, fmpq], second: tuple[fmpq, fmpq]) -> bool:
    return first[0] <= second[1] and second[0] <= first[1]


def refine(polynomial: fmpz_poly, interval: arb, bits: int) -> arb:
    """Narrow an isolating interval to so many correct bits, by Newton's method on intervals."""
    slope, precision = polynomial.derivative(), bits + 64
    while (accuracy := interval.rel_accuracy_bits()) < bits:
        with ctx.workprec(precision):
            middle = interval.mid()
            step = middle - polynomial(middle) / slope(interval)
        if step.is_finite() and step.rad() < interval.rad():
            interval = step
        if interval.rel_accuracy_bits() <= accuracy:
            precision *= 2
    return interval
