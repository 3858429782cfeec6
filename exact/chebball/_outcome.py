"""How a question ends: with a result, and with a way back to a shorter proof."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from chebball._budget import Limit

_Result = TypeVar("_Result", covariant=True)
_Next = TypeVar("_Next")


def _unchanged(result: _Next, limit: Limit) -> _Next:
    return result


@dataclass(frozen=True, eq=False, repr=False)
class Outcome(Generic[_Result]):
    """A check can outlast its search. If a limit cuts it short, `retreat` gives bounds that are quick to check.

    There is no retreat from a proof that is as short as any.
    """

    result: _Result
    retreat: Callable[[Limit], _Result] | None = None

    @staticmethod
    def of_all(outcomes: "Sequence[Outcome[_Next]]") -> "Outcome[list[_Next]]":
        """Several searches as one. In a retreat, each that has one takes it."""
        ways = [outcome.retreat or partial(_unchanged, outcome.result) for outcome in outcomes]
        results = [outcome.result for outcome in outcomes]
        if not any(outcome.retreat for outcome in outcomes):
            return Outcome(results)
        return Outcome(results, lambda limit: [way(limit) for way in ways])

    def then(self, finish: Callable[[_Result], _Next]) -> "Outcome[_Next]":
        """Finish the result, and any retreat in the same way. Without the memory to finish it, retreat at once."""
        retreat = self.retreat
        if retreat is None:
            return Outcome(finish(self.result))
        try:
            return Outcome(finish(self.result), lambda limit: finish(retreat(limit)))
        except MemoryError:
            pass  # the handler holds on to what was being built
        return Outcome(finish(retreat("memory")))
