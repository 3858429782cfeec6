"""Numbers written as expressions, such as `sqrt(3)/2` or `cos(2*pi/7)`. Nothing here runs a user's text as code.

sum     = product {("+" | "-") product}
product = factor {("*" | "/") factor}
factor  = ("+" | "-") factor | atom [("^" | "**") factor]
atom    = decimal | "pi" | [function] "(" sum ")"
"""

import operator
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias, TypeVar

from flint import fmpq

from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.algebraic import Algebraic, Number
from chebball._numbers.arithmetic.extensions import MAX_DEGREE, combine, cos_pi, joining_bits, lowered, nth_root
from chebball._numbers.arithmetic.rationals import parse_rational, to_rational

MAX_LENGTH = 2000
MAX_DEPTH = 50
MAX_BITS = 1 << 16
"""Of any value on the way. An irrational one counts its coefficients, and those of its field, times its degree."""

_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|[A-Za-z_]+|\*\*|\S")
_NOT_ALGEBRAIC = "pi may stand only in cos, sin or tan of a rational multiple of it"
_TOO_LONG = f"a value in it has more than {MAX_BITS:,} bits"


class _Angle(NamedTuple):
    """A rational multiple of π."""

    multiple: fmpq


PI = _Angle(fmpq(1))
_Value: TypeAlias = Number | _Angle
_Operation: TypeAlias = Callable[[Number, Number], Number]
_Short = TypeVar("_Short", Number, _Value)
Step: TypeAlias = _Value | str


def _bits(value: _Value) -> int:
    if isinstance(value, Algebraic):
        return value.field.degree * (value.height_bits() + value.field.polynomial.height_bits())
    return int((value.multiple if isinstance(value, _Angle) else value).height_bits())


def _multiple_of_pi(value: _Value) -> fmpq:
    if not isinstance(value, _Angle) and value != 0:
        raise InputError("cos, sin and tan take only a rational multiple of pi")
    return value.multiple if isinstance(value, _Angle) else fmpq(0)


def _on_angles(operation: _Operation, left: _Value, right: _Value) -> _Angle:
    if operation in (operator.add, operator.sub):
        is_angle = all(isinstance(term, _Angle) or term == 0 for term in (left, right))
    else:
        is_angle = isinstance(right, fmpq) or (isinstance(left, fmpq) and operation is operator.mul)
    if not is_angle:
        raise InputError(_NOT_ALGEBRAIC)
    first, second = (term.multiple if isinstance(term, _Angle) else term for term in (left, right))
    return _Angle(to_rational(operation(first, second)))


def _arithmetic(operation: _Operation) -> Callable[[_Value, _Value], _Value]:
    def apply(left: _Value, right: _Value) -> _Value:
        if isinstance(left, _Angle) or isinstance(right, _Angle):
            return _on_angles(operation, left, right)
        fields = {value.field for value in (left, right) if isinstance(value, Algebraic)}
        if len(fields) == 2 and joining_bits(*fields) > 2 * MAX_BITS:  # finding that out exactly takes seconds
            raise InputError(_TOO_LONG)
        return combine(operation, left, right)

    return apply


def _power(base: _Value, exponent: _Value) -> Number:
    if isinstance(base, _Angle):
        raise InputError(_NOT_ALGEBRAIC)
    if not isinstance(exponent, fmpq):
        raise InputError("an exponent must be rational")
    if exponent.q > 1 and base < 0:
        raise InputError("it takes a root of a negative number")
    if exponent.q > MAX_DEGREE:
        raise InputError(f"it takes a root of an order above {MAX_DEGREE}")
    if _bits(base) * (exponent.q - 1) > MAX_BITS or abs(exponent.p) > MAX_BITS:
        raise InputError(_TOO_LONG)
    root = _short(nth_root(base, int(exponent.q)))
    result: Number = fmpq(1)
    for digit in f"{abs(int(exponent.p)):b}":
        result = _short(result * result * (root if digit == "1" else 1))
    return lowered(result if exponent >= 0 else 1 / result)


def _short(value: _Short) -> _Short:
    if _bits(value) > MAX_BITS:
        raise InputError(_TOO_LONG)
    return value


def _sin_pi(multiple: fmpq) -> Number:
    return cos_pi(fmpq(1, 2) - multiple)


def _tan(angle: _Value) -> Number:
    """As sin 2x / (1 + cos 2x), which lies in a smaller field than sin x and cos x do."""
    double = 2 * _multiple_of_pi(angle)
    return combine(operator.truediv, _sin_pi(double), 1 + cos_pi(double))


_FUNCTIONS: dict[str, Callable[..., _Value]] = {
    "sqrt": lambda value: _power(value, fmpq(1, 2)),
    "cos": lambda angle: cos_pi(_multiple_of_pi(angle)),
    "sin": lambda angle: _sin_pi(_multiple_of_pi(angle)),
    "tan": _tan,
}
_OPERATORS: dict[str, Callable[..., _Value]] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": _power,
}


def evaluate(steps: Iterable[Step]) -> Number:
    """The value of steps in postfix order: numbers, `PI`, and the names of functions and operators."""
    stack: list[_Value] = []
    try:
        for step in steps:
            if isinstance(step, str):
                count = 1 if step in _FUNCTIONS else 2
                stack[-count:] = [_short((_FUNCTIONS | _OPERATORS)[step](*stack[-count:]))]
            else:
                stack.append(step)
    except ZeroDivisionError:
        raise InputError("it divides by zero") from None
    except UndecidedError as error:
        raise InputError(str(error)) from None
    if isinstance(stack[0], _Angle):
        raise InputError(_NOT_ALGEBRAIC)
    return stack[0]


class _Parser:
    """Recursive descent by the grammar above, which leaves the `steps`."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_LENGTH:
            raise InputError(f"an expression may have at most {MAX_LENGTH:,} characters")
        self._tokens = ["", *reversed(_tokens(text))]
        self.steps: list[Step] = []
        self._sum(0)
        self._expect("")

    def _take(self, *choices: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in choices else None

    def _expect(self, token: str) -> None:
        if self._take(token) is None:
            self._refuse(f"{token!r}" if token else "an operator")

    def _refuse(self, expected: str) -> None:
        found = self._tokens[-1]
        raise InputError(f"expected {expected}, " + (f"not {found[:20]!a}" if found else "but it ends"))

    def _sum(self, depth: int) -> None:
        self._product(depth)
        while symbol := self._take("+", "-"):
            self._product(depth)
            self.steps.append(symbol)

    def _product(self, depth: int) -> None:
        self._factor(depth)
        while symbol := self._take("*", "/"):
            self._factor(depth)
            self.steps.append(symbol)

    def _factor(self, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise InputError(f"it is nested more than {MAX_DEPTH} deep")
        if sign := self._take("+", "-"):
            self.steps.append(fmpq(0))
            self._factor(depth + 1)
            self.steps.append(sign)
            return
        self._atom(depth)
        if self._take("^", "**"):
            self._factor(depth + 1)
            self.steps.append("^")

    def _atom(self, depth: int) -> None:
        if self._take("pi"):
            self.steps.append(PI)
        elif re.match(r"\.?[0-9]", self._tokens[-1]):
            self.steps.append(parse_rational(self._tokens.pop()))
        elif (function := self._take(*_FUNCTIONS)) or self._tokens[-1] == "(":
            self._expect("(")
            self._sum(depth + 1)
            self._expect(")")
            self.steps += [function] if function else []
        else:
            self._refuse("a number, sqrt, cos, sin or tan")


def _tokens(text: str) -> list[str]:
    return _TOKEN.findall(text.replace("\N{MINUS SIGN}", "-"))


def has_function_or_power(text: str) -> bool:
    """Whether the text is meant as an expression. Dates such as 2022-08-15, and an accountant's (3), are not."""
    return not {*_FUNCTIONS, "pi", "^", "**"}.isdisjoint(_tokens(text))


def postfix(text: str) -> list[Step]:
    """The steps for `evaluate`. Both raise InputError with the cause alone."""
    return _Parser(text).steps
