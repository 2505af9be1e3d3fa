"""Work out a data set's samples in parallel, and hand them on in order with few held in memory."""

import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Generator, Iterator
from concurrent.futures import Executor, Future

# The standard pool runs the user's script again in each worker wherever it spawns them, and cannot
# send a lambda.
import loky

from burgers_core.files.export.samples import Job, Sample
from burgers_core.interpreter import ONE_THREAD
from burgers_core.numerics.compiled import Integers

_WORTH_WORKERS = 4.0  # CPU seconds of work; starting a worker takes about two
_LARGEST_BATCH, _BATCH_BYTES = 32, 2**21
# For an executor whose number of workers is unknown.
_MOST_TASKS, _FEWEST_TASKS, _BYTES_UNDER_WAY = 1024, 8, 2**28


def samples_of(job: Job, seeds: Integers, executor: Executor | None) -> Generator[Sample]:
    """Yield a sample for each seed. Closing the generator cancels the work that is left."""
    if executor is not None:
        yield from _in_order(job, seeds, executor)
        return
    workers = 1 if multiprocessing.current_process().daemon else loky.cpu_count()
    began = time.process_time()
    for done, seed in enumerate(seeds, 1):  # work here, until the rest is seen to be worth sharing
        yield job.sample(int(seed))
        seconds, left = (time.process_time() - began) / max(done - 1, 1), seeds.size - done
        if done == 1:  # that one has also loaded the kernels, or compiled them for all the workers
            began = time.process_time()
        is_telling = done > 1 or seconds > _WORTH_WORKERS
        if is_telling and min(workers, left) > 1 and seconds * left > _WORTH_WORKERS:
            yield from _in_workers(job, seeds[done:], min(workers, left))
            return


def _in_workers(job: Job, seeds: Integers, workers: int) -> Iterator[Sample]:
    pool = loky.ProcessPoolExecutor(
        workers, initializer=_serve, initargs=(os.getpid(),), env=ONE_THREAD
    )
    try:
        yield from _in_order(job, seeds, pool, 4 * workers, cancels=False)
    finally:
        pool.shutdown(kill_workers=True)


def _in_order(
    job: Job, seeds: Integers, executor: Executor, tasks: int = 0, cancels: bool = True
) -> Iterator[Sample]:
    """Yield the samples in order, with `tasks` batches under way, or as many as memory allows."""
    sample_bytes = 8 * job.x.size * job.t.size
    batch = max(1, min(seeds.size // 256, _LARGEST_BATCH, _BATCH_BYTES // sample_bytes))
    affordable = _BYTES_UNDER_WAY // (batch * sample_bytes)
    tasks = tasks or min(max(affordable, _FEWEST_TASKS), _MOST_TASKS)
    under_way: deque[Future[list[Sample]]] = deque()
    try:
        for first in range(0, seeds.size, batch):
            under_way.append(executor.submit(job.samples, seeds[first : first + batch].tolist()))
            if len(under_way) == tasks:
                yield from under_way.popleft().result()
        while under_way:
            yield from under_way.popleft().result()
    finally:
        if cancels:
            for future in under_way:
                future.cancel()


def _serve(parent: int) -> None:
    """Make this worker leave Ctrl-C to its parent, and end if that parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(1)
        os._exit(1)

    if os.name == "posix":  # elsewhere, a process keeps the number of a parent that has gone
        threading.Thread(target=watch, daemon=True).start()
