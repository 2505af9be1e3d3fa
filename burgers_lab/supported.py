"""Stop an install where numba has no wheel, before pip sets out to build LLVM's bindings.

`make` and the wheel's build run this file by itself, with whatever Python the user has.
"""

import sys
import sysconfig
from pathlib import Path
from platform import machine


def obstacle() -> str:
    """Say why Burgers Lab cannot be installed with this Python, or return "" if it can."""
    if sys.version_info < (3, 11):  # noqa: UP036
        return "Burgers Lab needs Python 3.11 or newer, as in: make PYTHON=python3.12 run"
    if any(Path(sys.prefix, "conda-meta").glob("numba-*")):
        return ""
    if sys.platform == "darwin" and machine() == "x86_64":
        lacking, remedy = "Intel Macs", "On Apple silicon, use a Python built for arm64. Otherwise"
    elif "musl" in (sysconfig.get_config_var("HOST_GNU_TYPE") or ""):
        lacking, remedy = "Linux with musl, such as Alpine", "Instead"
    elif sys.maxsize < 2**32:
        lacking, remedy = "32-bit Python", "Use a 64-bit one, or"
    else:
        return ""
    return (
        f"Burgers Lab needs numba, which has no wheel for {lacking}. "
        f"{remedy} run it in Docker: see docs/hosting.md."
    )


if __name__ == "__main__":
    sys.exit(obstacle() or 0)
