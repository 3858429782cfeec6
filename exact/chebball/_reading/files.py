"""Read one problem from a table or a JSON file."""

import os
from collections.abc import Sequence

from chebball._balls import Balls
from chebball._numbers.rationals import to_vector
from chebball._reading.json_problems import is_json, read_json
from chebball._reading.limits import MAX_PROBLEM_BYTES
from chebball._reading.options import ReadOptions
from chebball._reading.problem import Problem
from chebball._reading.source import open_source
from chebball._reading.tables import read_table


def read(
    path: str | os.PathLike[str],
    *,
    margin: object = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    comment: str | None = None,
    skip_lines: int = 0,
    columns: Sequence[str] | None = None,
    center_columns: Sequence[str] | None = None,
    radius_column: str | None = None,
    radius_squared_column: str | None = None,
    label_columns: Sequence[str] | None = None,
) -> Balls:
    """Read balls from a table or a JSON file, or from standard input if `path` is "-".

    Every number means exactly what is written. `margin` is added to each radius. The other arguments say what the
    file leaves open, like the command-line options of the same names. A file that cannot be read, or that can be
    read in two ways, raises `InputError` with the line and the cause.
    """
    options = ReadOptions(
        margin=None if margin is None else to_vector([margin], "margin")[0],
        encoding=encoding,
        separator=separator,
        decimal=decimal,
        comment=comment,
        skip_lines=skip_lines,
        columns=columns,
        center_columns=center_columns,
        radius_column=radius_column,
        radius_squared_column=radius_squared_column,
        label_columns=label_columns,
    )
    return read_problem(path, options).balls


def read_problem(path: str | os.PathLike[str], options: ReadOptions) -> Problem:
    with open_source(path, options.encoding, MAX_PROBLEM_BYTES) as source:
        if is_json(source) or (source.name.lower().endswith(".json") and source.opening().strip()):
            return read_json(source, options)
        return read_table(source, options)
