"""One run of a command under its limits: time, memory and Ctrl-C."""

import _thread
import signal
import threading
import time
from collections.abc import Callable
from typing import Any, Self, TypeVar

from flint import fmpq

from chebball._budget import Budget, Limit
from chebball._cli.progress import StatusLine
from chebball._cli.terminal import shows_progress, warn
from chebball._questions.results import Certified
from chebball._reporting.checking import Allowance, Check, check_answer
from chebball._workers.crew import Crew

_ECHO_SECONDS = 0.5  # `timeout` and some terminals send one interruption twice

_Value = TypeVar("_Value")


class Run(Allowance):
    """The first Ctrl-C, or SIGTERM, ends a search with its bounds. A second one ends the program at once."""

    def __init__(self, time_limit: fmpq | None = None, memory_limit: fmpq | None = None) -> None:
        self.time_limit, self.memory_limit = time_limit, memory_limit
        self._line = StatusLine()
        super().__init__(time_limit, memory_limit, self._line.report if shows_progress() else None)
        self._interrupted_at: float | None = None
        self._is_patient = False  # whether the work at hand ends by itself after an interruption
        self._is_overdue = False
        self._handlers: dict[int, Any] = {}

    def __enter__(self) -> Self:
        if threading.current_thread() is threading.main_thread():
            for number in (signal.SIGINT, signal.SIGTERM):
                self._handlers[number] = signal.signal(number, self._on_signal)
        return self

    def __exit__(self, *exception: object) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)

    def _on_signal(self, number: int, frame: object) -> None:
        now, first = time.monotonic(), self._interrupted_at
        if self._is_overdue:
            self._is_overdue = False
            raise KeyboardInterrupt
        if first is None:
            self._interrupted_at, self._deadline = now, min(now, self._deadline)
            self.budget.interrupt()
        if not self._is_patient if first is None else now - first > _ECHO_SECONDS:
            raise KeyboardInterrupt

    def may_use(self, jobs: int | None, scheduler: str | None) -> None:
        """Let a search that proves long hand out its work."""
        self.budget.crew = Crew(jobs, scheduler, warn)

    def search(self, ask: Callable[[Budget], _Value]) -> _Value:
        self._is_patient = True
        with self._line.showing("solving"):
            return ask(self.budget)

    def attempt(self, work: Callable[[], _Value], doing: str, *, timed: bool = True) -> _Value | None:
        """Do work that watches no budget. Gives None if Ctrl-C or, when `timed`, the time limit cuts it short."""
        timer = None
        if timed and self._handlers and (seconds := self._seconds_with_grace) is not None:
            timer = threading.Timer(seconds, self._cut_short)
        try:
            try:
                self._is_patient = False
                if timer is not None:
                    timer.start()
                with self._line.showing(doing):
                    return work()
            finally:
                self._is_patient = True
                if timer is not None:
                    timer.cancel()
                    timer.join()
        except KeyboardInterrupt:
            return None

    def _cut_short(self) -> None:
        self._is_overdue = True
        _thread.interrupt_main()

    def check(self, result: Certified, digits: int = 20, *, timed: bool = True) -> Check:
        check = self.attempt(lambda: check_answer(result, digits=digits), "checking", timed=timed)
        limit: Limit = "time" if self._interrupted_at is None else "interrupt"
        return check or Check("undecided", "the check was cut short", limit)

    def _give_up(self, limit: Limit) -> None:
        lacking = "memory" if limit == "memory" else "time"
        warn(f"more was found, but there was no {lacking} to check it; --no-check --certificate OUT would save it")
