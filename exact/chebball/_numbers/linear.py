"""Vectors of integers and of rationals."""

from collections.abc import Sequence
from operator import mul
from typing import Any, TypeAlias, TypeVar, overload

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat

from chebball._numbers.rationals import Vector

Exact = TypeVar("Exact", fmpz, fmpq)
Integer: TypeAlias = int | fmpz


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
    numerators, denominator = fmpq_mat(1, len(vector), vector).numer_denom()
    return numerators.entries(), denominator


def primitive(vector: Sequence[fmpz]) -> list[fmpz]:
    """The shortest integer vector of the same direction."""
    divisor = fmpz(0)
    for entry in vector:
        if (divisor := divisor.gcd(entry)) == 1:
            break
    return [entry // divisor for entry in vector] if divisor > 1 else list(vector)


def null_vectors(rows: Sequence[Sequence[Integer]]) -> list[list[fmpz]]:
    """A basis of the null space: one vector for each free column, in order, and zero in the other free columns."""
    basis, nullity = fmpz_mat(rows).nullspace()
    return [[basis[row, column] for row in range(basis.nrows())] for column in range(nullity)]


def log2(value: fmpq) -> int:
    """The binary logarithm of |value|, to within one."""
    return value.p.bit_length() - value.q.bit_length()
