"""The smallest ball around points: with every radius 0, it is B(z̄, √−q) of (SQP) (proofs/rules.md)."""

from collections.abc import Iterable, Sized
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, ClassVar, cast

from chebball._balls import Balls, as_balls, exact, require_rational
from chebball._budget import Budget, Stopped
from chebball._constraints import MAX_BALLS
from chebball._convex.lift import Lift
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.doubles import Doubles
from chebball._numbers.arithmetic.rationals import to_items
from chebball._numbers.geometry.floats import float_ball
from chebball._numbers.real import Real, real, sqrt
from chebball._outcome import Outcome
from chebball._questions.agreement import Statement, root
from chebball._questions.results import Certified, Status, make_certificate, require_claim

if TYPE_CHECKING:
    from chebball._convex.frame import Floats

# From either on, floats save more time than it takes to import NumPy.
_MANY_POINTS = 100
_MANY_DIMENSIONS = 5


@dataclass(frozen=True, eq=False, repr=False)
class MiniballResult(Certified):
    """The smallest ball around points. `balls` holds them, each with the radius 0."""

    status: ClassVar[Status] = "optimal"
    """There is always one smallest ball."""
    center: tuple[Real, ...]
    """Its center."""
    radius_squared: Real
    """Its squared radius."""
    support: tuple[int, ...]
    """The places, from 0, of at most n + 1 points on the sphere. No smaller ball holds them all."""
    weights: tuple[Real, ...]
    """Positive weights, under which the center is the mean of the support."""

    @property
    def radius(self) -> Real:
        """Its radius."""
        return sqrt(self.radius_squared)

    def as_floats(self) -> "tuple[Floats, float]":
        """A NumPy center and a float radius, rounded so that this ball still contains the points."""
        return float_ball(self.center, self.radius_squared)

    def _implied(self, statement: Statement) -> dict[str, object]:
        require_claim(statement, "miniball")
        size, weights = statement["radius_squared"][1], statement["weights"]
        ball = {"center": statement["center"], "radius_squared": size, "radius": root(size)}
        return {**ball, "support": weights["balls"], "weights": weights["values"]}

    def _summary(self) -> dict[str, object]:
        return {"center": self.center, "radius": self.radius, "support": self.support}


def miniball(
    points: Iterable[Iterable[object]], *, time_limit: object = None, memory_limit: object = None
) -> MiniballResult:
    """The smallest ball that contains the points, exactly, with a certificate.

    The points are rows of numbers, and may repeat or lie in any position. If `time_limit` or `memory_limit` ends the
    run, it raises UndecidedError.
    """
    budget = Budget(time_limit, memory_limit)
    return find_miniball(read_points(points, "miniball", "solve"), budget).result


def _many_doubles(points: object) -> Doubles | None:
    """A copy of an array, a DataFrame or lists that hold many finite floats and nothing else."""
    if not isinstance(points, Sized) or not isinstance(points, Iterable) or getattr(points, "ndim", 2) != 2:
        return None
    if not _MANY_POINTS <= len(points) <= MAX_BALLS:
        return None
    import numpy as np

    if isinstance(points, list | tuple):
        if not set(map(type, points)) <= {list, tuple} or len(set(map(len, points))) != 1:
            return None
        is_exact = set(map(type, chain.from_iterable(points))) == {float}
    else:
        kinds = list(getattr(points, "dtypes", [getattr(points, "dtype", None)]))
        is_exact = all(isinstance(kind, np.dtype) and kind.kind == "f" and kind.itemsize <= 8 for kind in kinds)
    if not is_exact or hasattr(points, "filled"):  # a masked array holds numbers that are not meant
        return None
    array = np.array(points, dtype=np.float64, order="C")
    return Doubles(array) if np.isfinite(array).all() else None


def _refuse_irrational_results(rows: list[object], question: str) -> None:
    """Putting the numbers of a result into one field can take seconds, and they would be refused after all."""
    entries = chain.from_iterable(row for row in rows if isinstance(row, list | tuple))
    if any(isinstance(entry, Real) and entry.as_fraction() is None for entry in entries):
        raise InputError(f"{question} takes only rational coordinates; round the others first")


def read_points(points: object, question: str, for_balls: str) -> Balls:
    """As balls of the radius 0. An error names the function that was called, and its twin for balls."""
    if isinstance(points, Balls):
        raise InputError(f"{question} takes points; for an intersection of balls, use {for_balls}")
    try:
        if (doubles := _many_doubles(points)) is not None:
            return as_balls(doubles)
        if not (rows := to_items(points, "points")):
            raise InputError("there are no points")
        _refuse_irrational_results(rows, question)
        balls = Balls(cast(list[Iterable[object]], rows), radii_squared=0)  # which looks at each row
    except InputError as error:
        raise InputError(str(error).replace("centers[", "points[")) from None
    return require_rational(balls, question)


def _solve(points: Balls, budget: Budget) -> Sqp:
    coordinates = exact(points).coordinates
    if len(points) < _MANY_POINTS and min(points.dimension, len(points)) < _MANY_DIMENSIONS:
        return solve_sqp(Lift.of_balls(points), budget)
    from chebball._convex.point_ball import around_doubles, around_points

    return (
        around_doubles(coordinates, budget) if isinstance(coordinates, Doubles) else around_points(coordinates, budget)
    )


def find_miniball(points: Balls, budget: Budget) -> Outcome[MiniballResult]:
    try:
        sqp = _solve(require_rational(points, "miniball"), budget)
    except Stopped as stop:
        cause = "an interruption" if stop.limit == "interrupt" else f"the {stop.limit} limit"
        raise UndecidedError(f"{cause} ended the run before the smallest ball was found") from None
    certificate = make_certificate(points, "miniball", {"weights": sqp.rule.fields()}, least_format=2)
    center, weights = tuple(map(real, sqp.center)), tuple(map(real, sqp.weights))
    return Outcome(MiniballResult(points, certificate, center, real(-sqp.value), sqp.support, weights))
