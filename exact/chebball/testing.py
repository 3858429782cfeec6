"""chebball as the oracle in another solver's tests."""

from collections.abc import Callable as _Callable
from collections.abc import Iterable as _Iterable
from fractions import Fraction as _Fraction
from importlib.util import find_spec as _find_spec
from typing import TYPE_CHECKING as _TYPE_CHECKING

from chebball._balls import Balls as _Balls
from chebball._oracle import kinds as _kinds
from chebball._oracle import shapes as _shapes
from chebball._oracle.assertion import find_fault as _find_fault
from chebball._oracle.judging import Judge as _Judge
from chebball._questions.claims import Standard as _Standard
from chebball._questions.methods import require_balls as _require_balls
from chebball._questions.miniball import read_points as _read_points

if _TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["KINDS", "assert_solves", "points", "problems"]

KINDS: tuple[str, ...] = tuple(_kinds.KINDS)
"""The names of the kinds of problem that `problems` draws by default."""


def problems(
    kinds: str | _Iterable[str] | None = None,
    *,
    dimension: _shapes.Span = _shapes.DEFAULT_DIMENSION,
    count: _shapes.Span = _shapes.DEFAULT_COUNT,
    doubles: bool = False,
) -> "SearchStrategy[_Balls]":
    """A Hypothesis strategy for `Balls` of one or more of the KINDS, by default all that `count` allows.

    The further kinds `rings` and `halfspaces` are drawn only when they are named.

    `dimension` and `count`, the number of balls, are each an integer or a pair (least, most). With `doubles`, every
    coordinate and radius is exactly a double, so a float solver sees the very problem that it is judged on. A problem
    keeps its kind as it shrinks.
    """
    return _drawn(_shapes.read_shapes(kinds, dimension, count), doubles, "problems")


def points(
    kinds: str | _Iterable[str] | None = None,
    *,
    dimension: _shapes.Span = _shapes.DEFAULT_DIMENSION,
    count: _shapes.Span = _shapes.DEFAULT_COUNT,
    doubles: bool = False,
) -> "SearchStrategy[list[tuple[float | _Fraction, ...]]]":
    """A Hypothesis strategy for lists of points, to test a solver for the smallest ball around them.

    The kinds are `generic`, `repeated`, `collinear`, `cospherical`, the last three again with `nearly-` before them,
    and `far`. A coordinate is a Fraction, or with `doubles` a float. The other arguments are those of `problems`.
    """
    drawn = _drawn(_shapes.read_shapes(kinds, dimension, count, points=True), doubles, "points")

    def rows(balls: _Balls) -> list[tuple[float | _Fraction, ...]]:
        return [
            tuple(x if isinstance(x, _Fraction) and not doubles else float(x) for x in row) for row in balls.centers
        ]

    return drawn.map(rows)


def _drawn(shapes: list[_shapes.Shape], doubles: bool, name: str) -> "SearchStrategy[_Balls]":
    if _find_spec("hypothesis") is None:
        raise ImportError(f"chebball.testing.{name} needs Hypothesis: pip install hypothesis")
    from chebball._oracle.strategies import drawn_problems

    return drawn_problems(shapes, doubles)


def assert_solves(
    solver: _Callable[..., object],
    balls: _Balls | _Iterable[_Iterable[object]],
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

    Where the problem has them, the solver also gets the keywords `inner_radii` and `halfspaces=(A, b)`, for Ax ≤ b.
    Give points in place of `balls`, and it is `solver(points)` that `chebball.certify_miniball` has to accept.

    `tolerance` and `optimal_within` are those of `certify`, so by default no radius is too large. Every verdict is
    checked. An exception from the solver passes through, with the problem added as a note.
    """
    __tracebackhide__ = True
    judge = _Judge(_Standard.read(tolerance, optimal_within), time_limit)
    if isinstance(balls, _Balls):
        fault = _find_fault(solver, _require_balls(balls), False, judge, exact)
    else:
        fault = _find_fault(solver, _read_points(balls, "assert_solves", "solve"), True, judge, exact)
    if fault is not None:
        raise AssertionError(fault)
