"""A ball around a set {x : fᵢ(x) ≤ 0}, where each fᵢ is μᵢ-strongly convex.

At any x₀, fᵢ lies above its tangent plus μᵢ|x − x₀|²/2. So the set lies in the ball with center x₀ − ∇fᵢ/μᵢ and squared
radius |∇fᵢ|²/μᵢ² − 2fᵢ/μᵢ. More points x₀ give more balls, and a smaller ball around them all.
"""

from fractions import Fraction
from itertools import product

import chebball

# Each is (curvatures, middle), for the ellipse Σcⱼ(xⱼ − mⱼ)²/2 ≤ 4. Its μ is the least curvature.
ELLIPSES = [((2, 3), (1, 0)), ((3, 2), (-1, 0)), ((2, 5), (0, 1))]


def value(ellipse, x):
    return sum(Fraction(c, 2) * (entry - m) ** 2 for c, m, entry in zip(*ellipse, x)) - 4


def outer_ball(ellipse, x0):
    mu = min(ellipse[0])
    step = [Fraction(c, mu) * (entry - m) for c, m, entry in zip(*ellipse, x0)]
    return [entry - s for entry, s in zip(x0, step)], sum(s * s for s in step) - 2 * value(ellipse, x0) / mu


samples = product([Fraction(k, 4) for k in range(-8, 9)], repeat=2)
members = [x for x in samples if all(value(ellipse, x) <= 0 for ellipse in ELLIPSES)]

for points in ([(0, 0)], [(0, 0), (1, 1), (-1, 1), (0, -1), (0, 2)]):
    centers, sizes = zip(*(outer_ball(ellipse, x0) for ellipse in ELLIPSES for x0 in points))
    assert all(sum((a - b) ** 2 for a, b in zip(x, c)) <= size for x in members for c, size in zip(centers, sizes))
    result = chebball.solve(chebball.Balls(centers, radii_squared=sizes))
    assert result.check()
    print(f"{len(centers)} balls: center ({result.center[0]:.4f}, {result.center[1]:.4f}), radius {result.radius:.4f}")
