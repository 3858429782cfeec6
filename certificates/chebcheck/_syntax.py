"""JSON text and values: the conditions S1 to S9. Messages quote a file's text only through `shown`."""

import json
import re
import sys
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from fractions import Fraction
from importlib import import_module
from typing import Any

from . import _limits
from ._integers import are_plain
from ._surds import Surd
from ._vectors import Vector, common_denominator, rational_vector
from ._verdicts import Refusal, require

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")
_VERSION = ContextVar("version", default=1)
_FIELD: ContextVar[Any] = ContextVar("field", default=None)


@contextmanager
def dialect(version: int, field: Any = None) -> Iterator[None]:
    """Read with the claims and rules of this format, and with numbers in this Field."""
    tokens = _VERSION.set(version), _FIELD.set(field)
    try:
        yield
    finally:
        _VERSION.reset(tokens[0])
        _FIELD.reset(tokens[1])


def shown(value: object) -> str:
    return ascii(value[:40]) if isinstance(value, str) else f"a value of type {type(value).__name__}"


def integer(text: str) -> int:
    """int(text), by halves, since Python may refuse more than 640 digits at once."""
    if len(text) <= 640:
        return int(text)
    if text.startswith("-"):
        return -integer(text[1:])
    _limits.within(len(text) <= _limits.DIGITS, f"{_limits.DIGITS:,} digits in an integer")
    _limits.multiplying(2, 2 * len(text), 2 * len(text))
    half = len(text) // 2
    shift: int = 10**half
    return integer(text[:-half]) * shift + integer(text[-half:])


def s1_no_repeated_key(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        require(key not in fields, "S1", f"the key {shown(key)} is repeated")
        fields[key] = value
    return fields


def s1_no_float(text: str) -> None:
    raise Refusal("malformed", "S1", f"the JSON number {shown(text)} is not an integer")


def _parsed(text: str, hooks: dict[str, Any]) -> Any:
    """The parser's own integers are much faster than a hook. They are safe while Python refuses long ones."""
    if 0 < sys.get_int_max_str_digits() <= sys.int_info.default_max_str_digits:
        with suppress(ValueError):
            return json.loads(text, **hooks)
    hooks.setdefault("parse_int", integer)
    return json.loads(text, **hooks)


def s1_json(data: bytes, encoding: str = "utf-8-sig", **hooks: Any) -> dict[str, Any]:
    hooks = {"object_pairs_hook": s1_no_repeated_key, "parse_float": s1_no_float, "parse_constant": s1_no_float} | hooks
    try:
        document: dict[str, Any] = _parsed(data.decode(encoding), hooks)
    except (UnicodeDecodeError, json.JSONDecodeError) as error:
        raise Refusal("malformed", "S1", f"not a JSON text: {error}") from None
    except RecursionError:
        raise Refusal("malformed", "S1", "nested too deeply") from None
    require(isinstance(document, dict), "S1", "not a JSON object")
    return document


def s2_version(version: object) -> None:
    require(
        type(version) is int and version in (1, 2), "S2", "format is not 1 or 2, the versions that this checker knows"
    )


def s3_type(holds: bool, where: str, expected: str) -> None:
    if not holds:
        raise Refusal("malformed", "S3", f"{where} is not {expected}")


def s3_keys(value: Any, where: str, required: Collection[str], optional: Collection[str] = ()) -> None:
    s3_type(isinstance(value, dict), where, "an object")
    for key in required:
        require(key in value, "S3", f"{where} lacks the key {key!r}")
    for key in value:
        require(key in required or key in optional, "S3", f"{where} has the unknown key {shown(key)}")


def s3_choice(value: Any, where: str, key: str, choices: Collection[str]) -> str:
    s3_type(isinstance(value, dict), where, "an object")
    choice: str = value.get(key)
    s3_type(isinstance(choice, str) and choice in choices, f"{where}.{key}", "one of " + ", ".join(choices))
    return choice


def s4_rational(value: Any, where: str) -> tuple[int, int]:
    """A numerator and a positive denominator."""
    if type(value) is int:
        return value, 1
    if isinstance(value, str):
        match = _RATIONAL.fullmatch(value)
        if match is None or not (denominator := integer(match[2] or "1")):
            raise Refusal("malformed", "S4", f"{where} holds {shown(value)}, which is not a rational")
        return integer(match[1]), denominator
    if type(value) is Fraction:  # from a user's problem; JSON has none
        return value.as_integer_ratio()
    field = _FIELD.get()
    s3_type(field is not None and isinstance(value, dict), where, "an integer or a string")
    s3_keys(value, where, ("alpha",))
    with dialect(1):
        coefficients = read_list(value["alpha"], f"{where}.alpha")
    s7_below_the_degree(coefficients.base, f"{where}.alpha", field.degree)
    ratio: tuple[int, int] = field.at_alpha(coefficients)
    return ratio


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


def s8_indices(indices: Sequence[int], where: str, count: int) -> None:
    require(min(indices) >= 0 and max(indices) < count, "S8", f"{where} has an index outside 0 to {count - 1}")
    require(len(set(indices)) == len(indices), "S8", f"{where} repeats an index")


def s9_stated(holds: bool, message: str) -> None:
    require(holds, "S9", message)


def read_kind(value: Any, where: str, key: str, table: Mapping[str, tuple[int, str, str]]) -> Any:
    """The class that a table has for a claim or a rule. Only the modules that a certificate needs are loaded."""
    choices = [name for name, (version, _, _) in table.items() if version <= _VERSION.get()]
    _, module, name = table[s3_choice(value, where, key, choices)]
    return getattr(import_module(module, __package__), name)


def read_array(value: Any, where: str, length: int | None = None) -> Sequence[Any]:
    s3_type(isinstance(value, (list, tuple)), where, "an array")
    s7_length(value, where, length)
    array: Sequence[Any] = value
    return array


def read_indices(value: Any, where: str, count: int, length: int | None = None) -> Sequence[int]:
    indices = read_array(value, where, length)
    s3_type(are_plain(indices), where, "an array of integers")
    s8_indices(indices, where, count)
    return indices


def read_rational(value: Any, where: str) -> Surd:
    numerator, denominator = s4_rational(value, where)
    return Surd({0: numerator}, denominator)


def read_list(value: Any, where: str, length: int | None = None) -> Vector:
    entries = read_array(value, where, length)
    if are_plain(entries):
        return rational_vector(list(entries), 1)
    ratios = [(entry, 1) if type(entry) is int else s4_rational(entry, where) for entry in entries]
    common, factors = common_denominator([denominator for _, denominator in ratios])
    return rational_vector([numerator * factor for (numerator, _), factor in zip(ratios, factors)], common)


def read_vector(value: Any, where: str, length: int) -> Vector:
    if not isinstance(value, dict):
        return read_list(value, where, length)
    s3_keys(value, where, ("base", "step", "radicand"))
    base, step = read_list(value["base"], f"{where}.base", length), read_list(value["step"], f"{where}.step", length)
    top, bottom = s4_rational(value["radicand"], f"{where}.radicand")
    s5_radicand(top, f"{where}.radicand")
    common, (first, second) = common_denominator((base.denominator, step.denominator * bottom))  # √(t/b) = √(tb)/b
    _limits.multiplying(2 * length, max(base.size(), step.size()), common.bit_length())
    return Vector.of([b * first for b in base.base], [s * second for s in step.base], top * bottom, common)


def is_rational(number: Any) -> bool:
    """Whether a number is written without a radicand."""
    return not isinstance(number, dict) or "alpha" in number


def read_number(value: Any, where: str) -> Surd:
    if is_rational(value):
        return read_rational(value, where)
    wrapped = {key: entry if key == "radicand" else [entry] for key, entry in value.items()}
    return read_vector(wrapped, where, 1).entries()[0]
