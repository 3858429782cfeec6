"""Exact numbers as the decimals that reports print. Every rounding goes to the safe side."""

from collections.abc import Sequence
from itertools import count

from flint import ctx, fmpq

from chebball._errors import UndecidedError
from chebball._numbers.intervals import ends, precisions
from chebball._numbers.real import Real, bounds, lazy, sqrt
from chebball._numbers.rounding import TEN, decimal_text, is_decimal, last_place, round_up


def exact_text(value: fmpq) -> str:
    """A decimal if the value is one, and otherwise a fraction."""
    return decimal_text(value) if is_decimal(value) else str(value)


def rounded_down(number: Real, digits: int) -> str:
    return decimal_text(lazy(number).decimal_bounds(digits)[0])


def rounded_up(number: Real, digits: int) -> str:
    return decimal_text(lazy(number).decimal_bounds(digits)[1])


def real_json(number: Real, digits: int) -> dict[str, str | None]:
    lower, upper = map(decimal_text, lazy(number).decimal_bounds(digits))
    return {"lower": lower, "upper": upper, "exact": number.closed_form()}


def bounds_json(lower: Real, upper: Real, digits: int) -> dict[str, str | None]:
    """Proved bounds on a number that is not known exactly."""
    return {"lower": rounded_down(lower, digits), "upper": rounded_up(upper, digits), "exact": None}


def _nearest(number: Real, digits: int, largest_unit: fmpq | None) -> tuple[fmpq, fmpq]:
    """A decimal with at least so many digits and a last place of at most `largest_unit`, and a bound on its error."""
    try:
        size = bounds(number, 8)[0]
    except UndecidedError:  # zero, or too close to it to have a first digit
        size = fmpq(0)
    units = [last_place(size, digits)] if size else []
    unit = min(units + ([largest_unit] if largest_unit else []), default=TEN**-digits)
    lower = upper = lazy(number).rational()
    attempts = precisions(first=4 * digits + 64)
    while lower is None or upper is None or (upper - lower) * 100 > unit:
        with ctx.workprec(next(attempts)):
            value = lazy(number).enclose()
        if value.is_finite():
            lower, upper = ends(value)
    nearest = (lower / unit + fmpq(1, 2)).floor() * unit
    return nearest, max(abs(nearest - lower), abs(nearest - upper))


def printed_point(point: Sequence[Real], digits: int) -> list[str]:
    return [decimal_text(_nearest(coordinate, digits, None)[0]) for coordinate in point]


def printed_ball(center: Sequence[Real], radius_squared: Real, digits: int) -> tuple[list[str], str]:
    """A decimal ball around the given one, with a radius larger by at most one part in 10^(digits − 1).

    A single point that is no decimal is the exception: it gets a radius that covers its last digit.
    """
    radius = sqrt(radius_squared)
    for extra in count(1):
        lower, upper = bounds(radius, 4 * (digits + extra) + 16)
        unit = last_place(lower, digits + extra) if lower else None
        rounded = [_nearest(coordinate, digits, unit) for coordinate in center]
        shift = bounds(sqrt(sum((error * error for _, error in rounded), fmpq(0))), 16)[1]
        # A radius just below a decimal of this length leaves the center no room, and one more digit mends that.
        covering = round_up(upper + shift, digits + (extra > 5))
        if not lower or covering <= lower * (1 + TEN ** (1 - digits)):
            break
    return [decimal_text(value) for value, _ in rounded], decimal_text(covering)
