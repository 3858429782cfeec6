"""What the checker said about an answer, as reports show it."""

from dataclasses import dataclass
from typing import Literal

from chebball._errors import CheckError
from chebball._questions.results import Certified


@dataclass(frozen=True)
class Check:
    verdict: Literal["verified", "undecided", "skipped"]
    reason: str | None = None

    def __str__(self) -> str:
        if self.verdict == "verified":
            return "verified by chebcheck"
        return f"{self.verdict}: {self.reason}" if self.reason else self.verdict


SKIPPED = Check("skipped")


def check_answer(result: Certified) -> Check:
    """Run the checker. An answer that it refuses is a bug, and raises CheckError so that nobody prints it."""
    try:
        result.check()
    except CheckError as error:
        if error.verdict != "undecided":
            raise
        return Check("undecided", str(error))
    return Check("verified")
