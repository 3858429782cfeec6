"""Where a table says north, south, east or west other than beside the number: in a heading, or in a column."""

import re
from collections.abc import Sequence

from chebball._errors import InputError
from chebball._reading.columns.headings import Heading
from chebball._reading.problem import quoted

Hemisphere = int | str
"""The place of the column that holds it, or the letter that the heading gives, or "" for neither."""

_LETTERS = {word: word[0].upper() for name in ("north", "south", "east", "west") for word in (name, name[0])}
_OF_AN_AXIS = {"latitude": "NS", "longitude": "EW"}
_OF_DEGREES = {"°", "deg", "degs", "degree", "degrees", "decimal", "dec", "dd", "dms", "wgs", "84", "wgs84", *_LETTERS}
_NAMES_A_HEMISPHERE = {"ns", "ew", "hemisphere", "hemi", "hem"}


def find_hemispheres(
    headings: Sequence[Heading], angles: Sequence[int], others: Sequence[int], sample: Sequence[Sequence[str]]
) -> tuple[Hemisphere, ...]:
    """For the latitude and the longitude. A lone column of compass points may as well name the anchors."""

    def holds(place: int, letters: str) -> bool:
        found = {_LETTERS.get(cells[place].casefold(), "?") for cells in sample if cells[place]}
        return bool(found) and found <= set(letters)

    columns = [next((place for place in others if holds(place, letters)), None) for letters in _OF_AN_AXIS.values()]

    def hemisphere(heading: Heading, column: int | None) -> Hemisphere:
        letter = _letter_in(heading)
        if column is None:
            return letter
        other = headings[column]
        is_named = other.axis == heading.axis or not _NAMES_A_HEMISPHERE.isdisjoint(
            ("".join(other.words), *other.words)
        )
        return column if is_named or None not in columns else letter

    return tuple(hemisphere(headings[place], column) for place, column in zip(angles, columns))


def _letter_in(heading: Heading) -> str:
    unit = re.findall(r"°|[^\W_]+", heading.unit or "")
    if not set(unit) <= _OF_DEGREES:
        raise InputError(f"{quoted(heading.text)} must be in degrees")
    letters = {_LETTERS[word] for word in (*heading.words, *unit) if word in _LETTERS}
    # North and east are positive in any case, and "N/S" says nothing.
    return letters.pop() if letters in ({"S"}, {"W"}) else ""


def with_hemisphere(cell: str, hemisphere: Hemisphere, cells: Sequence[str]) -> str:
    """The angle as it would be written in one cell."""
    letter = (
        hemisphere if isinstance(hemisphere, str) else _LETTERS.get(cells[hemisphere].casefold(), cells[hemisphere])
    )
    is_said_already = isinstance(hemisphere, int) and letter in ("S", "W") and cell.startswith(("-", "\N{MINUS SIGN}"))
    return f"{cell} {letter}" if cell and letter and not is_said_already else cell
