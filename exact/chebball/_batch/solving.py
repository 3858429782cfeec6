"""Solve every group of a log that an earlier run has not."""

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, groupby, islice
from pathlib import Path
from typing import Protocol

from chebball._batch.journal import InOrder, Journal
from chebball._batch.tally import Tally
from chebball._batch.tasks import AnswerTask, Outcome
from chebball._reading.formats.source import FENCE
from chebball._reading.logs.fixes import Group
from chebball._reading.logs.log import Log
from chebball._reading.logs.times import joined_time
from chebball._reading.problem import quoted
from chebball._reporting.files import write_whole
from chebball._reporting.log_rows import Record, RowFormat
from chebball._workers.base import Workers
from chebball._workers.crew import outcomes

_TOTALS_IN_A_ROW = 100
_TRICKLE = 8  # a pipe that never has more groups ready than this is served sooner than a worker could start


class Watcher(Protocol):
    """It sees each group in order, and then gets its row, whether that is new or kept."""

    def see(self, index: int, group: Group) -> None: ...

    def add(self, index: int, record: Record) -> None: ...


class LogRun:
    """`resume`, if there is a journal, and then `finish`. The counts stay true when an exception ends either."""

    def __init__(
        self,
        log: Log,
        task: AnswerTask,
        row_format: RowFormat,
        certificates: Path | None,
        watchers: Sequence[Watcher],
        on_pause: Callable[[], None],
    ) -> None:
        self._totals: deque[str] = deque(maxlen=_TOTALS_IN_A_ROW)
        self._task, self._format, self._certificates = task, row_format, certificates
        self._watchers, self._on_pause = watchers, on_pause
        self._groups = self._numbered(log)
        self.tally = Tally()
        self._ahead: dict[str, str] = {}
        self._waiting: dict[int, str] = {}
        self.kept = 0
        self.outdated = 0  # kept errors in groups that the first release could not read, and this one can
        self.no_fixes = 0  # kept rows for what the first release took for a group, and this one leaves out

    def _numbered(self, log: Log) -> Iterator[tuple[int, Group] | None]:
        index = 0
        for group in log.arrivals(self._totals.append):
            if group is None:
                self._on_pause()
                yield None
                continue
            for watcher in self._watchers:
                watcher.see(index, group)
            yield index, group
            index += 1

    def _count(self, index: int, record: Record) -> None:
        self.tally.add(index, record)
        for watcher in self._watchers:
            watcher.add(index, record)

    def resume(self, journal: Journal) -> None:
        """Pass over the groups that the journal has, each only if it is the very same question."""
        waiting = None
        for row in journal.kept_rows():
            waiting = waiting or next(filter(None, self._groups), None)
            is_total = row["group"] in self._totals and (waiting is None or row["group"] != waiting[1].name)
            if is_total or (waiting is None and re.fullmatch(FENCE, row["group"] or "")):
                self.no_fixes += 1
                continue
            if waiting is None:
                raise journal.refusal("it has more rows than the log has groups")
            (index, group), waiting = waiting, None
            if row["group"] and row["group"] != group.name == joined_time([row["group"]]):
                group = replace(group, name=row["group"])  # version 0.2 kept the midnight after a sheet's date
            if row["fingerprint"] != self._task.fingerprint(group):
                if row["fingerprint"] != self._task.fingerprint_of_cells(group):
                    raise journal.refusal(f"its row for {quoted(group.name)} came from other input or other options")
                self.outdated += 1
            if self._lacks_certificate(row):
                raise journal.refusal(f"the certificate {row['certificate']} is not in {self._certificates}")
            self._count(index, row)
            self.kept += 1
        self._groups = chain([waiting] if waiting else [], self._groups)
        self._ahead = journal.rows_ahead()

    def finish(
        self,
        workers: Workers[Group, Outcome],
        write: Callable[[str], None],
        advance: Callable[[], None],
        *,
        is_prompt: bool,
    ) -> None:
        """If it `is_prompt`, groups that trickle in are solved in this process."""
        rows = InOrder(write, self.kept, self._format.between)
        self._waiting = rows.waiting

        def add(index: int, record: Record, line: str) -> None:
            rows.add(index, line)
            self._count(index, record)
            advance()

        def unsolved() -> Iterator[tuple[int, Group] | None]:
            for entry in self._groups:
                line = self._ahead.pop(self._task.fingerprint(entry[1]), None) if self._ahead and entry else None
                if entry and line and not self._lacks_certificate(row := self._format.parse(line)):
                    add(entry[0], row, line)
                else:
                    yield entry

        for index, (record, certificate) in self._outcomes(workers, unsolved(), _TRICKLE if is_prompt else 0):
            if certificate is not None and self._certificates is not None:
                write_whole(self._certificates / record["certificate"], certificate, durable=False)
            add(index, record, self._format.line(record))

    def _outcomes(
        self, workers: Workers[Group, Outcome], entries: Iterator[tuple[int, Group] | None], here: int
    ) -> Iterator[tuple[int, Outcome]]:
        """All that comes before a pause is finished before the pause is waited out."""
        for _, stretch in groupby(entries, lambda entry: entry is None):
            groups = filter(None, stretch)
            for index, group in islice(groups, here):
                yield index, self._task(group)
            yield from outcomes(workers, groups)

    def lines_ahead(self) -> list[str]:
        """The rows that are finished, but wait for a group above them."""
        return [*self._waiting.values(), *self._ahead.values()]

    def _lacks_certificate(self, row: Record) -> bool:
        if self._certificates is None or row["certificate"] is None:
            return False
        return not (self._certificates / row["certificate"]).is_file()
