"""The search for a split tree (proofs/split.md)."""
