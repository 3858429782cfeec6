"""Polynomials with integer coefficients, lowest power first. The last coefficient is not 0, so zero is []."""

from itertools import pairwise, zip_longest
from math import gcd

from .._limits import dividing, multiplying
from .integers import bits

Polynomial = list[int]


def trimmed(coefficients: list[int]) -> Polynomial:
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    return coefficients


def plus(first: Polynomial, second: Polynomial) -> Polynomial:
    return trimmed([a + b for a, b in zip_longest(first, second, fillvalue=0)])


def times(first: Polynomial, second: Polynomial) -> Polynomial:
    multiplying(len(first) * len(second), bits([0, *first]), bits([0, *second]))
    product = [0] * (len(first) + len(second))
    for power, factor in enumerate(first):
        for k, coefficient in enumerate(second, power):
            product[k] += factor * coefficient
    return trimmed(product)


def divided(dividend: Polynomial, divisor: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The quotient and the remainder. The quotient must have integer coefficients, as it has for a monic divisor."""
    rest, quotient = list(dividend), list[int]()
    multiplying(len(rest) * len(divisor), bits([0, *rest]), bits(divisor))
    while len(rest) >= len(divisor):
        quotient.insert(0, rest.pop() // divisor[-1])
        for k, coefficient in enumerate(divisor[:-1], len(rest) + 1 - len(divisor)):
            rest[k] -= quotient[0] * coefficient
    return quotient, trimmed(rest)


def euclid(first: Polynomial, second: Polynomial) -> list[tuple[Polynomial, Polynomial]]:
    """Pairs (r, s) with r ≡ s·second modulo first. The last r is a greatest common divisor.

    Each r after the two given is a negative multiple of the remainder of the two before it, as Sturm has them.
    """
    chain: list[tuple[Polynomial, Polynomial]] = [(first, []), (second, [1])]
    while True:
        (dividend, before), (divisor, cofactor) = chain[-2:]
        size = bits([*dividend, *divisor]) * (2 + abs(len(dividend) - len(divisor)))
        dividing(4 * len(first), size, size)
        scale = [-(abs(divisor[-1]) ** max(0, len(dividend) - len(divisor) + 1))]  # keeps the quotient whole
        quotient, rest = divided(times(scale, dividend), divisor)
        if not rest:
            return chain
        cofactor = plus(times(scale, before), times([-q for q in quotient], cofactor))
        common = gcd(*rest, *cofactor)
        chain.append(([r // common for r in rest], [s // common for s in cofactor]))


def value(polynomial: Polynomial, top: int, bottom: int) -> int:
    """The value at top/bottom, times bottom^degree."""
    size = bits((top, bottom))
    multiplying(2 * len(polynomial), size, len(polynomial) * size // 2 + bits(polynomial))
    total, power = 0, 1
    for coefficient in reversed(polynomial):
        total, power = total * top + coefficient * power, power * bottom
    return total


def sign_changes(polynomials: list[Polynomial], top: int, bottom: int) -> int:
    values = filter(None, (value(polynomial, top, bottom) for polynomial in polynomials))
    return sum((a > 0) != (b > 0) for a, b in pairwise(values))
