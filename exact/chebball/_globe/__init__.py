"""Latitude and longitude on WGS 84: the way to a problem about balls, and the way back (proofs/globe.md)."""
