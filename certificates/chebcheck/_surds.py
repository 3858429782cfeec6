"""Exact sums of rational multiples of square roots."""

from __future__ import annotations

from functools import lru_cache
from math import gcd, isqrt

from ._intervals import Interval
from ._limits import dividing, multiplying

Roots = tuple[int, ...]


def root_sign(base: int, step: int, radicand: int) -> int:
    """The sign of base + step·√radicand. The map t ↦ t·|t| keeps order and removes the root."""
    difference = base * abs(base) + step * abs(step) * radicand
    return (difference > 0) - (difference < 0)


@lru_cache(maxsize=64)
def _products(roots: Roots) -> list[int]:
    """The product of each subset of the radicands, by bit mask."""
    products = [1]
    for radicand in roots:
        products += [product * radicand for product in products]
    return products


def square_root(radicand: int, roots: Roots = ()) -> Surd:
    """√radicand over these roots, with one more only if it is independent of them."""
    bits = radicand.bit_length() + sum(map(int.bit_length, roots))
    dividing(1 << len(roots), bits, bits // 4)
    for mask, product in enumerate(_products(roots)):
        root = isqrt(radicand * product)
        if root * root == radicand * product:
            return Surd({mask: root}, product, roots)
    return Surd({1 << len(roots): 1}, 1, (*roots, radicand))


class Surd:
    """Σ terms[mask]·√(product of the roots in mask), over a positive denominator.

    No product of roots is a square. So these square roots are linearly independent over ℚ, and the number is zero
    only if it has no terms.
    """

    def __init__(self, terms: dict[int, int], denominator: int = 1, roots: Roots = ()) -> None:
        self.terms = {mask: term for mask, term in terms.items() if term}
        self.denominator, self.roots = denominator, roots
        self.bits = max(map(int.bit_length, (denominator, *terms.values(), *roots)))

    def _align(self, other: Surd | int) -> tuple[Surd, Roots]:
        """`other`, rewritten so that a mask means the same in it as in self, and the roots of both."""
        if isinstance(other, int):
            return Surd({0: other}), self.roots
        if all(map(int.__eq__, self.roots, other.roots)):
            return other, max(self.roots, other.roots, key=len)
        total = Surd({}, 1, self.roots)
        for mask, term in other.terms.items():
            total += square_root(_products(other.roots)[mask], total.roots) * Surd({0: term}, other.denominator)
        return total, total.roots

    def __add__(self, other: Surd | int) -> Surd:
        other, roots = self._align(other)
        if self.denominator != other.denominator:
            dividing(2, self.denominator.bit_length(), other.denominator.bit_length())
        common = gcd(self.denominator, other.denominator)
        mine, theirs = other.denominator // common, self.denominator // common
        multiplying(20 + len(self.terms) + len(other.terms), max(self.bits, other.bits), (mine | theirs).bit_length())
        terms = {mask: term * mine for mask, term in self.terms.items()}
        for mask, term in other.terms.items():
            terms[mask] = terms.get(mask, 0) + term * theirs
        return Surd(terms, self.denominator * mine, roots)

    __radd__ = __add__

    def __sub__(self, other: Surd | int) -> Surd:
        return self + other * -1

    def __mul__(self, other: Surd | int) -> Surd:
        other, roots = self._align(other)
        multiplying(1 + 2 * len(self.terms) * len(other.terms), self.bits, other.bits)
        products, terms = _products(roots), dict[int, int]()
        for mask, term in self.terms.items():
            for other_mask, other_term in other.terms.items():
                unpaired = mask ^ other_mask
                terms[unpaired] = terms.get(unpaired, 0) + term * products[mask & other_mask] * other_term
        return Surd(terms, self.denominator * other.denominator, roots)

    def __truediv__(self, other: Surd) -> Surd:
        quotient = self
        for place in range(len(other.roots)):  # multiplying by a conjugate clears one root from the divisor
            flipped = {mask: -term if mask >> place & 1 else term for mask, term in other.terms.items()}
            conjugate = Surd(flipped, 1, other.roots)
            quotient, other = quotient * conjugate, other * conjugate
        return (quotient * Surd({0: other.denominator * other.sign()}, abs(other.terms[0]))).reduced()

    def reduced(self) -> Surd:
        dividing(2 + len(self.terms), self.bits, self.denominator.bit_length())
        common = gcd(self.denominator, *self.terms.values())
        return Surd({mask: term // common for mask, term in self.terms.items()}, self.denominator // common, self.roots)

    def enclosure(self, precision: int) -> Interval:
        low = high = 0
        for mask, term in self.terms.items():
            multiplying(3, self.bits, self.bits)
            top, bottom = (term * term * _products(self.roots)[mask]) << 2 * precision, self.denominator**2
            dividing(1, max(0, top.bit_length() - bottom.bit_length()), top.bit_length())
            size = isqrt(top // bottom)
            floor = size if term > 0 else -size - 1
            low, high = low + floor, high + floor + 1
        return Interval(low, high, precision)

    def sign(self) -> int:
        if max(self.terms, default=0) <= 1:
            multiplying(3, self.bits, self.bits)
            return root_sign(self.terms.get(0, 0), self.terms.get(1, 0), self.roots[0] if self.roots else 0)
        precision = 64
        while (near := self.enclosure(precision)).low <= 0 <= near.high:  # ends, since the number is not zero
            precision *= 2
        return near.sign()
