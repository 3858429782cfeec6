"""Seek the weights of a leaf of pairs in floats.

A row t stands for t·(1, ξ) ≥ 0, and the ball is |ξ| ≤ 1. Wanted is a symmetric N ≥ 0 for which J − tᵀNt is positive
definite, where J = diag(1, −1, …, −1). The dual program looks for moments X ⪰ 0 of (1, ξ) with tXtᵀ ≥ 0 and J·X < 0.
"""

from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from chebball._convex.frame import Floats, FloatsFail

# These four were tuned on ranging problems.
_PENALTY = 15.0  # on the constraints, relative to the objective
_SHARE = 0.25  # of the constraint X ⪰ 0, relative to the products. Much less makes the steps in one basis unstable.
_LEAST_STEPS = 30
_MOST_STEPS = 250

_RELAXATION = 1.6  # the method converges for any value below 2
_STEPS_PER_BASIS = 5
_STEPS_PER_TEST = 10
_LEAST_MARGIN = 2.0**-20  # clear of the rounding in single precision
_MOST_NEWTON_STEPS = 100
_LEAST_LOOSENING = 2.0**-16  # which gives a flat cell a center too


class Attempt(NamedTuple):
    is_definite: bool
    weights: Floats
    moments: Floats
    steps: int


def signature(order: int) -> Floats:
    """J."""
    return np.diag(np.append(1.0, -np.ones(order - 1)))


def analytic_center(rows: Floats, point: Floats) -> tuple[Floats, Floats]:
    """A point deep in a cell, by Newton's method, and its slacks. The rows are loosened, more in an empty cell."""
    heights, normals = rows[:, 0], rows[:, 1:]
    slacks = heights + normals @ point
    loosening = _LEAST_LOOSENING + max(0, -1.5 * slacks.min())
    for _ in range(_MOST_NEWTON_STEPS):
        scaled = normals / (slacks + loosening)[:, None]
        gradient = scaled.sum(axis=0)
        step = np.linalg.solve(scaled.T @ scaled, gradient)
        decrement = abs(gradient @ step) ** 0.5
        # Of the steps that keep every slack above a third of its value, this is the longest up to Newton's own.
        point = point + step / max(1, -1.5 * (scaled @ step).min())
        slacks = heights + normals @ point
        if decrement < 0.7:
            # At the center, the weights 1/(slack + loosening) sum the rows to a constant. Below 0, the cell is empty.
            if loosening == _LEAST_LOOSENING or (slacks / (slacks + loosening)).sum() < -len(rows):
                break
            loosening = max(_LEAST_LOOSENING, loosening - 0.8 * (slacks + loosening).min())
    if not (slacks + loosening > 0).all():
        raise FloatsFail
    return point, slacks + loosening


def seek(rows: Floats, weights: Floats, moments: Floats | None, check: Callable[[], None]) -> Attempt:
    """ADMM on the dual program, from earlier weights and moments. Each row should be 1 at the analytic center.

    The coordinates are changed so that the rows Q have orthonormal columns, which makes the step for X explicit. The
    state is `small`, for X ⪰ 0, and `large`, for QXQᵀ ≥ 0. The negative part of `large` is N.
    """
    order = rows.shape[1]
    gram = rows.T @ rows
    forth = np.linalg.cholesky(gram + np.diag(np.diag(gram)) * 2.0**-48)
    back = np.linalg.inv(forth).T
    rows, cost = rows @ back, back.T @ signature(order) @ back
    size = _PENALTY * np.linalg.norm(cost) / order**0.5
    cost, weights = cost / size, weights / size
    moments = np.eye(order) if moments is None else forth.T @ moments @ forth
    moments = moments / moments.trace()
    rest = cost - rows.T @ weights @ rows
    values, vectors = np.linalg.eigh(rest - np.eye(order) * (rest * moments).sum())
    small = moments - (vectors * np.maximum(values, 0)) @ vectors.T / _SHARE
    large = rows @ moments @ rows.T - weights

    rows, cost, small, large = map(_single, (rows, cost, small, large))
    lower, upper, steps = -np.inf, 0.0, 0
    while True:
        values, vectors = np.linalg.eigh(small)
        rows, cost, back = rows @ vectors, vectors.T @ cost @ vectors, back @ vectors
        if steps and steps % _STEPS_PER_TEST == 0:
            check()
            lower = np.linalg.eigvalsh(cost + rows.T @ np.minimum(large, 0) @ rows)[0]
            # The two bounds meet at the optimum. Where they are close and negative, no weights exist.
            if lower > _LEAST_MARGIN or steps >= _MOST_STEPS or (steps >= _LEAST_STEPS and 2 * upper < lower < 0):
                break
        small, upper = _steps(rows, cost, values, large)
        steps += _STEPS_PER_BASIS
    moments = (back * np.maximum(values, 0)) @ back.T
    return Attempt(lower > _LEAST_MARGIN, np.maximum(-large - large.T, 0).astype(float) * (size / 2), moments, steps)


def _single(matrix: Floats) -> Floats:
    """In single precision, which halves the cost of a step."""
    return cast(Floats, matrix.astype(np.float32))


def _steps(rows: Floats, cost: Floats, values: Floats, large: Floats) -> tuple[Floats, float]:
    """A few steps from a diagonal `small`. They change `large` in place, and give `small` and the objective.

    Near a diagonal matrix, its absolute value is to first order an entrywise product (Daleckii and Krein). That saves
    most of the eigendecompositions, which cost more than all else in a step.
    """
    order, small, columns = len(values), np.diag(values), np.ascontiguousarray(rows.T)
    signs = (values[:, None] + values) / (abs(values)[:, None] + abs(values) + 1e-30)
    pull, keep = _SHARE * signs, 1 - _RELAXATION / 2 * (1 + signs)
    scratch = np.empty_like(large)
    for _ in range(_STEPS_PER_BASIS):
        np.abs(large, out=scratch)
        moments = pull * small + columns @ scratch @ rows - cost
        moments.ravel()[:: order + 1] += (1 + _SHARE - moments.trace()) / order  # X has the trace 1
        moments *= _RELAXATION / (1 + _SHARE)
        small = keep * small + moments
        scratch += large
        scratch *= _RELAXATION / 2
        large -= scratch
        large += np.matmul(rows @ moments, columns, out=scratch)
    return small, float((cost * moments).sum()) / _RELAXATION
