"""The picture of one answer."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq

from chebball._convex.lift import Lift
from chebball._convex.sqp import solve_sqp
from chebball._errors import InputError
from chebball._numbers.decimals import exact_text, rounded_up
from chebball._numbers.linear import distance_squared
from chebball._numbers.real import Real
from chebball._numbers.rounding import last_place
from chebball._questions.results import CenterResult
from chebball._reporting.pictures import (
    BLUE,
    GREY,
    ORANGE,
    PALE_BLUE,
    Panel,
    add_legend,
    as_text,
    new_figure,
    require_drawable,
)
from chebball._reporting.shapes import Floats, Scene, circle, outline

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VIEW = 1.45  # half the width of the picture, in radii of the answer
_MOST_BALLS = 100
_MOST_LABELS = 12


def plot(result: CenterResult) -> "Figure":
    """Draw a result of `solve` in up to three dimensions, as a Matplotlib figure. Needs `chebball[plot]`."""
    if not isinstance(result, CenterResult):
        raise InputError(f"plot takes a result of solve, not {type(result).__name__}")
    require_drawable(result.balls.dimension)
    return draw_result(result, "xyz"[: result.balls.dimension])


def draw_result(result: CenterResult, axis_names: Sequence[str]) -> "Figure":
    try:
        with np.errstate(over="raise"):
            picture = _Picture(result)
            figure, panels = new_figure(_title(result), picture.axis_labels(axis_names))
            for panel in panels:
                picture.draw(panel)
    except (OverflowError, FloatingPointError):
        raise InputError("the balls differ too much in size to be drawn") from None
    add_legend(figure)
    return figure


def _title(result: CenterResult) -> str:
    if result.status == "empty":
        return "The balls have no common point"
    if result.status == "point" or result.radius is None:
        return "The balls share exactly one point"
    kind = "An enclosing ball, not proved smallest" if result.status == "bounded" else "The smallest enclosing ball"
    return f"{kind}: radius {rounded_up(result.radius, 5)}"


class _Picture:
    """Shapes are computed in the units of a Scene, and `_shown` takes them to those of the axes."""

    def __init__(self, result: CenterResult) -> None:
        self._result, balls = result, result.balls
        sqp = solve_sqp(Lift.of(balls._centers, balls._radii_squared))
        if result.radius_squared:
            size_squared = result.radius_squared._bounds(32)[1]
        else:  # a conflict or a point: show the balls that cause it
            reaches = (distance_squared(balls._centers[ball], sqp.center) for ball in sqp.support)
            size_squared = 2 * max(reaches) or fmpq(1)
        self._scene = scene = Scene(balls, sqp.center, Real._of(size_squared)._sqrt()._bounds(32)[1])
        self._center = np.zeros(balls.dimension) if result.center is None else scene.place(result.center)
        self._support = np.array([scene.place(point) for point in result.support]).reshape(-1, balls.dimension)
        self._boundary = np.vstack([scene.boundary(), self._support]) if sqp.value > 0 else None
        self._stressed = () if result.conflict is None else result.conflict
        nearest = np.argsort(np.abs(scene.depths), kind="stable")[:_MOST_BALLS]
        self._balls = list(dict.fromkeys([*self._stressed, *map(int, nearest)]))

        # Where floats could not tell the ticks apart, the axes count from a nearby round number, or in a power of ten.
        step = last_place(scene.unit, 1)
        self._power = fmpq(1) if fmpq(1, 10**9) < step < 10**12 else step
        self._offsets = [
            (start / step).floor() * step if abs(start) > step * 10**8 else fmpq(0) for start in scene.origin
        ]
        self._shift = np.array([float((start - end) / self._power) for start, end in zip(scene.origin, self._offsets)])
        self._scale = float(scene.unit / self._power)

    def axis_labels(self, names: Sequence[str]) -> list[str]:
        labels = []
        for name, offset in zip(map(as_text, names), self._offsets):
            if offset:
                name += f" {'−' if offset > 0 else '+'} {as_text(exact_text(abs(offset)))}"
            labels.append(name if self._power == 1 else f"{name}, in units of {exact_text(self._power)}")
        return labels

    def _shown(self, points: Floats, panel: Panel) -> Floats:
        """The coordinates along each axis of a panel, of points that are already projected to it."""
        return np.transpose(points * self._scale + self._shift[panel.shown])

    def _name(self, ball: int) -> str:
        labels = self._result.balls.labels
        return as_text(labels[ball]) if labels and labels[ball] else str(ball + 1)

    def _ball_style(self, ball: int) -> dict[str, object]:
        if ball in self._stressed:
            return {"color": ORANGE, "linewidth": 1.6, "label": "in conflict"}
        return {"color": GREY, "linewidth": 0.8, "label": "given balls"}

    def draw(self, panel: Panel) -> None:
        middle = self._center[panel.shown]
        limits = self._shown(np.array([middle - _VIEW, middle + _VIEW]), panel)
        panel.axes.set_xlim(*limits[0])
        if len(panel.shown) == 1:
            self._draw_intervals(panel)
            return
        panel.axes.set_ylim(*limits[1])
        axes = panel.axes
        self._draw_circles(panel)
        if self._boundary is not None:
            region = self._shown(outline(self._boundary[:, panel.shown]), panel)
            axes.fill(*region, facecolor=PALE_BLUE, edgecolor=BLUE, linewidth=1.2, label="intersection", zorder=1.5)
            axes.plot(*self._shown(circle(middle, 1), panel), color=ORANGE, linewidth=1.8, label="enclosing ball")
        if len(self._support):
            support = self._shown(self._support[:, panel.shown], panel)
            axes.plot(*support, "o", color=ORANGE, markeredgecolor="white", markersize=8, label="support")
        if self._result.center is not None:
            axes.plot(*self._shown(middle[None], panel), "+", color="black", markersize=10, label="center")

    def _draw_circles(self, panel: Panel) -> None:
        scene, middle = self._scene, self._center[panel.shown]
        in_plane = len(self._center) == 2
        if not in_plane and self._boundary is not None:
            return  # the outlines of the balls do not bound the outline of their intersection
        names: list[Floats] = []
        for ball in self._balls:
            points = (
                scene.arc(ball, 4 * _VIEW) if in_plane else circle(scene.centers[ball, panel.shown], scene.radii[ball])
            )
            marker = "." if scene.radii[ball] < 0.01 else None
            panel.axes.plot(*self._shown(points, panel), marker=marker, **self._ball_style(ball))  # type: ignore[arg-type]
            visible = points[np.abs(points - middle).max(axis=1) < 0.88 * _VIEW]
            if len(visible) and len(names) < _MOST_LABELS:
                # A name goes on its circle, as far as can be from the middle and from the other names.
                room = np.min([np.linalg.norm(visible - taken, axis=1) for taken in [middle, *names]], axis=0)
                names.append(visible[room.argmax()])
                across, up = self._shown(names[-1], panel)
                backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
                panel.axes.text(
                    across, up, self._name(ball), ha="center", va="center", color="#444444", bbox=backing, clip_on=True
                )

    def _draw_intervals(self, panel: Panel) -> None:
        scene, axes = self._scene, panel.axes
        balls = sorted(self._balls[:_MOST_LABELS])
        for row, ball in enumerate(balls):
            center = scene.centers[ball, 0]
            ends = np.sign(center or 1) * np.array([-scene.depths[ball], abs(center) + scene.radii[ball]])
            (across,) = self._shown(np.clip(ends, -4 * _VIEW, 4 * _VIEW)[:, None], panel)
            axes.plot(across, [row, row], marker="|", **self._ball_style(ball))  # type: ignore[arg-type]
        axes.set_yticks(range(len(balls)), [self._name(ball) for ball in balls])
        axes.set_ylim(len(balls) - 0.5, -0.5)
        if self._boundary is not None:
            (across,) = self._shown(self._boundary, panel)
            axes.axvspan(across.min(), across.max(), color=PALE_BLUE, label="intersection")
        if self._result.center is not None:
            axes.axvline(self._shown(self._center, panel)[0], color="black", linewidth=1, label="center")
