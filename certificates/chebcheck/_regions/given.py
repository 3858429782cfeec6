"""A user's JSON problem, for --problem, as FORMAT-problem.md specifies it."""

import json
import re
from fractions import Fraction
from typing import cast

from .. import _limits
from .._reading.nodes import Node, s6_problem
from .._reading.text import integer, read_bytes, s1_json, shown
from .._verdicts import Refusal
from .problem import Problem, read_given

MAX_DIGITS = MAX_EXPONENT = 10_000
# The solver reads these in any case, so to ignore another spelling would be to compare with another problem.
_OTHER_ROWS = {"inner_radii", "inner_radii_squared", "halfspaces"}
_SHORT_INTEGER = re.compile(r"-?[0-9]{1,600}")
_NUMBER = re.compile(r"([-+]?)(?:([0-9]+)/([0-9]+)|(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?)([0-9]+))?)")


def read_decimal(value: object, where: str) -> Fraction | int:
    if isinstance(value, str) and _SHORT_INTEGER.fullmatch(value):
        return int(value)
    match = _NUMBER.fullmatch(value.strip().replace("−", "-")) if isinstance(value, str) else None
    if match is None or (match[3] and not match[3].strip("0")):
        raise Refusal("malformed", None, f"{where} holds {shown(value)}, which is not a number")
    sign, top, bottom, whole, decimals, exponent_sign, exponent = match.groups("")
    digits = top + whole + decimals
    if max(map(len, (digits, bottom, exponent))) > MAX_DIGITS or integer(exponent or "0") > MAX_EXPONENT:
        raise Refusal("malformed", None, f"{where} is past the limit of {MAX_DIGITS:,} on digits and exponents")
    power = integer(exponent or "0") * (-1 if exponent_sign == "-" else 1) - len(decimals)
    _limits.dividing(4, 4 * (len(match[0]) + abs(power)), 4 * (len(match[0]) + abs(power)))
    numerator = integer(digits) * 10 ** max(power, 0) * (-1 if sign == "-" else 1)
    return Fraction(numerator, integer(bottom or "1") * 10 ** max(-power, 0))


def _number(value: object, where: str) -> object:
    """What is written in terms of alpha is left for the reader of certificates."""
    return value if isinstance(value, dict) and "alpha" in value else read_decimal(value, where)


def _numbers(node: Node) -> list[object]:
    return [_number(item, node.where) for item in node.items()]


def _squared(radii: Node) -> list[object]:
    lengths = [read_decimal(item, radii.where) for item in radii.items()]
    s6_problem(min(lengths, default=0) >= 0, f"{'an inner' if 'inner' in radii.where else 'a'} radius is negative")
    return [length * length for length in lengths]


def _balls(document: dict[str, object]) -> dict[str, object]:
    keys = [key for key in ("radii", "radii_squared") if key in document]
    if "points" in document and "centers" not in document and not keys:
        points = list(map(_numbers, Node(document["points"], "points").array()))
        return {"centers": points, "radii_squared": [0] * len(points)}
    s6_problem(len(keys) == 1, "a problem has either radii or radii_squared")
    centers, radii = (
        list(map(_numbers, Node(document.get("centers"), "centers").array())),
        Node(document[keys[0]], keys[0]),
    )
    return {"centers": centers, "radii_squared": (_squared if keys == ["radii"] else _numbers)(radii)}


def _inner_radii(document: dict[str, object], count: int) -> dict[str, object]:
    keys = [key for key in ("inner_radii", "inner_radii_squared") if document.get(key) is not None]
    if not keys:
        return {}
    s6_problem(len(keys) == 1, "a problem has at most one of inner_radii and inner_radii_squared")
    read, value = _squared if keys == ["inner_radii"] else _numbers, document[keys[0]]
    squares = read(Node(value, keys[0])) if isinstance(value, list) else read(Node([value], keys[0])) * count
    return {"inner_radii_squared": squares}


def _halfspaces(node: Node) -> dict[str, object]:
    if node.is_null:
        return {}
    node.keys(("A", "b"))
    normals, bounds = list(map(_numbers, node["A"].entries())), _numbers(node["b"])
    return {"halfspaces": {"A": normals, "b": bounds}} if normals or bounds else {}


def read_problem_file(path: str) -> Problem:
    with _limits.budget():
        data = read_bytes(path)
        parsed = s1_json(data, json.detect_encoding(data), parse_int=str, parse_float=str, parse_constant=str)
        document = Node(parsed, "problem").members()
        for key in document.keys() - _OTHER_ROWS:
            s6_problem(key.strip().casefold() not in _OTHER_ROWS, f"the key {shown(key)} must be spelled exactly")
        problem = _balls(document)
        problem |= _inner_radii(document, len(cast("list[object]", problem["centers"])))
        problem |= _halfspaces(Node(document.get("halfspaces"), "halfspaces"))
        if "polynomial" in Node(document.get("field"), "field"):  # any other `field` is ignored, as unknown keys are
            problem["field"] = document["field"]
        return read_given(Node(problem, "problem"))
