"""A ball's label is all its label cells. People are shown only the one that names it best."""

from collections.abc import Sequence
from typing import Self

from chebball._reading.columns.headings import Heading
from chebball._reading.formats.cells import looks_like_number

_LONGEST_SHOWN = 24


class _Label(str):
    """A whole label, that knows its short form wherever it is passed."""

    short: str

    def __str__(self) -> Self:
        return self


def short_label(label: str) -> str:
    short = label.short if isinstance(label, _Label) else label
    # Addresses and serial numbers differ at their ends.
    return short if len(short) <= _LONGEST_SHOWN else f"{short[: _LONGEST_SHOWN - 11]}...{short[-8:]}"


def join_labels(headings: Sequence[Heading], rows: Sequence[Sequence[str]]) -> list[str] | None:
    """The label of each row, from its label cells. None if they are all empty."""
    if len(headings) <= 1:
        labels = [cells[0] for cells in rows if cells]
    else:
        best = naming_column(headings, rows)
        labels = [_joined(headings, cells, cells[best]) for cells in rows]
    return labels if any(labels) else None


def naming_column(headings: Sequence[Heading], rows: Sequence[Sequence[str]]) -> int:
    def merit(place: int) -> tuple[bool, bool, bool, bool, int]:
        heading, cells = headings[place], {cells[place] for cells in rows[:100]} - {""}
        varies, is_text = len(cells) >= min(2, len(rows)), not all(map(looks_like_number, cells))
        return varies, heading.names_anchors, heading.is_name, is_text, len(cells)

    return max(range(len(headings)), key=merit)


def _joined(headings: Sequence[Heading], cells: Sequence[str], short: str) -> str:
    """The number in an unnamed index column serves only when there is no other label."""
    telling = [cell for cell, heading in zip(cells, headings) if cell and not (cell.isdigit() and heading.is_unnamed)]
    whole = " ".join(telling or filter(None, cells))
    if short in ("", whole):
        return whole
    label = _Label(whole)
    label.short = short
    return label
