"""Compare a solved log with the true positions: python compare_with_truth.py POSITIONS.csv TRUTH.csv

POSITIONS.csv comes from `chebball solve --by fix`. TRUTH.csv has the columns fix, true_x, true_y and perhaps true_z.
"""

import csv
import statistics
import sys
from fractions import Fraction


def rows_of(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


positions, truths = rows_of(sys.argv[1]), {row["fix"]: row for row in rows_of(sys.argv[2])}
covered, radii, errors = 0, [], []
for row in positions:
    if row["radius"]:
        truth = truths[row["group"]]
        error_squared = sum(
            (Fraction(row[axis]) - Fraction(truth[f"true_{axis}"])) ** 2 for axis in "xyz" if axis in row
        )
        covered += error_squared <= Fraction(row["radius"]) ** 2
        radii.append(float(row["radius"]))
        errors.append(float(error_squared) ** 0.5)

print(
    f"{len(positions)} fixes, {len(radii)} with a ball, {covered} of those hold the truth; "
    f"median radius {statistics.median(radii):.2f}, 95th percentile {statistics.quantiles(radii, n=20)[-1]:.2f}; "
    f"median error {statistics.median(errors):.2f}"
)
