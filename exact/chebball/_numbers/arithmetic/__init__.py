"""The kinds of exact number, and their vectors and matrices."""
