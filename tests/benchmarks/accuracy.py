"""How right are the float methods that people use today? docs/oracle.md sums up its tables.

Run it as `python -m tests.benchmarks.accuracy`. The public measurements are read from CHEBBALL_DATA, if that is set.
"""

import argparse
import csv
import json
import os
import statistics
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

import chebball
from chebball._numbers.arithmetic.rationals import parse_rational
from chebball._oracle.seeded import seeded_cases
from chebball._oracle.shapes import DEFAULT_COUNT, read_shapes
from chebball._reading.logs.log import open_log
from chebball._reading.options import ReadOptions
from chebball.testing import KINDS
from tests.support import peers

SCIP_SECONDS = 2
NOTICEABLE = "1e-6"
HEADINGS = [
    "problems",
    "cases",
    "no answer",
    "wrong about emptiness",
    "fails to enclose",
    "by over 10⁻⁶",
    "excess: least",
    "median",
    "greatest",
]


def sqp_ball(centers, radii_squared):
    center, value, _ = peers.clarabel_sqp(centers, radii_squared)
    return None if value < 0 else (center, value)


class Peer(NamedTuple):
    title: str
    solve: Callable
    only_planar: bool = False
    most_cases: int | None = None


PEERS = {
    "clarabel": Peer("The (SQP) ball from Clarabel", sqp_ball),
    "shapely": Peer("Shapely's polygons with a bounding circle", peers.shapely_center, only_planar=True),
    "scip": Peer("Cutting planes on SCIP", partial(peers.scip_center, time_limit=SCIP_SECONDS), most_cases=200),
}


@dataclass
class Score:
    cases: int = 0
    unanswered: int = 0
    wrong_about_emptiness: int = 0
    balls: int = 0
    misses: int = 0
    noticeable_misses: int = 0
    excesses: list[float] = field(default_factory=list)

    def add(self, solve, balls):
        """Every count rests on an exact verdict that the checker has verified."""
        self.cases += 1
        try:
            answer = solve(np.array(balls.centers, float), np.array(balls.radii_squared, float))
        except peers.GaveUp:
            self.unanswered += 1
            return
        if answer is None:
            result = chebball.solve(balls)
            result.check()
            self.wrong_about_emptiness += result.status != "empty"
            return
        verdict = chebball.certify(balls, answer[0], radius_squared=answer[1], tolerance=NOTICEABLE)
        verdict.check()
        if verdict.empty:
            self.wrong_about_emptiness += 1
            return
        self.balls += 1
        self.misses += not verdict.encloses
        self.noticeable_misses += not verdict.accepted
        if optimum := float(verdict.optimum.radius):  # a single point has no relative error
            self.excesses.append(answer[1] ** 0.5 / optimum - 1)

    def cells(self):
        counts = [f"{count:,}" for count in (self.cases, self.unanswered, self.wrong_about_emptiness)]
        shares = [
            f"{count:,} of {self.balls:,}" if self.balls else "" for count in (self.misses, self.noticeable_misses)
        ]
        excesses = [f"{pick(self.excesses):+.1e}" if self.excesses else "" for pick in (min, statistics.median, max)]
        return [*counts, *shares, *excesses]


def generated(cases):
    for kind in KINDS:
        yield kind, [case.balls for case in seeded_cases(read_shapes(kind, (2, 3), DEFAULT_COUNT), 0, cases)]


def measured(folder):
    for name in ("wifi-plane", "wifi", "uwb"):
        with open(folder / f"{name}.expected.csv", newline="") as file:
            (margin,) = {row["margin"] for row in csv.DictReader(file)}
        with open_log(folder / f"{name}.csv", "fix", ReadOptions(margin=parse_rational(margin))) as log:
            yield f"`{name}.csv`", [group.problem().balls for group in log.groups()]
    lines = (json.loads(line, parse_float=str) for line in (folder / "farthest.jsonl").read_text().splitlines())
    yield "`farthest.jsonl`", [chebball.Balls(line["centers"], radii_squared=line["radii_squared"]) for line in lines]


def evenly_spaced(problems, most):
    count = min(len(problems), most or len(problems))
    return [problems[index * len(problems) // count] for index in range(count)]


def table_row(cells):
    return f"| {' | '.join(cells)} |"


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--peer", choices=PEERS, action="append", help="by default all")
    parser.add_argument("--generated", type=int, default=200, help="problems of each kind")
    parser.add_argument("--most", type=int, help="problems in a row; by default 200 for SCIP, and all for the others")
    options = parser.parse_args(arguments)
    sets = list(generated(options.generated))
    if folder := os.environ.get("CHEBBALL_DATA"):
        sets += measured(Path(folder))
    else:
        print("CHEBBALL_DATA is not set, so the measurements are left out.\n")
    for peer in map(PEERS.get, options.peer or PEERS):
        print(f"### {peer.title}\n", table_row(HEADINGS), "|---|" + "--:|" * (len(HEADINGS) - 1), sep="\n")
        for name, problems in sets:
            suitable = [balls for balls in problems if balls.dimension == 2 or not peer.only_planar]
            score = Score()
            for balls in evenly_spaced(suitable, options.most or peer.most_cases):
                score.add(peer.solve, balls)
            if score.cases:
                print(table_row([name, *score.cells()]), flush=True)
        print()


if __name__ == "__main__":
    main()
