"""What the columns of a table mean, and so from its rows to balls."""
