"""The arguments of `Balls`, read and checked. Each error names the place at fault."""

import math
from collections.abc import Iterable
from operator import add, sub
from typing import NamedTuple

from flint import fmpq

from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.extensions import combine, lowered
from chebball._numbers.arithmetic.rationals import Vector, are_all, to_items
from chebball._numbers.real import real
from chebball._numbers.text.inputs import to_number, to_numbers

MAX_DIMENSION = 100_000
MAX_BALLS = 10_000_000
_ZERO = fmpq(0)


class Side(NamedTuple):
    """The half-space normal·x ≤ bound."""

    normal: Vector
    bound: Number


def _read_center(center: object, name: str) -> tuple[int, ...] | Vector:
    """Python's integers stay as they are: converting them would cost more than solving a problem with few balls."""
    items = to_items(center, name)
    return tuple(items) if items and are_all(items, int) else to_numbers(items, name)


def read_centers(centers: object) -> tuple[tuple[int, ...] | Vector, ...]:
    rows = to_items(centers, "centers")
    if not rows:
        raise InputError("there are no balls")
    if len(rows) > MAX_BALLS:
        raise InputError(f"there are more than {MAX_BALLS:,} balls")
    vectors = tuple(_read_center(row, f"centers[{index}]") for index, row in enumerate(rows))
    dimension = len(vectors[0])
    if not 1 <= dimension <= MAX_DIMENSION:
        raise InputError(f"centers[0] has {dimension:,} coordinates; the dimension must be 1 to {MAX_DIMENSION:,}")
    for index, vector in enumerate(vectors):
        if len(vector) != dimension:
            raise InputError(f"centers[{index}] has {len(vector)} coordinates, but centers[0] has {dimension}")
    return vectors


def _read_size(value: object, name: str, widening: Number) -> Number:
    try:
        size = combine(add, to_number(value), widening) if widening else to_number(value)
    except (InputError, UndecidedError) as error:
        raise InputError(f"{name}: {error}") from None
    if size < 0:
        raise InputError(f"{name} is negative" + (", even with the margin" if widening else ""))
    return size


def read_sizes(values: object, name: str, count: int, widening: Number = _ZERO) -> Vector:
    """One for each ball, or one for all."""
    if getattr(values, "ndim", None) == 0 and hasattr(values, "item"):
        values = values.item()
    if isinstance(values, str) or not (isinstance(values, Iterable) or hasattr(values, "tolist")):
        return (_read_size(values, name, widening),) * count
    items = to_items(values, name)
    if len(items) != count:
        raise InputError(f"there are {count} centers but {len(items)} {name}")
    return tuple(_read_size(item, f"{name}[{index}]", widening) for index, item in enumerate(items))


def squares(radii: Vector) -> Vector:
    return tuple(lowered(radius * radius) for radius in radii)


def narrowed(radii: Vector, margin: Number) -> Vector:
    """Each radius less the margin. What is not positive, before or after that, is no hole."""
    if not margin:
        return radii
    try:
        less = [combine(sub, radius, margin) if radius > 0 else _ZERO for radius in radii]
    except UndecidedError as error:
        raise InputError(f"inner_margin: {error}") from None
    return tuple(radius if radius > 0 else _ZERO for radius in less)


def _exceeds(left: Number, right: Number) -> bool:
    """They may be in different fields."""
    return left > right if isinstance(left, fmpq) or isinstance(right, fmpq) else real(left) > real(right)


def require_rings(inner_squares: Vector, outer_squares: Vector, name: str) -> None:
    for index, (inner, outer) in enumerate(zip(inner_squares, outer_squares)):
        if _exceeds(inner, outer):
            raise InputError(f"{name.format(index)} is above the outer radius")


def read_halfspaces(halfspaces: object, dimension: int | None) -> list[Side]:
    pair = to_items(halfspaces, "halfspaces")
    if len(pair) != 2:
        raise InputError(f"halfspaces must be a pair (A, b), for Ax <= b, but it has {len(pair)} items")
    normals, bounds = to_items(pair[0], "halfspaces: A"), to_numbers(pair[1], "halfspaces: b")
    if len(normals) != len(bounds):
        raise InputError(f"halfspaces: A has {len(normals)} rows, but b has {len(bounds)} entries")
    sides = []
    for index, (normal, bound) in enumerate(zip(normals, bounds)):
        sides.append(Side(to_numbers(normal, f"halfspaces: A[{index}]", dimension), bound))
        if not any(sides[-1].normal):
            raise InputError(f"halfspaces: A[{index}] is zero, and so is no normal")
    return sides


def _read_end(value: object, name: str, side: int) -> Number | None:
    is_open = value is None or (isinstance(value, float) and value == side * math.inf)
    return None if is_open else to_numbers([value], name)[0]


def read_box(box: object, dimension: int) -> list[Side]:
    """Axis by axis, the low end and then the high end."""
    pairs = to_items(box, "box")
    if len(pairs) != dimension:
        raise InputError(f"box has {len(pairs)} pairs, but the balls have {dimension} coordinates")
    sides = []
    for axis, pair in enumerate(pairs):
        name = f"box[{axis}]"
        ends = [None, None] if pair is None else to_items(pair, name)
        if len(ends) != 2:
            raise InputError(f"{name} must be a pair (low, high), with None for no bound")
        low, high = _read_end(ends[0], name, -1), _read_end(ends[1], name, 1)
        if low is not None and high is not None and _exceeds(low, high):
            raise InputError(f"{name} has its low end above its high end")
        for side, end in ((-1, low), (1, high)):
            if end is not None:
                sides.append(Side(tuple(fmpq(side if k == axis else 0) for k in range(dimension)), end * side))
    return sides
