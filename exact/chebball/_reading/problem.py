"""A problem as it was read: the balls, and where they came from."""

from dataclasses import dataclass

from flint import fmpq

from chebball._balls import Balls
from chebball._errors import InputError


@dataclass(frozen=True)
class Origin:
    """How a file was understood. Column names are as the file writes them, and `notes` say what was assumed.

    `format` is table, json, records, pattern, xlsx or frame. `unit` is that of the answer, and `anchors` names their
    file.
    """

    name: str
    format: str
    encoding: str
    center_columns: tuple[str, ...]
    radius_columns: tuple[str, ...]
    label_columns: tuple[str, ...]
    decimal: str | None
    separator: str | None = None
    unit: str | None = None
    range_unit: str | None = None
    margin: fmpq | None = None
    on_globe: bool = False
    anchors: str | None = None
    sheet: str | None = None
    notes: tuple[str, ...] = ()
    inner_column: str | None = None
    inner_margin: fmpq | None = None
    margin_column: str | None = None
    walls: tuple[str, ...] = ()
    """For each half-space in order, how it reads."""
    unused: tuple[str, ...] = ()
    """The notes about columns or keys that seem meant to bound the region, and do not."""


@dataclass(frozen=True)
class Problem:
    """`lines` holds the line of each ball in a table. `skipped` counts the missing ranges, and `doubts` are the
    notes that suggest a misreading.
    """

    balls: Balls
    origin: Origin
    lines: tuple[int, ...] | None = None
    skipped: int = 0
    doubts: tuple[str, ...] = ()


def fault(name: str, line: int | None, cause: object) -> InputError:
    """An error that names the file, the line and the cause."""
    return InputError(f"{name}: {cause}" if line is None else f"{name}, line {line}: {cause}")


def quoted(text: str) -> str:
    """A piece of the file for a message: short, on one line, and without control characters."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def axis_letters(dimension: int) -> tuple[str, ...]:
    return tuple("xyz"[:dimension]) if dimension <= 3 else tuple(f"x{axis + 1}" for axis in range(dimension))
