"""gunicorn's threaded worker, changed so that a silent connection costs nothing.

gunicorn gives every new socket a thread that waits for its request, and browsers open sockets in
advance. It also waits in its main loop for a client to close. Here all such waiting is done by the
main loop's selector.
"""

import selectors
import socket
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

_PATIENCE = 10.0  # seconds for which a connection may be silent
_SHORT_PATIENCE = 0.5
_LONGEST_HEAD = 16384  # bytes, after which gunicorn's own limits take over
_FILE_THREADS = 16


class Worker(ThreadWorker):
    nr_conns: int
    tpool: ThreadPoolExecutor

    def enqueue_req(self, conn: Any) -> None:
        """Give the connection a thread once the head of its request is in."""
        self._enqueue_when_whole(conn, seen=-1)

    def _enqueue_when_whole(self, conn: Any, seen: int) -> None:
        waiting = self._unfinished_head(conn)
        with suppress(OSError):
            if waiting is not None and waiting > seen:  # no more than before: the client has left
                conn.sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVLOWAT, waiting + 1)
                return self._watch(conn, lambda: self._enqueue_when_whole(conn, waiting))
            if seen > 0:
                conn.sock.setsockopt(socket.SOL_SOCKET, socket.SO_RCVLOWAT, 1)
        conn.data_ready = True
        usual = self.tpool
        if self._is_get(conn):
            self.tpool = self._file_pool
        try:
            super().enqueue_req(conn)
        finally:
            self.tpool = usual

    @cached_property
    def _file_pool(self) -> ThreadPoolExecutor:
        """Give files a small pool of their own.

        In the solves' many threads they fight for the GIL.
        """
        return ThreadPoolExecutor(_FILE_THREADS)

    def _is_get(self, conn: Any) -> bool:
        with suppress(OSError, ValueError):  # an encrypted socket cannot be looked at
            return conn.sock.recv(4, socket.MSG_PEEK | socket.MSG_DONTWAIT) == b"GET "
        return False

    def _unfinished_head(self, conn: Any) -> int | None:
        """Count the bytes that have come of a request's head. None if it is whole or unreadable."""
        if conn.initialized and (self.cfg.is_ssl or conn.parser.unreader.buf.getvalue()):
            return None
        try:
            head = conn.sock.recv(_LONGEST_HEAD, socket.MSG_PEEK | socket.MSG_DONTWAIT)
        except BlockingIOError:
            return 0
        except OSError:
            return None
        is_unfinished = 0 < len(head) < _LONGEST_HEAD and b"\r\n\r\n" not in head
        return len(head) if is_unfinished and not self.cfg.is_ssl else None

    def finish_request(self, conn: Any, outcome: Future[Any]) -> None:
        if outcome.cancelled() or outcome.exception() or outcome.result():
            return super().finish_request(conn, outcome)
        # Closing with input unread would reset the connection, and could cut off the answer.
        with suppress(OSError):
            conn.sock.setblocking(False)
            conn.sock.shutdown(socket.SHUT_WR)
        self._close_after_the_client(conn, time.monotonic() + self.cfg.keepalive)

    def _close_after_the_client(self, conn: Any, deadline: float) -> None:
        with suppress(OSError):
            with suppress(BlockingIOError):
                if not conn.sock.recv(1 << 20):
                    deadline = 0
            if time.monotonic() < deadline:
                return self._watch(conn, lambda: self._close_after_the_client(conn, deadline))
        self.nr_conns -= 1
        conn.close()

    def _watch(self, conn: Any, on_input: Callable[[], None]) -> None:
        def readable(_: Any) -> None:
            self.poller.unregister(conn.sock)
            self.pending_conns.remove(conn)
            on_input()

        self.poller.register(conn.sock, selectors.EVENT_READ, readable)
        conn.silent_since = time.monotonic()
        conn.timeout = conn.silent_since + _PATIENCE
        self.pending_conns.append(conn)

    def murder_pending(self) -> None:
        """Close silent connections sooner when they keep new ones out or hold up a stop."""
        if self.nr_conns >= self.worker_connections or not self.alive:
            for conn in self.pending_conns:
                conn.timeout = min(conn.timeout, conn.silent_since + _SHORT_PATIENCE)
        super().murder_pending()
