"""The page's requests, at little cost: the clients share the server's cores."""

import asyncio
import json
import random
import re
import statistics
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from typing import Any

_PATIENCE = 30  # seconds, as on the page
_TRIES = 4
_LENGTH = re.compile(rb"\r\ncontent-length: *(\d+)", re.IGNORECASE)


@dataclass
class Tally:
    seconds: list[float] = field(default_factory=list)
    refusals: int = 0
    failures: int = 0

    def __str__(self) -> str:
        cuts = statistics.quantiles(self.seconds, n=20, method="inclusive")
        return (
            f"{len(self.seconds)} answers, median {cuts[9]:.2f} s, p95 {cuts[18]:.2f} s, "
            f"slowest {max(self.seconds):.2f} s, {self.refusals} refused, {self.failures} failed"
        )


@dataclass
class Connection:
    reader: asyncio.StreamReader
    writer: asyncio.StreamWriter

    async def fetch(self, path: str, body: dict[str, Any] | None = None) -> bytes:
        data = json.dumps(body).encode() if body else b""
        head = f"{'POST' if body else 'GET'} {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n"
        head += "Accept-Encoding: gzip\r\n"
        if body:
            head += f"Content-Type: application/json\r\nContent-Length: {len(data)}\r\n"
        self.writer.write(f"{head}\r\n".encode() + data)
        answer = await self.reader.readuntil(b"\r\n\r\n")
        if not answer.startswith(b"HTTP/1.1 200") or not (length := _LENGTH.search(answer)):
            raise OSError(f"{path}: {answer[:40]!r}")
        return await self.reader.readexactly(int(length[1]))


@dataclass(frozen=True)
class Site:
    """A server on loopback."""

    port: int

    @asynccontextmanager
    async def connect(self) -> AsyncIterator[Connection]:
        async with asyncio.timeout(_PATIENCE):
            reader, writer = await asyncio.open_connection("127.0.0.1", self.port, limit=1 << 22)
            try:
                yield Connection(reader, writer)
            finally:
                writer.close()

    async def download(self, paths: list[str]) -> None:
        async with self.connect() as connection:
            for path in paths:
                await connection.fetch(path)

    async def solve(self, tally: Tally, due: float, **fields: Any) -> None:
        """Ask for a run, and time it from when it was due, over any tries that were refused.

        Each try connects anew, since the server closes a connection that has been idle for 2 s.
        """
        await sleep_until(due)
        answer = b""
        try:
            for attempt in range(_TRIES):
                async with self.connect() as connection:
                    answer = await connection.fetch("/api/solve", fields)
                if b"busy" not in answer[:100]:
                    break
                tally.refusals += 1
                await asyncio.sleep(0.4 * 2**attempt * random.uniform(0.6, 1.4))
        except (OSError, EOFError):
            answer = b""
        tally.failures += b"picture" not in answer
        tally.seconds.append(time.monotonic() - due)


async def sleep_until(moment: float) -> None:
    await asyncio.sleep(moment - time.monotonic())
