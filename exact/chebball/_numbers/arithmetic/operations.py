"""Arithmetic on lazy numbers. It only records the operation, so it costs nothing however many roots they have."""

from collections.abc import Callable, Hashable
from functools import cached_property
from operator import add, mul, sub, truediv
from typing import Protocol, TypeVar

from flint import arb, fmpq

from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.extensions import nth_root
from chebball._numbers.arithmetic.intervals import narrowed
from chebball._numbers.arithmetic.lazy import Explicit, Lazy, SquareRoot
from chebball._numbers.arithmetic.rationals import to_fraction, to_rational
from chebball._numbers.arithmetic.surd import Surd, over_one_field
from chebball._numbers.arithmetic.tower import Tower

_Value = TypeVar("_Value")


class Operator(Protocol):
    """One of + − × ÷, which rationals, intervals and sums of roots all have."""

    def __call__(self, left: _Value, right: _Value, /) -> _Value: ...


_Step = Lazy | tuple[Operator, int, int]
_DEEPEST_DEFINITION = 6
_SPARE_DENOMINATOR_BITS = 1024  # for what is left where the numbers of a circumball cancel
_MOST_DENOMINATOR_BITS = 1 << 16  # beyond any input; continued fractions take quadratic time


def _on_surds(operator: Operator, left: Surd, right: Surd) -> Surd:
    left, right = over_one_field([left, right])
    if operator in (add, sub) or (operator is mul and not (left.radicands and right.radicands)):
        return operator(left, right)
    tower = Tower.of(left, right)
    return tower.multiply(left, right) if operator is mul else tower.divide(left, right)


class _Derived(Lazy):
    """Its degree is not known beforehand. Intervals tell whether it may be rational, and only then is it expanded."""

    def expand_if_simple(self) -> Surd | None:
        if self.is_costly and self.apparent_rational() is None:
            return None
        try:
            return self.expand()
        except UndecidedError:
            return None

    def rational(self) -> fmpq | None:
        return None if self.apparent_rational() is None else super().rational()

    def apparent_rational(self) -> fmpq | None:
        return self._short_rational

    @cached_property
    def _short_rational(self) -> fmpq | None:
        """The one fraction with a short denominator in an interval so narrow that chance would put none there.

        Heights add up under + − × ÷, so a rational result is no longer than the operands that are written out.
        """
        bits = min(_SPARE_DENOMINATOR_BITS + self.written_bits(), _MOST_DENOMINATOR_BITS)
        narrow = 2 * bits + 64  # fractions with such denominators are 2^(−2·bits) apart
        lower, upper = narrowed(self.enclose, fmpq(2) ** -narrow, narrow + 64)
        nearest = to_rational(to_fraction((lower + upper) / 2).limit_denominator(1 << bits))
        return nearest if lower <= nearest <= upper else None


class _Operation(_Derived):
    def __init__(self, operator: Operator, left: Lazy, right: Lazy) -> None:
        self.operator, self.operands = operator, (left, right)
        self.depth: int = 1 + max(operand.depth if isinstance(operand, _Operation) else 0 for operand in self.operands)

    def _evaluate(
        self, of_leaf: Callable[[Lazy], _Value], apply: Callable[[Operator, _Value, _Value], _Value]
    ) -> _Value:
        """Each operand once, and without recursion: a sum of thousands of numbers is thousands deep."""
        values: dict[Lazy, _Value] = {}
        waiting: list[Lazy] = [self]
        while waiting:
            number = waiting.pop()
            if number in values:
                continue
            if not isinstance(number, _Operation):
                values[number] = of_leaf(number)
            elif missing := [operand for operand in number.operands if operand not in values]:
                waiting += [number, *missing]
            else:
                values[number] = apply(number.operator, *(values[operand] for operand in number.operands))
        return values[self]

    def __reduce__(self) -> tuple[object, ...]:
        """As a list of steps, since pickle and deepcopy would recurse."""
        steps: list[_Step] = []

        def recorded(step: _Step) -> int:
            steps.append(step)
            return len(steps) - 1

        self._evaluate(recorded, lambda operator, left, right: recorded((operator, left, right)))
        return _replayed, (steps,)

    def enclose(self) -> arb:
        return self._evaluate(lambda leaf: leaf.enclose(), lambda operator, left, right: operator(left, right))

    @property
    def is_costly(self) -> bool:
        return self._evaluate(lambda leaf: leaf.is_costly, lambda _, left, right: left or right)

    def written_bits(self) -> int:
        return self._evaluate(lambda leaf: leaf.written_bits(), lambda _, left, right: left + right)

    def require_a_field(self) -> None:
        if self.apparent_rational() is None:
            self._evaluate(lambda leaf: leaf.require_a_field(), lambda *_: None)

    @cached_property
    def _expansion(self) -> Surd:
        return self._evaluate(lambda leaf: leaf.expand(), _on_surds)

    def expand(self) -> Surd:
        return self._expansion

    def definition(self) -> Hashable:
        if self.depth > _DEEPEST_DEFINITION:
            return id(self)
        return self.operator, *(operand.definition() for operand in self.operands)


def _replayed(steps: list[_Step]) -> Lazy:
    numbers: list[Lazy] = []
    for step in steps:
        numbers.append(step if isinstance(step, Lazy) else _Operation(step[0], numbers[step[1]], numbers[step[2]]))
    return numbers[-1]


class _HigherRoot(_Derived):
    def __init__(self, power: Lazy, order: int) -> None:
        self._power, self._order = power, order

    def enclose(self) -> arb:
        return self._power.enclose().root(self._order)

    @property
    def is_costly(self) -> bool:
        return self._power.is_costly

    def written_bits(self) -> int:
        return self._power.written_bits()

    def expand(self) -> Surd:
        return Surd.of(nth_root(self._power.as_number(), self._order))

    def definition(self) -> Hashable:
        return "root", self._order, self._power.definition()


def _plain(number: Lazy) -> fmpq | None:
    return number.rational() if isinstance(number, Explicit) else None


def operate(operator: Operator, left: Lazy, right: Lazy) -> Lazy:
    """One of + − × ÷."""
    if operator is truediv and not right.sign():
        raise ZeroDivisionError("division by zero")
    first, second = _plain(left), _plain(right)
    if first is not None and second is not None:
        return Explicit(operator(first, second))
    if operator in (mul, truediv) and 0 in (first, second):
        return Explicit(0)
    if operator is not add and left.definition() == right.definition():  # algebra may not reach these
        if operator is not mul:
            return Explicit(0 if operator is sub else 1)
        if isinstance(left, SquareRoot):
            return left.square
    return _Operation(operator, left, right)


def power(base: Lazy, exponent: fmpq) -> Lazy:
    if exponent.q != 1:
        if (sign := base.sign()) < 0:
            raise ValueError("a fractional power of a negative number is not real")
        base = Explicit(0) if not sign else base.sqrt() if exponent.q == 2 else _HigherRoot(base, int(exponent.q))
    if not exponent:
        return Explicit(1)
    result = base
    for digit in f"{abs(int(exponent.p)):b}"[1:]:
        result = operate(mul, result, result)
        if digit == "1":
            result = operate(mul, result, base)
    return result if exponent > 0 else operate(truediv, Explicit(1), result)
