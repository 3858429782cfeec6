"""The unit of work: settle some cells, or split them and go on with their parts. It may run in another process."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from chebball._convex.frame import Floats, FloatsFail, proposing, squared_lengths
from chebball._corners.chain.polyhedron import FloatBall, Indices, dots
from chebball._corners.split.climbing import Found, Region, far_points
from chebball._corners.split.pairs import Attempt, analytic_center, seek
from chebball._corners.split.sealing import seal
from chebball._rules.split import Pairs

MOST_DEPTH = 200
"""In a cell, the problem's row i has the name i, the plane at depth d is p + d, and cut k is p + MOST_DEPTH + k."""

_CELLS_PER_CLIMB = 16
_CLEARLY = 1 + 2.0**-18  # more than the gap between the inner ball and the smallest
_MOST_ROWS_PER_ORDER = 6
_NARROW = 0.25  # the spread of the relaxation, as a share of its distance from the cell's center
_CAP = 0.15  # the share of that distance that a cap takes
# A row is left out of a cell if it had this little of the mean weight, and its products are this nearly nonnegative.
_LIGHT, _SLIGHT = 0.2, 0.02


class Start(NamedTuple):
    """What an earlier attempt left: moments and a deep point in the frame's coordinates, and weights by name."""

    moments: Floats
    point: Floats
    first: Indices
    second: Indices
    weights: Floats


class Cell(NamedTuple):
    """A leaf of the tree. sides[d] is 0 or 1 for the first or the second subtree of planes[d], a row of the frame."""

    sides: bytes = b""
    planes: tuple[Floats, ...] = ()
    start: Start | None = None
    proof: Pairs | None = None
    excess: float = np.inf
    """How far the relaxation of its parent reached beyond the ball."""


class Scene(NamedTuple):
    """What all cells share: an inner ball, the short rows of the problem and the cuts, and where to climb."""

    ball: FloatBall
    grid: int
    rows: Floats
    names: Indices
    row_count: int
    region: Region
    lower: FloatBall

    @property
    def to_frame(self) -> Floats:
        """The matrix that takes (1, ξ) to (1, x)."""
        matrix: Floats = np.eye(len(self.ball.center) + 1) * self.ball.radius_squared**0.5
        matrix[:, 0] = 1, *self.ball.center
        return matrix

    def short(self, plane: Floats) -> Floats:
        """A plane in integers. It takes only single roundings, so that every machine gets the same."""
        center, size = self.ball
        moved = np.append(math.fsum([plane[0], *plane[1:] * center]), plane[1:] * size**0.5)
        short: Floats = np.rint(moved * (self.grid / abs(moved).max()))
        return short


class Work(NamedTuple):
    """Cells to work on for about so many seconds of the model of cost."""

    scene: Scene
    cells: Sequence[Cell]
    seconds: float
    seed: int


class Harvest(NamedTuple):
    """The cells that replace those of the work, some with a proof, and the far points that were met."""

    cells: list[Cell]
    found: Found
    attempts: int
    seconds: float


def attempt_seconds(rows: int, order: int, steps: int) -> float:
    """A model in place of the clock, so that the same problem gets the same proof."""
    return 1e-3 + (steps + 20) * (1.2e-5 + 2e-8 * order**2 + 7e-11 * rows * order * (rows + order))


def grow(work: Work, check: Callable[[], None] = lambda: None) -> Harvest | None:
    """None if floats fail."""
    with proposing():
        return _Growth(work, check).run()
    return None


class _Growth:
    def __init__(self, work: Work, check: Callable[[], None]) -> None:
        self._scene, self._seconds, self._check = work.scene, work.seconds, check
        self._random = np.random.default_rng(work.seed)
        self._waiting, self._spent = deque(work.cells), 0.0
        self._to_frame = work.scene.to_frame
        self._from_frame = np.linalg.inv(self._to_frame)
        self._targets: list[Floats] = []
        self._short: dict[int, tuple[Floats, Floats]] = {}  # by the identity of a plane, which is kept alive

    def run(self) -> Harvest:
        scene, closed, found, attempts = self._scene, [], Found(), 0
        center, size = scene.ball
        while self._waiting and self._spent < self._seconds:
            for _ in range(min(_CELLS_PER_CLIMB, len(self._waiting))):
                if self._spent < self._seconds:
                    closed += self._visit(self._waiting.popleft())
                    attempts += 1
            if self._targets:
                met = far_points(scene.region, scene.lower, np.array(self._targets), self._random)
                found, self._targets = found + met, []
                if any(squared_lengths(point - center) > size * _CLEARLY for _, point in met):
                    break  # the ball has to move
        return Harvest([*closed, *self._waiting], found, attempts, self._spent)

    def _rows(self, cell: Cell) -> tuple[Floats, Indices]:
        scene = self._scene
        for plane in cell.planes:
            if id(plane) not in self._short:
                self._short[id(plane)] = plane, scene.short(plane)
        planes = [self._short[id(plane)][1] * (1 - 2 * side) for side, plane in zip(cell.sides, cell.planes)]
        return np.vstack([scene.rows, *planes]), np.append(scene.names, scene.row_count + np.arange(len(planes)))

    def _visit(self, cell: Cell) -> list[Cell]:
        """The cell with its proof, or else nothing, and its two parts are waiting."""
        scene, start = self._scene, cell.start
        short, names = self._rows(cell)
        point = np.append(1, scene.region.top[:-1] if start is None else start.point)
        point, slacks = analytic_center(short / scene.grid, (self._from_frame @ point)[1:])
        rows = short / (scene.grid * slacks[:, None])
        moments = None if start is None else self._from_frame @ start.moments @ self._from_frame.T
        chosen, weights = _chosen_rows(rows, names, slacks, start, moments)

        attempt = seek(rows[chosen], weights, moments, self._check)
        self._spent += attempt_seconds(len(chosen), rows.shape[1], attempt.steps)
        weights, names = attempt.weights / np.outer(slacks[chosen], slacks[chosen]), names[chosen]
        moments, in_frame = (
            self._to_frame @ attempt.moments @ self._to_frame.T,
            self._to_frame[1:] @ np.append(1, point),
        )
        if attempt.is_definite and (proof := seal(short[chosen], scene.grid, weights, names)):
            entries = np.asarray(proof.weights) * (scene.grid / proof.scales[0]) ** 2
            start = Start(moments, in_frame, np.asarray(proof.first), np.asarray(proof.second), entries)
            return [cell._replace(start=start, proof=proof)]
        weights = np.triu(weights) - np.diag(weights.diagonal()) / 2
        first, second = np.nonzero(weights)
        self._split(
            cell, rows, point, attempt, Start(moments, in_frame, names[first], names[second], weights[first, second])
        )
        return []

    def _split(self, cell: Cell, rows: Floats, point: Floats, attempt: Attempt, start: Start) -> None:
        """Through the mean of the relaxation, across the axis of its greatest variance, unless that is slight."""
        moments = attempt.moments / attempt.moments[0, 0]
        if len(cell.sides) == MOST_DEPTH or not np.isfinite(moments).all():
            raise FloatsFail
        mean = moments[0, 1:]
        variances, axes = np.linalg.eigh(moments[1:, 1:] - np.outer(mean, mean))
        sample = mean + axes @ (np.sqrt(abs(variances)) * self._random.normal(size=len(mean))) / 2
        self._targets.append(self._to_frame[1:] @ np.append(1, sample))
        # The method has not converged, so the mean may be outside the cell. The plane must go through the cell.
        mean = point + (mean - point) * 0.99 / max(1, (rows[:, 1:] @ (point - mean)).max())
        axis, length = axes[:, -1], abs(variances[-1]) ** 0.5
        distance = np.linalg.norm(mean - point)
        if length < _NARROW * distance and mean @ mean > point @ mean:
            # All the trouble is at one far vertex. A small cap around it is scaled well, and the rest has room.
            axis, length = mean / np.linalg.norm(mean), distance
            mean = mean + _CAP * (point - mean)
        plane = np.append(-axis @ mean, axis) @ self._from_frame
        for side, heading in enumerate((axis, -axis)):
            # Half way from the plane to the boundary, from a point of the plane that is deeper than the mean.
            toward = point - mean if heading @ (point - mean) > 0 else heading * length
            slopes = rows[:, 1:] @ toward / (rows[:, 0] + rows[:, 1:] @ mean)
            inside = mean + toward * (0.5 / max(1, -slopes.min()))
            own = start._replace(point=self._to_frame[1:] @ np.append(1, inside))
            self._waiting.append(
                Cell(cell.sides + bytes([side]), (*cell.planes, plane), own, None, moments.trace() - 2)
            )


def _chosen_rows(
    rows: Floats, names: Indices, slacks: Floats, start: Start | None, moments: Floats | None
) -> tuple[Indices, Floats]:
    """The rows that are likely to matter, and their earlier weights. Each row is 1 at the analytic center."""
    order = rows.shape[1]
    nearest = np.argsort(-squared_lengths(rows[:, 1:]))
    if start is None or moments is None or not len(start.weights):
        chosen = np.sort(nearest[: _MOST_ROWS_PER_ORDER * order])
        return chosen, np.zeros((len(chosen), len(chosen)))
    places = np.full(
        1 + max(int(names.max()), int(start.first.max()), int(start.second.max())), len(rows)
    )  # a cut that is gone has no row
    places[names] = np.arange(len(rows))
    first, second, scales = places[start.first], places[start.second], np.append(slacks, 0)
    entries = start.weights * scales[first] * scales[second]

    images = rows @ moments
    sizes = np.append(np.sqrt(abs(dots(images, rows))), 0)
    loads = entries * sizes[first] * sizes[second]
    loads = (np.bincount(first, loads, len(sizes)) + np.bincount(second, loads, len(sizes)))[:-1]
    is_chosen = loads > _LIGHT * loads.sum() / max(1, np.count_nonzero(loads))
    is_chosen[nearest[: 3 * order // 2]] = True
    cosines = (images @ (rows[is_chosen] / sizes[:-1][is_chosen, None]).T).min(axis=1) / sizes[:-1]
    worst = np.argsort(np.where(is_chosen, np.inf, cosines))[: 2 * order]
    is_chosen[worst[cosines[worst] < -_SLIGHT]] = True

    chosen = np.flatnonzero(is_chosen)
    places = np.where(np.append(is_chosen, False), np.append(np.cumsum(is_chosen) - 1, 0), len(chosen))
    weights = np.zeros((len(chosen) + 1, len(chosen) + 1))
    weights[places[first], places[second]] = entries
    return chosen, (weights + weights.T)[:-1, :-1]
