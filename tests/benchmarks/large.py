"""Large problems, exactly and within time limits: `python -m tests.benchmarks.large`. It takes about ten minutes.

Each run has a process of its own, pinned to one core unless it has jobs. Its time includes the check. T is Qhull's time
on ranging 12 × 48, seed 1, in the same run.
"""

import argparse
import os
import sys
import time
from typing import NamedTuple

import chebball
from tests.benchmarks import speed
from tests.benchmarks.speed import in_own_process, instance, span, table, title
from tests.support import families

EXACT = {  # the most time in T, and the most memory in MiB
    "ranging 16 64": (0.2, None),
    "ranging 18 72": (0.7, None),
    "ranging 20 80": (2, 500),
    "gaussian 20 80": (2, 500),
    "ranging 24 96": (5, 1024),
    "ranging 30 60": (0.5, None),
    "ranging 30 120": (None, None),
}
LIMITED = {  # the instance, its options, and the largest ratio of the bounds on R²
    "bounds 24": ("ranging 24 96", {"time_limit": 15}, 1.06),
    "bounds 30": ("ranging 30 120", {"time_limit": 60}, 1.07),
    "bounds 50": ("ranging 50 200", {"time_limit": 60}, 1.2),
    "bounds 100": ("ranging 100 400", {"time_limit": 60}, 1.35),
    "wrong": ("ranging 10 40", {"time_limit": 25, "wrong": 1}, 1.1),
}
JOBS_ROW, JOBS_SHARE = "ranging 24 96", 0.65
BOX_ROW, BOX_FACTOR, HUGE = "ranging 10 40", 3, 10**12
ONLY_BY_NAME = ["ranging 30 120"]
ONE_SEED = ["ranging 30 120", "bounds 30", "bounds 50", "bounds 100"]


class Run(NamedTuple):
    solve: float
    check: float
    memory: float
    lower: float
    upper: float
    rule: str
    leaves: int

    @property
    def seconds(self):
        return self.solve + self.check


def problem(row, seed, sides=None):
    """With `sides`, it is cut to its tight box by half-spaces, or by huge balls that touch those."""
    centers, radii = instance(row, seed)
    if sides is None:
        return chebball.Balls(centers, radii)
    box = families.tight_box(len(centers[0]), len(centers), seed)
    if sides == "half-spaces":
        return chebball.Balls(centers, radii, box=box)
    middle = [(low + high) // 2 for low, high in box]
    far = [[*middle[:k], x, *middle[k + 1 :]] for k, (low, high) in enumerate(box) for x in (low + HUGE, high - HUGE)]
    return chebball.Balls(centers + far, radii + [HUGE] * len(far))


def run(row, seed, options, sides=None):
    if "jobs" not in options:
        speed.settle_in()
    balls, start = problem(row, seed, sides), time.perf_counter()
    result = chebball.solve(balls, **options)
    solved = time.perf_counter()
    result.check()
    seconds = solved - start, time.perf_counter() - solved
    if "time_limit" not in options and "gap" not in options and result.status != "optimal":
        raise RuntimeError(f"{row}, seed {seed}: {result}")
    rule = result.certificate["upper"]
    leaves = (len(rule.get("nodes", ())) + 1) // 2
    return Run(*seconds, speed.peak_memory() / 2**20, *map(float, result.bounds), rule["rule"], leaves)


def yardstick():
    speed.settle_in()
    return speed.start_peer("Qhull", *instance(speed.YARDSTICK, 1), 1)[0].seconds


def measured(row, seed, options, sides=None):
    found = in_own_process(run, row, seed, options, sides)
    print(row, "seed", seed, options or "", sides or "", found, file=sys.stderr, flush=True)
    return found


def verdict(is_met):
    return "met" if is_met else "**missed**"


def exact_table(results, unit):
    def line(row, runs):
        (most, memory), ratios = EXACT[row], [run.seconds / unit for run in runs]
        columns = [[run.leaves for run in runs], *zip(*((run.solve, run.check, run.memory) for run in runs)), ratios]
        is_met = most and max(ratios) <= most and all(memory is None or run.memory <= memory for run in runs)
        target = [f"{most} T, {memory:,} MiB" if memory else f"{most} T", verdict(is_met)] if most else ["", ""]
        return [title(row), *map(span, columns), *target]

    header = ["instance", "leaves", "solve, s", "check, s", "peak, MiB", f"in T = {unit:.0f} s", "at most", "target"]
    return table(header, [line(*item) for item in results.items()])


def limited_line(name, seeds):
    row, options, most = LIMITED[name]
    runs, limit = [measured(row, seed, options) for seed in seeds], options["time_limit"]
    ratios = [run.upper / run.lower for run in runs]
    shown = " to ".join(dict.fromkeys(f"{ratio:.3f}" for ratio in (min(ratios), max(ratios))))
    is_met = max(ratios) <= most and all(run.seconds <= limit for run in runs)
    label = title(row) + (f", `--wrong {options['wrong']}`" if "wrong" in options else "")
    return [label, str(limit), span([run.seconds for run in runs]), shown, str(most), verdict(is_met)]


def ratio_line(label, pairs, most):
    ratios = [first.seconds / second.seconds for first, second in pairs]
    return [label, span(ratios), str(most), verdict(max(ratios) <= most)]


def main(arguments=None):
    names = [*EXACT, *LIMITED, "jobs", "box"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"only these, of: {', '.join(names)}")
    parser.add_argument("--seeds", type=int, nargs="+", help="by default 1 2 3, and only 1 for the longest rows")
    parser.add_argument("--yardstick", type=float, metavar="T", help="take these seconds as T, and do not run Qhull")
    options = parser.parse_args(arguments)
    if unknown := set(options.rows).difference(names):
        parser.error(f"no such row: {', '.join(sorted(unknown))}")
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    rows = options.rows or [name for name in names if name not in ONLY_BY_NAME]
    seeds = {row: options.seeds or ([1] if row in ONE_SEED else [1, 2, 3]) for row in rows}

    exact = {row: [measured(row, seed, {}) for seed in seeds[row]] for row in rows if row in EXACT}
    if exact:
        print(exact_table(exact, options.yardstick or in_own_process(yardstick)), flush=True)
    lines = []
    if "jobs" in rows:
        alone = exact.get(JOBS_ROW) or [measured(JOBS_ROW, seed, {}) for seed in seeds["jobs"]]
        shared = [measured(JOBS_ROW, seed, {"jobs": 2}) for seed in seeds["jobs"]]
        lines.append(ratio_line(f"{title(JOBS_ROW)}: `--jobs 2` ÷ `--jobs 1`", zip(shared, alone), JOBS_SHARE))
    if "box" in rows:
        pairs = [[measured(BOX_ROW, seed, {}, sides) for sides in ("half-spaces", "balls")] for seed in seeds["box"]]
        lines.append(ratio_line(f"{title(BOX_ROW)} in a box: half-spaces ÷ balls of radius 10¹²", pairs, BOX_FACTOR))
    if lines:
        print(table(["times", "measured", "at most", "target"], lines), flush=True)
    if lines := [limited_line(row, seeds[row]) for row in rows if row in LIMITED]:
        print(table(["instance", "limit, s", "seconds", "upper ÷ lower", "at most", "target"], lines), flush=True)


if __name__ == "__main__":
    main()
