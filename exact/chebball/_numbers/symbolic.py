"""Exact numbers as SymPy expressions."""

from typing import Any

import sympy

from chebball._numbers.real import Real


class ExactConstant(sympy.AtomicExpr):  # type: ignore[misc]
    """A number whose closed form is too long to write. Like π, it evaluates to any precision."""

    is_number = is_real = is_finite = is_algebraic = is_commutative = True
    _number: Real

    def __new__(cls, number: Real) -> "ExactConstant":
        constant: ExactConstant = super().__new__(cls)
        constant._number = number
        return constant

    def __getnewargs__(self) -> tuple[Real]:
        return (self._number,)

    def _hashable_content(self) -> tuple[Real]:
        return (self._number,)

    def _eval_evalf(self, precision: int) -> Any:
        return sympy.Float(self._number._mpmath_(precision, "n"), precision=precision)

    def _sympystr(self, printer: object) -> str:
        return str(self._number)

    _latex = _sympystr


def to_sympy(number: Real) -> Any:
    text = number.closed_form()
    return ExactConstant(number) if text is None else sympy.sympify(text)
