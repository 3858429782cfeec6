"""How far a run has come, for someone who is watching it."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol, TypeAlias

_QUIET_SECONDS = 2.0  # a shorter run shows nothing
_SECONDS_BETWEEN_REPORTS = 0.5
_PAUSE_PER_SECOND_OF_REPORT = 10  # so reports take less than a tenth of the time

Listener: TypeAlias = Callable[[int, float | None, float | None], None]
"""Hears the number of steps so far, and the lower and the upper bound."""


class Shown(Protocol):
    def shown(self) -> tuple[float | None, float | None]:
        """The bounds so far."""


class Progress:
    """Counts the steps of a run, and now and then tells a listener the bounds of the outermost search."""

    def __init__(self, listener: Listener | None = None) -> None:
        self.steps = 0
        self._listener = listener
        self._searches: list[Shown] = []
        self._next_report = math.inf if listener is None else time.monotonic() + _QUIET_SECONDS

    @contextmanager
    def following(self, search: Shown) -> Iterator[None]:
        self._searches.append(search)
        try:
            yield
        finally:
            self._searches.pop()

    def tick(self, now: float) -> None:
        if now < self._next_report or self._listener is None:
            return
        self._next_report = math.inf  # computing the bounds may tick again
        lower, upper = self._searches[0].shown() if self._searches else (None, None)
        self._listener(self.steps, lower, upper)
        finished = time.monotonic()
        self._next_report = finished + max(_SECONDS_BETWEEN_REPORTS, _PAUSE_PER_SECOND_OF_REPORT * (finished - now))
