"""What a finished draft proves: a bound, or the smallest ball."""

import time
from collections.abc import Sequence
from contextlib import suppress

from chebball._convex.frame import FloatsFail, proposing
from chebball._convex.lift import lifted
from chebball._convex.smallest_ball import Enclosing
from chebball._corners.chain.climbing import FarCorners
from chebball._corners.chain.confirmation import Confirmation, NearTie
from chebball._corners.chain.exits import Exits
from chebball._corners.chain.growth import Draft
from chebball._corners.chain.pivots import ExactPolyhedron
from chebball._corners.chain.polyhedron import Polyhedron
from chebball._corners.chain.repair import regrown, repaired, widened
from chebball._corners.findings import Proof, Upper
from chebball._corners.race import Course, Proved
from chebball._numbers.arithmetic.linear import dot
from chebball._numbers.arithmetic.rationals import to_rational
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import RationalBall
from chebball._rules.chain import Chain

_PAST_NEAR_TIES = 1 + 2.0**-33  # within a gap of 10⁻¹⁰, and far above what doubles resolve


def _proof(chain: Chain, check_seconds: float) -> Proof:
    *x, y = chain.sentinel
    return Proof(chain, [lifted(tuple(x), y - dot(x, x))], check_seconds)


def offer(course: Course, polyhedron: Polyhedron, draft: Draft, seconds: float, pace: float) -> None:
    """Offer the draft's own ball as an upper bound. It took so many seconds, and a basis takes `pace` to check."""
    started, frame = time.monotonic() - seconds, course.frame
    center = course.objective.center_near(frame.exactly(draft.ball.center))
    ball = RationalBall(Point.of(center), to_rational(draft.ball.radius_squared) * frame.unit**2)

    def ball_around(exits: Sequence[Point]) -> Enclosing:
        if any(ball.side(point) > 0 for point in exits):
            raise FloatsFail
        return Enclosing(ball, [], ())

    exits = Exits(course.lift, polyhedron, draft.ball, course.budget)
    chain = Confirmation(course.lift, polyhedron, draft, exits, course.budget).chain(ball_around)[1]
    course.best.offer(Upper(ball, _proof(chain, min(time.monotonic() - started, len(draft.bases) * pace))))
    course.best.stop_if_close()


def optimum(course: Course, polyhedron: Polyhedron, corners: FarCorners, draft: Draft, pace: float) -> Proved:
    """The corners that hold the ball in place are among the exits of the tied facets."""
    lift, budget = course.lift, course.budget
    exits = Exits(lift, polyhedron, draft.ball, budget)

    def ball_around(points: Sequence[Point]) -> Enclosing:
        if not points:
            raise FloatsFail
        enclosing = course.objective.around(points, course.sqp, budget)
        if not all(map(lift.contains, enclosing.points)):
            raise FloatsFail
        return enclosing

    def confirmed(draft: Draft, *, only_by_corners: bool = False) -> Proved:
        confirmation = Confirmation(lift, polyhedron, draft, exits, budget)
        enclosing, chain = confirmation.chain(ball_around, only_by_corners=only_by_corners)
        return enclosing, _proof(chain, len(draft.bases) * pace)

    with suppress(NearTie):
        return confirmed(draft, only_by_corners=True)
    # A ball that is a little larger has no tie to settle. It is what a limit leaves, and it may meet the gap.
    with proposing():
        offer(course, polyhedron, widened(polyhedron, draft, _PAST_NEAR_TIES), len(draft.bases) * pace, pace)
    with proposing():
        return confirmed(repaired(polyhedron, draft, exits, lambda points: ball_around(points).ball))
    return confirmed(regrown(ExactPolyhedron(course.frame, course.start, budget), corners, budget))
