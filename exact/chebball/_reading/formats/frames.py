"""A pandas DataFrame as a table."""

import csv
import io
from typing import Any, Protocol

from chebball._errors import InputError
from chebball._numbers.real import Real
from chebball._numbers.text.inputs import to_number, to_public
from chebball._reading.formats.transcript import Transcript


class DataFrame(Protocol):
    """A pandas DataFrame."""

    @property
    def index(self) -> Any: ...

    def to_csv(self, *arguments: Any, **options: Any) -> Any: ...


def _has_more_digits(cell: object) -> bool:
    """Than its text shows."""
    return isinstance(cell, Real) or hasattr(cell, "_mpf_") or hasattr(cell, "free_symbols")


def _exact_text(cell: object, decimal: str) -> object:
    if not _has_more_digits(cell):
        return repr(float(cell)).replace(".", decimal) if isinstance(cell, float) else cell
    number = to_public(to_number(cell))
    text = number.closed_form() if isinstance(number, Real) else str(number)
    if text is None or "Root" in text:
        raise InputError(f"the DataFrame holds {cell}, which a table cannot write; give such numbers to chebball.Balls")
    return text


def copy_frame(frame: Any, decimal: str, max_bytes: int) -> Transcript:
    """The table that the frame would save. An index that only counts the rows is left out."""
    for place, (_, cells) in enumerate(list(frame.items())):
        if cells.dtype == object and any(map(_has_more_digits, cells)):
            frame = frame.copy()
            frame.isetitem(place, [_exact_text(cell, decimal) for cell in cells])
    has_index = any(frame.index.names) or frame.index.dtype.kind not in "iu"
    header, *rows = csv.reader(io.StringIO(frame.to_csv(index=has_index, decimal=decimal), newline=""))
    transcript = Transcript("the DataFrame", io.BytesIO(), max_bytes, "frame")
    transcript.header = [name.strip() for name in header]
    for line, cells in enumerate(filter(None, rows), 2):
        transcript.add(line, cells)
    return transcript
