"""How many processes can work at once."""

import math
import os
from contextlib import suppress

from chebball._memory import control_groups

THREAD_SETTINGS = "OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"
"""The variables of the environment that say how many threads linear algebra may start."""


def usable_cores() -> int:
    """The cores that the process may run on, or fewer if its container has a quota of CPU time."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for folder, version in control_groups("cpu"):
        files = ("cpu.cfs_quota_us", "cpu.cfs_period_us") if version == 1 else ("cpu.max",)
        with suppress(OSError, ValueError):  # there is no such group here, or its quota is "max"
            quota, period = map(int, " ".join((folder / name).read_text() for name in files).split())
            if quota > 0:  # version 1 writes -1 for none
                cores = min(cores, math.ceil(quota / period))
    return cores
