"""What the picture of a log shows, gathered as its fixes go by."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeAlias

from flint import fmpq

from chebball._errors import InputError
from chebball._globe.charts import local_offsets
from chebball._numbers.arithmetic.rationals import Vector, to_vector
from chebball._numbers.text.inputs import to_public
from chebball._reading.columns.headings import Heading, in_unit
from chebball._reading.columns.labels import join_labels, short_label
from chebball._reading.logs.fixes import Group
from chebball._reading.logs.log import Log
from chebball._reading.logs.truth import Truth
from chebball._reporting.log_rows import Record, position_in

Place: TypeAlias = tuple[float, ...]

_MOST_ANCHORS = 1_000


@dataclass
class Stop:
    """One fix. `seconds` count from the first fix that has a time."""

    target: str = ""
    seconds: float | None = None
    truth: Place | None = None
    center: Place | None = None
    radius: float = 0.0


@dataclass
class Track:
    """`anchors` gives the name at each of their places. Each axis name has its unit, where one is known."""

    stops: list[Stop]
    anchors: dict[Place, str]
    axis_names: list[str]
    unit: str | None = None


def _in_floats(point: Vector) -> Place:
    try:
        return tuple(float(to_public(value)) for value in point)
    except OverflowError:
        return (float("inf"),) * len(point)


class Tracker:
    def __init__(self, log: Log, truth: Truth | None) -> None:
        self._log, self._truth = log, truth
        self._stops: list[Stop] = []
        self._start: fmpq | None = None
        self._anchors: dict[Place, list[str]] = {}
        self._seen: set[object] = set()

    def see(self, index: int, group: Group) -> None:
        seconds, position = self._log.seconds(group), self._truth and self._truth.at(group)
        self._start = seconds if self._start is None else self._start
        since = None if seconds is None or self._start is None else _in_floats((seconds - self._start,))[0]
        target = " ".join(group.rows[0].at(self._log.target_places))
        self._stops.append(Stop(target, since, _in_floats(position.point) if position else None))
        layout = group.layout
        for row in (row for row in group.rows if not row.defect and len(self._seen) < _MOST_ANCHORS):
            if (key := (*layout.anchor_keys(row), row.at(layout.columns.center.places))) not in self._seen:
                self._seen.add(key)
                with suppress(InputError):
                    for reading in layout.readings(row, None):
                        self._anchors.setdefault(_in_floats(reading.center), layout.label_cells(reading))

    def add(self, index: int, record: Record) -> None:
        if center := position_in(record):
            self._stops[index].center, self._stops[index].radius = tuple(map(float, center)), float(record["radius"])

    def track(self) -> Track:
        origin, columns = self._log.layout.origin, self._log.layout.columns
        labels = join_labels([columns.headings[place] for place in columns.labels], list(self._anchors.values()))
        anchors = dict(zip(self._anchors, map(short_label, labels or [""] * len(self._anchors))))
        if origin.on_globe:
            return _on_a_map(self._stops, anchors, len(origin.center_columns))
        names = [Heading.of(name).name if origin.unit else name for name in in_unit(origin.center_columns, origin.unit)]
        return Track(
            self._stops, anchors, [f"{name} ({origin.unit})" if origin.unit else name for name in names], origin.unit
        )


def _on_a_map(stops: list[Stop], anchors: dict[Place, str], dimension: int) -> Track:
    """Sites become offsets in metres from the first."""
    start = next(iter([*(stop.center for stop in stops if stop.center), *anchors]), (0.0,) * dimension)

    def offset(site: Place) -> Place:
        (metres,) = local_offsets(to_vector(start, "a site"), [to_vector(site, "a site")])
        return tuple(map(float, metres[:dimension]))

    latitude, longitude, *height = start
    names = [
        f"east of {longitude:.6f}° (m)",
        f"north of {latitude:.6f}° (m)",
        *(f"up from {h:.2f} (m)" for h in height),
    ]
    moved = [
        replace(stop, truth=stop.truth and offset(stop.truth), center=stop.center and offset(stop.center))
        for stop in stops
    ]
    return Track(moved, {offset(site): name for site, name in anchors.items()}, names, "m")
