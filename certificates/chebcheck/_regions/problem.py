"""The problem that a certificate states: S6, and P1."""

from collections.abc import Sequence
from itertools import chain, repeat
from math import gcd, lcm
from operator import mul
from typing import cast

from .. import _limits
from .._numbers.integers import bits
from .._numbers.surds import Surd
from .._numbers.vectors import Vector, dot, dots, rational_vector
from .._reading.nodes import VERSIONS, Node, plain_ratios, read_field, s6_problem
from .._verdicts import Refusal, require
from .rows import Rows, halfspace_slack

Ratios = tuple[list[int], list[int]]  # numerators, and their denominators
_SHORT_BITS = 128  # of a denominator that all centers may share: doubles within 2^75 of each other in size have one


class Problem(Rows):
    """The rows are the `balls` balls, then the hole of each ball in `holes`, and then the `halfspaces` half-spaces."""

    def __init__(self, node: Node) -> None:
        node.keys(("centers", "radii_squared"), ("inner_radii_squared", "halfspaces") if node.version >= 3 else ())
        centers = cast("Sequence[Sequence[object]]", node["centers"].items())
        node["centers"].expect(all(isinstance(center, (list, tuple)) for center in centers), "an array of arrays")
        self.balls = count = len(node["radii_squared"].items())
        s6_problem(len(centers) == count > 0, f"{node.where} has {len(centers)} centers and {count} radii")
        n = len(centers[0])
        s6_problem(n > 0 and set(map(len, centers)) == {n}, f"{node.where}.centers lack one length n >= 1")
        _limits.within(count <= _limits.BALLS, f"{_limits.BALLS:,} balls")
        _limits.within(n <= _limits.DIMENSION, f"{_limits.DIMENSION:,} dimensions")
        self.radii = _squares(node["radii_squared"])
        rows = _ball_rows(node["centers"], self.radii)
        self.holes, hole_rows = _holes(node, self.radii) if "inner_radii_squared" in node else ([], [])
        rows += hole_rows
        halfspaces = _halfspaces(node["halfspaces"], n) if "halfspaces" in node else []
        self.halfspaces = len(halfspaces)
        scales = [abs(row[-2]) for row in rows] + [slack.denominator for slack in halfspaces]
        rows += [slack.base for slack in halfspaces]
        super().__init__(n, rows, scales, bits(chain.from_iterable(rows)))

    def center(self, ball: int) -> Vector:
        return rational_vector(self.rows[ball][:-2], 2 * self.scales[ball])

    def radius_squared(self, ball: int) -> Surd:
        return Surd({0: self.radii[0][ball]}, self.radii[1][ball])

    def place(self, i: int) -> int:
        """The ball that a row belongs to, or its place among the half-spaces."""
        if i < self.balls:
            return i
        return self.holes[i - self.balls] if self.kappa(i) else i - self.balls - len(self.holes)

    def counted(self) -> str:
        counts = {"ball": self.balls, "hole": len(self.holes), "half-space": self.halfspaces}
        *first, last = (f"{count} {name}{'s' * (count > 1)}" for name, count in counts.items() if count)
        return f"{', '.join(first)} and {last}" if first else last

    def beyond(self, i: int) -> str:
        side = {1: "outside ball", -1: "in the hole of ball", 0: "outside half-space"}[self.kappa(i)]
        return f"{side} {self.place(i)}"


def _squares(node: Node) -> Ratios:
    squares = plain_ratios(node.items())
    if squares is None:
        ratios = [entry.ratio(entry.value) for entry in node.entries()]
        squares = [top for top, _ in ratios], [bottom for _, bottom in ratios]
    negative = next((i for i, top in enumerate(squares[0]) if top < 0), None)
    s6_problem(negative is None, f"{node.where}[{negative}] is negative")
    return squares


def _holes(node: Node, outer: Ratios) -> tuple[list[int], list[list[int]]]:
    """The balls with a positive inner radius, and the rows of their holes."""
    listed, centers = node["inner_radii_squared"], node["centers"].items()
    tops, bottoms = _squares(listed)
    s6_problem(len(tops) == len(centers), f"{node.where} has {len(centers)} centers and {len(tops)} inner radii")
    holes = [ball for ball, top in enumerate(tops) if top > 0]
    for ball in holes:
        [room] = dots([[outer[0][ball], outer[1][ball]]], [bottoms[ball], -tops[ball]])
        s6_problem(room >= 0, f"{listed.where}[{ball}] exceeds the outer one")
    inner = [tops[ball] for ball in holes], [bottoms[ball] for ball in holes]
    rows = _ball_rows(node["centers"].child([centers[ball] for ball in holes]), inner) if holes else []
    return holes, [[-entry for entry in row] for row in rows]


def _halfspaces(node: Node, n: int) -> list[Vector]:
    node.keys(("A", "b"))
    normals, bounds = node["A"].entries(), node["b"].entries()
    s6_problem(len(normals) == len(bounds) > 0, f"{node.where} has {len(normals)} normals and {len(bounds)} bounds")
    slacks = []
    for normal, bound in zip(normals, bounds):
        s6_problem(len(normal.items()) == n, f"{normal.where} does not have the length of the centers")
        slacks.append(halfspace_slack(normal.rationals(), bound.rational()))
        s6_problem(any(slacks[-1].base[:-2]), f"{normal.where} is zero")
    return slacks


def _ball_rows(node: Node, squares: Ratios) -> list[list[int]]:
    centers = cast("Sequence[Sequence[object]]", node.items())
    coordinates = plain_ratios(list(chain.from_iterable(centers)))
    if (
        coordinates
        and _has_a_short_multiple(coordinates[1], _SHORT_BITS)
        and _has_a_short_multiple(squares[1], 2 * _SHORT_BITS)
    ):
        return _rows_of_one_scale(coordinates, squares, len(centers[0]))
    nodes = (node.child(center, f"[{i}]") for i, center in enumerate(centers))
    return [_row(center.rationals(), top, bottom) for center, top, bottom in zip(nodes, *squares)]


def _has_a_short_multiple(denominators: list[int], size: int) -> bool:
    """Whether the largest is short, and a multiple of the others."""
    largest = max(denominators)
    return largest.bit_length() <= size and not any(largest % denominator for denominator in set(denominators))


def _rows_of_one_scale(coordinates: Ratios, squares: Ratios, n: int) -> list[list[int]]:
    """As `_row` for each ball, but over one denominator, so that the work is done on whole lists."""
    common = max(coordinates[1])
    scale, size = lcm(common**2, max(squares[1])), bits(coordinates[0]) + common.bit_length()
    _limits.multiplying(3 * len(coordinates[0]), size, size + scale.bit_length())
    a = [top * (common // bottom) for top, bottom in zip(*coordinates)] if common > 1 else coordinates[0]
    # zip(*[entries] * n) takes n entries at a time.
    normals = zip(*[map(mul, a, repeat(2 * scale // common))] * n)
    lengths = map(mul, map(sum, zip(*[map(mul, a, a)] * n)), repeat(scale // common**2))
    return [
        [*normal, -scale, top * (scale // bottom) - length]
        for normal, length, top, bottom in zip(normals, lengths, *squares)
    ]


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
    sizes = [f"{problem.counted()} in dimension {problem.dimension}" for problem in (stated, given)]
    require(sizes[0] == sizes[1], "P1", f"the certificate is about {sizes[0]}, and the given problem has {sizes[1]}")
    for i in range(stated.count):
        if stated.place(i) != given.place(i) or not _same_slack(stated, given, i):
            name = {1: "ball {}", -1: "the hole of ball {}", 0: "half-space {}"}[stated.kappa(i)].format(
                stated.place(i)
            )
            raise Refusal("rejected", "P1", f"{name} of the certificate is not {name} of the given problem")


def p1_same_allowance(stated: int, given: int) -> None:
    message = f"the certificate allows {stated} of the balls to be wrong, but the question allows {given}"
    require(stated == given, "P1", message)


def read_given(node: Node) -> Problem:
    """A problem from elsewhere, which brings its own field."""
    return Problem(Node(node.without("field").value, node.where, max(VERSIONS), read_field(node)))
