"""Compare a solved log with the true positions: python compare_with_truth.py LOG MARGIN POSITIONS TRUTH [K]

LOG has the columns fix, x, y, perhaps z, and range. POSITIONS is the output of `chebball solve` for that margin, and
for --wrong K. TRUTH has fix, true_x, true_y and perhaps true_z.
"""

import csv
import statistics
import sys
from collections import Counter
from fractions import Fraction


def rows_of(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def distance_squared(row, truth):
    return sum((Fraction(row[axis]) - Fraction(truth[f"true_{axis}"])) ** 2 for axis in "xyz" if axis in row)


def is_within(row, truth, radius):
    return radius >= 0 and distance_squared(row, truth) <= radius**2


log, margin, positions = rows_of(sys.argv[1]), Fraction(sys.argv[2]), rows_of(sys.argv[3])
truths = {row["fix"]: row for row in rows_of(sys.argv[4])}
wrong = int(sys.argv[5]) if len(sys.argv) > 5 else 0

short = Counter(row["fix"] for row in log if not is_within(row, truths[row["fix"]], Fraction(row["range"]) + margin))
answered = [row for row in positions if row["status"] != "error"]
held = sum(short[row["group"]] <= wrong for row in answered)
balls = [row for row in positions if row["radius"]]
covered = sum(is_within(row, truths[row["group"]], Fraction(row["radius"])) for row in balls)
radii = [float(row["radius"]) for row in balls]
errors = [float(distance_squared(row, truths[row["group"]])) ** 0.5 for row in balls]

print(f"{len(answered)} fixes, {len(answered) - len(balls)} in conflict")
print(f"truth within {f'all ranges but {wrong}' if wrong else 'every range'}: {held}; within the ball: {covered}")
print(f"radius: median {statistics.median(radii):.2f}, 95th percentile {statistics.quantiles(radii, n=20)[-1]:.2f}")
print(f"error of the center: median {statistics.median(errors):.2f}")
if wrong:
    print(f"fixes that name a wrong range: {sum(bool(row['wrong_balls']) for row in balls)}")
