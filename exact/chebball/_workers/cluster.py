"""Workers on a Dask cluster. They need chebball, but no access to the input or to the output."""

import ctypes
import logging
import queue
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any, Generic

from chebball._errors import InputError
from chebball._workers.base import ClusterLost, Item, Result, Task

_CONNECT_SECONDS = 10
_SUBMITTED_AT_ONCE = 1_000
_ITEMS_PER_WORKER = 2  # one is on its way while the other is worked on
_QUIET_SECONDS = 2.0
_WATCH_SECONDS = 0.2

# The precision of FLINT's intervals is global to a process, so the threads of one worker must take turns.
_ONE_AT_A_TIME = threading.Lock()


class _Abandoned(BaseException):
    """Nobody waits for this item any more. Like KeyboardInterrupt, it passes the handlers of ordinary errors."""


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


def _item(task: Task[Item, Result], item: Item) -> Result:
    import distributed

    dask: Any = distributed
    worker = dask.get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    try:
        with _ONE_AT_A_TIME, _ended_when(lambda: state.state == "cancelled"):
            return task(item)
    except _Abandoned:
        raise dask.Reschedule from None  # which does nothing, unless the item is wanted again after all


class Cluster(Generic[Item, Result]):
    def __init__(self, task: Task[Item, Result], address: str, jobs: int | None, warn: Callable[[str], None]) -> None:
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
        self._ended: list[Any] = []  # the one that `has_news` has seen
        self._last_news, self._has_warned = time.monotonic(), False
        self._items: dict[Any, tuple[int, Item]] = {}  # Dask cancels a future that nothing refers to

    def start(self) -> int:
        return min(self.capacity, _ITEMS_PER_WORKER * max(1, self._worker_count()))

    def submit(self, index: int, item: Item) -> None:
        try:
            future = self._client.submit(_item, self._task, item, pure=False, priority=-index)
        except Exception as error:
            if self._client.status == "running":
                raise
            raise ClusterLost from error
        self._items[future] = index, item
        future.add_done_callback(self._finished.put)

    def take(self) -> tuple[int, Result]:
        # The scheduler gives the items of a worker that has died to the others, and gives up after a few deaths.
        while not self.has_news(_QUIET_SECONDS):
            pass
        future = self._ended.pop()
        index, item = self._items.pop(future)
        try:
            return index, future.result()
        except self._dask.KilledWorker:
            return index, self._task.crashed(item, "several workers died on this group")
        except (CancelledError, OSError) as error:
            raise ClusterLost from error
        except ImportError as error:
            raise InputError(f"the cluster needs the same version of chebball: {error}") from None

    def has_news(self, seconds: float) -> bool:
        if not self._ended:
            with suppress(queue.Empty):
                self._ended.append(self._finished.get(timeout=seconds))
        if self._ended:
            self._last_news, self._has_warned = time.monotonic(), False
        elif time.monotonic() >= self._last_news + _QUIET_SECONDS:
            has_workers = self._worker_count() > 0
            if not has_workers and not self._has_warned:
                self._warn(f"waiting for a worker: the scheduler at {self._address} has none")
            self._last_news, self._has_warned = time.monotonic(), not has_workers
        return bool(self._ended)

    def _worker_count(self) -> int:
        if self._client.status != "running":
            raise ClusterLost
        try:
            return len(self._client.nthreads())
        except OSError as error:
            raise ClusterLost from error

    def close(self) -> None:
        self._client.close()
