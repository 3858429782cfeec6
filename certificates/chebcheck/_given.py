"""A user's JSON problem, for --problem. Its numbers mean exactly what is written."""

import json
import re
from fractions import Fraction
from typing import Any

from . import _limits
from ._check import read_bytes
from ._problem import Problem
from ._syntax import integer, read_array, s1_json, s6_problem, shown
from ._verdicts import Refusal

MAX_DIGITS = MAX_EXPONENT = 10_000
_NUMBER = re.compile(r"([-+]?)(?:([0-9]+)/([0-9]+)|(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?)([0-9]+))?)")


def read_number(value: Any, where: str) -> Fraction:
    match = _NUMBER.fullmatch(value.strip().replace("\N{MINUS SIGN}", "-")) if isinstance(value, str) else None
    if match is None or (match[3] and not match[3].strip("0")):
        raise Refusal("malformed", None, f"{where} holds {shown(value)}, which is not a number")
    sign, top, bottom, whole, decimals, exponent_sign, exponent = match.groups("")
    digits = top + whole + decimals
    if max(map(len, (digits, bottom, exponent))) > MAX_DIGITS or integer(exponent or "0") > MAX_EXPONENT:
        raise Refusal("malformed", None, f"{where} is past the limit of {MAX_DIGITS:,} on digits and exponents")
    power = integer(exponent or "0") * (-1 if exponent_sign == "-" else 1) - len(decimals)
    _limits.dividing(4, 4 * (len(value) + abs(power)), 4 * (len(value) + abs(power)))
    return Fraction(integer(digits), integer(bottom or "1")) * Fraction(10) ** power * (-1 if sign == "-" else 1)


def read_problem(path: str) -> Problem:
    with _limits.budget():
        data = read_bytes(path)
        document = s1_json(data, json.detect_encoding(data), parse_int=str, parse_float=str, parse_constant=str)
        keys = [key for key in ("radii", "radii_squared") if key in document]
        s6_problem(len(keys) == 1, "a problem has either radii or radii_squared")
        centers = [
            [read_number(entry, f"centers[{ball}]") for entry in read_array(center, f"centers[{ball}]")]
            for ball, center in enumerate(read_array(document.get("centers"), "centers"))
        ]
        radii = [read_number(entry, keys[0]) for entry in read_array(document[keys[0]], keys[0])]
        s6_problem(min(radii) >= 0, "a radius is negative")
        squares = [radius * radius for radius in radii] if keys == ["radii"] else radii
        return Problem({"centers": centers, "radii_squared": squares}, "problem")
