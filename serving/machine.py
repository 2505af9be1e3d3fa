"""What the machine, or the container on it, lets this process use."""

import math
import os
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_CGROUPS, _MEMBERSHIP = Path("/sys/fs/cgroup"), Path("/proc/self/cgroup")
_MOST_WORKERS = 8
_SHARED_BYTES, _WORKER_BYTES = 300e6, 150e6  # a worker's is with a full cache and heavy solves


def default_workers() -> int:
    """Choose one worker for each usable CPU, as far as the memory goes."""
    fitting = (memory_limit() - _SHARED_BYTES) / _WORKER_BYTES
    return max(1, int(min(usable_cpus(), fitting, _MOST_WORKERS)))


def cpus_of_a_worker() -> int:
    return max(1, usable_cpus() // max(1, int(os.environ.get("WEB_CONCURRENCY") or 1)))


def usable_cpus() -> int:
    """Count the CPUs that this process may run on, or fewer under a quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    counts = [len(affinity(0)) if affinity else os.cpu_count() or 1]
    for files in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):  # cgroup v2, v1
        counts += [round(quota / period) for quota, period in _limits("cpu", files)]
    return max(1, min(counts))


def memory_limit() -> float:
    """Return the container's memory limit in bytes, or infinity if there is none."""
    files = ("memory.max", "memory.limit_in_bytes")  # cgroup v2, v1
    return min((size for name in files for (size,) in _limits("memory", [name])), default=math.inf)


def allow_open_files(wanted: int) -> int:
    """Raise the limit on open files as far as is allowed, and return how many may be open.

    macOS begins with 256, which 40 browsers would use up.
    """
    import resource  # Windows has none

    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    if most != resource.RLIM_INFINITY:
        wanted = min(wanted, most)
    if 0 <= allowed < wanted:
        resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))
    return wanted


def ensure_temporary_folder() -> None:
    """Fall back on /dev/shm if there is no usable /tmp, as in a read-only container."""
    try:
        tempfile.gettempdir()
    except FileNotFoundError:
        if not os.access("/dev/shm", os.W_OK):
            raise SystemExit(
                "Burgers Lab needs a folder for temporary files. Name a writable one in TMPDIR."
            ) from None
        os.environ["TMPDIR"] = "/dev/shm"


def _limits(controller: str, files: list[str]) -> Iterator[list[int]]:
    """Yield the numbers in these files, for each cgroup of this process that sets the limit."""
    for folder in _cgroups(controller):
        with suppress(OSError, ValueError):  # no such file, or "max"
            numbers = [int(word) for name in files for word in (folder / name).read_text().split()]
            if min(numbers) > 0:  # v1 writes -1 for no quota
                yield numbers


def _cgroups(controller: str) -> set[Path]:
    """Find the folders of this process's cgroup and of those above it."""
    folders = {_CGROUPS, _CGROUPS / controller}
    with suppress(OSError):
        for line in _MEMBERSHIP.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                folders |= {_CGROUPS / controllers / group for group in (own, *own.parents)}
    return folders
