"""Proved numbers as text. Nothing here bears on a verdict."""

from collections.abc import Iterable
from contextlib import suppress
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from itertools import islice

from ._balls import Ball
from ._intervals import Imprecise, Interval, precisions
from ._limits import dividing
from ._surds import Surd
from ._vectors import bits

Bounds = dict[str, str | None]


def _decimal(top: int, bottom: int, digits: int, rounding: str) -> str:
    dividing(2, bits((top, bottom)), bits((top, bottom)))
    context = Context(digits, rounding, MIN_EMIN, MAX_EMAX, traps=[])
    value = context.normalize(context.divide(Decimal(top), Decimal(bottom)))
    return format(value, "f" if -7 < value.adjusted() < 21 else "e")


def _ends(number: Surd | Ball, digits: int) -> tuple[int, int, int]:
    """low, high and a denominator, for a number or a ball's ρ. They differ by one part in 10^(digits + 2) at most."""
    if isinstance(number, Surd) and not any(number.terms):
        return number.terms.get(0, 0), number.terms.get(0, 0), number.denominator
    for precision in precisions():
        with suppress(Imprecise):
            near = number.enclosure(precision)
            if (near.high - near.low) * 10 ** (digits + 2) <= abs(near.low):
                break
    return near.low, near.high, 1 << near.precision


def _fraction(top: int, bottom: int) -> str:
    dividing(3, bits((top, bottom)), bits((top, bottom)))
    top, bottom = Fraction(top, bottom).as_integer_ratio()
    return str(Decimal(top)) + (f"/{Decimal(bottom)}" if bottom > 1 else "")  # str(int) refuses long numbers


def closed_form(number: Surd | Ball) -> str | None:
    """An expression that SymPy reads, for a rational or a number with one root."""
    if isinstance(number, Ball) or max(number.terms, default=0) > 1:
        return None
    text, step = _fraction(number.terms.get(0, 0), number.denominator), number.terms.get(1)
    if step is None:
        return text
    return f"{text} {'+' if step > 0 else '-'} sqrt({_fraction(step * step * number.roots[0], number.denominator**2)})"


def between(lower: Surd | Ball, upper: Surd | Ball, digits: int) -> Bounds:
    """Decimals around two numbers, with one guard digit so that they agree to `digits` when the numbers are equal."""
    (low, _, under_low), (_, high, under_high) = _ends(lower, digits), _ends(upper, digits)
    return {
        "lower": _decimal(low, under_low, digits + 1, ROUND_FLOOR),
        "upper": _decimal(high, under_high, digits + 1, ROUND_CEILING),
        "exact": closed_form(lower) if lower is upper else None,
    }


def in_words(bounds: Bounds) -> str:
    if bounds["exact"] is not None and len(bounds["exact"]) <= 40:
        return f"exactly {bounds['exact']}"
    return f"between {bounds['lower']} and {bounds['upper']}"


def approximately(number: Surd | Interval) -> str:
    if isinstance(number, Interval):
        middle = 0 if number.low <= 0 <= number.high else number.low + number.high
        return _decimal(middle, 2 << number.precision, 12, ROUND_HALF_EVEN)
    low, _, denominator = _ends(number, 12)
    return _decimal(low, denominator, 12, ROUND_HALF_EVEN)


def listing(items: Iterable[object]) -> str:
    first = list(islice(items, 9))
    return ", ".join(map(str, first[:8] + ["..."] * (len(first) > 8)))


def place(coordinates: Iterable[Surd | Interval]) -> str:
    return f"({listing(map(approximately, coordinates))})"
