"""A real server on loopback."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

ROOT = Path(__file__).parent.parent
open_url = build_opener(ProxyHandler({})).open
GUNICORN = (sys.executable, "launch.py")
WAITRESS = (
    sys.executable,
    "-c",
    "import os, launch; launch.serve_with_waitress('127.0.0.1', int(os.environ['PORT']))",
)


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


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Server:
    """Burgers Lab in a process of its own. Use it in a `with`."""

    def __init__(self, command=GUNICORN, cwd=ROOT, **environment):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self._command, self._cwd = command, cwd
        self._environment = {**os.environ, "PORT": str(self.port), **environment}
        self._log = tempfile.TemporaryFile()  # noqa: SIM115

    def start(self):
        """Start the server, and return without waiting for it."""
        self.process = subprocess.Popen(
            self._command, cwd=self._cwd, env=self._environment, stdout=self._log, stderr=self._log
        )
        return self

    def is_ready(self):
        assert self.process.poll() is None, self.log
        return answers(f"{self.url}/healthz")

    def __enter__(self):
        self.start()
        try:
            wait_until(self.is_ready, 600)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait(30)

    @property
    def log(self):
        return os.pread(self._log.fileno(), 10_000_000, 0).decode()
