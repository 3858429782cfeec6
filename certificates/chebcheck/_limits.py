"""The checker's limits. They can turn a verdict into `undecided`, and never into anything else."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import isqrt
from time import monotonic_ns
from typing import Protocol, SupportsInt

from ._verdicts import Limit, Refusal

FILE_BYTES = 2**30
DIGITS = 1_000_000  # of one integer
DIMENSION = 100_000
BALLS = 10_000_000
BASIS_ENTRIES = 1_000_000_000  # bases × (n + 1)², which is the size of their tableaus
DEGREE = 64  # of a field
ROOTS = 6  # independent square roots in a support, when a tie needs algebra
WORK = 60 * 10**9  # a unit is roughly a nanosecond
WORK_PER_EDGE = 300_000  # granted on top
WORK_PER_FACET = 20_000  # of a chain, likewise
WORK_PER_NUMBER = 10_000  # of a leaf of pairs, likewise


class Seconds(Protocol):
    """Any kind of real number."""

    def __mul__(self, factor: int, /) -> SupportsInt: ...


def within(holds: bool, what: str, limit: Limit = "size") -> None:
    if not holds:
        raise Refusal("undecided", None, f"past the checker's limit of {what}", limit)


class Budget:
    """Work is estimated from the sizes of the operands before it is done, so every machine stops at the same place."""

    def __init__(self, nanoseconds: int | None) -> None:
        self.work = WORK
        self.deadline = None if nanoseconds is None else monotonic_ns() + nanoseconds

    def spend(self, work: int) -> None:
        self.work -= work
        if self.deadline is None:
            within(self.work >= 0, "work (a time limit replaces it)", "work")
        else:
            within(monotonic_ns() + work // 8 < self.deadline, "time", "time")


BUDGET: ContextVar[Budget] = ContextVar("budget")


@contextmanager
def budget(seconds: Seconds | None = None) -> Iterator[None]:
    token = BUDGET.set(Budget(None if seconds is None else int(seconds * 10**9)))
    try:
        yield
    finally:
        BUDGET.reset(token)


def grant(work: int) -> None:
    """Allow more work, so that a long proof is not taken for an expensive one."""
    BUDGET.get().work += work


def multiplying(count: int, bits: int, other_bits: int) -> None:
    """Pay for `count` products of integers of these sizes. Python multiplies long ones by Karatsuba's method."""
    short, long = (bits // 30, other_bits // 30) if bits < other_bits else (other_bits // 30, bits // 30)
    BUDGET.get().spend(count * (100 + long * (1 + min(short, 12 * isqrt(short)))))


def dividing(count: int, bits: int, other_bits: int) -> None:
    """Pay for `count` quotients, common divisors, integer roots or conversions to text, which take quadratic time."""
    BUDGET.get().spend(count * (300 + bits * other_bits // 900))
