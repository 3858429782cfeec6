"""The frame in which a chain is checked, and the exact values that its conditions compare with 0.

A witness e is held as its entry w = (e − c)/u, and a sphere as a **form**: a row that is multiplied by (w, |w|², 1).
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from .. import _limits
from .._numbers.integers import bits
from .._numbers.surds import root_sign
from .._numbers.vectors import Vector, dot, dots, rational_vector
from .._regions.rows import Rows

Form = list[int]
Entry = Sequence[int] | Vector  # nearly all entries are lists of JSON integers, and stay as they are


class Frame:
    """e = (origin + stretch·w)/denominator, in integers. Each form is a positive multiple of what it stands for."""

    def __init__(self, rows: Rows, balls: list[int], apex: Vector, unit: Fraction, sentinel: list[int]) -> None:
        self.apex, self.unit = apex, unit
        self._origin = [entry * unit.denominator for entry in apex.base]
        self._stretch, self._denominator = unit.numerator * apex.denominator, unit.denominator * apex.denominator
        self._frame_bits = bits((*self._origin, self._stretch, self._denominator))
        self.bits = max(rows.bits, bits(sentinel) + self._frame_bits) + 2 * self._frame_bits
        _limits.multiplying(4 * (len(balls) + 2) * (rows.dimension + 2), self.bits, 2 * self._frame_bits)
        # ℓ_c(s) − |e − c|² = y − 2c·x + 2c·e − |e|² is the slack of a ball around c.
        c, scale, (*x, y, one) = apex.base, apex.denominator, sentinel
        near = [*(2 * one * entry for entry in c), -one * scale, y * scale - 2 * dot(c, x)]
        self.near, *forms = self._forms([near, *rows.part(balls).rows])
        self.forms = dict(zip(balls, forms))

    def _forms(self, rows: list[list[int]]) -> Iterator[Form]:
        """The slacks at (e, |e|²). The part that is linear in w points along aᵢ − c."""
        origin, stretch, denominator = self._origin, self._stretch, self._denominator
        lifted = [*(c * denominator for c in origin), dot(origin, origin), denominator**2]
        for row in rows:
            linear = [stretch * (denominator * a + 2 * row[-2] * c) for a, c in zip(row, origin)]
            yield [*linear, row[-2] * stretch**2, dot(row, lifted)]

    def along(self, wall: Sequence[int], balls: list[int]) -> list[int]:
        """Numbers with the signs of d·(aᵢ − c)."""
        return dots([self.forms[ball] for ball in balls], wall, self.bits)

    def values(self, forms: list[Form], entry: Entry) -> list[int]:
        """Numbers with the signs that the forms have at the entry."""
        if not isinstance(entry, Vector):
            return dots(forms, (*entry, dot(entry, entry), 1), self.bits)
        base, step, radicand, _ = entry.lifted()
        size = self.bits + 2 * entry.size()
        _limits.multiplying(3 * len(forms), size, size)
        return [root_sign(*pair, radicand) for pair in zip(dots(forms, base, self.bits), dots(forms, step, self.bits))]

    def witness(self, entry: Entry) -> Vector:
        w = entry if isinstance(entry, Vector) else rational_vector(list(entry), 1)
        _limits.multiplying(3 * len(w.base), self._frame_bits, w.size())
        base = [c * w.denominator + self._stretch * b for c, b in zip(self._origin, w.base)]
        return Vector(base, [self._stretch * s for s in w.step], w.radicand, self._denominator * w.denominator)
