"""Exact numbers as the decimals that reports print. Every rounding goes to the safe side."""

from collections.abc import Sequence
from itertools import count

from flint import fmpq

from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.rounding import TEN, decimal_text, is_decimal, last_place, on_grid, round_up
from chebball._numbers.geometry.outwards import covering_radius
from chebball._numbers.real import Real, bounds, lazy, sqrt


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


def _unit(number: Real, digits: int, largest: fmpq | None) -> fmpq:
    """The last place of a decimal with at least so many digits."""
    try:
        size = bounds(number, 8)[0]
    except UndecidedError:  # zero, or too close to it to have a first digit
        size = fmpq(0)
    units = [last_place(size, digits)] if size else []
    return min(units + ([largest] if largest else []), default=TEN**-digits)


def _nearest(number: Real, unit: fmpq, digits: int) -> fmpq:
    try:
        return lazy(number).rounded(lambda end: on_grid(end, unit), 4 * digits)
    except UndecidedError:  # halfway, as far as can be told, so either side will do
        return on_grid(lazy(number).within(unit / 100)[0], unit)


def printed_point(point: Sequence[Real], digits: int) -> list[str]:
    return [decimal_text(_nearest(coordinate, _unit(coordinate, digits, None), digits)) for coordinate in point]


def printed_ball(center: Sequence[Real], radius_squared: Real, digits: int) -> tuple[list[str], str]:
    """A decimal ball around the given one, with a radius larger by at most one part in 10^(digits − 1).

    A single point that is no decimal is the exception: it gets a radius that covers its last digit.
    """
    radius = sqrt(radius_squared)
    for extra in count(1):
        bits = 4 * (digits + extra) + 16
        lower = bounds(radius, bits)[0]
        largest = last_place(lower, digits + extra) if lower else None
        units = [_unit(coordinate, digits, largest) for coordinate in center]
        moved = [_nearest(coordinate, unit, digits) for coordinate, unit in zip(center, units)]
        # A radius just below a decimal of this length leaves the center no room, and one more digit mends that.
        covering = round_up(covering_radius(center, radius_squared, moved, units, bits), digits + (extra > 5))
        if not lower or covering <= lower * (1 + TEN ** (1 - digits)):
            break
    return list(map(decimal_text, moved)), decimal_text(covering)
