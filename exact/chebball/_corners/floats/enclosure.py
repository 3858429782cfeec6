"""Arrays of doubles with proved error bounds.

The bounds assume only IEEE 754 arithmetic, in any order of summation and with or without fused operations. A result
that overflows becomes infinite or NaN, and then no test on it succeeds. Callers silence NumPy's warnings about that.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from chebball._convex.frame import Floats

_EPSILON = 2.0**-52  # twice the largest relative error of one rounding
_TINY = 2.0**-400  # more than underflow can lose, and large enough that its square is still a normal number


def _upward(radius: Floats, terms: int = 0) -> Floats:
    """At least the true value of a sum of so many nonnegative terms, each computed with a few roundings."""
    radius *= 1 + (terms + 8) * _EPSILON
    radius += _TINY
    return radius


class Enclosure:
    """Each true value is within `radius` of `middle`."""

    __slots__ = ("middle", "radius")

    def __init__(self, middle: Floats, radius: Floats) -> None:
        self.middle, self.radius = middle, radius

    @classmethod
    def rounded(cls, values: Floats) -> "Enclosure":
        """Around numbers of which these are the nearest doubles."""
        return cls(values, _upward(_EPSILON * abs(values)))

    @classmethod
    def exact(cls, values: Floats) -> "Enclosure":
        """Every radius is at least tiny, so that it covers underflow within the formulas below."""
        return cls(values, np.full_like(values, _TINY))

    def __getitem__(self, index: Any) -> "Enclosure":
        return Enclosure(self.middle[index], self.radius[index])

    def __neg__(self) -> "Enclosure":
        return Enclosure(-self.middle, self.radius)

    def __add__(self, other: "Enclosure") -> "Enclosure":
        middle = self.middle + other.middle
        return Enclosure(middle, _upward(self.radius + other.radius + _EPSILON * abs(middle)))

    def __sub__(self, other: "Enclosure") -> "Enclosure":
        return self + -other

    def __mul__(self, other: "Enclosure") -> "Enclosure":
        middle = self.middle * other.middle
        spread = abs(self.middle) * other.radius + self.radius * other.size()
        return Enclosure(middle, _upward(spread + _EPSILON * abs(middle)))

    def __truediv__(self, other: "Enclosure") -> "Enclosure":
        # |1/x − 1/m| ≤ 2r/m² when |x − m| ≤ r ≤ |m|/2.
        middle = 1 / other.middle
        radius = _upward((2 * other.radius * abs(middle) + _EPSILON) * abs(middle))
        applies = (2 * other.radius <= abs(other.middle)) & np.isfinite(other.middle)
        return self * Enclosure(middle, np.where(applies, radius, np.inf))

    def __matmul__(self, other: "Enclosure") -> "Enclosure":
        terms = self.middle.shape[-1]
        radius = abs(self.middle) @ (other.radius + terms * _EPSILON * abs(other.middle)) + self.radius @ other.size()
        return Enclosure(self.middle @ other.middle, _upward(radius, terms))

    def size(self) -> Floats:
        """A bound on the absolute value, but for one rounding."""
        return abs(self.middle) + self.radius

    def sum(self, axis: int) -> "Enclosure":
        terms = self.middle.shape[axis]
        radius = (self.radius + terms * _EPSILON * abs(self.middle)).sum(axis)
        return Enclosure(self.middle.sum(axis), _upward(radius, terms))

    def sqrt(self) -> "Enclosure":
        """The true values must not be negative. Then |√x − √m| ≤ |x − m|/√m."""
        middle = np.sqrt(self.middle)
        return Enclosure(middle, _upward(self.radius / middle + _EPSILON * middle))

    def inverse(self) -> "Enclosure":
        """Of each matrix in a stack. A finite radius also proves that the matrix is invertible.

        For any X, let E = I − MX. If every row of |E| sums to at most α ≤ 1/2, then M⁻¹ − X = XE + XE·E(I − E)⁻¹, and
        no entry of E(I − E)⁻¹ exceeds 2α.
        """
        size = self.middle.shape[-1]
        guess = approximate_inverse(self.middle)
        product = self @ Enclosure.exact(guess)
        residual = _upward(abs(np.eye(size) - product.middle) + product.radius)
        alpha = _upward(residual.sum(axis=-1).max(axis=-1), size)[:, None, None]
        first_order = _upward(abs(guess) @ residual, size)
        radius = _upward(first_order + 2 * alpha * first_order.sum(axis=-1, keepdims=True), size)
        return Enclosure(guess, np.where(alpha <= 0.5, radius, np.inf))

    def is_positive(self) -> NDArray[np.bool_]:
        """True only where that is proved."""
        return (self.middle > self.radius) & np.isfinite(self.middle)


def approximate_inverse(matrices: Floats) -> Floats:
    """Of each matrix in a stack, with NaN for the singular ones."""
    try:
        return np.asarray(np.linalg.inv(matrices), dtype=np.float64)
    except np.linalg.LinAlgError:
        if len(matrices) == 1:
            return np.full_like(matrices, np.nan)
        return np.concatenate([approximate_inverse(half) for half in np.array_split(matrices, 2)])
