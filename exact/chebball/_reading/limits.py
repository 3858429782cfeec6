"""How much is read. The limits on a number are in `rationals.py`, and those on a problem in `_balls`."""

MAX_PROBLEM_BYTES = 2**30
MAX_LOG_BYTES = 2**36
MAX_LINE_LENGTH = 2**24
MAX_TITLE_LINES = 1_000
MAX_NESTING = 32
MAX_KEYS = 2_000

# A spreadsheet is compressed. Real ones unpack to about ten times their size.
MAX_UNPACKED_BYTES = 2**30
MAX_UNPACKING_RATIO = 100
ALWAYS_UNPACKED_BYTES = 2**22
MAX_SHEET_TEXT_BYTES = 2**27  # texts and styles are held in memory
MAX_SHEET_ROWS = 2**20
MAX_SHEET_CELLS = 50_000_000
