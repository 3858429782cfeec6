"""From a proposal in floats to a set of bases that satisfies the edge rule.

The rule never asks whether a vertex is feasible, so most of a proposal needs no ratio test: an edge either provably
leads to another basis, or is open and must exit in the ball. Only the exits that hold the ball in place must be
corners. Where one is not, or an edge fails to lead, an exact ratio test adds the missing basis or drops the wrong one.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from chebball._budget import Budget
from chebball._convex.lift import Lift, scaled_gap
from chebball._convex.smallest_ball import Enclosing
from chebball._convex.vertex import Basis, Vertex
from chebball._corners.floats.proposal import NEAR, Guess
from chebball._corners.floats.screen import Screen
from chebball._corners.floats.survey import Mask, Survey
from chebball._numbers.point import Point
from chebball._numbers.spheres import Ball

Edge: TypeAlias = tuple[Basis, int]


class Repair:
    """Every edge of every member leads to a member, or is open: in `_exits`, or `_in_floats`, or about to be either."""

    def __init__(self, lift: Lift, survey: Survey, guess: Guess, budget: Budget) -> None:
        budget.reserve(250 * len(survey.bases) + 2 * survey.bases.nbytes + survey.exits.middle.nbytes)
        self._lift, self._survey, self._guess, self._budget = lift, survey, guess, budget
        self._screen = Screen(lift, survey.frame)
        self._proposed: list[Basis] = list(map(tuple, survey.bases.tolist()))
        self._size = lift.dimension + 1
        self.members: dict[Basis, int | None] = dict(zip(self._proposed, range(len(self._proposed))))
        """Each basis, and its place in the proposal."""
        self._exits: dict[Edge, Point] = {}
        self._in_floats: Mask = np.ones(len(survey.open_edges), dtype=bool)
        self._corners: set[Edge] = set()
        self._doubted: list[Edge] = []
        self._latest: Vertex | None = None

    def _vertex(self, basis: Basis) -> Vertex:
        if self._latest is None or self._latest.basis != basis:
            self._budget.check()
            self._latest = Vertex(self._lift, basis)
        return self._latest

    def _edge(self, number: int) -> Edge:
        return self._proposed[number // self._size], number % self._size

    def _is_inside(self, basis: Basis) -> bool:
        try:
            return scaled_gap(self._vertex(basis).point) > 0
        except ZeroDivisionError:
            return False

    def _drop(self, basis: Basis) -> None:
        """Only a proposed basis can be wrong, and only edges of the proposal can lead to a wrong one."""
        place = self.members.pop(basis)
        if place is None:
            raise RuntimeError("a ratio test led to an infeasible basis")
        for edge in range(self._size):
            self._exits.pop((basis, edge), None)
            if (twin := int(self._survey.twins[place * self._size + edge])) >= 0:
                self._doubted.append(self._edge(twin))

    def _confirm_proposal(self) -> None:
        """Decide exactly what the error bounds left open."""
        survey = self._survey
        for place in np.flatnonzero(~survey.inside).tolist():
            if not self._is_inside(self._proposed[place]):
                self._drop(self._proposed[place])
        for number in np.flatnonzero(~survey.leads & (survey.twins >= 0)).tolist():
            (basis, edge), (other, twin) = self._edge(number), self._edge(int(survey.twins[number]))
            if basis in self.members and not self._vertex(basis).leads(edge, other[twin]):
                self._doubted.append((basis, edge))

    def _open(self, basis: Basis, edge: int) -> Point:
        point = self._exits[basis, edge] = self._vertex(basis).exit(edge)
        return point

    def _make_exact(self, chosen: Mask) -> bool:
        """Compute the exits of some open edges of the proposal. Says whether there were any."""
        chosen &= self._in_floats
        self._in_floats &= ~chosen
        edges = [edge for edge in map(self._edge, self._survey.open_edges[chosen].tolist()) if edge[0] in self.members]
        for edge in edges:
            self._open(*edge)
        return bool(edges)

    def _settle(self, basis: Basis, edge: int) -> None:
        """The exact ratio test on one edge."""
        vertex, balls = self._screen.narrow(self._vertex(basis), edge)
        if not vertex.is_feasible:
            self._drop(basis)
            return
        following = vertex.follow(edge)
        if following is None or scaled_gap(following[1]) <= 0:
            self._open(basis, edge)
            self._corners.add((basis, edge))
            return
        self._exits.pop((basis, edge), None)
        if (added := tuple(balls[index] for index in following[0])) not in self.members:
            self.members[added] = None
            self._budget.vertices += 1
            for onward, ball in enumerate(added):
                if ball in basis and self._guess.misses(self._open(added, onward)):
                    self._doubted.append((added, onward))

    def run(self, enclose: Callable[[Sequence[Point]], Enclosing]) -> Enclosing | None:
        """The ball that the members prove, held in place by corners. None if the proposal was of no use."""
        self._confirm_proposal()
        self._make_exact(~(self._guess.excess(self._survey.exits.middle) < -NEAR))
        # Many exact ties can make a whole proposal wrong, and then walking exactly costs less than repairing it.
        patience = 100 + len(self._proposed) // 4
        while True:
            while self._doubted:
                basis, edge = self._doubted.pop()
                if basis in self.members and (basis, edge) not in self._corners:
                    if (patience := patience - 1) < 0:
                        return None
                    self._settle(basis, edge)
            if not self._exits and not self._make_exact(self._in_floats.copy()):
                return None
            edges, points = list(self._exits), list(self._exits.values())
            enclosing = enclose(points)
            unconfirmed = [index for index in enclosing.support if edges[index] not in self._corners]
            self._doubted = [edges[index] for index in unconfirmed if not self._screen.contains(points[index])]
            if not self._doubted and not self._make_exact(~self._survey.exits_within(enclosing.ball)):
                return enclosing if self._has_vertex_above(enclosing.ball) else None

    def _has_vertex_above(self, ball: Ball) -> bool:
        highest = np.argsort(-self._guess.heights(self._survey.vertices))
        bases = (self._proposed[place] for place in highest)
        basis = next((basis for basis in bases if basis in self.members), next(iter(self.members)))
        return ball.is_below(self._vertex(basis).point)
