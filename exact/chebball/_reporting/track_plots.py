"""The picture of a log: the track of the centers, with each group's radius, among the anchors."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from chebball._errors import InputError
from chebball._numbers.text.inputs import to_public
from chebball._reading.columns.labels import short_label
from chebball._reading.logs.log import Log
from chebball._reporting.pictures import BLUE, GREY, ORANGE, Panel, add_legend, as_text, new_figure
from chebball._reporting.positions import map_track
from chebball._reporting.shapes import Floats
from chebball._reporting.text import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_VECTOR_CIRCLES = 5_000
_MOST_ANCHORS = 1_000
_MOST_NAMES = 30
_FAR = 30
_TOO_LARGE = "the positions are too large to be drawn"


def draw_log(log: Log, track: Sequence[tuple[float, ...]]) -> "Figure":
    """Each entry of `track` is a center, or a site on the globe, and then its radius."""
    anchors = log.anchors(_MOST_ANCHORS)
    try:
        entries = [*track, *((*(float(to_public(value)) for value in anchor.center), 0.0) for anchor in anchors)]
    except OverflowError:
        raise InputError(_TOO_LARGE) from None
    axis_names: Sequence[str] = log.origin.center_columns
    if log.origin.on_globe:
        entries, axis_names = map_track(entries)
    places = {entry[:-1]: short_label(anchor.name) for entry, anchor in zip(entries[len(track) :], anchors)}
    return draw_track(entries[: len(track)], log.group_count, axis_names, places)


def draw_track(
    track: Sequence[tuple[float, ...]],
    group_count: int,
    axis_names: Sequence[str],
    anchors: Mapping[tuple[float, ...], str] | None = None,
) -> "Figure":
    """Each entry of `track` is a center and then its radius. `anchors` gives the name at each of their places."""
    rows = np.array(track).reshape(len(track), len(axis_names) + 1)
    places = np.array(list(anchors or ())).reshape(-1, len(axis_names))
    if not ((np.abs(rows) < 1e150).all() and (np.abs(places) < 1e150).all()):
        raise InputError(_TOO_LARGE)
    title = f"{len(rows):,} of {group_count:,} groups have a position"
    if len(rows):
        title += f"; median radius {np.median(rows[:, -1]):.3g}"
    names = np.array(list((anchors or {}).values()), dtype=object)
    if len(rows) and len(places) > 2:  # one anchor that is far out would shrink the track to a dot
        distances = np.abs(places - np.median(rows[:, :-1], axis=0)).max(axis=1)
        is_near = distances <= _FAR * max(np.median(distances), np.ptp(rows[:, :-1], axis=0).max(), rows[:, -1].max())
        places, names = places[is_near], names[is_near]
        title += "" if is_near.all() else f"\n{counted(int((~is_near).sum()), 'far anchor')} not shown"
    figure, panels = new_figure(title, list(map(as_text, axis_names)))
    for panel in panels:
        if len(rows):
            _draw_panel(panel, rows[:, panel.shown], rows[:, -1])
        if anchors:
            _draw_anchors(panel, places[:, panel.shown], list(names))
    add_legend(figure)
    return figure


def _draw_anchors(panel: Panel, places: Floats, names: Sequence[str]) -> None:
    if len(panel.shown) == 1:
        places = np.column_stack([places, np.zeros(len(places))])
    panel.axes.plot(*places.T, "^", color=GREY, markeredgecolor="white", markersize=9, label="anchors")
    panel.axes.margins(0.08)
    for place, name in zip(places, names) if len(names) <= _MOST_NAMES else ():
        panel.axes.annotate(as_text(name), place, xytext=(0, 7), textcoords="offset points", ha="center", fontsize=8)


def _draw_panel(panel: Panel, centers: Floats, radii: Floats) -> None:
    from matplotlib.collections import EllipseCollection

    axes = panel.axes
    if len(panel.shown) == 1:
        order = np.arange(1, len(radii) + 1)
        axes.hlines(order, centers[:, 0] - radii, centers[:, 0] + radii, color=BLUE, alpha=0.5, label="radius")
        axes.set_ylabel("position in the log")
        centers = np.column_stack([centers, order])
    else:
        circles = EllipseCollection(
            2 * radii,
            2 * radii,
            0,
            units="xy",
            offsets=centers,
            offset_transform=axes.transData,
            facecolors="none",
            edgecolors=BLUE,
            linewidths=0.6,
            alpha=float(np.clip(5 / np.sqrt(len(radii)), 0.05, 0.9)),
            rasterized=len(radii) > _MOST_VECTOR_CIRCLES,
        )
        axes.add_collection(circles, autolim=False)
        axes.update_datalim([(centers - radii[:, None]).min(axis=0), (centers + radii[:, None]).max(axis=0)])
        axes.set_adjustable("datalim")
        axes.plot([], [], "o", color=BLUE, markerfacecolor="none", markersize=11, label="radius")
    axes.plot(*centers.T, ".-", color="black", linewidth=0.4, markersize=2.5, label="centers, in order")
    axes.plot(*centers[0], "o", color=ORANGE, markeredgecolor="white", markersize=8, label="first")
