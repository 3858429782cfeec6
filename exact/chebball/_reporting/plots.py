"""The picture of one answer."""

from collections.abc import Sequence
from functools import cached_property
from operator import mul
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq

from chebball._balls import exact
from chebball._errors import InputError
from chebball._numbers.arithmetic.linear import absolute
from chebball._numbers.arithmetic.rounding import last_place
from chebball._numbers.real import Real, bounds, sqrt
from chebball._numbers.text.decimals import exact_text
from chebball._questions.certify import CertifyResult
from chebball._questions.certify_miniball import CertifyMiniballResult
from chebball._questions.changes import change_of
from chebball._questions.extent import ExtentResult
from chebball._questions.miniball import MiniballResult
from chebball._questions.results import CenterResult, Certified, FarthestResult
from chebball._reporting.float_rows import Floats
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
from chebball._reporting.shapes import Scene, circle, outline
from chebball._reporting.subjects import Subject, ball_name, subject_of
from chebball._reporting.text import counted
from chebball._reporting.viewpoints import viewpoint

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VIEW = 1.45  # half the width of the picture, in radii of the answer
_GRID = 1.05  # the same for the grid on which the region of wrong ranges is sampled
_ZOOM = 4  # how much wider than the intersection the picture may get, to hold a ball that is not the answer
_MOST_BALLS = 100
_MOST_LABELS = 12
_MOST_VECTOR_POINTS = 5000  # more would make a PDF slow to open


def plot(
    result: CenterResult | FarthestResult | ExtentResult | CertifyResult | MiniballResult | CertifyMiniballResult,
) -> "Figure":
    """Draw a result of `solve`, `farthest`, `extent` or `certify` in up to three dimensions, with Matplotlib.

    It shows the region with all its pieces, and the smallest ball and its support, the farthest point, or the
    claimed ball and the witness against it. It draws the results of `miniball` and `certify_miniball` too, with
    their points. Space is drawn as three projections. Needs Matplotlib.
    """
    dimension = subject_of(result).balls.dimension
    require_drawable(dimension)
    return draw_result(result, "xyz"[:dimension])


def draw_result(result: Certified, axis_names: Sequence[str]) -> "Figure":
    subject = subject_of(result)
    axis_names = change_of(subject.balls).axis_names or axis_names
    try:
        with np.errstate(over="raise"):
            picture = _Picture(subject)
            figure, panels = new_figure(subject.title, picture.axis_labels(axis_names))
            for panel in panels:
                picture.draw(panel)
    except (OverflowError, FloatingPointError):
        raise InputError("the balls differ too much in size to be drawn") from None
    add_legend(figure)
    return figure


class _Picture:
    """Shapes are computed in the units of a Scene, and `_shown` takes them to those of the axes."""

    def __init__(self, subject: Subject) -> None:
        self._subject, balls = subject, subject.balls
        origin, size_squared = viewpoint(subject)
        self._scene = scene = Scene(balls, origin, bounds(sqrt(size_squared), 32)[1])
        self._center = None if subject.center is None else scene.place(subject.center)
        self._points = np.array([scene.place(point) for point in subject.points]).reshape(-1, balls.dimension)
        self._ball = None
        if subject.center is not None and subject.radius_squared is not None:
            self._ball = scene.beside(subject.center, subject.radius_squared)
        self._has_only_balls = exact(balls).has_only_balls
        # After a limit, balls may have no interior though the answer does not say so.
        has_region = subject.has_many_points and not (self._has_only_balls and scene.slacks.min() <= 0)
        self._boundary = None
        """Points whose convex hull is the region, or holds it."""
        if has_region and not subject.wrong:
            boundary = scene.boundary() if self._has_only_balls else scene.rows.corners_of_a_box()
            self._boundary = None if boundary is None else np.vstack([boundary, self._points])
        self._middle, self._view = self._frame()
        self._depths = None
        if subject.wrong and self._ball is not None:
            self._depths = scene.rows.depths(subject.wrong, self._middle, _GRID)

        # Where floats could not tell the ticks apart, the axes count from a nearby round number, or in a power of ten.
        step = last_place(scene.unit, 1)
        self._power = fmpq(1) if fmpq(1, 10**9) < step < 10**12 else step
        self._offsets = [
            (start / step).floor() * step if absolute(start) > step * 10**8 else fmpq(0) for start in scene.origin
        ]
        self._shift = np.array([float((start - end) / self._power) for start, end in zip(scene.origin, self._offsets)])
        self._scale = float(scene.unit / self._power)

    def _frame(self) -> tuple[Floats, float]:
        """The picture's middle and half its width. It holds the intersection, and the ball or its center if near."""
        origin = np.zeros(self._subject.balls.dimension)
        if self._subject.is_answer:
            return origin if self._center is None else self._center, _VIEW
        shown = np.array([origin - 1, origin + 1]) if self._boundary is None else self._boundary
        if self._center is not None:
            radius = 0 if self._ball is None else self._ball.radii[0]
            for wanted in ([self._center - radius, self._center + radius], [self._center]):
                if np.ptp(wider := np.vstack([shown, wanted]), axis=0).max() <= _ZOOM * np.ptp(shown, axis=0).max():
                    shown = wider
                    break
        return (shown.min(axis=0) + shown.max(axis=0)) / 2, _VIEW * np.ptp(shown, axis=0).max() / 2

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

    @cached_property
    def _stressed(self) -> list[int]:
        """The rows of a conflict, or of the balls that are provably wrong."""
        rings, subject = self._scene.rows.rings, self._subject
        first_side = len(rings) - len(exact(subject.balls).halfspaces)
        of_balls = [row for row, ring in enumerate(rings) if ring in (subject.conflict or ())]
        return of_balls + [first_side + side for side in subject.conflict_halfspaces or ()]

    @cached_property
    def _rows(self) -> list[int]:
        """Those whose boundaries are drawn."""
        (distances,) = self._scene.rows.distances(np.zeros((1, len(self._middle))))
        nearest = np.argsort(np.abs(distances), kind="stable")[:_MOST_BALLS].tolist()
        return list(dict.fromkeys([*self._stressed, *nearest]))

    def _name(self, row: int) -> str:
        rings = self._scene.rows.rings
        ring = rings[row]
        return f"H{row - rings.index(None) + 1}" if ring is None else ball_name(self._subject.balls, ring)

    def _plot_row(self, panel: Panel, row: int, points: Floats, marker: str | None = None) -> None:
        rows = self._scene.rows
        label, dashes = ("half-spaces", ":") if rows.rings[row] is None else ("given balls", "-")
        if rows.is_hole[row]:
            label, dashes = "holes", "--"
        color, width = (ORANGE, 1.6) if row in self._stressed else (GREY, 0.8 if dashes != ":" else 1.4)
        if row in self._stressed and dashes == "-":
            label = "provably wrong" if self._subject.wrong else "in conflict"
        panel.axes.plot(*points, color=color, linewidth=width, linestyle=dashes, label=label, marker=marker)

    @property
    def _reach(self) -> float:
        """A distance from the scene's origin beyond which nothing is seen."""
        return float(np.linalg.norm(self._middle)) + 4 * self._view

    def _sphere(self, scene: Scene, ball: int, panel: Panel) -> Floats:
        """Its outline in a panel."""
        if len(self._middle) == 2:
            return scene.rows.boundary(ball, self._reach)
        return circle(scene.centers[ball, panel.shown], scene.radii[ball])

    def draw(self, panel: Panel) -> None:
        middle, axes, subject = self._middle[panel.shown], panel.axes, self._subject
        limits = self._shown(np.array([middle - self._view, middle + self._view]), panel)
        axes.set_xlim(*limits[0])
        if len(panel.shown) == 1:
            self._draw_intervals(panel)
            return
        axes.set_ylim(*limits[1])
        if subject.around is None:
            self._draw_circles(panel)
        else:
            self._draw_given_points(panel)
        if self._boundary is not None and not self._has_only_balls:
            self._draw_pieces(panel)
        elif self._boundary is not None:
            region = self._shown(outline(self._boundary[:, panel.shown]), panel)
            axes.fill(*region, facecolor=PALE_BLUE, edgecolor=BLUE, linewidth=1.2, label="intersection", zorder=1.5)
        if self._depths is not None:
            self._draw_with_wrong_ranges(panel, *self._depths)
        for direction, bound in subject.ends:
            self._draw_end(panel, direction, bound)
        if self._ball is not None:
            sphere = self._shown(self._sphere(self._ball, 0, panel), panel)
            axes.plot(*sphere, color=BLUE if subject.conflict else ORANGE, linewidth=1.8, label=subject.ball_name)
        if len(self._points):
            points = self._shown(self._points[:, panel.shown], panel)
            axes.plot(*points, "o", color=ORANGE, markeredgecolor="white", markersize=8, label=subject.points_name)
        if self._center is not None:
            center = self._shown(self._center[None, panel.shown], panel)
            axes.plot(*center, "+", color="black", markersize=10, label=subject.center_name)

    def _shade(self, panel: Panel, ticks: Floats, depths: Floats, label: str) -> None:
        """Where the depths on a grid are positive."""
        across, *up = self._shown(ticks.T, panel)
        if not up:
            where = (depths > 0).tolist()
            panel.axes.fill_between(across, -1, _MOST_LABELS, where, facecolor=PALE_BLUE, edgecolor=BLUE, label=label)
        elif depths.max() > 0:
            panel.axes.contourf(across, *up, depths.T, levels=[0, np.inf], colors=PALE_BLUE, zorder=1.5)
            panel.axes.fill([], [], facecolor=PALE_BLUE, label=label)  # for the legend, which shows no contours

    def _draw_pieces(self, panel: Panel) -> None:
        """A region with holes or half-spaces. Its outline keeps the thinnest piece in sight."""
        assert self._boundary is not None
        low, high = self._boundary.min(axis=0), self._boundary.max(axis=0)
        ticks, covered = self._scene.rows.shadow(panel.shown, (low + high) / 2, _GRID * (high - low).max() / 2)
        self._shade(panel, ticks, np.where(covered, 0.5, -0.5), "region")
        if covered.ndim == 2 and covered.any():
            lines = self._shown(ticks.T, panel)
            panel.axes.contour(*lines, covered.T - 0.5, levels=[0], colors=BLUE, linewidths=1.4, zorder=2.1)

    def _draw_with_wrong_ranges(self, panel: Panel, ticks: Floats, depths: Floats) -> None:
        shadow = depths.max(axis=tuple(set(range(depths.ndim)).difference(panel.shown)))
        self._shade(panel, ticks[panel.shown], shadow, f"in all but {counted(self._subject.wrong, 'ball')}")

    def _draw_end(self, panel: Panel, direction: Sequence[Real], bound: Real) -> None:
        """The plane d·x = bound, if the panel sees it from the side."""
        if any(entry for axis, entry in enumerate(direction) if axis not in panel.shown):
            return
        origin = self._scene.origin
        share = (bound - sum(map(mul, direction, origin))) / sum(map(mul, direction, direction))
        point = self._scene.place([x + entry * share for x, entry in zip(origin, direction)])[panel.shown]
        longest = max(map(abs, direction))
        normal = np.array([float(direction[axis] / longest) for axis in panel.shown])
        middle = self._middle[panel.shown]
        nearest = middle + normal * ((point - middle) @ normal) / (normal @ normal)
        along = np.array([-normal[1], normal[0]]) * 2 * self._view
        line = self._shown(np.array([nearest - along, nearest + along]), panel)
        panel.axes.plot(*line, color=ORANGE, linewidth=1.2, label="extent")

    def _draw_given_points(self, panel: Panel) -> None:
        across, *others = self._shown(self._scene.centers[:, panel.shown], panel)
        up, is_dense = others[0] if others else np.zeros_like(across), len(across) > _MOST_VECTOR_POINTS
        panel.axes.plot(
            across, up, ".", color=BLUE, markersize=1 if is_dense else 6, rasterized=is_dense, label="points"
        )

    def _draw_circles(self, panel: Panel) -> None:
        scene, middle = self._scene, self._middle[panel.shown]
        if len(self._middle) > 2 and (self._boundary is not None or self._depths is not None):
            return  # the outlines of the balls do not bound the outline of their intersection
        names: list[Floats] = []
        for row in self._rows:
            is_ball = row < len(scene.radii)
            if len(self._middle) > 2 and not is_ball:
                continue
            points = self._sphere(scene, row, panel)
            is_tiny = is_ball and scene.radii[row] < self._view / 150
            self._plot_row(panel, row, self._shown(points, panel), "." if is_tiny else None)
            visible = points[np.abs(points - middle).max(axis=1) < 0.88 * self._view]
            if len(visible) and len(names) < _MOST_LABELS:
                # A name goes on its circle, as far as can be from the middle and from the other names.
                room = np.min([np.linalg.norm(visible - taken, axis=1) for taken in [middle, *names]], axis=0)
                names.append(visible[room.argmax()])
                across, up = self._shown(names[-1], panel)
                backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
                panel.axes.text(
                    across, up, self._name(row), ha="center", va="center", color="#444444", bbox=backing, clip_on=True
                )

    def _draw_intervals(self, panel: Panel) -> None:
        scene, axes = self._scene, panel.axes
        subject = self._subject
        rows = [] if subject.around else [row for row in self._rows if not scene.rows.is_hole[row]]
        rows = sorted(rows[:_MOST_LABELS])
        for height, row in enumerate(rows):
            for ends in self._intervals(row):
                self._plot_row(panel, row, np.array([self._shown(ends[:, None], panel)[0], [height] * 2]), "|")
        axes.set_yticks(range(len(rows)), list(map(self._name, rows)))
        axes.set_ylim(max(len(rows), 1) - 0.5, -0.5)
        if subject.around is not None:
            self._draw_given_points(panel)
        if self._boundary is not None and not self._has_only_balls:
            self._draw_pieces(panel)
        elif self._boundary is not None:
            (across,) = self._shown(self._boundary, panel)
            axes.axvspan(across.min(), across.max(), color=PALE_BLUE, label="intersection")
        if self._depths is not None:
            self._draw_with_wrong_ranges(panel, *self._depths)
        if self._center is not None:
            axes.axvline(self._shown(self._center, panel)[0], color="black", linewidth=1, label=subject.center_name)
        if (
            subject.around is not None or not subject.is_answer
        ):  # the answer's ball is the intersection, and its support the two ends
            if self._ball is not None:
                for end in self._shown(self._ball.rows.ends(0, self._reach)[:, None], panel)[0]:
                    axes.axvline(end, color=ORANGE, linewidth=1.8, label=subject.ball_name)
            for point in self._points:
                axes.axvline(self._shown(point, panel)[0], color=BLUE, linestyle="--", label=subject.points_name)

    def _intervals(self, row: int) -> Floats:
        """On the line, the ends of a ball or a half-space, or those of the two parts of a ring."""
        rows = self._scene.rows
        holes = [other for other, ring in enumerate(rows.rings) if rows.is_hole[other] and ring == row]
        return np.sort(np.concatenate([rows.ends(each, self._reach) for each in (row, *holes)])).reshape(-1, 2)
