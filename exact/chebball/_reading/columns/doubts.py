"""Signs that a file was read otherwise than it was meant. They give advice, and never change an answer."""

import math
from collections import Counter
from collections.abc import Sequence

from chebball._balls import exact
from chebball._reading.columns.headings import Heading
from chebball._reading.columns.layout import Layout
from chebball._reading.columns.scales import unit_of_row
from chebball._reading.formats.rows import Row
from chebball._reading.problem import Problem, quoted

_OUT_OF_PROPORTION = 20
_KEEPS_COMING = 3
_HUGE = 2  # times the next largest range
_SAMPLE = 200
_FULL_SCALE = (9_999, 99_999, 2**15 - 1, 2**16 - 1, 2**31 - 1, 2**32 - 1)
_OF_A_TARGET = {"tag", "target", "device", "phone", "robot", "vehicle", "user"}


def doubts_about(problem: Problem, layout: Layout) -> tuple[str, ...]:
    return tuple(
        filter(
            None, (doubt(problem, layout) for doubt in (doubt_about_units, _doubt_about_centers, _doubt_about_fixes))
        )
    )


def doubt_about_units(problem: Problem, layout: Layout) -> str | None:
    """Where a unit was assumed: radii that are out of all proportion to the distances between the centers."""
    balls = exact(problem.balls)
    if layout.scales.assumption is None or layout.origin.on_globe or balls.field is not None:
        return None
    try:
        centers = [list(map(float, center)) for center in balls.coordinates[:_SAMPLE]]
        radii = sorted(math.sqrt(float(square)) for square in balls.radii_squared[:_SAMPLE])
    except OverflowError:
        return None
    spread, radius = max(math.dist(centers[0], center) for center in centers), radii[len(radii) // 2]
    if not spread or not radius or 1 / _OUT_OF_PROPORTION <= radius / spread <= _OUT_OF_PROPORTION:
        return None
    return (
        f"the ranges are near {radius:,.4g}, but the centers about {spread:,.4g} apart, so their units may differ; "
        f"give {'--unit' if layout.scales.center_unit is None else '--range-unit'}"
    )


def _doubt_about_centers(problem: Problem, layout: Layout) -> str | None:
    """Balls around one point, beside other columns that could be their centers."""
    first, *others = exact(problem.balls).coordinates
    if not others or len(layout.columns.labels) < max(2, len(first)) or any(center != first for center in others):
        return None
    return "all the balls have one center; if that is the target's position, name the anchors' with --center-columns"


def _doubt_about_fixes(problem: Problem, layout: Layout) -> str | None:
    """A log whose rows were not grouped is one problem, in which the anchors keep coming."""
    if layout.origin.anchors is None or (balls := exact(problem.balls)).field is not None:
        return None
    if len(problem.balls) < _KEEPS_COMING * len(set(balls.coordinates)):
        return None
    return "each anchor has several ranges; if this is a log, give --by, or --time and --window"


def _names_targets(heading: Heading) -> bool:
    rest = set(heading.words) - {"id", "name", "no"}
    return len(rest) == 1 and rest <= _OF_A_TARGET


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
        self._units: set[str | None] = set()
        columns = layout.columns
        others = (place for place in range(len(columns.headings)) if place not in (*columns.by, columns.anchor))
        self._target = next((place for place in others if _names_targets(columns.headings[place])), None)

    def add(self, rows: Sequence[Row]) -> None:
        layout, columns = self._layout, self._layout.columns
        rows = [row for row in rows if not row.defect]
        cells = [row.cells[place] for row in rows for place in layout.measured(row)]
        for cell in cells:
            try:
                value = float(cell.replace(",", ".").replace("\N{MINUS SIGN}", "-"))
            except ValueError:
                continue
            self._greatest.add(value, cell)
            self._least.add(-value, cell)
            if value in (0, -1, *_FULL_SCALE):
                self._usual[value] += 1
        if len(cells) == 1:
            self._fixes["one range"] += 1
        elif not columns.wide and len(set(map(layout.center_cells, rows))) == 1:
            self._fixes["one center"] += 1
        self._fixes["all"] += 1
        if self._target is not None and columns.time:
            self._fixes["several targets"] += len({row.cells[self._target] for row in rows}) > 1
        if layout.scales.unit is None:
            self._units.update(unit_of_row(columns, row.cells) for row in rows[:1])

    def notes(self) -> list[str]:
        return [*self._about_fixes(), *self._about_mixtures(), *self._about_values()]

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
