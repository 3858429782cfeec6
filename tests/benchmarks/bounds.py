"""What a gap saves: `python -m tests.benchmarks.bounds`.

Each run has a process of its own, pinned to one core. Its time includes the check.
"""

import os

from tests.benchmarks.large import run, verdict
from tests.benchmarks.speed import in_own_process, shown, table, title

GAP_ROW, GAP, GAP_SHARE = "ranging 18 72", "0.1", 1 / 3


def main():
    os.environ["OPENBLAS_NUM_THREADS"] = os.environ["OMP_NUM_THREADS"] = "1"
    lines, exact = [], {}
    for seed in (1, 2, 3):
        exact[GAP_ROW, seed], near = (in_own_process(run, GAP_ROW, seed, goal) for goal in ({}, {"gap": GAP}))
        share = near.seconds / exact[GAP_ROW, seed].seconds
        times = shown(exact[GAP_ROW, seed].seconds), shown(near.seconds)
        lines.append([f"{title(GAP_ROW)}, seed {seed}", *times, shown(share), verdict(share <= GAP_SHARE)])
    print(table(["instance", "exact, s", f"`--gap {GAP}`, s", "share", "at most a third"], lines), flush=True)


if __name__ == "__main__":
    main()
