"""Signs that a file was read otherwise than it was meant. They give advice, and never change an answer."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from chebball._balls import Balls, exact
from chebball._errors import InputError
from chebball._questions.changes import change_of
from chebball._reading.columns.headings import TARGET_WORDS, Heading
from chebball._reading.columns.layout import Layout
from chebball._reading.columns.scales import unit_of_row
from chebball._reading.formats.cells import split_unit
from chebball._reading.formats.rows import Row
from chebball._reading.problem import Problem, quoted

_OUT_OF_PROPORTION = 20
_KEEPS_COMING = 3
_HUGE = 2  # times the next largest range
_SAMPLE, _SAMPLE_FIXES = 200, 9
_FULL_SCALE = (9_999, 99_999, 2**15 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1)
_NAME_THE_ANCHORS = "if that is the target's position, give the anchors' with --center-columns or --anchors"


class _Sizes(NamedTuple):
    """The median range, the distance from the first center to the farthest, and the usual one to the next."""

    radius: float
    spread: float
    step: float

    @classmethod
    def of(cls, balls: Balls) -> "_Sizes | None":
        numbers = exact(balls)
        if numbers.field is not None:
            return None
        try:
            centers = [list(map(float, center)) for center in numbers.coordinates[:_SAMPLE]]
            radii = sorted(math.sqrt(float(square)) for square in numbers.radii_squared[:_SAMPLE])
        except OverflowError:
            return None
        steps = [math.dist(*pair) for pair in pairwise([*centers, centers[0]]) if pair[0] != pair[1]]
        usual_step = sorted(steps)[(len(steps) - 1) // 2] if steps else 0
        return cls(radii[len(radii) // 2], max(math.dist(centers[0], each) for each in centers), usual_step)

    @property
    def is_huddled(self) -> bool:
        return self.radius > _OUT_OF_PROPORTION * self.spread


def doubts_about(problem: Problem, layout: Layout) -> tuple[str, ...]:
    units = doubt_about_units(problem.balls, _unstated_units(layout))
    return tuple(filter(None, (units, _doubt_about_centers(problem, layout), _doubt_about_fixes(problem, layout))))


def _unstated_units(layout: Layout) -> str:
    """The options for the units that were assumed. Where no unit is stated, only measurements may have two."""
    columns, scales = layout.columns, layout.scales
    is_measured = layout.origin.anchors or any(
        columns.headings[at].name not in ("r", "r2", "radius") for at in columns.radii
    )
    return (
        scales.unstated if scales.assumption or (is_measured and not columns.squared and columns.unit is None) else ""
    )


def doubt_about_units(balls: Balls, options: str) -> str | None:
    """Where these `options` would state a unit: radii that are out of all proportion to the centers' distances."""
    sizes = _Sizes.of(balls) if options else None
    if sizes is None or not sizes.spread or not sizes.radius:
        return None
    if not sizes.is_huddled and _OUT_OF_PROPORTION * sizes.radius >= sizes.step:
        return None
    apart = sizes.spread if sizes.is_huddled else sizes.step
    return (
        f"the ranges are near {sizes.radius:,.4g}, but the centers about {apart:,.4g} apart, "
        f"so their units may differ; give {options}"
    )


def _doubt_about_centers(problem: Problem, layout: Layout) -> str | None:
    """Balls around one point, or nearly so, beside other columns that could be their centers."""
    balls, columns = problem.balls, layout.columns
    if len(balls) < 2 or not columns.center.places or len(columns.labels) < max(2, balls.dimension):
        return None
    if (sizes := _Sizes.of(balls)) is None or not sizes.is_huddled:
        return None
    return f"all the balls have {'nearly ' if sizes.spread else ''}one center; {_NAME_THE_ANCHORS}"


def _doubt_about_fixes(problem: Problem, layout: Layout) -> str | None:
    """A log whose rows were not grouped is one problem, in which the anchors keep coming."""
    if layout.columns.anchor is None or (balls := exact(problem.balls)).field is not None:
        return None
    if len(problem.balls) < _KEEPS_COMING * len(set(balls.coordinates)):
        return None
    return "each anchor has several ranges; if this is a log, give --by, or --time and --window"


def _names_targets(heading: Heading) -> bool:
    rest = set(heading.words) - {"id", "name", "no"}
    return len(rest) == 1 and rest <= TARGET_WORDS


class _Extreme:
    """The greatest of a stream of numbers, how often it came, and the next greatest."""

    def __init__(self) -> None:
        self.value = self.next = -math.inf
        self.text, self.count = "", 0

    def add(self, value: float, text: str) -> None:
        if value > self.value:
            self.value, self.next, self.text, self.count = value, self.value, text, 1
        elif value == self.value:
            self.count += 1
        elif value > self.next:
            self.next = value


class LogDoubts:
    """Watches the fixes of a log go by, in constant memory."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._fixes: Counter[str] = Counter()
        self._greatest, self._least = _Extreme(), _Extreme()
        self._usual: Counter[float] = Counter()
        self._first: list[tuple[Sequence[Row], Balls]] = []
        self._units: set[str | None] = set()
        columns = layout.columns
        others = (place for place in range(len(columns.headings)) if place not in (*columns.by, columns.anchor))
        self._target = next((place for place in others if _names_targets(columns.headings[place])), None)

    def add(self, rows: Sequence[Row], layout: Layout) -> None:
        self._layout, columns = layout, layout.columns
        if self._fixes["all"] < _SAMPLE_FIXES and len(rows) <= _SAMPLE:
            with suppress(InputError):
                self._first.append((rows, layout.problem(rows).balls))
        rows = [row for row in rows if not row.defect]
        cells = [row.cells[place] for row in rows for place in layout.measured(row)]
        for cell in cells:
            try:
                value = float(split_unit(cell)[0].replace(",", ".").replace("\N{MINUS SIGN}", "-"))
            except ValueError:
                continue
            self._greatest.add(value, cell)
            self._least.add(-value, cell)
            if value in (0, -1, *_FULL_SCALE):
                self._usual[value] += 1
        if len(cells) == 1:
            self._fixes["one range"] += 1
        elif len(rows) > 1 and len({self._center_of(row) for row in rows}) == 1:
            self._fixes["one center"] += 1
        self._fixes["all"] += 1
        if self._target is not None and columns.time:
            self._fixes["several targets"] += len({row.cells[self._target] for row in rows}) > 1
        if layout.scales.unit is None:
            self._units.update(unit_of_row(columns, row.cells) for row in rows[:1])

    def _center_of(self, row: Row) -> object:
        places = self._layout.columns.center.places
        return row.at(places) if places else tuple(self._layout.anchor_keys(row))

    def notes(self) -> list[str]:
        return [*self._about_sizes(), *self._about_fixes(), *self._about_mixtures(), *self._about_values()]

    def conflict_caveat(self) -> str | None:
        """What else may cause a conflict than a range that is too short. All fixes share that."""
        return next((change_of(balls).conflict_caveat for _, balls in self._first), None)

    def _about_sizes(self) -> Iterator[str]:
        if self._anchors_move():
            name = quoted(self._layout.origin.center_columns[0])
            yield f"the anchors move from fix to fix, by {name} and the other coordinates; {_NAME_THE_ANCHORS}"
            return
        doubts = [doubt_about_units(balls, _unstated_units(self._layout)) for _, balls in self._first]
        if 2 * doubts.count(None) < len(doubts):
            yield next(filter(None, doubts))

    def _anchors_move(self) -> bool:
        """Whether most of the first fixes have only new centers, which are huddled or have names that came before."""
        columns, moves = self._layout.columns, 0
        addresses = [at for at in columns.labels if columns.headings[at].words in (("address",), ("addr",))]
        naming = addresses if columns.anchor is None else [columns.anchor]
        for (earlier, _), (rows, balls) in pairwise(self._first if columns.center.places else ()):
            centers, names = (
                ({row.at(at) for row in earlier} & {row.at(at) for row in rows})
                for at in (columns.center.places, naming)
            )
            sizes = _Sizes.of(balls)
            moves += not centers and bool((naming and names) or (sizes and sizes.spread and sizes.is_huddled))
        return moves > 0 and 2 * moves >= len(self._first) - 1

    def _about_mixtures(self) -> list[str]:
        notes = []
        if self._target is not None and (count := self._fixes["several targets"]):
            name = quoted(self._layout.columns.headings[self._target].text)
            notes.append(f"{name} changes within {count:,} of the fixes; if it names the target, add it to --by")
        if len(units := sorted(filter(None, self._units))) > 1:
            notes.append(f"the fixes are in {' and '.join(units)}, and so are their answers and --margin; give --unit")
        return notes

    def _about_fixes(self) -> list[str]:
        fixes, columns = self._fixes, self._layout.columns
        if fixes["all"] < 2 or 2 * (fixes["one range"] + fixes["one center"]) <= fixes["all"]:
            return []
        if fixes["one center"] > fixes["one range"]:
            advice = "check --by, and that the coordinates are the anchors' and not the target's"
            return [f"in {fixes['one center']:,} of {fixes['all']:,} groups all the balls have one center; {advice}"]
        if columns.time:
            advice = "check that the times are seconds and in order, and that --window is long enough"
        else:
            advice = "if each range has its own time, group them with --time COLUMN --window S"
        return [
            f"{fixes['one range']:,} of {fixes['all']:,} groups have a single range, which is their answer; {advice}"
        ]

    def _about_values(self) -> list[str]:
        is_unusual = {value: value <= 0 or value == self._greatest.value for value in self._usual}
        counts = {str(int(value)): count for value, count in self._usual.items() if is_unusual[value]}
        if self._least.value > 0 and self._least.value != 1:
            counts[self._least.text] = self._least.count
        if self._greatest.value > _HUGE * self._greatest.next > 0 and self._greatest.value not in _FULL_SCALE:
            counts[self._greatest.text] = self._greatest.count
        return [
            f"the range {quoted(text)} comes {count:,} times; "
            f"if it stands for no measurement, give --missing {text.replace(',', '.')}"
            for text, count in counts.items()
            if count >= _KEEPS_COMING
        ]
