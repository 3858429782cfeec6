"""A user's JSON problem, for --problem. Its numbers mean exactly what is written."""

import json
import re
from fractions import Fraction
from typing import Any

from . import _limits
from ._check import read_bytes, read_given
from ._problem import Problem
from ._syntax import integer, read_array, s1_json, s6_problem, shown
from ._verdicts import Refusal

MAX_DIGITS = MAX_EXPONENT = 10_000
_SHORT_INTEGER = re.compile(r"-?[0-9]{1,600}")
_NUMBER = re.compile(r"([-+]?)(?:([0-9]+)/([0-9]+)|(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([-+]?)([0-9]+))?)")


def read_number(value: Any, where: str) -> Fraction | int:
    if isinstance(value, str) and _SHORT_INTEGER.fullmatch(value):
        return int(value)
    match = _NUMBER.fullmatch(value.strip().replace("\N{MINUS SIGN}", "-")) if isinstance(value, str) else None
    if match is None or (match[3] and not match[3].strip("0")):
        raise Refusal("malformed", None, f"{where} holds {shown(value)}, which is not a number")
    sign, top, bottom, whole, decimals, exponent_sign, exponent = match.groups("")
    digits = top + whole + decimals
    if max(map(len, (digits, bottom, exponent))) > MAX_DIGITS or integer(exponent or "0") > MAX_EXPONENT:
        raise Refusal("malformed", None, f"{where} is past the limit of {MAX_DIGITS:,} on digits and exponents")
    power = integer(exponent or "0") * (-1 if exponent_sign == "-" else 1) - len(decimals)
    _limits.dividing(4, 4 * (len(value) + abs(power)), 4 * (len(value) + abs(power)))
    numerator = integer(digits) * 10 ** max(power, 0) * (-1 if sign == "-" else 1)
    return Fraction(numerator, integer(bottom or "1") * 10 ** max(-power, 0))


def _read_numbers(value: Any, where: str) -> list[Any]:
    """What is written in terms of alpha is left for the reader of certificates."""
    return [
        entry if isinstance(entry, dict) and "alpha" in entry else read_number(entry, where)
        for entry in read_array(value, where)
    ]


def read_problem(path: str) -> Problem:
    with _limits.budget():
        data = read_bytes(path)
        document = s1_json(data, json.detect_encoding(data), parse_int=str, parse_float=str, parse_constant=str)
        keys = [key for key in ("radii", "radii_squared") if key in document]
        s6_problem(len(keys) == 1, "a problem has either radii or radii_squared")
        listed = enumerate(read_array(document.get("centers"), "centers"))
        problem: dict[str, Any] = {"centers": [_read_numbers(center, f"centers[{ball}]") for ball, center in listed]}
        if keys == ["radii"]:
            radii = [read_number(entry, "radii") for entry in read_array(document["radii"], "radii")]
            s6_problem(min(radii) >= 0, "a radius is negative")
            problem["radii_squared"] = [radius * radius for radius in radii]
        else:
            problem["radii_squared"] = _read_numbers(document["radii_squared"], "radii_squared")
        if isinstance(field := document.get("field"), dict) and "polynomial" in field:  # other keys are ignored
            problem["field"] = field
        return read_given(problem, "problem")
