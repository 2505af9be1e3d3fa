"""A class that drags ε, on loopback, with the requests of assets/js/core/follower.js.

A student sweeps the whole slider in three seconds, lets go, which asks for the whole run, and
sweeps back. Unlike the page, a student remembers no picture from one sweep to the next.
"""

import argparse
import asyncio
import random
import statistics
import time
from collections import Counter
from collections.abc import Callable

import numpy as np

from benchmarks.load import PERIOD, report, together
from benchmarks.load_client import Connection, Site, Tally, sleep_until
from harness.server import Server

_STOPS = [f"{eps:.2g}" for eps in np.geomspace(1e-5, 10, 201)]
_SWEEP, _PACE, _REST, _SILENCE = 3.0, 0.03, 0.3, 1.0  # seconds


def _has_picture(answer: bytes) -> bool:
    return b'"picture":{' in answer


async def _sweep(line: Connection, problem: str, stops: list[str], counts: Counter[str]) -> None:
    """One request at a time, as on any quick line."""
    began, shown = time.monotonic(), ""
    while (share := ((sent := time.monotonic()) - began) / _SWEEP) < 1:
        if (stop := stops[int(share * len(stops))]) != shown:
            fields = {"query": f"eps={stop}&{problem}", "t": "0.5"}
            answer = await line.fetch("/api/glimpse", fields)
            counts["pictures" if _has_picture(answer) else "refused"] += 1
            shown = stop
        await sleep_until(sent + _PACE)


def dragging(server: Server, students: int, sweeps: int, problem_of: Callable[[int], str]) -> None:
    site, wholes = Site(server.port), Tally()
    counts: list[Counter[str]] = [Counter() for _ in range(students)]

    async def student(number: int) -> None:
        chance, problem = random.Random(number), problem_of(number)
        await asyncio.sleep(chance.uniform(0, _SWEEP))
        async with site.connect() as line, asyncio.TaskGroup() as requests:
            for sweep in range(sweeps):
                stops = _STOPS[chance.randrange(30) : -1 - chance.randrange(30)]
                stops = stops[::-1] if (number + sweep) % 2 else stops
                await _sweep(line, problem, stops, counts[number])
                fields = {"query": f"{problem}&eps={stops[-1]}", "page": "explore"}
                requests.create_task(site.solve(wholes, time.monotonic(), **fields))

    cpu = together(server, map(student, range(students)))
    rates = [count["pictures"] / (sweeps * _SWEEP) for count in counts]
    total = sum(counts, Counter[str]())
    print(
        f"  pictures a second: median {statistics.median(rates):.1f}, least {min(rates):.1f}, "
        f"{total['refused']} refused\n  whole runs: {wholes}\n"
        f"  CPU for each picture: server {1000 * cpu[0] / total['pictures']:.1f} ms, "
        f"client {1000 * cpu[1] / total['pictures']:.1f} ms"
    )


def hall(server: Server, clients: int, changes: int) -> None:
    """Every 5 s each moves ε to some stop: its picture, the next stops, then the whole run."""
    site, pictures, wholes, began = Site(server.port), Tally(), Tally(), time.monotonic()

    async def move(due: float, place: int) -> None:
        query = f"method=auto&eps={_STOPS[place]}"
        whole = asyncio.create_task(site.solve(wholes, due + _REST, query=query))
        await sleep_until(due)
        async with site.connect() as line:
            for ahead, stop in enumerate(_STOPS[place : place + 4]):
                fields = {"query": f"eps={stop}&method=auto", "t": "0.5", "ahead": ahead > 0}
                has_come = _has_picture(await line.fetch("/api/glimpse", fields))
                if not ahead:
                    pictures.seconds.append(time.monotonic() - due)
                    pictures.refusals += not has_come
                if not has_come:
                    break
                await asyncio.sleep(_PACE)
        await whole

    chance = random.Random(0)
    firsts = [began + chance.uniform(0, PERIOD) for _ in range(clients)]
    dues = [first + change * PERIOD for first in firsts for change in range(changes)]
    moves = [move(due, chance.randrange(len(_STOPS))) for due in dues]
    report("the picture", pictures, together(server, moves))
    print(f"  the whole run, from when it is asked for: {wholes}")


def beside_guesses(server: Server, guessers: int, seconds: float = 4) -> None:
    """Time one user's new pictures, while others only ask ahead for what no cache holds."""
    site, waits, ends = Site(server.port), Tally(), time.monotonic() + seconds

    async def ask(number: int) -> None:
        chance = random.Random(f"{guessers} {number}")
        async with site.connect() as line:
            while (sent := time.monotonic()) < ends:
                query = f"eps={chance.uniform(0.02, 0.03)}&method=auto"
                fields = {"query": query, "t": "0.5", "ahead": number > 0}
                has_come = _has_picture(await line.fetch("/api/glimpse", fields))
                if not number:
                    waits.seconds.append(time.monotonic() - sent)
                await asyncio.sleep(_PACE if has_come else _SILENCE)

    together(server, map(ask, range(1 + guessers)))
    cuts = 1000 * np.quantile(waits.seconds, [0.5, 0.95])
    print(f"  beside {guessers} who ask ahead: median {cuts[0]:.0f} ms, p95 {cuts[1]:.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sweeps", type=int, default=4, choices=range(1, 9))
    sweeps = parser.parse_args().sweeps
    with Server() as server:
        print("60 drag on one problem")
        dragging(server, 60, sweeps, lambda _: "method=auto&problem=sine")
        print("20 drag on problems of their own")
        own = "method=auto&problem=custom&u0=sin(pi*x)%2B0.{:02}*sin(2*pi*x)"
        dragging(server, 20, sweeps, lambda number: own.format(number + 1))
        print("300 move ε every 5 s, over the whole slider")
        hall(server, 300, sweeps)
        print("One user's pictures")
        for guessers in (0, 20):
            beside_guesses(server, guessers)


if __name__ == "__main__":
    main()
