"""What all kinds of workers share."""

from typing import Protocol, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
_Given = TypeVar("_Given", contravariant=True)
_Made = TypeVar("_Made", covariant=True)


class ClusterLost(Exception):
    """The scheduler went away. What is finished is kept."""


class Task(Protocol[_Given, _Made]):
    """It is pickled, as are its items and results."""

    def __call__(self, item: _Given, /) -> _Made: ...

    def crashed(self, item: _Given, message: str, /) -> _Made:
        """The result for an item on which the program failed."""


class Workers(Protocol[_Given, _Made]):
    capacity: int
    """How many items may be out at once."""

    def start(self) -> int:
        """Get every worker ready, and say how many items keep them all busy. Without it, they start when needed."""

    def submit(self, index: int, item: _Given, /) -> None: ...

    def has_news(self, seconds: float, /) -> bool:
        """Wait at most so long for any submitted item to end."""

    def take(self) -> tuple[int, _Made]:
        """Wait for any submitted item."""

    def close(self) -> None:
        """Give up all that is still running."""
