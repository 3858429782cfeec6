"""The ellipsoid method of §5.2, on the exact farthest point.

The upper bound is the best f(z) so far. The lower bound is the smallest ball around rational copies of the farthest
points. The cuts are made with those copies, so the same run minimises the largest distance to them alone, and the
paper's bound on the error is also a bound on the gap.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb, ctx, fmpq

from chebball._balls import Balls, exact, require_only_balls, require_rational
from chebball._budget import Budget, Stopped
from chebball._convex.lift import Lift
from chebball._convex.sqp import smallest_given_ball, solve_sqp
from chebball._corners.best import Best
from chebball._corners.findings import Bounded, Finding, Lower, Optimal, Upper
from chebball._corners.found import FoundPoints, pulled_inside
from chebball._corners.goal import EXACT, Goal
from chebball._corners.objectives import FixedOrigin, FreeCenter
from chebball._corners.region import Region
from chebball._corners.search import search
from chebball._errors import CheckError, InputError
from chebball._numbers.arithmetic.algebraic import Entry
from chebball._numbers.arithmetic.intervals import ends, precisions
from chebball._numbers.arithmetic.linear import distance_squared, dot, log2, subtract
from chebball._numbers.arithmetic.rationals import Rationals, rationals, to_vector
from chebball._numbers.arithmetic.rounding import on_grid
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.point import Point
from chebball._numbers.real import bounds
from chebball._outcome import Outcome
from chebball._paper.cuts import Ellipsoid
from chebball._questions.agreement import Statement, Uncovered
from chebball._questions.center import center_result
from chebball._questions.methods import require_balls
from chebball._questions.results import CenterResult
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
    ).result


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


class _Method:
    """One run. Making its bounds rational loses at most ε/64n at either end."""

    def __init__(self, lift: Lift, epsilon: fmpq, most_iterations: int, budget: Budget, goal: Goal) -> None:
        self._lift, self._epsilon, self._most, self._budget, self._goal = lift, epsilon, most_iterations, budget, goal
        # The paper's Q is the first ball. The smallest serves as well, and its bound is no larger.
        self._start = smallest_given_ball(lift)
        self.best = Best(lambda: FreeCenter().upper(self._start), goal, budget)
        self._region, self.iterations = Region(lift, budget), 0
        self._allowance = epsilon / (64 * lift.dimension)
        self._pull_bits = max(0, log2(self._start.value / self._allowance)) + 6
        self._copy_bits = self._pull_bits + 16
        self._copies: dict[Rationals, Sequence[Entry]] = {}  # each with its row, as a ball of radius zero
        self._support: tuple[int, ...] = ()

    def run(self) -> Finding:
        if (finding := self._region.by_weights()) is not None:
            return finding
        self.best.offer(FreeCenter().upper(self._region.sqp))
        self.best.seen = seen = FoundPoints(self._region, FreeCenter())
        start, (size,) = rationals(self._start.center), rationals([self._start.value])
        shape, next_review = Ellipsoid(start, size, self._epsilon), 0
        while True:
            self._budget.check()
            center = shape.center
            within = not self.iterations or distance_squared(center, start) <= size
            gradient = subtract(center, self._probe(center, seen) if within else start)
            if self.iterations >= min(next_review, self._most - 1):  # it takes all the copies, so it grows rarer
                self._raise_the_lower()
                next_review = self.iterations + 1 + self.iterations // 16
            upper, lower = self.best.upper, self.best.lower
            if lower is not None and upper.size - lower.size < self._epsilon:
                return Bounded(upper, lower, None)
            shape.cut(gradient)
            self.iterations += 1

    def _probe(self, center: Rationals, seen: FoundPoints) -> Rationals:
        """Find the farthest point from a center, tighten the upper bound, and give the point's rational copy."""
        objective = FixedOrigin(center)
        found = search(self._region, objective, self._goal).result
        if isinstance(found, Bounded):
            raise Stopped(found.limit or "gap")
        assert isinstance(found, Optimal)
        reach = objective.lower(found.points).size
        # The rule needs its peaks above the ball, and rounding up may pass them.
        balls = (objective.target(Surd.of(bounds(reach, bits)[1])) for bits in precisions(first=self._pull_bits))
        self.best.offer(Upper(next(filter(found.proof.extends_to, balls)), found.proof))
        copy = self._rational_copy(found.points[0], center, reach, seen)
        (self._copies[copy],) = Lift.of([copy], [fmpq(0)]).rows
        return copy

    def _rational_copy(self, point: Point, center: Rationals, reach: Surd, seen: FoundPoints) -> Rationals:
        while True:
            shift = self._copy_bits - seen.exponent
            unit = fmpq(2) ** -shift
            target = point.rational_copy(shift)
            copy = tuple(on_grid(x, unit) for x in pulled_inside(self._lift, seen.interior, target, self._pull_bits))
            if reach <= distance_squared(copy, center) + self._allowance and self._lift.contains(Point.of(copy)):
                return copy
            self._copy_bits *= 2  # the copy must be finer than the depth that the pull gains

    def _raise_the_lower(self) -> None:
        copies = list(self._copies)
        ball = solve_sqp(Lift(list(self._copies.values())), self._budget, proposal=self._support)
        self._support = ball.support
        self.best.offer_lower(Lower.of(Spread([Point.of(copies[index]) for index in ball.support], ball.weights)))


def find_by_ellipsoids(balls: Balls, epsilon: fmpq, budget: Budget, goal: Goal = EXACT) -> Outcome[EllipsoidResult]:
    most = iteration_bound(require_only_balls(require_rational(balls, "ellipsoid"), "ellipsoid"), epsilon)
    method = _Method(Lift.of_balls(balls), epsilon, most, budget, goal)

    def result(finding: Finding) -> EllipsoidResult:
        answer = center_result(balls, _METHOD, None, finding)
        promised = epsilon if isinstance(finding, Bounded) and finding.limit is None else None
        return EllipsoidResult(**vars(answer), iterations=method.iterations, iteration_bound=most, _epsilon=promised)

    return method.best.guard(method.run).then(result)
