"""Times as loggers and spreadsheets write them, read exactly."""

import datetime
import functools
import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from flint import fmpq

from chebball._errors import InputError
from chebball._numbers.arithmetic.rationals import parse_rational
from chebball._reading.columns.headings import Heading
from chebball._reading.formats.cells import looks_like_number
from chebball._reading.problem import quoted
from chebball._reading.units import folded

DAY = 86_400
_LONGEST_TIME = 100
_PER_SECOND: dict[str, int | fmpq] = {
    **dict.fromkeys(("ms", "msec", "msecs", "millis", "millisecond", "milliseconds"), 10**3),
    **dict.fromkeys(("us", "μs", "usec", "micros", "microsecond", "microseconds"), 10**6),
    **dict.fromkeys(("ns", "nsec", "nanos", "nanosecond", "nanoseconds"), 10**9),
    **dict.fromkeys(("min", "minutes"), fmpq(1, 60)),
    **dict.fromkeys(("h", "hours"), fmpq(1, 3600)),
    **dict.fromkeys(("day", "days"), fmpq(1, DAY)),
}
_SECONDS = ("s", "sec", "secs", "seconds")
_WITH_UNIT = re.compile(r"([0-9.,eE+-]+) ?([^\W\d_]+)")
_CLOCK = re.compile(
    r"(?<![0-9:+])([0-9]{1,2}):([0-9]{1,2})(?::([0-9]{1,2}))?(?:[.,]([0-9]+)|:([0-9]{3}))?(?![0-9])"
    r"(?:\s*([ap])\.?m\b\.?)?",
    re.IGNORECASE,
)
# 20220815T094224, and 2022-08-15_09-42-24 as in the names of files.
_WITHOUT_COLONS = re.compile(
    r"([0-9]{4})[-/_]?([0-9]{2})[-/_]?([0-9]{2})[T _-]([0-9]{2})[-._]?([0-9]{2})[-._]?([0-9]{2})"
)
# What follows the clock in GMT+0200 (Central European Summer Time). dateutil would reverse that sign, as POSIX does.
_ZONE = re.compile(r"(?<![\w-])(?:[A-Za-z]{1,5} ?(?=[+-][0-9])|\([A-Za-z ]*\)$)")
_ZONE_ALONE = re.compile(r"(?<![\w-])(?:[A-Z]{1,4}T|UTC)(?![\w-])")
_MIDNIGHT = re.compile(r"[ T]00:00:00(?= [0-9]{1,2}:[0-9])")
_DATE = re.compile(r"[0-9]{1,4}([/.-])[0-9]{1,2}\1[0-9]")
_YEAR_LAST = re.compile(r"(?<![0-9:./-])([0-9]{1,2})([/.-]) ?([0-9]{1,2})\2 ?(?:[0-9]{4}|[0-9]{2})(?![0-9:])")


class Time(NamedTuple):
    """`seconds` has two values for a date such as 01/02/2024 in a file that never shows which is the day."""

    seconds: tuple[fmpq, fmpq]
    has_date: bool
    zone: str | None = None
    """The name of a zone whose offset is not given. Times in two of them, such as CET and CEST, are in two fixes."""

    def is_within(self, window: fmpq, other: "Time") -> bool:
        """A clock that was set back ends a window as a pause does. One without dates starts again at midnight."""
        if self.zone and other.zone and self.zone != other.zone:
            return False
        gaps = [abs(first - second) for first, second in zip(self.seconds, other.seconds)]
        if not self.has_date and not other.has_date:
            gaps = [min(gap, abs(DAY - gap)) for gap in gaps]
        if (gaps[0] <= window) != (gaps[1] <= window):
            raise InputError("the day and the month cannot be told apart; write the dates as 2024-02-01")
        return bool(gaps[0] <= window)


class Clock:
    """Reads the times of one column."""

    def __init__(self, heading: Heading, read_number: Callable[[str], fmpq], cells: Iterable[str]) -> None:
        unit = (heading.unit or "").strip("()[]")
        bracketed = re.findall(r"\w+", folded(heading.text).partition("(")[2] + folded(heading.text).partition("[")[2])
        words = () if unit in _SECONDS else (unit, *bracketed, *reversed(heading.words))
        self._per_second = next((_PER_SECOND[word] for word in words if word in _PER_SECOND), 1)
        self.counts_seconds = self._per_second == 1
        self._read_number = read_number
        self._day_first = _day_first(cells)

    def read(self, cell: str) -> Time:
        if not cell:
            raise InputError("it is empty, where a time belongs")
        text = _WITHOUT_COLONS.sub(r"\1-\2-\3 \4:\5:\6", cell)
        if looks_like_number(text) and not _DATE.match(text):
            seconds = self._read_number(cell) / self._per_second
            return Time((seconds, seconds), has_date=True)
        if (match := _WITH_UNIT.fullmatch(cell)) and (unit := folded(match[2])) in (*_PER_SECOND, *_SECONDS):
            seconds = self._read_number(match[1]) / _PER_SECOND.get(unit, 1)
            return Time((seconds, seconds), has_date=True)
        clock = _CLOCK.search(text)
        try:
            if len(text) > _LONGEST_TIME or (clock is None and not re.search("[0-9]{4}|[0-9]/.*/", text)):
                raise ValueError(text)
            seconds = fmpq(0) if clock is None else _since_midnight(clock)
            rest = "" if clock is None else _ZONE.sub("", text[clock.end() :].replace("\N{MINUS SIGN}", "-"))
            if re.search(r"(?:^|\s)[0-9]{1,2}:[0-9]", rest):  # a second clock
                raise ValueError(text)
            date = text if clock is None else f"{text[: clock.start()]}00:00:00{rest}"
            midnights = [_midnight(date, day_first) for day_first in self._day_first]
        except (ValueError, OverflowError):
            raise InputError(f"{quoted(cell)} is not a time") from None
        has_date = midnights[0] >= DAY
        zone = _ZONE_ALONE.search(rest) if rest and not re.search(r"(?:^|\s)[+-][0-9]", rest) else None
        return Time((seconds + midnights[0], seconds + midnights[1]), has_date, zone and zone[0].replace("GMT", "UTC"))


def joined_time(cells: Iterable[str]) -> str:
    """A spreadsheet, and pandas, write midnight after a date whose time is in another column."""
    return _MIDNIGHT.sub("", " ".join(cells))


def _day_first(cells: Iterable[str]) -> tuple[bool, bool]:
    """The two readings of a date that has its year last. They are the same once a date shows the order."""
    for number, cell in enumerate(cells):
        match = _YEAR_LAST.search(cell[:_LONGEST_TIME])
        if match is None:
            if not number:
                break
        elif match[2] == "." or int(match[1]) > 12:
            return True, True
        elif int(match[3]) > 12:
            return False, False
    return True, False


def _since_midnight(clock: re.Match[str]) -> fmpq:
    hours, minutes, seconds, decimals, thousandths, half = clock.groups("")
    if decimals and not seconds:  # a spreadsheet shows a time with a fraction as 42:24.8
        hours, minutes, seconds = "0", hours, minutes
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half else int(hours)
    if int(hours) > (12 if half else 24) or int(minutes) > 59 or int(seconds or 0) > 60:
        raise ValueError(clock[0])
    return 3600 * hour + 60 * int(minutes) + parse_rational(f"{seconds or 0}.{decimals or thousandths}")


@functools.lru_cache(maxsize=64)
def _midnight(date: str, day_first: bool) -> int:
    """The start of the day in seconds, in UTC where an offset is given. Without a date, the day is the first."""
    from dateutil import parser

    first = datetime.datetime(4, 1, 1)  # a leap year, for dates that have no year
    # Only differences count, so a zone that has a name and no offset may as well be UTC.
    moment = parser.parse(
        date.strip("[]"),
        default=first,
        dayfirst=day_first and _YEAR_LAST.search(date) is not None,
        tzinfos=lambda name, offset: offset or 0,
    )
    elapsed: datetime.timedelta = moment.replace(tzinfo=None) - first - (moment.utcoffset() or datetime.timedelta())
    return elapsed // datetime.timedelta(seconds=1)
