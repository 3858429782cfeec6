"""Real algebraic numbers as users give them. Each comes back as an `fmpq` if it is rational, else as an `Algebraic`."""

from fractions import Fraction
from numbers import Rational

from flint import fmpq

from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.algebraic import Algebraic, Number
from chebball._numbers.arithmetic.extensions import lowered
from chebball._numbers.arithmetic.rationals import (
    Vector,
    converted,
    parse_rational,
    shown,
    to_fraction,
    to_rational,
)
from chebball._numbers.real import Real, lazy, real
from chebball._numbers.text.expressions import evaluate, has_function_or_power, postfix

_ROUND_IT = "a result's own center and radius go back in for the same balls, and as_floats() goes anywhere"


def _not_taken(value: object, cause: Exception | str) -> InputError:
    return InputError(f"{shown(value)} is not a number that can be taken exactly: {cause}")


def parse_number(text: str) -> Number:
    """A decimal, a fraction, or an expression that holds a function or a power."""
    try:
        return parse_rational(text)
    except InputError:
        if not has_function_or_power(text):
            raise
    try:
        return evaluate(postfix(text))
    except InputError as error:
        raise _not_taken(text, error) from None


def to_number(value: object) -> Number:
    """All that `to_rational` takes, and expressions, real algebraic SymPy numbers, and the numbers of results."""
    if isinstance(value, str):
        return parse_number(value)
    if type(value) in (int, float, fmpq):
        return to_rational(value)
    if isinstance(value, Algebraic):
        return lowered(value)
    try:
        if isinstance(value, Real):
            return lazy(value).as_number()
        if hasattr(value, "free_symbols") and type(value).__name__ != "Float" and not isinstance(value, Rational):
            from chebball._numbers.text.symbolic import from_sympy

            return from_sympy(value, to_number)
    except (InputError, UndecidedError) as error:
        raise _not_taken(value, f"{error}; {_ROUND_IT}" if isinstance(value, Real) else error) from None
    return to_rational(value)


def to_numbers(values: object, name: str, length: int | None = None) -> Vector:
    """As `to_vector`. The numbers may lie in different fields, until `in_one_field` has seen them."""
    return converted(values, name, length, to_number)


def to_square(value: object, name: str) -> Number:
    """The square of a length. That of a result's radius has half its degree, so the radius itself is never expanded."""
    if isinstance(value, Real):
        is_negative, (square,) = value < 0, to_numbers([value * value], name)
    else:
        (length,) = to_numbers([value], name)
        is_negative, square = length < 0, lowered(length * length)
    if is_negative:
        raise InputError(f"{name} is negative")
    return square


def to_public(value: Number) -> Fraction | Real:
    """A Fraction if the number is rational, and otherwise a Real."""
    number = lowered(value)
    return real(number) if isinstance(number, Algebraic) else to_fraction(number)
