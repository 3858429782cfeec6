"""Exit statuses. A command returns one."""

PROVED = 0
REFUTED = 1
BAD_INPUT = 2
LIMIT = 3
BUG = 4
BROKEN_PIPE = 141  # what a shell shows for a program that SIGPIPE ended

NO_MEMORY = "the machine ran out of memory"
