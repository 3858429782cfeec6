"""A log's ranges and balls against the true positions: how often the balls hold them, and what margins it takes."""

from collections import Counter
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate

from flint import fmpq

from chebball._errors import InputError
from chebball._globe.charts import Space
from chebball._numbers.arithmetic.linear import distance_squared
from chebball._numbers.arithmetic.rationals import Rationals, parse_rational, to_rational, to_vector
from chebball._numbers.arithmetic.rounding import decimal_text, round_up
from chebball._reading.logs.fixes import Group
from chebball._reading.logs.truth import Truth
from chebball._reporting.log_rows import Record, position_in
from chebball._reporting.text import Fields, counted

_DIGITS = 4
_FINE = 10**30  # roots are enclosed to one part in this


class _Quantiles(Counter[fmpq]):
    """Numbers are counted by their first digits, rounded up, so that a long log takes no more memory."""

    def add(self, value: fmpq) -> None:
        self[round_up(value, _DIGITS)] += 1

    def text(self, percent: int) -> str:
        """The least number that so many of them do not exceed."""
        return decimal_text(self._ranked(-(-percent * self.total() // 100)))

    def median_text(self) -> str:
        middle = self._ranked((self.total() + 1) // 2) + self._ranked(self.total() // 2 + 1)
        return decimal_text(round_up(middle / 2, _DIGITS))

    def _ranked(self, rank: int) -> fmpq:
        values = sorted(self)
        counts = accumulate(self[value] for value in values)
        return next(value for value, count in zip(values, counts) if count >= rank)


def _root_bounds(square: fmpq) -> tuple[fmpq, fmpq]:
    root, rest = (square.p * square.q * _FINE**2).sqrtrem()
    return fmpq(root, square.q * _FINE), fmpq(root + bool(rest), square.q * _FINE)


@lru_cache(maxsize=1_000)
def _in_space(site: Rationals) -> Rationals:
    return Space().convert([site])[0]


class Survey:
    def __init__(self, truth: Truth) -> None:
        self._truth = truth
        self._waiting: dict[int, Rationals] = {}  # the true positions of the fixes that have no row yet
        self._counts: Counter[str] = Counter()
        self._errors, self._radii, self._short, self._long = _Quantiles(), _Quantiles(), _Quantiles(), _Quantiles()

    def see(self, index: int, group: Group) -> None:
        self._counts["fixes"] += 1
        if (position := self._truth.at(group)) is None:
            return
        self._counts.update({"known": 1, "interpolated": position.is_interpolated})
        self._waiting[index] = position.point
        layout = group.layout
        with suppress(InputError):  # the fix's row reports what is wrong with it
            for row, scale in layout.sound_rows(() if layout.columns.squared else group.rows):
                for reading in layout.readings(row, scale):
                    least, most = _root_bounds(self._apart(position.point, to_vector(reading.center, "an anchor")))
                    self._short.add(max(fmpq(0), most - to_rational(reading.length) - (reading.margin or 0)))
                    self._long.add(max(fmpq(0), to_rational(reading.inner) - least))

    def add(self, index: int, record: Record) -> None:
        point = self._waiting.pop(index, None)
        if point is None:
            return
        self._counts["answered"] += 1
        if center := position_in(record):
            square, radius = self._apart(point, tuple(map(parse_rational, center))), parse_rational(record["radius"])
            self._counts["held"] += square <= radius**2
            self._errors.add(_root_bounds(square)[1])
            self._radii.add(radius)

    def fields(self) -> Fields:
        counts, origin = self._counts, self._truth.origin
        known = f"{counts['known']:,} of {counts['fixes']:,} fixes have a position in {origin.name}"
        known += f" ({', '.join(origin.center_columns)})"
        known += f", {counts['interpolated']:,} of them interpolated in time" if counts["interpolated"] else ""
        fields: Fields = [("truth", known)]
        if counts["answered"]:
            share = decimal_text(fmpq(1000 * counts["held"] // counts["answered"], 10))
            lacking = counts["answered"] - self._radii.total()
            held = f"{counts['held']:,} of {counts['answered']:,} ({share}%)"
            fields.append(("balls that hold it", held + (f"; fixes with no ball: {lacking:,}" if lacking else "")))
        if self._errors:
            fields += [("median error", self._errors.median_text()), ("median radius", self._radii.median_text())]
        for name, needs in (("margin", self._short), ("inner margin", self._long)) if self._short else ():
            ranges = counted(needs.total(), "range")
            fields.append(
                (f"{name} needed", f"{needs.text(99)} for 99% of the {ranges}, and {needs.text(100)} for all")
            )
        return [*fields, ("", "these lengths are rounded up; no certificate covers them" if self._short else None)]

    def _apart(self, first: Rationals, second: Rationals) -> fmpq:
        """The square of the straight distance."""
        if self._truth.origin.on_globe:
            first, second = _in_space(first), _in_space(second)
        return to_rational(distance_squared(first, second))
