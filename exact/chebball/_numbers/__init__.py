"""Exact numbers: rationals, sums of square roots, and the reals that results hold."""
