"""Vectors of integers and of rationals, or of the elements of one number field."""

from collections.abc import Sequence
from functools import reduce
from itertools import repeat
from operator import mul
from typing import TypeAlias, TypeVar

from flint import fmpq, fmpq_mat, fmpz

from chebball._numbers.arithmetic.algebraic import (
    Algebraic,
    Entry,
    Number,
    Scalar,
    Whole,
    exact_sqrt,
    has_no_field,
    in_their_field,
)
from chebball._numbers.arithmetic.matrices import matrix
from chebball._numbers.arithmetic.rationals import Vector

Exact = TypeVar("Exact", int, fmpz, fmpq, Whole, Entry, Number)
Integer: TypeAlias = int | fmpz

ONE = fmpz(1)
_SMALL_PRIMES = fmpz.primorial_ui(1000)  # type: ignore[arg-type]


def quotient(numerator: Scalar, denominator: Scalar) -> Number:
    if type(numerator) is Algebraic:
        return numerator / denominator
    return numerator / denominator if type(denominator) is Algebraic else fmpq(numerator, denominator)


def quotients(numerators: Sequence[Entry], denominator: Entry) -> Vector:
    if type(denominator) is not Algebraic and has_no_field(numerators):
        return tuple(map(fmpq, numerators, repeat(denominator)))
    return tuple([quotient(numerator, denominator) for numerator in numerators])


def dot(left: Sequence[Exact | int], right: Sequence[Exact]) -> Exact:
    """The inner product, over the length of the shorter vector. Neither is empty."""
    product: Exact = sum(map(mul, left, right))
    return product


def absolute(value: Exact) -> Exact:
    """`abs`, whose own annotation loses the kind of a number."""
    return value.__abs__()


def subtract(left: Sequence[Exact], right: Sequence[Exact]) -> tuple[Exact, ...]:
    return tuple(a - b for a, b in zip(left, right))


def distance_squared(left: Sequence[Exact], right: Sequence[Exact]) -> Exact:
    difference = subtract(left, right)
    return dot(difference, difference)


def clear_denominators(vector: Sequence[Number]) -> tuple[Sequence[Whole], fmpz]:
    """Integers and the least positive denominator that give the vector."""
    if has_no_field(vector):
        numerators, denominator = fmpq_mat(1, len(vector), vector).numer_denom()
        return numerators.entries(), denominator
    elements = in_their_field(vector)
    denominator = reduce(fmpz.lcm, (element.q for element in elements))
    return [element * denominator for element in elements], denominator


def primitive(vector: Sequence[Whole]) -> Sequence[Whole]:
    """The shortest integer vector of the same direction. In a number field, only a rational factor is taken out."""
    if not has_no_field(vector):
        elements = in_their_field(vector)
        content = reduce(fmpq.gcd, (value for element in elements for value in element.coefficients()))
        return [element / content for element in elements] if content else elements
    divisor = fmpz(0)
    for entry in vector:
        if (divisor := divisor.gcd(entry)) == 1:
            break
    return [entry // divisor for entry in vector] if divisor > 1 else list(vector)


def null_vectors(rows: Sequence[Sequence[Entry]]) -> list[list[Whole]]:
    """A basis of the null space: one vector for each free column, in order, and zero in the other free columns."""
    basis, nullity = matrix(rows).nullspace()
    return [[basis[row, column] for row in range(basis.nrows())] for column in range(nullity)]


def log2(value: Number) -> int:
    """The binary logarithm of |value|, to within one."""
    return value.log2() if isinstance(value, Algebraic) else value.p.bit_length() - value.q.bit_length()


def pull_squares(radicand: Whole, likely_factors: Whole = ONE) -> tuple[Whole, Whole]:
    """Write radicand = outer² · inner, taking out the squares that are found cheaply."""
    if not isinstance(radicand, Algebraic):
        return pull_integer_squares(radicand, ONE if isinstance(likely_factors, Algebraic) else likely_factors)
    if (root := exact_sqrt(radicand)) is not None:
        return root, radicand.field.take(1)
    whole = radicand.p * radicand.q
    outer = pull_integer_squares(whole.polynomial.numer().content())[0]
    return radicand.field.take(fmpq(outer, radicand.q)), whole / (outer * outer)


def pull_integer_squares(radicand: fmpz, likely_factors: fmpz = ONE) -> tuple[fmpz, fmpz]:
    """Those that greatest common divisors find."""
    outer, inner = ONE, radicand
    for start in (likely_factors, _SMALL_PRIMES):
        factors = start
        while not inner.is_square():
            common = inner.gcd(factors)
            repeated = common.gcd(inner // common)
            if repeated == 1 and factors is start:
                break
            outer, inner = outer * repeated, inner // (repeated * repeated)
            factors = start if repeated == 1 else repeated * repeated  # high powers go in few steps
    return (outer * inner.isqrt(), ONE) if inner.is_square() else (outer, inner)
