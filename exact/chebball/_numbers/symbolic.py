"""Exact numbers as SymPy expressions."""

from typing import Any

import mpmath
import sympy


class ExactConstant(sympy.AtomicExpr):  # type: ignore[misc]
    """A number whose closed form is too long to write. Like π, it evaluates to any precision.

    It holds any hashable number that mpmath can round.
    """

    is_number = is_real = is_finite = is_algebraic = is_commutative = True
    _number: object

    def __new__(cls, number: object) -> "ExactConstant":
        constant: ExactConstant = super().__new__(cls)
        constant._number = number
        return constant

    def __getnewargs__(self) -> tuple[object]:
        return (self._number,)

    def _hashable_content(self) -> tuple[object]:
        return (self._number,)

    def _eval_evalf(self, precision: int) -> Any:
        return sympy.Float(mpmath.mpf(self._number, prec=precision), precision=precision)

    def _sympystr(self, printer: object) -> str:
        return str(self._number)

    _latex = _sympystr


def to_sympy(number: object, closed_form: str | None) -> Any:
    return ExactConstant(number) if closed_form is None else sympy.sympify(closed_form)
