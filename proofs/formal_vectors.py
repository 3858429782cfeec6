"""Vectors of no particular dimension, for SymPy.

A vector is a combination of named ones, and the dot product of two names is a symbol of its own. So an identity that
holds here holds in every dimension.
"""

from collections.abc import Iterable

from sympy import Add, Expr, Symbol, sympify


class Vector:
    def __init__(self, coefficients: dict[str, Expr]) -> None:
        self.coefficients = coefficients

    def __add__(self, other: "Vector") -> "Vector":
        names = self.coefficients | other.coefficients
        return Vector({name: self.coefficients.get(name, 0) + other.coefficients.get(name, 0) for name in names})

    def __mul__(self, factor: Expr | int) -> "Vector":
        return Vector({name: factor * coefficient for name, coefficient in self.coefficients.items()})

    __rmul__ = __mul__

    def __truediv__(self, divisor: Expr | int) -> "Vector":
        return self * (1 / sympify(divisor))

    def __neg__(self) -> "Vector":
        return self * -1

    def __sub__(self, other: "Vector") -> "Vector":
        return self + -other

    def __matmul__(self, other: "Vector") -> Expr:
        mine, theirs = self.coefficients.items(), other.coefficients.items()
        return Add(*(a * b * Symbol("·".join(sorted((u, v)))) for u, a in mine for v, b in theirs))


ORIGIN = Vector({})


def vectors(names: str) -> list[Vector]:
    return [Vector({name: sympify(1)}) for name in names.split()]


def norm2(vector: Vector) -> Expr:
    return vector @ vector


def combination(weights: Iterable[Expr], points: Iterable[Vector]) -> Vector:
    return sum((point * weight for weight, point in zip(weights, points, strict=True)), ORIGIN)
