"""Whole commands: `python -m tests.benchmarks.commands [--release PROGRAM]`. Each one solves and checks.

Symmetric input is timed against the start-up of the command. With `--release`, the `chebball` of another installation
is the peer for a few more. The contenders take turns, and a time is the median of its runs.
"""

import argparse
import itertools
import json
import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.speed import PARTITION, Contender, shown, table
from tests.support import families

OURS = Path(sys.executable).with_name("chebball")
THREE_DISCS = Path(__file__).parents[2] / "docs/examples/anchors.csv"
TIES = {
    "the 72 integer points with x² + y² + z² = 26": (families.lattice_sphere(26), 7),
    "the 120 with 74": (families.lattice_sphere(74), 12),
    "the 48 with 14": (families.lattice_sphere(14), 5),
    "a buckyball in doubles": (families.buckyball(), 2),
    "a grid of 6 × 12 on the sphere, in doubles": (families.globe_grid(6, 12), 2),
    "a grid of 9 × 18": (families.globe_grid(9, 18), 2),
    "the corners of the 7-cube": (list(itertools.product((-1, 1), repeat=7)), 4),
    "the corners of the 8-cube": (list(itertools.product((-1, 1), repeat=8)), 4),
}


def in_turns(folder, commands, runs):
    # All get compiled bytecode, as after `pip install`, even where the environment forbids writing it.
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    run = partial(subprocess.run, check=True, capture_output=True, env=environment)
    contenders = [Contender(run, list(map(str, command))) for command in commands]
    for contender in contenders * runs:
        contender.run()
    return [contender.seconds for contender in contenders]


def written(path, centers, radii):
    """Doubles are written in full, so that the file holds exactly them."""
    exact = [["{}/{}".format(*x.as_integer_ratio()) for x in center] for center in centers]
    path.write_text(json.dumps({"centers": exact, "radii": radii}))
    return path


def ties_table(folder):
    lines = []
    for name, (centers, radius) in TIES.items():
        problem = written(folder / "ties.json", centers, [radius] * len(centers))
        seconds, start_up = in_turns(folder, [[OURS, "solve", problem], [OURS, "solve", THREE_DISCS]], 3)
        lines.append([name, shown(seconds), shown(seconds / start_up)])
    return table(["centers of equal balls", "seconds", "start-ups"], lines)


def release_table(folder, release):
    rows = {
        "three discs": (["solve", THREE_DISCS], 21),
        "ranging 3 × 8": (["solve", written(folder / "small.json", *families.ranging(3, 8, 1))], 21),
        "partition of 15": (["partition", *PARTITION], 3),
    }
    if data := os.environ.get("CHEBBALL_DATA"):
        rows["wifi.csv"] = ["solve", Path(data, "wifi.csv"), "--by", "fix", "--margin", 2, "--jobs", 1], 5
    lines = []
    for name, (arguments, runs) in rows.items():
        ours, theirs = in_turns(folder, [[OURS, *arguments], [release, *arguments]], runs)
        lines.append([name, shown(ours), shown(theirs), f"{ours / theirs:.2f}"])
    return table(["command", "seconds", "the release, seconds", "ratio"], lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--release", metavar="PROGRAM", help="the `chebball` of another installation")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        print(ties_table(folder), flush=True)
        ours, imports = in_turns(
            folder, [[OURS, "solve", THREE_DISCS], [sys.executable, "-c", "import flint, numpy"]], 15
        )
        print(
            f"start-up: {ours:.3f} s, which is {ours / imports:.2f} times the imports of FLINT and NumPy\n", flush=True
        )
        if options.release:
            print(release_table(folder, options.release))


if __name__ == "__main__":
    main()
