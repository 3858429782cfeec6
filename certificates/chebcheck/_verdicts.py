"""How a check ends."""

from typing import Any, NamedTuple

EXIT_STATUSES = {"verified": 0, "rejected": 1, "malformed": 2, "undecided": 3}


class Refusal(Exception):
    """The check stops short of `verified`."""

    def __init__(self, verdict: str, condition: str | None, message: str) -> None:
        super().__init__(message)
        self.verdict, self.condition = verdict, condition


def require(holds: bool, condition: str, message: str) -> None:
    if not holds:
        raise Refusal("malformed" if condition.startswith("S") else "rejected", condition, message)


class Finding(NamedTuple):
    """What a claim proved: in words, and as values to say back. A value that costs time is given as a function."""

    words: str
    values: dict[str, Any]
