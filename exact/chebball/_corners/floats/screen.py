"""Exact tests against many balls, run on the few that floats with error bounds cannot rule out.

A slack is linear, so a ball whose slack is proved positive at both ends of a segment has no say anywhere on it.
"""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from chebball._convex.frame import Floats, Frame
from chebball._convex.lift import Lift, Lifted, brackets, moved
from chebball._convex.vertex import Vertex
from chebball._corners.floats.enclosure import Enclosure
from chebball._numbers.linear import dot
from chebball._numbers.point import Point

_MANY_BALLS = 400  # with fewer, testing them all exactly costs less than screening


class Screen:
    def __init__(self, lift: Lift, frame: Frame) -> None:
        self._lift, self._frame = lift, frame

    @cached_property
    def _rows(self) -> Enclosure:
        return Enclosure.rounded(np.column_stack([self._frame.normals, self._frame.offsets]))

    def _in_doubt(self, ends: Sequence[Lifted]) -> list[int]:
        """In order, the balls that are not proved to have a positive slack at each point and rate along each ray."""
        clear = [(self._rows @ Enclosure.rounded(self._frame.homogeneous(end))).is_positive() for end in ends]
        balls: list[int] = np.flatnonzero(~np.all(clear, axis=0)).tolist()
        return balls

    def _estimates(self, point: Lifted) -> Floats:
        """A multiple of the slacks, or of their rates. It only chooses a ball to try."""
        return self._rows.middle @ self._frame.homogeneous(point)

    def _beyond(self, vertex: Vertex, edge: int, slacks: Floats) -> Lifted:
        """Where the edge meets the ball that seems to end it, or else its direction. No earlier than its true end."""
        direction = vertex.direction(edge)
        rates = self._estimates(direction)
        steps = np.where(rates < 0, slacks / -rates, np.inf)
        steps[list(vertex.basis)] = np.inf
        row = self._lift.rows[int(steps.argmin())]
        slack, rate = dot(row, vertex.point), dot(row, direction)
        return moved(vertex.point, direction, slack, rate) if rate < 0 <= slack else direction

    def narrow(self, vertex: Vertex, edge: int) -> tuple[Vertex, Sequence[int]]:
        """The vertex among the balls that decide if it is feasible, and if so where this edge ends; and their numbers.

        They keep their order, and with it the outcome of every tie.
        """
        if len(self._lift) < _MANY_BALLS:
            return vertex, range(len(self._lift))
        slacks = self._estimates(vertex.point)
        if dot(self._lift.rows[worst := int(slacks.argmin())], vertex.point) < 0:
            balls = sorted([*vertex.basis, worst])
        else:
            balls = self._in_doubt([vertex.point, self._beyond(vertex, edge, slacks)])
        return Vertex(self._lift.among(balls), tuple(map(balls.index, vertex.basis))), balls

    def contains(self, point: Point) -> bool:
        """Whether the point lies in every ball."""
        if len(self._lift) < _MANY_BALLS:
            return self._lift.contains(point)
        balls = self._in_doubt(brackets(point))
        return not balls or self._lift.among(balls).contains(point)
