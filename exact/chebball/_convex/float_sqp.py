"""(SQP) in floats. Its answers are proposals."""

from collections.abc import Callable
from contextlib import suppress
from operator import mul

import numpy as np

from chebball._budget import Budget
from chebball._convex.active_set import NoPolyhedron, minimise
from chebball._convex.frame import Floats, proposing, squared_lengths

_NOISE = 2.0**-46


class _FloatProgram:
    def __init__(self, centers: Floats, offsets: Floats, signs: Floats, budget: Budget | None) -> None:
        self._centers, self._offsets, self._signs, self._budget = centers, offsets, signs, budget
        self._steps_left = 20 * min(centers.shape) + 50  # rounding could make the method cycle
        self.sign: Callable[[int], int] = signs.astype(int).tolist().__getitem__
        self.latest: tuple[list[int], list[float]] = [0], [1.0]

    def most_violated(self, support: list[int], weights: list[float]) -> tuple[int, float] | None:
        if self._budget is not None:
            self._budget.check(grace=True)
        if not np.isfinite(weights).all():
            return None
        self.latest = support, weights
        self._steps_left -= 1
        products = self._centers @ (2 * (np.array(weights) @ self._centers[support]))
        slacks = self._offsets + products
        slacks -= self._signs * slacks[next(row for row in support if self.sign(row) > 0)]
        row = int(slacks.argmin())
        violation = float(slacks[support].min() - slacks[row])
        noise = _NOISE * (abs(self._offsets[row]) + abs(products[row]))
        return (row, violation) if violation > noise and self._steps_left else None

    def project(self, support: list[int], row: int) -> tuple[list[float], float]:
        # One ball or hole makes up the total, which leaves least squares for the others.
        signs = list(map(self.sign, support))
        place = signs.index(1 if 1 in signs else -1)
        sign, first = signs.pop(place), self._centers[support[place]]
        sides = self._centers[support[:place] + support[place + 1 :]] - np.array(signs)[:, None] * (sign * first)
        target = self._centers[row] - self.sign(row) * sign * first
        steps = np.linalg.solve(sides @ sides.T, sides @ target)
        residual = target - steps @ sides
        height = 0.0 if len(sides) == len(first) else float(residual @ residual)
        coordinates: list[float] = steps.tolist()
        coordinates.insert(place, sign * (self.sign(row) - sum(map(mul, coordinates, signs))))
        return coordinates, height


def propose_weights(
    centers: Floats, offsets: Floats, budget: Budget | None = None, signs: Floats | None = None
) -> tuple[list[int], list[float]]:
    """Without `signs`, every row is a ball. If floats break down, their last step is the proposal."""
    signs = np.ones(len(offsets)) if signs is None else signs
    program = _FloatProgram(centers, offsets, signs, budget)
    with proposing(), suppress(NoPolyhedron):
        sizes = np.where(signs > 0, offsets + squared_lengths(centers), np.inf)
        minimise(program, [int(sizes.argmin())], [1.0])
    return program.latest


def propose_ball(points: Floats, budget: Budget | None = None) -> tuple[list[int], list[float]]:
    """The support and the weights of the smallest ball around points."""
    centered = points - points[0]
    return propose_weights(centered, -squared_lengths(centered), budget)
