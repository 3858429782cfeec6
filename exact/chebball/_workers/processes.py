"""Workers on this machine.

They are processes, because the precision of FLINT's intervals is global to one. Each has a pipe of its own: the pools
of the standard library share a queue, so they can neither stop a worker safely nor go on after one has died.
"""

import math
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Generic, NamedTuple

from chebball._cores import THREAD_SETTINGS
from chebball._workers.base import Item, Result, Task

_ATTEMPTS = 3
_WAITED_ON_AT_ONCE = 60  # Windows waits on at most 63 handles
_TURN_SECONDS = 0.005


class _Job(NamedTuple, Generic[Item]):
    number: int
    item: Item
    attempt: int


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _serve(task: Task[Item, Result], pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches every process, and is for the parent to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):  # on Windows a closed pipe is not always a ConnectionError
        while True:
            pipe.send(task(pipe.recv()))


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A new process inherits the mask, and so cannot be interrupted before it has begun to ignore Ctrl-C."""
    if os.name != "posix":
        yield
        return
    resource_tracker.ensure_running()  # starting it later would lift the mask
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


@contextmanager
def _one_thread_each() -> Iterator[None]:
    """A new process inherits the environment. Threads for its linear algebra would only fight the other workers."""
    unset = [name for name in THREAD_SETTINGS if name not in os.environ]
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        for name in unset:
            os.environ.pop(name, None)


def _first_ready(pipes: list[Connection], seconds: float | None = None) -> Connection | None:
    deadline = math.inf if seconds is None else time.monotonic() + seconds
    batches = [pipes[start : start + _WAITED_ON_AT_ONCE] for start in range(0, len(pipes), _WAITED_ON_AT_ONCE)]
    while True:
        for batch in batches:
            if ready := wait(batch, seconds if len(batches) == 1 else 0):
                return next(pipe for pipe in batch if pipe in ready)
        if time.monotonic() >= deadline:
            return None
        time.sleep(_TURN_SECONDS)


class Processes(Generic[Item, Result]):
    def __init__(self, task: Task[Item, Result], count: int) -> None:
        self.capacity = count
        self._task = task
        self._processes: dict[Connection, BaseProcess] = {}
        self._jobs: dict[Connection, _Job[Item]] = {}

    def start(self) -> int:
        while len(self._processes) < self.capacity:
            self._start()
        return self.capacity

    def submit(self, index: int, item: Item) -> None:
        self._send(_Job(index, item, 1))

    def has_news(self, seconds: float) -> bool:
        return _first_ready(list(self._jobs), seconds) is not None

    def take(self) -> tuple[int, Result]:
        while True:
            pipe = _first_ready(list(self._jobs))
            assert pipe is not None
            job = self._jobs.pop(pipe)
            try:
                return job.number, pipe.recv()
            except (EOFError, OSError):
                status = self._stop(pipe)
            if job.attempt == _ATTEMPTS:
                message = f"{_ATTEMPTS} workers died on this group, the last with the status {status}"
                return job.number, self._task.crashed(job.item, message)
            self._send(job._replace(attempt=job.attempt + 1))

    def close(self) -> None:
        for pipe in list(self._processes):
            self._stop(pipe)

    def _send(self, job: _Job[Item]) -> None:
        pipe = next((pipe for pipe in self._processes if pipe not in self._jobs), None) or self._start()
        self._jobs[pipe] = job
        with suppress(OSError):  # `take` finds that the worker has died
            pipe.send(job.item)

    def _start(self) -> Connection:
        context = multiprocessing.get_context("spawn")
        pipe, far_end = context.Pipe()
        process = context.Process(target=_serve, args=(self._task, far_end), daemon=True)
        with far_end, _interrupts_held(), _one_thread_each():
            process.start()
            self._processes[pipe] = process
        return pipe

    def _stop(self, pipe: Connection) -> int | None:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()
        return process.exitcode
