"""A real server and a real browser on loopback, for the tests and the benchmarks."""

import json
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

ROOT = Path(__file__).parent.parent
_BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
_SOFTWARE_WEBGL = ["--use-gl=angle", "--use-angle=swiftshader", "--enable-unsafe-swiftshader"]
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
open_url = build_opener(ProxyHandler({})).open


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return result


def answers(url):
    try:
        return open_url(url, timeout=5).status == 200
    except OSError:
        return False


class Server:
    """Burgers Lab in a process of its own. Use it in a `with`."""

    def __init__(self, command=(sys.executable, "launch.py"), cwd=ROOT, **environment):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._command, self._cwd = command, cwd
        self._environment = {**os.environ, "PORT": str(self.port), **environment}
        self._log = tempfile.TemporaryFile()  # noqa: SIM115

    def __enter__(self):
        self.process = subprocess.Popen(
            self._command, cwd=self._cwd, env=self._environment, stdout=self._log, stderr=self._log
        )
        wait_until(lambda: self.process.poll() is not None or answers(f"{self.url}/healthz"), 240)
        assert self.process.poll() is None, self.log
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait(30)

    @property
    def log(self):
        return os.pread(self._log.fileno(), 10_000_000, 0).decode()


def callback_body(channel, **fields):
    """What the page posts."""
    source = {"id": f"request-{channel}", "property": "data"}
    return {
        "output": f"answer-{channel}.data",
        "outputs": {"id": f"answer-{channel}", "property": "data"},
        "inputs": [{**source, "value": fields}],
        "changedPropIds": [f"request-{channel}.data"],
    }


def payload_of(response):
    (store,) = response["response"].values()
    return json.loads(store["data"])


def ask(url, channel, **fields):
    body = json.dumps(callback_body(channel, **fields)).encode()
    request = Request(f"{url}/_dash-update-component", body, {"Content-Type": "application/json"})
    return payload_of(json.load(open_url(request, timeout=60)))


@contextmanager
def chromium():
    """Gives launch(webgl), which starts each of the two browsers once."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, _BROWSERS)), None)

        @cache
        def launch(webgl):
            # Software WebGL slows all drawing, so what does not look at a surface does without.
            graphics = _SOFTWARE_WEBGL if webgl else ["--disable-gpu", "--disable-3d-apis"]
            return playwright.chromium.launch(executable_path=path, args=graphics + _OFFLINE)

        yield launch
