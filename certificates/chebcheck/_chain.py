"""The upper rule by a chain: K1 to K8. It is proved sound in proofs/chain.md.

A witness e is held as its entry w = (e − c)/u, and a sphere as a **form**: a row that is multiplied by (w, |w|², 1).
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

from . import _limits
from ._balls import Ball
from ._integers import bits
from ._intervals import Imprecise, precisions
from ._packed import FRACTION_BITS, PackedForms
from ._problem import Problem
from ._surds import Surd, root_sign
from ._syntax import read_list, read_vector, s3_keys, s7_length
from ._tables import read_entries, read_index_table, read_place_table, read_places, read_unit
from ._upper import UpperRule
from ._vectors import Vector, dot, rational_vector
from ._verdicts import Refusal, require

FEW_BALLS = 256  # up to so many, a set of balls is a bit mask
WORK_PER_FACET = 20_000  # granted on top, so that a long proof is not taken for an expensive one

Form = list[int]
Entry = Sequence[int] | Vector
BallSet = Any  # a bit mask or a set, as `BallSets` chooses: the operators ^ and | mean the same for both


class BallSets:
    """Sets of the balls that the bases name."""

    def __init__(self, balls: list[int]) -> None:
        self.balls, self.are_masks = balls, len(balls) <= FEW_BALLS
        self.single: dict[int, BallSet] = {i: 1 << k if self.are_masks else {i} for k, i in enumerate(balls)}

    def of(self, basis: Sequence[int]) -> BallSet:
        return sum(map(self.single.__getitem__, basis)) if self.are_masks else frozenset(basis)

    def unions(self) -> defaultdict[int, BallSet]:
        return defaultdict(int if self.are_masks else set)

    def members(self, balls: BallSet, but: int = 0) -> list[int]:
        """`but` is a mask of balls to leave out, and is 0 where sets are not masks."""
        if not self.are_masks:
            return list(balls)
        left = balls & ~but
        return [ball for ball, bit in self.single.items() if left & bit] if left else []


def k1_sentinel_is_feasible(problem: Problem, balls: list[int], sentinel: list[int]) -> None:
    _limits.multiplying(len(balls) * len(sentinel), problem.bits, bits(sentinel))
    ball = next((ball for ball in balls if dot(problem.rows[ball], sentinel) < 0), None)
    require(ball is None, "K1", f"the slack of ball {ball} is negative at the sentinel")


def k2_sentinel_is_above(ball: Ball, sentinel: list[int]) -> None:
    require(ball.sign(lambda shape: dot(shape.gauge, sentinel)) > 0, "K2", "the sentinel is not above the ball")


def k3_root_surrounds_apex(directions: list[list[int]]) -> None:
    """Each direction is a positive multiple of aᵢ − c. The first n must be independent, and balance the last."""
    rows, divisor = [list(row) for row in zip(*directions)], 1
    for k in range(len(rows)):  # Gauss and Jordan's elimination, with Bareiss's exact divisions
        rows[k:] = sorted(rows[k:], key=lambda row: row[k] == 0)
        pivot, size = rows[k], max(map(bits, rows))
        require(pivot[k] != 0, "K3", "the root's centers are affinely dependent, or the apex is not inside their hull")
        _limits.dividing(2 * len(rows) * len(pivot), 2 * size, size)
        rows = [r if r is pivot else [(a * pivot[k] - b * r[k]) // divisor for a, b in zip(r, pivot)] for r in rows]
        divisor = pivot[k]
    require(all(row[-1] * divisor < 0 for row in rows), "K3", "the apex is not inside the hull of the root's centers")


def k4_behind_wall(forms: dict[int, Form], balls: Iterable[int], wall: Sequence[int], place: int) -> None:
    for ball in balls:
        if dot(wall, forms[ball]) <= 0:
            raise Refusal("rejected", "K4", f"the center of ball {ball} is not behind wall {place}")


def k5_unmarked_in_pairs(sets: BallSets, unpaired: set[BallSet]) -> None:
    for facet in unpaired:
        raise Refusal("rejected", "K5", f"{sorted(sets.members(facet))} is an unmarked facet an odd number of times")


def k6_outside_balls(forms: dict[int, Form], balls: list[int], entry: Entry, place: int) -> None:
    for ball, value in zip(balls, _values([forms[ball] for ball in balls], entry)):
        if value > 0:
            raise Refusal("rejected", "K6", f"witness {place} is inside ball {ball}, of a facet that it marks")


def k7_in_the_ball(ball: Ball, witness: Vector, place: int) -> None:
    if not any(map(witness.equals, ball.support)):
        lifted = witness.lifted().entries()
        inside = ball.sign(lambda shape: dot(shape.gauge, map(shape.convert, lifted))) <= 0
        require(inside, "K7", f"witness {place} lies outside the ball")


def k8_near_the_apex(near: Form, entry: Entry, place: int) -> None:
    require(_values([near], entry)[0] > 0, "K8", f"witness {place} is too far from the apex")


def _values(forms: list[Form], entry: Entry) -> list[int]:
    """Numbers with the signs that the forms have at the entry."""
    if not isinstance(entry, Vector):
        integers = (*entry, dot(entry, entry), 1)
        return [dot(form, integers) for form in forms]
    base, step, radicand, _ = entry.lifted()
    return [root_sign(dot(form, base), dot(form, step), radicand) for form in forms]


def _fixed_point(form: Form, sign: int) -> Form:
    return [(sign * entry << FRACTION_BITS) // -form[-2] for entry in form]


def _size(entry: Entry) -> int:
    return entry.size() if isinstance(entry, Vector) else bits(entry)


def _pay_for_values(terms: int, form_bits: int, entry: Entry) -> None:
    _limits.multiplying(3 * terms, size := form_bits + _size(entry), size)


def _read_entry(value: Any, where: str, place: int, n: int, read: Any) -> Entry:
    """Nearly all entries are lists of JSON integers, and stay as they are."""
    if type(value) in (list, tuple) and len(value) == n and set(map(type, value)) == {int}:
        integers: Sequence[int] = value
        return integers
    vector: Vector = read(value, f"{where}[{place}]", n)
    return vector


class Chain(UpperRule):
    def __init__(self, value: Any, where: str, problem: Problem) -> None:
        keys = ("rule", "apex", "sentinel", "bases", "walls", "behind", "unit", "witnesses", "marks")
        s3_keys(value, where, keys)
        at = {key: f"{where}.{key}" for key in keys}
        self.problem, n = problem, problem.dimension
        self.apex = read_list(value["apex"], at["apex"], n)
        sentinel = read_list(value["sentinel"], at["sentinel"], n + 1)
        self.sentinel = [*sentinel.base, sentinel.denominator]
        self.unit = read_unit(value["unit"], at["unit"])
        self.bases = read_index_table(value["bases"], at["bases"], problem.count, n + 1)
        s7_length(self.bases, at["bases"], None)
        walls = enumerate(read_entries(value["walls"], at["walls"]))
        entries = (_read_entry(wall, at["walls"], k, n, read_list) for k, wall in walls)
        self.walls = [wall.base if isinstance(wall, Vector) else wall for wall in entries]
        self.behind = read_places(value["behind"], at["behind"], len(self.walls), len(self.bases) - 1)
        witnesses = enumerate(read_entries(value["witnesses"], at["witnesses"]))
        self.entries = [_read_entry(entry, at["witnesses"], k, n, read_vector) for k, entry in witnesses]
        self.marks = read_place_table(value["marks"], at["marks"], len(self.entries), len(self.bases), n + 1)
        # e = (origin + stretch·w)/denominator, in integers
        self._origin = [entry * self.unit.denominator for entry in self.apex.base]
        self._stretch = self.unit.numerator * self.apex.denominator
        self._denominator = self.unit.denominator * self.apex.denominator
        self._frame_bits = bits((*self._origin, self._stretch, self._denominator))

    def prove(self, ball: Ball) -> None:
        problem, sets = self.problem, BallSets(sorted(set(chain.from_iterable(self.bases))))
        _limits.BUDGET.get().work += WORK_PER_FACET * len(self.bases) * (problem.dimension + 1)
        k1_sentinel_is_feasible(problem, sets.balls, self.sentinel)
        k2_sentinel_is_above(ball, self.sentinel)
        self.above = self.sentinel
        form_bits = problem.bits + 2 * self._frame_bits
        _limits.multiplying(4 * len(sets.balls) * (problem.dimension + 2), form_bits, 2 * self._frame_bits)
        forms = dict(zip(sets.balls, self._forms(problem.rows[i] for i in sets.balls)))
        k3_root_surrounds_apex([forms[i][:-2] for i in self.bases[0]])
        behind, marked, unpaired = self._gather(sets)
        k5_unmarked_in_pairs(sets, unpaired)
        _limits.dividing(sets.are_masks * 2 * len(forms) * (problem.dimension + 2), form_bits, form_bits)
        self._prove_walls(sets, forms, form_bits, behind)
        self._prove_witnesses(sets, forms, form_bits, marked, ball)

    def _forms(self, rows: Iterable[list[int]]) -> Iterable[Form]:
        """Positive multiples of the slacks at (e, |e|²). The part that is linear in w points along aᵢ − c."""
        origin, stretch, denominator = self._origin, self._stretch, self._denominator
        lifted = [*(c * denominator for c in origin), dot(origin, origin), denominator**2]
        for row in rows:
            linear = [stretch * (denominator * a + 2 * row[-2] * c) for a, c in zip(row, origin)]
            yield [*linear, row[-2] * stretch**2, dot(row, lifted)]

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

    def _prove_walls(self, sets: BallSets, forms: dict[int, Form], form_bits: int, behind: dict[int, BallSet]) -> None:
        packed = None
        if sets.are_masks:
            packed = PackedForms([[*_fixed_point(form, 1)[:-2], 0, 0] for form in forms.values()])
        for place, balls in behind.items():
            wall = self.walls[place]
            if doubtful := sets.members(balls, packed.positive(wall) if packed else 0):
                _limits.multiplying(len(doubtful) * len(wall), form_bits, bits(wall))
                k4_behind_wall(forms, doubtful, wall, place)

    def _prove_witnesses(
        self, sets: BallSets, forms: dict[int, Form], form_bits: int, marked: dict[int, BallSet], ball: Ball
    ) -> None:
        near, n = self._near_form(), self.problem.dimension
        _limits.dividing(n + 2, bits(near), bits(near))
        outside = [_fixed_point(form, -1) for form in forms.values()] if sets.are_masks else []
        packed = PackedForms([self._fixed_point_gauge(ball), _fixed_point(near, 1), *outside])
        for place, entry in enumerate(self.entries):
            proved = 0 if isinstance(entry, Vector) else packed.positive(entry)
            if doubtful := sets.members(marked[place], proved >> 2):
                _pay_for_values(len(doubtful) * (n + 2), form_bits, entry)
                k6_outside_balls(forms, doubtful, entry, place)
            if not proved & 1:
                k7_in_the_ball(ball, self._witness(entry), place)
            if not proved & 2:
                _pay_for_values(n + 2, bits(near), entry)
                k8_near_the_apex(near, entry, place)

    def _witness(self, entry: Entry) -> Vector:
        base, step, radicand, scale = entry if isinstance(entry, Vector) else rational_vector(list(entry), 1)
        _limits.multiplying(3 * len(base), self._frame_bits, _size(entry))
        base = [c * scale + self._stretch * w for c, w in zip(self._origin, base)]
        return Vector(base, [self._stretch * s for s in step], radicand, self._denominator * scale)

    def _near_form(self) -> Form:
        """A positive multiple of ℓ_c(s) − |e − c|² = y − 2c·x + 2c·e − |e|², the slack of a ball around c."""
        apex, scale, (*x, y, one) = self.apex.base, self.apex.denominator, self.sentinel
        _limits.multiplying(6 * len(apex), bits(self.sentinel) + self._frame_bits, 2 * self._frame_bits)
        (near,) = self._forms([[*(2 * one * c for c in apex), -one * scale, y * scale - 2 * dot(apex, x)]])
        return near

    def _fixed_point_gauge(self, ball: Ball) -> Form:
        """ρ − |e − z|², divided by u², as `PackedForms` takes it."""
        inverse, apex = Surd({0: self.unit.denominator}, self.unit.numerator), self.apex.lifted().entries()
        for precision in precisions():
            with suppress(Imprecise):
                shape = ball.shape(precision)
                per_unit, lifted = shape.convert(inverse), list(map(shape.convert, apex))
                slopes = [(slope + c * 2) * per_unit for slope, c in zip(shape.gauge[:-2], lifted)]
                parts, shift = [*slopes, dot(shape.gauge, lifted) * per_unit * per_unit], precision - FRACTION_BITS
                if all(part.high - part.low < 1 << shift for part in parts):
                    break
        *linear, constant = (-part.high >> shift for part in parts)
        return [*linear, -1 << FRACTION_BITS, constant]
