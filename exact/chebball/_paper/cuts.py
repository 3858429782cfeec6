"""The ellipsoids of §5.2, with their numbers rounded to a fixed grid."""

from flint import arb, ctx, fmpq, fmpq_mat

from chebball._numbers.arithmetic.linear import dot, log2
from chebball._numbers.arithmetic.rationals import Rationals, Vector, rationals
from chebball._numbers.arithmetic.rounding import on_grid


class Ellipsoid:
    """{center + axes·u : |u| ≤ 1}. The paper's H is axes·axesᵀ, which this form keeps positive semidefinite.

    It starts as a ball of squared radius r². While the gap exceeds ε it holds a copy of that ball scaled by about
    ε/4r², so its thickness has a lower bound, and a fixed grid far below that is fine enough. Each step also stretches
    it by 1 + 1/16(n + 1)³, which covers the rounding. Its mean radius still shrinks faster than the paper's bound asks:
    by e^(−1/2n²) before the stretch, against e^(−1/2(n + 1)²).
    """

    def __init__(self, center: Vector, radius_squared: fmpq, epsilon: fmpq) -> None:
        n = self._dimension = len(center)
        depth = max(0, log2(radius_squared / epsilon)) + 5 * n.bit_length() + 16
        self._bits = 4 * depth + 64  # an axis can grow by up to 2^(2.25·depth) while others shrink
        self._unit = fmpq(2) ** (log2(radius_squared) // 2 - depth)
        self._stretch = 1 + fmpq(1, 16 * (n + 1) ** 3)
        identity = fmpq_mat([[int(row == column) for column in range(n)] for row in range(n)])
        self._center = self._rounded(fmpq_mat(n, 1, rationals(center)))
        self._axes = self._rounded(identity * (self._root(radius_squared) * self._stretch))
        # On a line no direction lies across the cut, and the step is a bisection.
        self._along, self._across = fmpq(n, n + 1), self._root(fmpq(n * n, n * n - 1)) if n > 1 else fmpq(0)

    def _root(self, value: fmpq) -> fmpq:
        with ctx.workprec(self._bits):
            return arb(value).sqrt().mid().fmpq()

    def _rounded(self, matrix: fmpq_mat) -> fmpq_mat:
        return fmpq_mat(matrix.nrows(), matrix.ncols(), [on_grid(entry, self._unit) for entry in matrix.entries()])

    @property
    def center(self) -> Rationals:
        return tuple(self._center.entries())

    def cut(self, gradient: Vector) -> None:
        """Keep the half on which gradient·(z − center) ≤ 0."""
        normal = fmpq_mat(1, self._dimension, rationals(gradient)) * self._axes
        normal *= 1 / self._root(dot(normal.entries(), normal.entries()))
        reach = self._axes * normal.transpose()  # Hg/√(gᵀHg)
        self._center = self._rounded(self._center - reach * fmpq(1, self._dimension + 1))
        axes = self._axes * self._across + reach * normal * (self._along - self._across)
        self._axes = self._rounded(axes * self._stretch)
