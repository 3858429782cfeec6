"""A quick first test of K4, K6, K7 and K8, which a long chain asks millions of times.

Each of the four says that a form is positive, or at least 0. The sieve evaluates a lower bound on all forms at once, in
fixed point, and passes on every case whose bound is negative. The condition's own function then decides that case
exactly. So the sieve never refuses, and what it settles is proved: see "A chain's forms" in proofs/rules.md.
"""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from .. import _limits
from .._numbers.intervals import Imprecise, precisions
from .._numbers.packed import FRACTION_BITS, PackedForms
from .._numbers.surds import Surd
from .._numbers.vectors import Vector, dot
from .._regions.targets import Ball
from .chain_frame import Entry, Form, Frame

FEW_BALLS = 256  # up to so many, a set of balls is a bit mask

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


class Sieve:
    """The forms of the balls take part only where sets are masks, and then in the order of the masks' bits."""

    def __init__(self, frame: Frame, sets: BallSets, ball: Ball) -> None:
        forms = list(frame.forms.values()) if sets.are_masks else []
        _limits.dividing((2 * len(forms) + 1) * len(frame.near), frame.bits, frame.bits)
        self._sets = sets
        self._walls = PackedForms([[*_fixed_point(form, 1)[:-2], 0, 0] for form in forms]) if forms else None
        outside = [_fixed_point(form, -1) for form in forms]
        self._witnesses = PackedForms([_fixed_point_gauge(frame, ball), _fixed_point(frame.near, 1), *outside])

    def doubts_about_wall(self, wall: Sequence[int], balls: BallSet) -> list[int]:
        """Those of the balls for which K4 is still open."""
        return self._sets.members(balls, self._walls.positive(wall) if self._walls else 0)

    def doubts_about_witness(self, entry: Entry, balls: BallSet) -> tuple[list[int], bool, bool]:
        """Those of the balls for which K6 is still open, and whether K7 and K8 are."""
        proved = 0 if isinstance(entry, Vector) else self._witnesses.positive(entry)
        return self._sets.members(balls, proved >> 2), not proved & 1, not proved & 2


def _fixed_point(form: Form, sign: int) -> Form:
    return [(sign * entry << FRACTION_BITS) // -form[-2] for entry in form]


def _fixed_point_gauge(frame: Frame, ball: Ball) -> Form:
    """ρ − |e − z|², divided by u², as `PackedForms` takes it."""
    inverse, apex = Surd({0: frame.unit.denominator}, frame.unit.numerator), frame.apex.lifted().entries()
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
