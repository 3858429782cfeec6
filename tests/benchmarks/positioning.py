"""Positioning on the real logs: `python -m tests.benchmarks.positioning [accuracy] [rings] [codac]`.

It needs CHEBBALL_DATA. `accuracy` prints the table of docs/positioning.md: whatever a method needs is taken from the
first half of a log, and it is measured on the second. `rings` and `codac` are CPU times, with the check.
"""

import argparse
import csv
import json
import os
import re
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

import chebball

HEIGHTS = {"wifi": (0.9, 1.9), "uwb": (0.5, 1.5)}  # half a metre either side of where the device was carried
RINGS = ["--margin", "0.3", "--inner-margin", "0.4", "--box", "z=0.5,1.5"]


class Fix(NamedTuple):
    rows: list[dict]
    anchors: np.ndarray
    ranges: np.ndarray
    truth: np.ndarray


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def fixes_of(data, name):
    truths = {row["fix"]: [row[f"true_{axis}"] for axis in "xyz"] for row in rows_of(data / f"{name}.expected.csv")}
    for fix, group in groupby(rows_of(data / f"{name}.csv"), lambda row: row["fix"]):
        rows = list(group)
        numbers = np.array([[row[key] for key in ("x", "y", "z", "range")] for row in rows], float)
        yield Fix(rows, numbers[:, :3], numbers[:, 3], np.array(truths[fix], float))


def command(*arguments):
    return subprocess.run([sys.executable, "-m", "chebball", *map(str, arguments)], capture_output=True, text=True)


def solve(fixes, *options):
    with tempfile.TemporaryDirectory() as folder:
        with open(path := Path(folder, "log.csv"), "w", newline="") as file:
            writer = csv.DictWriter(file, fixes[0].rows[0])
            writer.writeheader()
            writer.writerows(row for fix in fixes for row in fix.rows)
        return command("solve", path, "--by", "fix", "--json", *options)


def our_balls(fixes, options):
    rows = [json.loads(line) for line in solve(fixes, *options).stdout.splitlines()]
    assert len(rows) == len(fixes) and all(row["check"] == "verified" for row in rows if row["status"] != "error")
    return [row["center"] and (np.array(row["center"], float), float(row["radius"])) for row in rows]


def fitted(fixes, heights, bias=0.0, **loss):
    """Each fix starts from the one before, as a tracker does, and also from near its anchors. The lower cost wins."""
    low, high = heights or (-np.inf, np.inf)
    bounds, before = ([-np.inf, -np.inf, low], [np.inf, np.inf, high]), None
    for fix in fixes:

        def residuals(point, fix=fix):
            return np.linalg.norm(point - fix.anchors, axis=1) - fix.ranges + bias

        def slopes(point, fix=fix):
            return (point - fix.anchors) / np.linalg.norm(point - fix.anchors, axis=1)[:, None]

        starts = [fix.anchors.mean(axis=0) - 0.5, *([] if before is None else [before])]
        fits = [least_squares(residuals, np.clip(at, *bounds), slopes, bounds, **loss) for at in starts]
        before = min(reversed(fits), key=lambda fit: round(fit.cost, 6)).x
        yield before


def peer_balls(first, second, heights, *, robust):
    """Its radius is the error that 99% of the first half kept to. The robust fit knows the ranges' bias and spread."""
    excess = np.concatenate([fix.ranges - np.linalg.norm(fix.truth - fix.anchors, axis=1) for fix in first])
    bias = np.median(excess)
    loss = {"bias": bias, "loss": "cauchy", "f_scale": 1.4826 * np.median(abs(excess - bias))} if robust else {}
    points = list(fitted([*first, *second], heights, **loss))
    radius = np.quantile([np.linalg.norm(point - fix.truth) for point, fix in zip(points, first)], 0.99)
    return [(point, radius) for point in points[len(first) :]]


def score(balls, fixes):
    pairs = [(ball[0] - fix.truth, ball[1]) for ball, fix in zip(balls, fixes, strict=True) if ball]
    level = [np.linalg.norm(miss[:2]) for miss, _ in pairs]
    held = sum(np.linalg.norm(miss) <= radius for miss, radius in pairs)
    figures = np.median(level), np.quantile(level, 0.95), np.median([radius for _, radius in pairs])
    return " | ".join([*(f"{figure:.2f}" for figure in figures), f"{held / len(fixes):.1%}"])


def accuracy(data):
    for name, heights in HEIGHTS.items():
        fixes = list(fixes_of(data, name))
        first, second = fixes[: len(fixes) // 2], fixes[len(fixes) // 2 :]
        survey = solve(first, "--no-check", "--truth", data / f"{name}.expected.csv").stderr
        margin, inner = re.findall(r"margin needed +(\S+) for 99%", survey)
        print(f"\n`{name}.csv`: {len(second):,} fixes, --margin {margin}, --inner-margin {inner}\n")
        print("| method | median error | 95th percentile | median radius | coverage |\n|---|--:|--:|--:|--:|")
        balls, box = ["--margin", margin], ["--box", "z={},{}".format(*heights)]
        rings = [*balls, "--inner-margin", inner]
        ours = {"balls": balls, "balls, height": balls + box, "rings": rings, "rings, height": rings + box}
        for title, options in (ours | {"balls, `--wrong 1`": [*balls, "--wrong", 1, "--gap", "0.01"]}).items():
            print(f"| {title} | {score(our_balls(second, options), second)} |", flush=True)
        for title, robust in (("least squares", False), ("robust least squares", True)):
            for known in (None, heights):
                found = peer_balls(first, second, known, robust=robust)
                print(f"| {title}{', height' if known else ''} | {score(found, second)} |", flush=True)


def rings(data, turns=3):
    def seconds(options):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        command("solve", data / "uwb.csv", "--by", "fix", "--jobs", 1, *options).check_returncode()
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime

    plain, bounded = map(statistics.median, zip(*((seconds(RINGS[:2]), seconds(RINGS)) for _ in range(turns))))
    print("\n| uwb.csv | balls, s | rings and a box, s | ratio | at most 3 |\n|---|--:|--:|--:|---|")
    verdict = "met" if bounded <= 3 * plain else "**missed**"
    print(f"| `{' '.join(RINGS)}` | {plain:.1f} | {bounded:.1f} | {bounded / plain:.2f} | {verdict} |")


def paved_box(fix, precision):
    """The hull of Codac's outer paving."""
    import codac

    point = codac.VectorVar(3)
    squares = [
        codac.sqr(point[0] - x) + codac.sqr(point[1] - y) + codac.sqr(point[2] - z) for x, y, z in fix.anchors.tolist()
    ]
    allowed = codac.IntervalVector([[max(0, length - 0.4) ** 2, (length + 0.3) ** 2] for length in fix.ranges.tolist()])
    contractor = codac.CtcInverse(codac.AnalyticFunction([point], codac.vec(*squares)), allowed)
    paving = codac.pave(codac.IntervalVector([[-99, 99], [-99, 99], [0.5, 1.5]]), contractor, precision)
    boxes = np.array([[[box[k].lb(), box[k].ub()] for k in range(3)] for box in paving.boxes(codac.PavingOut.outer)])
    return boxes[:, :, 0].min(axis=0), boxes[:, :, 1].max(axis=0)


def exact_box(fix):
    centers, ranges = [[row[axis] for axis in "xyz"] for row in fix.rows], [row["range"] for row in fix.rows]
    box = [None, None, ("0.5", "1.5")]
    result = chebball.extent(chebball.Balls(centers, ranges, margin="0.3", inner_margin="0.4", box=box))
    result.check()
    return None if result.status == "empty" else (np.array(result.least, float), np.array(result.greatest, float))


def codac_table(data):
    if find_spec("codac") is None:
        return print("\nCodac is not installed, so it is left out: pip install codac")
    fixes = [fix for fix in list(fixes_of(data, "uwb"))[::150] if len(fix.rows) == 4 and exact_box(fix)]
    print(f"\n| the box of {len(fixes)} fixes of uwb.csv | median time, s | too wide by at most |\n|---|--:|--:|")
    methods = {"`extent`, checked": exact_box}
    methods |= {f"Codac, boxes of {size} m": lambda fix, size=size: paved_box(fix, size) for size in (0.5, 0.2, 0.1)}
    exact = list(map(exact_box, fixes))
    for title, method in methods.items():
        times, excess = [], 0.0
        for fix, (least, greatest) in zip(fixes, exact):
            start = time.process_time()
            low, high = method(fix)
            times.append(time.process_time() - start)
            assert (low <= least + 1e-9).all() and (high >= greatest - 1e-9).all()
            excess = max(excess, ((high - low) / (greatest - least)).max() - 1)
        print(f"| {title} | {statistics.median(times):.3f} | {excess:.1%} |", flush=True)


def main():
    parts = {"accuracy": accuracy, "rings": rings, "codac": codac_table}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(parts)}; by default all")
    names = parser.parse_args().parts or parts
    if not os.environ.get("CHEBBALL_DATA") or not set(names) <= set(parts):
        parser.error("set CHEBBALL_DATA to the folder that holds uwb.csv, and name only known parts")
    for name in names:
        parts[name](Path(os.environ["CHEBBALL_DATA"]))


if __name__ == "__main__":
    main()
