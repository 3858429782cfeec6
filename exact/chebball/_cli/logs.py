"""`solve`, `extent` and `verify` on a log."""

import json
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import click

from chebball._batch.journal import InOrder, Journal, side_files
from chebball._batch.solving import LogRun, Watcher
from chebball._batch.tally import counts_text
from chebball._batch.tasks import AnswerTask, Settings, VerifyTask, certificate_name
from chebball._cli import exits
from chebball._cli.options import LogOptions
from chebball._cli.output import Output
from chebball._cli.parameters import claim_file, claimed_files
from chebball._cli.progress import progress_bar
from chebball._cli.running import Run
from chebball._cli.terminal import say, warn
from chebball._errors import InputError
from chebball._reading.logs.log import Log
from chebball._reading.logs.truth import Truth
from chebball._reporting.files import require_writable, unwritable
from chebball._reporting.log_rows import Form, RowFormat
from chebball._reporting.origin import origin_fields
from chebball._reporting.pictures import require_drawable, save_picture
from chebball._reporting.positions import position_fields
from chebball._reporting.survey import Survey
from chebball._reporting.text import Fields, aligned, counted, printable
from chebball._reporting.tracks import Tracker
from chebball._workers.base import ClusterLost
from chebball._workers.crew import open_workers, outcomes

# The first of these that any group has decides the exit status.
_VERDICT_STATUSES = {"rejected": exits.REFUTED, "malformed": exits.BAD_INPUT, "undecided": exits.LIMIT}
_SKIPPED = {"missing": "missing range", "negative": "negative range", "unknown": "unknown anchor's range"}
_ENOUGH_FOR_NOTES = 10  # fixes of a pipe, after which the doubts about them are told


def settings_for(output: Output, run: Run, files: LogOptions) -> Settings:
    if output.certificate is not None:
        raise click.UsageError("a log has one certificate for each group: use --certificates DIR")
    keep_certificate = files.certificates is not None
    return Settings(output.digits, run.time_limit, run.memory_limit, not output.no_check, keep_certificate)


def answer_log(
    log: Log, task: AnswerTask, files: LogOptions, as_json: bool, plot: Path | None = None, truth: Truth | None = None
) -> int:
    if files.resume and not files.has_journal:
        raise click.UsageError("--resume needs the --output file of the interrupted run")
    origin = log.layout.origin
    form: Form = "json" if as_json else "csv"
    if files.table is not None and files.table.suffix.lower() == ".geojson":
        if origin.on_globe:
            form = "geojson"
        else:
            warn(f"{files.table}: GeoJSON is for latitudes and longitudes, so this log gets its usual rows")
    if plot is not None:
        require_drawable(len(origin.center_columns))
    _claim_outputs(files, log)
    row_format = RowFormat(form, task.columns(origin), bool(origin.walls))
    survey = None if truth is None else Survey(truth)
    tracker = None if plot is None else Tracker(log, truth)
    watchers: list[Watcher] = [watcher for watcher in (survey, tracker) if watcher is not None]
    run = LogRun(log, task, row_format, files.certificates, watchers, _early_notes(log))
    journal = None
    if files.table is not None and files.has_journal:
        journal = Journal(files.table, row_format, resume=files.resume)
        run.resume(journal)
        if log.is_live and journal.path != files.table:
            warn(f"the rows go to {journal.path}, which replaces {files.table} when the input ends")
    remaining = None if log.is_live else log.group_count - run.kept
    stopped, tally = None, run.tally
    try:
        with (
            open_workers(
                task, sys.maxsize if remaining is None else remaining, files.jobs, files.scheduler, warn
            ) as workers,
            _row_writer(files.table, journal, row_format, run) as write,
            _bar(remaining, rows_to_stdout=files.table is None) as advance,
        ):
            run.finish(workers, write, advance, is_prompt=log.is_live and files.scheduler is None)
    except KeyboardInterrupt:
        stopped = "interrupted"
    except ClusterLost:
        stopped = "the scheduler was lost"

    fields = [*tally.fields(), *(survey.fields() if survey else ()), ("resumed", _resumed(run)), *_log_fields(log)]
    say(aligned([*fields, ("note", log.conflict_caveat if tally.blames_ranges else None)]), sys.stderr)
    if stopped:
        advice = f"; their rows are in {journal.path}, and --resume goes on from there" if journal else ""
        warn(f"{stopped} after {tally.statuses.total():,} of {counted(log.group_count, 'group')}{advice}")
    if tracker is not None and plot is not None and (log.is_live or not stopped):  # Ctrl-C is how a pipe ends
        from chebball._reporting.track_plots import draw_track

        save_picture(draw_track(tracker.track()), plot)
    if stopped:
        return exits.LIMIT
    if tally.verdicts["failed"]:
        return exits.BUG
    if tally.statuses["error"]:
        return exits.BAD_INPUT
    return exits.LIMIT if tally.cut_short or tally.verdicts["undecided"] else exits.PROVED


def _early_notes(log: Log) -> Callable[[], None]:
    """The summary of a pipe may be hours away, so its notes are told once the first few fixes have come."""
    is_told = False

    def tell() -> None:
        nonlocal is_told
        if not is_told and log.group_count >= _ENOUGH_FOR_NOTES:
            is_told = True
            for note in log.origin.notes:
                warn(f"note: {note}")

    return tell


def _resumed(run: LogRun) -> str | None:
    text = f"{counted(run.kept, 'row')} kept" if run.kept else None
    if run.outdated:
        text = f"{text}, with {counted(run.outdated, 'error')} that a run from the start would answer"
    if run.no_fixes:
        text = f"{text or 'no fix kept'}; also {counted(run.no_fixes, 'row')} for a total or a fence, which is no fix"
    return text


def _log_fields(log: Log) -> Fields:
    origin = log.origin
    skipped = ", ".join(counted(log.skipped[kind], noun) for kind, noun in _SKIPPED.items() if log.skipped[kind])
    return [
        ("not covered", "the conversion from and to degrees" if origin.on_globe else None),
        ("skipped", skipped or None),
        *origin_fields(origin, counted(log.group_count, "group")),
    ]


def _claim_outputs(files: LogOptions, log: Log) -> None:
    """Find now whatever would stop an output from being written, or would let one overwrite the log."""
    context = click.get_current_context()
    if files.certificates is not None:
        try:
            files.certificates.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise unwritable(files.certificates, error) from None
        require_writable(files.certificates / certificate_name(""))
        others = [Path(path).resolve() for path in (*claimed_files(context), files.table) if path is not None]
        inside = {
            path.name for path in others if path.suffix == ".json" and path.parent == files.certificates.resolve()
        }
        # The names that a pipe will bring are not known.
        names = inside if log.is_live else (certificate_name(each.name, each.namesakes) for each in log.groups())
        for name in inside.intersection(names) if inside else ():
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
        try:
            yield write
        finally:
            if row_format.footer:
                write(row_format.footer)


@contextmanager
def _bar(total: int | None, *, rows_to_stdout: bool) -> Iterator[Callable[[], None]]:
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
