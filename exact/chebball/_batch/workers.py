"""Run a task on many groups, here or elsewhere, holding few of them at a time."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import Protocol

from chebball._batch.tasks import Outcome, Task
from chebball._cores import usable_cores
from chebball._reading.logs.fixes import Group

# Rows wait in memory for a slow group above them. This bounds how many.
_FARTHEST_AHEAD = 10_000


class Workers(Protocol):
    capacity: int

    def submit(self, index: int, group: Group) -> None: ...

    def take(self) -> tuple[int, Outcome]:
        """Wait for any submitted group."""

    def close(self) -> None:
        """Give up all that is still running."""


class _ThisProcess:
    capacity = 1

    def __init__(self, task: Task) -> None:
        self._task = task

    def submit(self, index: int, group: Group) -> None:
        self._index, self._group = index, group

    def take(self) -> tuple[int, Outcome]:
        return self._index, self._task(self._group)

    def close(self) -> None:
        pass


def open_workers(
    task: Task, group_count: int, jobs: int | None, scheduler: str | None, warn: Callable[[str], None]
) -> "closing[Workers]":
    if scheduler is not None:
        from chebball._batch.cluster import Cluster

        return closing(Cluster(task, scheduler, jobs, warn))
    count = min(group_count, jobs or usable_cores())
    if count <= 1:
        return closing(_ThisProcess(task))
    from chebball._batch.processes import Processes

    return closing(Processes(task, count))


def outcomes(workers: Workers, groups: Iterable[tuple[int, Group]]) -> Iterator[tuple[int, Outcome]]:
    """The outcome of each numbered group, as it finishes."""
    running: dict[int, None] = {}  # a set that remembers its oldest member

    def take() -> tuple[int, Outcome]:
        index, outcome = workers.take()
        del running[index]
        return index, outcome

    for index, group in groups:
        while running and (len(running) >= workers.capacity or index - next(iter(running)) > _FARTHEST_AHEAD):
            yield take()
        workers.submit(index, group)
        running[index] = None
    while running:
        yield take()
