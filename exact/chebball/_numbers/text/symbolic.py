"""Exact numbers as SymPy expressions, and back."""

from collections.abc import Callable, Iterator
from typing import Any

import mpmath
import sympy
from flint import arb, fmpq, fmpz_poly

from chebball._errors import InputError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.extensions import MAX_DEGREE, root_of
from chebball._numbers.arithmetic.linear import absolute
from chebball._numbers.text.expressions import MAX_DEPTH, PI, Step, evaluate

_OPERATORS = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "^"}
_FUNCTIONS = {sympy.cos: "cos", sympy.sin: "sin", sympy.tan: "tan"}
_RECIPROCALS = {sympy.sec: "cos", sympy.csc: "sin"}


class ExactConstant(sympy.AtomicExpr):  # type: ignore[misc]
    """A number whose closed form is too long to write. Like π, it evaluates to any precision.

    It holds any hashable number that mpmath can round.
    """

    is_number = is_real = is_finite = is_algebraic = is_commutative = True
    number: object

    def __new__(cls, number: object) -> "ExactConstant":
        constant: ExactConstant = super().__new__(cls)
        constant.number = number
        return constant

    def __getnewargs__(self) -> tuple[object]:
        return (self.number,)

    def _hashable_content(self) -> tuple[object]:
        return (self.number,)

    def _eval_evalf(self, precision: int) -> Any:
        return sympy.Float(mpmath.mpf(self.number, prec=precision), precision=precision)

    def _sympystr(self, printer: object) -> str:
        return str(self.number)

    _latex = _sympystr


def to_sympy(number: object, closed_form: str | None) -> Any:
    return ExactConstant(number) if closed_form is None else sympy.sympify(closed_form)


def _indexed_root(root: Any) -> Number:
    """SymPy counts the real roots first, from the least."""
    if root.poly.degree() > MAX_DEGREE:
        raise InputError(f"its degree is above {MAX_DEGREE}")
    polynomial = fmpz_poly([int(coefficient) for coefficient in reversed(root.poly.all_coeffs())])

    def real_roots() -> list[arb]:
        roots: Any = polynomial.complex_roots()
        return sorted((value.real for value, _ in roots if value.imag.is_zero()), key=arb.mid)

    if root.index >= len(real_roots()):
        raise InputError("it holds a root that is not real")
    return root_of(polynomial, lambda: real_roots()[root.index], str(root))


def _steps(expression: Any, convert: Callable[[object], Number], depth: int) -> Iterator[Step]:
    """For `evaluate`."""
    if depth > 2 * MAX_DEPTH:
        raise InputError("it is nested too deep")
    kind, depth = expression.func, depth + 1
    if kind in _OPERATORS:
        for place, argument in enumerate(expression.args):
            yield from _steps(argument, convert, depth)
            yield from [_OPERATORS[kind]] if place else []
    elif kind in _FUNCTIONS:
        yield from (*_steps(expression.args[0], convert, depth), _FUNCTIONS[kind])
    elif kind in _RECIPROCALS:
        yield from (fmpq(1), *_steps(expression.args[0], convert, depth), _RECIPROCALS[kind], "/")
    elif kind is sympy.cot:
        yield from (*_steps(sympy.pi / 2 - expression.args[0], convert, depth), "tan")
    elif kind is sympy.Abs:
        yield absolute(evaluate(_steps(expression.args[0], convert, depth)))
    elif expression in (sympy.GoldenRatio, sympy.TribonacciConstant):
        yield from _steps(expression.expand(func=True), convert, depth)
    elif isinstance(expression, sympy.AlgebraicNumber):
        yield from _steps(expression.as_expr(), convert, depth)
    elif isinstance(expression, sympy.CRootOf):
        yield _indexed_root(expression)
    elif isinstance(expression, ExactConstant):
        yield convert(expression.number)
    elif isinstance(expression, sympy.Rational | sympy.Float):
        yield convert(expression)
    elif expression is sympy.pi:
        yield PI
    else:
        raise InputError(f"{str(expression)[:40]} is not written as a real algebraic number")


def from_sympy(expression: Any, convert: Callable[[object], Number]) -> Number:
    """`convert` takes the rationals and floats in it, and what an `ExactConstant` holds."""
    if not isinstance(expression, sympy.Expr) or expression.is_Matrix:
        raise InputError("it is not a scalar")
    return evaluate(_steps(expression, convert, 0))
