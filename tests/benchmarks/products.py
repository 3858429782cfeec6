"""The product rule alone: `python -m tests.benchmarks.products`. With CHEBBALL_DATA, also on Burer's instances."""

import json
import os
import time
from pathlib import Path

import chebball
from tests.support.instances import ranging

SIZES = [(10, 40, 1), (16, 64, 1), (20, 80, 1), (24, 96, 11)]


def checked_bound(balls, *origin):
    result = chebball.relax(balls, *origin, products=True)
    result.check()
    return float(result.products)


def main():
    checked_bound(ranging(3, 8))  # loads the code
    print("| ranging, seed | (SQP) | products | ratio | processor seconds, with the check |\n|---|--:|--:|--:|--:|")
    for n, p, seed in SIZES:
        balls, start = ranging(n, p, seed), time.process_time()
        bound, seconds = checked_bound(balls), time.process_time() - start
        sqp = float(chebball.solve(balls, time_limit=0).radius_squared)
        print(f"| {n} × {p}, {seed} | {sqp:,.0f} | {bound:,.0f} | {bound / sqp:.2f} | {seconds:.1f} |", flush=True)
    if folder := os.environ.get("CHEBBALL_DATA"):
        differences = []
        for line in map(json.loads, Path(folder, "farthest.jsonl").read_text(encoding="utf-8").splitlines()):
            balls = chebball.Balls(line["centers"], radii_squared=line["radii_squared"])
            differences.append(abs(checked_bound(balls, line["from"]) - line["published"][1]))
        print(
            f"\nOn Burer's {len(differences)} instances, the bound is within {max(differences):.1e} of his upper one."
        )


if __name__ == "__main__":
    main()
