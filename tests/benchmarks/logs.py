"""Speed and memory on a real log: `python -m tests.benchmarks.logs`, with CHEBBALL_DATA set.

Each figure is of the whole command, from its start to its exit, with every certificate checked and saved.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil


class LogRun(NamedTuple):
    """`peak_bytes` is the sum of the greatest resident size of the command and of each of its workers."""

    fixes: int
    seconds: float
    peak_bytes: int

    def __str__(self):
        rate, megabytes = self.fixes / self.seconds, self.peak_bytes / 2**20
        return f"{self.fixes:,} fixes in {self.seconds:.1f} s: {rate:.0f} fixes a second, {megabytes:.0f} MiB"


def run_log(log, jobs):
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out.csv")
        command = [sys.executable, "-m", "chebball", "solve", log, "--by", "fix", "--margin", "2", "--jobs", str(jobs)]
        command += ["--output", output, "--certificates", Path(folder, "certificates")]
        peaks = {}
        start = time.perf_counter()
        with psutil.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            while process.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    for member in (process, *process.children()):
                        peaks[member.pid] = max(peaks.get(member.pid, 0), member.memory_info().rss)
                time.sleep(0.05)
            seconds = time.perf_counter() - start
            if process.returncode != 0:
                raise RuntimeError(process.stderr.read())
        return LogRun(output.read_text().count(",verified,"), seconds, sum(peaks.values()))


def write_repeated(log, copies, path):
    """The log so many times over, with new names for the fixes of each copy."""
    header, *rows = log.read_text().splitlines(keepends=True)
    with open(path, "w") as file:
        file.write(header)
        for copy in range(copies):
            file.writelines(f"{copy}-{row}" for row in rows)


def measure_logs(data, copies=100, jobs=2, repeats=3):
    """The run of wifi.csv with the median time, and a run of a log that is `copies` times as long."""
    log = Path(data, "wifi.csv")
    runs = {run.seconds: run for run in (run_log(log, jobs) for _ in range(repeats))}
    with tempfile.TemporaryDirectory() as folder:
        longer = Path(folder, "longer.csv")
        write_repeated(log, copies, longer)
        return runs[statistics.median_low(runs)], run_log(longer, jobs)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--copies", type=int, default=100, help="how many times as long the second log is")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    if not os.environ.get("CHEBBALL_DATA"):
        parser.error("set CHEBBALL_DATA to the folder that holds wifi.csv")
    original, longer = measure_logs(os.environ["CHEBBALL_DATA"], options.copies, options.jobs)
    print(f"wifi.csv: {original}")
    print(f"{options.copies} times as long: {longer}")
    print(f"memory ratio: {longer.peak_bytes / original.peak_bytes:.2f}")


if __name__ == "__main__":
    main()
