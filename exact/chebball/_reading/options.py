"""What the user says about a file, where the file does not say it."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq

from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector
from chebball._reading.formats.frames import DataFrame
from chebball._reading.units import length_unit
from chebball._reading.walls import Bound, to_bounds, to_halfspaces

SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}
SKIPPABLE = ("unknown", "negative")

_NUMBER = r"-?[0-9]++\.[0-9]++"
_RANGE = rf"(?P<range>{_NUMBER})(?:(?=[,\s])|(?<=\.[0-9][0-9])$)"  # a line that was cut off must not shorten a range
_SITE = rf"(?P<x>{_NUMBER}),(?P<y>{_NUMBER}),(?P<z>{_NUMBER})"
DEVICES = {
    # The output of `les` and of `lec`, in metres.
    "dwm1001": (rf"\b(?P<anchor>\w{{4}})\[{_SITE}\]={_RANGE}", rf"\bAN[0-9]+,(?P<anchor>\w{{4}}),{_SITE},{_RANGE}"),
}

Readable: TypeAlias = str | os.PathLike[str] | DataFrame


def as_texts(values: object) -> tuple[str, ...] | None:
    """One value, several, or a text with commas between them."""
    if values is None:
        return None
    several = values if isinstance(values, Iterable) and not isinstance(values, str) else str(values).split(",")
    return tuple(str(value).strip() for value in several)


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
    anchors: Readable | None = None
    anchor_column: str | None = None
    unit: str | None = None
    range_unit: str | None = None
    missing: tuple[str, ...] | None = None
    sheet: str | None = None
    anchors_columns: Sequence[str] | None = None
    pattern: str | None = None
    device: str | None = None
    skip: tuple[str, ...] | None = None
    inner_margin: fmpq | None = None
    inner_radius_column: str | None = None
    margin_column: str | None = None
    box: tuple[Bound, ...] = ()
    halfspace: tuple[Vector, ...] = ()

    def __post_init__(self) -> None:
        for name, choices in (("separator", SEPARATORS), ("decimal", DECIMAL_MARKS)):
            value = getattr(self, name)
            if value is not None and value not in (*choices, *choices.values()):
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
            object.__setattr__(self, name, choices.get(value, value))
        for name in ("columns", "center_columns", "label_columns", "anchors_columns"):
            if isinstance(value := getattr(self, name), str):
                object.__setattr__(self, name, value.split(","))
        for name in ("unit", "range_unit"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, length_unit(value, f"the {name.replace('_', ' ')}"))
        for name in ("missing", "skip"):
            object.__setattr__(self, name, as_texts(getattr(self, name)))
        object.__setattr__(self, "box", to_bounds(self.box))
        object.__setattr__(self, "halfspace", to_halfspaces(self.halfspace))
        for kind in set(self.skip or ()) - set(SKIPPABLE):
            raise InputError(f"--skip takes {' and '.join(SKIPPABLE)}, not {kind!r}")
        if self.anchors is None and (self.anchors_columns is not None or self.skips("unknown")):
            option = "--skip unknown" if self.anchors_columns is None else "--anchors-columns"
            raise InputError(f"{option} needs a file of anchors; give it with --anchors")
        if self.device is not None and self.device not in DEVICES:
            raise InputError(f"the device must be {' or '.join(DEVICES)}, not {self.device!r}; others need --pattern")
        if self.pattern is not None and not isinstance(self.pattern, str):
            raise InputError(f"a pattern is given as text, not as {self.pattern!r}")
        if self.pattern is not None and self.device is not None:
            raise InputError("give either a pattern or a device, not both")
        if self.has_pattern and self.columns is not None:
            raise InputError("the named groups of a pattern are its columns, so it takes no --columns")
        if self.sheet is not None and not isinstance(self.sheet, str):
            raise InputError(f"a sheet is given by its name, not as {self.sheet!r}")
        if self.radius_column is not None and self.radius_squared_column is not None:
            raise InputError("name either a radius column or a squared radius column, not both")
        if not isinstance(self.skip_lines, int) or self.skip_lines < 0:
            raise InputError(f"skip_lines must be a count, not {self.skip_lines!r}")

    def skips(self, kind: str) -> bool:
        return self.skip is not None and kind in self.skip

    @property
    def spelling(self) -> "ReadOptions":
        """The options that hold for the files of anchors and of the truth too."""
        return ReadOptions(encoding=self.encoding, decimal=self.decimal, comment=self.comment)

    @property
    def has_pattern(self) -> bool:
        return self.pattern is not None or self.device is not None

    @property
    def comment_markers(self) -> tuple[str, ...]:
        if self.comment is None:
            return ("#", "//", "%")
        return () if self.comment in ("", "none") else (self.comment,)

    @property
    def names_columns(self) -> bool:
        names = self.columns, self.center_columns, self.radius_column, self.radius_squared_column, self.label_columns
        others = self.anchors, self.anchor_column, self.inner_radius_column, self.margin_column
        return any(name is not None for name in (*names, *others))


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
