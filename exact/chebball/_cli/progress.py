"""Progress on a terminal, on standard error. Rich is imported only once there is something to show."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from chebball._cli.terminal import shows_progress

if TYPE_CHECKING:
    from rich.progress import Progress, ProgressColumn

_QUIET_SECONDS = 2.0


def _display(*columns: "ProgressColumn") -> "Progress":
    from rich.console import Console
    from rich.progress import Progress

    return Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
        redirect_stderr=False,
    )


class StatusLine:
    """One line that appears when a run has lasted two seconds, and is wiped before the answer is printed."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._text = ""
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None
        self._display: Progress | None = None

    @contextmanager
    def showing(self, text: str) -> Iterator[None]:
        self._text = text
        if shows_progress():
            # The search reports by itself, at two seconds. The timer is for work that does not, such as the check.
            self._timer = threading.Timer(max(0.2, self._start + _QUIET_SECONDS + 0.2 - time.monotonic()), self._show)
            self._timer.start()
        try:
            yield
        finally:
            with self._lock:
                if self._timer is not None:
                    self._timer.cancel()
                if self._display is not None:
                    self._display.stop()
                self._timer = self._display = None

    def report(self, vertices: int, lower: float | None, upper: float | None) -> None:
        bounds = [f"{word} {bound:.9g}" for word, bound in (("at least", lower), ("at most", upper)) if bound]
        self._text = f"{vertices:,} vertices seen" + (f"; squared answer {', '.join(bounds)}" if bounds else "")
        self._show()

    def _show(self) -> None:
        with self._lock:
            if self._timer is None:
                return
            if self._display is None:
                from rich.progress import SpinnerColumn, TextColumn

                self._display = _display(SpinnerColumn("line"), TextColumn("{task.description}", markup=False))
                self._display.add_task(self._text, total=None)
                self._display.start()
            self._display.update(self._display.task_ids[0], description=self._text)


@contextmanager
def progress_bar(total: int | None, noun: str, *, wanted: bool = True) -> Iterator[Callable[[], None]]:
    """Yields the function that advances the bar by one."""
    if not (wanted and shows_progress()):
        yield lambda: None
        return
    from rich.progress import BarColumn, MofNCompleteColumn, TextColumn, TimeRemainingColumn

    with _display(BarColumn(), MofNCompleteColumn(), TextColumn(noun), TimeRemainingColumn()) as display:
        task = display.add_task(noun, total=total)
        yield lambda: display.advance(task)
