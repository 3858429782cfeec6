"""Robust estimation: each measurement is within a known distance of the unknown point.

The center of the smallest ball is the estimate with the least worst-case error. The mean can do much worse.
"""

from fractions import Fraction

import chebball

truth, noise = (1, 2, 3), 1
errors = ["0.9 0.1 0.2", "0.7 0.6 -0.3", "0.8 -0.5 0.1", "-0.9 0.3 0.2", "0.2 -0.8 -0.5", "0.3 0.2 0.9", "0.1 0.7 -0.7"]
measurements = [[x + Fraction(error) for x, error in zip(truth, row.split())] for row in errors]
balls = chebball.Balls(measurements, radii=[noise] * len(measurements))

best = chebball.solve(balls)
mean = [sum(axis) / len(measurements) for axis in zip(*measurements)]
worst_for_mean = chebball.farthest(balls, mean)
assert best.check() and worst_for_mean.check()
assert best.radius <= worst_for_mean.distance

print("estimate:", ", ".join(f"{x:.4f}" for x in best.center))
print(f"worst-case error: {best.radius:.4f}, against {worst_for_mean.distance:.4f} for the mean")
