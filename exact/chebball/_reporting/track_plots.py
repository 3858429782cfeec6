"""The picture of a log: the track of the centers, with each group's radius."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from chebball._errors import InputError
from chebball._reporting.pictures import BLUE, ORANGE, Panel, add_legend, as_text, new_figure
from chebball._reporting.shapes import Floats

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_VECTOR_CIRCLES = 5_000


def draw_track(track: Sequence[tuple[float, ...]], group_count: int, axis_names: Sequence[str]) -> "Figure":
    """Each entry of `track` is a center and then its radius."""
    rows = np.array(track).reshape(len(track), len(axis_names) + 1)
    if not (np.abs(rows) < 1e150).all():
        raise InputError("the positions are too large to be drawn")
    title = f"{len(rows):,} of {group_count:,} groups have a position"
    if len(rows):
        title += f"; median radius {np.median(rows[:, -1]):.3g}"
    figure, panels = new_figure(title, list(map(as_text, axis_names)))
    for panel in panels if len(rows) else ():
        _draw_panel(panel, rows[:, panel.shown], rows[:, -1])
    add_legend(figure)
    return figure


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
