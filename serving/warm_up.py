"""Have the kernels ready, so that no request waits for the compiler.

Our own servers `begin`, and serve as soon as the first picture's kernels are on disk. Until the
others are, a request that meets a missing kernel is told to come again. Any other server imports
the app, which waits for all of them in `warm_up`.
"""

import atexit
import json
import logging
import mmap
import os
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack, closing, suppress
from threading import Event, Thread, current_thread
from typing import Any

from werkzeug import Response

from burgers_core.numerics import kernel_cache
from burgers_core.views import samples
from burgers_core.views.precompile import (
    BeforeCompiling,
    Compilers,
    NotCompiled,
    load_compiled,
    wait_for,
)

_log = logging.getLogger("burgers_lab")


class _State:
    serves_early = False
    is_loaded = False  # every kernel, in this process
    have_ended = mmap.mmap(-1, 1)  # the compilers; forked workers share this byte


def warm_up() -> None:
    """Return once every kernel is loaded, unless a server has begun and sees to that."""
    if _State.is_loaded or _State.serves_early:
        return
    if compilers := _begin(beside_server=False):
        with closing(compilers):
            wait_for(compilers.ended)
        _load_all()


def begin(load_app: Callable[[], Any]) -> Any:
    """Load the app while the first picture compiles. Each worker must then call `finish`."""
    compilers = _begin(beside_server=True)
    if not compilers:
        return load_app()
    _State.serves_early, parent = True, os.getpid()
    atexit.register(lambda: compilers.close() if os.getpid() == parent else None)
    application = load_app()
    wait_for(compilers.first_picture)
    with suppress(NotCompiled):  # the compilers have failed, which `finish` makes good
        load_compiled(samples.first_picture())
    Thread(target=_tell_workers, args=[compilers.ended], daemon=True).start()
    return application


def finish() -> None:
    """Load the other kernels in the background, once the compilers have ended."""
    if _State.is_loaded:
        return

    def refuse(dispatcher: Any) -> None:
        if current_thread() is not loader:
            raise NotCompiled(can_be_saved=True)

    def load() -> None:
        with refusing:
            while not _State.have_ended[0]:
                time.sleep(0.1)
            _load_all()
        _log.info("Every solver is ready.")

    loader, refusing = Thread(target=load, name="warm-up", daemon=True), ExitStack()
    refusing.enter_context(BeforeCompiling(refuse))
    loader.start()


def is_ready() -> bool:
    return _State.is_loaded


def progress() -> tuple[int, int] | None:
    """Count the kernels on disk and all kernels, or return None if none had to be compiled."""
    return kernel_cache.count_on_disk() if _State.serves_early else None


def asking_to_come_again(application: Any) -> Any:
    """Wrap a WSGI app, so that any route that meets a missing kernel says so."""

    def respond(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
        try:
            return application(environ, start_response)
        except NotCompiled:
            body = json.dumps({"busy": True, "compiling": kernel_cache.count_on_disk()})
            headers = {"Retry-After": "2", "Cache-Control": "no-store"}
            return Response(body, 503, headers, "application/json")(environ, start_response)

    return respond


def _begin(beside_server: bool) -> Compilers | None:
    """Start compilers for the missing kernels, or return None once all have been loaded."""
    try:
        load_compiled(samples.in_order_of_need())
        _State.is_loaded = True
        return None
    except NotCompiled as missing:
        can_be_saved = missing.can_be_saved
    if can_be_saved:
        _say("Compiling the solvers. This takes a minute or two, and happens once.")
        with suppress(OSError):  # there is no Python to start
            two_at_once = os.environ.get("BURGERS_LAB_COMPILERS") == "2"
            return Compilers(two_at_once, beside_server=beside_server)
    else:
        _say("Compiling the solvers. Name a writable folder in NUMBA_CACHE_DIR to do it only once.")
    _load_all()
    return None


def _load_all() -> None:
    """Load every kernel, and compile any that the children did not."""
    samples.run(samples.in_order_of_need())
    _State.is_loaded = True


def _tell_workers(ended: Event) -> None:
    ended.wait()
    _State.have_ended[0] = 1


def _say(message: str) -> None:
    if _log.isEnabledFor(logging.INFO):
        _log.info(message)
    else:
        print(message, file=sys.stderr, flush=True)
