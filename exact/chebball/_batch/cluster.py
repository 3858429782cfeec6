"""Workers on a Dask cluster. They need chebball, but no access to the log or to the output."""

import logging
import threading
from concurrent.futures import CancelledError
from typing import Any

from chebball._batch.tasks import Outcome, Task
from chebball._errors import InputError
from chebball._reading.logs import Group

_CONNECT_SECONDS = 10
_SUBMITTED_AT_ONCE = 1_000

# The precision of FLINT's intervals is global to a process, so the threads of one worker must take turns.
_ONE_AT_A_TIME = threading.Lock()


class ClusterLost(Exception):
    """The scheduler went away. What is finished is kept."""


def _group(task: Task, group: Group) -> Outcome:
    with _ONE_AT_A_TIME:
        return task(group)


class Cluster:
    def __init__(self, task: Task, address: str, jobs: int | None) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask: pip install 'chebball[cluster]'") from None
        self._dask: Any = distributed
        for name in ("distributed", "distributed.client"):
            logging.getLogger(name).setLevel(logging.CRITICAL)  # their tracebacks would bury our one line
        try:
            self._client = self._dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self.capacity = jobs or _SUBMITTED_AT_ONCE
        self._task = task
        self._finished = self._dask.as_completed(loop=self._client.loop)
        self._groups: dict[str, tuple[int, Group]] = {}

    def submit(self, index: int, group: Group) -> None:
        try:
            future = self._client.submit(_group, self._task, group, pure=False, priority=-index)
        except Exception as error:
            if self._client.status == "running":
                raise
            raise ClusterLost from error
        self._groups[future.key] = index, group
        self._finished.add(future)

    def take(self) -> tuple[int, Outcome]:
        # The scheduler gives the groups of a worker that has died to the others, and gives up after a few deaths.
        future = next(self._finished)
        index, group = self._groups.pop(future.key)
        try:
            return index, future.result()
        except self._dask.KilledWorker:
            return index, self._task.crashed(group, "several workers died on this group")
        except (CancelledError, OSError) as error:
            raise ClusterLost from error
        except ImportError as error:
            raise InputError(f"the cluster needs the same version of chebball: {error}") from None

    def close(self) -> None:
        self._client.close()
