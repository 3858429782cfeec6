"""The sets that a certificate speaks of: rows, the problem, and the target of a proof."""
