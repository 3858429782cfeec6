"""Hand out the waiting cells of a tree: to this process, and once the search has proved long, to the budget's crew."""

import math
import time
from contextlib import ExitStack
from itertools import count

from chebball._budget import Budget
from chebball._convex.frame import FloatsFail
from chebball._corners.split.cells import Harvest, Scene, Work, attempt_seconds, grow
from chebball._corners.split.tree import Tree
from chebball._errors import InputError
from chebball._workers.base import ClusterLost, Workers

_WORK_SECONDS = 0.2
_SECONDS_BEFORE_HIRING = 0.5  # about what a worker takes to start
_WAIT_SECONDS = 0.1


class _Grow:
    def __call__(self, work: Work) -> Harvest | Work | None:
        return grow(work)

    def crashed(self, work: Work, message: str) -> Work:
        return work


class Dispatch(ExitStack):
    """If the crew is lost, the work that it had comes back, and this process goes on alone."""

    def __init__(self, tree: Tree, dimension: int, budget: Budget) -> None:
        super().__init__()
        self._tree, self._budget, self._numbers = tree, budget, count()
        self._workers: Workers[Work, Harvest | Work | None] | None = None
        self._may_hire, self._width = not budget.crew.is_alone, 1
        self.out: dict[int, Work] = {}
        self._attempts = 1
        self.spent = self._clock = attempt_seconds(4 * dimension, dimension + 1, 100)

    @property
    def price_per_attempt(self) -> float:
        return self.spent / self._attempts

    @property
    def seconds_per_attempt(self) -> float:
        """By the clock, with all who work."""
        return self._clock / self._attempts

    def harvest(self, scene: Scene) -> tuple[Harvest, Scene]:
        """The next work that ends, with the scene that it had. Some cell must be waiting or out."""
        started = time.monotonic()
        harvest, work = self._from_the_crew(scene) or self._here(scene)
        if harvest is None:
            raise FloatsFail
        self.spent += harvest.seconds
        self._attempts += harvest.attempts
        self._clock += time.monotonic() - started
        return harvest, work.scene

    def _work(self, scene: Scene, shares: int) -> Work:
        enough = math.ceil(1.5 * _WORK_SECONDS / self.price_per_attempt)
        cells = self._tree.take(min(enough, math.ceil(self._tree.waiting / shares)))
        return Work(scene, cells, _WORK_SECONDS, next(self._numbers))

    def _here(self, scene: Scene) -> tuple[Harvest | None, Work]:
        work = self._work(scene, 1)
        return grow(work, self._budget.check), work

    def _from_the_crew(self, scene: Scene) -> tuple[Harvest | None, Work] | None:
        try:
            if self._may_hire and self.spent > _SECONDS_BEFORE_HIRING:
                self._may_hire, self._workers = False, self.enter_context(self._budget.crew.hire(_Grow()))
                self._width = self._workers.start()
                return None  # they take a moment
            if self._workers is None:
                return None
            while self._tree.waiting and len(self.out) < self._width:
                work = self._work(scene, self._width - len(self.out))
                self.out[work.seed] = work
                self._workers.submit(work.seed, work)
            while not self._workers.has_news(_WAIT_SECONDS):
                self._budget.check()
            number, harvest = self._workers.take()
            if not isinstance(harvest, Work):
                return harvest, self.out.pop(number)
            reason = "several workers died on one subtree"
        except ClusterLost:
            reason = "the scheduler was lost"
        except (InputError, OSError) as error:
            reason = str(error)
        self._budget.crew.warn(f"{reason}; going on in one process")
        self._workers = None
        self.close()
        while self.out:
            self._tree.put(self.out.popitem()[1].cells, is_current=False)
        return None
