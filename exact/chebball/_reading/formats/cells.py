"""Numbers as spreadsheets write them: decimal commas and grouped thousands, read only where they have one meaning."""

import operator
import re
from collections.abc import Iterable
from typing import NamedTuple

from flint import fmpq

from chebball._constraints import narrowed
from chebball._errors import InputError
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.rationals import parse_rational
from chebball._numbers.text.expressions import has_function_or_power
from chebball._numbers.text.inputs import parse_number
from chebball._reading.problem import quoted
from chebball._reading.units import is_length, plain_unit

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
_WITH_UNIT = re.compile(r"(.*[0-9.)])\s*+([^\W\d_]{1,12})")
_COMPARISON = re.compile(r"([<>]=?)\s*(.+)")
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def split_unit(cell: str) -> tuple[str, str | None]:
    """The number and the unit of a cell such as `75.6 km`. Any other cell stays whole."""
    if cell[-1:].isalpha() and (match := _WITH_UNIT.fullmatch(cell)) and is_length(match[2]):
        return match[1], plain_unit(match[2])
    return cell, None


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
    """The decimal mark of one file: None while nothing shows it. `stated` says that the user named it.

    Unless it `is_shown` by the user or by a number, it is only the usual one.
    """

    mark: str | None
    stated: bool = False
    is_shown: bool = False

    @classmethod
    def of(cls, cells: Iterable[str], stated: str | None, usual: str | None) -> "Notation":
        """The stated mark, or that of the first cell that can be read only one way, or the usual one."""
        if stated is not None:
            return cls(stated, stated=True, is_shown=True)
        shown = next(filter(None, (_mark_shown_by(split_unit(cell)[0]) for cell in cells)), None)
        return cls(shown or usual, is_shown=shown is not None)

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

    def evaluate(self, cell: str) -> Number:
        """As `read`, but the cell may also be an expression."""
        try:
            return self.read(cell)
        except InputError:
            if not has_function_or_power(cell):
                raise
        return parse_number(_LITERAL.sub(self._with_point, cell))

    def _with_point(self, match: re.Match[str]) -> str:
        """A number inside an expression. It has the file's decimal mark, and no thousands."""
        literal = match[0]
        plain = literal.replace(",", ".")
        if self.read(literal) != parse_rational(plain):
            raise InputError(f"in an expression, write {quoted(literal)} without a mark between its thousands")
        return plain


class Missing(NamedTuple):
    """What stands for no measurement. A number does so however it is written, and `>99` stands for all above 99."""

    given: tuple[str, ...]
    words: frozenset[str]
    numbers: frozenset[fmpq]
    bounds: tuple[tuple[str, fmpq], ...]

    @classmethod
    def of(cls, values: Iterable[str] | None, *, blanks: bool) -> "Missing":
        words, numbers, bounds = set(_BLANKS if blanks else ()), set(), []
        for value in values or ():
            try:
                if match := _COMPARISON.fullmatch(value):
                    words.add(value.casefold())
                    bounds.append((match[1], parse_rational(match[2])))
                else:
                    numbers.add(parse_rational(value))
            except InputError:
                words.update(_BLANKS if value.casefold() in _BLANKS else [value.casefold()])
        return cls(tuple(sorted(values or ())), frozenset(words), frozenset(numbers), tuple(bounds))

    def covers(self, cell: str, notation: Notation) -> bool:
        if cell.casefold() in self.words:
            return True
        value = plain_value(cell, notation) if self.numbers or self.bounds else None
        if value is None:
            return False
        return value in self.numbers or any(_COMPARISONS[sign](value, bound) for sign, bound in self.bounds)


BLANKS = Missing.of(None, blanks=True)


def plain_value(cell: str, notation: Notation) -> fmpq | None:
    """The decimal or the fraction in a cell, whatever its unit, or None."""
    try:
        return notation.read(split_unit(cell)[0])
    except InputError:
        return None


def widened(radius: Number, cell: str, margin: Number | None) -> Number:
    """A radius with its margin. It is judged negative only after that."""
    if margin is not None:
        radius = radius + margin
    if radius < 0:
        cause = f"{quoted(cell)} plus the margin is negative" if margin else f"{quoted(cell)} is negative"
        raise InputError(f"{cause}; give --skip negative to leave out such ranges")
    return radius


def inner_radius(given: Number, inner_margin: fmpq | None) -> Number:
    """What is left of it after its margin, or 0 for no hole."""
    (inner,) = narrowed((given if given > 0 else fmpq(0),), inner_margin or fmpq(0))
    return inner


MARGIN_NEEDS_RADII = "a margin cannot be added to squared radii, since each sum could need its own irrational number"
