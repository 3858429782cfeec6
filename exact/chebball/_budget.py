"""The limits on one run: time, memory, and the user's patience."""

import math
import re
import time
from collections.abc import Callable
from typing import Literal, NoReturn, TypeAlias

from flint import fmpq

from chebball import _memory
from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import parse_rational, to_fraction, to_rational
from chebball._progress import Listener, Progress
from chebball._workers.crew import ALONE, Crew

DEFAULT_MEMORY_LIMIT = 4 << 30
GRACE_SECONDS = 2.0
"""By how much the convex programs, and then the check, may each overrun a limit."""
_BLAS_BUFFER_BYTES = 40 << 20  # OpenBLAS takes so much at its first product, and ends the process if it is refused
_SIZE = re.compile(r"(.*[0-9.]) ?([kmgt])(?:i?b)?", re.IGNORECASE)
_SMALL_ALLOCATION = 2**24
_SECONDS_BETWEEN_MEMORY_READINGS = 0.1

Limit: TypeAlias = Literal["time", "memory", "interrupt", "roots", "gap"]

LIMITS = {
    "time": "the time limit ended the run",
    "memory": "the memory limit ended the run",
    "interrupt": "the run was interrupted",
    "gap": "the bounds are within the gap",
    "roots": "deciding a tie would take too many square roots",
}


class Stopped(Exception):
    """A limit was reached. `Best.guard` catches this, and answers with bounds."""

    def __init__(self, limit: Limit) -> None:
        super().__init__(limit)
        self.limit: Limit = limit


def parse_size(text: str) -> fmpq:
    """The bytes of a size such as 500M or 4G, in powers of 1024."""
    if (match := _SIZE.fullmatch(text.strip())) is None:
        raise InputError(f"{text!a} is not a size such as 500M or 4G")
    return parse_rational(match[1]) * fmpq(1024) ** ("kmgt".index(match[2].lower()) + 1)


def _to_bytes(value: object) -> fmpq:
    has_unit = isinstance(value, str) and value.strip()[-1:].isalpha()
    return parse_size(str(value)) if has_unit else to_rational(value)


def _read_limit(value: object, name: str, default: float, convert: Callable[[object], fmpq] = to_rational) -> float:
    if value is None:
        return default
    if isinstance(value, float) and value == math.inf:
        return math.inf
    try:
        limit = to_fraction(convert(value))
    except InputError as error:
        raise InputError(f"the {name}: {error}") from None
    if limit < 0:
        raise InputError(f"the {name} is negative")
    return float(limit) if limit < 10**300 else math.inf


class Budget:
    """Long loops call `check`. The memory limit is on the growth of the process during the run, in bytes.

    The system's own limits end a run too, while a third of what they left is still free for the answer and its check.
    """

    def __init__(
        self,
        time_limit: object = None,
        memory_limit: object = None,
        listener: Listener | None = None,
        crew: Crew = ALONE,
    ) -> None:
        start = time.monotonic()
        _memory.load_numpy_if_limited()
        self.crew = crew
        self.progress = Progress(listener)
        self.has_skimped = False  # whether a limit has left work undone, where no `Stopped` says so
        self._deadline = start + _read_limit(time_limit, "time limit", math.inf)
        self._memory_limit = _read_limit(memory_limit, "memory limit", DEFAULT_MEMORY_LIMIT, _to_bytes)
        self._limit: Limit = "time"
        self._first_memory: int | None = None  # read late, so that a short run pays nothing for it
        self._spare = 0.0
        self._next_reading = start + _SECONDS_BETWEEN_MEMORY_READINGS

    def _stop_now(self, limit: Limit) -> None:
        if (now := time.monotonic()) < self._deadline:
            self._deadline, self._limit = now, limit

    def has_room(self, size: int) -> bool:
        """Whether a step may take about so many bytes at once. A small one is not worth a reading."""
        return size <= min(_SMALL_ALLOCATION, self._memory_limit / 16) or size <= self.bytes_left

    def reserve(self, size: int) -> None:
        """Like `check`, before a step that takes about so many bytes at once."""
        if not self.has_room(size):
            self._stop_now("memory")
        self.check()

    def stop(self) -> NoReturn:
        """End the run before its time is up, to leave the rest for a check. An interruption keeps its own name."""
        raise Stopped(self._limit)

    @property
    def seconds_left(self) -> float:
        """Until the time limit. It may be negative or infinite."""
        return self._deadline - time.monotonic()

    @property
    def bytes_left(self) -> float:
        """Until the nearest limit on memory."""
        memory, room = _memory.resident_bytes(), _memory.room()
        if self._first_memory is None:
            self._first_memory = memory
            self._spare = 0 if room == math.inf else max(room / 3, _BLAS_BUFFER_BYTES)
        return min(self._memory_limit - (memory - self._first_memory), room - self._spare)

    @classmethod
    def spent(cls, limit: Limit) -> "Budget":
        """One that has just reached a limit, and so leaves the convex programs their grace and nothing else."""
        budget = cls()
        budget._stop_now(limit)
        return budget

    def interrupt(self) -> None:
        """End the run at its next check. Safe in a signal handler."""
        self._stop_now("interrupt")

    def check(self, *, grace: bool = False) -> None:
        """Raise Stopped at a limit. The convex programs ask for `grace`, since every useful bound rests on them."""
        now = time.monotonic()
        if now >= self._next_reading:
            if self.bytes_left < 0:
                self._stop_now("memory")
            self._next_reading = now + _SECONDS_BETWEEN_MEMORY_READINGS
        if now >= self._deadline + (GRACE_SECONDS if grace else 0):
            raise Stopped(self._limit)
        self.progress.tick(now)
