"""`solve` and `verify` on a log."""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

import click

from chebball._batch.journal import InOrder, Journal, side_files
from chebball._batch.solving import LogRun
from chebball._batch.tally import Tally, counts_text
from chebball._batch.tasks import SolveTask, VerifyTask, certificate_name
from chebball._cli import exits
from chebball._cli.parameters import claim_file
from chebball._cli.progress import progress_bar
from chebball._cli.terminal import say, warn
from chebball._errors import InputError
from chebball._reading.logs.log import Log
from chebball._reporting.files import is_special, require_writable, unwritable
from chebball._reporting.log_rows import RowFormat
from chebball._reporting.origin import origin_fields
from chebball._reporting.pictures import require_drawable, save_picture
from chebball._reporting.positions import position_fields
from chebball._reporting.text import Fields, aligned, counted, printable
from chebball._workers.base import ClusterLost
from chebball._workers.crew import open_workers, outcomes

# The first of these that any group has decides the exit status.
_VERDICT_STATUSES = {"rejected": exits.REFUTED, "malformed": exits.BAD_INPUT, "undecided": exits.LIMIT}


@dataclass(frozen=True)
class LogFiles:
    """`table` is None for standard output."""

    log: str
    table: Path | None
    as_json: bool
    resume: bool
    certificates: Path | None
    plot: Path | None

    @property
    def has_journal(self) -> bool:
        return self.table is not None and not is_special(self.table)


def solve_log(log: Log, files: LogFiles, task: SolveTask, jobs: int | None, scheduler: str | None) -> int:
    if files.resume and not files.has_journal:
        raise click.UsageError("--resume needs the --output file of the interrupted run")
    tally = Tally(keep_track=files.plot is not None)
    _claim_outputs(files, log)
    row_format = RowFormat(files.as_json, len(log.origin.center_columns), log.origin.on_globe, bool(task.wrong))
    run = LogRun(log, task, row_format, files.certificates, tally)
    journal = None
    if files.table is not None and files.has_journal:
        journal = Journal(files.table, row_format, resume=files.resume)
        run.resume(journal)
    remaining = log.group_count - run.kept
    stopped = None
    try:
        with (
            open_workers(task, remaining, jobs, scheduler, warn) as workers,
            _row_writer(files.table, journal, row_format, run) as write,
            _bar(remaining, rows_to_stdout=files.table is None) as advance,
        ):
            run.finish(workers, write, advance)
    except KeyboardInterrupt:
        stopped = "interrupted"
    except ClusterLost:
        stopped = "the scheduler was lost"

    resumed = f"{counted(run.kept, 'row')} kept" if run.kept else None
    if run.outdated:
        resumed = f"{resumed}, with {counted(run.outdated, 'error')} that a run from the start would answer"
    if run.no_fixes:
        resumed = (
            f"{resumed or 'no fix kept'}; also {counted(run.no_fixes, 'row')} for a total or a fence, which is no fix"
        )
    say(aligned([*tally.fields(), ("resumed", resumed), *_log_fields(log)]), sys.stderr)
    if stopped:
        advice = f"; their rows are in {journal.path}, and --resume goes on from there" if journal else ""
        warn(f"{stopped} after {tally.statuses.total():,} of {counted(log.group_count, 'group')}{advice}")
        return exits.LIMIT
    if files.plot is not None:
        from chebball._reporting.track_plots import draw_log

        save_picture(draw_log(log, [tally.track[index] for index in sorted(tally.track)]), files.plot)
    if tally.verdicts["failed"]:
        return exits.BUG
    if tally.statuses["error"]:
        return exits.BAD_INPUT
    return exits.LIMIT if tally.cut_short or tally.verdicts["undecided"] else exits.PROVED


def _log_fields(log: Log) -> Fields:
    skipped = counted(log.skipped, "missing range") if log.skipped else None
    uncovered = "the conversion from and to degrees" if log.origin.on_globe else None
    return [
        ("not covered", uncovered),
        ("skipped", skipped),
        *origin_fields(log.origin, counted(log.group_count, "group")),
    ]


def _claim_outputs(files: LogFiles, log: Log) -> None:
    """Find now whatever would stop an output from being written, or would let one overwrite the log."""
    context = click.get_current_context()
    if files.plot is not None:
        require_drawable(len(log.origin.center_columns))
    if files.certificates is not None:
        try:
            files.certificates.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unwritable(files.certificates, error) from None
        require_writable(files.certificates / certificate_name(""))
        others = [Path(path).resolve() for path in (files.log, log.origin.anchors, files.table) if path is not None]
        inside = {
            path.name for path in others if path.suffix == ".json" and path.parent == files.certificates.resolve()
        }
        for group in log.groups() if inside else ():
            if (name := certificate_name(group.name, group.namesakes)) in inside:
                raise InputError(f"{files.certificates / name}: a certificate would overwrite an input or the output")
    if files.table is not None:
        for path in (files.table, *(side_files(files.table) if files.has_journal else ())):
            claim_file(context, str(path), written=True)


@contextmanager
def _row_writer(
    table: Path | None, journal: Journal | None, row_format: RowFormat, run: LogRun
) -> Iterator[Callable[[str], None]]:
    if journal is not None:
        journal.open()
        complete = False
        try:
            yield journal.write
            complete = True
        finally:
            journal.close(complete=complete, ahead=run.lines_ahead())
        return
    with ExitStack() as stack:
        stream = sys.stdout.buffer if table is None else stack.enter_context(open(table, "wb"))

        def write(line: str) -> None:
            stream.write(line.encode())  # UTF-8 everywhere, so that a redirected table equals one from --output
            stream.flush()

        write(row_format.header)
        yield write


@contextmanager
def _bar(total: int, *, rows_to_stdout: bool) -> Iterator[Callable[[], None]]:
    # Rows that scroll by on the terminal are progress enough, and a bar would be drawn across them.
    with progress_bar(total, "groups", wanted=not (rows_to_stdout and sys.stdout.isatty())) as advance:
        yield advance


def verify_log(log: Log, task: VerifyTask, as_json: bool, jobs: int | None) -> int:
    if not task.folder.is_dir():
        raise InputError(f"{task.folder}: for a log, this must be the folder of the certificates")
    verdicts: Counter[str] = Counter()
    rows = InOrder(say)
    with (
        open_workers(task, log.group_count, jobs, None, warn) as workers,
        _bar(log.group_count, rows_to_stdout=True) as advance,
    ):
        for index, (record, _) in outcomes(workers, enumerate(log.groups())):
            verdicts[record["verdict"]] += 1
            text = f"{record['group']}: {record['verdict']}: {record['message']}"
            if record.get("latitude"):
                site = ", ".join(f"{name} {value}" for name, value in position_fields(record) if value)
                text += f" Converted back, which it does not cover: {site}, radius {record['radius']} m."
            rows.add(index, json.dumps(record) if as_json else printable(text))
            advance()
    summary = ("verdict", counts_text(verdicts, ("verified", *_VERDICT_STATUSES)))
    say(aligned([summary, *_log_fields(log)]), sys.stderr)
    return next((status for verdict, status in _VERDICT_STATUSES.items() if verdicts[verdict]), exits.PROVED)
