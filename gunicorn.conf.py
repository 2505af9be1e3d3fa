"""The one gunicorn configuration. `gunicorn app:server` in this folder finds it by itself."""

import gc
import os
from pathlib import Path
from typing import Any

# Workers are the parallelism. Library threads on top would fight them for the cores.
for _name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(_name, "1")


def _usable_cpus() -> int:
    """Those that this process may run on, or fewer under a container's quota."""
    affinity = getattr(os, "sched_getaffinity", None)
    count = len(affinity(0)) if affinity else os.cpu_count() or 1
    try:
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        return max(1, min(count, round(int(quota) / int(period))))
    except (OSError, ValueError):  # no such file, or no quota
        return count


_host = os.environ.get("BURGERS_LAB_HOST", "127.0.0.1")
bind = f"{f'[{_host}]' if ':' in _host else _host}:{os.environ.get('PORT', '8050')}"
workers = int(os.environ.get("WEB_CONCURRENCY") or min(_usable_cpus(), 8))
worker_class = "gthread"
threads = 16  # more than may solve at once, so files and refusals are always served
preload_app = True  # compile once, and share the memory
graceful_timeout = 15  # longer than any request
limit_request_line = 8190
control_socket_disable = True


def when_ready(server: Any) -> None:
    gc.freeze()  # or the collector would touch, and so copy, the memory that workers share
    prefix = os.environ.get("BURGERS_LAB_PREFIX", "").strip("/")
    server.log.info("Burgers Lab is ready at %s/%s", server.LISTENERS[0], prefix)
