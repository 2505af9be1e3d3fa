"""Compile every kernel ahead of need, in bounded memory.

    python -m burgers_core.views.precompile             # for this CPU
    python -m burgers_core.views.precompile --portable  # for an image that runs on any CPU

The compiler never gives memory back. So the work is done in a child process, which starts afresh
whenever it has grown too far. It then loads what is done, and carries on.
"""

import argparse
import gc
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from contextlib import closing, suppress
from pathlib import Path
from threading import Event, Thread, current_thread
from typing import Any

from numba.core import event

from burgers_core.interpreter import python_command, python_environment
from burgers_core.numerics import kernel_cache
from burgers_core.views import samples

# Bytes by which a child may grow before it starts afresh, which takes seconds. The first picture
# fits in the larger. The smaller leaves room for a worker in 512 MB, where one child works alone.
_MOST_GROWTH, _MOST_GROWTH_ALONE = 150e6, 90e6
_NICENESS = 5
_FIRST_PICTURE, _DONE = "first picture", "done"  # what a child reports


class NotCompiled(BaseException):
    """A kernel is not on disk yet. It is no Exception, so no handler takes it for a bad solve."""

    def __init__(self, can_be_saved: bool) -> None:
        self.can_be_saved = can_be_saved


class BeforeCompiling(event.Listener):
    """Calls `action` with each of our kernels that is not on disk, while inside a `with`."""

    def __init__(self, action: Callable[[Any], None]) -> None:
        self._action = action

    def __enter__(self) -> None:
        kernel_cache.compile_silently()
        event.register("numba:compile", self)

    def __exit__(self, *_: object) -> None:
        event.unregister("numba:compile", self)

    def on_start(self, happening: Any) -> None:
        dispatcher = happening.data["dispatcher"]
        if str(dispatcher.py_func.__module__).startswith("burgers_core."):
            self._action(dispatcher)

    def on_end(self, _: Any) -> None:
        pass


def load_compiled(steps: Iterable[samples.Step]) -> None:
    """Load their kernels from disk. Raises NotCompiled at the first that is not there."""
    loader = current_thread()

    def refuse(dispatcher: Any) -> None:
        if current_thread() is loader:
            raise NotCompiled(kernel_cache.is_kept_on_disk(dispatcher))

    with BeforeCompiling(refuse):
        samples.run(steps)


class Compilers:
    """One or two child processes at work. The events are set if they fail, too.

    `beside_server` lowers their priority once the first picture's kernels are on disk.
    """

    def __init__(
        self, two_at_once: bool, portable_target: str | None = None, beside_server: bool = False
    ) -> None:
        self.first_picture, self.ended = Event(), Event()
        self.succeeded = False
        environment = python_environment()
        if portable_target:
            environment |= kernel_cache.environment_to_build(portable_target)
        nice = ["--nice"] if beside_server else []
        command = [*python_command(), "-m", __spec__.name, *nice, "--child"]
        self._children = [
            subprocess.Popen([*command, role], stdout=subprocess.PIPE, env=environment, bufsize=0)
            for role in (("first", "second") if two_at_once else ("alone",))
        ]
        self._at_work = set(self._children)
        for child in self._children:
            Thread(target=self._follow, args=[child], name="compiler", daemon=True).start()

    def _follow(self, child: Any) -> None:
        """Follow a child by its output, since gunicorn takes any child's exit status for itself."""
        with child.stdout as lines:
            for line in lines:
                report = line.decode(errors="replace").strip()
                if report == _FIRST_PICTURE:
                    self.first_picture.set()
                self.succeeded |= report == _DONE  # either child goes through every sample
        self._at_work.discard(child)
        if self.succeeded or not self._at_work:
            self.close()
            self.first_picture.set()
            self.ended.set()

    def close(self) -> None:
        for child in self._children:
            child.kill()
            child.wait()


def wait_for(happening: Event) -> None:
    while not happening.wait(0.2):  # on Windows, Ctrl-C cannot end an endless wait
        pass


def compile_in_children(two_at_once: bool = False, portable_target: str | None = None) -> bool:
    """Compile every kernel in child processes, and return whether all went well."""
    with closing(Compilers(two_at_once, portable_target)) as compilers:
        wait_for(compilers.ended)
        return compilers.succeeded


def build_portable() -> bool:
    shutil.rmtree(kernel_cache.PORTABLE_FOLDER, ignore_errors=True)
    kernel_cache.PORTABLE_FOLDER.mkdir(parents=True, exist_ok=True)
    return all(compile_in_children(True, target) for target in kernel_cache.portable_targets())


def _work_as_child(role: str, is_nice: bool) -> None:
    """Compile one child's share. Two split the first picture, and take the rest from both ends."""
    # The compiler makes millions of objects, and the collector would keep going through them.
    gc.freeze()
    gc.set_threshold(5000)
    fresh_bytes, most_growth = _private_bytes(), _MOST_GROWTH

    def start_afresh_if_large(_: Any) -> None:
        _report("")
        if _private_bytes() > fresh_bytes + most_growth and kernel_cache.has_saved_any():
            os.execv(sys.executable, sys.orig_argv)

    with BeforeCompiling(start_afresh_if_large):
        if role == "second":
            samples.run(samples.first_errors())
        else:
            samples.run(samples.first_picture())
            _report(_FIRST_PICTURE)
        if role == "alone":
            most_growth = _MOST_GROWTH_ALONE
        if is_nice and hasattr(os, "nice"):
            os.nice(max(0, _NICENESS - os.nice(0)))
        rest = samples.in_order_of_need()
        samples.run(reversed([*rest]) if role == "first" else rest)
    _report(_DONE)


def _report(line: str) -> None:
    try:
        os.write(1, f"{line}\n".encode())
    except OSError:  # the parent has gone
        os._exit(1)


def _private_bytes() -> int:
    """Return this process's private memory, or 0 off Linux, where no container limits it."""
    with suppress(OSError):
        _, resident, shared, *_ = map(int, Path("/proc/self/statm").read_text().split())
        return (resident - shared) * os.sysconf("SC_PAGE_SIZE")
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description="Compile every kernel ahead of need.")
    parser.add_argument("--portable", action="store_true", help="for any CPU, into the package")
    parser.add_argument("--child", help=argparse.SUPPRESS)
    parser.add_argument("--nice", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.child:
        with suppress(KeyboardInterrupt):
            _work_as_child(options.child, options.nice)
        return 0
    return int(not (build_portable() if options.portable else compile_in_children(True)))


if __name__ == "__main__":
    sys.exit(main())
