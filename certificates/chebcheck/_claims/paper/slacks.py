"""How much room a point has in each ball: F1."""

from ... import _limits
from ..._numbers.surds import Surd
from ..._numbers.vectors import Vector, dot
from ..._regions.problem import Problem
from ..._verdicts import require


def _slack(problem: Problem, ball: int, lifted: Vector) -> Surd:
    row = problem.rows[ball]
    _limits.multiplying(2 * len(row), problem.bits, lifted.size())
    base, step = dot(row, lifted.base), dot(row, lifted.step)
    return Vector([base], [step], lifted.radicand, -row[-2] * lifted.denominator).entries()[0]


def slacks(problem: Problem, point: Vector) -> list[Surd]:
    """rᵢ² − |x − aᵢ|² for each ball."""
    lifted = point.lifted()
    return [_slack(problem, ball, lifted) for ball in range(problem.count)]


def radii_squared(problem: Problem) -> list[Surd]:
    return [_slack(problem, ball, problem.center(ball).lifted()) for ball in range(problem.count)]


def scaled_slacks(problem: Problem, point: Vector, factor: Surd) -> list[Surd]:
    """factor·rᵢ² − |x − aᵢ|² for each ball."""
    excess = factor - 1
    return [slack + excess * size for slack, size in zip(slacks(problem, point), radii_squared(problem))]


def f1_feasible(problem: Problem, point: Vector, gap: Surd, where: str) -> None:
    for ball, slack in enumerate(slacks(problem, point)):
        require((slack - gap).sign() >= 0, "F1", f"{where} violates the constraint of ball {ball}")
