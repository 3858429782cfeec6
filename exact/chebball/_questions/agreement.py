"""The one comparison of a result with what the checker says that its certificate proves.

The checker sees only the certificate, but it is the result that is shown. So each kind of result lists, for every
public attribute, the value that the checker's statement implies. An attribute that is not on the list is an error.
"""

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from fractions import Fraction
from functools import cache, cached_property
from operator import sub
from typing import Any, Protocol, TypeAlias

from flint import arb, ctx, fmpq, fmpz

from chebball._errors import CheckError
from chebball._numbers.arithmetic.algebraic import Scalar
from chebball._numbers.arithmetic.intervals import interval_sign, precisions
from chebball._numbers.arithmetic.lazy import Lazy
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.real import Real, lazy

Statement: TypeAlias = Mapping[str, Any]
"""What the checker says back: `chebcheck.Report.statement`. Its values are untyped, as those of JSON are."""

_BITS_NEAR_A_TIE = 1 << 13
_GUARD_BITS = 52
_OUTER_KEYS = {"format", "claim", "from"}


class Comparable(Protocol):
    @property
    def balls(self) -> object: ...

    @property
    def certificate(self) -> dict[str, Any]: ...

    def _implied(self, statement: Statement) -> dict[str, object]: ...


@dataclass(frozen=True, eq=False, repr=False)
class Number:
    """A number from the checker, or a formula in such. It is compared to the digits of `unit` too, if that is less."""

    enclose: Callable[[], arb]
    ratio: tuple[int | fmpz, int | fmpz] | None = None
    unit: "Number | None" = None


@dataclass(frozen=True, eq=False, repr=False)
class Inner:
    """A result within a result, with the statement of its own claim."""

    claim: str
    statement: Statement


@dataclass(frozen=True, eq=False, repr=False)
class Deferred:
    """For an attribute that is made on first use, from data that `is_written` finds in the certificate more cheaply."""

    is_written: Callable[[], bool]
    value: Callable[[], object]


@dataclass(frozen=True, eq=False, repr=False)
class Uncovered:
    """No certificate proves it. If there is a `value` that it must have all the same, that is compared."""

    value: object = ...


def number(value: Any, unit: Number | None = None) -> Number:
    """One of the checker's numbers, or one of the solver's."""
    if isinstance(value, Number):
        return value
    if not hasattr(value, "ratio"):
        rational = lazy(value).rational()
        return Number(lazy(value).enclose, None if rational is None else (rational.p, rational.q))
    if (ratio := value.ratio) is not None:
        return Number(lambda: arb(ratio[0]) / ratio[1], ratio, unit)

    intervals: dict[int, arb] = {}

    def enclose() -> arb:
        if ctx.prec not in intervals:
            ends = value.enclosure((ctx.prec - _GUARD_BITS) * 3 // 10)
            lower, upper = (arb(end.numerator) / end.denominator for end in ends)
            intervals[ctx.prec] = lower.union(upper)
        return intervals[ctx.prec]

    return Number(enclose, None, unit)


def formula(function: Callable[..., arb], *arguments: Any) -> Number | None:
    """None if an argument is."""
    if any(argument is None for argument in arguments):
        return None
    numbers = list(map(number, arguments))
    return Number(lambda: function(*(argument.enclose() for argument in numbers)))


def root(square: Any) -> Number | None:
    return formula(lambda value: value.nonnegative_part().sqrt(), square)


def less(value: Any, offset: fmpq) -> Any:
    """A number, or each of a pair, less a rational."""
    if value is None or not offset:
        return value
    if isinstance(value, tuple):
        return tuple(less(end, offset) for end in value)
    if (ratio := number(value).ratio) is not None:
        return fmpq(*ratio) - offset
    return formula(sub, value, offset)


def from_zero(bounds: tuple[Any, Any] | None) -> tuple[Any, Any] | None:
    """Bounds on a square, whose lower end is 0 where nothing proves more."""
    return bounds and (fmpq(0) if bounds[0] is None else bounds[0], bounds[1])


def for_each_ball(weights: Mapping[str, Any] | None, count: int) -> tuple[Any, ...] | None:
    if weights is None:
        return None
    named, zero = dict(zip(weights["balls"], weights["values"])), number(fmpq(0))
    return tuple(named.get(ball, zero) for ball in range(count))


def distance(first: Sequence[Any], second: Sequence[Any]) -> Number | None:
    """Between two points."""

    def between(*coordinates: arb) -> arb:
        offsets = map(sub, coordinates[: len(first)], coordinates[len(first) :])
        return sum((offset * offset for offset in offsets), arb(0))

    return root(formula(between, *first, *second))


def exceeds(value: Any, bound: Real | Scalar) -> int:
    """The sign of a number less one of the solver's. What intervals cannot tell from a tie is one."""
    known, other = number(value), number(bound)
    if known.ratio is not None and other.ratio is not None:
        difference = fmpq(*known.ratio) - fmpq(*other.ratio)
        return (difference > 0) - (difference < 0)
    last = _BITS_NEAR_A_TIE + 8 * lazy(bound).written_bits()
    return interval_sign(lambda: known.enclose() - other.enclose(), last)


def compare(result: Comparable, statement: Statement, digits: int) -> None:
    """Raise CheckError unless they agree to so many digits."""
    _Comparison(digits).require(result, statement, "")


def uncovered(result: Comparable, statement: Statement) -> list[str]:
    """The attributes that the certificate does not prove."""
    return [name for name, expected in result._implied(statement).items() if isinstance(expected, Uncovered)]


@cache
def _attributes(kind: type) -> tuple[str, ...]:
    """All that a result shows, but for what the checker itself is given."""
    computed = [name for name in dir(kind) if isinstance(getattr(kind, name), property | cached_property)]
    names = dict.fromkeys([*(field.name for field in fields(kind)), *computed])
    return tuple(name for name in names if not name.startswith("_") and name not in ("balls", "certificate"))


def _is_part(inner: Comparable, outer: Comparable, name: str) -> bool:
    """Whether the inner result's proof is among what was checked: under its name, or as the whole certificate."""
    checked = outer.certificate | outer.certificate.get(name, {})
    same_proof = all(checked.get(key) == inner.certificate[key] for key in inner.certificate.keys() - _OUTER_KEYS)
    return same_proof and (inner.balls is outer.balls or inner.balls == outer.balls)


class _Comparison:
    def __init__(self, digits: int) -> None:
        self._bits = 10 * (digits + 2) // 3

    def require(self, result: Comparable, statement: Statement, prefix: str) -> None:
        implied = result._implied(statement)
        kind: type = type(result)
        for name in _attributes(kind):
            if name not in implied:
                raise CheckError(f"nothing compares `{prefix}{name}` of a {kind.__name__} with its certificate")
            expected = implied[name]
            if isinstance(expected, Uncovered) and (expected := expected.value) is ...:
                continue
            if isinstance(expected, Deferred):
                if name not in vars(result) and expected.is_written():
                    continue
                expected = expected.value()
            shown = getattr(result, name)
            if isinstance(expected, Inner) and _is_part(shown, result, name):
                inner = ChainMap({"claim": expected.claim}, expected.statement)  # type: ignore[arg-type]
                self.require(shown, inner, f"{prefix}{name}.")
            elif not self._agree(shown, expected):
                raise CheckError(f"the certificate proves another answer: `{prefix}{name}` is not what it says")

    def _agree(self, shown: object, expected: Any) -> bool:
        if isinstance(expected, Inner):
            return False
        if isinstance(expected, tuple):
            return isinstance(shown, tuple) and len(shown) == len(expected) and all(map(self._agree, shown, expected))
        if isinstance(expected, Mapping):
            entries = vars(shown) if is_dataclass(shown) else shown
            if not isinstance(entries, dict) or entries.keys() != expected.keys():
                return False
            return all(self._agree(entries[key], value) for key, value in expected.items())
        if expected is None or isinstance(expected, int | str):
            return type(shown) is type(expected) and shown == expected
        if isinstance(shown, Fraction | fmpq):
            return self._numbers_agree(lazy(to_rational(shown)), number(expected))
        return isinstance(shown, Real) and self._numbers_agree(lazy(shown), number(expected))

    def _numbers_agree(self, shown: Lazy, expected: Number) -> bool:
        """Rationals exactly. Otherwise two intervals must overlap that are both narrow beside the last digit."""
        if expected.ratio is not None and (rational := shown.rational()) is not None:
            return bool(rational.p * fmpz(expected.ratio[1]) == rational.q * fmpz(expected.ratio[0]))
        for precision in precisions(first=max(128, self._bits + _GUARD_BITS)):
            with ctx.workprec(precision):
                mine, theirs = shown.enclose(), expected.enclose()
                if not mine.overlaps(theirs):
                    return False
                size = abs(theirs) if expected.unit is None else abs(theirs).min(expected.unit.enclose())
                if (mine.rad() + theirs.rad()) * (2 << self._bits) <= size:
                    return True
            # Zero has no first digit. A number that is not known to be zero is given far longer to show one.
            is_near_zero = precision > 4 * self._bits and 0 in mine and (mine + theirs).is_finite()
            if is_near_zero and (precision > 4 * self._bits + _BITS_NEAR_A_TIE or shown.rational() == 0):
                break
        return True
