"""How a check ends."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple, Protocol

EXIT_STATUSES = {"verified": 0, "rejected": 1, "malformed": 2, "undecided": 3}

Limit = Literal["time", "work", "memory", "size"]


class Refusal(Exception):
    """The check stops short of `verified`. It has a limit exactly when the verdict is `undecided`."""

    def __init__(self, verdict: str, condition: str | None, message: str, limit: Limit | None = None) -> None:
        super().__init__(message)
        self.verdict, self.condition, self.limit = verdict, condition, limit


def require(holds: bool, condition: str, message: str) -> None:
    if not holds:
        raise Refusal("malformed" if condition.startswith("S") else "rejected", condition, message)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Say in which piece of a proof a refusal came about."""
    try:
        yield
    except Refusal as refusal:
        raise Refusal(refusal.verdict, refusal.condition, f"{place}: {refusal}", refusal.limit) from None


class Finding(NamedTuple):
    """What a claim proved: in words, and as values to say back. A value that costs time is given as a function."""

    words: str
    values: dict[str, object]


class Claim(Protocol):
    def prove(self, digits: int) -> Finding: ...
