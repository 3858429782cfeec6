"""The picture of a log: its track from above and from the side, and its radius against time."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from chebball._errors import InputError
from chebball._reporting.float_rows import Floats
from chebball._reporting.pictures import BLUE, GREY, ORANGE, add_legend, as_text, blank_figure, require_drawable
from chebball._reporting.tracks import Place, Track

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_MOST_CIRCLES = 25  # more would hide the track
_MOST_JOINED = 100  # among more, the lines to and from each stray center would hide it too
_MOST_NAMES = 30
_MOST_VECTOR_POINTS = 5_000
_WIDTH = 7  # inches
_FAR = 4  # times the size of the bulk of the track
_LOPSIDED = 10  # times the median radius, beyond which the radii get a logarithmic axis
_TARGET_COLOURS = ("black", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#8c564b")


class _Arrays:
    """A row for each fix, with NaN for what it lacks."""

    def __init__(self, track: Track) -> None:
        stops, dimension = track.stops, len(track.axis_names)

        def stacked(places: Iterable[Place | None]) -> Floats:
            return np.array([place or (np.nan,) * dimension for place in places], dtype=float).reshape(-1, dimension)

        self.centers, self.truths = stacked(stop.center for stop in stops), stacked(stop.truth for stop in stops)
        self.anchors, self.names = stacked(track.anchors), list(track.anchors.values())
        self.has_ball, self.has_truth = ~np.isnan(self.centers[:, 0]), ~np.isnan(self.truths[:, 0])
        self.radii = np.where(self.has_ball, [stop.radius for stop in stops], np.nan)
        self.targets = np.array([stop.target for stop in stops], dtype=object)
        self.times = np.array([np.nan if stop.seconds is None else stop.seconds for stop in stops])
        self.is_timed = 2 * np.isfinite(self.times).sum() > len(stops)
        if not self.is_timed:
            self.times = np.arange(1.0, len(stops) + 1)
        if any((np.abs(values) > 1e150).any() for values in (self.centers, self.truths, self.anchors, self.radii)):
            raise InputError("the positions are too large to be drawn")
        self.usual_radius = float(np.median(self.radii[self.has_ball])) if self.has_ball.any() else 0.0

    def view(self) -> tuple[Floats, Floats]:
        """The corners of a box around all that is near the bulk of the track, with room for a usual ball."""
        track = np.vstack([self.centers[self.has_ball], self.truths[self.has_truth]])
        if not len(track):
            track = self.anchors if len(self.anchors) else np.zeros((1, track.shape[1]))
        middle = np.median(track, axis=0)
        sizes = [self.usual_radius, np.quantile(np.abs(track - middle).max(axis=1), 0.9, method="lower")]
        if len(self.anchors):
            sizes.append(np.quantile(np.abs(self.anchors - middle).max(axis=1), 0.5, method="lower"))
        track, anchors = (
            each[np.abs(each - middle).max(axis=1) <= _FAR * max(sizes)] for each in (track, self.anchors)
        )
        shown = np.vstack([middle, track - self.usual_radius, track + self.usual_radius, anchors])
        room = 0.05 * (np.ptp(shown, axis=0).max() or 1) + 1e-9 * np.abs(shown).max()
        return shown.min(axis=0) - room, shown.max(axis=0) + room


def draw_track(track: Track) -> "Figure":
    names, arrays = list(map(as_text, track.axis_names)), _Arrays(track)
    require_drawable(len(names))
    unit, (low, high) = track.unit and as_text(track.unit), arrays.view()
    title = f"{arrays.has_ball.sum():,} of {len(track.stops):,} groups have a position"
    if arrays.has_ball.any():
        title += f"; median radius {arrays.usual_radius:.3g} {unit or ''}".rstrip()
    outside = {"centers": arrays.centers, "anchors": arrays.anchors}
    counts = {noun: ((places < low) | (places > high)).any(axis=1).sum() for noun, places in outside.items()}
    if far := ", ".join(f"{count:,} of the {noun}" for noun, count in counts.items() if count):
        title += f"\ntoo far out to set the scale: {far}"

    spans = high - low
    views = [[0, 1], [int(np.argmax(spans[:2])), 2]][: len(names) - 1]  # the side view looks across the longer way
    inches = [float(np.clip(_WIDTH * spans[up] / spans[across], 2, 6)) for across, up in views] or [4]
    figure = blank_figure(title, (_WIDTH + 1, sum(inches) + 4))
    grid = figure.add_gridspec(len(inches) + 1, height_ratios=(*inches, 2))
    when = "seconds from the first fix" if arrays.is_timed else "fix"
    if len(names) == 1:
        axes = figure.add_subplot(grid[0], xlabel=when, ylabel=names[0], ylim=(low[0], high[0]))
        along = arrays.centers[:, 0]
        axes.vlines(arrays.times, along - arrays.radii, along + arrays.radii, color=BLUE, alpha=0.4, label="balls")
        _draw_paths(axes, arrays, *(np.column_stack([arrays.times, each]) for each in (arrays.centers, arrays.truths)))
    for row, shown in enumerate(views):
        axes = figure.add_subplot(grid[row], xlabel=names[shown[0]], ylabel=names[shown[1]])
        axes.set_title(("from above", "from the side")[row] if len(views) > 1 else "", fontsize=10)
        _draw_view(axes, arrays, shown)
        axes.set(xlim=(low[shown[0]], high[shown[0]]), ylim=(low[shown[1]], high[shown[1]]), aspect="equal")
    _draw_radii(figure.add_subplot(grid[-1], xlabel=when, ylabel=f"radius ({unit})" if unit else "radius"), arrays)
    add_legend(figure)
    return figure


def _draw_view(axes: "Axes", arrays: _Arrays, shown: Sequence[int]) -> None:
    from matplotlib.patches import Circle

    with_ball = np.flatnonzero(arrays.has_ball)
    step = -(-len(with_ball) // _MOST_CIRCLES) or 1
    for fix in with_ball[::step]:
        x, y = arrays.centers[fix, shown]
        axes.add_patch(Circle((x, y), arrays.radii[fix], fill=False, color=BLUE, linewidth=0.7, alpha=0.6))
    if len(with_ball):
        label = "balls" if step == 1 else f"one ball in {step:,}"
        axes.plot([], [], "o", color=BLUE, markerfacecolor="none", markersize=11, label=label)
    _draw_paths(axes, arrays, arrays.centers[:, shown], arrays.truths[:, shown])
    if len(arrays.anchors):
        places = arrays.anchors[:, shown]
        axes.plot(*places.T, "^", color=GREY, markeredgecolor="white", markersize=9, label="anchors")
        apart = 0.05 * np.ptp(np.vstack([places, arrays.centers[with_ball][:, shown]]), axis=0).max()
        named: list[Floats] = []
        for place, name in zip(places, arrays.names) if len(places) <= _MOST_NAMES else ():
            if all(np.abs(place - other).max() > apart for other in named):  # names must not cover each other
                named.append(place)
                text = axes.annotate(as_text(name), place, (0, 7), textcoords="offset points", ha="center", fontsize=8)
                text.set_bbox({"color": "white", "alpha": 0.8, "pad": 0.5})


def _draw_paths(axes: "Axes", arrays: _Arrays, centers: Floats, truths: Floats) -> None:
    """Each target has a colour of its own, if there are enough."""
    targets = list(dict.fromkeys(arrays.targets))
    is_dense = len(centers) > _MOST_VECTOR_POINTS
    paths = {f"centers of {as_text(name)}": arrays.targets == name for name in targets[: len(_TARGET_COLOURS)]}
    line = "-" if len(targets) <= len(_TARGET_COLOURS) and len(centers) <= _MOST_JOINED else ""
    if not 1 < len(targets) <= len(_TARGET_COLOURS):
        paths = {"centers": np.full(len(centers), True)}
    for colour, (label, own) in zip(_TARGET_COLOURS, paths.items()):
        if (own & arrays.has_truth).any():
            known = truths[own & arrays.has_truth].T
            axes.plot(*known, f".{line}", color=ORANGE, markersize=2, label="truth", rasterized=is_dense)
        if len(path := centers[own & arrays.has_ball]):
            axes.plot(
                *path.T, f".{line}", color=colour, linewidth=0.3, markersize=2.5, label=label, rasterized=is_dense
            )
            axes.plot(*path[0], "o", color="white", markeredgecolor=colour, markersize=7, label="first")


def _draw_radii(axes: "Axes", arrays: _Arrays) -> None:
    is_dense = len(arrays.times) > _MOST_VECTOR_POINTS
    axes.locator_params(axis="x", integer=not arrays.is_timed)
    size = 2.5 if len(arrays.times) > 100 else 6
    axes.plot(arrays.times, arrays.radii, ".", color=BLUE, markersize=size, label="radius", rasterized=is_dense)
    if arrays.has_truth.any():
        errors = np.linalg.norm(arrays.centers - arrays.truths, axis=1)
        axes.plot(arrays.times, errors, ".", color=ORANGE, markersize=size, label="error", rasterized=is_dense)
    if len(lacking := arrays.times[~arrays.has_ball]):
        foot = axes.get_xaxis_transform()
        axes.plot(lacking, np.full(len(lacking), 0.03), "|", color="black", transform=foot, label="no ball")
    if (arrays.radii > _LOPSIDED * arrays.usual_radius).any() and arrays.usual_radius:
        axes.set_yscale("log")
    else:
        axes.set_ylim(bottom=0)
