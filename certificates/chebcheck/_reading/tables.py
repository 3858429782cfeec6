"""The syntax that later versions add to S3, S7 and S8: units, places, and arrays too long for a node an entry."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from typing import cast

from .. import _limits
from .._numbers.integers import are_plain
from .._verdicts import require
from .nodes import Node, s7_count


def s8_in_range(numbers: set[int], where: str, count: int) -> None:
    require(all(0 <= k < count for k in numbers), "S8", f"{where} picks an entry that does not exist")


def s8_no_repeats(table: Sequence[Sequence[int]], where: str, length: int) -> None:
    require(set(map(len, map(set, table))) <= {length}, "S8", f"an entry of {where} repeats an index")


def read_unit(node: Node) -> Fraction:
    top, bottom = node.ratio(node.value)
    node.expect(top > 0, "positive")
    _limits.dividing(1, top.bit_length(), bottom.bit_length())
    return Fraction(top, bottom)


def read_places(node: Node, count: int, length: int | None = None) -> Sequence[int]:
    places = cast("Sequence[int]", node.items())
    s7_count(length in (None, len(places)), node.where, f"{length} entries")
    node.expect(are_plain(places), "an array of integers")
    s8_in_range(set(places), node.where, count)
    return places


def read_table(node: Node, rows: int | None, length: int) -> Sequence[Sequence[object]]:
    table = cast("Sequence[Sequence[object]]", node.items())
    s7_count(rows in (None, len(table)), node.where, f"{rows} entries")
    node.expect(set(map(type, table)) <= {list, tuple}, "an array of arrays")
    s7_count(set(map(len, table)) <= {length}, node.where, f"{length} entries in each of its arrays")
    return table


def read_index_table(node: Node, count: int, length: int) -> Sequence[Sequence[int]]:
    """An array of indices, each of `length` rows."""
    table = cast("Sequence[Sequence[int]]", read_table(node, None, length))
    node.expect(are_plain(chain.from_iterable(table)), "an array of arrays of integers")
    s8_in_range(set(chain.from_iterable(table)), node.where, count)
    s8_no_repeats(table, node.where, length)
    return table


def read_place_table(node: Node, count: int, rows: int, length: int) -> Sequence[Sequence[int | None]]:
    """So many arrays, each of `length` places or nulls."""
    table = cast("Sequence[Sequence[int | None]]", read_table(node, rows, length))
    node.expect(set(map(type, chain.from_iterable(table))) <= {int, type(None)}, "made of integers and nulls")
    s8_in_range({place for place in chain.from_iterable(table) if place is not None}, node.where, count)
    return table


def read_count(node: Node) -> int:
    node.expect(type(node.value) is int and node.value >= 1, "a positive integer")
    return cast(int, node.value)


def read_integers(node: Node, length: int) -> list[int]:
    """JSON integers, where a list would allow strings too."""
    node.expect(are_plain(node.items()), "an array of integers")
    s7_count(len(node.items()) == length, node.where, f"{length} entries")
    return list(cast("Sequence[int]", node.items()))


def read_arrays(node: Node) -> Sequence[Sequence[int]]:
    """Arrays of JSON integers, of any lengths."""
    arrays = cast("Sequence[Sequence[int]]", node.items())
    node.expect(set(map(type, arrays)) <= {list, tuple} and are_plain(chain.from_iterable(arrays)), "made of integers")
    return arrays
