"""Share one worker's time, so that a few long solves cannot hold up many short ones."""

import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from threading import BoundedSemaphore, Event, Lock

from serving.machine import cpus_of_a_worker

TIME_LIMIT = 5.0  # seconds for one solve
SHORT_LIMIT = 0.8
SPARE_LIMIT = 0.05  # for what is asked ahead
_LONG_LANES, _SHORT_LANES = 2, 3
_PATIENCE = 1.5  # seconds to wait for a short lane
_PAUSE = 0.04  # seconds
_TURN = 0.1  # seconds after which a solve counts as long, and the next begins beside it


class Busy(Exception):
    """There is no room now. The browser tries again later."""


class Turns:
    """A queue that lets `width` requests work at once, each for a turn before the next starts.

    Threads that share a core hand the GIL over at every kernel, and then all finish later.
    Quick requests have a queue of their own, so that a slider's picture does not wait behind a
    backlog of whole runs. While both queues wait, the quick one gets three quarters of the time.
    """

    def __init__(self, width: int) -> None:
        self._width = width
        self._quick: deque[Event] = deque()
        self._others: deque[Event] = deque()
        self._lead = 0.0  # seconds that the quick ones have had beyond their share
        self._holders: dict[Event, float] = {}  # each with the end of its turn
        self._lock = Lock()

    @contextmanager
    def take(self, quick: bool = False) -> Iterator[None]:
        called = Event()
        with self._lock:
            (self._quick if quick else self._others).append(called)
        try:
            while not called.wait(self._call_next()):
                pass
            yield
        finally:
            with self._lock:
                left = self._holders.pop(called, 0.0) - time.monotonic()
                used = _TURN - max(left, 0.0)
                self._lead = min(max(self._lead + (used / 3 if quick else -used), -_TURN), _TURN)
            self._call_next()

    def _call_next(self) -> float:
        """Fill the free places, and give the seconds after which to look again."""
        with self._lock:
            now = time.monotonic()
            self._holders = {holder: end for holder, end in self._holders.items() if end > now}
            while (self._quick or self._others) and len(self._holders) < self._width:
                is_quick = self._quick and (self._lead <= 0 or not self._others)
                called = (self._quick if is_quick else self._others).popleft()
                self._holders[called] = now + _TURN
                called.set()
            # Any one who waits can end a turn for all, so in a crowd each looks less often.
            crowd = 1 + (len(self._quick) + len(self._others)) // 10
            return crowd * (min(self._holders.values(), default=now) - now)


class Admission:
    """A request gets the full time limit if a long lane is free, and a short limit otherwise.

    Nothing has to guess what a request will cost: one that outlasts a short limit is told "busy".
    """

    def __init__(self) -> None:
        self._long = BoundedSemaphore(_LONG_LANES)
        self._short = BoundedSemaphore(_SHORT_LANES)
        self._turns = Turns(cpus_of_a_worker())
        self._present: set[object] = set()  # a token for each request that waits or works
        self._spare = Lock()

    @contextmanager
    def enter(self, quick: bool = False) -> Iterator[float]:
        self._present.add(token := object())
        try:
            with self._turns.take(quick), self._lane() as time_limit:
                yield time_limit
        finally:
            self._present.remove(token)

    @contextmanager
    def enter_if_idle(self) -> Iterator[float]:
        """Admit work that nobody waits for.

        It takes no turn or lane, so nothing queues behind it.
        """
        self.give_way()
        if not self._spare.acquire(blocking=False):
            raise Busy
        try:
            yield SPARE_LIMIT
        finally:
            self._spare.release()

    def let_pass(self) -> None:
        """Pause a cached answer while others wait. A stream of them starves a solve of the GIL."""
        if len(self._present) > 1:
            time.sleep(_PAUSE)

    def give_way(self) -> None:
        """Raise Busy if somebody waits for an answer."""
        if self._present:
            raise Busy

    @contextmanager
    def _lane(self) -> Iterator[float]:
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
