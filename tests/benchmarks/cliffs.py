"""Near ties and rings, each beside the same problem without them: `python -m tests.benchmarks.cliffs`.

Each time includes the check, and is the least processor time of some runs.
"""

import argparse
from functools import partial

import chebball
from chebball import Balls
from tests.benchmarks.going_back import ask_and_check
from tests.benchmarks.points import seconds
from tests.support import families


def rows(seed):
    """The name, the plain problem, the other problem with its options, and the target for the ratio."""
    gaussian, cube, grid = families.gaussian(10, 40, seed), families.cube(7), (families.globe_grid(40, 80), [2] * 3200)
    for name, plain, rounded, target in (
        ("gaussian 10 × 40, twice", gaussian, families.twice(gaussian), 10),
        ("cube 7, turned", cube, families.turned(cube, seed), 30),
        ("globe grid 40 × 80, turned", grid, families.turned(grid, seed), 30),
    ):
        yield f"{name}, --gap 1e-9", Balls(*plain), Balls(*rounded), {"gap": "1e-9"}, 5
        yield name, Balls(*plain), Balls(*rounded), {}, target
    centers, radii, inner = families.rings(3, 1000, seed)
    yield "rings 3 × 1,000", Balls(centers, radii), Balls(centers, radii, inner_radii=inner), {}, 10


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--repeats", type=int, default=2)
    options = parser.parse_args()
    print("| problem | seed | plain, seconds | times that | target |\n|---|--:|--:|--:|---|")
    for seed in options.seeds:
        for name, plain, other, keywords, target in rows(seed):
            solve = partial(ask_and_check, chebball.solve)
            runs = partial(solve, plain), partial(solve, other, **keywords)
            without, taken = map(min, zip(*(list(map(seconds, runs)) for _ in range(options.repeats))))
            outcome = "met" if taken <= target * without else "missed"
            print(f"| {name} | {seed} | {without:.2f} | {taken / without:.1f} | {target}, {outcome} |", flush=True)


if __name__ == "__main__":
    main()
