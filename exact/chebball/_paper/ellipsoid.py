"""The ellipsoid method of §5.2, on the exact farthest point.

The upper bound is the best f(z) so far. The lower bound is the smallest ball around rational copies of the farthest
points. The cuts are made with those copies, so the same run minimises the largest distance to them alone, and the
paper's bound on the error is also a bound on the gap.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from flint import arb, ctx, fmpq

from chebball._balls import Balls, exact, require_rational
from chebball._budget import Budget, Limit, Stopped
from chebball._convex.lift import Lift
from chebball._convex.relaxations import solve_socp
from chebball._convex.sqp import Sqp, solve_sqp
from chebball._corners.found import FoundPoints, pulled_inside
from chebball._errors import CheckError, InputError
from chebball._numbers.arithmetic.intervals import ends, precisions
from chebball._numbers.arithmetic.linear import Integer, distance_squared, dot, log2, subtract
from chebball._numbers.arithmetic.rationals import Vector, to_json, to_vector
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._numbers.real import bounds, real
from chebball._paper.cuts import Ellipsoid
from chebball._paper.grid import on_grid
from chebball._questions.agreement import (
    Statement,
    Uncovered,
)
from chebball._questions.center import find_center, smallest_given_ball
from chebball._questions.farthest import find_farthest
from chebball._questions.goal import EXACT, Goal
from chebball._questions.methods import require_balls
from chebball._questions.results import CenterResult, exact_point, make_certificate
from chebball._rules.lower import Spread

_METHOD = "ellipsoid"


@dataclass(frozen=True, eq=False, repr=False)
class EllipsoidResult(CenterResult):
    """A ball around the intersection, with `bounds` on the optimum that are within ε unless `limit` is set.

    The status is `bounded`, or else `point` or `empty`.
    """

    iterations: int = 0
    """The number of cuts. No certificate covers it."""
    iteration_bound: int = 0
    """The paper's bound on that number."""
    _epsilon: fmpq | None = None

    def _implied(self, statement: Statement) -> dict[str, object]:
        implied = super()._implied(statement) | {"iterations": Uncovered(), "iteration_bound": Uncovered()}
        if self._epsilon is not None and self.bounds is not None and self.bounds[1] - self.bounds[0] > self._epsilon:
            raise CheckError("the certificate proves another answer: its bounds are not within epsilon")
        return implied

    def _summary(self) -> dict[str, object]:
        return {**super()._summary(), "iterations": self.iterations}


def ellipsoid(
    balls: Balls,
    epsilon: object,
    *,
    time_limit: object = None,
    memory_limit: object = None,
    certificate_format: int | None = None,
) -> EllipsoidResult:
    """A ball around the intersection whose squared radius is proved to be within `epsilon` of the least.

    It is the paper's ellipsoid method, and each of its steps finds an exact farthest point. `epsilon` is an absolute
    gap, and must be positive. The other arguments are those of `solve`, which is faster.
    """
    return find_by_ellipsoids(
        require_balls(balls),
        read_epsilon(epsilon),
        Budget(time_limit, memory_limit),
        Goal.read(None, certificate_format),
    )


def read_epsilon(value: object) -> fmpq:
    (epsilon,) = to_vector([value], "epsilon")
    if epsilon <= 0:
        raise InputError("epsilon must be positive: the method only approaches the optimum, which solve finds exactly")
    return epsilon


def iteration_bound(balls: Balls, epsilon: fmpq) -> int:
    """⌈2(n + 1)²·ln(4(|a₁| + r₁)r₁/ε)⌉, or 0 if that is negative."""
    center, size = exact(balls).centers[0], exact(balls).radii_squared[0]
    start = (Surd.sqrt(dot(center, center) * size) + size) * (4 / epsilon)
    if start <= 1:
        return 0
    for bits in precisions():  # the logarithm is transcendental, so it is no integer
        with ctx.workprec(bits):
            lower, upper = ends(start.enclose().log() * arb(2 * (balls.dimension + 1) ** 2))
        if lower.ceil() == upper.ceil():
            break
    return int(upper.ceil())


class _OracleBudget(Budget):
    """The limits of the whole run, for a search whose own bounds are not the ones to show as progress."""

    def __init__(self, whole: Budget) -> None:
        super().__init__()
        self._whole = whole

    def check(self, *, grace: bool = False) -> None:
        self._whole.vertices, self.vertices = self._whole.vertices + self.vertices, 0
        self._whole.check(grace=grace)

    def reserve(self, size: int) -> None:
        self._whole.reserve(size)

    @property
    def bytes_left(self) -> float:
        return self._whole.bytes_left


@dataclass(frozen=True)
class _Upper:
    """A rational ball around Ω, and the rule that proves it."""

    center: Vector
    radius_squared: fmpq
    rule: dict[str, Any]
    format: int = 1


class _Bounds:
    """The best bounds so far. Making them rational loses at most `allowance` at either end."""

    def __init__(self, balls: Balls, lift: Lift, sqp: Sqp, allowance: fmpq, budget: Budget, goal: Goal) -> None:
        self._balls, self._lift, self._sqp, self._allowance = balls, lift, sqp, allowance
        self._budget, self._goal = _OracleBudget(budget), goal
        self._pull_bits = max(0, log2(min(exact(balls).radii_squared) / allowance)) + 6
        self._copy_bits = self._pull_bits + 16
        self._copies: dict[Vector, Sequence[Integer]] = {}  # each with its row, as a ball of radius zero
        self._support: tuple[int, ...] = ()
        self.upper: _Upper | None = None
        self.spread: Spread | None = None
        self.lower = fmpq(0)

    def probe(self, center: Vector) -> Vector:
        """Find the farthest point from a center, tighten the upper bound, and give the point's rational copy."""
        found = find_farthest(self._balls, center, "auto", self._budget, self._goal)
        if found.limit is not None:
            raise Stopped(found.limit)
        point = exact_point(found)
        assert point is not None
        reach = point.distance_squared(center)
        copy = self._rational_copy(point, center, reach)
        self._lower_the_upper(center, reach, found.certificate["upper"], found.certificate["format"])
        (self._copies[copy],) = Lift.of([copy], [fmpq(0)]).rows
        return copy

    def _rational_copy(self, point: Point, center: Vector, reach: Surd) -> Vector:
        while True:
            shift = self._copy_bits - log2(self._sqp.value) // 2
            unit = fmpq(2) ** -shift
            target = [entry * unit for entry in point.fixed_point(shift)]
            copy = on_grid(pulled_inside(self._lift, self._sqp.center, target, self._pull_bits), unit)
            if reach <= distance_squared(copy, center) + self._allowance and self._lift.contains(Point.of(copy)):
                return copy
            self._copy_bits *= 2  # the copy must be finer than the depth that the pull gains

    def _lower_the_upper(self, center: Vector, reach: Surd, rule: dict[str, Any], version: int) -> None:
        size = bounds(reach, self._pull_bits)[1]
        if self.upper is not None and self.upper.radius_squared <= size:
            return
        if rule["rule"] == "edges":  # it needs a vertex above the ball, and rounding up may have passed the highest
            relaxed = solve_socp(exact(self._balls).centers, exact(self._balls).radii_squared, center, self._budget)
            rule = relaxed.rule.to_json() if relaxed.value <= size else rule
        if rule["rule"] == "chain":  # its sentinel must stay above the ball
            *x, y = to_vector(rule["sentinel"], "the sentinel")
            height, finer = y - dot(x, x) + distance_squared(tuple(x), center), precisions(first=2 * self._pull_bits)
            while size >= height:
                size = bounds(reach, next(finer))[1]
        self.upper = _Upper(center, size, rule, version)

    def raise_the_lower(self) -> None:
        copies = list(self._copies)
        ball = solve_sqp(Lift(list(self._copies.values())), self._budget, proposal=self._support)
        self.spread = Spread([copies[index] for index in ball.support], ball.weights)
        self._support, self.lower = ball.support, -ball.value


def find_by_ellipsoids(balls: Balls, epsilon: fmpq, budget: Budget, goal: Goal = EXACT) -> EllipsoidResult:
    require_rational(balls, "ellipsoid")
    lift, most = Lift.of_balls(balls), iteration_bound(balls, epsilon)
    start = smallest_given_ball(balls)
    try:
        sqp = solve_sqp(lift, budget)
    except Stopped as stop:
        return _bounded(balls, _by_weights(start), None, stop.limit, 0, most)
    if sqp.value <= 0:
        answer = find_center(balls, "auto", Budget(), 1)
        return EllipsoidResult(**{**vars(answer), "method": _METHOD}, iteration_bound=most)
    bounds = _Bounds(balls, lift, sqp, epsilon / (64 * balls.dimension), budget, goal)
    budget.bounds = lambda: (real(bounds.lower), real(bounds.upper.radius_squared) if bounds.upper else None)
    shape, iterations, next_review = Ellipsoid(start.center, start.value, epsilon), 0, 0
    try:
        while True:
            budget.check()
            center = shape.center
            # The paper's Q is the first ball. The smallest serves as well, and its bound is no larger.
            within = not iterations or distance_squared(center, start.center) <= start.value
            gradient = subtract(center, bounds.probe(center) if within else start.center)
            if iterations >= min(next_review, most - 1):  # it takes all the copies, so it is done less and less often
                bounds.raise_the_lower()
                next_review = iterations + 1 + iterations // 16
            if bounds.upper is not None and bounds.upper.radius_squared - bounds.lower < epsilon:
                return replace(_bounded(balls, bounds.upper, bounds.spread, None, iterations, most), _epsilon=epsilon)
            shape.cut(gradient)
            iterations += 1
    except Stopped as stop:
        upper = min(filter(None, [_by_weights(sqp), bounds.upper]), key=lambda ball: ball.radius_squared)
        spread = max(
            filter(None, [FoundPoints(lift, sqp.anchor).spread(), bounds.spread]), key=lambda found: found.value
        )
        return _bounded(balls, upper, spread, stop.limit, iterations, most)


def _by_weights(sqp: Sqp) -> _Upper:
    return _Upper(sqp.center, sqp.value, sqp.rule.as_multipliers().to_json())


def _bounded(
    balls: Balls, upper: _Upper, spread: Spread | None, limit: Limit | None, iterations: int, most: int
) -> EllipsoidResult:
    stated = {"center": list(map(to_json, upper.center)), "radius_squared": to_json(upper.radius_squared)}
    body = {"status": "bounded", **stated, "lower": spread and spread.to_json(), "upper": upper.rule}
    return EllipsoidResult(
        balls,
        make_certificate(balls, "center", body, upper.format),
        "bounded",
        _METHOD,
        limit=limit,
        _ball=RationalBall(Point.of(upper.center), upper.radius_squared),
        _lower=real(spread.value if spread else 0),
        _support=list(map(Point.of, spread.points)) if spread else [],
        iterations=iterations,
        iteration_bound=most,
    )
