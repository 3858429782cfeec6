"""Exact points and balls, and rounding them to the safe side."""
