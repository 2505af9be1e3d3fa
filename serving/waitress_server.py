"""Serve in one process with waitress, because gunicorn does not run on Windows."""

import copy
import logging
import socket
import sys
import time
from collections.abc import Callable
from typing import Any

from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server

from serving.waiting import waiting_page

_MOST_CONNECTIONS = 500  # `select` takes 512 on Windows
_CROWDED = 400
_IDLE_SECONDS = 0.5
# These leave room above the app's own limits, so that the app words the usual refusal.
_MARGIN, _LEAST_LIMIT = 1.1, 100_000

_log = logging.getLogger("burgers_lab")


def serve(load_app: Callable[[], Any], host: str, port: int) -> None:
    logging.basicConfig(level=logging.INFO, format="%(asctime)s [%(process)d] %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a class always forms a queue
    family, name = (socket.AF_INET6, f"[{host}]") if ":" in host else (socket.AF_INET, host)
    try:
        listener = socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        raise SystemExit(f"Cannot listen on {name}:{port}: {error.strerror}.") from None
    url = f"http://{name}:{listener.getsockname()[1]}"
    _log.info("Burgers Lab is starting at %s", url)
    with waiting_page([listener]) as page:
        from serving import warm_up

        page.progress = warm_up.progress
        application = warm_up.begin(load_app)
    warm_up.finish()
    _Parser.body_limit = staticmethod(application.config["BODY_LIMIT"])
    server = create_server(
        application,
        sockets=[listener],
        threads=16,
        clear_untrusted_proxy_headers=False,  # they only give a link's image its address
        connection_limit=_MOST_CONNECTIONS,
        inbuf_overflow=sys.maxsize,  # a user's file never reaches the disk
    )
    server.channel_class = _Connection
    _log.info("Burgers Lab is ready at %s", url)
    server.run()


class _Parser(HTTPRequestParser):
    """Limits a body by its route, since waitress stores all of it before the app sees it."""

    adj: Any
    body_limit: Callable[[str], int]

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        self.adj = copy.copy(self.adj)
        self.adj.max_request_body_size = max(_LEAST_LIMIT, _MARGIN * self.body_limit(self.path))


class _Connection(HTTPChannel):
    """A connection that closes when it is idle and the server is crowded.

    A browser keeps six open, so a class of 100 wants more than there can be. A short
    `channel_timeout` would also cut off downloads on slow Wi-Fi.
    """

    parser_class = _Parser

    def writable(self) -> bool:
        idle = not (self.request or self.requests or self.total_outbufs_len)
        crowded = len(self.server.active_channels) > _CROWDED
        if idle and crowded and time.time() - self.last_activity > _IDLE_SECONDS:
            self.will_close = not self._has_input()
        return super().writable()

    def _has_input(self) -> bool:
        try:
            return bool(self.socket.recv(1, socket.MSG_PEEK))
        except OSError:
            return False
