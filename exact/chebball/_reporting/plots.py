"""The picture of one answer."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpq

from chebball._balls import exact
from chebball._convex.lift import Lift
from chebball._convex.sqp import solve_sqp
from chebball._errors import InputError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.linear import absolute, distance_squared
from chebball._numbers.arithmetic.rationals import Vector, to_vector
from chebball._numbers.arithmetic.rounding import last_place
from chebball._numbers.real import bounds, sqrt
from chebball._numbers.text.decimals import exact_text
from chebball._questions.certify import CertifyResult
from chebball._questions.certify_miniball import CertifyMiniballResult
from chebball._questions.changes import change_of
from chebball._questions.miniball import MiniballResult
from chebball._questions.results import CenterResult, Certified, FarthestResult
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
from chebball._reporting.shapes import Floats, Scene, circle, grid_ticks, outline
from chebball._reporting.subjects import Subject, ball_name, subject_of
from chebball._reporting.text import counted

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_VIEW = 1.45  # half the width of the picture, in radii of the answer
_ZOOM = 4  # how much wider than the intersection the picture may get, to hold a ball that is not the answer
_MOST_BALLS = 100
_MOST_LABELS = 12
_MOST_VECTOR_POINTS = 5000  # more would make a PDF slow to open
_ONE = fmpq(1)


def plot(result: CenterResult | FarthestResult | CertifyResult | MiniballResult | CertifyMiniballResult) -> "Figure":
    """Draw a result of `solve`, `farthest` or `certify` in up to three dimensions, as a Matplotlib figure.

    It shows the balls and their intersection, with the smallest ball and its support, the farthest point, or the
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


def _viewpoint(subject: Subject) -> tuple[Vector, Number, bool]:
    """An origin and a squared unit of length that suit what is shown, and whether Ω has that origin in its interior."""
    if subject.around is not None:
        return to_vector(subject.around.center, "center"), bounds(subject.around.radius_squared, 32)[1] or _ONE, False
    sqp = solve_sqp(Lift.of_balls(subject.balls))
    origin = sqp.center
    if subject.wrong and subject.center is not None:
        origin = tuple(bounds(entry, 64)[0] for entry in subject.center)
    if subject.is_answer and subject.radius_squared is not None:
        return origin, bounds(subject.radius_squared, 32)[1], sqp.value > 0
    if sqp.value > 0:
        return origin, sqp.value, True
    # A conflict or a point: show the balls that cause it.
    reaches = (distance_squared(exact(subject.balls).centers[ball], sqp.center) for ball in sqp.support)
    return origin, 2 * max(reaches) or _ONE, False


class _Picture:
    """Shapes are computed in the units of a Scene, and `_shown` takes them to those of the axes."""

    def __init__(self, subject: Subject) -> None:
        self._subject, balls = subject, subject.balls
        origin, size_squared, has_interior = _viewpoint(subject)
        self._scene = scene = Scene(balls, origin, bounds(sqrt(size_squared), 32)[1])
        self._center = None if subject.center is None else scene.place(subject.center)
        self._points = np.array([scene.place(point) for point in subject.points]).reshape(-1, balls.dimension)
        self._boundary = np.vstack([scene.boundary(), self._points]) if has_interior and not subject.wrong else None
        self._ball = None
        if subject.center is not None and subject.radius_squared is not None:
            self._ball = scene.beside(subject.center, subject.radius_squared)
        self._middle, self._view = self._frame()
        self._depths = None
        if subject.wrong and self._ball is not None:
            self._depths = scene.depths_on_a_grid(subject.wrong)
        self._stressed = subject.conflict or ()
        nearest = np.argsort(np.abs(scene.depths), kind="stable")[:_MOST_BALLS]
        self._balls = list(dict.fromkeys([*self._stressed, *map(int, nearest)]))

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

    def _name(self, ball: int) -> str:
        return ball_name(self._subject.balls, ball)

    def _ball_style(self, ball: int) -> dict[str, object]:
        if ball in self._stressed:
            return {
                "color": ORANGE,
                "linewidth": 1.6,
                "label": "provably wrong" if self._subject.wrong else "in conflict",
            }
        return {"color": GREY, "linewidth": 0.8, "label": "given balls"}

    @property
    def _reach(self) -> float:
        """A distance from the scene's origin beyond which nothing is seen."""
        return float(np.linalg.norm(self._middle)) + 4 * self._view

    def _sphere(self, scene: Scene, ball: int, panel: Panel) -> Floats:
        """Its outline in a panel."""
        if len(self._middle) == 2:
            return scene.arc(ball, self._reach)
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
        if self._boundary is not None:
            region = self._shown(outline(self._boundary[:, panel.shown]), panel)
            axes.fill(*region, facecolor=PALE_BLUE, edgecolor=BLUE, linewidth=1.2, label="intersection", zorder=1.5)
        if self._depths is not None:
            self._draw_region(panel, self._depths)
        if self._ball is not None:
            sphere = self._shown(self._sphere(self._ball, 0, panel), panel)
            axes.plot(*sphere, color=BLUE if self._stressed else ORANGE, linewidth=1.8, label=subject.ball_name)
        if len(self._points):
            points = self._shown(self._points[:, panel.shown], panel)
            axes.plot(*points, "o", color=ORANGE, markeredgecolor="white", markersize=8, label=subject.points_name)
        if self._center is not None:
            center = self._shown(self._center[None, panel.shown], panel)
            axes.plot(*center, "+", color="black", markersize=10, label=subject.center_name)

    def _draw_region(self, panel: Panel, depths: Floats) -> None:
        """The points that lie in all but K balls. They need not be convex or connected, so they come from a grid."""
        shadow = depths.max(axis=tuple(set(range(depths.ndim)).difference(panel.shown)))
        ticks = self._shown(grid_ticks(depths.ndim)[:, None].repeat(shadow.ndim, axis=1), panel)
        label = f"in all but {counted(self._subject.wrong, 'ball')}"
        if shadow.ndim == 1:
            panel.axes.fill_between(ticks[0], -1, _MOST_LABELS, where=shadow >= 0, facecolor=PALE_BLUE, label=label)
        elif shadow.max() > 0:
            panel.axes.contourf(*ticks, shadow.T, levels=[0, np.inf], colors=PALE_BLUE, zorder=1.5)
            panel.axes.fill([], [], facecolor=PALE_BLUE, label=label)  # for the legend, which shows no contours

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
        for ball in self._balls:
            points = self._sphere(scene, ball, panel)
            marker = "." if scene.radii[ball] < self._view / 150 else None
            panel.axes.plot(*self._shown(points, panel), marker=marker, **self._ball_style(ball))  # type: ignore[arg-type]
            visible = points[np.abs(points - middle).max(axis=1) < 0.88 * self._view]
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
        subject = self._subject
        balls = sorted(self._balls[:_MOST_LABELS]) if subject.around is None else []
        for row, ball in enumerate(balls):
            (across,) = self._shown(self._ends(scene, ball), panel)
            axes.plot(across, [row, row], marker="|", **self._ball_style(ball))  # type: ignore[arg-type]
        axes.set_yticks(range(len(balls)), [self._name(ball) for ball in balls])
        axes.set_ylim(max(len(balls), 1) - 0.5, -0.5)
        if subject.around is not None:
            self._draw_given_points(panel)
        if self._boundary is not None:
            (across,) = self._shown(self._boundary, panel)
            axes.axvspan(across.min(), across.max(), color=PALE_BLUE, label="intersection")
        if self._depths is not None:
            self._draw_region(panel, self._depths)
        if self._center is not None:
            axes.axvline(self._shown(self._center, panel)[0], color="black", linewidth=1, label=subject.center_name)
        if (
            subject.around is not None or not subject.is_answer
        ):  # the answer's ball is the intersection, and its support the two ends
            if self._ball is not None:
                for end in self._shown(self._ends(self._ball, 0), panel)[0]:
                    axes.axvline(end, color=ORANGE, linewidth=1.8, label=subject.ball_name)
            for point in self._points:
                axes.axvline(self._shown(point, panel)[0], color=BLUE, linestyle="--", label=subject.points_name)

    def _ends(self, scene: Scene, ball: int) -> Floats:
        """Those of an interval, as far as they can be seen."""
        center = scene.centers[ball, 0]
        ends: Floats = np.sign(center or 1) * np.array([[-scene.depths[ball]], [abs(center) + scene.radii[ball]]])
        return np.clip(ends, -self._reach, self._reach)
