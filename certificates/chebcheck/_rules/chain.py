"""The upper rule by a chain: K1 to K8. It is proved sound in proofs/chain.md."""

from collections.abc import Callable, Sequence
from itertools import chain

from .. import _limits
from .._numbers.integers import are_plain
from .._numbers.matrices import eliminated
from .._numbers.vectors import Vector, dot
from .._reading.nodes import Node, s7_length
from .._reading.tables import read_index_table, read_place_table, read_places, read_unit
from .._regions.rows import Rows, s8_only_balls
from .._regions.targets import Ball
from .._verdicts import Refusal, require
from .chain_frame import Entry, Frame
from .chain_sieve import BallSet, BallSets, Sieve
from .upper import UpperRule


def k1_sentinel_is_feasible(rows: Rows, balls: list[int], sentinel: list[int]) -> None:
    for ball, slack in zip(balls, rows.part(balls).at(sentinel)):
        require(slack >= 0, "K1", f"the slack of ball {ball} is negative at the sentinel")


def k2_sentinel_is_above(ball: Ball, sentinel: list[int]) -> None:
    require(ball.sign(lambda shape: dot(shape.gauge, sentinel)) > 0, "K2", "the sentinel is not above the ball")


def k3_root_surrounds_apex(directions: list[list[int]]) -> None:
    """Each direction is a positive multiple of aᵢ − c. The first n must be independent, and balance the last."""
    solved = eliminated([list(axis) for axis in zip(*directions)], len(directions) - 1, upwards=True)
    if solved is None:
        raise Refusal(
            "rejected", "K3", "the root's centers are affinely dependent, or the apex is not inside their hull"
        )
    shares, pivot = solved
    require(all(share * pivot < 0 for [share] in shares), "K3", "the apex is not inside the hull of the root's centers")


def k4_behind_wall(frame: Frame, balls: list[int], wall: Sequence[int], place: int) -> None:
    for ball, product in zip(balls, frame.along(wall, balls)):
        if product <= 0:
            raise Refusal("rejected", "K4", f"the center of ball {ball} is not behind wall {place}")


def k5_unmarked_in_pairs(sets: BallSets, unpaired: set[BallSet]) -> None:
    for facet in unpaired:
        raise Refusal("rejected", "K5", f"{sorted(sets.members(facet))} is an unmarked facet an odd number of times")


def k6_outside_balls(frame: Frame, balls: list[int], entry: Entry, place: int) -> None:
    for ball, slack in zip(balls, frame.values([frame.forms[ball] for ball in balls], entry)):
        if slack > 0:
            raise Refusal("rejected", "K6", f"witness {place} is inside ball {ball}, of a facet that it marks")


def k7_in_the_ball(ball: Ball, witness: Vector, place: int) -> None:
    if not any(map(witness.equals, ball.support)):
        lifted = witness.lifted().entries()
        inside = ball.sign(lambda shape: dot(shape.gauge, map(shape.convert, lifted))) <= 0
        require(inside, "K7", f"witness {place} lies outside the ball")


def k8_near_the_apex(frame: Frame, entry: Entry, place: int) -> None:
    require(frame.values([frame.near], entry)[0] > 0, "K8", f"witness {place} is too far from the apex")


def _read_entries(node: Node, n: int, read: Callable[[Node, int], Vector]) -> list[Entry]:
    """A list of n JSON integers stays as it is, which saves much time and memory."""
    return [
        item
        if isinstance(item, (list, tuple)) and len(item) == n and are_plain(item)
        else read(node.child(item, f"[{k}]"), n)
        for k, item in enumerate(node.items())
    ]


class Chain(UpperRule):
    def __init__(self, node: Node, rows: Rows) -> None:
        node.keys(("rule", "apex", "sentinel", "bases", "walls", "behind", "unit", "witnesses", "marks"))
        self.rows, n = rows, rows.dimension
        self.apex, sentinel = node["apex"].rationals(n), node["sentinel"].rationals(n + 1)
        self.above = self.sentinel = [*sentinel.base, sentinel.denominator]
        self.unit, self.bases = read_unit(node["unit"]), read_index_table(node["bases"], rows.count, n + 1)
        s7_length(self.bases, node["bases"].where, None)
        self.balls = sorted(set(chain.from_iterable(self.bases)))
        s8_only_balls(rows, self.balls, node["bases"].where)
        walls = _read_entries(node["walls"], n, Node.rationals)
        self.walls = [wall.base if isinstance(wall, Vector) else wall for wall in walls]
        self.behind = read_places(node["behind"], len(self.walls), len(self.bases) - 1)
        self.entries = _read_entries(node["witnesses"], n, Node.vector)
        self.marks = read_place_table(node["marks"], len(self.entries), len(self.bases), n + 1)

    def prove(self, ball: Ball) -> None:
        _limits.grant(_limits.WORK_PER_FACET * len(self.bases) * (self.rows.dimension + 1))
        k1_sentinel_is_feasible(self.rows, self.balls, self.sentinel)
        k2_sentinel_is_above(ball, self.sentinel)
        frame, sets = Frame(self.rows, self.balls, self.apex, self.unit, self.sentinel), BallSets(self.balls)
        k3_root_surrounds_apex([frame.forms[i][:-2] for i in self.bases[0]])
        behind, marked, unpaired = self._gather(sets)
        k5_unmarked_in_pairs(sets, unpaired)
        sieve = Sieve(frame, sets, ball)  # it proves most cases of K4 and K6 to K8, and leaves the others open
        for place, balls in behind.items():
            if open_balls := sieve.doubts_about_wall(self.walls[place], balls):
                k4_behind_wall(frame, open_balls, self.walls[place], place)
        for place, entry in enumerate(self.entries):
            open_balls, k7_is_open, k8_is_open = sieve.doubts_about_witness(entry, marked[place])
            if open_balls:
                k6_outside_balls(frame, open_balls, entry, place)
            if k7_is_open:
                k7_in_the_ball(ball, frame.witness(entry), place)
            if k8_is_open:
                k8_near_the_apex(frame, entry, place)

    def _gather(self, sets: BallSets) -> tuple[dict[int, BallSet], dict[int, BallSet], set[BallSet]]:
        """The balls behind each wall, those in the facets of each witness, and the facets that K5 leaves over."""
        behind, marked, unpaired = sets.unions(), sets.unions(), set[BallSet]()
        single, spend, length = sets.single, _limits.BUDGET.get().spend, len(self.bases[0])
        for basis, marks, wall in zip(self.bases, self.marks, chain([None], self.behind)):
            spend(length * (300 if sets.are_masks else 100 * length))
            whole = sets.of(basis)
            if wall is not None:
                behind[wall] |= whole
            for ball, mark in zip(basis, marks):
                facet = whole ^ single[ball]
                if mark is not None:
                    marked[mark] |= facet
                elif facet in unpaired:
                    unpaired.remove(facet)
                else:
                    unpaired.add(facet)
        return behind, marked, unpaired
