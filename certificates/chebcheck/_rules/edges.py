"""The upper rule by edges: E2 to E4. E1 is met while the tableaus are built."""

from collections.abc import Iterator

from .. import _limits
from .._numbers.integers import bits
from .._numbers.surds import root_sign, square_root
from .._numbers.vectors import Vector, dot, rational_vector
from .._reading.nodes import Node, s7_length
from .._regions.rows import Rows
from .._regions.targets import Target
from .._verdicts import Refusal, require
from .bases import Basis, Tableau, tableaus
from .upper import UpperRule


class Gauge:
    """Minus the slack of a target: an affine function that is at most 0 at an exit that lies in the target."""

    def __init__(self, target: Target) -> None:
        self.target = target
        self.middle = [entry.high + entry.low for entry in target.rough.gauge]
        self.error = [entry.high - entry.low for entry in target.rough.gauge]
        self.bits = bits(self.middle + self.error)

    def at_most(self, column: list[int]) -> int:
        """An upper bound at a vertex or along an edge, times one positive constant."""
        bound: int = dot(self.middle, column) + dot(self.error, map(abs, column))
        return bound

    def is_above(self, vertex: list[int]) -> bool:
        return self.target.sign(lambda shape: dot(shape.gauge, vertex)) > 0

    def holds_exit(self, vertex: list[int], depth: int, height: int, edge: list[int]) -> bool:
        """Whether the edge has an exit in the target. `depth` is Δ²(y − |x|²), and `height` is at_most(vertex)."""
        direction, rise = edge[:-2], self.at_most(edge)
        if not any(direction):
            return edge[-2] < 0 and self._holds_point_below(vertex)
        if height <= 0 and rise <= 0:
            return True
        # vertex + τ·edge is the exit when aτ² + bτ = depth, that is at τ = (√radicand − b) / 2a > 0.
        a, b = dot(direction, direction), 2 * dot(direction, vertex) - vertex[-1] * edge[-2]
        radicand = b * b + 4 * a * depth
        if root_sign(2 * a * height - b * rise, rise, radicand) <= 0:
            return True
        base = [2 * a * v - b * e for v, e in zip(vertex, edge)]
        if any(map(Vector.of(base[:-2], direction, radicand, base[-1]).equals, self.target.support)):
            return True
        root = square_root(radicand)
        return (
            self.target.sign(lambda shape: dot(shape.gauge, base) + dot(shape.gauge, edge) * shape.convert(root)) <= 0
        )

    def _holds_point_below(self, vertex: list[int]) -> bool:
        """Whether the target holds the x of the vertex, which is the exit of a vertical edge downwards."""
        *x, _, scale = vertex
        lifted = [*(entry * scale for entry in x), dot(x, x), scale * scale]
        if self.at_most(lifted) <= 0 or any(map(rational_vector(x, scale).equals, self.target.support)):
            return True
        return not self.is_above(lifted)


def leads(tableau: Tableau, leaving: int, entering: int, row: list[int]) -> bool:
    """Whether `leaving` has a positive perturbed slack at the vertex where `entering` replaces it.

    That slack is the length of the step along the edge. So it is positive when the perturbed slack of `entering`
    here, and its rate along the edge, have opposite signs.
    """
    rate, slack = dot(row, tableau.edges[leaving]), tableau.perturbed_slack(entering, row)
    return bool(rate < 0 < slack or slack < 0 < rate)


def e2_inside(depth: int, basis: Basis) -> None:
    if depth <= 0:
        raise Refusal("rejected", "E2", f"the vertex of the basis {list(basis)} is not inside")


def e3_some_vertex_above(above: bool) -> None:
    require(above, "E3", "no basis has its vertex beyond the target")


def e4_leads_or_exits(holds: bool, basis: Basis, row: int) -> None:
    if not holds:
        edge = f"the edge of row {row} in the basis {list(basis)}"
        raise Refusal("rejected", "E4", f"{edge} leads to no listed basis, and has no exit in the target")


class Edges(UpperRule):
    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("rule", "bases"))
        listed = node["bases"]
        s7_length(listed.items(), listed.where, None)
        nodes = (
            listed.child(basis, f"[{k}]") for k, basis in enumerate(listed.items())
        )  # one at a time: they are many
        bases = (basis.indices(rows.count, rows.dimension + 1) for basis in nodes)
        self.rows, self.bases = rows, list(dict.fromkeys(tuple(sorted(basis)) for basis in bases))

    def prove(self, target: Target) -> None:
        rows, gauge = self.rows.rows, Gauge(target)
        self.above, doubtful = None, []
        for basis, tableau, replacements in self._paid_tableaus(gauge):
            vertex = tableau.vertex
            depth, height = vertex[-1] * vertex[-2] - dot(vertex[:-2], vertex), gauge.at_most(vertex)
            e2_inside(depth, basis)
            if self.above is None and height > 0:
                self.above = vertex if gauge.at_most([-entry for entry in vertex]) < 0 else None
                doubtful.append(vertex)
            for leaving, others in replacements.items():
                led = any(leads(tableau, leaving, other, rows[other]) for other in others)
                edge = tableau.edges[leaving]
                e4_leads_or_exits(led or gauge.holds_exit(vertex, depth, height, edge), basis, leaving)
        self.above = self.above or next(filter(gauge.is_above, doubtful), None)
        e3_some_vertex_above(self.above is not None)

    def _paid_tableaus(self, gauge: Gauge) -> Iterator[tuple[Basis, Tableau, dict[int, list[int]]]]:
        """The tableaus, each once the tests of its edges are paid for."""
        n = self.rows.dimension
        _limits.grant(_limits.WORK_PER_EDGE * len(self.bases) * (n + 1))
        for basis, tableau, replacements in tableaus(self.bases, self.rows):
            size = 2 * tableau.bits + gauge.bits
            _limits.multiplying((n + 1) * (2 * n + 20), size, size)
            _limits.multiplying(sum(map(len, replacements.values())) * (2 * n + 20), tableau.bits, self.rows.bits)
            yield basis, tableau, replacements
