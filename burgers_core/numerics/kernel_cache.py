"""Where compiled kernels are kept, and when they are out of date.

numba's own cache falls short in four ways. It watches a kernel's own file only, and misses a
change in one that it calls. It ignores a folder that it cannot write to. It takes only code for
this very CPU, whereas a container image is built on one machine and run on another. And it
updates a kernel's index of signatures without a lock, so two compilers can cross them.
"""

import hashlib
import os
import pickle
import re
import sys
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import CodeType
from typing import Any, ClassVar, NamedTuple

import numba

_ROOT = Path(__file__).parents[2]
_IMPORT = re.compile(r"^from (burgers_core[\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)
_SHAPES_CODE = re.compile(r"^\s*@\w*kernel|NamedTuple\)|^(from|import) numba", re.MULTILINE)
_CONSTANT = re.compile(r"\b[A-Z][A-Z_0-9]+\b")

PORTABLE_FOLDER = _ROOT / "burgers_core" / "__pycache__" / "portable"
# LLVM's names for whole classes of CPUs, fastest first, with the features that each needs.
_PORTABLE_TARGETS = {
    "x86-64-v3": "avx avx2 bmi bmi2 cx16 f16c fma lzcnt movbe popcnt sse4.2 xsave",
    "generic": "",
}
_BUILDING = "BURGERS_LAB_PORTABLE_TARGET"
_PYTHON = f"py{sys.version_info.major}{sys.version_info.minor}{getattr(sys, 'abiflags', '')}"
_COMPILING = "Burgers Lab is compiling the code that this needs, which can take half a minute. "
_KEPT = _COMPILING + "It is kept for later runs.\n"
_NOT_KEPT = _COMPILING + "To keep it, name a writable folder in NUMBA_CACHE_DIR.\n"


def keep_on_disk(dispatcher: Any) -> None:
    """Give a kernel our cache. If numba's internals change, it compiles at each start instead."""
    # With the compiler turned off there is no `py_func`. And a closure's code depends on its data.
    if hasattr(dispatcher, "py_func") and not dispatcher.py_func.__closure__:
        dispatcher._cache = _Store(dispatcher.py_func.__code__)


def is_kept_on_disk(dispatcher: Any) -> bool:
    """Whether another process will find the kernel once this one has compiled it."""
    store = getattr(dispatcher, "_cache", None)
    return isinstance(store, _Store) and store.cache_path is not None


def has_saved_any() -> bool:
    """Whether this process has added a kernel that the next will find."""
    return _Store.saved_any


def count_on_disk() -> tuple[int, int]:
    """How many of the kernels imported so far have been saved, and how many there are."""
    kernels = _Store.to_be_saved
    saved = set()
    for folder in {folder for folder, _ in kernels}:
        with suppress(OSError):
            saved |= {(folder, name.rsplit(".", 2)[0]) for name in os.listdir(folder)}
    return len(kernels & saved), len(kernels)


def compile_silently() -> None:
    """Say nothing when compiling begins, because the caller tells the user itself."""
    _Store.must_announce = False


def portable_targets() -> list[str]:
    """The portable targets whose code this CPU can run."""
    from numba.core.codegen import get_host_cpu_features

    given = numba.config.CPU_FEATURES
    features = (get_host_cpu_features() if given is None else given).split(",")
    return [
        target
        for target, needs in _PORTABLE_TARGETS.items()
        if all(f"+{need}" in features for need in needs.split())
    ]


def environment_to_build(target: str) -> dict[str, str]:
    """A process with these variables compiles for a portable target, into its folder."""
    return {"NUMBA_CPU_NAME": target, "NUMBA_CPU_FEATURES": "", _BUILDING: target}


class _Folder(NamedTuple):
    path: Path
    target: str | None  # the portable one, or None for this CPU
    is_writable: bool


class _Store:
    """A kernel is loaded from the first folder that has it, and saved in the writable one.

    Each signature has a file of its own, so there is no index for two writers to share.
    """

    saved_any = False
    must_announce = True
    to_be_saved: ClassVar[set[tuple[Path, str]]] = set()  # each kernel's folder and name

    def __init__(self, code: CodeType) -> None:
        source = Path(code.co_filename)
        stamp, self._folders = _source_stamp(source), _folders(source.parent)
        self._version = stamp, code.co_code
        self._name = f"{source.stem}.{code.co_name}-{code.co_firstlineno}-{stamp[:8]}.{_PYTHON}"
        self._writable = next((folder for folder in self._folders if folder.is_writable), None)
        self.cache_path = self._writable.path if self._writable else None
        if self.cache_path:
            self.to_be_saved.add((self.cache_path, self._name))

    def load_overload(self, signature: Any, context: Any) -> Any:
        for folder in self._folders:
            with suppress(Exception):  # an unreadable or damaged file is as good as none
                context.refresh()
                path, key = self._entry(folder, signature, context.codegen())
                saved_key, parts = pickle.loads(path.read_bytes())
                if saved_key == key:
                    return numba.core.compiler.CompileResult._rebuild(context, *parts)
        if _Store.must_announce:
            compile_silently()
            with suppress(AttributeError, OSError, ValueError):  # there may be no stderr
                sys.stderr.write(_KEPT if self._writable else _NOT_KEPT)
                sys.stderr.flush()
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # Neither a full disk nor a change in numba's internals may fail the solve.
        with suppress(OSError, AttributeError, TypeError):
            if self._writable and not compiled.library.has_dynamic_globals:  # those are addresses
                path, key = self._entry(self._writable, signature, compiled.codegen)
                _write_whole(path, numba.core.serialize.dumps((key, compiled._reduce())))
                _Store.saved_any = True

    def _entry(self, folder: _Folder, signature: Any, codegen: Any) -> tuple[Path, Any]:
        """Return the file for a signature, and all that the code in it depends on."""
        platform, *this_cpu = codegen.magic_tuple()
        key = signature, platform, folder.target or this_cpu, self._version
        digest = hashlib.sha256(repr(key).encode()).hexdigest()[:8]
        return folder.path / f"{self._name}.{digest}.nbc", key


def _write_whole(path: Path, data: bytes) -> None:
    """Write a file so that it appears whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f"draft-{uuid.uuid4().hex}")
    try:
        draft.write_bytes(data)
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)


@cache
def _folders(source: Path) -> list[_Folder]:
    """List where to look for the kernels of one folder of code. At most one is writable."""
    from numba.misc.appdirs import AppDirs

    package = ".".join(source.relative_to(_ROOT).parts) if _ROOT in source.parents else source.name
    if target := os.environ.get(_BUILDING):
        return [_Folder(PORTABLE_FOLDER / target / package, target, True)]

    name = f"{package}-{hashlib.sha256(os.fsencode(source)).hexdigest()[:12]}"
    chosen = [Path(numba.config.CACHE_DIR, name).absolute()] if numba.config.CACHE_DIR else []
    users = Path(AppDirs("numba", appauthor=False).user_cache_dir, name)
    folders = []
    for folder in (*chosen, source / "__pycache__", users):
        folders.append(_Folder(folder, None, _can_write(folder)))
        if folders[-1].is_writable:
            break
    if os.path.isdir(PORTABLE_FOLDER):
        folders += [_Folder(PORTABLE_FOLDER / t / package, t, False) for t in portable_targets()]
    return folders


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Not a TemporaryFile, which on Windows tries a forbidden folder thousands of times.
        probe = folder / f"probe-{uuid.uuid4().hex}"
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


@cache
def _source_stamp(path: Path) -> str:
    """A hash of a module, and of those it takes kernels, compiler options or constants from."""
    source = _source(path)
    for module, names in _IMPORT.findall(source):
        place = _ROOT.joinpath(*module.split("."))
        for imported in (place, *(place / name for name in re.findall(r"\w+", names))):
            file = imported.with_suffix(".py")
            if file == Path(__file__):  # it keeps code, and has no say in what the code is
                continue
            if _SHAPES_CODE.search(_source(file)):
                source += _source_stamp(file)
            elif _CONSTANT.search(names):
                source += _source(file)
    return hashlib.sha256((numba.__version__ + source).encode()).hexdigest()


@cache
def _source(path: Path) -> str:
    return path.read_text(encoding="utf-8") if path.exists() else ""
