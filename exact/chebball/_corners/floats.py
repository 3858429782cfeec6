"""The smallest ball around Ω by a search in floats, with whichever rule suits the problem."""

import math

from chebball._budget import Budget
from chebball._convex.frame import Frame, proposing
from chebball._convex.sqp import Sqp
from chebball._convex.vertex import Vertex
from chebball._corners.best import Best
from chebball._corners.chain.stages import chain_attempts, typical_price
from chebball._corners.found import FoundPoints
from chebball._corners.goal import Goal
from chebball._corners.objectives import BallObjective
from chebball._corners.race import Attempt, Course, Proved, race
from chebball._rules.split import Split

_LEAST_SPLIT_PRICE = 0.6  # a chain that is cheaper is over before a tree has grown
_FEW_DIMENSIONS, _HANDICAP = 7, 5
"""In so few, a chain is long only if many balls bound Ω. Then many corners are near the sphere, and a split is slow."""
_WALK_PER_CHAIN = 30  # about what the exact walk costs, in chains


def _frame(start: Vertex, seen: FoundPoints) -> Frame:
    """Its origin is a short point deep in the balls, so that the numbers of a proof are short too."""
    for bits in (16, 64, 256):
        frame = Frame.near(start.lift, seen.interior, seen.exponent, bits)
        if frame.offsets[frame.signs > 0].min() > 1 / 8:
            break
    return frame


def _split(course: Course) -> Attempt:
    """Without a chain to give way to, a split that can prove only bounds gives way to the exact walk."""
    lift, most = course.lift, math.inf
    handicap = _HANDICAP if lift.has_only_balls and lift.dimension <= _FEW_DIMENSIONS else 1
    if lift.has_only_balls:
        yield handicap * _LEAST_SPLIT_PRICE
    else:
        most = _WALK_PER_CHAIN * typical_price(lift)
    if lift.with_sign(-1) and most < _LEAST_SPLIT_PRICE:
        return None
    # With holes, only the walk finds points of Ω, so it keeps half of the time.
    patience = course.budget.seconds_left / 2 if lift.with_sign(-1) else -math.inf
    from chebball._corners.split.stages import SplitSearch

    search = SplitSearch(course)
    with search.dispatch:
        while (search.may_be_exact or search.price < most) and not course.budget.seconds_left < patience:
            if (proved := search.advance()) is not None:
                return proved
            yield handicap * max(_LEAST_SPLIT_PRICE, search.price)
    return None


def prove_in_floats(
    start: Vertex, sqp: Sqp, objective: BallObjective, best: Best, seen: FoundPoints, goal: Goal, budget: Budget
) -> Proved | None:
    """None if floats cannot find it. On the way, they offer ever better bounds."""
    with proposing():
        course = Course(start, _frame(start, seen), sqp, objective, best, seen, budget)
        splits = [_split(course)] if goal.allows(Split) else []
        try:
            return race(iter(splits), chain_attempts(course) if start.lift.has_only_balls else iter(()))
        finally:
            for split in splits:
                split.close()  # which sends its workers home
    return None
