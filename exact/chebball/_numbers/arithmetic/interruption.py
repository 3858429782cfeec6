"""Letting a run's limits end long algebra. A number outlives its run, so it holds no budget."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_CHECK: ContextVar[Callable[[], None] | None] = ContextVar("check", default=None)


@contextmanager
def interrupted_by(check: Callable[[], None]) -> Iterator[None]:
    """Within it, each product in a field or a tower calls `check`, which may raise."""
    token = _CHECK.set(check)
    try:
        yield
    finally:
        _CHECK.reset(token)


def allow_interruption() -> None:
    if (check := _CHECK.get()) is not None:
        check()
