"""The limits on one run: time, memory, and the user's patience."""

import math
import time
from collections.abc import Callable
from typing import Literal, TypeAlias

from chebball._errors import InputError
from chebball._numbers.rationals import to_fraction, to_rational
from chebball._numbers.real import Real

DEFAULT_MEMORY_LIMIT = 4 << 30
_GRACE_SECONDS = 2.0
_SMALL_ALLOCATION = 2**24
_QUIET_SECONDS = 2.0
_SECONDS_BETWEEN_REPORTS = 0.5
_SECONDS_BETWEEN_MEMORY_READINGS = 0.1

Limit: TypeAlias = Literal["time", "memory", "interrupt", "roots", "gap"]
Progress: TypeAlias = Callable[[int, float | None, float | None], None]


class Stopped(Exception):
    """A limit was reached. The question that was asked catches this, and answers with bounds."""

    def __init__(self, limit: Limit) -> None:
        super().__init__(limit)
        self.limit: Limit = limit


def _read_limit(value: object, name: str, default: float) -> float:
    if value is None:
        return default
    if isinstance(value, float) and value == math.inf:
        return math.inf
    try:
        limit = to_fraction(to_rational(value))
    except InputError as error:
        raise InputError(f"the {name}: {error}") from None
    if limit < 0:
        raise InputError(f"the {name} is negative")
    return float(limit) if limit < 10**300 else math.inf


def _resident_bytes() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)


def _for_display(number: Real | None) -> float | None:
    try:
        return None if number is None else float(number)
    except OverflowError:
        return None


class Budget:
    """Long loops call `check`. The memory limit is on the growth of the process during the run, in bytes."""

    def __init__(
        self, time_limit: object = None, memory_limit: object = None, on_progress: Progress | None = None
    ) -> None:
        start = time.monotonic()
        self.vertices = 0
        self.bounds: Callable[[], tuple[Real | None, Real | None]] = lambda: (None, None)
        self._deadline = start + _read_limit(time_limit, "time limit", math.inf)
        self._memory_limit = _read_limit(memory_limit, "memory limit", DEFAULT_MEMORY_LIMIT)
        self._on_progress = on_progress
        self._limit: Limit = "time"
        self._first_memory: int | None = None  # read late, so that a short run pays nothing for it
        self._next_reading = start + _SECONDS_BETWEEN_MEMORY_READINGS
        self._next_report = start + _QUIET_SECONDS

    def _stop_now(self, limit: Limit) -> None:
        if (now := time.monotonic()) < self._deadline:
            self._deadline, self._limit = now, limit

    def _read_memory(self, coming: int) -> None:
        memory = _resident_bytes()
        if self._first_memory is None:
            self._first_memory = memory
        if memory - self._first_memory + coming > self._memory_limit:
            self._stop_now("memory")

    def reserve(self, size: int) -> None:
        """Like `check`, before a step that takes about so many bytes at once."""
        if size > min(_SMALL_ALLOCATION, self._memory_limit):
            self._read_memory(size)
        self.check()

    @property
    def seconds_left(self) -> float:
        """Until the time limit. It may be negative or infinite."""
        return self._deadline - time.monotonic()

    @property
    def bytes_left(self) -> float:
        self._read_memory(0)
        return self._memory_limit - (_resident_bytes() - (self._first_memory or 0))

    def interrupt(self) -> None:
        """End the run at its next check. Safe in a signal handler."""
        self._stop_now("interrupt")

    def check(self, *, grace: bool = False) -> None:
        """Raise Stopped at a limit. The convex programs ask for `grace`, since every useful bound rests on them."""
        now = time.monotonic()
        if now >= self._next_reading:
            self._read_memory(0)
            self._next_reading = now + _SECONDS_BETWEEN_MEMORY_READINGS
        if now >= self._deadline + (_GRACE_SECONDS if grace else 0):
            raise Stopped(self._limit)
        if self._on_progress is not None and now >= self._next_report:
            self._next_report = math.inf  # computing the bounds may call this method again
            self._on_progress(self.vertices, *map(_for_display, self.bounds()))
            finished = time.monotonic()
            self._next_report = finished + max(_SECONDS_BETWEEN_REPORTS, 10 * (finished - now))
