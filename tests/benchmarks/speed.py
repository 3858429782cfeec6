"""The benchmark: `python -m tests.benchmarks.speed`. It prints the tables of docs/speed.md.

Each instance gets a process of its own, pinned to one core. There chebball and its peers take turns of a tenth of a
second, so that they meet the same load, until each has run for two seconds. A time is the median of those runs, after
one small run that loads the code.
"""

import argparse
import math
import multiprocessing
import os
import resource
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from functools import partial
from typing import NamedTuple

import numpy as np

import chebball
from tests.support import families, peers

PARTITION = [70, 73, 77, 80, 82, 87, 90, 94, 98, 106, 110, 113, 115, 118, 120]
PEERS = {"SCIP": peers.scip_center, "Qhull": peers.qhull_center, "Clarabel": peers.clarabel_sqp}
ROWS = {
    "ranging 3 8": ["SCIP"],
    "ranging 10 40": ["SCIP", "Qhull"],
    "doubles 10 40": [],
    "ranging 12 48": ["Qhull"],
    "ranging 14 56": [],
    "ranging 12 240": [],
    "shell 2 10000": ["Qhull"],
    "shell 2 100000": ["Qhull"],
    "shell 3 10000": ["Qhull"],
    "ring 2 10000": ["Qhull"],
    "ring 2 100000": [],
    "ranging 1000 20": ["Clarabel"],
    "ranging 200 200": ["Clarabel"],
    "tight 100 101": ["relax"],
    "tight 200 201": ["relax"],
    "partition": [],
}
ONE_SEED = ("partition",)
YARDSTICK = "ranging 12 48"
"""T is Qhull's time on its first seed."""
TARGETS = [  # the most time that solving and checking may take
    ("ranging 10 40", "Qhull", 0.5),
    ("ranging 12 48", "Qhull", 0.1),
    ("ranging 14 56", "T", 1),
    ("shell 2 100000", "Qhull", 5),
    ("ranging 1000 20", "Clarabel", 100),
    ("tight 100 101", "relax", 5),
    ("tight 200 201", "relax", 5),
]
COMPARISONS = [
    ("doubles 10 40", "ranging 10 40"),
    ("shell 2 100000", "shell 2 10000"),
    ("ring 2 100000", "ring 2 10000"),
    ("ring 2 10000", "shell 2 10000"),
]


class Measured(NamedTuple):
    """Memory is the peak of the process."""

    bases: int
    solve: float
    check: float
    solve_memory: int
    check_memory: int
    peers: dict

    @property
    def seconds(self):
        return self.solve + self.check


class Contender:
    def __init__(self, function, *arguments):
        self._call, self._times = partial(function, *arguments), []

    def run(self):
        start = time.perf_counter()
        result = self._call()
        self._times.append(time.perf_counter() - start)
        return result

    def run_until(self, total_seconds):
        while sum(self._times) < total_seconds:
            self.run()

    @property
    def seconds(self):
        return statistics.median(self._times)


def peak_memory():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def start_peer(name, centers, radii, exact):
    """The peer after its first run, and the relative error of its squared radius, which is infinite if it gave up."""
    if name == "relax":
        balls = chebball.Balls(centers, radii)
        return Contender(lambda: chebball.relax(balls).check()), 0.0

    def attempt(centers, radii_squared):
        with suppress(peers.GaveUp):
            return PEERS[name](centers, radii_squared)

    def in_floats(centers, radii):
        return np.array(centers, dtype=float), np.array(radii, dtype=float) ** 2

    attempt(*in_floats(*families.ranging(2, 5, 1)))
    peer = Contender(attempt, *in_floats(centers, radii))
    answer = peer.run()
    return peer, math.inf if answer is None else abs(answer[1] / float(exact) - 1)


def settle_in():
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    chebball.solve(chebball.Balls(*families.shell(2, 500, 1))).check()


def instance(row, seed):
    family, dimension, count = row.split()
    return getattr(families, family)(int(dimension), int(count), seed)


def measure(row, seed, peer_names):
    settle_in()
    if row == "partition":
        solver = Contender(chebball.partition, PARTITION)
        solved = (result := solver.run()).partition is False
    else:
        centers, radii = instance(row, seed)
        solver = Contender(chebball.solve, chebball.Balls(centers, radii))
        solved = (result := solver.run()).status == "optimal"
    if not solved:
        raise RuntimeError(f"{row}, seed {seed}: {result}")
    solve_memory = peak_memory()
    checker = Contender(result.check)
    checker.run()
    check_memory = peak_memory()
    rule = result.certificate.get("optimum", result.certificate).get("upper", {})
    bases = len(rule.get("bases") or rule.get("nodes", []))
    others = {name: start_peer(name, centers, radii, result.radius_squared) for name in peer_names}
    for turn in range(1, 21):
        for contender in (solver, checker, *(peer for peer, _ in others.values())):
            contender.run_until(turn / 10)
    by_peer = {name: (peer.seconds, error) for name, (peer, error) in others.items()}
    return Measured(bases, solver.seconds, checker.seconds, solve_memory, check_memory, by_peer)


def solve_and_check(balls):
    chebball.solve(balls).check()


def time_ratio(larger, smaller, seed, turns=3):
    """The two are solved in turns, since the speed of a shared machine drifts from minute to minute."""
    settle_in()
    long, short = (Contender(solve_and_check, chebball.Balls(*instance(row, seed))) for row in (larger, smaller))
    for turn in range(1, turns + 1):
        long.run()
        short.run_until(turn * long.seconds / 2)
    return long.seconds / short.seconds


def in_own_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def shown(value):
    if value == math.inf:
        return "no answer"
    return f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def span(values):
    """The least and the greatest over the seeds."""
    least, greatest = map(shown, (min(values), max(values)))
    return least if least == greatest else f"{least} to {greatest}"


def compared(speedups):
    least, greatest = min(speedups), max(speedups)
    if least >= 1:
        return f"{span(speedups)} times faster"
    if greatest <= 1:
        return f"{span([1 / least, 1 / greatest])} times slower"
    return f"{shown(1 / least)} times slower to {shown(greatest)} times faster"


def title(row):
    family, *sizes = row.split()
    return " ".join([family, " × ".join(f"{int(size):,}" for size in sizes)]).strip()


def table(header, lines):
    return "\n".join("| " + " | ".join(cells) + " |" for cells in [header, ["---"] * len(header), *lines]) + "\n"


def own_table(results):
    def line(row, runs):
        columns = zip(*((r.bases, r.solve, r.check, r.solve_memory / 2**20, r.check_memory / 2**20) for r in runs))
        return [title(row), *map(span, columns)]

    header = ["instance", "bases or nodes", "solve, s", "check, s", "peak after solve, MiB", "peak after check, MiB"]
    return table(header, [line(*item) for item in results.items()])


def peer_table(results):
    def line(row, runs, name):
        measured = [(run, *run.peers[name]) for run in runs]
        seconds, speedups, errors = zip(*((t, t / run.seconds, error) for run, t, error in measured))
        return [title(row), name, span(seconds), compared(speedups), span(errors)]

    header = ["instance", "peer", "peer, s", "solve and check", "peer's relative error in R²"]
    return table(header, [line(row, runs, name) for row, runs in results.items() for name in runs[0].peers])


def target_table(results):
    def line(row, name, most):
        ratios = [
            run.seconds / (results[YARDSTICK][0].peers["Qhull"] if name == "T" else run.peers[name])[0]
            for run in results[row]
        ]
        return [title(row), f"{most} × {name}", span(ratios), "met" if max(ratios) <= most else "**missed**"]

    measured = [target for target in TARGETS if target[0] in results and (target[1] != "T" or YARDSTICK in results)]
    return table(["instance", "at most", "measured", "target"], [line(*target) for target in measured])


def growth_table(results, time_ratios):
    def line(larger, smaller, times):
        pairs = list(zip(results[larger], results[smaller]))
        ratios = times, [a.check_memory / b.check_memory for a, b in pairs]
        return [f"{title(larger)} ÷ {title(smaller)}", *map(span, ratios)]

    header = ["instances", "time to solve and check", "peak memory"]
    return table(header, [line(*pair, times) for pair, times in time_ratios.items()])


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help='only these instances, such as "ranging 10 40"')
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args(arguments)
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    results, seeds = {}, range(1, options.seeds + 1)
    for row in options.rows or ROWS:
        for seed in [1] if row in ONE_SEED else seeds:
            results.setdefault(row, []).append(in_own_process(measure, row, seed, ROWS.get(row, [])))
            print(row, "seed", seed, results[row][-1], file=sys.stderr, flush=True)
    print(own_table(results), peer_table(results), target_table(results), sep="\n", flush=True)
    pairs = [pair for pair in COMPARISONS if results.keys() >= set(pair)]
    time_ratios = {pair: [in_own_process(time_ratio, *pair, seed) for seed in seeds] for pair in pairs}
    print(growth_table(results, time_ratios), flush=True)


if __name__ == "__main__":
    main()
