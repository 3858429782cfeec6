"""How a check ends."""

from typing import NamedTuple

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
    """What a claim proved: in words, and as keys of the JSON report."""

    words: str
    values: dict[str, object]


class Report:
    """The outcome of a check. It is true only when the verdict is `verified`."""

    def __init__(self, verdict: str, claim: str | None, condition: str | None, finding: Finding) -> None:
        self.verdict, self.claim, self.condition = verdict, claim, condition
        self.message, self._values = finding
        self.exit_status = EXIT_STATUSES[verdict]

    def as_json(self) -> dict[str, object]:
        head = {"verdict": self.verdict, "claim": self.claim, "condition": self.condition, "message": self.message}
        return head | dict.fromkeys(("status", "radius_squared", "distance_squared", "encloses")) | self._values

    def __bool__(self) -> bool:
        return self.verdict == "verified"

    def __repr__(self) -> str:
        return f"{self.verdict}{f' ({self.condition})' if self.condition else ''}: {self.message}"
