"""A real number field ℚ(α) and its elements, which the methods take in place of integers and rationals.

An `Algebraic` has those operations of `fmpz` and `fmpq` that the methods use, so one method serves both kinds of
problem. It computes in `Whole` and `Number`. What differs between the kinds is in `linear.py`, `matrices.py` and
`exact_sqrt`.

The proof is in proofs/roots.md.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import count, islice
from operator import mul
from typing import NamedTuple, TypeAlias, TypeGuard, TypeVar, final, overload

from flint import arb, ctx, fmpq, fmpq_poly, fmpz, fmpz_poly, nmod_poly

from chebball._numbers.arithmetic.interruption import allow_interruption
from chebball._numbers.arithmetic.intervals import ends, precisions
from chebball._numbers.arithmetic.polynomials import from_power_sums, isolate, overlap, power_sums, radical, refine

_Plain = TypeVar("_Plain", bound=int | fmpz | fmpq)
_RATIONALS = (int, fmpz, fmpq)
_PRIMES_TRIED = 16


def primes(first: int = 1009) -> Iterator[int]:
    """From an odd number on, where they seldom divide another by chance."""
    return (p for p in count(first, 2) if fmpz(p).is_prime())


class Name(NamedTuple):
    """An expression that SymPy reads, and the coefficients of the element that it stands for."""

    text: str
    coefficients: tuple[fmpq | int, ...]


class NumberField:
    """ℚ(α), for the one root α in `interval` of a monic irreducible integer polynomial of degree at least two.

    `interval` comes from `isolate`. `names` are the numbers in which closed forms are written.
    """

    def __init__(self, coefficients: Sequence[fmpz], interval: tuple[fmpq, fmpq], names: Sequence[Name] = ()) -> None:
        self.polynomial, self.interval, self.names = fmpz_poly(list(coefficients)), interval, names
        self.subfields: list[tuple[NumberField, Algebraic]] = []
        """Those that it was made from, each with its generator as an element here."""
        self.modulus = fmpq_poly(self.polynomial)
        self.degree = self.polynomial.degree()
        self._hash = hash(tuple(coefficients))
        with ctx.workprec(64 + max(end.height_bits() for end in interval)):
            self._alpha = arb(interval[0]).union(arb(interval[1]))

    def __reduce__(self) -> tuple[object, ...]:
        return NumberField, (self.polynomial.coeffs(), self.interval, self.names)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NumberField):
            return NotImplemented
        return self.polynomial == other.polynomial and overlap(self.interval, other.interval)

    def __hash__(self) -> int:
        return self._hash

    def element(self, coefficients: Iterable[int | fmpz | fmpq]) -> Algebraic:
        """The polynomial in α with these rational coefficients, lowest power first."""
        return Algebraic(self, fmpq_poly(list(coefficients)) % self.modulus)

    def take(self, value: Scalar) -> Algebraic:
        """A rational as an element. An element stays as it is."""
        return value if isinstance(value, Algebraic) else Algebraic(self, fmpq_poly([value]))

    @property
    def alpha(self) -> Algebraic:
        return self.element([0, 1])

    def enclose_alpha(self) -> arb:
        if self._alpha.rel_accuracy_bits() < ctx.prec:
            self._alpha = refine(self.polynomial, self._alpha, 2 * ctx.prec)
        return +self._alpha

    @cached_property
    def traces(self) -> list[fmpz]:
        """Of the powers of α."""
        return power_sums(self.polynomial, self.degree)

    @cached_property
    def residues(self) -> list[tuple[int, int]]:
        """Some primes p, each with a simple root of the polynomial modulo p.

        By Hensel's lemma the field then lies in the p-adic numbers, with α congruent to that root.
        """
        roots = ((p, nmod_poly(self.polynomial, p).roots()) for p in primes())
        return list(islice(((p, int(found[0][0])) for p, found in roots if found and found[0][1] == 1), _PRIMES_TRIED))


@final
class Algebraic:
    """A polynomial in α, of less than the field's degree. Arithmetic takes rationals, and elements of that field."""

    __slots__ = ("field", "polynomial")

    def __init__(self, field: NumberField, polynomial: fmpq_poly) -> None:
        self.field, self.polynomial = field, polynomial

    def __reduce__(self) -> tuple[object, ...]:
        return self.field.element, (self.polynomial.coeffs(),)

    def coefficients(self) -> list[fmpq]:
        """As many as the field's degree."""
        return [self.polynomial[power] for power in range(self.field.degree)]

    def rational(self) -> fmpq | None:
        return self.polynomial[0] if self.polynomial.degree() < 1 else None

    @property
    def p(self) -> Algebraic:
        """The numerator, which has integer coefficients."""
        return Algebraic(self.field, fmpq_poly(self.polynomial.numer()))

    @property
    def q(self) -> fmpz:
        return self.polynomial.denom()

    def height_bits(self) -> int:
        return max(self.polynomial.numer().height_bits(), self.q.bit_length())

    def _operand(self, other: object) -> fmpq_poly | fmpq | fmpz | int | None:
        if isinstance(other, Algebraic):
            if other.field is not self.field and other.field != self.field:
                raise ValueError("these numbers must first be brought into one field")
            return other.polynomial
        return other if isinstance(other, _RATIONALS) else None

    def __add__(self, other: Scalar) -> Algebraic:
        term = self._operand(other)
        return NotImplemented if term is None else Algebraic(self.field, self.polynomial + term)

    __radd__ = __add__

    def __sub__(self, other: Scalar) -> Algebraic:
        term = self._operand(other)
        return NotImplemented if term is None else Algebraic(self.field, self.polynomial - term)

    def __rsub__(self, other: Scalar) -> Algebraic:
        return -self + other

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, -self.polynomial)

    def __mul__(self, other: Scalar) -> Algebraic:
        allow_interruption()
        factor = self._operand(other)
        return (
            NotImplemented if factor is None else Algebraic(self.field, self.polynomial * factor % self.field.modulus)
        )

    __rmul__ = __mul__

    def __lshift__(self, bits: int) -> Algebraic:
        return self * (1 << bits)

    def __truediv__(self, other: Scalar) -> Algebraic:
        return self * (fmpq(1) / other)

    def __rtruediv__(self, other: Scalar) -> Algebraic:
        if not self:
            raise ZeroDivisionError("division by zero")
        return Algebraic(self.field, _inverse(self.field, tuple(self.polynomial.coeffs()))) * other

    def __floordiv__(self, other: Scalar) -> fmpz:
        return (self / other).floor()

    def __rfloordiv__(self, other: Scalar) -> fmpz:
        return (other / self).floor()

    def __pow__(self, exponent: int) -> Algebraic:
        if exponent < 0:
            return (1 / self) ** -exponent
        power = self.field.take(1)
        for digit in f"{exponent:b}":
            power = power * power * (self if digit == "1" else 1)
        return power

    def enclose(self) -> arb:
        """An interval with as many correct bits as the working precision, however much cancels."""
        numerator, wanted = self.polynomial.numer(), ctx.prec
        if numerator.degree() < 1:
            return arb(self.polynomial[0])
        for bits in precisions(first=wanted + 64):
            with ctx.workprec(bits):
                value: arb = numerator(self.field.enclose_alpha())
            if value.rel_accuracy_bits() >= wanted:
                break
        return value / self.q

    def sign(self) -> int:
        if not self:
            return 0
        with ctx.workprec(32):
            return 1 if self.enclose() > 0 else -1

    def log2(self) -> int:
        """The binary logarithm of the absolute value, to within one."""
        with ctx.workprec(32):
            mantissa, exponent = self.enclose().mid().man_exp()
        return int(mantissa.bit_length() + exponent - 1)

    def floor(self) -> fmpz:
        with ctx.workprec(32 + max(self.log2(), 0)):
            highest = ends(self.enclose())[1].floor()
        return highest if self >= highest else highest - 1

    def isqrt(self) -> fmpz:
        return self.floor().isqrt()

    def __float__(self) -> float:
        with ctx.workprec(64):
            return float(self.enclose().mid().fmpq())

    def __abs__(self) -> Algebraic:
        return -self if self.sign() < 0 else self

    def __bool__(self) -> bool:
        return not self.polynomial.is_zero()

    def __lt__(self, other: Scalar) -> bool:
        return (self - other).sign() < 0 if isinstance(other, Scalar) else NotImplemented

    def __le__(self, other: Scalar) -> bool:
        return (self - other).sign() <= 0 if isinstance(other, Scalar) else NotImplemented

    def __gt__(self, other: Scalar) -> bool:
        return (self - other).sign() > 0 if isinstance(other, Scalar) else NotImplemented

    def __ge__(self, other: Scalar) -> bool:
        return (self - other).sign() >= 0 if isinstance(other, Scalar) else NotImplemented

    def __eq__(self, other: object) -> bool:
        """As real numbers, so across fields too."""
        if not isinstance(other, Algebraic):
            return self.rational() == other if isinstance(other, _RATIONALS) else NotImplemented
        if other.field == self.field or self.rational() is not None or other.rational() is not None:
            return self.polynomial == other.polynomial
        minimal = self.minimal_polynomial()
        return minimal == other.minimal_polynomial() and overlap(*(isolate(minimal, x.enclose) for x in (self, other)))

    def __hash__(self) -> int:
        return hash(self.mean())

    def mean(self) -> fmpq:
        """Of the conjugates. It does not depend on the field."""
        return sum(map(mul, self.polynomial.coeffs(), self.field.traces), fmpq(0)) / self.field.degree

    def powers(self, number: int) -> list[Algebraic]:
        """So many, from the 0th."""
        powers = [self.field.take(1)]
        while len(powers) < number:
            powers.append(powers[-1] * self)
        return powers

    def minimal_polynomial(self) -> fmpz_poly:
        degree = self.field.degree
        of_numerator = radical(from_power_sums([power.mean() * degree for power in self.p.powers(degree + 1)]))
        scaled: fmpz_poly = of_numerator(fmpz_poly([0, self.q]))
        return scaled // scaled.content()

    def substituted_in(self, coefficients: Sequence[Scalar]) -> Algebraic:
        """The value here of the polynomial with these coefficients, lowest power first."""
        value = self.field.take(0)
        for coefficient in reversed(coefficients):
            value = value * self + coefficient
        return value

    def __repr__(self) -> str:
        return f"<{self.polynomial}, where {self.field.polynomial} = 0>"


Number: TypeAlias = fmpq | Algebraic
"""A number of a problem: a rational, or an element of the problem's one field."""
Whole: TypeAlias = fmpz | Algebraic
"""A number whose denominator was cleared. Where a comment says integer, a problem in a field has an element."""
Entry: TypeAlias = int | Whole
"""Of a row or a matrix, where Python's integers are kept because converting them takes time."""
Scalar: TypeAlias = Entry | fmpq


@lru_cache(maxsize=64)
def _inverse(field: NumberField, coefficients: tuple[fmpq, ...]) -> fmpq_poly:
    """Cached, since the entries of a vector are divided one by one."""
    return fmpq_poly(list(coefficients)).xgcd(field.modulus)[1]


def field_of(values: Iterable[object]) -> NumberField | None:
    """The field of the first value that has one."""
    for value in values:
        if type(value) is Algebraic:
            return value.field
    return None


def has_no_field(values: Sequence[_Plain | Algebraic]) -> TypeGuard[Sequence[_Plain]]:
    """Whether FLINT's own types can hold the values."""
    return Algebraic not in map(type, values)


def in_their_field(values: Sequence[Scalar]) -> list[Algebraic]:
    """All as elements, where at least one is."""
    field = next(value.field for value in values if type(value) is Algebraic)
    return list(map(field.take, values))


def enclose(value: Scalar) -> arb:
    return value.enclose() if type(value) is Algebraic else arb(value)


@overload
def exact_sqrt(value: Algebraic) -> Algebraic | None: ...
@overload
def exact_sqrt(value: fmpz) -> fmpz | None: ...
def exact_sqrt(value: Whole) -> Whole | None:
    """The nonnegative root of an integer if that is an integer, or of an element if that is in its field. Else None."""
    if type(value) is not Algebraic:
        return value.isqrt() if value.is_square() else None
    numerator = (value * value.q * value.q).polynomial.numer()
    if numerator.degree() < 1 and numerator[0].is_square():
        return value.field.take(fmpq(numerator[0].isqrt(), value.q))
    for prime, root in value.field.residues:
        if pow(int(nmod_poly(numerator, prime)(root)), prime // 2, prime) == prime - 1:  # Euler's criterion
            return None
    return _sqrt_by_factoring(value.field, tuple(value.polynomial.coeffs()))


@lru_cache(maxsize=256)
def _sqrt_by_factoring(field: NumberField, coefficients: tuple[fmpq, ...]) -> Algebraic | None:
    """Trager's method. If y generates the field, it is a square exactly when its polynomial m(t²) in t has factors.

    A factor a(t²) + t·b(t²) then gives √y = ±a(y)/b(y). Some y = value · (α + k)² generates the field.
    """
    for shift in count():
        multiplier = field.alpha + shift
        square = field.element(coefficients) * multiplier * multiplier
        if (minimal := square.minimal_polynomial()).degree() == field.degree:
            break
    factors = minimal(fmpz_poly([0, 0, 1])).factor()[1]
    if len(factors) == 1:
        return None
    terms = factors[0][0].coeffs()
    top, bottom = square.substituted_in(terms[::2]), square.substituted_in(terms[1::2]) * multiplier
    # q·√value is an algebraic integer, and so has integer coefficients once it is multiplied by f′(α).
    scale = field.element(field.polynomial.derivative().coeffs()) * field.element(coefficients).q
    return abs(_whole_quotient(top * scale, bottom) / scale)


def _whole_quotient(top: Algebraic, bottom: Algebraic) -> Algebraic:
    """A quotient that has integer coefficients, prime by prime. They may be far shorter than those of an inverse."""
    field, modulus = top.field, fmpz(1)
    dividend, divisor = top.polynomial.numer() * bottom.q, bottom.polynomial.numer() * top.q
    found = fmpz_poly()
    for prime in primes(2**62 + 1):
        polynomial = nmod_poly(field.polynomial, prime)
        common, inverse, _ = nmod_poly(divisor, prime).xgcd(polynomial)
        if common.degree():
            continue
        residue = nmod_poly(dividend, prime) * inverse % polynomial
        step = (residue - nmod_poly(found, prime)) * pow(int(modulus % prime), -1, prime)
        if not step and (quotient := field.element(found.coeffs())) * bottom == top:
            return quotient
        found += fmpz_poly([(int(digit) + prime // 2) % prime - prime // 2 for digit in step.coeffs()]) * modulus
        modulus *= prime
    raise AssertionError("the primes have no end")
