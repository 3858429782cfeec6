"""Problems of doubles that a seed determines, on every machine and version of Python."""

import random
from collections.abc import Iterator
from typing import NamedTuple

from chebball._balls import Balls
from chebball._oracle.shapes import Shape
from chebball._oracle.sketches import OFFSETS, SEVERITIES, SLACKS, TARGETS, UNITS, Sketch, Stroke


class Case(NamedTuple):
    id: str
    kind: str
    balls: Balls
    is_points: bool = False
    """Whether the question is the smallest ball around the centers, whose radii are then 0."""


def _seeded_case(shape: Shape, seed: int, number: int) -> Case:
    name = f"{'points-' if shape.is_points else ''}{shape.kind}-{seed}-{number}"
    source = random.Random(name)

    def pick(low: int, high: int) -> int:
        return low + int(source.random() * (high - low + 1))  # Python promises a stable sequence for random() alone

    dimension = pick(*shape.dimensions)
    count = pick(*shape.counts(dimension))
    sketch = Sketch(
        strokes=[Stroke([pick(*OFFSETS) for _ in range(dimension)], pick(*SLACKS)) for _ in range(count)],
        target=[pick(*TARGETS) for _ in range(dimension)],
        severity=pick(*SEVERITIES),
        variant=bool(pick(0, 1)),
        unit=pick(*UNITS),
        doubles=True,
    )
    return Case(name, shape.kind, shape.recipe.build(sketch), shape.is_points)


def seeded_cases(shapes: list[Shape], seed: int, total: int) -> Iterator[Case]:
    """The kinds take turns. A case depends on its id and the ranges, not on which other cases are asked for."""
    for index in range(total):
        rounds, turn = divmod(index, len(shapes))
        yield _seeded_case(shapes[turn], seed, rounds + 1)
