"""Firefox and WebKitGTK as the system has them. Playwright drives only its own builds of those.

Each gives `goto(url)`, `evaluate(expression)`, which awaits a promise, and `screenshot()`.
"""

import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
from base64 import b64decode
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request

import websocket

from harness.server import free_port, is_listening, open_url, wait_until

_PATIENCE = 120  # seconds
_WIDTH, _HEIGHT = 1440, 900


class NotInstalled(Exception):
    pass


class Browser:
    def evaluate(self, expression):
        script = f"(async () => JSON.stringify((await ({expression})) ?? null))()"
        return json.loads(self._text_of(script))

    def until(self, expression):
        wait_until(lambda: self.evaluate(f"Boolean({expression})"), _PATIENCE)


class Firefox(Browser):
    """Drives Firefox by WebDriver BiDi, which it speaks itself."""

    def __init__(self, connection):
        self._connection, self._asked = connection, 0
        self._ask("session.new", capabilities={})
        self._tab = self._ask("browsingContext.getTree")["contexts"][0]["context"]

    def _ask(self, method, **params):
        self._asked += 1
        self._connection.send(json.dumps({"id": self._asked, "method": method, "params": params}))
        while (reply := json.loads(self._connection.recv())).get("id") != self._asked:
            pass
        assert reply["type"] == "success", reply
        return reply["result"]

    def goto(self, url):
        self._ask("browsingContext.navigate", context=self._tab, url=url, wait="interactive")

    def _text_of(self, script):
        target = {"context": self._tab}
        reply = self._ask("script.evaluate", expression=script, target=target, awaitPromise=True)
        assert reply["type"] == "success", reply["exceptionDetails"]["text"]
        return reply["result"]["value"]

    def screenshot(self):
        return b64decode(self._ask("browsingContext.captureScreenshot", context=self._tab)["data"])


class WebKit(Browser):
    """Drives WebKitGTK by classic WebDriver."""

    def __init__(self, port):
        self._url = f"http://127.0.0.1:{port}/session"
        wanted = {"alwaysMatch": {"timeouts": {"script": 1000 * _PATIENCE}}}
        self._url += "/" + self._ask("", {"capabilities": wanted})["sessionId"]
        self._ask("/window/rect", {"width": _WIDTH, "height": _HEIGHT})

    def _ask(self, path, fields=None):
        request = Request(self._url + path, fields and json.dumps(fields).encode())
        try:
            return json.load(open_url(request, timeout=_PATIENCE))["value"]
        except HTTPError as error:
            raise AssertionError(error.read().decode()) from None

    def goto(self, url):
        self._ask("/url", {"url": url})

    def _text_of(self, script):
        return self._ask("/execute/sync", {"script": f"return {script}", "args": []})

    def screenshot(self):
        return b64decode(self._ask("/screenshot"))


@contextmanager
def firefox():
    program, port = _program("firefox-esr", "firefox"), free_port()
    with ExitStack() as held:
        home = held.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        # All but loopback goes to a proxy that refuses it, so Firefox cannot call home.
        (nowhere := held.enter_context(socket.socket())).bind(("127.0.0.1", 0))
        preferences = {"network.proxy.type": 1, "network.proxy.failover_direct": False}
        for scheme in ("http", "ssl"):
            preferences[f"network.proxy.{scheme}"] = "127.0.0.1"
            preferences[f"network.proxy.{scheme}_port"] = nowhere.getsockname()[1]
        lines = (
            f'user_pref("{name}", {json.dumps(value)});' for name, value in preferences.items()
        )
        Path(home, "user.js").write_text("\n".join(lines))
        options = [
            "--headless",
            "--no-remote",
            "--profile",
            home,
            f"--window-size={_WIDTH},{_HEIGHT}",
        ]
        held.enter_context(_running([program, *options, f"--remote-debugging-port={port}"], home))
        wait_until(lambda: is_listening(port), _PATIENCE)
        line = socket.create_connection(("127.0.0.1", port), _PATIENCE)
        url = f"ws://127.0.0.1:{port}/session"
        connection = websocket.create_connection(url, socket=line, suppress_origin=True)
        yield Firefox(held.enter_context(closing(connection)))


@contextmanager
def webkit():
    driver, screen, port = _program("WebKitWebDriver"), _program("xvfb-run"), free_port()
    command = [screen, "-a", "-s", f"-screen 0 {_WIDTH}x{_HEIGHT}x24", driver, f"--port={port}"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home, _running(command, home):
        wait_until(lambda: is_listening(port), _PATIENCE)
        yield WebKit(port)


def _program(*names):
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    raise NotInstalled(f"needs {names[0]}")


@contextmanager
def _running(command, home):
    """Run a browser with a home folder of its own, in a process group that ends with it."""
    environment = {k: v for k, v in os.environ.items() if not k.lower().endswith("_proxy")}
    process = subprocess.Popen(
        command,
        env=environment | {"HOME": home, "TMPDIR": home},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    try:
        yield
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait(_PATIENCE)
