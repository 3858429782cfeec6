"""The problem that a certificate states: S6, and P1."""

from collections.abc import Sequence
from itertools import chain
from math import gcd
from operator import add
from typing import cast

from .. import _limits
from .._numbers.integers import are_plain, bits
from .._numbers.surds import Surd
from .._numbers.vectors import Vector, dot, rational_vector
from .._reading.nodes import VERSIONS, Node, read_field, s6_problem
from .._verdicts import require
from .rows import Rows, value_at


class Problem(Rows):
    def __init__(self, node: Node) -> None:
        node.keys(("centers", "radii_squared"))
        centers = cast("Sequence[Sequence[object]]", node["centers"].items())
        node["centers"].expect(all(isinstance(center, (list, tuple)) for center in centers), "an array of arrays")
        count = len(node["radii_squared"].items())
        s6_problem(len(centers) == count > 0, f"{node.where} has {len(centers)} centers and {count} radii")
        n = len(centers[0])
        s6_problem(n > 0 and set(map(len, centers)) == {n}, f"{node.where}.centers lack one length n >= 1")
        _limits.within(count <= _limits.BALLS, f"{_limits.BALLS:,} balls")
        _limits.within(n <= _limits.DIMENSION, f"{_limits.DIMENSION:,} dimensions")
        rows = _ball_rows(node["centers"], _squares(node["radii_squared"]))
        super().__init__(n, rows, [-row[-2] for row in rows], bits(chain.from_iterable(rows)))

    def center(self, ball: int) -> Vector:
        return rational_vector(self.rows[ball][:-2], 2 * self.scales[ball])

    def radius_squared(self, ball: int) -> Surd:
        return value_at(self.slack(ball), self.center(ball))


def _squares(node: Node) -> list[tuple[int, int]]:
    """Squared radii, as numerators and denominators."""
    values = cast("Sequence[int]", node.items())
    squares = [(value, 1) for value in values] if are_plain(values) else [n.ratio(n.value) for n in node.entries()]
    negative = next((i for i, (top, _) in enumerate(squares) if top < 0), None)
    s6_problem(negative is None, f"{node.where}[{negative}] is negative")
    return squares


def _ball_rows(node: Node, squares: list[tuple[int, int]]) -> list[list[int]]:
    centers = cast("Sequence[Sequence[int]]", node.items())
    if are_plain(chain.from_iterable(centers)) and all(bottom == 1 for _, bottom in squares):
        size = max(max(map(max, centers)), -min(map(min, centers))).bit_length()
        _limits.multiplying(3 * len(centers) * len(centers[0]), size, size)
        return [[*map(add, a, a), -1, top - dot(a, a)] for a, (top, _) in zip(centers, squares)]
    nodes = (node.child(center, f"[{i}]") for i, center in enumerate(centers))
    return [_row(center.rationals(), *square) for center, square in zip(nodes, squares)]


def _row(center: Vector, top: int, bottom: int) -> list[int]:
    """A positive multiple of (2a, −1, r² − |a|²), where r² = top/bottom."""
    size, square = bits((*center.base, center.denominator, bottom)), center.denominator**2
    _limits.multiplying(3 * len(center.base), size, 2 * size)
    _limits.dividing(3, square.bit_length(), bottom.bit_length())
    common = gcd(square, bottom)
    for_center, for_radius = bottom // common, square // common
    constant = top * for_radius - dot(center.base, center.base) * for_center
    factor = 2 * center.denominator * for_center
    return [*[entry * factor for entry in center.base], -square * for_center, constant]


def _same_slack(first: Rows, second: Rows, i: int) -> bool:
    mine, theirs, my_scale, their_scale = first.rows[i], second.rows[i], first.scales[i], second.scales[i]
    if my_scale == their_scale:
        return mine == theirs
    _limits.multiplying(2 * len(mine), bits((*mine, my_scale)), bits((*theirs, their_scale)))
    return all(a * their_scale == b * my_scale for a, b in zip(mine, theirs))


def p1_same_rows(stated: Problem, given: Problem) -> None:
    sizes = [f"{problem.count} balls in dimension {problem.dimension}" for problem in (stated, given)]
    require(sizes[0] == sizes[1], "P1", f"the certificate is about {sizes[0]}, and the given problem has {sizes[1]}")
    i = next((i for i in range(stated.count) if not _same_slack(stated, given, i)), None)
    require(i is None, "P1", f"ball {i} of the certificate is not ball {i} of the given problem")


def p1_same_allowance(stated: int, given: int) -> None:
    message = f"the certificate allows {stated} of the balls to be wrong, but the question allows {given}"
    require(stated == given, "P1", message)


def read_given(node: Node) -> Problem:
    """A problem from elsewhere, which brings its own field."""
    return Problem(Node(node.without("field").value, node.where, max(VERSIONS), read_field(node)))
