"""Positioning: a device is within the range of each station that hears it.

Any two places where it could be are at most the diameter of the smallest ball apart. (SQP) gives a looser bound.
"""

import chebball

stations = {"gate": (0, 0), "tower": (80, 0), "depot": (40, 70), "roof": (50, 30)}
ranges = chebball.Balls(stations.values(), radii=[60, 55, 50, 40], labels=list(stations))

exact, relaxed = chebball.solve(ranges), chebball.relax(ranges)
assert exact.check() and relaxed.check()
assert relaxed.bounds[0] <= exact.radius_squared <= relaxed.bounds[1]

print("position:", ", ".join(f"{x:.2f} m" for x in exact.center))
print(f"diameter: {2 * float(exact.radius):.2f} m, against {2 * float(relaxed.sqp) ** 0.5:.2f} m from (SQP)")
