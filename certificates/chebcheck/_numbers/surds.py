"""Exact sums of rational multiples of square roots. proofs/roots.md has the proofs."""

from __future__ import annotations

from functools import lru_cache
from math import gcd, isqrt
from operator import eq

from .._limits import dividing, multiplying
from .integers import are_plain, bits, bracket, content
from .intervals import Interval, precisions

Roots = tuple[int, ...]


def root_sign(base: int, step: int, radicand: int) -> int:
    """The sign of base + step·√radicand. The map t ↦ t·|t| keeps order and removes the root."""
    difference = base * abs(base) + step * abs(step) * radicand
    return (difference > 0) - (difference < 0)


def is_nonnegative(base: int, step: int, radicand: int) -> bool:
    """Whether base + step·√radicand ≥ 0. The leading bits of long numbers mostly show it."""
    if base >= 0 and step >= 0:
        return True
    if base > 0 and are_plain((base, step, radicand)):
        off_step, off_root = max(0, step.bit_length() - 64), max(0, radicand.bit_length() // 2 - 64)
        if base >> off_step + off_root >= -(step >> off_step) * (isqrt(radicand >> 2 * off_root) + 1):
            return True
    multiplying(3, bits((base, step)), bits((base, step, radicand)))
    return root_sign(base, step, radicand) >= 0


@lru_cache(maxsize=64)
def _products(roots: Roots) -> list[int]:
    """The product of each subset of the radicands, by bit mask."""
    products = [1]
    for radicand in roots:
        products += [product * radicand for product in products]
    return products


def square_root(radicand: int, roots: Roots = ()) -> Surd:
    """√radicand over these roots, with one more if need be. Among ordinary integers, that one is independent."""
    if not radicand:
        return Surd({}, 1, roots)
    size = radicand.bit_length() + sum(root.bit_length() for root in roots)
    dividing(1 << len(roots), size, size // 4)
    for mask, product in enumerate(_products(roots)):
        if not are_plain((radicand, product)):
            if radicand == product:
                return Surd({mask: 1}, 1, roots)
        elif (root := isqrt(radicand * product)) ** 2 == radicand * product:
            return Surd({mask: root}, product, roots)
    return Surd({1 << len(roots): 1}, 1, (*roots, radicand))


class Surd:
    """Σ terms[mask]·√(product of the roots in mask), over a positive denominator. Each radicand is positive.

    While all of these are ordinary integers, no product of roots is a square. Then the square roots are linearly
    independent over ℚ, the number is zero only if it has no terms, and it may be a divisor. In a field, not so.
    """

    def __init__(self, terms: dict[int, int], denominator: int = 1, roots: Roots = ()) -> None:
        self.terms = {mask: term for mask, term in terms.items() if term}
        self.denominator, self.roots = denominator, roots
        self.bits = bits((denominator, *terms.values(), *roots))

    def _align(self, other: Surd | int) -> tuple[Surd, Roots]:
        """`other`, rewritten so that a mask means the same in it as in self, and the roots of both."""
        if not isinstance(other, Surd):
            return Surd({0: other}), self.roots
        if all(map(eq, self.roots, other.roots)):
            return other, max(self.roots, other.roots, key=len)
        total = Surd({}, 1, self.roots)
        for mask, term in other.terms.items():
            piece = Surd({0: term}, other.denominator, total.roots)
            for place, radicand in enumerate(other.roots):
                if mask >> place & 1:
                    piece *= square_root(radicand, piece.roots)
            total += piece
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
        common = content((self.denominator, *self.terms.values()))
        return Surd({mask: term // common for mask, term in self.terms.items()}, self.denominator // common, self.roots)

    def enclosure(self, precision: int) -> Interval:
        low = high = 0
        for mask, term in self.terms.items():
            dividing(2, precision + max(0, term.bit_length() - self.denominator.bit_length()), self.bits)
            if mask == 0:
                least, most = bracket(term << precision)
                low, high = low + least // self.denominator, high + most // self.denominator + 1
                continue
            multiplying(3, self.bits, self.bits)
            least, most = bracket((term * term * _products(self.roots)[mask]) << 2 * precision)
            bottom = self.denominator**2
            dividing(1, max(0, most.bit_length() - bottom.bit_length()), most.bit_length())
            size, width = isqrt(max(least, 0) // bottom), most - least + 1
            floor = size if term > 0 else -size - width
            low, high = low + floor, high + floor + width
        return Interval(low, high, precision)

    def sign(self) -> int:
        if not any(self.terms):
            base = self.terms.get(0, 0)
            return (base > 0) - (base < 0)
        if max(self.terms) == 1:
            multiplying(3, self.bits, self.bits)
            return root_sign(self.terms.get(0, 0), self.terms[1], self.roots[0])
        for precision in precisions():  # ends for independent roots, since the number is then not zero
            near = self.enclosure(precision)
            if near.low > 0 or near.high < 0:
                return near.sign()
            if not are_plain((*self.terms.values(), *self.roots)):
                break
        return self._sign_by_squaring()

    def _sign_by_squaring(self) -> int:
        """The sign of u + v·√r, for the last root that is used, follows from those of u, v and u² − v²r."""
        place = max(self.terms).bit_length() - 1
        last, roots = 1 << place, self.roots[:place]
        u = Surd({mask: term for mask, term in self.terms.items() if mask < last}, 1, roots)
        v = Surd({mask - last: term for mask, term in self.terms.items() if mask >= last}, 1, roots)
        first, second = u.sign(), v.sign()
        if first * second >= 0:
            return first or second
        return first * (u * u - v * v * self.roots[place]).sign()


ZERO, ONE = Surd({}), Surd({0: 1})
