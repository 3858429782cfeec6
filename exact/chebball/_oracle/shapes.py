"""Which kinds, dimensions and counts of balls a user asked for."""

import numbers
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from chebball._errors import InputError
from chebball._oracle.kinds import KINDS, REGION_KINDS
from chebball._oracle.point_kinds import POINT_KINDS
from chebball._oracle.sketches import Kind

Span: TypeAlias = int | tuple[int, int]

DEFAULT_DIMENSION = (1, 4)
DEFAULT_COUNT = (1, 10)
_MOST_DIMENSIONS = 1000
_MOST_BALLS = 100_000


class Shape(NamedTuple):
    """A kind with the dimensions that it can have. Both ends of each range count."""

    kind: str
    dimensions: tuple[int, int]
    counts_asked: tuple[int, int]
    recipe: Kind
    is_points: bool

    def counts(self, dimension: int) -> tuple[int, int]:
        fewest, most = self.counts_asked
        return max(fewest, self.recipe.fewest_balls(dimension)), most


def _read_span(span: object, name: str, most: int) -> tuple[int, int]:
    given = list(span) if isinstance(span, tuple | list) else [span, span]
    ends = [int(end) for end in given if isinstance(end, numbers.Integral) and not isinstance(end, bool)]
    if not len(given) == len(ends) == 2:
        raise InputError(f"the {name} must be an integer, or a pair of the least and the most")
    low, high = ends
    if not 1 <= low <= high <= most:
        raise InputError(f"the {name} must be from 1 to {most:,}, with the least first")
    return low, high


def read_shapes(
    kinds: str | Iterable[str] | None, dimension: Span, count: Span, *, points: bool = False
) -> list[Shape]:
    """With no kinds named, those that need more balls than `count` allows are left out."""
    low, high = _read_span(dimension, "dimension", _MOST_DIMENSIONS)
    known, things = (POINT_KINDS, "points") if points else (KINDS | REGION_KINDS, "balls")
    counts = _read_span(count, f"count of {things}", _MOST_BALLS)
    usual = POINT_KINDS if points else KINDS
    names = list(usual if kinds is None else [kinds] if isinstance(kinds, str) else dict.fromkeys(kinds))
    if not names:
        raise InputError("name at least one kind")
    shapes = []
    for name in names:
        if name not in known:
            raise InputError(f"the kind must be one of {', '.join(known)}, not {name!a}")
        fewest_balls = known[name].fewest_balls
        if possible := [size for size in range(low, high + 1) if fewest_balls(size) <= counts[1]]:
            shapes.append(Shape(name, (low, possible[-1]), counts, known[name], points))
        elif kinds is not None:
            raise InputError(f"the kind {name} needs at least {fewest_balls(low)} {things} in dimension {low}")
    return shapes
