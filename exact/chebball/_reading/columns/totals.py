"""The rows of totals and averages that a spreadsheet puts between and below the rows of a log."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, pairwise

from chebball._reading.columns.roles import Columns
from chebball._reading.formats.rows import Row

TOTALS = ("total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal")
_OTHER_SUMMARIES = ("subtotal", "gesamtergebnis", "average", "avg", "mean", "median", "mittelwert", "moyenne")
_SUMMARY = re.compile(
    rf"(?:.* (?:total|average)|total (?:result|général|general|geral)|{'|'.join(TOTALS + _OTHER_SUMMARIES)}):?",
    re.IGNORECASE,
)


def without_totals(rows: Iterable[Row], columns: Columns, left_out: Callable[[Row], None]) -> Iterator[Row]:
    """A row is left out if it stands alone under a name such as Total, or is the last and starts with that word."""
    naming = (*columns.by, *columns.time) or (0,)
    before = None
    for row, following in pairwise(chain(rows, [None])):
        assert row is not None
        name = row.at(naming)
        is_total = any(map(_SUMMARY.fullmatch, name)) and all(_SUMMARY.fullmatch(cell) for cell in name if cell)
        if following is None and before is not None and row.anchor is None:
            is_total |= _SUMMARY.fullmatch(next(filter(None, row.cells), "")) is not None
        if is_total and name != before and (following is None or name != following.at(naming)):
            left_out(row)
        else:
            yield row
        before = name
