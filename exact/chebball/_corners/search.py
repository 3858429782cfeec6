"""The one driver: it takes an objective through the convex programs, and then to the corners (proofs/walk.md)."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

from flint import fmpq

from chebball._budget import Budget, Stopped
from chebball._convex.face import leave_the_optimum
from chebball._convex.lift import Lift, Lifted
from chebball._convex.relaxations import solve_socp
from chebball._convex.smallest_ball import Enclosing
from chebball._convex.sqp import Sqp, smallest_given_ball
from chebball._convex.vertex import Basis, Vertex, first_basis
from chebball._corners.best import Best
from chebball._corners.findings import Bounded, Empty, Finding, Lower, OnePoint, Optimal, Proof, Upper
from chebball._corners.found import FoundPoints, pulled_inside
from chebball._corners.goal import EXACT, Goal
from chebball._corners.objectives import BallObjective, FixedOrigin, FreeCenter, Highest, Objective
from chebball._corners.region import Region
from chebball._corners.tightness import Tight, Unsettled, decide_tightness
from chebball._corners.walk import walk
from chebball._numbers.arithmetic.linear import log2
from chebball._numbers.arithmetic.rationals import Vector
from chebball._numbers.arithmetic.surd import Surd
from chebball._numbers.geometry.halfspace import HalfSpace
from chebball._numbers.geometry.point import Point
from chebball._numbers.geometry.spheres import Ball, RationalBall
from chebball._outcome import Outcome
from chebball._rules.base import UpperRule
from chebball._rules.chain import Chain
from chebball._rules.edges import Edges
from chebball._rules.lower import Spread
from chebball._rules.weights import Weights

_EXACT_WORK = 12_000
"""Up to this many vertices × rows × (n + 1), the exact walk is done before floats would have started."""
_MOST_COPY_BITS = 1 << 20

Aside: TypeAlias = Callable[[Sqp, FoundPoints], None]
"""Work that runs under the search's limits once Ω is known to have an interior, and adds to the points seen."""


def search(region: Region, objective: Objective, goal: Goal = EXACT, aside: Aside | None = None) -> Outcome[Finding]:
    """The smallest target of the objective that holds Ω, or the best bounds on it when a limit ends the run."""
    best = Best(lambda: objective.upper(smallest_given_ball(region.lift)), goal, region.budget)
    return best.guard(lambda: _run(region, objective, best, goal, aside))


def decide(lift: Lift, center: Vector, size: fmpq, budget: Budget, goal: Goal = EXACT) -> Weights | UpperRule | Point:
    """Weights by which Ω is empty, a rule by which it lies in B(center, size), or a point of it that is not inside.

    Raises Stopped at a limit.
    """
    objective, goal = FixedOrigin(center), replace(goal, gap=None, enough=size, only_decides=True)
    target = objective.target(Surd.of(size))
    best = Best(lambda: objective.upper(smallest_given_ball(lift)), goal, budget)
    try:
        finding = _run(Region(lift, budget), objective, best, goal)
    except Stopped as stop:
        if stop.limit != "gap":
            raise
        finding = Bounded(best.upper, best.lower, stop.limit)
    match finding:
        case Empty(Weights() as rule):
            return rule
        case OnePoint(point, Weights() as rule):
            return _around_one_point(point, rule, objective.level.at(point), size)
        case Optimal(points=[point, *_]) | Bounded(lower=Lower(points=[point, *_])) if target.side(point) > 0:
            return point
    assert isinstance(finding, Optimal | Bounded)
    proof = finding.proof if isinstance(finding, Optimal) else finding.upper.proof
    if proof.extends_to(target):
        return proof.rule
    return decide(lift, center, size, budget, replace(goal, may_use_floats=False))


def _around_one_point(point: Point, rule: Weights, distance: Surd, size: fmpq) -> UpperRule | Point:
    if distance > size or (distance and distance == size):
        return point
    # For multipliers that are s times the weights, M4 reads (s − 1)ρ ≥ s·distance.
    return rule.as_multipliers(size / (size - distance.rational_part) if distance else fmpq(1))


def _run(region: Region, objective: Objective, best: Best, goal: Goal, aside: Aside | None = None) -> Finding:
    if (finding := region.by_weights()) is not None:
        return finding
    best.offer(objective.upper(region.sqp))
    best.seen = seen = FoundPoints(region, objective, starts_with_chord=not goal.only_decides)
    if not goal.only_decides:  # to decide, it does not matter how many points there are
        if isinstance(points := region.first_points, Empty | OnePoint):
            return points
        seen.add_corners(points)
    corners = _Corners(region, objective, best, seen, goal)
    if isinstance(objective, FreeCenter):
        return corners.center(objective, aside)
    return corners.highest(objective, aside)


class _Corners:
    """The search in a region with q > 0."""

    def __init__(self, region: Region, objective: Objective, best: Best, seen: FoundPoints, goal: Goal) -> None:
        lift = region.lift
        self._region, self._lift, self._sqp, self._budget = region, lift, region.sqp, region.budget
        self._objective, self._best, self._seen, self._goal = objective, best, seen, goal
        suits_floats = isinstance(objective, BallObjective) and lift.is_rational
        self._may_use_floats = suits_floats and goal.may_use_floats and goal.allows(Chain)
        self._few_vertices = _EXACT_WORK // (len(lift) * (lift.dimension + 1))

    def center(self, objective: FreeCenter, aside: Aside | None) -> Finding:
        """Tight, or else loose. Where that takes long to decide, a smaller ball from floats decides it."""
        sqp = self._sqp
        if aside is not None:
            aside(sqp, self._seen)
        most_vertices = self._few_vertices + 2 if self._may_use_floats else None
        verdict = decide_tightness(self._lift, sqp, self._seen, self._budget, most_vertices=most_vertices)
        if isinstance(verdict, Tight):
            return Optimal(sqp.ball, verdict.points, objective.upper(sqp).proof, verdict.rule)
        if not isinstance(verdict, Unsettled):
            return self._from(verdict.start)
        found = self._in_floats(Vertex(self._lift, first_basis(self._lift, verdict.start)))
        if isinstance(found, Optimal) and isinstance(found.target, Ball) and found.target.radius_squared == sqp.value:
            found = None  # it is tight after all, and has a shorter proof
        self._may_use_floats = False
        return found or self.center(objective, None)

    def highest(self, objective: Highest, aside: Aside | None) -> Finding:
        """The SOCP's optimum if a point of Ω attains it, and otherwise a corner."""
        if self._goal.only_decides and self._lift.contains(deepest := Point.of(self._sqp.center)):
            self._best.offer_lower(objective.lower([deepest]))
            self._best.stop_if_close()
        optimum = solve_socp(self._lift, objective.level, self._budget)
        relaxed = Upper(objective.target(optimum.value), Proof(optimum.rule))
        self._best.offer(relaxed)
        if self._goal.only_decides:
            self._best.stop_if_close()
        if aside is not None:
            aside(self._sqp, self._seen)
        # A direction's level is the same all the way down to the paraboloid.
        is_attained = not objective.level.sign and self._lift.contains(optimum.point)
        start = optimum.point if is_attained else leave_the_optimum(self._lift, optimum, self._budget)
        if self._goal.enough is not None and not isinstance(start, Point):
            self._best.stop_if_close()
        found = Optimal(relaxed.target, [start], relaxed.proof) if isinstance(start, Point) else self._from(start)
        if not isinstance(found, Optimal):
            return found
        lower = objective.lower(found.points)
        self._best.offer_lower(lower)
        return found if lower.size < optimum.value else replace(found, proof=relaxed.proof)

    def _from(self, start: Lifted) -> Finding:
        """From an inside vertex: a short exact walk; then floats; and if they are of no use, the whole exact walk."""
        first = Vertex(self._lift, first_basis(self._lift, start))
        found = None
        if self._may_use_floats:
            found = self._walk(first, self._few_vertices) if self._few_vertices else None
            found = found or self._in_floats(first)
        found = found or self._walk(first, math.inf)
        assert found is not None
        return found

    def _in_floats(self, first: Vertex) -> Finding | None:
        from chebball._corners.floats import prove_in_floats

        if not isinstance(self._objective, BallObjective):
            return None
        found = prove_in_floats(first, self._sqp, self._objective, self._best, self._seen, self._goal, self._budget)
        return None if found is None else self._proved(*found)

    def _walk(self, first: Vertex, most_vertices: float) -> Finding | None:
        """The exact walk. Where targets are nested, it passes over the vertices that are below the best so far."""
        objective = self._objective
        visited: list[tuple[Basis, Lifted]] = []
        corners: list[Point] = []
        target: RationalBall | HalfSpace | None = None
        if self._goal.only_decides and self._goal.enough is not None and isinstance(objective, Highest):
            target = objective.target(Surd.of(self._goal.enough))

        def is_above(point: Lifted) -> bool:
            return target is None or target.is_below(point)

        for vertex, exits in walk(first, self._budget, is_above):
            visited.append((vertex.basis, vertex.point))
            if isinstance(objective, FreeCenter):
                corners += exits
                self._seen.add_corners(exits)
            elif exits:
                highest = objective.lower(exits)
                if target is None or highest.size > target.size:
                    target, corners = objective.target(highest.size), list(highest.points)
                    self._best.offer_lower(highest)
                    if self._goal.only_decides or not is_above(first.point):  # the relaxation has the last word
                        break
            if len(visited) > most_vertices:
                return None
        # A vertex that is no longer above may have an edge to a higher one that was passed over, so it has to go.
        proof = Proof(Edges([basis for basis, point in visited if is_above(point)]), [first.point])
        if isinstance(objective, FreeCenter):
            return self._proved(objective.around(corners, self._sqp, self._budget), proof)
        assert target is not None
        return Optimal(target, corners, proof) if corners else Bounded(Upper(target, proof), None, "gap")

    def _proved(self, enclosing: Enclosing, proof: Proof) -> Finding:
        """A free center that is rational here stands for a tie with too many roots to decide."""
        ball = enclosing.ball
        if not isinstance(self._objective, FreeCenter) or not isinstance(ball, RationalBall):
            return Optimal(ball, enclosing.points, proof)
        # Below q, the LP's optimum is a vertex above the ball. At q or more, the ball of (SQP) is no worse.
        upper = Upper(ball, proof) if ball.size < self._sqp.value else self._objective.upper(self._sqp)
        return Bounded(upper, Lower.of(self._rational_support(enclosing, ball, self._objective.digits)), "roots")

    def _rational_support(self, enclosing: Enclosing, ball: RationalBall, digits: int) -> Spread:
        """Points of Ω, rational if they can be, whose spread agrees with the ball to so many digits."""
        if self._region.interior is None:
            return Spread.of(enclosing.points, enclosing.weights)
        bits = 4 * digits + 32
        shift = bits + 16 - log2(ball.size.rational_part) // 2
        while True:
            copies = (point.rational_copy(shift) for point in enclosing.points)
            pulled = [Point.of(pulled_inside(self._lift, self._seen.interior, copy, bits)) for copy in copies]
            spread = Spread.of(pulled, enclosing.weights)
            # A copy must be finer than the depth that the pull gains, which can be small beside the radius.
            if ball.size * (1 - fmpq(1, 10) ** (digits + 1)) <= spread.value or shift > _MOST_COPY_BITS:
                return spread
            shift += max(bits, abs(shift))
