"""The kinds of test problem. Each turns any sketch into balls that have the kind's property.

A sketch is a few bounded integers. Hypothesis draws and shrinks them, or a seed picks them. No sketch is ever refused,
and the nearer its integers are to zero, the plainer its problem.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import isqrt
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


class _Ball(NamedTuple):
    center: Sequence[Number]
    radius: Number


def _length_rounded_down(offset: Sequence[int]) -> int:
    return isqrt(sum(entry * entry for entry in offset))


def _nonzero(offset: Sequence[int]) -> Sequence[int]:
    return offset if any(offset) else [1, *offset[1:]]


def _scaled(ball: _Ball, factor: Number) -> _Ball:
    """The image of the ball under x ↦ factor · x."""
    return _Ball([entry * factor for entry in ball.center], ball.radius * max(factor, -factor))


def _hair(size: Number, bits: int) -> Fraction:
    """The power of two that is so many places below the first bit of a dyadic size."""
    return _TWO ** (size.numerator.bit_length() - size.denominator.bit_length() - bits)


def _around_the_target(offset: Sequence[int], slack: int) -> _Ball:
    return _Ball(offset, _length_rounded_down(offset) + slack)


def _through_the_target(offset: Sequence[int]) -> _Ball:
    """A sphere through the target. Its radius is rational, since (2tu, t² − |u|²) has the length t² + |u|²."""
    *others, last = offset = _nonzero(offset)
    rest = sum(entry * entry for entry in others)
    length = _length_rounded_down(offset)
    if length * length == rest + last * last:
        return _Ball(offset, length)
    ball = _Ball([*(2 * last * entry for entry in others), last * last - rest], last * last + rest)
    return _scaled(ball, 1 / _hair(length, 0))


def _generic(sketch: Sketch) -> list[_Ball]:
    return [_around_the_target(*stroke) for stroke in sketch.strokes]


def _touching(sketch: Sketch, from_inside: bool) -> list[_Ball]:
    first = _through_the_target(sketch.strokes[0].offset)
    ratio = 1 + (sketch.strokes[1].slack - 1) % 7
    return [first, _scaled(first, ratio + 1 if from_inside else -ratio), *_generic(sketch)[2:]]


def _tangent(sketch: Sketch) -> list[_Ball]:
    return _touching(sketch, from_inside=sketch.variant)


def _nearly_tangent(sketch: Sketch) -> list[_Ball]:
    (center, radius), *others = _touching(sketch, from_inside=False)
    hair = _hair(radius, sketch.bits(24, 52))
    return [_Ball(center, radius - hair if sketch.variant else radius + hair), *others]


def _nearly_repeated(sketch: Sketch) -> list[_Ball]:
    """Every second ball is the one before it, nudged. The variant keeps the radius as it is."""
    balls = _generic(sketch)
    for index in range(1, len(balls), 2):
        (center, radius), stroke = balls[index - 1], sketch.strokes[index]
        hair = _hair(radius + 2 * TARGETS[1], sketch.bits(32, 51))
        nudge = _nonzero([(entry + 2) % 5 - 2 for entry in stroke.offset])
        growth = 0 if sketch.variant else stroke.slack % 3 - 1
        balls[index] = _Ball([entry + step * hair for entry, step in zip(center, nudge)], radius + growth * hair)
    return balls


def _concurrent(sketch: Sketch) -> list[_Ball]:
    """Centers on all sides leave only the target, so all but the variant keep them to one side."""
    balls = [_through_the_target(stroke.offset) for stroke in sketch.strokes]
    if sketch.variant:
        return balls
    return [_scaled(ball, 1 if next(filter(None, ball.center)) > 0 else -1) for ball in balls]


def _flat(sketch: Sketch) -> list[_Ball]:
    """The centers lie in a level hyperplane, or in the variant a slanted one."""
    return [
        _around_the_target([*offset[:-1], sum(offset[:-1][:2]) if sketch.variant else 0], slack)
        for offset, slack in sketch.strokes
    ]


def _far(sketch: Sketch) -> list[_Ball]:
    balls = _generic(sketch)
    distance = (-1 if sketch.variant else 1) / _hair(1, sketch.bits(22, 34))
    distance *= _hair(max(ball.radius for ball in balls), 0)
    return [_Ball([entry + distance for entry in center], radius) for center, radius in balls]


def _badly_scaled(sketch: Sketch) -> list[_Ball]:
    """Every second ball is so large that it is almost a half-space."""
    balls = _generic(sketch)
    for index in range(1, len(balls), 2):
        offset = _nonzero(sketch.strokes[index].offset)
        shift = sketch.bits(21, 32) + int(balls[0].radius).bit_length() - _length_rounded_down(offset).bit_length()
        balls[index] = _around_the_target([entry << shift for entry in offset], sketch.strokes[index].slack)
    return balls


def _empty(sketch: Sketch) -> list[_Ball]:
    """Up to n + 1 centers have the target as their mean, and fall short of it. So equal weights give q < 0."""
    conflict = min(len(sketch.strokes), len(sketch.target) + 1)
    offsets = [_nonzero(stroke.offset) for stroke in sketch.strokes[: conflict - 1]]
    offsets.append([-sum(axis) for axis in zip(*offsets)])
    short = [
        _Ball(offset, max(0, _length_rounded_down(offset) - stroke.slack))
        for offset, stroke in zip(offsets, sketch.strokes)
    ]
    return [*short, *_generic(sketch)[conflict:]]


class Kind(NamedTuple):
    arrange: Callable[[Sketch], list[_Ball]]
    fewest_balls: Callable[[int], int]
    """From the dimension."""


KINDS = {
    "generic": Kind(_generic, lambda _: 1),
    "tangent": Kind(_tangent, lambda _: 2),
    "nearly-tangent": Kind(_nearly_tangent, lambda _: 2),
    "nearly-repeated": Kind(_nearly_repeated, lambda _: 2),
    "concurrent": Kind(_concurrent, lambda dimension: dimension + 2),
    "flat": Kind(_flat, lambda _: 1),
    "far": Kind(_far, lambda _: 1),
    "badly-scaled": Kind(_badly_scaled, lambda _: 2),
    "empty": Kind(_empty, lambda _: 2),
}


def build(kind: str, sketch: Sketch) -> Balls:
    """Arrange the balls, move them to the target and change the unit. Neither step changes what kind they are."""
    unit = (_DOUBLE_UNITS if sketch.doubles else _RATIONAL_UNITS)[sketch.unit]
    if kind == "badly-scaled":  # the whole problem is huge or tiny too, though a double still holds its squares
        unit *= _TWO ** ((-16 if sketch.variant else 16) * sketch.severity)
    balls = KINDS[kind].arrange(sketch)
    centers = [[(entry + shift) * unit for entry, shift in zip(ball.center, sketch.target)] for ball in balls]
    return Balls(centers, [ball.radius * unit for ball in balls])
