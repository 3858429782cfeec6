"""The kinds of test problem. Each turns any sketch into balls that have the kind's property."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

from chebball._oracle.sketches import TARGETS, Ball, Cut, Kind, Number, Sketch, hair, nonzero, nudge


def _length_rounded_down(offset: Sequence[int]) -> int:
    return isqrt(sum(entry * entry for entry in offset))


def _scaled(ball: Ball, factor: Number) -> Ball:
    """The image of the ball under x ↦ factor · x."""
    return Ball([entry * factor for entry in ball.center], ball.radius * max(factor, -factor))


def _around_the_target(offset: Sequence[int], slack: int) -> Ball:
    return Ball(offset, _length_rounded_down(offset) + slack)


def _through_the_target(offset: Sequence[int]) -> Ball:
    """A sphere through the target. Its radius is rational, since (2tu, t² − |u|²) has the length t² + |u|²."""
    *others, last = offset = nonzero(offset)
    rest = sum(entry * entry for entry in others)
    length = _length_rounded_down(offset)
    if length * length == rest + last * last:
        return Ball(offset, length)
    ball = Ball([*(2 * last * entry for entry in others), last * last - rest], last * last + rest)
    return _scaled(ball, 1 / hair(length, 0))


def _generic(sketch: Sketch) -> list[Ball]:
    return [_around_the_target(*stroke) for stroke in sketch.strokes]


def _touching(sketch: Sketch, from_inside: bool) -> list[Ball]:
    first = _through_the_target(sketch.strokes[0].offset)
    ratio = 1 + (sketch.strokes[1].slack - 1) % 7
    return [first, _scaled(first, ratio + 1 if from_inside else -ratio), *_generic(sketch)[2:]]


def _tangent(sketch: Sketch) -> list[Ball]:
    return _touching(sketch, from_inside=sketch.variant)


def _nearly_tangent(sketch: Sketch) -> list[Ball]:
    (center, radius, _), *others = _touching(sketch, from_inside=False)
    width = hair(radius, sketch.bits(24, 52))
    return [Ball(center, radius - width if sketch.variant else radius + width), *others]


def _nearly_repeated(sketch: Sketch) -> list[Ball]:
    """Every second ball is the one before it, nudged. The variant keeps the radius as it is."""
    balls = _generic(sketch)
    for index in range(1, len(balls), 2):
        (center, radius, _), stroke = balls[index - 1], sketch.strokes[index]
        width = hair(radius + 2 * TARGETS[1], sketch.bits(32, 51))
        growth = 0 if sketch.variant else stroke.slack % 3 - 1
        balls[index] = Ball(
            [entry + step * width for entry, step in zip(center, nudge(stroke))], radius + growth * width
        )
    return balls


def _concurrent(sketch: Sketch) -> list[Ball]:
    """Centers on all sides leave only the target, so all but the variant keep them to one side."""
    balls = [_through_the_target(stroke.offset) for stroke in sketch.strokes]
    if sketch.variant:
        return balls
    return [_scaled(ball, 1 if next(filter(None, ball.center)) > 0 else -1) for ball in balls]


def _flat(sketch: Sketch) -> list[Ball]:
    """The centers lie in a level hyperplane, or in the variant a slanted one."""
    return [
        _around_the_target([*offset[:-1], sum(offset[:-1][:2]) if sketch.variant else 0], slack)
        for offset, slack in sketch.strokes
    ]


def _far(sketch: Sketch) -> list[Ball]:
    balls = _generic(sketch)
    distance = (-1 if sketch.variant else 1) / hair(1, sketch.bits(22, 34))
    distance *= hair(max(ball.radius for ball in balls), 0)
    return [Ball([entry + distance for entry in center], radius) for center, radius, _ in balls]


def _badly_scaled(sketch: Sketch) -> list[Ball]:
    """Every second ball is so large that it is almost a half-space."""
    balls = _generic(sketch)
    for index in range(1, len(balls), 2):
        offset = nonzero(sketch.strokes[index].offset)
        shift = sketch.bits(21, 32) + int(balls[0].radius).bit_length() - _length_rounded_down(offset).bit_length()
        balls[index] = _around_the_target([entry << shift for entry in offset], sketch.strokes[index].slack)
    return balls


def _empty(sketch: Sketch) -> list[Ball]:
    """Up to n + 1 centers have the target as their mean, and fall short of it. So equal weights give q < 0."""
    conflict = min(len(sketch.strokes), len(sketch.target) + 1)
    offsets = [nonzero(stroke.offset) for stroke in sketch.strokes[: conflict - 1]]
    offsets.append([-sum(axis) for axis in zip(*offsets)])
    short = [
        Ball(offset, max(0, _length_rounded_down(offset) - stroke.slack))
        for offset, stroke in zip(offsets, sketch.strokes)
    ]
    return [*short, *_generic(sketch)[conflict:]]


def _rings(sketch: Sketch) -> list[Ball]:
    """Rings that hold the target, of which the first few are exact ranges. In the variant, the last hole covers it."""
    rings = []
    for offset, slack in sketch.strokes:
        ball = _around_the_target(nonzero(offset), slack)
        eighths = 8 - (slack - 1) % 8
        rings.append(ball._replace(inner_radius=(ball.radius - slack) * Fraction(eighths, 8)))
    # Most severities leave none exact, since n + 1 of them leave only the target.
    for index, stroke in enumerate(sketch.strokes[: max(0, sketch.severity - 7) // 2]):
        center, radius, _ = _through_the_target(stroke.offset)
        rings[index] = Ball(center, radius, radius)
    if sketch.variant:
        last = _around_the_target(*sketch.strokes[-1])
        rings[-1] = last._replace(inner_radius=last.radius + Fraction(1 - sketch.strokes[-1].slack, 2))
    return rings


def _cuts(sketch: Sketch) -> list[Cut]:
    """One for each of up to n + 1 balls. They hold the target, except that the variant may pass it by.

    At every third severity the first is an equality.
    """
    strokes = sketch.strokes[: len(sketch.target) + 1]
    cuts = [Cut(nudge(stroke), stroke.slack - (100 if sketch.variant else 1)) for stroke in strokes]
    if sketch.severity % 3 == 2:
        normal = cuts[0].normal
        cuts[:1] = Cut(normal, 0), Cut([-entry for entry in normal], 0)
    return cuts


KINDS = {
    "generic": Kind(_generic, lambda _: 1),
    "tangent": Kind(_tangent, lambda _: 2),
    "nearly-tangent": Kind(_nearly_tangent, lambda _: 2),
    "nearly-repeated": Kind(_nearly_repeated, lambda _: 2),
    "concurrent": Kind(_concurrent, lambda dimension: dimension + 2),
    "flat": Kind(_flat, lambda _: 1),
    "far": Kind(_far, lambda _: 1),
    "badly-scaled": Kind(_badly_scaled, lambda _: 2, is_rescaled=True),
    "empty": Kind(_empty, lambda _: 2),
}

REGION_KINDS = {"rings": Kind(_rings, lambda _: 1), "halfspaces": Kind(_generic, lambda _: 1, cut=_cuts)}
"""They are drawn only when asked for by name, since a solver for balls does not take them."""
