"""A solver for `chebball judge` to find fault with. The smallest of the balls encloses, but is seldom optimal."""

import json
import sys

for line in sys.stdin:
    problem = json.loads(line)
    radius, center = min(zip(problem["radii"], problem["centers"]))
    print(json.dumps({"id": problem["id"], "center": center, "radius": radius}))
