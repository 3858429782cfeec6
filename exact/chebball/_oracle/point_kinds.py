"""The kinds of point set, on which solvers for their smallest ball go wrong. Each point is a ball of radius 0."""

from collections.abc import Sequence
from fractions import Fraction
from math import isqrt

from chebball._oracle.sketches import TARGETS, Ball, Kind, Number, Sketch, Stroke, hair, nonzero, nudge

_OFFSET_BITS = 10  # with the target added, an offset stays below twice 2¹⁰
_MULTIPLE_BITS = 16  # and so does a multiple of up to a hundred offsets below twice 2¹⁶
_HYPOTENUSE = 65
_LEGS = (65, 0), (63, 16), (60, 25), (56, 33), (52, 39)


def _points(points: Sequence[Sequence[Number]]) -> list[Ball]:
    return [Ball(point, 0) for point in points]


def _nudged(point: Sequence[Number], stroke: Stroke, size: Fraction) -> list[Number]:
    return [entry + step * size for entry, step in zip(point, nudge(stroke))]


def _generic(sketch: Sketch) -> list[Ball]:
    return _points([stroke.offset for stroke in sketch.strokes])


def _repeated(sketch: Sketch, size: Fraction = Fraction(0)) -> list[Ball]:
    """Every second point is the one before it. In the variant, every point after the second is one of the first two."""
    strokes = sketch.strokes
    points: list[Sequence[Number]] = []
    for index, stroke in enumerate(strokes):
        if sketch.variant and index >= 2:
            points.append(_nudged(strokes[index % 2].offset, stroke, size))
        elif index % 2 and not (sketch.variant and len(strokes) > 2):
            points.append(_nudged(strokes[index - 1].offset, stroke, size))
        else:
            points.append(stroke.offset)
    return _points(points)


def _nearly_repeated(sketch: Sketch) -> list[Ball]:
    return _repeated(sketch, hair(2**_OFFSET_BITS, sketch.bits(32, 51)))


def _collinear(sketch: Sketch, size: Fraction = Fraction(0)) -> list[Ball]:
    direction = nonzero(sketch.strokes[0].offset)
    steps = (stroke.slack - TARGETS[1] for stroke in sketch.strokes)
    on_the_line = ([step * entry for entry in direction] for step in steps)
    return _points([_nudged(point, stroke, size) for point, stroke in zip(on_the_line, sketch.strokes)])


def _nearly_collinear(sketch: Sketch) -> list[Ball]:
    return _collinear(sketch, hair(2**_MULTIPLE_BITS, sketch.bits(32, 51)))


def _cospherical(sketch: Sketch) -> list[Ball]:
    """One vector, reordered and reflected as each offset is, and turned in its first plane by a right triangle."""
    lengths = sorted(map(abs, nonzero(sketch.strokes[0].offset)))
    points = []
    for offset, slack in sketch.strokes:
        ranks = sorted(range(len(offset)), key=lambda axis: abs(offset[axis]))
        entries = [length * (-1 if offset[axis] < 0 else 1) for axis, length in sorted(zip(ranks, lengths))]
        point = [_HYPOTENUSE * entry for entry in entries]
        if len(entries) > 1:
            (cosine, sine), (x, y) = _LEGS[(slack - 1) % len(_LEGS)], entries[:2]
            point[:2] = cosine * x - sine * y, sine * x + cosine * y
        points.append(point)
    return _points(points)


def _nearly_cospherical(sketch: Sketch) -> list[Ball]:
    """Normalised offsets, cut off after so many bits."""
    bits = sketch.bits(24, 52)
    unit = hair(2**_OFFSET_BITS, bits)
    points = []
    for stroke in sketch.strokes:
        offset = nonzero(stroke.offset)
        square = sum(entry * entry for entry in offset)
        points.append([isqrt((x * x << 2 * bits) // square) * (unit if x > 0 else -unit) for x in offset])
    return _points(points)


def _far(sketch: Sketch) -> list[Ball]:
    distance = (-1 if sketch.variant else 1) * 2 ** (_OFFSET_BITS + sketch.bits(22, 40))
    return _points([[entry + distance for entry in stroke.offset] for stroke in sketch.strokes])


POINT_KINDS = {
    "generic": Kind(_generic, lambda _: 1),
    "repeated": Kind(_repeated, lambda _: 2),
    "nearly-repeated": Kind(_nearly_repeated, lambda _: 2),
    "collinear": Kind(_collinear, lambda _: 3),
    "nearly-collinear": Kind(_nearly_collinear, lambda _: 3),
    "cospherical": Kind(_cospherical, lambda dimension: dimension + 2),
    "nearly-cospherical": Kind(_nearly_cospherical, lambda dimension: dimension + 2),
    "far": Kind(_far, lambda _: 1),
}
