"""Many problems from one log: what is done to each group, who does it, and where the rows go."""
