import os
import signal

import psutil
import pytest

from chebball._batch.tasks import SolveTask
from chebball._cli import logs
from chebball._workers import crew as workers
from tests.support.commands import chebball, start_chebball, wait_until
from tests.support.problem_files import write_log


class Sweep:
    """A log of six groups, its output, and the groups that have been solved."""

    def __init__(self, folder, monkeypatch):
        self.log, self.output = write_log(folder / "log.csv", 6), folder / "out.csv"
        self.solved, self.interrupt_at = [], None
        honest = SolveTask.__call__

        def watched(task, group):
            if group.name == self.interrupt_at:
                self.interrupt_at = None
                signal.raise_signal(signal.SIGINT)
            self.solved.append(group.name)
            return honest(task, group)

        monkeypatch.setattr(SolveTask, "__call__", watched)

    def run(self, *options, interrupt_at=None):
        self.solved, self.interrupt_at = [], interrupt_at
        return chebball("solve", self.log, "--by", "fix", "--jobs", 1, "--output", self.output, *options)

    def whole(self, *options):
        return chebball("solve", self.log, "--by", "fix", "--jobs", 1, *options).out

    @property
    def files(self):
        return sorted(path.name for path in self.log.parent.iterdir())


@pytest.fixture
def sweep(tmp_path, monkeypatch):
    return Sweep(tmp_path, monkeypatch)


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_an_interrupted_run_keeps_its_rows_and_resumes(sweep, options):
    whole = sweep.whole(*options)
    done = sweep.run(*options, interrupt_at="4")
    assert done.status == 3
    assert "after 3 of 6 groups" in done.err
    assert sweep.output.read_text().splitlines() == whole.splitlines()[:-3]
    assert (sweep.run(*options, "--resume").status, sweep.solved) == (0, ["4", "5", "6"])
    assert sweep.output.read_text() == whole


@pytest.mark.parametrize("options", [[], ["--json"]])
@pytest.mark.parametrize("length", [0, 5, 700, -1])
def test_a_file_that_was_cut_off_resumes(sweep, options, length):
    whole = sweep.whole(*options)
    sweep.output.write_text(whole[:length])
    assert sweep.run(*options, "--resume").status == 0
    assert sweep.output.read_text() == whole


def test_an_older_table_is_replaced_only_by_a_complete_one(sweep):
    sweep.output.write_text("last week's results\n")
    assert "out.csv.partial" in sweep.run(interrupt_at="3").err
    assert sweep.run("--resume", interrupt_at="5").status == 3
    assert sweep.output.read_text() == "last week's results\n"
    assert (sweep.run("--resume").status, sweep.solved) == (0, ["5", "6"])
    assert (sweep.output.read_text(), sweep.files) == (sweep.whole(), ["log.csv", "out.csv"])


def test_a_log_that_cannot_be_read_touches_no_output(sweep):
    sweep.output.write_text("last week's results\n")
    assert sweep.run("--radius-column", "absent").status == 2
    assert (sweep.output.read_text(), sweep.files) == ("last week's results\n", ["log.csv", "out.csv"])


def test_a_log_that_has_grown_resumes(sweep):
    sweep.run()
    write_log(sweep.log, 8)
    assert (sweep.run("--resume").status, sweep.solved) == (0, ["7", "8"])
    assert sweep.output.read_text() == sweep.whole()


@pytest.mark.parametrize(
    "options", [["--margin", 1], ["--digits", 5], ["--method", "walk"], ["--no-check"], ["--json"], ["--time-limit", 9]]
)
def test_other_options_are_not_mixed_in(sweep, options):
    sweep.run(interrupt_at="4")
    before = sweep.output.read_text()
    done = sweep.run("--resume", *options)
    assert (done.status, sweep.output.read_text(), sweep.solved) == (2, before, [])
    assert "cannot resume" in done.err


@pytest.mark.parametrize(
    ("file", "change"),
    [
        ("log", lambda text: text.replace("\n3,", "1\n3,", 1)),
        ("log", lambda text: text[: text.index("\n3,")]),
        ("output", lambda text: text.replace("\n2,optimal,", "\n2,")),
        ("output", lambda text: "a shopping list"),
    ],
    ids=["a range edited", "a shorter log", "a damaged row", "another file"],
)
def test_other_input_is_not_mixed_in(sweep, file, change):
    sweep.run(interrupt_at="4")
    path = getattr(sweep, file)
    path.write_text(change(path.read_text()))
    before = sweep.output.read_text()
    done = sweep.run("--resume")
    assert (done.status, sweep.output.read_text()) == (2, before)
    assert "cannot resume" in done.err


def test_resuming_needs_the_certificates_that_it_keeps(sweep, tmp_path):
    sweep.run("--certificates", tmp_path / "a", interrupt_at="4")
    assert "1.json is not in" in sweep.run("--resume", "--certificates", tmp_path / "b").err
    assert sweep.run("--resume", "--certificates", tmp_path / "a").status == 0
    assert len(list((tmp_path / "a").iterdir())) == 6


def test_a_kept_error_still_counts(sweep):
    sweep.log.write_text(sweep.log.read_text().replace("\n2,", "\n2,x", 1))
    sweep.run(interrupt_at="4")
    assert (sweep.run("--resume").status, sweep.solved) == (2, ["4", "5", "6"])


def test_rows_that_finished_ahead_of_a_slow_group_are_kept(sweep, monkeypatch):
    class SlowSecond:
        capacity = 2

        def __init__(self, task):
            self.task, self.groups = task, {}

        def submit(self, index, group):
            self.groups[index] = group

        def take(self):
            index = min(self.groups, key=lambda index: (index == 1, index))
            return index, self.task(self.groups.pop(index))

        def close(self):
            pass

    with monkeypatch.context() as patch:
        patch.setattr(logs, "open_workers", lambda task, *_: workers.closing(SlowSecond(task)))
        sweep.run(interrupt_at="5")
    assert sweep.solved == ["1", "3", "4"]
    assert (sweep.run("--resume").status, sweep.solved) == (0, ["2", "5", "6"])
    assert (sweep.output.read_text(), sweep.files) == (sweep.whole(), ["log.csv", "out.csv"])


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_real_processes_survive_ctrl_c_a_kill_and_the_death_of_a_worker(tmp_path):
    log, output = write_log(tmp_path / "log.csv", 400), tmp_path / "out.csv"
    arguments = ["solve", log, "--by", "fix", "--no-check"]

    def disturbed(rows, disturb):
        with start_chebball(*arguments, "--jobs", 2, "--output", output, "--resume") as process:
            wait_until(lambda: output.exists() and output.read_text().count("\n") > rows)
            process.send_signal(signal.SIGSTOP)  # so that it cannot finish meanwhile
            children = psutil.Process(process.pid).children()
            disturb(process, [child for child in children if "--multiprocessing-fork" in child.cmdline()])
            process.send_signal(signal.SIGCONT)
            _, err = process.communicate()
        wait_until(lambda: all(map(is_gone, children)))
        assert "Traceback" not in err
        return process.returncode, output.read_text().count("\n")

    status, rows = disturbed(5, lambda process, _: os.killpg(process.pid, signal.SIGINT))
    assert status == 3
    status, rows = disturbed(rows + 5, lambda process, _: process.kill())
    assert status == -signal.SIGKILL
    assert disturbed(rows + 5, lambda _, solvers: solvers[0].kill()) == (0, 401)
    assert output.read_text() == chebball(*arguments, "--jobs", 1).out
