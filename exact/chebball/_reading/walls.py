"""Half-spaces and boxes that are given beside a file, and hold for each problem in it."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from flint import fmpq

from chebball._constraints import Side, read_box
from chebball._errors import InputError
from chebball._globe.balls import NEEDS_HEIGHTS
from chebball._numbers.arithmetic.algebraic import Number
from chebball._numbers.arithmetic.rationals import Vector, to_items
from chebball._numbers.real import real
from chebball._numbers.text.decimals import exact_text
from chebball._numbers.text.inputs import to_number, to_numbers
from chebball._reading.columns.headings import Heading, find_named, in_unit
from chebball._reading.problem import quoted
from chebball._reading.units import factor

_OPEN_ENDS = {"", "none", "inf", "+inf", "-inf"}


class Bound(NamedTuple):
    """On one coordinate, by its name or its place. None is an open end."""

    axis: str | int
    low: Number | None
    high: Number | None


class Walls(NamedTuple):
    """`sides` are those of --halfspace, and then those of the box. On the globe the box is a pair of `heights`."""

    sides: tuple[Side, ...] = ()
    heights: tuple[Number | None, Number | None] = (None, None)
    texts: tuple[str, ...] = ()
    """Each wall, for people, in the order in which a conflict counts them."""


def to_bounds(box: object) -> tuple[Bound, ...]:
    """From texts such as `z=0.5,1.5` and `z=1`, from a mapping of names to pairs, or from a pair for each axis."""
    if isinstance(box, Mapping):
        return tuple(_bound(str(axis), ends) for axis, ends in box.items())
    bounds = []
    for place, item in enumerate([] if box is None else [box] if isinstance(box, str) else to_items(box, "the box")):
        if isinstance(item, str) and "=" not in item:
            raise InputError(f"--box takes a name and its ends, such as z=0.5,1.5 or z=1, not {quoted(item)}")
        if isinstance(item, str):
            axis, _, ends = item.rpartition("=")
            bounds.append(_bound(axis.strip(), ends.split(",")))
        else:
            bounds.append(item if isinstance(item, Bound) else _bound(place, item))
    return tuple(bounds)


def _bound(axis: str | int, given: object) -> Bound:
    name = f"--box {axis}" if isinstance(axis, str) else f"box[{axis}]"
    ends = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if len(ends) not in (1, 2) or ends == [""]:
        raise InputError(f"{name} takes a low and a high end, of which one may be empty, or a single value")
    try:
        low, high = (_end(ends[place], wrong) for place, wrong in ((0, ("inf", "+inf")), (-1, ("-inf",))))
        read_box([(low, high)], 1)
    except InputError as error:
        raise InputError(f"{name}: {str(error).replace('box[0]', 'it')}") from None
    return Bound(axis, low, high)


def _end(value: object, impossible: tuple[str, ...]) -> Number | None:
    word = str(value).strip().casefold() if isinstance(value, str | float | None) else "a number"
    return None if word in _OPEN_ENDS and word not in impossible else to_number(value)


def to_halfspaces(halfspaces: object) -> tuple[Vector, ...]:
    """Each has its normal and then its bound, as in `5,3,7`. One may stand alone."""
    items = (
        [] if halfspaces is None else [halfspaces] if isinstance(halfspaces, str) else to_items(halfspaces, "halfspace")
    )
    are_rows = ("," in item if isinstance(item, str) else isinstance(item, Iterable) for item in items)
    given: Sequence[object] = items if not items or any(are_rows) else [items]
    rows = (item.split(",") if isinstance(item, str) else item for item in given)
    return tuple(to_numbers(row, f"--halfspace number {number}") for number, row in enumerate(rows, 1))


def find_walls(
    halfspaces: Sequence[Vector], bounds: Sequence[Bound], names: Sequence[str], unit: str | None, on_globe: bool
) -> Walls:
    """`names` are those of the coordinates, and `unit` is that of the answer."""
    if not halfspaces and not bounds:
        return Walls()
    bounds = [_converted(bound, unit) for bound in bounds]
    if on_globe:
        return _on_the_globe(halfspaces, bounds, names)
    sides, texts, shown = [], [], in_unit(names, unit)
    for number, (*normal, bound) in enumerate((row or (0,) for row in halfspaces), 1):
        if len(normal) != len(names):
            raise InputError(
                f"--halfspace number {number} needs {len(names) + 1} numbers: a factor for each axis, and the bound"
            )
        if not any(normal):
            raise InputError(f"--halfspace number {number} has only zeros for its factors, and so no normal")
        sides.append(Side(to_numbers(normal, "a normal"), to_number(bound)))
        terms = " + ".join(f"{_shown(entry)}*{name}" for entry, name in zip(normal, shown) if entry)
        texts.append(f"{terms.replace('+ -', '- ')} <= {_shown(bound)}")
    box = _box(bounds, names)
    texts += [text for name, pair in zip(shown, box) for text in _texts(name, pair)]
    return Walls((*sides, *read_box(box, len(names))), texts=tuple(texts))


def _converted(bound: Bound, unit: str | None) -> Bound:
    """The ends are in the unit that the name states, as in `z_mm=0,500`, if it states one."""
    scale = factor(Heading.of(str(bound.axis)).length_unit, unit)
    return Bound(bound.axis, *(None if end is None else end * scale for end in (bound.low, bound.high)))


def _on_the_globe(halfspaces: Sequence[Vector], bounds: Sequence[Bound], names: Sequence[str]) -> Walls:
    if halfspaces:
        raise InputError("degrees are no lengths, so the globe takes no --halfspace; it takes --box height=LOW,HIGH")
    if len(names) < 3:
        raise InputError(f"a box on the globe bounds the height, {NEEDS_HEIGHTS}")
    bounds = [bound._replace(axis=2) if Heading.of(str(bound.axis)).axis == "height" else bound for bound in bounds]
    *degrees, heights = _box(bounds, names, lettered=False)
    if any(end is not None for pair in degrees for end in pair):
        raise InputError("on the globe only the height takes a box, as in --box height=0,30")
    return Walls(heights=heights, texts=tuple(_texts("height", heights)))


def _box(
    bounds: Sequence[Bound], names: Sequence[str], lettered: bool = True
) -> list[tuple[Number | None, Number | None]]:
    box: list[tuple[Number | None, Number | None]] = [(None, None)] * len(names)
    if (count := sum(isinstance(bound.axis, int) for bound in bounds)) and lettered and count != len(names):
        raise InputError(f"the box has {count} pairs, but the balls have {len(names)} coordinates")
    for axis, low, high in bounds:
        place = _place(axis, names, lettered)
        earlier_low, earlier_high = box[place]
        if (low is not None and earlier_low is not None) or (high is not None and earlier_high is not None):
            raise InputError(f"--box gives one end of {quoted(names[place])} twice")
        box[place] = _bound(axis, (earlier_low if low is None else low, earlier_high if high is None else high))[1:]
    return box


def _place(axis: str | int, names: Sequence[str], lettered: bool) -> int:
    if isinstance(axis, int) and axis < len(names):
        return axis
    with suppress(InputError):
        return find_named(list(map(Heading.of, names)), [str(axis)])[0]
    for place in range(len(names) if lettered else 0):
        if str(axis).casefold() in (f"x{place + 1}", "xyz"[place : place + 1] or None):
            return place
    raise InputError(
        f"--box: no coordinate is named {quoted(str(axis))}; they are {', '.join(map(quoted, names[:12]))}"
    )


def _texts(name: str, pair: tuple[Number | None, Number | None]) -> list[str]:
    return [f"{name} {sign} {_shown(end)}" for sign, end in zip((">=", "<="), pair) if end is not None]


def _shown(value: object) -> str:
    number = to_number(value)
    return exact_text(number) if isinstance(number, fmpq) else str(real(number).closed_form() or real(number))
