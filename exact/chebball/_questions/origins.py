"""A point that distances are measured from. The center of a result stays the circumcenter of its support.

Written out, a center that k corners hold in place would need a field of up to 2ᵏ times the degree of the problem's.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import TypeAlias

from chebball._budget import LIMITS, Budget, Stopped
from chebball._errors import UndecidedError
from chebball._numbers.arithmetic.interruption import interrupted_by
from chebball._numbers.arithmetic.rationals import Vector, to_items, to_json
from chebball._numbers.geometry.spheres import Circumball, circumball_about
from chebball._numbers.real import Real, lazy, real
from chebball._numbers.text.inputs import to_numbers

Origin: TypeAlias = Vector | Circumball
"""A circumball stands for its center."""


def is_plain(number: Real) -> bool:
    """Whether it is known to have no root beyond those of its problem's field."""
    simple = lazy(number).expand_if_simple()
    return simple is not None and not simple.radicands


def read_origin(values: object, name: str, dimension: int) -> Origin:
    items = to_items(values, name)
    ball = circumball_about(items)
    if ball is not None and len(items) == dimension and not all(map(is_plain, ball.center)):
        return ball
    return to_numbers(items, name, dimension)


def coordinates_of(origin: Origin) -> tuple[Real, ...]:
    return origin.center if isinstance(origin, Circumball) else tuple(map(real, origin))


def origin_json(origin: Origin) -> object:
    if isinstance(origin, Circumball):
        return {"circumcenter": [point.to_json() for point in origin.points]}
    return list(map(to_json, origin))


def expanded(origin: Origin, name: str) -> Vector:
    """Raises InputError, before it starts on any long algebra, if no field within the limits holds the point."""
    return to_numbers(origin.center, name) if isinstance(origin, Circumball) else origin


@contextmanager
def limited_algebra(budget: Budget) -> Iterator[None]:
    """For putting a question's numbers into one field. Until that is done there is no problem to give bounds for."""
    try:
        with interrupted_by(partial(budget.check, grace=True)):
            yield
    except Stopped as stop:
        raise UndecidedError(f"{LIMITS[stop.limit]} before its numbers were in one field") from None
