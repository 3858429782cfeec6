"""How much memory the process has taken, and how much more the system would give it."""

import errno
import math
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

_MEMBERSHIP = Path("/proc/self/cgroup")
_CONTROL_GROUPS = Path("/sys/fs/cgroup")
# For versions 2 and 1 of control groups: the files of the limit and the usage, and the cache that is given up first.
_VERSION_2 = "memory.max", "memory.current", "inactive_file"
_VERSION_1 = "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"
_NO_LIMIT = 1 << 60
# The address space that each takes, with the first buffer of its OpenBLAS. Little of it is ever resident.
_NUMPY_BYTES, _SCIPY_BYTES = 120 << 20, 200 << 20


def resident_bytes() -> int:
    import psutil

    return int(psutil.Process().memory_info().rss)


def process_limits() -> dict[str, int]:
    """The limits that `ulimit -v` and `ulimit -d` have set, each under the name of psutil's figure that it bounds."""
    try:
        import resource
    except ImportError:  # Windows has none
        return {}
    limits = {"vms": resource.getrlimit(resource.RLIMIT_AS)[0], "data": resource.getrlimit(resource.RLIMIT_DATA)[0]}
    return {name: limit for name, limit in limits.items() if 0 <= limit < _NO_LIMIT}


def _room_in_the_process() -> Iterator[int]:
    import psutil

    for name, limit in process_limits().items():
        yield limit - getattr(psutil.Process().memory_info(), name, 0)


def control_groups(controller: str) -> Iterator[tuple[Path, int]]:
    """The folders of the process's control group and its ancestors, each with its version.

    A container may see only the root, so some of them need not exist.
    """
    with suppress(OSError, ValueError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, name = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                root, version = (_CONTROL_GROUPS / controller, 1) if controllers else (_CONTROL_GROUPS, 2)
                own = Path(name.lstrip("/"))
                yield from ((root / folder, version) for folder in (own, *own.parents))


@cache
def _limited_groups() -> list[tuple[Path, int, str, str]]:
    groups = []
    for folder, version in control_groups("memory"):
        limit_file, usage_file, cache_key = _VERSION_1 if version == 1 else _VERSION_2
        with suppress(OSError, ValueError):  # there is no such group here, or its limit is "max"
            if (limit := int((folder / limit_file).read_text())) < _NO_LIMIT:
                groups.append((folder, limit, usage_file, cache_key))
    return groups


def _room_in_control_groups() -> Iterator[int]:
    for folder, limit, usage_file, cache_key in _limited_groups():
        used = resident_bytes()
        with suppress(OSError, ValueError):
            used = int((folder / usage_file).read_text())
            used -= int(dict(map(str.split, (folder / "memory.stat").read_text().splitlines())).get(cache_key, 0))
        yield limit - used


def room() -> float:
    """The bytes that the process can still take before the system refuses them or ends it. Infinite with no limit."""
    return min([math.inf, *_room_in_the_process(), *_room_in_control_groups()])


def scipy_fits() -> bool:
    """Ask before importing SciPy. When its OpenBLAS is refused address space, it hangs or ends the process."""
    return "scipy.linalg" in sys.modules or min([math.inf, *_room_in_the_process()]) >= _SCIPY_BYTES


def load_numpy_if_limited() -> None:
    """NumPy is imported when it is needed. Under a limit that could be too late, since its OpenBLAS does the same."""
    if "numpy" not in sys.modules and process_limits():
        if min(_room_in_the_process()) < _NUMPY_BYTES:
            raise MemoryError
        import_module("numpy")


def is_lacking(error: BaseException) -> bool:
    """Whether an error is for lack of memory. Under a limit, a library that cannot be loaded has found no room."""
    if isinstance(error, ImportError | SystemError) and not isinstance(error, ModuleNotFoundError):
        return bool(process_limits())
    return isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
