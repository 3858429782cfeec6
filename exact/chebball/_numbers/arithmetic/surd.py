"""Sums of rational multiples of square roots, with an exact sign. The proof is in proofs/roots.md."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import TypeAlias

from flint import arb, fmpq, fmpz

from chebball._numbers.arithmetic.algebraic import (
    Algebraic,
    Number,
    NumberField,
    Scalar,
    Whole,
    enclose,
    exact_sqrt,
    field_of,
)
from chebball._numbers.arithmetic.extensions import into, joined_field, lowered
from chebball._numbers.arithmetic.intervals import interval_sign
from chebball._numbers.arithmetic.linear import ONE, pull_squares
from chebball._numbers.arithmetic.rationals import to_json
from chebball._numbers.text.closed_forms import sum_text, terms_of, text_of

Operand: TypeAlias = "Surd | Scalar"


class Surd:
    """Σ coefficient · √radicand, where no coefficient is zero and no product of two radicands is a square.

    Such roots are linearly independent over the rationals, so a sum is zero only when it has no terms. The same holds
    over a number field, with squares meant in that field.
    """

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[Whole, Number]] = ()) -> None:
        if field := field_of(chain.from_iterable(terms := list(terms))):
            terms = [(field.take(radicand), field.take(coefficient)) for radicand, coefficient in terms]
        collected: dict[Whole, Number] = {ONE: fmpq(0)}
        for radicand, coefficient in terms:
            if radicand in collected:
                collected[radicand] += coefficient
                continue
            for known in collected:
                if (root := exact_sqrt(known * radicand)) is not None:
                    collected[known] += coefficient * root / known  # √d = √(kd) / k · √k
                    break
            else:
                collected[radicand] = coefficient
        self.terms = {radicand: coefficient for radicand, coefficient in collected.items() if coefficient}

    @classmethod
    def of(cls, value: Operand) -> "Surd":
        if isinstance(value, Surd):
            return value
        return cls.from_distinct({ONE: value if isinstance(value, fmpq | Algebraic) else fmpq(value)})

    @classmethod
    def sqrt(cls, value: Number) -> "Surd":
        return cls([(value.p * value.q, fmpq(1, value.q))])

    @classmethod
    def from_distinct(cls, terms: Mapping[Whole, Number]) -> "Surd":
        """From radicands that are known to be in distinct square classes."""
        surd = cls.__new__(cls)
        surd.terms = {radicand: coefficient for radicand, coefficient in terms.items() if coefficient}
        return surd

    @property
    def radicands(self) -> list[Whole]:
        return [radicand for radicand in self.terms if radicand != 1]

    @property
    def field(self) -> NumberField | None:
        return field_of(chain.from_iterable(self.terms.items()))

    @property
    def rational_part(self) -> Number:
        """The term without a root."""
        return self.terms.get(ONE, fmpq(0))

    def enclose(self) -> arb:
        return sum((enclose(value) * enclose(radicand).sqrt() for radicand, value in self.terms.items()), arb(0))

    def sign(self) -> int:
        if len(self.terms) > 1:
            return interval_sign(self.enclose)  # ends, since the sum is not zero
        return sum(1 if coefficient > 0 else -1 for coefficient in self.terms.values())

    def simplified(self) -> "Surd":
        """The same number with smaller radicands."""
        pulled = [(pull_squares(radicand, value.q), value) for radicand, value in self.terms.items()]
        return Surd.from_distinct({inner: value * outer for (outer, inner), value in pulled})

    def over_rationals(self) -> "Surd":
        """Without a number field, if the number is rational or quadratic, or if the field plays no part in it."""
        if not self.field:
            return self
        total = Surd()
        for radicand, value in self.terms.items():
            mean = value.mean() if radicand == 1 and isinstance(value, Algebraic) else fmpq(0)
            square = lowered((value - mean) * (value - mean) * radicand)
            if isinstance(square, Algebraic):
                return self
            total += Surd.sqrt(square) * (1 if value > mean else -1) + mean
        return total

    def to_json(self) -> object:
        """A `number` of the certificate format, which has room for one root."""
        if not self.radicands:
            return to_json(self.rational_part)
        (radicand,) = self.radicands
        step = self.terms[radicand]
        return {"base": to_json(self.rational_part), "step": to_json(step), "radicand": to_json(radicand)}

    def __add__(self, other: Operand) -> "Surd":
        return Surd([*self.terms.items(), *Surd.of(other).terms.items()])

    __radd__ = __add__

    def __neg__(self) -> "Surd":
        return self * -1

    def __sub__(self, other: Operand) -> "Surd":
        return self + -other

    def __rsub__(self, other: Operand) -> "Surd":
        return -self + other

    def __mul__(self, other: Operand) -> "Surd":
        if isinstance(other, Algebraic):
            other = Surd.of(other)
        if not isinstance(other, Surd):
            return Surd.from_distinct({radicand: value * other for radicand, value in self.terms.items()})
        products = []
        for left, left_value in self.terms.items():
            for right, right_value in other.terms.items():
                common = left.gcd(right) if type(left) is fmpz and type(right) is fmpz else ONE
                products.append((left * right / (common * common), left_value * right_value * common))
        return Surd(products)

    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return bool(self.terms)

    def _evident_order(self, other: Operand) -> int:
        """The sign of the difference if intervals show it at once, and otherwise 0."""
        difference = self.enclose() - Surd.of(other).enclose()
        return (difference > 0) - (difference < 0)

    def _order(self, other: Operand) -> int:
        return self._evident_order(other) or (self - other).sign()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Surd | Scalar):
            return NotImplemented
        return not (self._evident_order(other) or self - other)

    def __hash__(self) -> int:
        return hash(self.rational_part)

    def __lt__(self, other: Operand) -> bool:
        return self._order(other) < 0

    def __le__(self, other: Operand) -> bool:
        return self._order(other) <= 0

    def __gt__(self, other: Operand) -> bool:
        return self._order(other) > 0

    def __ge__(self, other: Operand) -> bool:
        return self._order(other) >= 0

    def closed_form(self) -> str | None:
        """An expression that SymPy reads. None if the field has no names short enough."""
        terms: list[tuple[fmpq, Sequence[str]]] = []
        for radicand, value in sorted(self.over_rationals().simplified().terms.items(), key=_root_last):
            factor, inner = terms_of(value), text_of(radicand)
            if factor is None or inner is None:
                return None
            if radicand == 1:
                terms += factor
            elif len(factor) == 1:
                terms.append((factor[0][0], [*factor[0][1], f"sqrt({inner})"]))
            else:
                terms.append((fmpq(1), [f"({sum_text(factor)})", f"sqrt({inner})"]))
        return sum_text(terms)

    def __repr__(self) -> str:
        return self.closed_form() or f"Surd({self.terms})"


def _root_last(term: tuple[Whole, Number]) -> tuple[bool, Whole]:
    return term[0] != 1, term[0]


def over_one_field(surds: Iterable[Surd]) -> list[Surd]:
    """Numbers of different problems, made ready for arithmetic with each other."""
    surds = list(surds)
    if len({surd.field for surd in surds}) == 1:
        return surds
    surds = [surd.over_rationals() for surd in surds]
    if not (fields := [surd.field for surd in surds if surd.field]):
        return surds
    field = joined_field(fields)
    return [Surd([(into(field, a), into(field, x)) for a, x in surd.terms.items()]) for surd in surds]
