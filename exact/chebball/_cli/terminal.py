"""Print on any terminal, whatever its encoding."""

import sys
from contextlib import suppress
from typing import TextIO

from chebball._reporting.text import printable


def say(text: str, stream: TextIO | None = None) -> None:
    """Print text that is already `printable`, but for its line ends."""
    stream = stream or sys.stdout
    encoding = stream.encoding or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def warn(message: str) -> None:
    """One line on standard error."""
    with suppress(OSError):
        if sys.stderr is not None:
            say(f"chebball: {printable(message)}", sys.stderr)


def shows_progress() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()
