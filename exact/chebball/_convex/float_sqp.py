"""(SQP) in floats. Its answers are proposals."""

import numpy as np

from chebball._budget import Budget
from chebball._convex.active_set import minimise
from chebball._convex.frame import Floats, squared_lengths

_NOISE = 2.0**-46


class _FloatProgram:
    def __init__(self, centers: Floats, offsets: Floats, budget: Budget | None) -> None:
        self._centers, self._offsets, self._budget = centers, offsets, budget
        self._steps_left = 20 * min(centers.shape) + 50  # rounding could make the method cycle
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
        ball = int(slacks.argmin())
        violation = float(slacks[support].min() - slacks[ball])
        noise = _NOISE * (abs(self._offsets[ball]) + abs(products[ball]))
        return (ball, violation) if violation > noise and self._steps_left else None

    def project(self, support: list[int], ball: int) -> tuple[list[float], float]:
        first = self._centers[support[0]]
        sides, target = self._centers[support[1:]] - first, self._centers[ball] - first
        steps = np.linalg.solve(sides @ sides.T, sides @ target)
        residual = target - steps @ sides
        height = 0.0 if len(sides) == len(first) else float(residual @ residual)
        return [1 - float(steps.sum()), *steps.tolist()], height


def propose_weights(centers: Floats, offsets: Floats, budget: Budget | None = None) -> tuple[list[int], list[float]]:
    program = _FloatProgram(centers, offsets, budget)
    with np.errstate(all="ignore"):
        smallest_ball = int((offsets + squared_lengths(centers)).argmin())
        try:
            minimise(program, [smallest_ball], [1.0])
        except (np.linalg.LinAlgError, ValueError, ZeroDivisionError):  # floats broke down; the last step is a proposal
            return program.latest
    return program.latest


def propose_ball(points: Floats, budget: Budget | None = None) -> tuple[list[int], list[float]]:
    """The support and the weights of the smallest ball around points."""
    centered = points - points[0]
    return propose_weights(centered, -squared_lengths(centered), budget)
