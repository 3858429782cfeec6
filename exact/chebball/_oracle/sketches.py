"""A sketch is a few bounded integers, which a kind turns into a test problem.

Hypothesis draws and shrinks them, or a seed picks them. No sketch is ever refused, and the nearer its integers are to
zero, the plainer its problem.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from operator import mul
from typing import NamedTuple, TypeAlias

from chebball._balls import Balls

OFFSETS = (-1000, 1000)
SLACKS = (1, 200)
TARGETS = (-100, 100)
SEVERITIES = (0, 12)
UNITS = (0, 3)

_DOUBLE_UNITS = (Fraction(1), Fraction(1, 8), Fraction(1, 1024), Fraction(4))
_RATIONAL_UNITS = (Fraction(1), Fraction(1, 10), Fraction(1, 3), Fraction(22, 7))
_TWO = Fraction(2)

Number: TypeAlias = Fraction | int


class Stroke(NamedTuple):
    """What one ball is made from: where its center is, seen from the target, and how far it reaches past the target."""

    offset: Sequence[int]
    slack: int


@dataclass(frozen=True)
class Sketch:
    """`target` is the point that the balls are arranged around, and `variant` picks between two forms of a kind."""

    strokes: Sequence[Stroke]
    target: Sequence[int]
    severity: int
    variant: bool
    unit: int
    doubles: bool

    def bits(self, mildest: int, most_in_a_double: int) -> int:
        """How many binary places apart the large and the small numbers are."""
        most = most_in_a_double if self.doubles else 200
        return mildest + (most - mildest) * self.severity // SEVERITIES[1]


class Ball(NamedTuple):
    center: Sequence[Number]
    radius: Number
    inner_radius: Number = 0


class Cut(NamedTuple):
    """The half-space normal·x ≤ bound."""

    normal: Sequence[int]
    bound: int


class Kind(NamedTuple):
    """`arrange` puts the balls around the origin, which then moves to the target."""

    arrange: Callable[[Sketch], list[Ball]]
    fewest_balls: Callable[[int], int]
    """From the dimension."""
    is_rescaled: bool = False
    """Whether the whole problem is huge or tiny too, though a double still holds its squares."""
    cut: Callable[[Sketch], list[Cut]] = lambda _: []

    def build(self, sketch: Sketch) -> Balls:
        """Arrange the balls, move them to the target and change the unit. Neither step changes what kind they are."""
        unit = (_DOUBLE_UNITS if sketch.doubles else _RATIONAL_UNITS)[sketch.unit]
        if self.is_rescaled:
            unit *= _TWO ** ((-16 if sketch.variant else 16) * sketch.severity)
        balls = self.arrange(sketch)
        centers = [[(entry + shift) * unit for entry, shift in zip(ball.center, sketch.target)] for ball in balls]
        outer, inner = [ball.radius * unit for ball in balls], [ball.inner_radius * unit for ball in balls]
        cuts = self.cut(sketch)
        bounds = [(bound + sum(map(mul, normal, sketch.target))) * unit for normal, bound in cuts]
        return Balls(centers, outer, inner_radii=inner, halfspaces=([cut.normal for cut in cuts], bounds))


def nonzero(offset: Sequence[int]) -> Sequence[int]:
    return offset if any(offset) else [1, *offset[1:]]


def nudge(stroke: Stroke) -> Sequence[int]:
    """A step of at most 2 along each axis."""
    return nonzero([(entry + 2) % 5 - 2 for entry in stroke.offset])


def hair(size: Number, bits: int) -> Fraction:
    """The power of two that is so many places below the first bit of a dyadic size."""
    return _TWO ** (size.numerator.bit_length() - size.denominator.bit_length() - bits)
