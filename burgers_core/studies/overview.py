"""One run of a method: what it cost and how far off it is."""

from typing import Any

import numpy as np

from burgers_core.diagnostics.examination import Examination
from burgers_core.diagnostics.lazy_reference import LazyReference
from burgers_core.diagnostics.notices import diagnose
from burgers_core.numerics.compiled import Floats
from burgers_core.numerics.decimate import decimate
from burgers_core.studies.runner import OK, Outcome, Runner, failure

COLUMNS = ("stepper", "elements", "dt", "unknowns", "steps", "seconds", "l1", "l2", "linf")
_CAUSES = (
    "inconsistent",
    "unstable",
    "under-resolved",
    "not-conservative",
    "entropy-violation",
    "ringing",
)
_STRETCHES = 120


def overview(runner: Runner) -> Outcome:
    run = runner.run()
    plan, trajectory, seconds = run.plan, run.trajectory, run.seconds
    if not trajectory.stop:
        (seconds,) = runner.best_seconds([run])
    meshes = trajectory.meshes
    row = {
        "stepper": plan.stepper_name,
        "elements": plan.elements or (meshes[-1].size - 1 if meshes else None),
        "dt": plan.dt or None,
        "unknowns": trajectory.unknowns,
        "steps": trajectory.steps,
        "seconds": seconds,
    }
    drawing: dict[str, Any] = {}
    if not trajectory.stop:
        row |= {str(norm): error for norm, error in runner.norms(run).items()}
        samples = runner.comparison(run).samples
        drawing = _drawing(samples, plan.case.stated.scale, runner.reference.accuracy)
    notices = diagnose(Examination(plan, trajectory, LazyReference(lambda: runner.reference)))
    causes = [notice.code for notice in notices if notice.code in _CAUSES]
    return Outcome([row], ", ".join(filter(None, (failure(run), *causes))) or OK, drawing)


def _drawing(samples: Floats, scale: float, accuracy: float) -> dict[str, Any]:
    x, u, error = samples
    kept = decimate(x, np.array([u, u - error]), np.full(2, 5e-4 * scale))
    firsts = np.unique(np.searchsorted(x, np.linspace(x[0], x[-1], _STRETCHES, endpoint=False)))
    middles = (x[firsts] + x[np.r_[firsts[1:], -1]]) / 2
    envelope = [middles, np.maximum.reduceat(np.abs(error), firsts).clip(min=accuracy)]
    return {"curve": samples[:, kept], "envelope": envelope, "accuracy": accuracy}
