"""Proved numbers as text. Each digit comes from an enclosure, and nothing here bears on a verdict."""

from collections.abc import Iterable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from itertools import islice
from typing import cast

from .._limits import dividing, multiplying
from .._numbers.integers import are_plain, bits
from .._numbers.surds import Surd
from .._numbers.vectors import Vector
from .statement import Implicit, ends

Bounds = dict[str, str | None]
Sides = tuple[Surd | Implicit | None, Surd | Implicit | None]  # a lower and an upper bound, of which one may be unknown
Point = Vector | Iterable[Surd | Implicit]


def _decimal(top: int, bottom: int, digits: int, rounding: str) -> str:
    places = digits + 3 + (bottom.bit_length() - top.bit_length()) * 30103 // 100000  # log₁₀ 2
    multiplying(2, 4 * abs(places), 4 * abs(places) + bits((top, bottom)))
    dividing(2, 4 * digits, 4 * digits + bits((top, bottom)))
    whole, rest = divmod(top * 10 ** max(places, 0), bottom * 10 ** max(-places, 0))
    context = Context(digits, rounding, MIN_EMIN, MAX_EMAX, traps=[])
    value = context.normalize(context.scaleb(Decimal(10 * whole + (rest > 0)), -places - 1))  # a last 1 for the rest
    return format(value, "f" if -7 < value.adjusted() < 21 else "e")


def _fraction(top: int, bottom: int) -> str:
    dividing(3, bits((top, bottom)), bits((top, bottom)))
    top, bottom = Fraction(top, bottom).as_integer_ratio()
    return str(Decimal(top)) + (f"/{Decimal(bottom)}" if bottom > 1 else "")  # str(int) refuses long numbers


def fractions(vector: Vector) -> list[int | str]:
    """A list of rationals as a certificate has it, with short integers as themselves."""
    texts = [_fraction(entry, vector.denominator) for entry in vector.base]
    return [text if "/" in text or len(text) > 15 else int(text) for text in texts]


def closed_form(number: Surd | Implicit) -> str | None:
    """An expression that SymPy reads, for a rational or a number with one root of a rational."""
    if isinstance(number, Implicit) or max(number.terms, default=0) > 1:
        return None
    base, step = number.terms.get(0, 0), number.terms.get(1)
    if not are_plain((base,) if step is None else (base, step, number.roots[0])):
        return None
    text = _fraction(base, number.denominator)
    if step is None:
        return text
    return f"{text} {'+' if step > 0 else '-'} sqrt({_fraction(step * step * number.roots[0], number.denominator**2)})"


def between(lower: Surd | Implicit | None, upper: Surd | Implicit, digits: int) -> Bounds:
    """Decimals around two numbers, with one guard digit so that they agree to `digits` when the numbers are equal."""
    (low, _, under_low), (_, high, under_high) = ends(lower or Surd({}), digits), ends(upper, digits)
    return {
        "lower": _decimal(low, under_low, digits + 1, ROUND_FLOOR),
        "upper": _decimal(high, under_high, digits + 1, ROUND_CEILING),
        "exact": closed_form(upper) if lower is upper else None,
    }


def between_sides(sides: Sides, digits: int) -> Bounds:
    lower, upper = sides
    if lower is not None and upper is not None:
        return between(lower, upper, digits)
    known = cast("Surd | Implicit", lower or upper)
    return between(known, known, digits) | {"exact": None, "lower" if lower is None else "upper": None}


def in_words(bounds: Bounds) -> str:
    if bounds["lower"] is None or bounds["upper"] is None:
        return f"at most {bounds['upper']}" if bounds["lower"] is None else f"at least {bounds['lower']}"
    if bounds["exact"] is not None and len(bounds["exact"]) <= 40:
        return f"exactly {bounds['exact']}"
    return f"between {bounds['lower']} and {bounds['upper']}"


def approximately(number: Surd | Implicit, digits: int = 12) -> str:
    """The nearest decimal. Where 40 more digits cannot tell which of two that is, it is either."""
    for more in (0, 40):
        low, high, denominator = ends(number, digits + more)
        if low <= 0 <= high:
            return "0"
        texts = {_decimal(end, denominator, digits, ROUND_HALF_EVEN) for end in {low, high}}
        if len(texts) == 1:
            break
    return min(texts)


def _entries(point: Point) -> Iterable[Surd | Implicit]:
    return point.entries() if isinstance(point, Vector) else point


def decimals(point: Point, digits: int) -> list[str]:
    return [approximately(entry, digits) for entry in _entries(point)]


def exactly(number: Surd | Implicit, digits: int) -> str:
    return in_words(between(number, number, digits))


def listing(items: Iterable[object]) -> str:
    first = list(islice(items, 9))
    return ", ".join(map(str, first[:8] + ["..."] * (len(first) > 8)))


def place(point: Point) -> str:
    return f"({listing(map(approximately, _entries(point)))})"
