"""chebball as the oracle in another solver's tests."""

from collections.abc import Iterable as _Iterable
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING as _TYPE_CHECKING

from chebball._balls import Balls as _Balls
from chebball._oracle import kinds as _kinds
from chebball._oracle import shapes as _shapes

if _TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["KINDS", "problems"]

KINDS: tuple[str, ...] = tuple(_kinds.KINDS)


def problems(
    kinds: str | _Iterable[str] | None = None,
    *,
    dimension: _shapes.Span = _shapes.DEFAULT_DIMENSION,
    count: _shapes.Span = _shapes.DEFAULT_COUNT,
    doubles: bool = False,
) -> "SearchStrategy[_Balls]":
    """A Hypothesis strategy for `Balls` of one or more of the KINDS, by default all. A problem shrinks within its kind.

    `dimension` and `count`, the number of balls, are each an integer or a pair (least, most). With `doubles`, every
    coordinate and radius is exactly a double, so a float solver sees the very problem that it is judged on.
    """
    shapes = _shapes.read_shapes(kinds, dimension, count)
    if _find_spec("hypothesis") is None:
        raise ImportError("chebball.testing.problems needs Hypothesis: pip install 'chebball[testing]'")
    from chebball._oracle.strategies import drawn_problems

    return drawn_problems(shapes, doubles)
