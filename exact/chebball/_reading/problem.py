"""A problem as it was read: the balls, and where they came from."""

from dataclasses import dataclass

from flint import fmpq

from chebball._balls import Balls
from chebball._errors import InputError


@dataclass(frozen=True)
class Origin:
    """How a file was understood. Column names are as the file writes them."""

    name: str
    format: str
    encoding: str
    center_columns: tuple[str, ...]
    radius_column: str
    label_columns: tuple[str, ...]
    decimal: str | None
    separator: str | None = None
    unit: str | None = None
    margin: fmpq | None = None


@dataclass(frozen=True)
class Problem:
    """`lines` holds the line of each ball in a table."""

    balls: Balls
    origin: Origin
    lines: tuple[int, ...] | None = None


def fault(name: str, line: int | None, cause: object) -> InputError:
    """An error that names the file, the line and the cause."""
    return InputError(f"{name}: {cause}" if line is None else f"{name}, line {line}: {cause}")


def quoted(text: str) -> str:
    """A piece of the file for a message: short, on one line, and without control characters."""
    return repr(text if len(text) <= 40 else text[:37] + "...")
