"""Answer on the server's sockets while it starts, with a page that reloads until it is ready.

This imports nothing heavy, so that it is up at once and leaves the memory to the compiler.
"""

import asyncio
import socket
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="refresh" content="1">
<title>Burgers Lab is starting</title>
<link rel="icon" href="data:,">
<style>
  html {{ color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif; }}
  main {{ max-width: 30rem; margin: 28vh auto 0; padding: 0 1.5rem; }}
  h1 {{ font-size: 1.4rem; font-weight: 600; }}
  progress {{ width: 100%; }}
  small {{ font-variant-numeric: tabular-nums; opacity: 0.75; }}
</style>
<main>
  <h1>Burgers Lab is starting</h1>
  <p>The first start compiles the solvers. The page opens by itself as soon as the first one is
  ready, and the others follow. Later starts take seconds.
  <p>{progress}
  <p><small>Started {seconds:.0f} s ago.</small>
</main>
</html>
"""
_PROGRESS = '<label><progress value="{0}" max="{1}"></progress>{0} of {1} kernels compiled</label>'
_HEAD = """HTTP/1.1 503 Service Unavailable
Content-Type: {kind}; charset=utf-8
Content-Length: {length}
Content-Security-Policy: default-src 'none'; style-src 'unsafe-inline'; img-src data:
X-Content-Type-Options: nosniff
Cache-Control: no-store
Retry-After: 2
Connection: close

""".replace("\n", "\r\n")
_PATIENCE = 10  # seconds for one connection


class Page:
    def __init__(self) -> None:
        self.progress: Callable[[], tuple[int, int] | None] = lambda: None  # kernels: done, all
        self._began = time.monotonic()

    def html(self) -> str:
        counts = self.progress()
        progress = (
            _PROGRESS.format(*counts) if counts else '<progress aria-label="Loading"></progress>'
        )
        return _PAGE.format(progress=progress, seconds=time.monotonic() - self._began)


@contextmanager
def waiting_page(listeners: Iterable[socket.socket]) -> Iterator[Page]:
    """Answer on these sockets with the waiting page, for the length of a `with`.

    They stay open afterwards, so no connection is refused at the handover.
    """
    page, done, copies = Page(), Event(), [listener.dup() for listener in listeners]

    def run() -> None:
        # Windows' default loop would tie the sockets to itself for good.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(_serve(copies, page, done))

    thread = Thread(target=run, name="waiting page", daemon=True)
    thread.start()
    try:
        yield page
    finally:
        done.set()
        thread.join()


async def _serve(listeners: list[socket.socket], page: Page, done: Event) -> None:
    async def answer(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(OSError, EOFError, asyncio.LimitOverrunError, asyncio.CancelledError):
            async with asyncio.timeout(_PATIENCE):
                request = await reader.readuntil(b"\r\n\r\n")
                writer.write(_response(request, page))
                writer.write_eof()
                while await reader.read(65536):  # closing on an unread body resets the connection
                    pass
        writer.close()

    servers = [await asyncio.start_server(answer, sock=s, backlog=2048) for s in listeners]
    while not done.is_set():
        await asyncio.sleep(0.05)
    loop = asyncio.get_running_loop()
    for listener in listeners:  # accept no more, and answer those that are in
        loop.remove_reader(listener)
    if answering := asyncio.all_tasks() - {asyncio.current_task()}:
        await asyncio.wait(answering, timeout=0.5)
        await asyncio.sleep(0.1)
    for server in servers:
        server.close()


def _response(request: bytes, page: Page) -> bytes:
    method, _, rest = request.partition(b" ")
    path = rest.partition(b" ")[0].partition(b"?")[0]
    if method in (b"GET", b"HEAD") and not path.endswith(b"/healthz"):
        kind, body = "text/html", page.html().encode()
    else:
        kind, body = "text/plain", b"starting\n"
    head = _HEAD.format(kind=kind, length=len(body)).encode()
    return head if method == b"HEAD" else head + body
