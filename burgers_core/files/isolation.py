"""Read files from strangers in a process of their own, which may crash or hang without harm.

Files and contents cross the pipes as one line of JSON followed by raw bytes. Nothing is pickled,
and nothing touches the disk.
"""

import io
import json
import math
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

import numpy as np

from burgers_core.files.contents import Array, Budget, Contents, DataError, Table, printable
from burgers_core.files.formats import read_contents
from burgers_core.files.variables import Pick
from burgers_core.interpreter import python_command, python_environment

# An empty stand-in for the package keeps its __init__ from importing the solvers and numba.
_PROGRAM = """
import sys, types
package = sys.modules["burgers_core"] = types.ModuleType("burgers_core")
package.__path__ = [sys.argv[1]]
from burgers_core.files.isolation import answer
answer()
"""
_KILLED = -9  # the status after SIGKILL
_STARTED = b"The reader has started.\n"
_BASE_MEMORY, _MEMORY_PER_VALUE = 1 << 30, 100  # bytes


def read_isolated(
    files: Sequence[tuple[str, bytes | Path]], most_values: int, pick: Pick, time_limit: float
) -> list[Contents]:
    """Return the contents of each file, which is given as a name with its bytes or its path."""
    listed = [(name, len(s) if isinstance(s, bytes) else str(s)) for name, s in files]
    request = {"files": listed, "most_values": most_values, "pick": pick, "seconds": time_limit}
    sent = [json.dumps(request).encode(), b"\n", *(s for _, s in files if isinstance(s, bytes))]
    names = ", ".join(name for name, _ in files)
    try:
        done = subprocess.run(
            [*python_command(), "-c", _PROGRAM, str(Path(__file__).parents[1])],
            input=b"".join(sent),
            capture_output=True,
            env=python_environment() | {"HDF5_PLUGIN_PRELOAD": "::"},
            timeout=time_limit,
        )
    except OSError as error:
        raise _failed_start(names, str(error)) from None
    except subprocess.TimeoutExpired as late:
        if _STARTED not in (late.stdout or b""):
            raise _failed_start(names, f"it took more than {time_limit:g} s") from None
        raise DataError(
            f"{names}: Reading took more than {time_limit:g} s. It is damaged, or too large for "
            "its format: .npz reads fastest."
        ) from None
    _, has_started, answered = done.stdout.partition(_STARTED)
    if not has_started:
        said = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise _failed_start(names, said or f"it ended with status {done.returncode}")
    if done.returncode == _KILLED:
        raise DataError(
            f"{names}: The system stopped its reader, most likely for want of memory. Try a "
            "smaller file."
        )
    if done.returncode:
        raise DataError(f"{names}: It is damaged: the reader crashed on it.")
    stream = io.BytesIO(answered)
    reply = json.loads(stream.readline())
    if "refused" in reply:
        raise DataError(reply["refused"])
    return [_received(outline, stream) for outline in reply["contents"]]


def _failed_start(names: str, cause: str) -> DataError:
    return DataError(
        f"{names}: It was not opened, because the process that reads files could not start "
        f"({printable(cause, 200)}). The fault is in this installation, and not in the file."
    )


def answer() -> None:
    """Be the reading process: answer one request from standard input on standard output."""
    source, sink = sys.stdin.buffer, sys.stdout.buffer
    request = json.loads(source.readline())
    _limit_resources(request["most_values"], request["seconds"])
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)  # a library's complaint may quote the file
    sink.write(_STARTED)
    sink.flush()
    budget, pick = Budget(request["most_values"]), Pick(*request["pick"])
    contents = []
    try:
        for name, given in request["files"]:
            with (
                open(given, "rb") if isinstance(given, str) else io.BytesIO(source.read(given)) as f
            ):
                contents.append(read_contents(f, name, budget, pick))
    except DataError as error:
        sink.write(json.dumps({"refused": error.reason}).encode())
        return
    _send(contents, sink)


def _limit_resources(most_values: int, seconds: float) -> None:
    """Limit this process's memory and CPU time, on systems that allow it."""
    if sys.platform == "win32":
        return
    import resource

    limits = {
        resource.RLIMIT_CORE: 0,  # a core dump would put the upload on the disk
        resource.RLIMIT_CPU: math.ceil(seconds) + 1,  # in case the parent dies first
        resource.RLIMIT_AS: _BASE_MEMORY + _MEMORY_PER_VALUE * most_values,
    }
    for kind, limit in limits.items():
        with suppress(ValueError, OSError):
            resource.setrlimit(kind, (limit, limit))


def _send(contents: list[Contents], sink: IO[bytes]) -> None:
    """Write the contents as JSON with only each array's type and shape, and then the arrays."""
    arrays = []

    def outline(item: Array | Table | Contents) -> Any:
        if not isinstance(item, np.ndarray):
            return vars(item)
        arrays.append(item)
        return item.dtype.str, item.shape

    sink.write(json.dumps({"contents": contents}, default=outline).encode() + b"\n")
    sink.writelines(values.tobytes() for values in arrays)


def _received(outline: dict[str, Any], stream: IO[bytes]) -> Contents:
    """Rebuild one file's contents from their outline, taking their arrays from the stream."""

    def taken(dtype: str, shape: list[int]) -> Array:
        size = math.prod(shape) * np.dtype(dtype).itemsize
        return np.frombuffer(stream.read(size), dtype).reshape(shape)

    arrays = {name: taken(*described) for name, described in outline["arrays"].items()}
    tables = [Table(**table | {"values": taken(*table["values"])}) for table in outline["tables"]]
    return replace(Contents(**outline), arrays=arrays, tables=tables)
