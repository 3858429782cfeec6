"""Types for the values on a command line."""

import os
import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click
from flint import fmpq

from chebball._budget import parse_size
from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import Vector, to_rational
from chebball._numbers.text.inputs import parse_number
from chebball._reporting.files import is_special, require_writable

if TYPE_CHECKING:
    _ParamType = click.ParamType[Any]
else:  # it is generic only in recent versions of Click
    _ParamType = click.ParamType


class _Parsed(_ParamType):
    def parse(self, text: str) -> object:
        raise NotImplementedError

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> object:
        try:
            return self.parse(value) if isinstance(value, str) else value
        except InputError as error:
            self.fail(str(error), param, ctx)


class _Rational(_Parsed):
    name = "number"

    def parse(self, text: str) -> fmpq:
        return to_rational(parse_number(text))


class _Number(_Parsed):
    """It may be irrational."""

    name = "number"

    def parse(self, text: str) -> object:
        return parse_number(text)


class _Point(_Parsed):
    name = "x,y,..."

    def parse(self, text: str) -> Vector:
        return tuple(map(parse_number, text.split(",")))


class _Size(_Parsed):
    name = "size"

    def parse(self, text: str) -> fmpq:
        return parse_size(text)


class _File(_ParamType):
    """A path. The files of one command are compared, so that no output replaces an input or another output."""

    name = "file"

    def __init__(self, *, written: bool) -> None:
        self._written = written

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str | Path:
        if self._written and value in ("-", ""):
            self.fail("give the name of a file", param, ctx)
        if value == "-" and sys.stdin is None:
            raise InputError("standard input: it is closed")
        if ctx is not None and not ctx.resilient_parsing:
            claim_file(ctx, str(value), written=self._written)
        return Path(value) if self._written else str(value)


def _identity(name: str) -> object:
    """What two names of one file have in common."""
    with suppress(OSError, ValueError, AttributeError):
        status = os.fstat(sys.stdin.fileno()) if name == "-" else os.stat(name)
        return status.st_dev, status.st_ino
    return os.path.realpath(name)


def claim_file(ctx: click.Context, name: str, *, written: bool) -> None:
    if written:
        require_writable(Path(name))
        if is_special(Path(name)):
            return
    claimed: dict[object, bool] = ctx.meta.setdefault("chebball.files", {})
    identity = _identity(name)
    if identity in claimed and (written or claimed[identity]):
        role = "another output" if written and claimed[identity] else "the input"
        raise InputError(f"{name}: an output would overwrite {role}")
    if identity in claimed and name == "-":
        raise InputError("standard input can stand for only one file")
    claimed[identity] = written
    claimed_files(ctx).append(name)


def claimed_files(ctx: click.Context) -> list[str]:
    names: list[str] = ctx.meta.setdefault("chebball.names", [])
    return names


RATIONAL = _Rational()
NUMBER = _Number()
POINT = _Point()
SIZE = _Size()
INPUT_FILE = _File(written=False)
OUTPUT_FILE = _File(written=True)
