"""CPU times that hold still: on a busy server, and where the CPU clock ticks coarsely."""

import math
import time
from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise
from typing import TypeVar

Result = TypeVar("Result")

_ROUNDS = 6
_SECONDS_EACH = 0.06  # a run is repeated until it has had this much time
_SECONDS_IN_DOUBT = 0.4  # or this much, while it seems to be out of order


def timed(work: Callable[[], Result]) -> tuple[Result, float]:
    """Return the result and this thread's CPU seconds, so that other requests do not count.

    On Windows the CPU clock ticks every 15.6 ms, which is longer than many runs. The wall clock is
    fine but counts other work too. Both give upper bounds, so the lesser is taken.
    """
    cpu, wall = time.thread_time(), time.perf_counter()
    result = work()
    wall, cpu = time.perf_counter() - wall, time.thread_time() - cpu
    return result, min(wall, cpu + _tick(time.thread_time))


def best_times(first_times: Sequence[float], time_again: Callable[[int], float]) -> list[float]:
    """Find the least time of each of some ever larger runs. `time_again` repeats one by index.

    The repeats take turns, so that a slow spell of the machine does not fall on one run alone.
    """
    best, spent = list(first_times), list(first_times)

    def repeat(indices: Sequence[int], allowance: float) -> None:
        for index in indices:
            if spent[index] < allowance:
                seconds = time_again(index)
                best[index], spent[index] = min(best[index], seconds), spent[index] + seconds

    for _ in range(_ROUNDS):
        repeat(range(len(best)), _SECONDS_EACH)
    for _ in range(_ROUNDS):  # noise only adds, so the earlier run of such a pair is the suspect
        suspects = [i for i, (seconds, later) in enumerate(pairwise(best)) if seconds >= later]
        repeat(suspects, _SECONDS_IN_DOUBT)
    return best


@cache
def _tick(clock: Callable[[], float]) -> float:
    """Measure the clock's step, since Windows reports 100 ns for it."""
    first, give_up = clock(), time.perf_counter() + 0.25
    while time.perf_counter() < give_up:
        if step := clock() - first:
            return step
    return math.inf
