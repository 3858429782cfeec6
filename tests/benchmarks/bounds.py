"""Bounds against time: `python -m tests.benchmarks.bounds [--picture docs/images/bounds.png]`.

Each run has a process of its own, pinned to one core. Its time includes the check.
"""

import argparse
import os

from tests.benchmarks.large import run, verdict
from tests.benchmarks.speed import in_own_process, shown, table, title

GAP_ROW, GAP, GAP_SHARE = "ranging 18 72", "0.1", 1 / 3
PICTURED, PICTURED_LIMITS = ("ranging 18 72", 2), (0.25, 0.5, 1, 2, 4)


def draw(runs, path):
    from matplotlib.figure import Figure

    seconds, lower, upper = zip(*sorted((run.seconds, run.lower, run.upper) for run in runs))
    figure = Figure(figsize=(6, 3.4), layout="constrained")
    axes = figure.subplots()
    axes.fill_between(seconds, lower, upper, step="post", alpha=0.15)
    for bounds, label in ((upper, "upper bound"), (lower, "lower bound")):
        axes.step(seconds, bounds, "o-", where="post", label=label, markersize=4)
    axes.set(xscale="log", xlabel="seconds, with the check", ylabel="squared radius", ylim=(0, None))
    axes.set_title(f"Verified bounds on {title(PICTURED[0])}, seed {PICTURED[1]}")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend()
    figure.savefig(path, dpi=110)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--picture", metavar="OUT", help="draw the bounds under a series of time limits")
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    lines, exact = [], {}
    for seed in (1, 2, 3):
        exact[GAP_ROW, seed], near = (in_own_process(run, GAP_ROW, seed, goal) for goal in ({}, {"gap": GAP}))
        share = near.seconds / exact[GAP_ROW, seed].seconds
        times = shown(exact[GAP_ROW, seed].seconds), shown(near.seconds)
        lines.append([f"{title(GAP_ROW)}, seed {seed}", *times, shown(share), verdict(share <= GAP_SHARE)])
    print(table(["instance", "exact, s", f"`--gap {GAP}`, s", "share", "at most a third"], lines), flush=True)
    if options.picture:
        runs = [in_own_process(run, *PICTURED, {"time_limit": limit}) for limit in PICTURED_LIMITS]
        draw([*runs, exact[PICTURED]], options.picture)


if __name__ == "__main__":
    main()
