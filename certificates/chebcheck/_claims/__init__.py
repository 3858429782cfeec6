"""The claims. Each reads all its values before it proves anything, so bad syntax is always reported as such."""
