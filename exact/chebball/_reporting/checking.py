"""What the checker said about an answer, as reports show it."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal

from chebball._errors import CheckError
from chebball._questions.results import CenterResult, Certified, FarthestResult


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
        report = result.check()
    except CheckError as error:
        if error.verdict != "undecided":
            raise
        return Check("undecided", str(error))
    if type(result) is CenterResult:
        _require_agreement(result, report.as_json(), "radius_squared")
    elif type(result) is FarthestResult:
        _require_agreement(result, report.as_json(), "distance_squared")
    return Check("verified")


def _require_agreement(result: CenterResult | FarthestResult, proved: dict[str, Any], key: str) -> None:
    """The checker saw only the certificate, but it is the result that gets printed."""
    agrees = proved["status"] == result.status
    if agrees and result.bounds is not None:
        lower, upper = (Decimal(proved[key][end]) for end in ("lower", "upper"))
        agrees = all(lower <= bound <= upper for bound in result.bounds)
    if not agrees:
        raise CheckError(f"the certificate proves another answer: {proved['message']}")
