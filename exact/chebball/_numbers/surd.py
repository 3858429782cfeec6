"""Sums of rational multiples of square roots, with an exact sign."""

from collections.abc import Iterable
from typing import TypeAlias

from flint import arb, fmpq, fmpz

from chebball._numbers.intervals import interval_sign
from chebball._numbers.rationals import to_json

ONE = fmpz(1)
_SMALL_PRIMES = fmpz.primorial_ui(1000)  # type: ignore[arg-type]

Operand: TypeAlias = "Surd | fmpq | fmpz | int"


def pull_squares(radicand: fmpz, likely_factors: fmpz = ONE) -> tuple[fmpz, fmpz]:
    """Write radicand = outer² · inner, taking out the squares that greatest common divisors find."""
    outer, inner = ONE, radicand
    for start in (likely_factors, _SMALL_PRIMES):
        factors = start
        while not inner.is_square():
            common = inner.gcd(factors)
            repeated = common.gcd(inner // common)
            if repeated == 1 and factors is start:
                break
            outer, inner = outer * repeated, inner // (repeated * repeated)
            factors = start if repeated == 1 else repeated * repeated  # high powers go in few steps
    return (outer * inner.isqrt(), ONE) if inner.is_square() else (outer, inner)


class Surd:
    """Σ coefficient · √radicand, where no coefficient is zero and no product of two radicands is a square.

    Such roots are linearly independent over the rationals, so a sum is zero only when it has no terms.
    """

    __slots__ = ("terms",)

    def __init__(self, terms: Iterable[tuple[fmpz, fmpq]] = ()) -> None:
        collected = {ONE: fmpq(0)}
        for radicand, coefficient in terms:
            if radicand in collected:
                collected[radicand] += coefficient
                continue
            for known in collected:
                if (product := known * radicand).is_square():
                    collected[known] += coefficient * product.isqrt() / known  # √d = √(kd) / k · √k
                    break
            else:
                collected[radicand] = coefficient
        self.terms = {radicand: coefficient for radicand, coefficient in collected.items() if coefficient}

    @classmethod
    def of(cls, value: Operand) -> "Surd":
        if isinstance(value, Surd):
            return value
        return cls.from_distinct({ONE: value if isinstance(value, fmpq) else fmpq(value)})

    @classmethod
    def sqrt(cls, value: fmpq) -> "Surd":
        return cls([(value.p * value.q, fmpq(1, value.q))])

    @classmethod
    def from_distinct(cls, terms: dict[fmpz, fmpq]) -> "Surd":
        """From radicands that are known to be in distinct square classes."""
        surd = cls.__new__(cls)
        surd.terms = {radicand: coefficient for radicand, coefficient in terms.items() if coefficient}
        return surd

    @property
    def radicands(self) -> list[fmpz]:
        return [radicand for radicand in self.terms if radicand != 1]

    @property
    def rational_part(self) -> fmpq:
        return self.terms.get(ONE, fmpq(0))

    def enclose(self) -> arb:
        return sum((arb(coefficient) * arb(radicand).sqrt() for radicand, coefficient in self.terms.items()), arb(0))

    def sign(self) -> int:
        if len(self.terms) > 1:
            return interval_sign(self.enclose)  # ends, since the sum is not zero
        return sum(1 if coefficient > 0 else -1 for coefficient in self.terms.values())

    def simplified(self) -> "Surd":
        """The same number with smaller radicands."""
        pulled = [(pull_squares(radicand, value.q), value) for radicand, value in self.terms.items()]
        return Surd.from_distinct({inner: value * outer for (outer, inner), value in pulled})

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
        if not isinstance(other, Surd):
            return Surd.from_distinct({radicand: value * other for radicand, value in self.terms.items()})
        products = []
        for left, left_value in self.terms.items():
            for right, right_value in other.terms.items():
                common = left.gcd(right)
                products.append(((left // common) * (right // common), left_value * right_value * common))
        return Surd(products)

    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Surd | fmpq | fmpz | int):
            return NotImplemented
        return not self - other

    def __hash__(self) -> int:
        return hash(self.rational_part)

    def __lt__(self, other: Operand) -> bool:
        return (self - other).sign() < 0

    def __le__(self, other: Operand) -> bool:
        return (self - other).sign() <= 0

    def __gt__(self, other: Operand) -> bool:
        return (self - other).sign() > 0

    def __ge__(self, other: Operand) -> bool:
        return (self - other).sign() >= 0

    def __repr__(self) -> str:
        """An expression that SymPy reads."""
        text = ""
        for radicand, coefficient in sorted(self.simplified().terms.items()):
            factors = [] if abs(coefficient.p) == 1 and radicand != 1 else [_literal(abs(coefficient.p))]
            factors += [] if radicand == 1 else [f"sqrt({_literal(radicand)})"]
            divisor = "" if coefficient.q == 1 else f"/{_literal(coefficient.q)}"
            text += (" - " if coefficient < 0 else " + ") + "*".join(factors) + divisor
        return ("-" if text.startswith(" - ") else "") + text[3:] or "0"


def _literal(integer: fmpz) -> str:
    """Python, and so SymPy, reads no literal of over 4,300 digits. A longer integer is written in halves."""
    digits = str(integer)
    if len(digits) <= 4000:
        return digits
    half = len(digits) // 2
    return f"({_literal(fmpz(digits[:-half]))}*10**{half} + {_literal(fmpz(digits[-half:]))})"
