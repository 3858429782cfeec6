"""A split tree that is kept while its inner ball changes. It is held as the list of its leaves."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from chebball._corners.split.cells import MOST_DEPTH, Cell, Scene
from chebball._rules.base import Rule


class Tree:
    """Each leaf is closed for the present inner ball, or waits, or is out with some work."""

    def __init__(self) -> None:
        self.closed: list[Cell] = []
        self._waiting: list[tuple[float, int, Cell]] = []
        self._order = count()
        self.put([Cell()], is_current=True)

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    def put(self, cells: Sequence[Cell], *, is_current: bool) -> None:
        """Cells that may hide a far corner come first, since it would move the ball. Those with old proofs are last."""
        for cell in cells:
            if cell.proof is not None and is_current:
                self.closed.append(cell)
                continue
            if cell.proof is not None:
                cell = cell._replace(proof=None, excess=-np.inf)
            heapq.heappush(self._waiting, (-cell.excess, next(self._order), cell))

    def take(self, most: int) -> list[Cell]:
        return [heapq.heappop(self._waiting)[2] for _ in range(min(most, self.waiting))]

    def reopen(self) -> None:
        closed, self.closed = self.closed, []
        self.put(closed, is_current=False)

    def nodes(self, scene: Scene, cuts: Sequence[int]) -> Iterator[list[int] | Rule]:
        """The closed tree in preorder, for a place below the cuts with these numbers."""
        places = np.arange(scene.row_count + MOST_DEPTH + max(cuts, default=0) + 1, dtype=np.int32)
        places[scene.row_count :] += len(cuts)
        places[scene.row_count + MOST_DEPTH + np.array(cuts, dtype=np.intp)] = scene.row_count + np.arange(len(cuts))
        for cell in sorted(self.closed, key=lambda cell: cell.sides):
            # A leaf is the first below each plane that follows its last turn into a second subtree.
            for plane in cell.planes[cell.sides.rfind(1) + 1 :]:
                yield scene.short(plane).astype(np.int64).tolist()
            assert cell.proof is not None
            yield replace(
                cell.proof, first=places[np.asarray(cell.proof.first)], second=places[np.asarray(cell.proof.second)]
            )
