"""chebball as the oracle in another solver's tests."""

from collections.abc import Callable as _Callable
from collections.abc import Iterable as _Iterable
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from chebball._balls import Balls as _Balls
from chebball._oracle import kinds as _kinds
from chebball._oracle import shapes as _shapes
from chebball._oracle.assertion import find_fault as _find_fault
from chebball._oracle.judging import Judge as _Judge
from chebball._questions.claims import Standard as _Standard
from chebball._questions.methods import require_balls as _require_balls

if _TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["KINDS", "assert_solves", "problems"]

KINDS: tuple[str, ...] = tuple(_kinds.KINDS)
"""The names of the kinds of problem that `problems` draws."""


def problems(
    kinds: str | _Iterable[str] | None = None,
    *,
    dimension: _shapes.Span = _shapes.DEFAULT_DIMENSION,
    count: _shapes.Span = _shapes.DEFAULT_COUNT,
    doubles: bool = False,
) -> "SearchStrategy[_Balls]":
    """A Hypothesis strategy for `Balls` of one or more of the KINDS, by default all that `count` allows.

    `dimension` and `count`, the number of balls, are each an integer or a pair (least, most). With `doubles`, every
    coordinate and radius is exactly a double, so a float solver sees the very problem that it is judged on. A problem
    keeps its kind as it shrinks.
    """
    shapes = _shapes.read_shapes(kinds, dimension, count)
    if _find_spec("hypothesis") is None:
        raise ImportError("chebball.testing.problems needs Hypothesis: pip install hypothesis")
    from chebball._oracle.strategies import drawn_problems

    return drawn_problems(shapes, doubles)


def assert_solves(
    solver: _Callable[[_Any, _Any], object],
    balls: _Balls,
    *,
    tolerance: object = 0,
    optimal_within: object = None,
    exact: bool = False,
    time_limit: object = None,
) -> None:
    """Assert that `solver(centers, radii)` returns a `(center, radius)` that `chebball.certify` accepts.

    The solver returns None to say that the intersection is empty. It gets NumPy arrays of doubles, and is judged on
    the problem that those arrays hold. With `exact` it gets tuples of Fractions. A malformed or NaN answer fails, and
    so does one that chebball cannot decide within `time_limit` seconds.

    `tolerance` and `optimal_within` are those of `certify`, so by default no radius is too large. Every verdict is
    checked. An exception from the solver passes through, with the problem added as a note.
    """
    __tracebackhide__ = True
    judge = _Judge(_Standard.read(tolerance, optimal_within), time_limit)
    if (fault := _find_fault(solver, _require_balls(balls), judge, exact)) is not None:
        raise AssertionError(fault)
