"""Vectors of integers and of rationals, or of the elements of one number field."""

from collections.abc import Sequence
from functools import reduce
from itertools import repeat
from operator import mul
from typing import Any, TypeAlias, TypeVar, overload

from flint import fmpq, fmpq_mat, fmpz

from chebball._numbers.arithmetic.algebraic import Algebraic, exact_sqrt, field_of
from chebball._numbers.arithmetic.matrices import matrix
from chebball._numbers.arithmetic.rationals import Vector

Exact = TypeVar("Exact", fmpz, fmpq)
Integer: TypeAlias = int | fmpz

ONE = fmpz(1)
_SMALL_PRIMES = fmpz.primorial_ui(1000)  # type: ignore[arg-type]


def quotient(numerator: Any, denominator: Any) -> fmpq:
    try:
        return fmpq(numerator, denominator)
    except TypeError:
        return numerator / denominator  # type: ignore[no-any-return]


def quotients(numerators: Sequence[Any], denominator: Any) -> Vector:
    try:
        return tuple(map(fmpq, numerators, repeat(denominator)))
    except TypeError:
        return tuple([quotient(numerator, denominator) for numerator in numerators])


@overload
def dot(left: Sequence[fmpq], right: Sequence[fmpq]) -> fmpq: ...
@overload
def dot(left: Sequence[Integer], right: Sequence[fmpz]) -> fmpz: ...
@overload
def dot(left: Sequence[Integer], right: Sequence[Integer]) -> Integer: ...
def dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
    """The inner product, over the length of the shorter vector."""
    return sum(map(mul, left, right))


def subtract(left: Sequence[Exact], right: Sequence[Exact]) -> tuple[Exact, ...]:
    return tuple(a - b for a, b in zip(left, right))


def distance_squared(left: Vector, right: Vector) -> fmpq:
    difference = subtract(left, right)
    return dot(difference, difference)


def clear_denominators(vector: Sequence[fmpq]) -> tuple[list[fmpz], fmpz]:
    """Integers and the least positive denominator that give the vector."""
    try:
        numerators, denominator = fmpq_mat(1, len(vector), vector).numer_denom()
    except TypeError:
        if (field := field_of(vector)) is None:
            raise
        elements = list(map(field.take, vector))
        denominator = reduce(fmpz.lcm, (element.q for element in elements))
        return [element * denominator for element in elements], denominator
    return numerators.entries(), denominator


def primitive(vector: Sequence[fmpz]) -> list[fmpz]:
    """The shortest integer vector of the same direction. In a number field, only a rational factor is taken out."""
    if field := field_of(vector):
        elements = list(map(field.take, vector))
        content = reduce(fmpq.gcd, (value for element in elements for value in element.coefficients()))
        return [element / content for element in elements] if content else elements
    divisor = fmpz(0)
    for entry in vector:
        if (divisor := divisor.gcd(entry)) == 1:
            break
    return [entry // divisor for entry in vector] if divisor > 1 else list(vector)


def null_vectors(rows: Sequence[Sequence[Integer]]) -> list[list[fmpz]]:
    """A basis of the null space: one vector for each free column, in order, and zero in the other free columns."""
    basis, nullity = matrix(rows).nullspace()
    return [[basis[row, column] for row in range(basis.nrows())] for column in range(nullity)]


def log2(value: fmpq | Algebraic) -> int:
    """The binary logarithm of |value|, to within one."""
    return value.log2() if isinstance(value, Algebraic) else value.p.bit_length() - value.q.bit_length()


def pull_squares(radicand: fmpz | Algebraic, likely_factors: fmpz = ONE) -> tuple[fmpz, fmpz]:
    """Write radicand = outer² · inner, taking out the squares that greatest common divisors find."""
    if isinstance(radicand, Algebraic):
        if (root := exact_sqrt(radicand)) is not None:
            return root, radicand.field.take(1)
        whole = radicand.p * radicand.q
        outer = pull_squares(whole.polynomial.numer().content())[0]
        return radicand.field.take(fmpq(outer, radicand.q)), whole / (outer * outer)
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
