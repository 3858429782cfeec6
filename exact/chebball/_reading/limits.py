"""How much is read. The limits on a number are in `_numbers.rationals`, and those on a problem in `_balls`."""

MAX_PROBLEM_BYTES = 2**30
MAX_LOG_BYTES = 2**36
MAX_LINE_LENGTH = 2**24
MAX_TITLE_LINES = 1_000
MAX_NESTING = 32
