"""Algebraic input beside the start-up of the command: `python -m tests.benchmarks.algebraic`.

Each time is the least of some runs of the whole command, which solves and checks. Start-up is that of solving one disc.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CASES = json.loads((Path(__file__).parents[1] / "support/algebraic.json").read_text())
ONE_DISC = {"centers": [[0, 0]], "radii": [1], "status": "optimal"}


def seconds(case, path):
    path.write_text(json.dumps({key: case[key] for key in ("centers", "radii")}))
    start = time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "chebball", "solve", path, "--json"], capture_output=True, check=True)
    elapsed, report = time.perf_counter() - start, json.loads(done.stdout)
    if (report["status"], report["check"]) != (case["status"], "verified"):
        raise RuntimeError(f"{case} gave {report}")
    return elapsed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print("| problem | seconds | times the start-up |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "problem.json")
        for case in CASES:
            turns = [(seconds(ONE_DISC, path), seconds(case, path)) for _ in range(repeats)]
            start_up, own = map(min, zip(*turns))
            print(f"| {case['name']} | {own:.2f} | {own / start_up:.1f} |")


if __name__ == "__main__":
    main()
