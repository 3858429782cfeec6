"""Any result as one row of a table. Results of one kind and dimension have the same columns."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol, TypeAlias

from chebball._balls import Balls
from chebball._numbers.real import Real

Cell: TypeAlias = float | int | str
_Exact: TypeAlias = Real | Fraction

# The attributes that make columns, for each kind of result that has them.
_WORDS_AND_COUNTS = (
    *("status", "accepted", "encloses", "within_tolerance", "near_optimal", "empty", "feasible", "optimal"),
    *("partition", "tight", "case", "wrong", "iterations", "method", "limit"),
)
_NUMBERS = (
    *("latitude", "longitude", "height", "radius", "radius_squared", "distance", "distance_squared", "value"),
    *("needed_radius", "optimal_radius", "center_distance", "optimal_value", "violation"),
    *("sqp", "lp", "sdp", "products", "gamma", "ratio"),
)
_POINTS = "center", "origin", "point", "witness"
_BOUNDS = "bounds", "value_bounds", "gap"


class _Result(Protocol):
    @property
    def balls(self) -> Balls: ...


def _nearest(number: _Exact | None) -> float:
    if number is None:
        return math.nan
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def _towards(number: _Exact | None, end: float) -> float:
    """The nearest float on the side of this infinity."""
    near = _nearest(number)
    if number is not None and (number > near if end > 0 else number < near):
        return math.nextafter(near, end)
    return near


def bound_cells(name: str, bounds: Sequence[_Exact | None] | _Exact | None) -> dict[str, Cell]:
    lower, upper = bounds if isinstance(bounds, Sequence) else (bounds, bounds)
    return {f"{name}_lower": _towards(lower, -math.inf), f"{name}_upper": _towards(upper, math.inf)}


def _point_cells(name: str, point: Sequence[_Exact] | None, dimension: int) -> dict[str, Cell]:
    return {f"{name}_{axis + 1}": _nearest(point[axis] if point else None) for axis in range(dimension)}


def _covering_radius(result: _Result) -> dict[str, Cell]:
    """The radius that makes up for rounding the center. On the globe it is about the latitude and longitude."""
    if not hasattr(result, "as_floats"):
        return {}
    if hasattr(result, "latitude") and hasattr(result, "radius"):
        return {"radius": _towards(result.radius, math.inf)}
    try:
        ball = result.as_floats()
    except OverflowError:
        return {"radius": math.inf}
    return {"radius": math.nan if ball is None else ball[1]}


def row_of(result: _Result) -> dict[str, Cell]:
    dimension = result.balls.dimension

    def present(names: Sequence[str]) -> list[str]:
        return [name for name in names if hasattr(result, name)]

    row: dict[str, Cell] = {"dimension": dimension, "balls": len(result.balls)}
    for name in present(_WORDS_AND_COUNTS):
        value = getattr(result, name)
        row[name] = math.nan if value is None else value
    row |= {name: _nearest(getattr(result, name)) for name in present(_NUMBERS)}
    row |= _covering_radius(result)
    for name in present(_BOUNDS):
        row |= bound_cells(name, getattr(result, name))
    for name in present(_POINTS):
        row |= _point_cells(name, getattr(result, name), dimension)
    return row
