"""The rows of totals and averages that a spreadsheet puts between and below the rows of a log."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from chebball._reading.columns.roles import Columns
from chebball._reading.formats.rows import PAUSE, Row

TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal")
_OTHER_SUMMARIES = ("subtotal", "gesamtergebnis", "average", "avg", "mean", "median", "mittelwert", "moyenne")
_SUMMARY = re.compile(
    rf"(?:.* (?:total|average)|total (?:result|général|general|geral)|{'|'.join(TOTALS + _OTHER_SUMMARIES)}):?",
    re.IGNORECASE,
)


def without_totals(rows: Iterable[Row], columns: Columns, left_out: Callable[[Row], None]) -> Iterator[Row]:
    """A row is left out if it stands alone under a name such as Total, or is the last and starts with that word."""
    naming = (*columns.by, *columns.time) or (0,)
    before: tuple[str, ...] | None = None
    held: tuple[Row, bool] | None = None  # only a row that may be a total waits for the next, and it may stand alone
    for row in chain(rows, [None]):
        if row is PAUSE:
            yield PAUSE
            continue
        name = None if row is None else row.at(naming)
        if held is not None:
            if row is None or (held[1] and name != before):
                left_out(held[0])
            else:
                yield held[0]
            held = None
        if row is None or name is None:
            return
        is_named = any(map(_SUMMARY.fullmatch, name)) and all(_SUMMARY.fullmatch(cell) for cell in name if cell)
        may_end = (
            name != before
            and before is not None
            and row.anchor is None
            and _SUMMARY.fullmatch(next(filter(None, row.cells), ""))
        )
        if may_end or (is_named and name != before):
            held = row, is_named
        else:
            yield row
        before = name
