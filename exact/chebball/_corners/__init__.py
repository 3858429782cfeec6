"""Finding the corners of the intersection, and the smallest ball around them."""
