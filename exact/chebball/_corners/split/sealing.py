"""Round weights to short integers, and confirm J3 for them by a proved error bound (proofs/split.md)."""

import math

import numpy as np

from chebball._convex.frame import Floats
from chebball._corners.chain.polyhedron import Indices
from chebball._corners.split.pairs import signature
from chebball._rules.split import Pairs

_EXACT = 2.0**53  # doubles hold every integer up to this


def is_dominant(rows: Floats, weights: Floats, scales: tuple[int, int], factor: Floats) -> bool:
    """True only if J3 holds. All are integers below 2⁵³, and weights[i, j] ≥ 0 is that of the pair (i, j)."""
    count, order = rows.shape
    ball, unit = (float(scale) ** 2 for scale in scales)
    products, sizes = rows.T @ (weights @ rows), abs(rows.T) @ (weights @ abs(rows))
    rest = ball * signature(order) - products - products.T - unit * (factor @ factor.T)
    terms = ball + (sizes + sizes.T + unit * (abs(factor) @ abs(factor.T))).sum(axis=1)
    # A term passes through at most 2·count + 2·order + 8 roundings, and the diagonal's error counts three times.
    error = (2 * count + 2 * order + 8) * 2.0**-51 * terms
    return bool((2 * rest.diagonal() - abs(rest).sum(axis=1) > error).all())


def seal(rows: Floats, grid: int, weights: Floats, names: Indices) -> Pairs | None:
    """The leaf for short rows with these `names`, if J − tᵀ·weights·t is clearly definite for t = rows/grid."""
    order, scaled = rows.shape[1], rows / grid
    margin = np.linalg.eigvalsh(signature(order) - scaled.T @ weights @ scaled)[0]
    if not margin > 0:
        return None
    halved = np.triu(weights) - np.diag(weights.diagonal()) / 2
    # The errors of rounding the weights add up like a random walk, so the first grid nearly always does.
    for fineness in (4, 256):
        root = math.ceil((fineness * np.count_nonzero(halved) ** 0.5 / margin) ** 0.5) + 1
        rounded = np.rint(halved * root**2)
        products = scaled.T @ rounded @ scaled / root**2
        rest = signature(order) - products - products.T - np.eye(order) * (margin / 2)
        try:
            factor = np.linalg.cholesky(rest) * (root * grid)
        except np.linalg.LinAlgError:
            continue
        # Rounding L moves a row of LLᵀ by about the unit times |L| times the root of the order.
        unit = max(1, int(margin * root * grid / (fineness * (order * rest.trace()) ** 0.5)))
        factor, scales = np.rint(factor / unit), (root * grid, unit)
        if max(*scales, rounded.max(), abs(factor).max()) < _EXACT and is_dominant(rows, rounded, scales, factor):
            first, second = np.nonzero(rounded)
            entries = (names[first], names[second], rounded[first, second], factor[np.tri(order, dtype=bool)])
            return Pairs(scales, *map(_packed, entries))
    return None


def _packed(integers: Floats | Indices) -> Indices:
    packed: Indices = integers.astype(np.min_scalar_type(-1 - int(abs(integers).max(initial=0))))
    return packed
