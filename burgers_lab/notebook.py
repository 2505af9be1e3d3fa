"""The dashboard in a notebook. Another process serves it, so a busy cell does not stall it."""

import html
import os
import re
import socket
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from numbers import Real
from pathlib import Path
from typing import Any

_HOST = "127.0.0.1"
_PATH = re.compile(r"/(?!/)[\w%@~.+/-]*", re.ASCII)
_PATIENCE = 60  # seconds for the port to open


@dataclass(frozen=True)
class IFrame:
    """The dashboard at `src`, which a notebook displays in a frame."""

    src: str
    height: int

    def _repr_html_(self) -> str:
        return (
            f'<iframe src="{html.escape(self.src)}" title="Burgers Lab" width="100%" '
            f'height="{self.height:d}" style="border: 0" allow="clipboard-write; fullscreen">'
            "</iframe>"
        )


def show(
    *, page: str = "explore", height: int = 900, proxy: str | bool | None = None, **settings: Any
) -> IFrame:
    """Show the dashboard in a notebook, at these settings.

    The first call starts a server on a free port of this computer, which later calls share. It
    stops with the kernel. A browser on another computer reaches it through jupyter-server-proxy.

    Parameters
    ----------
    page : str
        A page's name, such as "explore", "shock" or "compare".
    height : int
        Of the frame, in pixels.
    proxy : str or bool, optional
        The base path of a Jupyter server that has jupyter-server-proxy; True is "/". On JupyterHub
        it is found by itself, unless this is False.
    **settings
        Whatever a link can hold: the settings of `solve` other than `times` and `time_limit`,
        and those of the view, such as `t`, `lesson` and `embed`.

    Returns
    -------
    IFrame
        Leave it as a cell's last value, or pass it to `display`. Its `src` is the link.

    Raises
    ------
    burgers_core.SettingsError
        If a setting is unknown, invalid or beyond the page's limits.
    """
    link = checked_link(
        page, {name: value for name, value in settings.items() if value is not None}
    )
    return IFrame(_server_behind(_jupyter_path(proxy)).address() + link, int(height))


def _jupyter_path(proxy: str | bool | None) -> str | None:
    """Return Jupyter's base path with a slash at each end, or None if there is no proxy."""
    from burgers_core import SettingsError

    on_hub = os.environ.get("JUPYTERHUB_SERVICE_PREFIX")
    if proxy is None and on_hub and not find_spec("jupyter_server_proxy"):
        message = "If the frame shows 404, install jupyter-server-proxy where Jupyter itself runs."
        warnings.warn(message, stacklevel=3)
    if proxy is None or proxy is True:
        proxy = on_hub or ("/" if proxy else False)
    if proxy is False:
        return None
    if not (isinstance(proxy, str) and _PATH.fullmatch(proxy)):
        raise SettingsError("proxy", proxy, "it must be a path, such as / or /user/name/.")
    return proxy.rstrip("/") + "/"


def checked_link(page: str, settings: dict[str, Any]) -> str:
    """Write the link, and raise for a bad setting, which the page would only pass over."""
    from burgers_core import SettingsError

    address = import_module("burgers_lab.callbacks.address")
    paths = {known.name: known.path for known in import_module("burgers_lab.layouts.page").PAGES}
    if page not in paths:
        raise SettingsError("page", page, f"the pages are {', '.join(paths)}.")
    texts = {name: as_text(name, value) for name, value in settings.items()}
    query = address.write_query(texts, [])
    link = f"{paths[page]}?{query}"
    if len(link) > import_module("burgers_lab.serving.guards").LONGEST_ADDRESS:
        longest = max(texts, key=lambda name: len(texts[name]))
        raise SettingsError(longest, texts[longest][:20] + "…", "it is too long for a link.")
    address.read_address(query).plan()
    return link


def as_text(name: str, value: Any) -> str:
    from burgers_core import SettingsError

    if isinstance(value, bool):
        return str(int(value))
    if isinstance(value, str | Real):
        return str(value)
    if isinstance(value, list | tuple) and all(isinstance(item, str) for item in value):
        return ",".join(value)
    raise SettingsError(name, type(value).__name__, "a link holds only numbers and text.")


class _Server:
    def __init__(self, jupyter_path: str | None) -> None:
        self._jupyter_path = jupyter_path
        self._process: subprocess.Popen[bytes] | None = None
        self._port = 0

    def address(self) -> str:
        """Return the server's address, and start it first unless it is running."""
        if self._process is None or self._process.poll() is not None:
            self._start()
        return self._prefix() or f"http://{_HOST}:{self._port}"

    def _prefix(self) -> str:
        return f"{self._jupyter_path}proxy/{self._port}" if self._jupyter_path else ""

    def _start(self) -> None:
        with socket.create_server((_HOST, 0)) as probe:
            self._port = probe.getsockname()[1]
        options = ["--host", _HOST, "--port", str(self._port)]
        with tempfile.TemporaryFile() as log:
            self._process = process = subprocess.Popen(
                [sys.executable, "-m", "burgers_lab.tether", *options],
                cwd=Path(__file__).parent.parent,  # not the notebook's, with the user's modules
                env={**os.environ, "BURGERS_LAB_PREFIX": self._prefix(), "WEB_CONCURRENCY": "1"},
                stdin=subprocess.PIPE,
                stdout=log,
                stderr=log,
                # Interrupting a cell must not stop the server.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
            deadline = time.monotonic() + _PATIENCE
            while not self._is_listening():
                if process.poll() is not None or time.monotonic() > deadline:
                    self._process = None
                    process.communicate()  # closes its input, and so stops it
                    log.seek(0)
                    said = log.read().decode(errors="replace")[-2000:]
                    raise RuntimeError(f"The Burgers Lab server did not start.\n{said}")
                time.sleep(0.05)

    def _is_listening(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex((_HOST, self._port)) == 0


_server_behind = cache(_Server)
