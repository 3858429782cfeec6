"""What the user says about a file, where the file does not say it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq

from chebball._errors import InputError
from chebball._reading.units import length_unit

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class ReadOptions:
    """The keyword arguments of `chebball.read`, which are also the reading options of the commands."""

    margin: fmpq | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    comment: str | None = None
    skip_lines: int = 0
    columns: Sequence[str] | None = None
    center_columns: Sequence[str] | None = None
    radius_column: str | None = None
    radius_squared_column: str | None = None
    label_columns: Sequence[str] | None = None
    anchors: Any = None
    """A path or a DataFrame."""
    anchor_column: str | None = None
    unit: str | None = None
    range_unit: str | None = None
    missing: Any = None
    """One value or several. It becomes a tuple of texts."""
    sheet: str | None = None

    def __post_init__(self) -> None:
        for name, choices in (("separator", SEPARATORS), ("decimal", DECIMAL_MARKS)):
            value = getattr(self, name)
            if value is not None and value not in (*choices, *choices.values()):
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
            object.__setattr__(self, name, choices.get(value, value))
        for name in ("columns", "center_columns", "label_columns"):
            if isinstance(value := getattr(self, name), str):
                object.__setattr__(self, name, value.split(","))
        for name in ("unit", "range_unit"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, length_unit(value, f"the {name.replace('_', ' ')}"))
        if self.missing is not None:
            is_several = isinstance(self.missing, Iterable) and not isinstance(self.missing, str)
            values = self.missing if is_several else str(self.missing).split(",")
            object.__setattr__(self, "missing", tuple(str(value).strip() for value in values))
        if self.sheet is not None and not isinstance(self.sheet, str):
            raise InputError(f"a sheet is given by its name, not as {self.sheet!r}")
        if self.radius_column is not None and self.radius_squared_column is not None:
            raise InputError("name either a radius column or a squared radius column, not both")
        if not isinstance(self.skip_lines, int) or self.skip_lines < 0:
            raise InputError(f"skip_lines must be a count, not {self.skip_lines!r}")

    @property
    def comment_markers(self) -> tuple[str, ...]:
        if self.comment is None:
            return ("#", "//", "%")
        return () if self.comment in ("", "none") else (self.comment,)

    @property
    def names_columns(self) -> bool:
        names = self.columns, self.center_columns, self.radius_column, self.radius_squared_column, self.label_columns
        return any(name is not None for name in (*names, self.anchors, self.anchor_column))


@dataclass(frozen=True)
class Grouping:
    """How the rows of a log make up its fixes: by the columns that name them, by windows of time, or by both."""

    by: str | None = None
    time: str | None = None
    window: fmpq | None = None

    def __post_init__(self) -> None:
        if (self.time is None) != (self.window is None):
            raise InputError("--time COLUMN and --window SECONDS go together")
        if self.window is not None and self.window < 0:
            raise InputError("the window is negative")

    def __bool__(self) -> bool:
        return self.by is not None or self.time is not None


UNGROUPED = Grouping()
