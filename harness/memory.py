"""The memory of a server."""

import re
from contextlib import suppress
from pathlib import Path

import psutil


def charged_bytes(process):
    """Add up what a container is charged: each private page and each mapped library once.

    A worker shares its private pages with the process that forked it. Only Linux tells these apart.
    """
    private, mapped = [], [0]
    with suppress(psutil.Error, OSError, KeyError):  # a process may end meanwhile
        for each in (process, *process.children(recursive=True)):
            text = Path(f"/proc/{each.pid}/smaps_rollup").read_text()
            sizes = {name: 1024 * int(kb) for name, kb in re.findall(r"(\w+): +(\d+) kB", text)}
            private.append(sizes["Pss_Anon"])
            mapped.append(sizes["Rss"] - sizes["Anonymous"])
    return sum(private) + max(mapped)
