"""What --wrong costs: `python -m tests.benchmarks.wrong_ranges`, with CHEBBALL_DATA set for the real log.

Each time is of the whole command, check included, and is the median of runs that take turns with the plain command.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.support import families

REPEATS = 3


def seconds_of(arguments, statuses):
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "chebball", "solve", *map(str, arguments)], capture_output=True)
    seconds = time.perf_counter() - start
    if done.returncode not in statuses or b"verified" not in done.stdout:
        raise RuntimeError(done.stderr.decode())
    return seconds


def row(name, arguments, wrong, target, statuses=(0,)):
    runs = [[seconds_of([*arguments, "--wrong", count], statuses) for count in (0, wrong)] for _ in range(REPEATS)]
    plain, allowing = map(statistics.median, zip(*runs))
    return f"| {name} | {wrong} | {plain:.2f} | {allowing:.2f} | {allowing / plain:.1f} | {target} |"


def write_table(path, centers, radii):
    path.write_text("x,y,z,r\n" + "".join(f"{x},{y},{z},{r}\n" for (x, y, z), r in zip(centers, radii)))
    return path


def main():
    print("| problem | K | plain, s | with `--wrong K`, s | ratio | target |\n|---|--:|--:|--:|--:|--:|")
    if data := os.environ.get("CHEBBALL_DATA"):
        log = [Path(data, "wifi-plane.csv"), "--by", "fix", "--margin", "0.5", "--jobs", 1]
        print(row("`wifi-plane.csv`, margin 0.5", log, 1, 10, statuses=(0, 2)))  # two fixes have a single range
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "balls.csv")
        centers, radii = families.ranging(3, 88, 1)
        print(row("`ranging` 3 × 88", [write_table(path, centers, radii)], 2, 50))
        halved = [radius // 2 for radius in radii[:2]] + radii[2:]
        print(row("the same, with two ranges halved", [write_table(path, centers, halved)], 2, 50))
        print(row("`shell` 3 × 88", [write_table(path, *families.shell(3, 88, 1))], 2, 50))


if __name__ == "__main__":
    main()
