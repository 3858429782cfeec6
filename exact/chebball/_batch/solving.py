"""Solve every group of a log that an earlier run has not."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from chebball._batch.journal import InOrder, Journal
from chebball._batch.tally import Tally
from chebball._batch.tasks import Outcome, SolveTask
from chebball._reading.formats.source import FENCE
from chebball._reading.logs.fixes import Group
from chebball._reading.logs.log import Log
from chebball._reading.problem import quoted
from chebball._reporting.files import write_whole
from chebball._reporting.log_rows import RowFormat
from chebball._workers.base import Workers
from chebball._workers.crew import outcomes

_TOTALS_IN_A_ROW = 100


class LogRun:
    """`resume`, if there is a journal, and then `finish`. The counts stay true when an exception ends either."""

    def __init__(
        self, log: Log, task: SolveTask, row_format: RowFormat, certificates: Path | None, tally: Tally
    ) -> None:
        self._totals: deque[str] = deque(maxlen=_TOTALS_IN_A_ROW)
        self._groups: Iterator[tuple[int, Group]] = enumerate(log.groups(self._totals.append))
        self._task, self._format, self._certificates, self._tally = task, row_format, certificates, tally
        self._ahead: dict[str, str] = {}
        self._waiting: dict[int, str] = {}
        self.kept = 0
        self.outdated = 0  # kept errors in groups that the first release could not read, and this one can
        self.no_fixes = 0  # kept rows for what the first release took for a group, and this one leaves out

    def resume(self, journal: Journal) -> None:
        """Pass over the groups that the journal has, each only if it is the very same question."""
        waiting = None
        for row in journal.kept_rows():
            waiting = waiting or next(self._groups, None)
            is_total = row["group"] in self._totals and (waiting is None or row["group"] != waiting[1].name)
            if is_total or (waiting is None and re.fullmatch(FENCE, row["group"] or "")):
                self.no_fixes += 1
                continue
            if waiting is None:
                raise journal.refusal("it has more rows than the log has groups")
            (index, group), waiting = waiting, None
            if row["fingerprint"] != self._task.fingerprint(group):
                if row["fingerprint"] != self._task.fingerprint_of_cells(group):
                    raise journal.refusal(f"its row for {quoted(group.name)} came from other input or other options")
                self.outdated += 1
            if self._lacks_certificate(row):
                raise journal.refusal(f"the certificate {row['certificate']} is not in {self._certificates}")
            self._tally.add(index, row)
            self.kept += 1
        self._groups = chain([waiting] if waiting else [], self._groups)
        self._ahead = journal.rows_ahead()

    def finish(
        self, workers: Workers[Group, Outcome], write: Callable[[str], None], advance: Callable[[], None]
    ) -> None:
        rows = InOrder(write, self.kept)
        self._waiting = rows.waiting

        def add(index: int, record: dict[str, Any], line: str) -> None:
            rows.add(index, line)
            self._tally.add(index, record)
            advance()

        def unsolved() -> Iterator[tuple[int, Group]]:
            for index, group in self._groups:
                line = self._ahead.pop(self._task.fingerprint(group), None) if self._ahead else None
                if line and not self._lacks_certificate(row := self._format.parse(line)):
                    add(index, row, line)
                else:
                    yield index, group

        for index, (record, certificate) in outcomes(workers, unsolved()):
            if certificate is not None and self._certificates is not None:
                write_whole(self._certificates / record["certificate"], certificate, durable=False)
            add(index, record, self._format.line(record))

    def lines_ahead(self) -> list[str]:
        """The rows that are finished, but wait for a group above them."""
        return [*self._waiting.values(), *self._ahead.values()]

    def _lacks_certificate(self, row: dict[str, Any]) -> bool:
        if self._certificates is None or row["certificate"] is None:
            return False
        return not (self._certificates / row["certificate"]).is_file()
