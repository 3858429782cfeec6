"""Who is to do the work, and how to keep them busy while holding few items at a time."""

import numbers
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Generic

from chebball._cores import usable_cores
from chebball._errors import InputError
from chebball._workers.base import Item, Result, Task, Workers

# Results wait in memory for a slow item before them. This bounds how many.
_FARTHEST_AHEAD = 10_000


class _ThisProcess(Generic[Item, Result]):
    capacity = 1

    def __init__(self, task: Task[Item, Result]) -> None:
        self._task = task

    def start(self) -> int:
        return 1

    def submit(self, index: int, item: Item) -> None:
        self._index, self._item = index, item

    def has_news(self, seconds: float) -> bool:
        return True

    def take(self) -> tuple[int, Result]:
        return self._index, self._task(self._item)

    def close(self) -> None:
        pass


def open_workers(
    task: Task[Item, Result], most: int, jobs: int | None, scheduler: str | None, warn: Callable[[str], None]
) -> "closing[Workers[Item, Result]]":
    """For at most so many items. Without a number of `jobs`, every core is used."""
    if scheduler is not None:
        from chebball._workers.cluster import Cluster

        return closing(Cluster(task, scheduler, jobs, warn))
    count = min(most, jobs or usable_cores())
    if count <= 1:
        return closing(_ThisProcess(task))
    from chebball._workers.processes import Processes

    return closing(Processes(task, count))


@dataclass(frozen=True)
class Crew:
    """The workers that a long search may call on. Without a number of `jobs`, they are all that there are."""

    jobs: int | None = 1
    scheduler: str | None = None
    warn: Callable[[str], None] = lambda message: None

    @classmethod
    def read(cls, jobs: object) -> "Crew":
        if isinstance(jobs, bool) or not isinstance(jobs, numbers.Integral) or int(jobs) < 1:
            raise InputError(f"the number of jobs must be a whole number, 1 or more, not {jobs!a}")
        return cls(int(jobs))

    @property
    def is_alone(self) -> bool:
        return self.scheduler is None and (self.jobs or usable_cores()) == 1

    def hire(self, task: Task[Item, Result]) -> "closing[Workers[Item, Result]]":
        return open_workers(task, _FARTHEST_AHEAD, self.jobs, self.scheduler, self.warn)


ALONE = Crew()


def outcomes(workers: Workers[Item, Result], items: Iterable[tuple[int, Item]]) -> Iterator[tuple[int, Result]]:
    """The outcome of each numbered item, as it finishes."""
    running: dict[int, None] = {}  # a set that remembers its oldest member

    def take() -> tuple[int, Result]:
        index, outcome = workers.take()
        del running[index]
        return index, outcome

    for index, item in items:
        while running and (len(running) >= workers.capacity or index - next(iter(running)) > _FARTHEST_AHEAD):
            yield take()
        workers.submit(index, item)
        running[index] = None
    while running:
        yield take()
