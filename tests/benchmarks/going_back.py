"""Asking about a result's own ball, beside solving: `python -m tests.benchmarks.going_back`.

Each time includes the check, and is the least processor time of some runs. The target is 5 times that of solving.
"""

import argparse
from functools import partial

import numpy as np

import chebball
from tests.benchmarks.points import seconds
from tests.support.instances import ranging

TARGET = 5


def problems():
    centers = np.random.default_rng(0).normal(size=(15, 5))
    yield "15 balls of doubles in 5 dimensions", chebball.Balls(centers, np.linalg.norm(centers, axis=1) + 0.5)
    yield "3 discs with √2 and √3", chebball.Balls([(0, 0), ("4*sqrt(2)", 0), (3, "3*sqrt(3)")], [4, 5, "4.5"])
    yield "the regular heptagon", chebball.Balls([(f"cos({2 * k}*pi/7)", f"sin({2 * k}*pi/7)") for k in range(7)], 2)
    yield "ranging 10 × 40", ranging(10, 40)


def ask_and_check(question, *arguments, **options):
    question(*arguments, **options).check()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    repeats = parser.parse_args().repeats
    print("| problem | solve, seconds | farthest, times that | certify, times that | target |\n|---|--:|--:|--:|---|")
    for name, balls in problems():
        result = chebball.solve(balls)
        questions = [
            partial(ask_and_check, chebball.solve, balls),
            partial(ask_and_check, chebball.farthest, balls, result.center),
            partial(ask_and_check, chebball.certify, balls, result.center, result.radius, optimal_within=0),
        ]
        solving, *others = map(min, zip(*(list(map(seconds, questions)) for _ in range(repeats))))
        ratios = " | ".join(f"{other / solving:.1f}" for other in others)
        outcome = "met" if max(others) <= TARGET * solving else "missed"
        print(f"| {name} | {solving:.3f} | {ratios} | {TARGET}, {outcome} |", flush=True)


if __name__ == "__main__":
    main()
