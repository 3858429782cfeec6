"""A real Dask scheduler and workers, all started here and all on loopback."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack

import pytest

from chebball._corners import floats
from chebball._corners.split import dispatch
from chebball._workers import cluster as cluster_module
from tests.support.commands import chebball, start_chebball, wait_until
from tests.support.families import ranging
from tests.support.problem_files import log_text, write_log, write_ranging

distributed = pytest.importorskip("distributed")

_WORKER = """
import asyncio, sys, distributed
async def serve():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "dashboard": False, "death_timeout": 60}
    async with distributed.Worker(sys.argv[1], nthreads=2, local_directory=sys.argv[2], **options) as worker:
        await worker.finished()
asyncio.run(serve())
"""


def lines_in(path):
    return path.read_text().count("\n") if path.exists() else 0


@pytest.fixture
def cluster(tmp_path):
    """A scheduler in this process, and two worker processes."""
    with ExitStack() as stack:
        scheduler = stack.enter_context(
            distributed.LocalCluster(
                n_workers=0,
                host="127.0.0.1",
                scheduler_port=0,
                dashboard_address=None,
                scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            )
        )
        command = [sys.executable, "-c", _WORKER, scheduler.scheduler_address, tmp_path / "scratch"]
        workers = [stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL)) for _ in range(2)]
        for worker in workers:
            stack.callback(worker.kill)
        wait_until(lambda: len(scheduler.scheduler.workers) == 2)
        yield scheduler, workers


def test_a_cluster_gives_the_local_output_though_a_worker_dies(cluster, tmp_path):
    scheduler, workers = cluster
    log, output = write_log(tmp_path / "log.csv", 120), tmp_path / "out.jsonl"
    log.write_text(log.read_text() + "bad,0,0,oops\n")
    arguments = ["solve", log, "--by", "fix", "--json", "--certificates"]
    address = scheduler.scheduler_address
    with start_chebball(*arguments, tmp_path / "far", "--scheduler", address, "--output", output) as process:
        wait_until(lambda: lines_in(output) >= 3 or process.poll() is not None)
        workers[0].kill()
        assert lines_in(output) < 120
        process.communicate()
    local = chebball(*arguments, tmp_path / "near", "--jobs", 1)
    assert (process.returncode, output.read_text()) == (local.status, local.out)
    assert [json.loads(line)["check"] for line in local.out.splitlines()] == ["verified"] * 120 + [None]
    far, near = ({path.name: path.read_text() for path in (tmp_path / name).iterdir()} for name in ("far", "near"))
    assert far == near


def test_workers_need_no_file_of_anchors(cluster, tmp_path):
    (anchors := tmp_path / "anchors.csv").write_text("anchor,x_m,y_m\na,-3,0\nb,sqrt(9),0\n")
    (log := tmp_path / "log.csv").write_text("t,rssi,anchor,range_cm\n0,-6,a,100\n0,-7,b,100\n1,-6,a,500\n1,-6,b,\n")
    arguments = ["solve", log, "--anchors", anchors, "--time", "t", "--window", 1, "--json"]
    done = chebball(*arguments, "--scheduler", cluster[0].scheduler_address)
    assert [(row["status"], row["skipped"]) for row in done.json_lines] == [("empty", 0), ("optimal", 1)]
    assert done.out == chebball(*arguments, "--jobs", 1).out


def test_a_lost_scheduler_leaves_a_run_that_resumes(cluster, tmp_path):
    scheduler, _ = cluster
    log, output = write_log(tmp_path / "log.csv", 100), tmp_path / "out.csv"
    arguments = ["solve", log, "--by", "fix", "--no-check", "--jobs", 1, "--output", output]
    with start_chebball(*arguments, "--scheduler", scheduler.scheduler_address) as process:
        wait_until(lambda: lines_in(output) >= 3 or process.poll() is not None)
        scheduler.close()
        _, err = process.communicate()
    assert process.returncode == 3
    assert "the scheduler was lost" in err and "Traceback" not in err
    assert (chebball(*arguments, "--resume").status, lines_in(output)) == (0, 101)


def test_a_run_says_that_it_waits_and_ctrl_c_stops_its_worker(cluster, tmp_path):
    scheduler, workers = cluster
    log = tmp_path / "log.csv"
    log.write_text(log_text({"endless": ranging(30, 120, 1)}))
    arguments = ["solve", log, "--by", "fix", "--method", "walk", "--scheduler", scheduler.scheduler_address]
    with distributed.Client(scheduler, set_as_default=False) as client:

        def busy():
            return any(client.run(lambda dask_worker: len(dask_worker.active_threads)).values())

        with start_chebball(*arguments) as process:
            wait_until(busy)
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(2)
            process.send_signal(signal.SIGINT)
            process.communicate()
        assert process.returncode == 3
        wait_until(lambda: not busy(), 20)

    for worker in workers:
        worker.kill()
    with start_chebball(*arguments) as process:
        assert "waiting for a worker" in process.stderr.readline()
        process.kill()


def test_a_scheduler_that_is_not_there(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.2)
    log = write_log(tmp_path / "log.csv", 2)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        done = chebball("solve", log, "--by", "fix", "--scheduler", address, "--output", tmp_path / "out.csv")
    assert (done.status, list(tmp_path.iterdir())) == (2, [log])
    assert "cannot reach" in done.err


def test_dask_is_needed_only_for_a_cluster(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    arguments = ["solve", write_log(tmp_path / "log.csv", 1), "--by", "fix"]
    assert chebball(*arguments).status == 0
    done = chebball(*arguments, "--scheduler", "unused")
    assert done.status == 2
    assert "dask[distributed]" in done.err


@pytest.fixture
def one_problem(tmp_path, monkeypatch):
    """It is solved by a split, which hands out work at once."""
    monkeypatch.setattr(floats, "chain_attempts", lambda course: iter(()))
    monkeypatch.setattr(dispatch, "_SECONDS_BEFORE_HIRING", 0)
    monkeypatch.setattr(dispatch, "_WORK_SECONDS", 0.01)
    return write_ranging(tmp_path / "problem.json", 10, 40)


def test_a_cluster_shares_one_problem_though_a_worker_dies(cluster, one_problem, monkeypatch):
    (scheduler, workers), taken, take = cluster, [], cluster_module.Cluster.take

    def counting(self):
        taken.append(take(self))
        if len(taken) == 4:
            workers[0].kill()
        return taken[-1]

    monkeypatch.setattr(cluster_module.Cluster, "take", counting)
    far = chebball("solve", one_problem, "--json", "--scheduler", scheduler.scheduler_address)
    assert (far.status, far.err, far.json["check"]) == (0, "", "verified") and len(taken) > 6
    assert far.json["radius_squared"] == chebball("solve", one_problem, "--json", "--jobs", 1).json["radius_squared"]


def test_one_problem_goes_on_without_a_scheduler_that_does_not_answer(one_problem, monkeypatch):
    monkeypatch.setattr(cluster_module, "_CONNECT_SECONDS", 0.2)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        done = chebball("farthest", one_problem, "--from", ",".join("0" * 10), "--json", "--scheduler", address)
    assert (done.status, done.json["check"]) == (0, "verified") and "going on in one process" in done.err
