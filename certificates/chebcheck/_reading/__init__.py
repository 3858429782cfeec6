"""From bytes to exact values: the conditions on syntax."""
