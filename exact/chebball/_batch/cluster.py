"""Workers on a Dask cluster. They need chebball, but no access to the log or to the output."""

import ctypes
import logging
import queue
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from chebball._batch.tasks import Outcome, Task
from chebball._errors import InputError
from chebball._reading.logs.fixes import Group

_CONNECT_SECONDS = 10
_SUBMITTED_AT_ONCE = 1_000
_QUIET_SECONDS = 2.0
_WATCH_SECONDS = 0.2

# The precision of FLINT's intervals is global to a process, so the threads of one worker must take turns.
_ONE_AT_A_TIME = threading.Lock()


class ClusterLost(Exception):
    """The scheduler went away. What is finished is kept."""


class _Abandoned(BaseException):
    """Nobody waits for this group any more. Like KeyboardInterrupt, it passes the handlers of ordinary errors."""


@contextmanager
def _ended_when(is_abandoned: Callable[[], bool]) -> Iterator[None]:
    """Raise _Abandoned in this thread once the condition holds. Dask itself never stops a task that has begun."""
    thread, finished = ctypes.c_ulong(threading.get_ident()), threading.Event()

    def watch() -> None:
        while not finished.wait(_WATCH_SECONDS):
            if is_abandoned():
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Abandoned))
                return

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()  # so that the exception cannot arrive later, in Dask's own code


def _group(task: Task, group: Group) -> Outcome:
    import distributed

    dask: Any = distributed
    worker = dask.get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    try:
        with _ONE_AT_A_TIME, _ended_when(lambda: state.state == "cancelled"):
            return task(group)
    except _Abandoned:
        raise dask.Reschedule from None  # which does nothing, unless the group is wanted again after all


class Cluster:
    def __init__(self, task: Task, address: str, jobs: int | None, warn: Callable[[str], None]) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs Dask: pip install "dask[distributed]"') from None
        self._dask: Any = distributed
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)  # their tracebacks would bury our one line
        try:
            self._client = self._dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self.capacity = jobs or _SUBMITTED_AT_ONCE
        self._task, self._address, self._warn = task, address, warn
        self._finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._groups: dict[Any, tuple[int, Group]] = {}  # Dask cancels a future that nothing refers to

    def submit(self, index: int, group: Group) -> None:
        try:
            future = self._client.submit(_group, self._task, group, pure=False, priority=-index)
        except Exception as error:
            if self._client.status == "running":
                raise
            raise ClusterLost from error
        self._groups[future] = index, group
        future.add_done_callback(self._finished.put)

    def take(self) -> tuple[int, Outcome]:
        # The scheduler gives the groups of a worker that has died to the others, and gives up after a few deaths.
        future = self._next_finished()
        index, group = self._groups.pop(future)
        try:
            return index, future.result()
        except self._dask.KilledWorker:
            return index, self._task.crashed(group, "several workers died on this group")
        except (CancelledError, OSError) as error:
            raise ClusterLost from error
        except ImportError as error:
            raise InputError(f"the cluster needs the same version of chebball: {error}") from None

    def _next_finished(self) -> Any:
        has_warned = False
        while True:
            with suppress(queue.Empty):
                return self._finished.get(timeout=_QUIET_SECONDS)
            if self._client.status != "running":
                raise ClusterLost
            try:
                has_workers = bool(self._client.nthreads())
            except OSError as error:
                raise ClusterLost from error
            if not has_workers and not has_warned:
                self._warn(f"waiting for a worker: the scheduler at {self._address} has none")
            has_warned = not has_workers

    def close(self) -> None:
        self._client.close()
