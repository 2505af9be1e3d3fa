"""`export`: write the reference solution, a run or a data set to a file."""

import errno
import math
import os
import shutil
import sys
import warnings
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import Executor
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Unpack

from numpy.typing import ArrayLike

from burgers_core.errors import SettingsError
from burgers_core.files.export.job import prepare
from burgers_core.files.export.samples import Job, Sample, write
from burgers_core.files.formats import WRITABLE, WRITERS
from burgers_core.numerics.compiled import Integers
from burgers_core.solvers.keywords import takes_settings
from burgers_core.solvers.settings import Keywords

_MOST_MAT_BYTES = 2**31 - 1024  # for one variable


@dataclass(frozen=True)
class Export:
    """What `export` has written. It stands for the path wherever one is wanted.

    Attributes
    ----------
    path : Path
    shape : tuple of int
        That of u.
    kind : str
        That of the reference, or "numerical" for a method's run.
    accuracy : float
        A bound on the absolute error of every value in the file.
    notices : list of dict
        Why a run cannot be trusted: its `code`, `message` and `fix`, and in a data set its `seed`.
    completed : bool
        False if a run ended early. u is NaN at the times that it did not reach.
    """

    path: Path
    shape: tuple[int, ...]
    kind: str
    accuracy: float
    notices: list[dict[str, Any]]
    completed: bool

    def __fspath__(self) -> str:
        return str(self.path)


@takes_settings()
def export(
    path: str | os.PathLike[str],
    *,
    points: int | str | None = None,
    x: ArrayLike | None = None,
    seeds: Iterable[int] | str | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    **settings: Unpack[Keywords],
) -> Export:
    """Write the reference solution on a grid or, with a `method`, that method's run.

    The file holds x, t, u[t, x], `settings`, `kind`, `accuracy` and `notices`. With `seeds` it
    holds those too, and u[seed, t, x]. It appears under its name only once it is complete.

    Parameters
    ----------
    path : str or path-like
        Its ending gives the format: {WRITABLE}.
    points : int, optional
        The size of an even grid. A periodic one leaves out the end point. By default it has 256
        intervals.
    x : array_like, optional
        A grid of your own, in place of `points`.
    seeds : iterable of int, optional
        Write a data set of the problem `random`, with a sample for each seed, on all cores.
    executor : concurrent.futures.Executor, optional
        Where to work out the samples instead. It is left running.
    progress : bool
        Whether a data set shows a progress bar.
    **settings

    Returns
    -------
    Export

    Raises
    ------
    SettingsError
        For a setting that cannot be used.

    Warns
    -----
    UserWarning
        For a run that has notices.
    """
    ending = Path(path).suffix.lower() if isinstance(path, str | os.PathLike) else ""
    if ending not in WRITERS:
        raise SettingsError("path", path, f"it must be a file name that ends in {WRITABLE}.")
    WRITERS[ending].module  # noqa: B018 (it raises if a package is missing)
    target = place_for(path)
    if executor is not None and not isinstance(executor, Executor):
        reason = "it must be a concurrent.futures executor. Dask has client.get_executor()."
        raise SettingsError("executor", type(executor).__name__, reason)
    job, record = prepare(settings, points, x, seeds)
    _check_room(target, ending, 8 * math.prod(record.shape))
    samples = _samples(job, record.seeds, executor, progress)
    with whole_or_not_at_all(target) as stream, closing(samples):
        write(ending, stream, record, samples)
    for text in _summarised(record.notices):
        warnings.warn(f"{Path(path).name}: {text}", stacklevel=2)
    return Export(
        Path(path), record.shape, record.kind, record.accuracy, record.notices, record.completed
    )


export.__doc__ = str(export.__doc__).replace("{WRITABLE}", WRITABLE)


def _samples(
    job: Job, seeds: Integers | None, executor: Executor | None, progress: bool
) -> Generator[Sample]:
    """Yield the one sample, or those of a data set behind a progress bar."""
    if seeds is None:
        yield job.sample()
        return
    from tqdm import tqdm

    from burgers_core.files.export.workers import samples_of

    is_hidden = not progress or sys.stderr is None  # a program with no console has none
    with closing(samples_of(job, seeds, executor)) as samples:
        yield from tqdm(samples, total=seeds.size, unit=" seeds", disable=is_hidden)


def place_for(path: str | os.PathLike[str]) -> Path:
    """Return the full path of a file that is to be written, or raise OSError if it cannot be."""
    target = Path(path).expanduser().resolve()  # so that a link is written through
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "It is a folder", str(path))
    if not target.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "There is no such folder", str(Path(path).parent))
    return target


def _check_room(target: Path, ending: str, size: int) -> None:
    """Refuse a u of more bytes than the format or the disk can hold, before any work is done."""
    if ending == ".mat" and size > _MOST_MAT_BYTES:
        reason = f"u takes {size / 1e9:.3g} GB, and .mat holds 2.1. MATLAB reads .h5 with h5read."
        raise SettingsError("path", target.name, reason)
    free = shutil.disk_usage(target.parent).free
    if 0 < free < size:  # some network drives report 0
        reason = f"u takes {size / 1e9:.3g} GB, and the disk has {free / 1e9:.3g} free"
        raise OSError(errno.ENOSPC, reason, str(target))


@contextmanager
def whole_or_not_at_all(target: Path) -> Iterator[IO[bytes]]:
    """Write beside the target, and take its name at the end. An older file lasts until then."""
    partial = target.with_name(f"{target.name[:50]}.{os.urandom(4).hex()}.part")
    try:
        with open(partial, "x+b") as stream:
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(partial, target)
    finally:
        partial.unlink(missing_ok=True)


def _summarised(notices: list[dict[str, Any]]) -> Iterator[str]:
    """Yield the notices' messages, with one for each code however many seeds have it."""
    for code in dict.fromkeys(notice["code"] for notice in notices):
        alike = [notice for notice in notices if notice["code"] == code]
        if "seed" not in alike[0]:
            yield from (notice["message"] for notice in alike)
            continue
        others = len({notice["seed"] for notice in alike}) - 1
        more = f" and {others:,} more" if others else ""
        yield f"{code} for seed {alike[0]['seed']}{more}. {alike[0]['message']}"
