"""Arithmetic in a tower of quadratic extensions K(√g₁, …, √gₖ), where K is ℚ or a number field.

Its cost grows as 4ᵏ, so k has a limit.

The proof is in proofs/roots.md.
"""

from collections.abc import Iterable, Sequence
from operator import mul
from typing import TypeVar

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.algebraic import Algebraic, Number, NumberField, Whole, exact_sqrt
from chebball._numbers.arithmetic.extensions import MAX_DEGREE, into, joined_field, lowered, nth_root, refuse_degree
from chebball._numbers.arithmetic.interruption import allow_interruption
from chebball._numbers.arithmetic.linear import ONE, quotient
from chebball._numbers.arithmetic.matrices import FieldMatrix
from chebball._numbers.arithmetic.polynomials import from_power_sums, radical
from chebball._numbers.arithmetic.rationals import rationals
from chebball._numbers.arithmetic.surd import Surd

MAX_ROOTS = 6
_ZERO: Number = fmpq(0)

Coefficient = TypeVar("Coefficient", Number, fmpq_mat | FieldMatrix, fmpq_poly)


def _conjugate(element: dict[int, Coefficient], root: int) -> dict[int, Coefficient]:
    return {mask: -value if mask >> root & 1 else value for mask, value in element.items()}


class Tower:
    """The lowest tower that holds the roots of some radicands.

    An element is a dict from masks to coefficients. The mask m stands for √products[m], where products[m] multiplies
    the generators whose bits are set in m.
    """

    def __init__(self, radicands: Iterable[Whole]) -> None:
        self.roots = 0
        self._products: list[Whole] = [ONE]
        self._places: dict[Whole, tuple[int, Number]] = {}
        for radicand in sorted(set(radicands)):
            if (found := self._find(radicand)) is None:
                if self.roots == MAX_ROOTS:
                    raise UndecidedError(f"this needs exact arithmetic with more than {MAX_ROOTS} independent roots")
                found = len(self._products), fmpq(1)
                self.roots += 1
                self._products += [product * radicand for product in self._products]
            self._places[radicand] = found

    def _find(self, radicand: Whole) -> tuple[int, Number] | None:
        if radicand in self._products:
            return self._products.index(radicand), fmpq(1)
        for mask, product in enumerate(self._products):
            if (root := exact_sqrt(product * radicand)) is not None:
                return mask, quotient(root, product)
        return None

    def place(self, radicand: Whole) -> tuple[int, Number]:
        """The mask and the factor for which √radicand = factor · √products[mask]."""
        if radicand not in self._places:
            found = self._find(radicand)
            if found is None:
                raise ValueError("the root is not in this tower")
            self._places[radicand] = found
        return self._places[radicand]

    def _embed(self, surd: Surd) -> dict[int, Number]:
        places = ((self.place(radicand), value) for radicand, value in surd.terms.items())
        return {mask: factor * value for (mask, factor), value in places}

    def _to_surd(self, element: dict[int, Number]) -> Surd:
        return Surd.from_distinct({self._products[mask]: value for mask, value in element.items()})

    def _times(self, left: dict[int, Coefficient], right: dict[int, Coefficient]) -> dict[int, Coefficient]:
        result: dict[int, Coefficient] = {}
        for left_mask, left_value in left.items():
            allow_interruption()
            for right_mask, right_value in right.items():
                mask = left_mask ^ right_mask
                # In a number field the coefficients are never FLINT's matrices or polynomials.
                term: Coefficient = mul(left_value * right_value, self._products[left_mask & right_mask])
                result[mask] = result[mask] + term if mask in result else term
        return {mask: value for mask, value in result.items() if value}

    def _embed_matrix(
        self, rows: Sequence[Sequence[Surd]], field: NumberField | None
    ) -> dict[int, fmpq_mat | FieldMatrix]:
        elements = [list(map(self._embed, row)) for row in rows]
        masks = {0}.union(*(element for row in elements for element in row))
        parts = {mask: [[element.get(mask, _ZERO) for element in row] for row in elements] for mask in masks}
        return {
            mask: FieldMatrix(field, part) if field else fmpq_mat(list(map(rationals, part)))
            for mask, part in parts.items()
        }

    @classmethod
    def of(cls, *surds: Surd) -> "Tower":
        return cls(radicand for surd in surds for radicand in surd.radicands)

    def multiply(self, left: Surd, right: Surd) -> Surd:
        return self._to_surd(self._times(self._embed(left), self._embed(right)))

    def divide(self, numerator: Surd, denominator: Surd) -> Surd:
        """Multiply both by a conjugate of the denominator, once for each root, until the denominator is rational."""
        top, bottom = self._embed(numerator), self._embed(denominator)
        for root in range(self.roots):
            if any(mask >> root & 1 for mask in bottom):
                conjugate = _conjugate(bottom, root)
                top, bottom = self._times(top, conjugate), self._times(bottom, conjugate)
        return self._to_surd(top) * (1 / bottom[0])

    def solve(self, matrix: Sequence[Sequence[Surd]], right_side: Sequence[Surd]) -> tuple[list[Surd], Surd]:
        """Numerators and a common denominator of the solution.

        The Faddeev–LeVerrier recurrence divides only by integers, so coefficients stay as small as determinants:
        B₁ = I, cₖ = −tr(A·Bₖ)/k, Bₖ₊₁ = A·Bₖ + cₖI, and at the last step A·Bₘ = −cₘI.
        """
        size = len(matrix)
        field = next(filter(None, (entry.field for row in (*matrix, right_side) for entry in row)), None)
        system = self._embed_matrix(matrix, field)
        adjugate = self._embed_matrix([[Surd.of(int(i == j)) for j in range(size)] for i in range(size)], field)
        identity = adjugate[0]
        for step in range(1, size):
            adjugate = {
                mask: part + mul(identity, sum((part[i, i] for i in range(size)), _ZERO) / -step)
                for mask, part in self._times(system, adjugate).items()
            }
        determinant = {mask: part[0, 0] for mask, part in self._times(system, adjugate).items()}
        solution = self._times(adjugate, self._embed_matrix([[entry] for entry in right_side], field))
        numerators = [self._to_surd({mask: part[i, 0] for mask, part in solution.items()}) for i in range(size)]
        return numerators, self._to_surd(determinant)

    def roots_in_one_field(self, base: NumberField | None) -> list[Algebraic]:
        """The roots of the generators, in one field with K. Raises UndecidedError if that is beyond the limits."""
        if (base.degree if base else 1) << self.roots > MAX_DEGREE:
            refuse_degree()
        roots = [nth_root(lowered(self._products[1 << k]), 2) for k in range(self.roots)]
        field = joined_field([*filter(None, [base]), *(root.field for root in roots if isinstance(root, Algebraic))])
        return [into(field, root) for root in roots]

    def as_number(self, surd: Surd) -> Number:
        """The same number with the roots taken into a number field, or a rational."""
        if not self.roots:
            return lowered(surd.rational_part)
        roots = self.roots_in_one_field(surd.field)
        field = roots[0].field
        monomials = [field.take(1)]
        for root in roots:
            monomials += [monomial * root for monomial in monomials]
        return lowered(sum(into(field, value) * monomials[mask] for mask, value in self._embed(surd).items()))

    def minimal_polynomial(self, numerator: Surd, denominator: Surd) -> fmpz_poly:
        """Of a quotient, over ℚ.

        The product of denominator · x − numerator over all conjugates is a power of it.
        """
        if base := numerator.field or denominator.field:
            return self._polynomial_by_traces(self._embed(self.divide(numerator, denominator)), base)
        top, bottom = self._embed(numerator), self._embed(denominator)
        product = {
            mask: fmpq_poly(list(rationals([-top.get(mask, _ZERO), bottom.get(mask, _ZERO)])))
            for mask in top.keys() | bottom
        }
        for root in range(self.roots):
            product = self._times(product, _conjugate(product, root))
        return radical(product[0])

    def _polynomial_by_traces(self, element: dict[int, Number], base: NumberField) -> fmpz_poly:
        """The conjugates over K hold α, so here the powers give their sums. Roots cancel in those."""
        degree = base.degree << self.roots
        if degree > 1 << MAX_ROOTS:
            raise UndecidedError(f"the field and the roots together have the degree {degree}")
        sums, power = [], self._embed(Surd.of(1))
        for _ in range(degree + 1):
            sums.append(base.take(power.get(0, 0)).mean() * degree)
            power = self._times(power, element)
        return radical(from_power_sums(sums))
