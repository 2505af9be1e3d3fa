"""A cache of encoded answers that is bounded in bytes."""

from collections import OrderedDict
from collections.abc import Callable
from concurrent.futures import Future
from threading import Lock

from serving.admission import Busy

Key = tuple[str, bytes]
_OVERHEAD = 300  # bytes that Python spends on an entry
_PATIENCE = 10.0  # seconds to wait for the same answer from another thread


class Cache:
    """Drops the least recently used answer first. Requests for the same one share one solve."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._kept: OrderedDict[Key, bytes] = OrderedDict()
        self._under_way: dict[Key, Future[bytes]] = {}
        self._lock = Lock()
        self.bytes = 0

    def get(self, key: Key, work: Callable[[], tuple[bytes, bool]]) -> bytes:
        """Return the cached answer, or else call `work`, which gives it and whether to keep it."""
        mine: Future[bytes] = Future()
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
                return self._kept[key]
            future = self._under_way.setdefault(key, mine)
        if future is not mine:
            try:
                return future.result(_PATIENCE)
            except TimeoutError:  # waiting on would tie up a thread
                raise Busy from None
        try:
            answer, lasting = work()
            if lasting:
                self.keep(key, answer)
            mine.set_result(answer)
            return answer
        except Exception as error:
            mine.set_exception(error)
            raise
        finally:
            with self._lock:
                del self._under_way[key]

    def kept(self, key: Key) -> bytes | None:
        """Return the answer if it is here, without working it out or waiting for it."""
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
            return self._kept.get(key)

    def keep(self, key: Key, answer: bytes) -> None:
        if _size(key, answer) > self._most_bytes / 4:
            return
        with self._lock:
            if key in self._kept:
                return
            self._kept[key] = answer
            self.bytes += _size(key, answer)
            while self.bytes > self._most_bytes:
                self.bytes -= _size(*self._kept.popitem(last=False))


def _size(key: Key, answer: bytes) -> int:
    return len(key[1]) + len(answer) + _OVERHEAD
