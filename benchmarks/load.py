"""A lecture hall on loopback; then four heavy users beside four others.

Each client opens the page afresh, static files included, and then asks every 5 s for an ε that no
cache holds. `python -m benchmarks.load --help` gives the options for a shorter run.
"""

import argparse
import asyncio
import math
import random
import re
import socket
import time
from collections.abc import Coroutine, Iterable
from contextlib import ExitStack
from typing import Any

import psutil

from benchmarks.load_client import Site, Tally, sleep_until
from harness.server import GUNICORN, WAITRESS, Server, open_url

PERIOD = 5.0
RANGES = {"usual": (3e-3, 0.3), "slider": (1e-5, 10.0)}  # of ε, which is uniform in its logarithm
HEAVY = [
    {"query": "elements=5000&eps=1e-4&dt=1e-6&tol=1e-12"},
    {"query": "u0=sin(300x)&left=periodic&eps=1e-6&method=adaptive&tol=1e-12"},
    {"query": "u0=sign(sin(40x))&left=sin(200t)&eps=1e-5&method=galerkin&elements=5000&dt=1e-7"},
    {"query": "u0=sin(300x)&eps=1e-6&t_end=0.05", "page": "shock"},
]
Task = Coroutine[Any, Any, None]


def new_eps(chance: random.Random, span: str) -> dict[str, str]:
    """What the page sends when ε is changed after a fresh visit."""
    eps = math.exp(chance.uniform(*map(math.log, RANGES[span])))
    return {"query": f"method=auto&eps={eps:.6g}", "page": "explore"}


def processes(server: Server) -> list[psutil.Process]:
    master = psutil.Process(server.process.pid)
    return [master, *master.children()]


def megabytes(server: Server) -> float:
    """Proportional set size, which counts shared pages once. Off Linux, resident size."""
    sizes = [process.memory_full_info() for process in processes(server)]
    return sum(getattr(size, "pss", size.rss) for size in sizes) / 1e6


def together(server: Server, tasks: Iterable[Task]) -> tuple[float, float]:
    """Run the tasks at once, and give the CPU seconds of the server and of the clients."""

    async def gather() -> None:
        await asyncio.gather(*tasks)

    def spent() -> tuple[float, float]:
        return sum(sum(each.cpu_times()[:2]) for each in processes(server)), time.process_time()

    before = spent()
    asyncio.run(gather())
    after = spent()
    return after[0] - before[0], after[1] - before[1]


def report(name: str, tally: Tally, cpu: tuple[float, float]) -> None:
    server, clients = (1000 * seconds / len(tally.seconds) for seconds in cpu)
    print(f"  {name}: {tally}\n    CPU for each: server {server:.1f} ms, client {clients:.1f} ms")


def opening(server: Server, site: Site, clients: int) -> None:
    """Time the first picture, with every file of the page, for clients who arrive together."""
    files = re.findall(r'(?:src|href)="(/[^"]+)"', open_url(server.url).read().decode())
    plotly = re.findall(r"/static/\w+/", " ".join(files))[0] + "plotly.js"  # a script asks for it
    paths = list(dict.fromkeys(["/", *files, "/_dash-layout", "/_dash-dependencies", plotly]))
    tally, began = Tally(), time.monotonic()

    async def student(arrives: float) -> None:
        await sleep_until(arrives)
        await site.download(paths)
        await site.solve(tally, arrives, query="", link=True, page="explore")

    arrivals = [began + random.Random(number).uniform(0, PERIOD) for number in range(clients)]
    report("opening the page", tally, together(server, map(student, arrivals)))


def changing(server: Server, site: Site, clients: int, changes: int, span: str) -> None:
    tally, began = Tally(), time.monotonic()

    async def student(number: int) -> None:
        chance = random.Random(f"{span} {number}")
        first = began + chance.uniform(0, PERIOD)
        for change in range(changes):
            await site.solve(tally, first + change * PERIOD, **new_eps(chance, span))

    cpu = together(server, map(student, range(clients)))
    report("ε from {:g} to {:g}".format(*RANGES[span]), tally, cpu)


def idle_sockets(server: Server, site: Site, count: int = 300, seconds: float = 3) -> None:
    """Browsers open connections in advance, and may never use them."""
    for idle in (0, count):
        tally, chance = Tally(), random.Random(f"idle {idle}")

        async def browse(tally: Tally = tally, chance: random.Random = chance) -> None:
            ends = time.monotonic() + seconds
            while (now := time.monotonic()) < ends or len(tally.seconds) < 2:
                await site.solve(tally, now, **new_eps(chance, "usual"))

        with ExitStack() as sockets:
            for _ in range(idle):
                sockets.enter_context(socket.create_connection(("127.0.0.1", server.port)))
            together(server, [browse()])
        print(f"  one user beside {idle} idle sockets: {tally}")


def heavy_users(server: Server, site: Site, seconds: float = 15) -> None:
    others, ends, memory = Tally(), time.monotonic() + seconds, []

    async def insist(fields: dict[str, str]) -> None:
        while (now := time.monotonic()) < ends:
            await site.solve(Tally(), now, **fields, again=now)  # a new field defeats the cache

    async def browse(number: int) -> None:
        chance = random.Random(number)
        while (due := time.monotonic() + chance.uniform(0.5, 1.5)) < ends:
            await site.solve(others, due, **new_eps(chance, "usual"))

    async def watch() -> None:
        while time.monotonic() < ends:
            memory.append(await asyncio.to_thread(megabytes, server))
            await asyncio.sleep(1)

    together(server, [*map(insist, HEAVY), *map(browse, range(4)), watch()])
    print(f"  beside four heavy users: {others}\n    memory: at most {max(memory):.0f} MB")


def hall(server: Server, site: Site, options: argparse.Namespace) -> None:
    idle = megabytes(server)
    opening(server, site, options.clients)
    for span in options.ranges:
        changing(server, site, options.clients, options.changes, span)
    idle_sockets(server, site)
    print(f"  memory: {idle:.0f} MB before, {megabytes(server):.0f} MB after")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=300)
    parser.add_argument("--changes", type=int, default=4, help="by each client, in each range")
    parser.add_argument("--ranges", nargs="+", choices=RANGES, default=list(RANGES))
    parser.add_argument("--waitress", action="store_true", help="the server that Windows uses")
    parser.add_argument("--only-hall", action="store_true", help="no heavy users")
    options = parser.parse_args()
    command = WAITRESS if options.waitress else GUNICORN

    print(f"{options.clients} clients")
    with Server(command) as server:
        hall(server, Site(server.port), options)
        if options.only_hall:
            return
        heavy_users(server, Site(server.port))


if __name__ == "__main__":
    main()
