"""The smallest ball around points, with its check: `python -m tests.benchmarks.points`.

Each time is the least processor time of some runs, which take turns with those of the yardstick.
"""

import argparse
import time
from functools import partial

import numpy as np
import shapely

import chebball
from tests.support.points import gaussian_points, unit_vectors


def solve_and_check(points):
    chebball.miniball(points).check()


def shapely_circle(points):
    shapely.minimum_bounding_circle(shapely.multipoints(points))


def seconds(function):
    start = time.process_time()
    function()
    return time.process_time() - start


def rows():
    """The name, the points, the yardstick with its name, and the target for the ratio."""
    plane = np.random.default_rng(0).normal(size=(100_000, 2))
    yield "100,000 doubles in the plane", plane, "Shapely, uncertified", partial(shapely_circle, plane), 15
    unnormalised = partial(solve_and_check, gaussian_points(60, 300, 1))
    yield "300 unit vectors in 60 dimensions", unit_vectors(60, 300, 1), "the same, not normalised", unnormalised, 10


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print("| points | seconds | yardstick | seconds | ratio | target |\n|---|--:|---|--:|--:|---|")
    for name, points, yardstick_name, yardstick, target in rows():
        turns = [(seconds(partial(solve_and_check, points)), seconds(yardstick)) for _ in range(repeats)]
        own, other = map(min, zip(*turns))
        outcome = f"{target}, {'met' if own <= target * other else 'missed'}"
        print(f"| {name} | {own:.2f} | {yardstick_name} | {other:.3f} | {own / other:.1f} | {outcome} |", flush=True)


if __name__ == "__main__":
    main()
