"""The syntax that version 2 adds to S3, S7 and S8: units, places, and arrays that may be empty or very long."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import Any

from . import _limits
from ._syntax import s3_type, s4_rational
from ._verdicts import require


def s7_count(holds: bool, where: str, what: str) -> None:
    require(holds, "S7", f"{where} does not have {what}")


def s8_in_range(numbers: set[int], where: str, count: int) -> None:
    require(all(0 <= k < count for k in numbers), "S8", f"{where} picks an entry that does not exist")


def s8_no_repeats(table: Sequence[Sequence[int]], where: str, length: int) -> None:
    require(set(map(len, map(set, table))) <= {length}, "S8", f"an entry of {where} repeats an index")


def read_unit(value: Any, where: str) -> Fraction:
    top, bottom = s4_rational(value, where)
    s3_type(top > 0, where, "positive")
    _limits.dividing(1, top.bit_length(), bottom.bit_length())
    return Fraction(top, bottom)


def read_entries(value: Any, where: str, length: int | None = None) -> Sequence[Any]:
    """An array that may be empty."""
    s3_type(isinstance(value, (list, tuple)), where, "an array")
    s7_count(length in (None, len(value)), where, f"{length} entries")
    entries: Sequence[Any] = value
    return entries


def read_places(value: Any, where: str, count: int, length: int | None = None) -> Sequence[int]:
    places = read_entries(value, where, length)
    s3_type(set(map(type, places)) <= {int}, where, "an array of integers")
    s8_in_range(set(places), where, count)
    return places


def _read_table(value: Any, where: str, rows: int | None, length: int) -> Sequence[Sequence[Any]]:
    table = read_entries(value, where, rows)
    s3_type(set(map(type, table)) <= {list, tuple}, where, "an array of arrays")
    s7_count(set(map(len, table)) <= {length}, where, f"{length} entries in each of its arrays")
    return table


def read_index_table(value: Any, where: str, count: int, length: int) -> Sequence[Sequence[int]]:
    """An array of indices, each of `length` balls."""
    table = _read_table(value, where, None, length)
    s3_type(set(map(type, chain.from_iterable(table))) <= {int}, where, "an array of arrays of integers")
    s8_in_range(set(chain.from_iterable(table)), where, count)
    s8_no_repeats(table, where, length)
    return table


def read_place_table(value: Any, where: str, count: int, rows: int, length: int) -> Sequence[Sequence[int | None]]:
    """So many arrays, each of `length` places or nulls."""
    table = _read_table(value, where, rows, length)
    s3_type(set(map(type, chain.from_iterable(table))) <= {int, type(None)}, where, "made of integers and nulls")
    s8_in_range({place for place in chain.from_iterable(table) if place is not None}, where, count)
    return table
