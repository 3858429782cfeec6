"""A proposed set of bases for the edge rule, with a guess at the ball that it will prove."""

from dataclasses import dataclass

import numpy as np

from chebball._budget import Budget
from chebball._convex.float_sqp import propose_ball
from chebball._convex.frame import Floats, Frame, squared_lengths
from chebball._convex.vertex import Vertex
from chebball._corners.floats.search import Walked, float_walk, hull_vertices
from chebball._corners.floats.survey import Indices, Survey
from chebball._corners.found import FoundPoints
from chebball._numbers.point import Point
from chebball._numbers.rationals import Vector

_HULL_DIMENSIONS = 4
_HULL_BALLS = 400  # the walk tests every edge against every ball, which is quadratic
NEAR = 2.0**-36
"""Relative differences below this are not left to the guess."""
_ROUGH = 2.0**-22
"""The same for the numbers of the walk, which nudges the balls."""
_MANY_BASES = 500
_FEW_BELOW = 0.02  # a share of the bases that is not worth another survey


@dataclass(frozen=True)
class Guess:
    """A ball in the floats of a frame. It only chooses what to look at first."""

    frame: Frame
    center: Floats
    radius_squared: float

    def excess(self, points: Floats) -> Floats:
        """|x − z|²/R² − 1."""
        excess: Floats = squared_lengths(points - self.center) / self.radius_squared - 1
        return excess

    def heights(self, vertices: Floats) -> Floats:
        """ℓ/R² − 1."""
        x = vertices[:, :-1]
        gaps = vertices[:, -1] + self.frame.level - (x * x).sum(axis=1)
        heights: Floats = self.excess(x) + gaps / self.radius_squared
        return heights

    def misses(self, point: Point) -> bool:
        """Whether the point seems to be well outside."""
        copy = point.minus(Point.of(self.frame.origin)).fixed_point(128 - self.frame.exponent)
        if max(map(abs, copy)).bit_length() > 600:
            return True
        return bool(self.excess(np.array(list(map(float, copy))) / 2.0**128) > NEAR)


def _guess_ball(frame: Frame, exits: Floats, origin: Floats | None, near: float, budget: Budget) -> Guess | None:
    """The ball around the exits, without those that a faulty proposal put outside Ω."""
    if not np.isfinite(exits).all():
        exits = exits[np.isfinite(exits).all(axis=1)]
    while len(exits):
        budget.reserve(exits.nbytes)
        support, weights = propose_ball(exits, budget) if origin is None else ([], [])
        center = np.array(weights) @ exits[support] if origin is None else origin
        distances = squared_lengths(exits - center)
        sample = min(len(exits), max(1, (1 << 20) // len(frame.offsets)), 1024)
        outermost = np.union1d(np.argpartition(-distances, sample - 1)[:sample], support).astype(np.intp)
        points = exits[outermost]
        products, heights = 2 * points @ frame.centers.T, (points * points).sum(axis=1)[:, None] - frame.level
        room = frame.offsets + products - heights + near * (frame.offsets + abs(products) + abs(heights) + frame.level)
        outside = outermost[room.min(axis=1) < 0]
        if not np.isin([*support, int(distances.argmax())], outside).any():
            return Guess(frame, center, float(distances.max()))
        exits = np.delete(exits, outside, axis=0)
    return None


def survey_proposal(frame: Frame, bases: Indices, origin: Floats | None, budget: Budget) -> tuple[Survey, Guess] | None:
    """Survey the bases that seem to be above the ball. An edge from one of those to a lower one exits in the ball."""
    if not len(bases):
        return None
    survey = Survey(frame, bases, budget)
    guess = _guess_ball(frame, survey.exits.middle, origin, NEAR, budget)
    if guess is None:
        return None
    above = guess.heights(survey.vertices) > -NEAR
    if not above.any():
        return None
    if len(bases) >= _MANY_BASES and above.mean() > 1 - _FEW_BELOW:
        return survey, guess
    return survey if above.all() else Survey(frame, bases[above], budget), guess


def _not_far_below(frame: Frame, walked: Walked, origin: Floats | None, budget: Budget) -> Indices:
    """A survey costs more than the walk. Without the bases that are clearly below the ball, one survey is enough."""
    guess = _guess_ball(frame, walked.exits, origin, _ROUGH, budget) if len(walked.bases) >= _MANY_BASES else None
    if guess is None:
        return walked.bases
    margin = _ROUGH * (frame.level + np.median(frame.offsets)) / guess.radius_squared
    kept: Indices = walked.bases[~(guess.heights(walked.vertices) < -margin)]
    return kept


def propose(
    frame: Frame, start: Vertex, origin: Vector | None, seen: FoundPoints, budget: Budget
) -> tuple[Survey, Guess] | None:
    """For the smallest ball, or the farthest point from an `origin`. None if floats have nothing to offer."""
    seen_from = None
    if origin is not None:
        seen_from = np.array([float((z - x) / frame.unit) for z, x in zip(origin, frame.origin)])
    if start.lift.dimension <= _HULL_DIMENSIONS and len(start.lift) >= _HULL_BALLS:
        proposal = survey_proposal(frame, hull_vertices(frame, budget), seen_from, budget)
        if proposal is not None:
            seen.add_offsets(proposal[0].exits.middle)
            return proposal
    bases = _not_far_below(frame, float_walk(frame, start.basis, seen_from, seen, budget), seen_from, budget)
    return survey_proposal(frame, bases, seen_from, budget)
