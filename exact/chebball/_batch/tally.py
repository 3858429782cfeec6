"""What a run of a log has found so far."""

from collections import Counter
from decimal import Decimal

from chebball._reporting.conflicts import ONLY_A_FLOOR
from chebball._reporting.log_rows import Record
from chebball._reporting.text import Fields

_STATUSES = ("optimal", "point", "empty", "bounded", "error")
_VERDICTS = ("verified", "undecided", "failed", "skipped")


def counts_text(counts: Counter[str], order: tuple[str, ...]) -> str | None:
    return ", ".join(f"{counts[name]:,} {name}" for name in order if counts[name]) or None


class Tally:
    def __init__(self) -> None:
        self.statuses: Counter[str] = Counter()
        self.verdicts: Counter[str] = Counter()
        self.cut_short = 0  # bounded by a limit, and not by the gap that was asked for
        self.blames_ranges = False
        self._first_error: tuple[int, str] | None = None
        self._widest_margin: tuple[Decimal, str] | None = None

    def add(self, index: int, record: Record) -> None:
        self.statuses[record["status"]] += 1
        self.verdicts[record["check"]] += 1
        self.cut_short += record["status"] == "bounded" and record["limit"] != "gap"
        if record["status"] == "error" and (self._first_error is None or index < self._first_error[0]):
            self._first_error = index, record["message"]
        if text := record["least_margin"]:
            margin = Decimal(text), text
            self._widest_margin = max(margin, self._widest_margin or margin)
        self.blames_ranges |= record["status"] == "empty" or bool(record.get("wrong_balls"))

    def fields(self) -> Fields:
        margin, error = self._widest_margin, self._first_error
        return [
            ("status", counts_text(self.statuses, _STATUSES)),
            ("check", counts_text(self.verdicts, _VERDICTS)),
            ("least margin", margin and f"none of these is empty with --margin {margin[1]}"),
            ("", margin and f"{ONLY_A_FLOOR}; no certificate covers it"),
            ("first error", error and error[1]),
        ]
