"""The `chebball` command as a process. Even an import can lack memory, so this file starts with next to none."""

import gc
import os
import sys

from chebball._cli import exits


def main() -> None:
    try:
        _end_with(exits.LIMIT)
        status = _run()
    except (MemoryError, ImportError, SystemError, OSError) as error:  # how Python fails while it loads our code
        status = exits.BUG if isinstance(error, ModuleNotFoundError) else exits.LIMIT
        print(f"chebball: could not start: {str(error) or exits.NO_MEMORY}", file=sys.stderr)
    except KeyboardInterrupt:
        status = exits.LIMIT
    _end_with(status)
    gc.freeze()
    sys.exit(status)


def _end_with(status: int) -> None:
    """Make this the status of any `exit` in C, until the next call.

    OpenBLAS exits with 1 when it is refused memory, and that is the status of a refuted claim.
    """
    if sys.platform != "linux":
        return
    try:
        import ctypes

        library = ctypes.CDLL(None)
        library["__cxa_atexit"](library["_exit"], ctypes.c_void_p(status), None)  # the last to come runs first
    except (MemoryError, ImportError, SystemError, OSError, AttributeError):
        return


def _run() -> int:
    import signal

    signal.signal(signal.SIGTERM, signal.default_int_handler)  # it ends every command as Ctrl-C does
    for stream in ("stdout", "stderr"):
        if getattr(sys, stream) is None:  # the caller closed it, and so wants none of it
            setattr(sys, stream, open(os.devnull, "w"))  # noqa: SIM115 (it lasts as long as the program)
    from chebball import _memory
    from chebball._cli.dispatch import run
    from chebball._cores import THREAD_SETTINGS

    # Starting threads for linear algebra, and searching the imported modules for cycles, would each take longer than
    # solving a small problem. The matrices are too small to gain from threads. Under a limit on address space, their
    # stacks and buffers could take all of it.
    for name in THREAD_SETTINGS:
        if name not in os.environ or _memory.process_limits():
            os.environ[name] = "1"
    gc.set_threshold(50_000)
    return run()
