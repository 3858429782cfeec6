"""Deciding with intervals of growing precision."""

from collections.abc import Callable, Iterator

from flint import arb, ctx, fmpq


def precisions(last: int | None = None, first: int = 128) -> Iterator[int]:
    """Doubling numbers of bits, without end if `last` is None."""
    bits = first
    while last is None or bits <= last:
        yield bits
        bits *= 2


def interval_sign(enclose: Callable[[], arb], last: int | None = None, first: int = 128) -> int:
    """The sign of a number, or 0 if no interval up to the `last` precision excludes zero. That 0 proves nothing."""
    for bits in precisions(last, first):
        with ctx.workprec(bits):
            value = enclose()
        if value > 0:
            return 1
        if value < 0:
            return -1
    return 0


def ends(value: arb) -> tuple[fmpq, fmpq]:
    """The exact ends of a finite interval."""
    middle, radius = value.mid().fmpq(), value.rad().fmpq()
    return middle - radius, middle + radius


def narrowed(enclose: Callable[[], arb], width: fmpq, first: int = 128) -> tuple[fmpq, fmpq]:
    """The ends of an interval that is at most so wide."""
    for bits in precisions(first=first):
        with ctx.workprec(bits):
            value = enclose()
        if value.is_finite() and 2 * value.rad().fmpq() <= width:
            break
    return ends(value)
