"""Start another Python that imports what this one does."""

import os
import shutil
import sys
from pathlib import Path

# For OpenBLAS, OpenMP, MKL and Apple's Accelerate.
ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def python_command() -> list[str]:
    """Return the command that starts this version of Python, or raise FileNotFoundError.

    Where Python is embedded, as in uWSGI or mod_wsgi, `sys.executable` cannot be trusted.
    """
    name = "python{}.{}".format(*sys.version_info)
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    candidates = [
        Path(sys.prefix, "bin", name),
        sys.executable if is_python else None,
        Path(sys.base_prefix, "bin", name),
        Path(sys.base_prefix, "python.exe"),
        name,
    ]
    for candidate in candidates:
        if candidate and (found := shutil.which(candidate)):
            return [os.fspath(found), "-P"]
    raise FileNotFoundError(f"there is no {name} in {sys.prefix} or on the PATH")


def python_environment() -> dict[str, str]:
    """Return an environment that passes on `sys.path`, to which a program may have added."""
    folders = [os.path.abspath(entry) for entry in sys.path if entry and isinstance(entry, str)]
    folders.append(str(Path(__file__).parents[1]))
    return os.environ | ONE_THREAD | {"PYTHONPATH": os.pathsep.join(dict.fromkeys(folders))}
