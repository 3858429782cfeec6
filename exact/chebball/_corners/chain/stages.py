"""Prove ever smaller balls. The early stages are cheap, find the far corners, and each gives an upper bound."""

import math
import time
from collections.abc import Sequence

from chebball._budget import Budget, Stopped
from chebball._convex.frame import FloatsFail, Frame, proposing
from chebball._convex.lift import Lift, lifted
from chebball._convex.products import product_bound, product_cost
from chebball._convex.smallest_ball import Enclosing
from chebball._convex.sqp import Sqp
from chebball._convex.vertex import Vertex
from chebball._corners.best import Best
from chebball._corners.chain.climbing import FarCorners
from chebball._corners.chain.confirmation import Confirmation
from chebball._corners.chain.growth import Draft, Growth, find_root
from chebball._corners.chain.hull import hull_draft, is_brief, suits_qhull
from chebball._corners.chain.polyhedron import FloatBall, Polyhedron
from chebball._corners.findings import Proof, Upper
from chebball._corners.found import FoundPoints
from chebball._corners.objectives import BallObjective, FixedOrigin
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import Vector, to_rational
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._rules.chain import Chain

_JIGGLES = 2.0**-28, 2.0**-38
_HULL_JIGGLE = 2.0**-40
_BEFORE_QHULL = 1.2
_STAGE_GROWTH = 5
_FIRST_STAGE = 1500  # bases
_LEAST_FACTOR = 1 + 2.0**-20
_BRIEF_SECONDS = 1.0  # a search that ends sooner has no use for the product rule
_PRODUCTS_CHECK_SECONDS = 0.5
_BYTES_PER_FACET = 85  # in the certificate and in its check


class _Abandoned(Exception):
    """Another stage is a better use of the time. This one would have had at least `size` bases."""

    def __init__(self, size: int) -> None:
        self.size = size


def _frame(lift: Lift, interior: Vector, exponent: int) -> Frame:
    """Its origin is a short point deep in Ω, so that the apex is short too."""
    for bits in (16, 64, 256):
        if (frame := Frame.near(lift, interior, exponent, bits)).offsets.min() > 1 / 8:
            return frame
    raise FloatsFail


def find_chain(
    start: Vertex, sqp: Sqp, objective: BallObjective, best: Best, seen: FoundPoints, budget: Budget
) -> tuple[Enclosing, Proof] | None:
    """The smallest ball around Ω that the objective allows. None if floats cannot find it."""
    lift = start.lift
    with proposing():
        frame = _frame(lift, seen.interior, seen.exponent)

        def stages(jiggle: float) -> _Stages:
            return _Stages(lift, Polyhedron(frame, start.basis, jiggle), sqp, objective, best, seen, budget)

        if suits_qhull(len(lift), lift.dimension, budget):
            if best.may_be_the_answer and not is_brief(len(lift), lift.dimension):
                with proposing():  # Qhull proves nothing until it ends
                    stages(_JIGGLES[0]).approach(_BEFORE_QHULL)
            with proposing():
                return stages(_HULL_JIGGLE).at_once()
        # In few dimensions the exact walk is too quick for a second try to pay.
        for jiggle in _JIGGLES[: 1 if lift.dimension < 5 else None]:
            with proposing():
                return stages(jiggle).run()
    return None


class _Schedule:
    """A stage proves a factor times the lower bound. Its bases grow about as a power of the factor, which is fitted."""

    def __init__(self, dimension: int, factor: float) -> None:
        self._factor, self._size, self._power = factor, 20.0, dimension / 2

    def record(self, factor: float, size: float) -> None:
        if factor < self._factor and size > self._size:
            self._power = max(1.0, math.log(size / self._size) / math.log(self._factor / factor))
        self._factor, self._size = factor, size

    def exceeds(self, factor: float, size: float) -> None:
        if factor < self._factor:
            self._power = max(self._power, math.log(size / self._size) / math.log(self._factor / factor))

    def size(self, factor: float) -> float:
        return self._size * math.exp(min(50, self._power * math.log(self._factor / factor)))

    def following(self, last: float, affordable: float) -> float:
        """The `last` factor if it is near, or if there is time for no stage that is worth having."""
        size = min(max(_STAGE_GROWTH * self._size, _FIRST_STAGE), affordable)
        if self.size(last) < min(2 * size, affordable) or size < 1.3 * self._size:
            return last
        return max(last, self._factor * (self._size / size) ** (1 / self._power))


class _Stages:
    def __init__(
        self,
        lift: Lift,
        polyhedron: Polyhedron,
        sqp: Sqp,
        objective: BallObjective,
        best: Best,
        seen: FoundPoints,
        budget: Budget,
    ) -> None:
        self._lift, self._polyhedron, self._sqp, self._objective = lift, polyhedron, sqp, objective
        self._best, self._budget, self._frame = best, budget, polyhedron.frame
        self._corners = FarCorners(polyhedron, objective, seen, budget)
        # A model of the cost, in place of the clock, so that the same problem gets the same proof.
        self._seconds_per_basis = (lift.dimension + 1) * (lift.dimension + len(lift) / 10) * 2.5e-7
        self._pace = self._seconds_per_basis
        self._products_seconds: float | None = product_cost(len(lift), lift.dimension)[0]
        self._visited = 0

    def at_once(self) -> tuple[Enclosing, Proof]:
        return self._optimal(hull_draft(self._polyhedron, self._corners, self._budget))

    def run(self) -> tuple[Enclosing, Proof]:
        return self._optimal(self.approach(1))

    def approach(self, least_factor: float) -> Draft:
        """The stages down to this factor. The draft is that of the last."""
        self._corners.dive()
        schedule = _Schedule(self._lift.dimension, self._factors()[1])
        for _ in range(50 + 10 * self._lift.dimension):
            self._best.stop_if_close()
            wanted, proved = self._factors()
            last = max(least_factor, wanted / _LEAST_FACTOR if _LEAST_FACTOR**2 < wanted < proved else 1)
            factor = schedule.following(last, self._budget.seconds_left / (2.5 * self._pace))
            factor = max(last, min(factor, proved / 1.03))
            most = max(50_000, 10 * schedule.size(factor)) if proved > 1.15 * factor else math.inf
            started = time.monotonic()
            try:
                draft = self._draft(factor, most)
            except _Abandoned as abandoned:
                schedule.exceeds(factor, abandoned.size)
                continue
            if draft is None:
                continue
            if factor > 1:
                self._offer(draft, started)
            if factor == least_factor:
                return draft
            schedule.record(factor, len(draft.bases))
        raise FloatsFail

    def _factors(self) -> tuple[float, float]:
        if not 0 < self._corners.ball.radius_squared < math.inf:
            raise FloatsFail
        return self._best.factors(to_rational(self._corners.ball.radius_squared) * self._frame.unit**2)

    def _draft(self, factor: float, most: float) -> Draft | None:
        """None if the ball that the stage set out from has turned out too small."""
        lower = self._corners.ball
        ball = FloatBall(lower.center, lower.radius_squared * factor)
        if (root := find_root(self._polyhedron, ball, self._polyhedron.start)) is None:
            for _ in range(3):
                self._corners.dive()
            if self._corners.ball.radius_squared <= lower.radius_squared * _LEAST_FACTOR:
                raise FloatsFail
            return None
        growth, seconds = Growth(self._polyhedron, ball, root, self._corners), 0.0
        while not growth.is_over:
            started, size = time.monotonic(), growth.size
            growth.step()
            seconds += time.monotonic() - started
            self._visited += growth.size - size
            self._budget.progress.steps += growth.size - size
            self._pace = (seconds + _FIRST_STAGE * self._seconds_per_basis) / (growth.size + _FIRST_STAGE)
            self._budget.check()
            size_in_bytes = growth.size * (self._lift.dimension + 1) * _BYTES_PER_FACET
            if self._tried_products(size_in_bytes) and self._factors()[1] < factor:
                raise _Abandoned(growth.size)
            self._budget.reserve(size_in_bytes)
            if self._budget.seconds_left < self._best.upper.proof.check_seconds:
                raise Stopped("time")
            # To confirm and check a chain takes about as long as to find it.
            if growth.size > most or self._budget.seconds_left < seconds:
                raise _Abandoned(2 * growth.size)
        return growth.draft()

    def _tried_products(self, size_in_bytes: int) -> bool:
        """Once, when the chain has cost as much and is no better than it would be, or at the last chance."""
        if self._products_seconds is None or self._visited < _FIRST_STAGE:
            return False
        budget, spent, proved = self._budget, self._visited * self._seconds_per_basis, self._factors()[1]
        is_due = spent > max(_BRIEF_SECONDS, self._products_seconds * (0.5 if proved > 1.5 else 4))
        is_last_chance = budget.seconds_left < 2.5 * self._products_seconds or 2 * size_in_bytes > budget.bytes_left
        if proved < 1.1 or not (is_due or is_last_chance):
            return False
        self._products_seconds = None
        seconds = budget.seconds_left - max(_PRODUCTS_CHECK_SECONDS, self._best.upper.proof.check_seconds)
        origin = self._objective.origin if isinstance(self._objective, FixedOrigin) else None
        if found := product_bound(self._lift, self._sqp, budget, origin, seconds):
            ball = RationalBall(Point.of(found.center), found.radius_squared)
            self._best.offer(Upper(ball, Proof(found.rule, (), _PRODUCTS_CHECK_SECONDS)))
            self._best.stop_if_close()
        return True

    def _proof(self, chain: Chain, check_seconds: float) -> Proof:
        *x, y = chain.sentinel
        return Proof(chain, [lifted(tuple(x), y - dot(x, x))], check_seconds)

    def _optimal(self, draft: Draft) -> tuple[Enclosing, Proof]:
        """The corners that hold the ball in place are among the exits of the tied facets."""

        def ball_around(exits: Sequence[Point]) -> Enclosing:
            if not exits:
                raise FloatsFail
            enclosing = self._objective.around(exits, self._sqp, self._budget)
            if not all(map(self._lift.contains, enclosing.points)):
                raise FloatsFail
            return enclosing

        enclosing, chain = Confirmation(self._lift, self._polyhedron, draft, self._budget).chain(ball_around)
        return enclosing, self._proof(chain, len(draft.bases) * self._pace)

    def _offer(self, draft: Draft, started: float) -> None:
        center = self._objective.center_near(self._frame.exactly(draft.ball.center))
        ball = RationalBall(Point.of(center), to_rational(draft.ball.radius_squared) * self._frame.unit**2)

        def ball_around(exits: Sequence[Point]) -> Enclosing:
            if any(ball.side(point) > 0 for point in exits):
                raise FloatsFail
            return Enclosing(ball, [], ())

        chain = Confirmation(self._lift, self._polyhedron, draft, self._budget).chain(ball_around)[1]
        check_seconds = min(time.monotonic() - started, len(draft.bases) * self._pace)
        self._best.offer(Upper(ball, self._proof(chain, check_seconds)))
        self._best.stop_if_close()
