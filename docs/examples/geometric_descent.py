"""Geometric descent (Bubeck, Lee and Singh), with a memory of p balls in place of two.

For a function that is μ-strongly convex, the gradient g at x puts the minimiser in the ball with center x − g/μ and
squared radius |g|²/μ² − 2(f(x) − f*)/μ. Any value of f that has been reached can stand in for f*. Each step encloses
the newest p − 1 such balls and the last enclosure. With p ≤ n, the ball of (SQP) is the smallest one.
"""

from fractions import Fraction

import chebball

CURVATURES = [1, 3, 10, 30, 60, 100]  # f(x) = ½Σcᵢxᵢ², so μ = 1 and the minimiser is 0
GRID = Fraction(1, 2**48)


def inner(u, v):
    return sum(a * b for a, b in zip(u, v))


def gradient(x):
    return [c * entry for c, entry in zip(CURVATURES, x)]


def f(x):
    return inner(x, gradient(x)) / 2


def rounded(x):
    return [round(entry / GRID) * GRID for entry in x]


def line_search(x, direction):
    step = inner(gradient(x), direction) / inner(gradient(direction), direction)
    return rounded([entry - step * along for entry, along in zip(x, direction)])


def descend(memory, steps):
    """The squared radius of the last enclosure. A ball is kept as (center, squared radius − 2f*)."""
    x, recent, enclosure = [Fraction(1)] * len(CURVATURES), [], []
    for _ in range(steps):
        g = gradient(x)
        best = line_search(x, g)
        recent = [([entry - slope for entry, slope in zip(x, g)], inner(g, g) - 2 * f(x)), *recent][: memory - 1]
        centers, sizes = zip(*recent, *enclosure)
        result = chebball.relax(chebball.Balls(centers, radii_squared=[size + 2 * f(best) for size in sizes]))
        center = rounded([entry.as_fraction() for entry in result.center])
        (radius_squared,) = rounded([result.sqp.as_fraction() * (1 + 2 * GRID) + 4 * GRID])  # covers both roundings
        assert result.check() and inner(center, center) <= radius_squared
        enclosure = [(center, radius_squared - 2 * f(best))]
        x = line_search(best, [c - entry for c, entry in zip(center, best)])
    return radius_squared


for memory in (2, 4, 6):
    print(f"memory {memory}: after 25 steps the minimiser is within {float(descend(memory, 25)) ** 0.5:.1e}")
