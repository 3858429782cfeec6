"""Numbers as spreadsheets write them: decimal commas and grouped thousands, read only where they have one meaning."""

import re
from collections.abc import Iterable
from typing import NamedTuple, cast

from flint import fmpq

from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import parse_rational
from chebball._numbers.text.expressions import has_function_or_power
from chebball._numbers.text.inputs import parse_number
from chebball._reading.problem import quoted

_OTHER = {".": ",", ",": "."}
_NAME = {".": "point", ",": "comma"}
_BLANKS = ("", "nan", "-nan", "na", "n/a", "#n/a", "<na>", "null", "none")
_SIGN = "[+\N{MINUS SIGN}-]?"
_GROUPING_SPACES = "\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}'\N{RIGHT SINGLE QUOTATION MARK}"

# 1,234 and 1.234 are each a decimal in one country and over a thousand in the next.
_TWO_WAYS = re.compile(rf"{_SIGN}[1-9][0-9]{{0,2}}[.,][0-9]{{3}}")
_DECIMAL = re.compile(rf"{_SIGN}(?=[.,]?[0-9])[0-9]*+(?P<mark>[.,])[0-9]*+(?:[eE]{_SIGN}[0-9]++)?")
_GROUPED = re.compile(
    rf"{_SIGN}[1-9][0-9]{{0,2}}(?P<group>[.,{_GROUPING_SPACES}])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*+"
    r"(?:(?!(?P=group))(?P<mark>[.,])[0-9]*+)?"
)
_LITERAL = re.compile(r"[0-9.,]++")
_NUMBER_LIKE = re.compile(rf"{_SIGN}[.,]?[0-9][0-9.,/eE+\N{{MINUS SIGN}}{_GROUPING_SPACES}-]*+")


def looks_like_number(cell: str) -> bool:
    return _NUMBER_LIKE.fullmatch(cell) is not None


def _mark_shown_by(cell: str) -> str | None:
    """The decimal mark that this cell alone proves, if it proves one."""
    if cell.isdigit() or _TWO_WAYS.fullmatch(cell):
        return None
    if match := _DECIMAL.fullmatch(cell):
        return match["mark"]
    if match := _GROUPED.fullmatch(cell):
        return match["mark"] or _OTHER.get(match["group"])
    return None


class Notation(NamedTuple):
    """The decimal mark of one file: None while nothing shows it. `stated` says that the user named it."""

    mark: str | None
    stated: bool = False

    @classmethod
    def of(cls, cells: Iterable[str], stated: str | None, usual: str | None) -> "Notation":
        """The stated mark, or that of the first cell that can be read only one way, or the usual one."""
        if stated is not None:
            return cls(stated, stated=True)
        return cls(next(filter(None, map(_mark_shown_by, cells)), usual))

    def read(self, cell: str) -> fmpq:
        if not cell:
            raise InputError("it is empty, where a number belongs")
        if self.mark == "." and "," not in cell and cell.isascii() and "'" not in cell and cell.count(".") < 2:
            return parse_rational(cell)
        if _TWO_WAYS.fullmatch(cell) and not self.stated and cell[-4] != self.mark:
            whole, rest = cell[:-4], cell[-3:]
            raise InputError(
                f"{quoted(cell)} is ambiguous: it may be {whole}.{rest} or {whole}{rest}; "
                "say which with --decimal point or --decimal comma"
            )
        shown = _mark_shown_by(cell)
        if shown is not None and self.mark is not None and shown != self.mark:
            reason = "--decimal says" if self.stated else "an earlier number has"
            raise InputError(f"{quoted(cell)} needs a decimal {_NAME[shown]}, but {reason} a {_NAME[self.mark]}")
        if (match := _GROUPED.fullmatch(cell)) and match["group"] != self.mark:
            cell = cell.replace(match["group"], "")
        return parse_rational(cell.replace(",", ".") if _DECIMAL.fullmatch(cell) else cell)

    def evaluate(self, cell: str) -> fmpq:
        """As `read`, but the cell may also be an expression, whose value may be an `Algebraic` that acts as an fmpq."""
        try:
            return self.read(cell)
        except InputError:
            if not has_function_or_power(cell):
                raise
        return cast(fmpq, parse_number(_LITERAL.sub(self._with_point, cell)))

    def _with_point(self, match: re.Match[str]) -> str:
        """A number inside an expression. It has the file's decimal mark, and no thousands."""
        literal = match[0]
        plain = literal.replace(",", ".")
        if self.read(literal) != parse_rational(plain):
            raise InputError(f"in an expression, write {quoted(literal)} without a mark between its thousands")
        return plain


class Missing(NamedTuple):
    """What stands for no measurement. A number does so however it is written."""

    given: tuple[str, ...]
    words: frozenset[str]
    numbers: frozenset[fmpq]

    @classmethod
    def of(cls, values: Iterable[str] | None, *, blanks: bool) -> "Missing":
        words, numbers = set(_BLANKS if blanks else ()), set()
        for value in values or ():
            try:
                numbers.add(parse_rational(value))
            except InputError:
                words.update(_BLANKS if value.casefold() in _BLANKS else [value.casefold()])
        return cls(tuple(sorted(values or ())), frozenset(words), frozenset(numbers))

    def covers(self, cell: str, notation: Notation) -> bool:
        if cell.casefold() in self.words:
            return True
        try:
            return bool(self.numbers) and notation.read(cell) in self.numbers
        except InputError:
            return False


def widened(radius: fmpq, cell: str, margin: fmpq | None) -> fmpq:
    """A radius with its margin. It is judged negative only after that."""
    if margin is not None:
        radius += margin
    if radius < 0:
        raise InputError(f"{quoted(cell)} is negative" if not margin else f"{quoted(cell)} plus the margin is negative")
    return radius


MARGIN_NEEDS_RADII = "a margin cannot be added to squared radii, since each sum could need its own irrational number"
