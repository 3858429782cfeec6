"""Seeded sets of points, in doubles."""

import math
import random


def gaussian_points(n, count, seed):
    rng = random.Random(f"gaussian {n} {count} {seed}")
    return [[rng.gauss(0, 1) for _ in range(n)] for _ in range(count)]


def unit_vectors(n, count, seed):
    """Normalised in doubles, so that all are nearly on one sphere."""
    return [[t / math.hypot(*point) for t in point] for point in gaussian_points(n, count, seed)]
