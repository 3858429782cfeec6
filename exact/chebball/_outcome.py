"""How a question ends: with a result, and with a way back to a shorter proof."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from chebball._budget import Limit

_Result = TypeVar("_Result", covariant=True)
_Next = TypeVar("_Next")


@dataclass(frozen=True)
class Outcome(Generic[_Result]):
    """A check can outlast its search. If a limit cuts it short, `retreat` gives bounds that are quick to check.

    There is no retreat from a proof that is as short as any.
    """

    result: _Result
    retreat: Callable[[Limit], _Result] | None = None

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
