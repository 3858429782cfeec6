"""The searches in floats take turns, so that nobody has to choose between a chain and a split.

Each names a price after every short while of work: what it has cost so far, or what it expects still to cost if that is
more. The cheaper goes next. So a search that does not end gives way once it has cost as much as the other would, and
the two together cost about twice the better at worst. Prices are seconds of a model, not of the clock, so that the same
problem gets the same proof.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from chebball._budget import Budget
from chebball._convex.frame import Frame, proposing
from chebball._convex.lift import Lift
from chebball._convex.smallest_ball import Enclosing
from chebball._convex.sqp import Sqp
from chebball._convex.vertex import Vertex
from chebball._corners.best import Best
from chebball._corners.findings import Proof
from chebball._corners.found import FoundPoints
from chebball._corners.objectives import BallObjective
from chebball._numbers.arithmetic.rationals import to_rational

Proved: TypeAlias = tuple[Enclosing, Proof]
Attempt: TypeAlias = Generator[float, None, Proved | None]
"""It yields a price before it does any work. It ends with the smallest ball, or with None or an error of floats."""


@dataclass(frozen=True)
class Course:
    """What the searches share. `start` is an inside vertex, and the frame's origin is deep in Ω."""

    start: Vertex
    frame: Frame
    sqp: Sqp
    objective: BallObjective
    best: Best
    seen: FoundPoints
    budget: Budget

    @property
    def lift(self) -> Lift:
        return self.start.lift

    def factors(self, lower: float) -> tuple[float, float]:
        """`Best.factors`, for a squared radius in the frame."""
        return self.best.factors(to_rational(lower) * self.frame.unit**2)


def race(*searches: Iterator[Attempt]) -> Proved | None:
    """Each search is a series of attempts, of which the next begins when one has failed. The first wins a tie."""
    running = [(0.0, search, attempt) for search in searches if (attempt := next(search, None))]
    while running:
        place = min(range(len(running)), key=lambda k: running[k][0])
        _, search, attempt = running[place]
        with proposing():
            try:
                running[place] = next(attempt), search, attempt
                continue
            except StopIteration as end:
                if end.value is not None:
                    proved: Proved = end.value
                    return proved
        following = next(search, None)
        running[place : place + 1] = [(0.0, search, following)] if following else []
    return None
