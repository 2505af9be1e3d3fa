"""What an export holds for one seed: the reference or a method's run, on a grid."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import IO, Any, NamedTuple

import numpy as np

from burgers_core.diagnostics.examination import Examination
from burgers_core.diagnostics.lazy_reference import LazyReference
from burgers_core.diagnostics.notices import diagnose
from burgers_core.errors import Notice
from burgers_core.files.formats import WRITERS
from burgers_core.files.formats.record import Record
from burgers_core.model.building import build_case
from burgers_core.model.case import Case
from burgers_core.numerics.compiled import Floats
from burgers_core.references import reference_for
from burgers_core.references.base import Reference, inside
from burgers_core.references.spectral import on_periodic_grid
from burgers_core.solvers.method import Plan
from burgers_core.solvers.plan import integrate, plan_for

FFT_TOL = 1e-9
_BATCH = 2**18  # values of the reference that are worked out at once


class Sample(NamedTuple):
    u: Floats  # a row per time; NaN at times that a run did not reach
    kind: str  # that of the reference, or "numerical"
    accuracy: float  # a bound on the error of `u`; NaN if there is no reference to tell
    notices: Sequence[Notice] = ()
    stop: str | None = None  # why a run ended early


@dataclass(frozen=True)
class Job:
    """The settings and the grid from which a worker makes samples."""

    settings: dict[str, Any]  # as read
    x: Floats
    t: Floats
    is_one_period: bool  # x is an even periodic grid

    def sample(self, seed: int | None = None) -> Sample:
        settings = self.settings if seed is None else self.settings | {"seed": seed}
        case = build_case(settings)
        allowance = settings.get("time_limit", math.inf)
        if "method" in settings:
            return run_sample(plan_for(case, settings), self.x, allowance)[0]
        reference = reference_for(case, deadline=time.monotonic() + allowance)
        if self.is_one_period and not case.exact:
            u, accuracy = on_periodic_grid(reference, self.x, self.t, settings.get("tol", FFT_TOL))
        else:
            u, accuracy = _evaluated(reference, self.x, self.t), reference.accuracy
        return Sample(u, reference.kind, accuracy, (*case.notices_of_exact, *case.guesses))

    def samples(self, seeds: Sequence[int]) -> list[Sample]:
        return [self.sample(seed) for seed in seeds]


def even_grid(case: Case, points: int) -> Floats:
    """Return even points over the interval, without a periodic one's repeated end point."""
    return np.linspace(case.x_min, case.x_max, points, endpoint=not case.periodic)


def run_sample(plan: Plan, x: Floats, allowance: float) -> tuple[Sample, Floats]:
    """Return a run's sample at x and the reference's values, which get `allowance` seconds."""
    trajectory, x = integrate(plan), inside(plan.case, x)
    reached = trajectory.times.size
    u, exact = np.full((2, plan.frame_times().size, x.size), np.nan)
    for row in range(reached):
        u[row] = trajectory.frames[row](x)

    def measure(reference: Reference) -> float:
        exact[:reached] = _evaluated(reference, x, trajectory.times)
        return float(np.abs(u - exact)[:reached].max()) + reference.accuracy

    reference = LazyReference.for_plan(plan, allowance)
    if not reached or (accuracy := reference.attempt(measure)) is None:
        accuracy = math.nan
    notices = diagnose(Examination(plan, trajectory, reference))
    return Sample(u, "numerical", accuracy, notices, trajectory.stop), exact


def _evaluated(reference: Reference, x: Floats, times: Floats) -> Floats:
    u, rows = np.empty((times.size, x.size)), max(1, _BATCH // x.size)
    for first in range(0, times.size, rows):
        u[first : first + rows] = reference(x, times[first : first + rows, None])
    return u


def write(ending: str, stream: IO[bytes], record: Record, samples: Iterable[Sample]) -> None:
    """Write the samples one at a time. `stream` must be empty, and open for reading too."""
    WRITERS[ending].module.write(stream, record, _noted(record, samples))


def _noted(record: Record, samples: Iterable[Sample]) -> Iterator[Floats]:
    """Yield each sample's u, and gather its accuracy, kind and notices in the record."""
    for index, sample in enumerate(samples):
        record.accuracy = float(np.maximum(record.accuracy, sample.accuracy))  # it keeps a NaN
        record.kinds.add(sample.kind)
        record.completed &= sample.stop is None
        seed = {} if record.seeds is None else {"seed": int(record.seeds[index])}
        record.notices += [
            {**seed, "code": notice.code, "message": notice.message, "fix": notice.fix}
            for notice in sample.notices
        ]
        yield sample.u
