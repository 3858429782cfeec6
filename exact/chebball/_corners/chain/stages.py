"""Prove ever smaller balls. The early stages are cheap, find the far corners, and each gives an upper bound."""

import math
import time
from collections.abc import Generator, Iterator

from chebball._convex.frame import FloatsFail
from chebball._convex.lift import Lift
from chebball._corners.chain.climbing import FarCorners
from chebball._corners.chain.conclusion import offer, optimum
from chebball._corners.chain.growth import Draft, Growth, find_root
from chebball._corners.chain.hull import hull_draft, is_brief, suits_qhull
from chebball._corners.chain.polyhedron import FloatBall, Polyhedron, levels
from chebball._corners.race import Attempt, Course, Proved

_JIGGLES = 2.0**-28, 2.0**-38
_HULL_JIGGLE = 2.0**-40
_BEFORE_QHULL = 1.2
_STAGE_GROWTH = 5
_FIRST_STAGE = 1500  # bases
_LEAST_FACTOR = 1 + 2.0**-20
_TYPICAL_FACTOR = 2.5  # from the ball of (SQP) to the smallest
_WHOLE_COST = 2.5  # to confirm and check a chain takes longer than to find it
_BYTES_PER_FACET = 85  # in the certificate and in its check


class _Abandoned(Exception):
    """Another stage is a better use of the time. This one would have had at least `size` bases."""

    def __init__(self, size: int) -> None:
        self.size = size


def _seconds_per_basis(lift: Lift) -> float:
    return (lift.dimension + 1) * (lift.dimension + len(lift) / 10) * 2.5e-7


def typical_price(lift: Lift) -> float:
    """Of a chain, before anything is known but the problem's size."""
    return _WHOLE_COST * _seconds_per_basis(lift) * _Schedule(lift.dimension, _TYPICAL_FACTOR).size(1)


def chain_attempts(course: Course) -> Iterator[Attempt]:
    """Where every row is a ball."""
    count, dimension = len(course.lift), course.lift.dimension
    if course.frame.offsets.min() <= 1 / 8:
        return
    if suits_qhull(count, dimension, course.budget):
        if course.best.may_be_the_answer and not is_brief(count, dimension):
            yield _before_qhull(course)
        yield _by_qhull(course)
    # In few dimensions the exact walk is too quick for a second try to pay.
    for jiggle in _JIGGLES[: 1 if dimension < 5 else None]:
        yield _in_stages(course, jiggle)


def _before_qhull(course: Course) -> Attempt:
    """Qhull proves nothing until it ends."""
    for _ in _Stages(course, _JIGGLES[0]).approach(_BEFORE_QHULL):
        yield 0
    return None


def _by_qhull(course: Course) -> Attempt:
    yield 0
    return _Stages(course, _HULL_JIGGLE).at_once()


def _in_stages(course: Course, jiggle: float) -> Attempt:
    yield typical_price(course.lift)
    stages = _Stages(course, jiggle)
    return stages.optimal((yield from stages.approach(1)))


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
    def __init__(self, course: Course, jiggle: float) -> None:
        self._course, self._lift, self._sqp, self._objective = course, course.lift, course.sqp, course.objective
        self._best, self._budget, self._frame = course.best, course.budget, course.frame
        self._polyhedron = Polyhedron(course.frame, course.start, jiggle)
        self._corners = FarCorners(self._polyhedron, course.objective, course.seen, course.budget)
        self._pace = self._seconds_per_basis = _seconds_per_basis(course.lift)
        self._bytes_per_basis = (course.lift.dimension + 1) * _BYTES_PER_FACET
        self._visited = 0

    def at_once(self) -> Proved:
        return self.optimal(hull_draft(self._polyhedron, self._corners, self._budget))

    def approach(self, least_factor: float) -> Generator[float, None, Draft]:
        """The stages down to this factor, with prices on the way. The draft is that of the last."""
        self._corners.dive()
        # A split may have proved more. The schedule needs stages of its own all the same, to learn what they cost.
        top = self._polyhedron.cones(self._polyhedron.start[None]).vertices[0]
        reached = float(levels(top, self._frame.rounded(self._objective.center_near(self._sqp.center))))
        schedule = _Schedule(self._lift.dimension, reached / self._corners.ball.radius_squared)
        for _ in range(50 + 10 * self._lift.dimension):
            self._best.stop_if_close()
            wanted, proved = self._factors()[0], reached / self._corners.ball.radius_squared
            last = max(least_factor, wanted / _LEAST_FACTOR if _LEAST_FACTOR**2 < wanted < proved else 1)
            factor = schedule.following(last, self._budget.seconds_left / (_WHOLE_COST * self._pace))
            factor = max(last, min(factor, proved / 1.03))
            most = max(50_000, 10 * schedule.size(factor)) if proved > 1.15 * factor else math.inf
            try:
                draft, seconds = yield from self._draft(factor, most, schedule.size(last))
            except _Abandoned as abandoned:
                schedule.exceeds(factor, abandoned.size)
                continue
            if draft is None:
                continue
            if 1 < factor < self._factors()[1]:
                self._offer(draft, seconds)
            if factor == least_factor:
                return draft
            reached = min(reached, draft.ball.radius_squared)
            schedule.record(factor, len(draft.bases))
        raise FloatsFail

    def _factors(self) -> tuple[float, float]:
        if not 0 < self._corners.ball.radius_squared < math.inf:
            raise FloatsFail
        return self._course.factors(self._corners.ball.radius_squared)

    def _price(self, bases_left: float) -> float:
        """A chain that will not end within the limits leaves the time to a split, whose bounds are better."""
        if self._visited < _FIRST_STAGE:  # until then, the schedule only guesses
            return self._visited * self._seconds_per_basis
        if (
            self._budget.seconds_left < bases_left * self._pace
            or self._budget.bytes_left < bases_left * self._bytes_per_basis
        ):
            return math.inf
        return max(_WHOLE_COST * bases_left, self._visited) * self._seconds_per_basis

    def _draft(
        self, factor: float, most: float, last_size: float
    ) -> Generator[float, None, tuple[Draft | None, float]]:
        """With the seconds that it took. No draft if the ball that the stage set out from has turned out too small."""
        yield self._price(last_size)
        lower = self._corners.ball
        ball = FloatBall(lower.center, lower.radius_squared * factor)
        if (root := find_root(self._polyhedron, ball, self._polyhedron.start)) is None:
            for _ in range(3):
                self._corners.dive()
            if self._corners.ball.radius_squared <= lower.radius_squared * _LEAST_FACTOR:
                raise FloatsFail
            return None, 0
        growth, seconds = Growth(self._polyhedron, ball, root, self._corners), 0.0
        while not growth.is_over:
            started, size = time.monotonic(), growth.size
            growth.step()
            seconds += time.monotonic() - started
            self._visited += growth.size - size
            self._budget.progress.steps += growth.size - size
            self._pace = (seconds + _FIRST_STAGE * self._seconds_per_basis) / (growth.size + _FIRST_STAGE)
            self._budget.reserve(growth.size * self._bytes_per_basis)
            if self._budget.seconds_left < self._best.upper.proof.check_seconds:
                self._budget.stop()
            # To confirm and check a chain takes about as long as to find it.
            if growth.size > most or self._budget.seconds_left < seconds:
                raise _Abandoned(2 * growth.size)
            if not growth.is_over:
                yield self._price(last_size - growth.size)
        return growth.draft(), seconds

    def optimal(self, draft: Draft) -> Proved:
        return optimum(self._course, self._polyhedron, self._corners, draft, self._pace)

    def _offer(self, draft: Draft, seconds: float) -> None:
        offer(self._course, self._polyhedron, draft, seconds, self._pace)
