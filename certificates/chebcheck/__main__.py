"""chebcheck as a process. Python ends a failed import with 1, which would mean `rejected`, so none is unguarded."""

import os
import sys

UNDECIDED, CRASH = 3, 4


def main(argv: list[str] | None = None) -> int:
    try:
        from ._command import run

        return run(argv)
    except KeyboardInterrupt:
        return _ended(UNDECIDED, "interrupted, so the check is not complete")
    except MemoryError:
        return _ended(UNDECIDED, "out of memory, so the report is not complete")
    except Exception as error:
        if type(error) in (ImportError, SystemError, OSError):  # how Python fails to load a module without memory
            return _ended(UNDECIDED, f"could not go on: {error}")
        return _ended(CRASH, f"crashed, which is a bug: {type(error).__name__}: {error}")


def _ended(status: int, why: str) -> int:
    try:
        print("chebcheck:", ascii(why)[1:-1], file=sys.stderr, flush=True)
    except (OSError, MemoryError):
        os._exit(status)  # or Python fails again as it exits
    return status


if __name__ == "__main__":
    sys.exit(main())
