"""The values of a certificate, each with its place: S2 to S9."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from functools import cache
from importlib import import_module
from operator import mul
from typing import TYPE_CHECKING, Any, cast

from .. import _limits
from .._numbers.integers import are_plain, bits
from .._numbers.surds import Surd
from .._numbers.vectors import Vector, common_denominator, rational_vector
from .._verdicts import Refusal, require
from .text import integer, shown

if TYPE_CHECKING:
    from .._numbers.field import Field

VERSIONS = (1, 2, 3)
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")
_SHORT_RATIONALS = re.compile(r"(?:-?[0-9]{1,600}+(?:/[1-9][0-9]{0,600}+)?,)*+")  # each followed by a comma


def s2_version(version: object) -> None:
    known = type(version) is int and version in VERSIONS
    require(known, "S2", "format is not 1, 2 or 3, the versions that this checker knows")


def s3_type(holds: bool, where: str, expected: str) -> None:
    if not holds:
        raise Refusal("malformed", "S3", f"{where} is not {expected}")


def s3_keys(keys: Collection[str], where: str, required: Collection[str], optional: Collection[str]) -> None:
    for key in required:
        require(key in keys, "S3", f"{where} lacks the key {key!r}")
    for key in keys:
        require(key in required or key in optional, "S3", f"{where} has the unknown key {shown(key)}")


def s4_rational(text: str, where: str) -> tuple[int, int]:
    """A numerator and a positive denominator."""
    match = _RATIONAL.fullmatch(text)
    if match is None or not (denominator := integer(match[2] or "1")):
        raise Refusal("malformed", "S4", f"{where} holds {shown(text)}, which is not a rational")
    return integer(match[1]), denominator


def s5_radicand(numerator: int, where: str) -> None:
    require(numerator >= 0, "S5", f"{where} is negative")


def s6_problem(holds: bool, message: str) -> None:
    require(holds, "S6", message)


def s7_length(array: Sequence[object], where: str, length: int | None) -> None:
    if not array or length not in (None, len(array)):
        fault = f"has {len(array)} entries, not {length}" if array else "is empty"
        raise Refusal("malformed", "S7", f"{where} {fault}")


def s7_below_the_degree(coefficients: Sequence[int], where: str, degree: int) -> None:
    require(len(coefficients) <= degree, "S7", f"{where} has more entries than the degree of the field")


def s7_count(holds: bool, where: str, what: str) -> None:
    require(holds, "S7", f"{where} does not have {what}")


def s8_indices(indices: Sequence[int], where: str, count: int) -> None:
    require(min(indices) >= 0 and max(indices) < count, "S8", f"{where} has an index outside 0 to {count - 1}")
    require(len(set(indices)) == len(indices), "S8", f"{where} repeats an index")


def s9_stated(holds: bool, message: str) -> None:
    require(holds, "S9", message)


class Node:
    """A JSON value, its place for messages, and the version and the field in which it is to be read.

    Each method gives a value of the type that it names, or refuses the certificate as malformed.
    """

    def __init__(self, value: object, where: str, version: int = 1, field: Field | None = None) -> None:
        self.value, self.where, self.version, self.field = value, where, version, field

    def child(self, value: object, step: str = "") -> Node:
        return Node(value, self.where + step, self.version, self.field)

    def expect(self, holds: bool, expected: str) -> None:
        s3_type(holds, self.where, expected)

    @property
    def is_null(self) -> bool:
        return self.value is None

    def members(self) -> dict[str, object]:
        self.expect(isinstance(self.value, dict), "an object")
        return cast("dict[str, object]", self.value)

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and key in self.value

    def __getitem__(self, key: str) -> Node:
        """A key that is left out reads as null."""
        return self.child(self.members().get(key), f".{key}")

    def keys(self, required: Collection[str], optional: Collection[str] = ()) -> None:
        s3_keys(self.members(), self.where, required, optional)

    def without(self, *keys: str) -> Node:
        return self.child({key: value for key, value in self.members().items() if key not in keys})

    def choice(self, key: str, choices: Collection[str]) -> str:
        choice = self[key].value
        self[key].expect(isinstance(choice, str) and choice in choices, "one of " + ", ".join(choices))
        return cast(str, choice)

    def answer(self) -> bool | None:
        self.expect(self.is_null or type(self.value) is bool, "true, false or null")
        return cast("bool | None", self.value)

    def boolean(self) -> bool:
        self.expect(type(self.value) is bool, "true or false")
        return self.value is True

    def items(self) -> Sequence[object]:
        """The values of an array of any length."""
        self.expect(isinstance(self.value, (list, tuple)), "an array")
        return cast("Sequence[object]", self.value)

    def array(self, length: int | None = None) -> list[Node]:
        s7_length(self.items(), self.where, length)
        return self.entries()

    def entries(self, length: int | None = None) -> list[Node]:
        """An array that may be empty."""
        s7_count(length in (None, len(self.items())), self.where, f"{length} entries")
        return [self.child(item, f"[{k}]") for k, item in enumerate(self.items())]

    def indices(self, count: int, length: int | None = None) -> tuple[int, ...]:
        indices = cast("tuple[int, ...]", tuple(self.items()))
        s7_length(indices, self.where, length)
        self.expect(are_plain(indices), "an array of integers")
        s8_indices(indices, self.where, count)
        return indices

    def ratio(self, value: object) -> tuple[int, int]:
        """This node's value or one of its entries, as a numerator and a positive denominator."""
        if type(value) is int:
            return value, 1
        if isinstance(value, str):
            return s4_rational(value, self.where)
        if type(value) is Fraction:  # from a user's problem; JSON has none
            return value.as_integer_ratio()
        self.expect(self.field is not None and isinstance(value, dict), "an integer or a string")
        field, element = cast("Field", self.field), Node(value, self.where)
        element.keys(("alpha",))
        coefficients = element["alpha"].rationals()
        s7_below_the_degree(coefficients.base, element["alpha"].where, field.degree)
        return field.at_alpha(coefficients)

    def rational(self) -> Surd:
        numerator, denominator = self.ratio(self.value)
        return Surd({0: numerator}, denominator)

    def rationals(self, length: int | None = None) -> Vector:
        """What the format calls a list."""
        items = self.items()
        s7_length(items, self.where, length)
        if are_plain(items):
            return rational_vector(cast("list[int]", list(items)), 1)
        numerators, denominators = zip(*map(self.ratio, items))
        common, factors = common_denominator(denominators)
        return rational_vector(list(map(mul, numerators, factors)), common)

    def integers(self, expected: str, length: int | None = None) -> list[int]:
        """A list whose rationals are whole."""
        numerators, _, _, denominator = self.rationals(length)
        _limits.dividing(2 * len(numerators), bits(numerators), denominator.bit_length())
        self.expect(not any(numerator % denominator for numerator in numerators), expected)
        return [numerator // denominator for numerator in numerators]

    def vector(self, length: int) -> Vector:
        if not isinstance(self.value, dict):
            return self.rationals(length)
        self.keys(("base", "step", "radicand"))
        base, step, radicand = self["base"].rationals(length), self["step"].rationals(length), self["radicand"]
        top, bottom = radicand.ratio(radicand.value)
        s5_radicand(top, radicand.where)
        # √(top/bottom) = √(top·bottom)/bottom
        common, (first, second) = common_denominator((base.denominator, step.denominator * bottom))
        _limits.multiplying(2 * length, max(base.size(), step.size()), common.bit_length())
        return Vector.of([b * first for b in base.base], [s * second for s in step.base], top * bottom, common)

    def point(self, length: int) -> Vector:
        """A list, in whose place version 3 allows a vector."""
        return self.vector(length) if self.version >= 3 else self.rationals(length)

    @property
    def is_rational(self) -> bool:
        """Whether a number is written without a radicand."""
        return not isinstance(self.value, dict) or "alpha" in self.value

    def number(self) -> Surd:
        if self.is_rational:
            return self.rational()
        wrapped = {key: entry if key == "radicand" else [entry] for key, entry in self.members().items()}
        return self.child(wrapped).vector(1).entries()[0]


def plain_ratios(values: Sequence[object]) -> tuple[list[int], list[int]] | None:
    """The numerators and denominators of very many values at once. None if any needs the care of `Node.ratio`."""
    kinds, numerators, denominators = set(map(type, values)), cast("list[int]", list(values)), [1] * len(values)
    if kinds <= {int}:
        return numerators, denominators
    texts = {k: value for k, value in enumerate(values) if type(value) is str}
    joined = ",".join(texts.values()) + ","
    if not kinds <= {int, str} or joined.count(",") != len(texts) or not _SHORT_RATIONALS.fullmatch(joined):
        return None
    read = cache(int)  # doubles have few denominators
    for k, text in texts.items():
        top, _, bottom = text.partition("/")
        numerators[k], denominators[k] = int(top), read(bottom or "1")
    return numerators, denominators


def read_kind(node: Node, key: str, table: Mapping[str, tuple[int, str, str]], package: str) -> Any:
    """The reader that a table has for a claim or a rule. Only the modules that a certificate needs are loaded."""
    choices = [name for name, (version, _, _) in table.items() if version <= node.version]
    _, module, name = table[node.choice(key, choices)]
    return getattr(import_module(f".{module}", package), name)


def read_field(node: Node) -> Field | None:
    """The key `field` of an object, if it has one."""
    if "field" not in node:
        return None
    from .._numbers.field import Field

    node["field"].keys(("polynomial", "interval"))
    listed, expected = node["field"]["polynomial"], "two or more integers, of which the last is not 0"
    _limits.within(len(listed.items()) <= _limits.DEGREE + 1, f"a field of degree {_limits.DEGREE}")
    polynomial = listed.integers(expected)
    listed.expect(len(polynomial) > 1 and polynomial[-1] != 0, expected)
    _limits.dividing(2 * len(polynomial), bits(polynomial), len(polynomial) * bits(polynomial))
    return Field(polynomial, node["field"]["interval"].rationals(2))
