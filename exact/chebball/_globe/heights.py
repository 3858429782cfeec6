"""Bounds on the height as half-spaces, which hold wherever the ranges let the target be (proofs/globe.md)."""

from collections.abc import Sequence

from flint import fmpq

from chebball._constraints import Side
from chebball._errors import InputError
from chebball._globe.charts import GRID, LONGEST_REACH, TILT, Space, nearest_anchor
from chebball._globe.ellipsoid import LEAST_CURVATURE_RADIUS
from chebball._numbers.arithmetic.rationals import Rationals

_DEEPEST = -100_000  # with the longest reach, this keeps the target on the anchor's side of the earth


def floor_and_ceiling(
    sites: Sequence[Rationals], ranges: Rationals, wrong: int, floor: fmpq | None, ceiling: fmpq | None
) -> list[Side]:
    """Those of the two that are given. Both are level at the nearest anchor."""
    if floor is None and ceiling is None:
        return []
    anchor, reach = nearest_anchor(sites, ranges, wrong)
    if not all(height >= _DEEPEST for height in (anchor[2], floor, ceiling) if height is not None):
        raise InputError(f"with a box on the globe, the heights must be at least {_DEEPEST:,} metres")
    if floor is not None and reach > LONGEST_REACH:
        raise InputError(
            f"the ranges do not keep the target within {int(LONGEST_REACH.p) // 1000:,} km of an anchor, so no plane "
            "can stand for the least height; leave that end of the box empty"
        )
    up = Space().upward(anchor)

    def side(sign: int, height: fmpq, drop: fmpq) -> Side:
        (touching,) = Space().convert([(*anchor[:2], height)])
        rounding = 2 * GRID + TILT * (reach + abs(height - anchor[2]))
        bound = sum((sign * a * b for a, b in zip(up, touching)), drop + rounding)
        return Side(tuple(sign * entry for entry in up), (bound / GRID).ceil() * GRID)

    sides = [] if floor is None else [side(-1, floor, _greatest_drop(floor, reach))]
    return sides if ceiling is None else [*sides, side(1, ceiling, fmpq(0))]


def _greatest_drop(height: fmpq, reach: fmpq) -> fmpq:
    """At least ρ − √(ρ² − L²), for the most that the surface at this height bends."""
    radius = LEAST_CURVATURE_RADIUS + height
    return radius - ((radius**2 - reach**2) / GRID**2).floor().isqrt() * GRID
