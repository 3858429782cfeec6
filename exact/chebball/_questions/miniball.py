"""The smallest ball around points: with every radius 0, it is B(z̄, √−q) of (SQP) (proofs/rules.md)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, ClassVar

from chebball._balls import Balls, require_rational
from chebball._budget import Budget, Stopped
from chebball._convex.frame import Floats
from chebball._convex.lift import Lift
from chebball._convex.sqp import solve_sqp
from chebball._errors import InputError, UndecidedError
from chebball._numbers.arithmetic.rationals import to_items
from chebball._numbers.geometry.floats import float_ball
from chebball._numbers.real import Real, real, sqrt
from chebball._questions.agreement import Statement, root
from chebball._questions.results import Certified, Status, make_certificate, require_claim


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

    def as_floats(self) -> tuple[Floats, float]:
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
    if isinstance(points, Balls):
        raise InputError("miniball takes points; for an intersection of balls, use solve")
    rows: list[Any] = to_items(points, "points")
    if not rows:
        raise InputError("there are no points")
    try:
        balls = Balls(rows, radii_squared=0)
    except InputError as error:
        raise InputError(str(error).replace("centers[", "points[")) from None
    return find_miniball(balls, Budget(time_limit, memory_limit))


def find_miniball(points: Balls, budget: Budget) -> MiniballResult:
    try:
        sqp = solve_sqp(Lift.of_balls(require_rational(points, "miniball")), budget)
    except Stopped as stop:
        cause = "an interruption" if stop.limit == "interrupt" else f"the {stop.limit} limit"
        raise UndecidedError(f"{cause} ended the run before the smallest ball was found") from None
    certificate = make_certificate(points, "miniball", {"weights": sqp.rule.fields()}, least_format=2)
    center, weights = tuple(map(real, sqp.center)), tuple(map(real, sqp.weights))
    return MiniballResult(points, certificate, center, real(-sqp.value), sqp.support, weights)
