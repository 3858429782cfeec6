"""The smallest ball around Ω_K, the points that lie in all but at most K of the balls."""
