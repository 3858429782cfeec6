"""Sketches as Hypothesis draws them. This is the only module that imports it."""

from hypothesis import strategies as st

from chebball._balls import Balls
from chebball._oracle.shapes import Shape
from chebball._oracle.sketches import OFFSETS, SEVERITIES, SLACKS, TARGETS, UNITS, Sketch, Stroke


@st.composite
def drawn_problems(draw: st.DrawFn, shapes: list[Shape], doubles: bool) -> Balls:
    shape = draw(st.sampled_from(shapes))
    dimension = draw(st.integers(*shape.dimensions))

    def vectors(span: tuple[int, int]) -> st.SearchStrategy[tuple[int, ...]]:
        return st.tuples(*[st.integers(*span)] * dimension)

    # One list element a ball, so that shrinking can drop any ball and keep the others.
    fewest, most = shape.counts(dimension)
    strokes = st.lists(st.tuples(vectors(OFFSETS), st.integers(*SLACKS)), min_size=fewest, max_size=most)
    sketch = Sketch(
        severity=draw(st.integers(*SEVERITIES)),
        variant=draw(st.booleans()),
        unit=draw(st.integers(*UNITS)),
        target=draw(vectors(TARGETS)),
        strokes=[Stroke(*stroke) for stroke in draw(strokes)],
        doubles=doubles,
    )
    return shape.recipe.build(sketch)
