"""From a file to a JSON object: S1. Messages quote a file's text only through `shown`."""

import json
import os
import sys
from contextlib import nullcontext, suppress
from typing import Any

from .. import _limits
from .._verdicts import Refusal, require


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    data, limit = bytearray(), f"{_limits.FILE_BYTES:,} bytes in a file"
    if path == "-" and sys.stdin is None:
        raise Refusal("malformed", None, "cannot be read: standard input is closed")
    try:
        _limits.within(path == "-" or os.path.getsize(path) <= _limits.FILE_BYTES, limit)
        with nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            while chunk := file.read(2**20):  # a pipe has no size until it ends
                data += chunk
                _limits.within(len(data) <= _limits.FILE_BYTES, limit)
    except OSError as error:
        raise Refusal("malformed", None, f"cannot be read: {error.strerror}") from None
    return bytes(data)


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


def s1_no_repeated_key(pairs: list[tuple[str, object]]) -> dict[str, object]:
    fields: dict[str, object] = {}
    for key, value in pairs:
        require(key not in fields, "S1", f"the key {shown(key)} is repeated")
        fields[key] = value
    return fields


def s1_no_float(text: str) -> None:
    raise Refusal("malformed", "S1", f"the JSON number {shown(text)} is not an integer")


def _parsed(text: str, hooks: dict[str, Any]) -> object:
    """The parser's own integers are much faster than a hook. They are safe while Python refuses long ones."""
    if 0 < sys.get_int_max_str_digits() <= sys.int_info.default_max_str_digits:
        with suppress(ValueError):
            return json.loads(text, **hooks)
    hooks.setdefault("parse_int", integer)
    return json.loads(text, **hooks)


def s1_json(data: bytes, encoding: str = "utf-8-sig", **hooks: object) -> object:
    hooks = {"object_pairs_hook": s1_no_repeated_key, "parse_float": s1_no_float, "parse_constant": s1_no_float} | hooks
    try:
        document = _parsed(data.decode(encoding), hooks)
    except (UnicodeDecodeError, json.JSONDecodeError) as error:
        raise Refusal("malformed", "S1", f"not a JSON text: {error}") from None
    except RecursionError:
        raise Refusal("malformed", "S1", "nested too deeply") from None
    require(isinstance(document, dict), "S1", "not a JSON object")
    return document
