"""Share one worker's time, so that a few long solves cannot hold up many short ones."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import BoundedSemaphore

TIME_LIMIT = 5.0  # seconds for one solve
SHORT_LIMIT = 0.8
_LONG_LANES, _SHORT_LANES = 2, 3
_PATIENCE = 1.5  # seconds to wait for a short lane


class Busy(Exception):
    """There is no room now. The browser tries again later."""


class Admission:
    """A request gets the full time limit if a long lane is free, and a short limit otherwise.

    Nothing has to guess what a request will cost: one that outlasts a short limit is told "busy".
    """

    def __init__(self) -> None:
        self._long = BoundedSemaphore(_LONG_LANES)
        self._short = BoundedSemaphore(_SHORT_LANES)

    @contextmanager
    def enter(self) -> Iterator[float]:
        if self._long.acquire(blocking=False):
            lane, limit = self._long, TIME_LIMIT
        elif self._short.acquire(timeout=_PATIENCE):
            lane, limit = self._short, SHORT_LIMIT
        else:
            raise Busy
        try:
            yield limit
        finally:
            lane.release()
