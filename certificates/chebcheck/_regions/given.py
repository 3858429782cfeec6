"""A user's JSON problem, for --problem. Its numbers mean exactly what is written."""

import json
import re
from fractions import Fraction

from .. import _limits
from .._reading.nodes import Node, s6_problem, s7_length
from .._reading.text import integer, read_bytes, s1_json, shown
from .._verdicts import Refusal
from .problem import Problem, read_given

MAX_DIGITS = MAX_EXPONENT = 10_000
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


def _numbers(node: Node) -> list[object]:
    """What is written in terms of alpha is left for the reader of certificates."""
    s7_length(node.items(), node.where, None)
    return [
        item if isinstance(item, dict) and "alpha" in item else read_decimal(item, node.where) for item in node.items()
    ]


def read_problem_file(path: str) -> Problem:
    with _limits.budget():
        data = read_bytes(path)
        document = Node(
            s1_json(data, json.detect_encoding(data), parse_int=str, parse_float=str, parse_constant=str), ""
        )
        nodes = {key: Node(document[key].value, key) for key in ("centers", "radii", "radii_squared")}
        s6_problem(
            ("radii" in document) != ("radii_squared" in document), "a problem has either radii or radii_squared"
        )
        problem: dict[str, object] = {"centers": list(map(_numbers, nodes["centers"].array()))}
        if "radii" in document:
            radii = [read_decimal(entry.value, "radii") for entry in nodes["radii"].array()]
            s6_problem(min(radii) >= 0, "a radius is negative")
            problem["radii_squared"] = [radius * radius for radius in radii]
        else:
            problem["radii_squared"] = _numbers(nodes["radii_squared"])
        if "polynomial" in document["field"]:  # a `field` without one is some other key, and is ignored
            problem["field"] = document["field"].value
        return read_given(Node(problem, "problem"))
