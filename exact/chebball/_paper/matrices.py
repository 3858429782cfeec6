"""The matrices of (SDP) and (D-SDP) in §3.1, from an optimum of the SOCP.

Each also comes as a sum of squares Σc·vvᵀ with every c ≥ 0, which shows that it is positive semidefinite.
"""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from flint import fmpq

from chebball._balls import Balls, exact
from chebball._convex.relaxations import Optimum
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import Real, real

Matrix: TypeAlias = tuple[tuple[Real, ...], ...]
Squares: TypeAlias = tuple[tuple[Real, tuple[Real, ...]], ...]

_ZERO, _ONE = real(0), real(1)


def _reals(values: Iterable[Surd]) -> tuple[Real, ...]:
    return tuple(map(real, values))


def _axis(index: int, dimension: int, entry: Real, last: Real) -> tuple[Real, ...]:
    return (*(entry if other == index else _ZERO for other in range(dimension)), last)


def primal_matrix(point: Point, gap: Number) -> Matrix:
    """[[Y, x], [xᵀ, 1]] with Y = xxᵀ + (gap/n)·I, whose trace is the SOCP's y."""
    x = point.coordinates()
    column = [*x, Surd.of(1)]
    rows = [[left * right for right in column] for left in column]
    for index in range(len(x)):
        rows[index][index] += gap / len(x)
    return tuple(map(_reals, rows))


def primal_squares(point: Point, gap: Number) -> Squares:
    x = _reals(point.coordinates())
    axes = [(real(gap / len(x)), _axis(index, len(x), _ONE, _ZERO)) for index in range(len(x)) if gap]
    return ((_ONE, (*x, _ONE)), *axes)


def _combined(optimum: Optimum, values: Sequence[Number]) -> Surd:
    """Σλᵢ·valuesᵢ over the support."""
    return sum((weight * value for weight, value in zip(optimum.multipliers.coordinates(), values)), Surd())


def _excess(optimum: Optimum) -> Real:
    """Σλᵢ − 1."""
    return real(_combined(optimum, [fmpq(1)] * len(optimum.support)) - 1)


def dual_matrix(balls: Balls, origin: Vector, optimum: Optimum) -> Matrix:
    """[[(Σλᵢ − 1)·I, a₀ − Σλᵢaᵢ], [·, τ + Σλᵢbᵢ]], where τ is the optimal f₀ and bᵢ = |aᵢ|² − rᵢ²."""
    centers = [exact(balls).centers[ball] for ball in optimum.support]
    constants = [
        dot(center, center) - exact(balls).radii_squared[ball] for ball, center in zip(optimum.support, centers)
    ]
    border = _reals(z - _combined(optimum, axis) for z, axis in zip(origin, zip(*centers)))
    corner = real(optimum.value - dot(origin, origin) + _combined(optimum, constants))
    excess = _excess(optimum)
    return (*(_axis(index, len(origin), excess, entry) for index, entry in enumerate(border)), (*border, corner))


def dual_squares(optimum: Optimum) -> Squares:
    """At an optimum the matrix has (x, 1) in its kernel, so it is (Σλᵢ − 1)·Σⱼ(eⱼ, −xⱼ)(eⱼ, −xⱼ)ᵀ."""
    x, excess = optimum.point.coordinates(), _excess(optimum)
    return tuple((excess, _axis(index, len(x), _ONE, real(-entry))) for index, entry in enumerate(x))
