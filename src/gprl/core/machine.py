"""Refuse at once the work that cannot fit in memory."""

import resource
from contextlib import suppress
from pathlib import Path

import psutil

from gprl.core.errors import InputError

# The most that a workflow may plan for one process. It is the same on every machine, because the
# host that plans a cluster's jobs may have far less memory than the nodes that run them.
PLANNING_CEILING_BYTES = 512e9

_CGROUP_LIMIT = Path("/sys/fs/cgroup/memory.max")


def memory_bytes(processes: int = 1) -> int:
    """What these processes may use together: the machine's memory, or any lower limit.

    A container's limit is shared among them. Those of `ulimit -v` and `-d` apply to each.
    """
    limits = [int(psutil.virtual_memory().total)]
    with suppress(OSError, ValueError):
        limits.append(int(_CGROUP_LIMIT.read_text()))
    for kind in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
        if (each := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            limits.append(processes * each)
    return min(limits)


def require_memory(needed_bytes: float, work: str, cure: str, processes: int = 1) -> None:
    if needed_bytes > (available := memory_bytes(processes)):
        raise InputError(
            f"{work} needs about {needed_bytes / 1e9:,.1f} GB of memory, and this machine allows "
            f"{available / 1e9:,.1f} GB; {cure}"
        )


def require_plannable(needed_bytes: float, work: str, cure: str) -> None:
    if needed_bytes > PLANNING_CEILING_BYTES:
        raise InputError(
            f"{work} needs about {needed_bytes / 1e9:,.0f} GB of memory, over the limit of "
            f"{PLANNING_CEILING_BYTES / 1e9:.0f} GB for one process; {cure}"
        )
